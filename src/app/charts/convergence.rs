//! The Monte Carlo run: its chart, its progress, and the button that stops it.

use leptos::prelude::*;

use super::heading::heading;
use super::view::ChartView;
use crate::app::state::State;
use crate::app::widgets::Toggle;
use crate::model::ModeId;
use crate::plot::{Chart, convergence};
use crate::solve::{Method, show};
use crate::units::number;
use crate::worker::{Run, Status};

/// The chart of the current run for a mode, or for the system.
pub fn crude_chart(state: State, mode: Option<ModeId>) -> Option<Chart> {
    let (model, run, modes, answer) =
        (state.model.get()?, state.run.read(), state.modes.read(), state.answer.read());
    let (subject, reference) = match mode {
        Some(mode) => (
            model.problem.modes.get(mode)?.name.as_str(),
            modes.get(mode)?.as_ref().map(|mode| &mode.estimate),
        ),
        None => {
            let report = answer
                .as_ref()
                .filter(|_| !state.solving.get())
                .and_then(|answer| answer.report.as_ref().ok());
            ("System", report.map(|report| &report.results.system))
        }
    };
    let run = run.as_ref()?;
    let trace = run.trace(mode);
    Some(convergence::chart(&convergence::Run {
        method: Method::Mcs,
        subject,
        trace: &trace,
        planned: run.target,
        reference,
    }))
}

fn is_starting(state: State) -> bool {
    state.run.read().as_ref().is_some_and(Run::is_starting)
}

/// A memo of `compute` that keeps its last value until a restarted run has its first samples.
/// During a drag it would otherwise go blank at every step.
fn hold_while_starting<T: Clone + PartialEq + Send + Sync + 'static>(
    state: State,
    compute: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<T> {
    let opened = StoredValue::new(None);
    Memo::new(move |before: Option<&T>| {
        let problem = Some(state.opened.get());
        let is_same_problem = std::mem::replace(&mut *opened.write_value(), problem) == problem;
        before.filter(|_| is_same_problem && is_starting(state)).cloned().unwrap_or_else(&compute)
    })
}

#[component]
pub fn ConvergenceCard() -> impl IntoView {
    let state = State::get();
    let system = RwSignal::new(false);
    let has_system = Memo::new(move |_| state.modes.read().len() > 1 && state.case.get().is_none());
    let mode = move || (!(system.get() && has_system.get())).then(|| state.mode.get());
    let chart = hold_while_starting(state, move || crude_chart(state, mode()));
    let found = hold_while_starting(state, move || {
        let run = state.run.read();
        let (failures, estimate) = (run.as_ref()?.failures(mode())?, run.as_ref()?.estimate(mode())?);
        Some(format!("{} failed: {}", number(failures as f64, 7), show::pf_equals(&estimate)))
    });
    let pending = Memo::new(move |_| is_starting(state));
    view! {
        <section class="card chart-card" aria-label="Monte Carlo">
            <div class="chart-head">
                {heading(chart, "Monte Carlo")}
                {move || has_system.get().then(|| view! { <Toggle label="All modes" title="Count the samples in which any mode fails" on=system /> })}
            </div>
            <ChartView chart pending=pending.into() class="convergence" />
            <Sampling />
            <p class="sampling-found" class:stale=state.broken class:pending=pending>{found}</p>
        </section>
    }
}

/// How far the run is, and its button.
#[component]
pub fn Sampling() -> impl IntoView {
    let state = State::get();
    let status = Memo::new(move |_| state.run.read().as_ref().map(|run| run.status.clone()));
    let running = move || status.get() == Some(Status::Running);
    let progress = Memo::new(move |before: Option<&(u64, String, bool)>| {
        let run = state.run.read();
        let Some(run) = run.as_ref() else { return Default::default() };
        // During a drag, the count would go back to zero at every step.
        let going = before.filter(|before| before.2 && run.is_starting()).cloned();
        going.unwrap_or_else(|| {
            (
                run.counts.samples() * 1000 / run.target.max(1),
                progress_text(run),
                run.status == Status::Running,
            )
        })
    });
    let action = move || match status.get() {
        Some(Status::Running) => "Stop",
        Some(Status::Finished) => "Run again",
        Some(Status::Failed(_)) => "Try again",
        _ => "Continue",
    };
    view! {
        <div class="sampling">
            <button
                class="small"
                disabled=state.broken
                on:click=move |_| if untrack(running) { state.stop_sampling() } else { state.resume_sampling() }
            >
                {action}
            </button>
            <span class="sampling-count">{move || progress.read().1.clone()}</span>
            <progress aria-label="Samples drawn" max="1000" value=move || progress.read().0></progress>
        </div>
    }
}

fn progress_text(run: &Run) -> String {
    let [done, target] = [run.counts.samples(), run.target].map(count);
    match &run.status {
        Status::Running => format!("{done} of {target} samples"),
        Status::Finished => format!("{done} samples in {} s", number(run.seconds, 2)),
        Status::Stopped => format!("Stopped at {done} of {target} samples"),
        Status::Paused => format!("Paused at {done} of {target} samples, as the rest will take a while"),
        Status::Failed(reason) => reason.to_string(),
    }
}

/// A count such as "65,536" or "6.2 million".
pub fn count(count: u64) -> String {
    match count {
        ..1_000_000 => number(count as f64, 6),
        1_000_000..1_000_000_000 => format!("{} million", number(count as f64 / 1e6, 3)),
        _ => format!("{} billion", number(count as f64 / 1e9, 3)),
    }
}
