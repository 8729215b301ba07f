//! The Monte Carlo run: its chart, its progress, and the button that stops it.

use leptos::prelude::*;

use super::{ChartView, heading};
use crate::app::state::State;
use crate::plot::{Chart, convergence};
use crate::solve::Method;
use crate::units::number;
use crate::worker::Status;

/// The chart of the current run for a mode, or for the system.
pub fn crude_chart(state: State, mode: Option<usize>) -> Option<Chart> {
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

#[component]
pub fn ConvergenceCard() -> impl IntoView {
    let state = State::get();
    let system = RwSignal::new(false);
    let several = Memo::new(move |_| state.modes.read().len() > 1);
    let mode = move || (!(system.get() && several.get())).then(|| state.mode.get());
    let chart = Memo::new(move |_| crude_chart(state, mode()));
    let found = move || {
        let run = state.run.read();
        let run = run.as_ref()?;
        let estimate = run.estimate(mode())?;
        let failures = mode().map_or(Some(run.tally.system), |mode| run.tally.failures.get(mode).copied())?;
        Some(format!("{} failed: {}", number(failures as f64, 7), crate::plot::pf_equals(&estimate)))
    };
    view! {
        <section class="card chart-card" aria-label="Monte Carlo">
            <div class="chart-head">
                {heading(chart, "Monte Carlo")}
                <button
                    class="small"
                    title="Count the samples in which any mode fails"
                    hidden=move || !several.get()
                    aria-pressed=move || system.get().to_string()
                    on:click=move |_| system.set(!system.get_untracked())
                >
                    "All modes"
                </button>
            </div>
            <ChartView chart pending=false.into() class="convergence" />
            <Sampling />
            <p class="sampling-found" class:stale=state.broken>{found}</p>
        </section>
    }
}

/// How far the run is, and its button.
#[component]
pub fn Sampling() -> impl IntoView {
    let state = State::get();
    let status = Memo::new(move |_| state.run.read().as_ref().map(|run| run.status.clone()));
    let running = move || status.get() == Some(Status::Running);
    let share =
        move || state.run.read().as_ref().map_or(0, |run| run.tally.samples * 1000 / run.target.max(1));
    let words = move || {
        let run = state.run.read();
        let run = run.as_ref()?;
        let [done, target] = [run.tally.samples, run.target].map(count);
        Some(match &run.status {
            Status::Running => format!("{done} of {target} samples"),
            Status::Finished => format!("{done} samples in {} s", number(run.seconds, 2)),
            Status::Stopped => format!("Stopped at {done} of {target} samples"),
            Status::Paused => format!("Paused at {done} of {target} samples, as the rest will take a while"),
            Status::Failed(reason) => reason.clone(),
        })
    };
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
            <span class="sampling-count">{words}</span>
            <progress aria-label="Samples drawn" max="1000" value=share></progress>
        </div>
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
