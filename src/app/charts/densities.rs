//! The chosen mode's stress, strength and margin.

use leptos::prelude::*;

use super::heading::heading;
use super::live_job::LiveJob;
use super::view::ChartView;
use crate::app::state::State;
use crate::app::widgets::Toggle;
use crate::plot::density::Densities;
use crate::plot::{Data, Request};
use crate::worker::Job;

#[component]
pub fn DensityCard() -> impl IntoView {
    let state = State::get();
    let log = RwSignal::new(false);
    let by_formula =
        Memo::new(move |_| Densities::of_formulas(&state.model.get()?.problem, state.mode.get()));
    let sampled = LiveJob::new(Box::new(move || {
        let job = Job::Chart(Request::Densities { mode: state.mode.get() });
        Some((state.model.get().filter(|_| by_formula.read().is_none())?, job))
    }));
    let chart = Memo::new(move |_| {
        let modes = state.modes.read();
        let estimate = modes.get(state.mode.get()).and_then(Option::as_ref).map(|mode| &mode.estimate);
        if let Some(densities) = &*by_formula.read() {
            return Some(densities.chart(estimate, log.get()));
        }
        match sampled.reply.read().as_ref()?.data()? {
            // While the curves are of an earlier sheet, leave out the new pf.
            Data::Densities(densities) => {
                Some(densities.chart(estimate.filter(|_| !sampled.pending.get()), log.get()))
            }
            _ => None,
        }
    });
    view! {
        <section class="card chart-card" aria-label="Stress and strength">
            <div class="chart-head">
                {heading(chart, "Stress and strength")}
                <Toggle label="Log scale" title="Zoom into the tails" on=log />
            </div>
            <ChartView chart pending=sampled.pending.into() class="densities" />
            {sampled.failure()}
        </section>
    }
}
