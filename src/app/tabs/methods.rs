//! The Methods tab: every method's result beside the trusted one.

use leptos::prelude::*;

use super::method_details::{Details, system};
use super::method_runs::{MethodRuns, RunStatus};
use crate::app::charts::count;
use crate::app::picker::{mode_name, mode_names, picker};
use crate::app::state::State;
use crate::app::widgets::Message;
use crate::model::ModeId;
use crate::numeric::Interval;
use crate::solve::{self, Estimate, Method, NoAnswer, Trust, show};
use crate::units::number;
use crate::worker::{Failure, Status};

const COLUMNS: [&str; 5] = ["pf", "β", "95% interval", "Evaluations", "Time"];

/// What a row of the table shows.
#[derive(Clone, Default, PartialEq)]
struct MethodRow {
    estimate: Option<Estimate>,
    seconds: Option<f64>,
    /// What it is doing, or why it has no result.
    remark: Option<String>,
    running: bool,
    can_start: bool,
}

fn row_of(state: State, runs: MethodRuns, method: Method, mode: Option<ModeId>) -> MethodRow {
    if method == Method::Mcs {
        let run = state.run.read();
        let Some(run) = run.as_ref() else { return MethodRow::default() };
        let running = run.status == Status::Running;
        let can_start = !running && run.status != Status::Finished;
        let remark = match &run.status {
            Status::Failed(reason) => Some(reason.to_string()),
            _ => running.then(|| format!("Sampling, up to {}…", count(run.target))),
        };
        return MethodRow {
            estimate: run.estimate(mode),
            seconds: Some(run.seconds),
            remark,
            running,
            can_start,
        };
    }
    let status = runs.of(method).read();
    match &*status {
        RunStatus::Waiting => {
            MethodRow { remark: Some("Waiting…".into()), running: true, ..MethodRow::default() }
        }
        RunStatus::Running(stage, trace) => {
            let so_far = trace.last().map(|point| format!(", {} evaluations", count(point.evaluations)));
            MethodRow {
                remark: Some(format!("{stage}{}…", so_far.unwrap_or_default())),
                running: true,
                ..MethodRow::default()
            }
        }
        RunStatus::Stopped => {
            MethodRow { remark: Some("Stopped.".into()), can_start: true, ..MethodRow::default() }
        }
        RunStatus::Refused(reason) => {
            // One mode may be exact though another, or the system, is not.
            let exact = |estimate: &&Estimate| method == Method::Exact && estimate.trust == Trust::Exact;
            match runs.of(Method::Auto).read().estimate(mode).filter(exact) {
                Some(estimate) => MethodRow { estimate: Some(estimate.clone()), ..MethodRow::default() },
                None => MethodRow {
                    remark: Some(refusal(reason, mode_name(state, mode))),
                    can_start: *reason == Failure::TooLong,
                    ..MethodRow::default()
                },
            }
        }
        RunStatus::Done(_, seconds) => MethodRow {
            estimate: status.estimate(mode).cloned(),
            seconds: Some(*seconds),
            ..MethodRow::default()
        },
    }
}

/// Why a method has no result for the mode called `name`. It stops at the first mode that it cannot solve, and
/// that mode's reason must not read as this one's.
fn refusal(reason: &Failure, name: Option<String>) -> String {
    match (reason, name) {
        (Failure::NoAnswer(NoAnswer::About { subject, .. }), Some(name)) if *subject != name => {
            format!(
                "Not run for this mode, because it gives no result for “{subject}”. Choose that to see why."
            )
        }
        _ => reason.to_string(),
    }
}

fn cells(row: &MethodRow) -> [String; COLUMNS.len()] {
    let Some(estimate) = &row.estimate else { return Default::default() };
    let interval = estimate.interval.filter(|_| estimate.trust != Trust::Exact);
    let time = |seconds: f64| match seconds {
        ..1e-3 => "< 1 ms".into(),
        ..1.0 => format!("{} ms", number(seconds * 1e3, 2)),
        _ => format!("{} s", number(seconds, 2)),
    };
    [
        show::pf(estimate),
        show::beta(estimate),
        interval.map_or("–".into(), |Interval { low, high }| {
            format!("{} to {}", number(low, 3), number(high, 3))
        }),
        if estimate.evaluations == 0 { "–".into() } else { count(estimate.evaluations) },
        row.seconds.map_or("–".into(), time),
    ]
}

