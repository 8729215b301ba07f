//! The Design tab: pf against the constant of the `find`, or against any other.

use leptos::prelude::*;

use super::table::note;
use crate::app::charts::{ChartView, LiveJob};
use crate::app::picker::picker;
use crate::app::state::{Answer, State};
use crate::model::ConstantId;
use crate::plot::design::{DesignAnswer, DesignRequest};
use crate::plot::{Data, Request};
use crate::solve::{Design, Method};
use crate::worker::Job;

/// The design, if the answer has one for this constant.
fn design_of(answer: &Answer, constant: ConstantId) -> Option<&Design> {
    answer.model.problem.goal.as_ref().filter(|goal| goal.constant == constant)?;
    answer.report.as_ref().ok()?.design.as_ref()?.as_ref().ok()
}

#[component]
pub fn DesignCurves() -> impl IntoView {
    let state = State::get();
    let constants = Memo::new(move |_| {
        let Some(model) = state.model.get() else { return Vec::new() };
        let goal = model.problem.goal.as_ref().map(|goal| goal.constant);
        let mut offered = Vec::new();
        for (index, constant) in model.problem.constants.iter_enumerated() {
            let place = if goal == Some(index) { 0 } else { offered.len() };
            // A diagram's axis variable does not affect pf, so it is not offered.
            if goal == Some(index)
                || (constant.given && model.plots.iter().all(|plot| plot.constant != index))
            {
                let dash = if constant.description.is_empty() { "" } else { ": " };
                offered.insert(place, (index, format!("{}{dash}{}", constant.name, constant.description)));
            }
        }
        offered
    });
    let picked = RwSignal::new(None);
    let constant = Memo::new(move |_| {
        let constants = constants.read();
        constants
            .iter()
            .find(|entry| Some(entry.0) == picked.get())
            .or(constants.first())
            .map(|entry| entry.0)
    });

    // The curve is drawn around the design, so it follows the answer rather than the sheet.
    let live_job = LiveJob::new(Box::new(move || {
        let (answer, constant) = (state.answer.get()?, constant.get()?);
        let found =
            design_of(&answer, constant).map(|design| DesignAnswer::of(&answer.model.problem, design));
        let sweep = DesignRequest { constant, method: state.method.get_untracked(), found };
        Some((answer.model.clone(), Job::Chart(Request::Design(sweep))))
    }));
    let chart = Memo::new(move |_| match live_job.reply.read().as_ref()?.data()? {
        Data::Design(chart) => Some(chart.clone()),
        _ => None,
    });
    let explanation = move || {
        let has_goal = state.model.read().as_ref().is_some_and(|model| model.problem.goal.is_some());
        let how = match state.method.get() {
            Method::Auto => "Each point of a curve is solved as the answer is".into(),
            method => format!("The curves are by the method that you chose: {}", method.title()),
        };
        let more = if has_goal {
            "A ring marks where a curve meets the target."
        } else {
            "Add a design goal to find the value that meets a target."
        };
        note(format!("{how}. {more}"))
    };
    let any = Memo::new(move |_| constant.get().is_some());
    move || {
        if !any.get() {
            return note(
                "This problem has no constant to vary. Add one, such as a diameter, and use it in a formula."
                    .into(),
            );
        }
        let value = Signal::derive(move || constant.get().unwrap_or(0.into()));
        let pending = Signal::derive(move || live_job.pending.get() || state.solving.get());
        view! {
            <div class="row">{picker("Vary", constants.into(), value, Callback::new(move |index| picked.set(Some(index))))}</div>
            <ChartView chart pending class="design-curves" />
            {live_job.failure()}
            {explanation}
        }
        .into_any()
    }
}
