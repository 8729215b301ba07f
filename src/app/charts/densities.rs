//! The chosen mode's stress, strength and margin.

use leptos::prelude::*;

use super::heading::heading;
use super::live_job::LiveJob;
use super::view::ChartView;
use crate::app::state::State;
use crate::app::widgets::Toggle;
use crate::plot::density::Densities;
use crate::plot::{Chart, Data, Request};
use crate::worker::Job;

/// The chosen mode's densities: from formulas at once, or else from a worker's samples. Charts share the one in
/// their context, if there is one.
#[derive(Clone, Copy)]
pub struct ModeDensities {
    state: State,
    by_formula: Memo<Option<Densities>>,
    pub sampled: LiveJob,
}

impl ModeDensities {
    pub fn new(state: State) -> Self {
        let by_formula =
            Memo::new(move |_| Densities::of_formulas(&state.model.get()?.problem, state.mode.get()));
        let sampled = LiveJob::new(Box::new(move || {
            let job = Job::Chart(Request::Densities { mode: state.mode.get() });
            Some((state.model.get().filter(|_| by_formula.read().is_none())?, job))
        }));
        Self { state, by_formula, sampled }
    }

    pub fn shared() -> Self {
        use_context().unwrap_or_else(|| Self::new(State::get()))
    }

    pub fn chart(self, log: bool) -> Option<Chart> {
        let modes = self.state.modes.read();
        let estimate = modes.get(self.state.mode.get()).and_then(Option::as_ref).map(|mode| &mode.estimate);
        if let Some(densities) = &*self.by_formula.read() {
            return Some(densities.chart(estimate, log));
        }
        match self.sampled.reply.read().as_ref()?.data()? {
            // While the curves are of an earlier sheet, leave out the new pf.
            Data::Densities(densities) => {
                Some(densities.chart(estimate.filter(|_| !self.sampled.pending.get()), log))
            }
            _ => None,
        }
    }
}

#[component]
pub fn DensityCard() -> impl IntoView {
    let (densities, log) = (ModeDensities::shared(), RwSignal::new(false));
    let chart = Memo::new(move |_| densities.chart(log.get()));
    view! {
        <section class="card chart-card" aria-label="Stress and strength">
            <div class="chart-head">
                {heading(chart, "Stress and strength")}
                <Toggle label="Log scale" title="Zoom into the tails" on=log />
            </div>
            <ChartView chart pending=densities.sampled.pending.into() class="densities" />
            {densities.sampled.failure()}
        </section>
    }
}