/// Why the automatic choice is to be trusted, or how far.
fn reason_for_trust(estimate: &Estimate) -> String {
    let agreeing: Vec<&str> =
        estimate.checks.iter().filter(|check| check.agrees).map(|check| check.method.name()).collect();
    let method = estimate.method.title();
    match estimate.trust {
        Trust::Exact => "The formula's structure gives an exact solution.".into(),
        Trust::Verified if agreeing.is_empty() => {
            format!("{method}, with enough failures to need no other check.")
        }
        Trust::Verified => format!("{method}, confirmed by {}.", agreeing.join(", and by ")),
        Trust::Estimate => {
            let warnings: Vec<String> = estimate.warnings.iter().map(ToString::to_string).collect();
            format!("{method}, not confirmed. {}", warnings.join(" "))
        }
        Trust::Bound => "No failure was found, so this is an upper bound.".into(),
    }
}

#[component]
pub fn Methods() -> impl IntoView {
    let state = State::get();
    let runs = MethodRuns::new(state);
    let selected = RwSignal::new(state.method.get_untracked());
    let whole = RwSignal::new(false);
    let modes = Memo::new(move |_| state.modes.read().len());
    let has_system = move || modes.get() > 1 && state.case.get().is_none();
    // A mode that is picked anywhere on the page takes the system's place here.
    Effect::watch(move || state.chosen_mode.track(), move |_, _, _| whole.set(false), false);
    let mode = Memo::new(move |_| (!(whole.get() && has_system())).then(|| state.mode.get()));
    let subjects = Signal::derive(move || {
        // The system comes after the modes.
        let mut names: Vec<_> = mode_names(state).into_iter().map(|(id, name)| (id.index(), name)).collect();
        names.extend(has_system().then(|| (names.len(), "System: any mode".to_owned())));
        names
    });
    let pick = Callback::new(move |index: usize| {
        let system = index == modes.get_untracked();
        whole.set(system);
        if !system {
            state.chosen_mode.set(Some(index.into()));
        }
    });
    let head = COLUMNS.map(|column| view! { <th scope="col" class="number">{column}</th> });
    let rows = Method::ALL.map(|method| view! { <MethodRowView method runs mode selected /> });
    view! {
        <div class="row">{picker("Results for", subjects, Signal::derive(move || mode.get().map_or(modes.get(), ModeId::index)), pick)}</div>
        <div class:stale=state.broken>
            <table class="methods" aria-label="Methods">
                <thead><tr><th scope="col">"Method"</th> {Vec::from(head)}</tr></thead>
                {Vec::from(rows)}
            </table>
        </div>
        <Details runs mode selected />
        <div class:stale=state.broken>{move || runs.of(Method::Auto).read().results().filter(|_| has_system()).map(system)}</div>
    }
}

#[component]
fn MethodRowView(
    method: Method,
    runs: MethodRuns,
    mode: Memo<Option<ModeId>>,
    selected: RwSignal<Method>,
) -> impl IntoView {
    let state = State::get();
    let row = Memo::new(move |_| row_of(state, runs, method, mode.get()));
    let remark = move || {
        let row = row.read();
        let text = row.remark.clone().or_else(|| {
            let estimate = row.estimate.as_ref()?;
            if method == Method::Auto {
                return Some(reason_for_trust(estimate));
            }
            Some(solve::why_differs(runs.of(Method::Auto).read().estimate(mode.get())?, estimate))
        })?;
        Some(view! { <Message text /> })
    };
    let numbers = move || {
        let cell = |(text, column): (String, &'static str)| {
            let class = if text.is_empty() || text == "–" { "number none" } else { "number" };
            view! { <td class=class data-label=column>{text}</td> }
        };
        cells(&row.read()).into_iter().zip(COLUMNS).map(cell).collect_view()
    };
    let badge = move || {
        let trust = row.read().estimate.as_ref().filter(|_| method == Method::Auto)?.trust.key();
        Some(view! { <span class=format!("badge {trust}")>"trusted: " {trust}</span> })
    };
    let action = move || if row.read().running { "Stop" } else { "Run" };
    let act = move |_| match (method, row.read_untracked().running) {
        (Method::Mcs, true) => state.stop_sampling(),
        (Method::Mcs, false) => state.resume_sampling(),
        (_, true) => runs.stop(method),
        (_, false) => runs.start(method, true),
    };
    view! {
        <tbody data-method=method.key() class:selected=move || selected.get() == method>
            <tr>
                <th scope="row">
                    <label>
                        <input type="radio" name="method" prop:checked=move || selected.get() == method on:change=move |_| selected.set(method) />
                        {method.title()}
                    </label>
                </th>
                {numbers}
            </tr>
            <tr>
                <td class="remark" colspan="6">
                    {badge}
                    <span class="muted">{remark}</span>
                    <button
                        class="small"
                        hidden=move || !(row.read().running || row.read().can_start)
                        disabled=state.broken
                        aria-label=move || format!("{} {}", action(), method.title())
                        on:click=act
                    >
                        {action}
                    </button>
                </td>
            </tr>
        </tbody>
    }
}
