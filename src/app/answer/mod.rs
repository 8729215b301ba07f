//! The answer: its headline, the figures behind it, and its warnings.

mod design;
mod doubts;
mod figures;
mod labels;
mod modes;

use leptos::prelude::*;

use self::design::{DesignHeadline, Written};
use self::doubts::Doubts;
use self::figures::{figures, reliability, reported};
use self::labels::{Badge, Pf};
use self::modes::Modes;
use super::diagnostics::Diagnostics;
use super::state::State;
use super::widgets::Message;
use crate::explain;
use crate::model::{ModeId, Model};
use crate::sheet::excerpt;
use crate::solve::{self, Method, Report, Results, Trust, show};
use crate::worker::Failure;

/// `brief` leaves out the table of modes. The children go under the headline.
#[component]
pub fn Answer(#[prop(optional)] brief: bool, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let state = State::get();
    let is_doubted = move || !state.doubts.read().is_empty();
    let summary = move || match state.answer.get() {
        Some(answer) => match &answer.report {
            Ok(report) => summary(&answer.model, report, state.case.get(), is_doubted()),
            Err(reason) => view! {
                <p class="error"><Message text=reason.to_string() /></p>
                <p>
                    <button on:click=move |_| state.solve_again()>
                        {if *reason == Failure::TooLong { "Run it to the end" } else { "Try again" }}
                    </button>
                </p>
            }
            .into_any(),
        },
        None if state.solving.get() => view! { <p class="headline muted">"Solving…"</p> }.into_any(),
        None if state.broken.get() => ().into_any(),
        None => view! {
            <p class="muted">
                "Add a failure mode, such as " <code>"fail when S > R"</code> ", to get its probability."
            </p>
        }
        .into_any(),
    };
    let sentence = move || {
        let answer = state.answer.get().filter(|_| state.case.get().is_none())?;
        Some(explain::conclusion(&answer.model, answer.report.as_ref().ok()?))
    };
    let figures = move || {
        let answer = state.answer.get()?;
        Some(figures(
            &answer.model.problem,
            &answer.report.as_ref().ok()?.results,
            state.case.get(),
            is_doubted(),
        ))
    };
    // The errors show here only when there is no earlier answer to show.
    let errors =
        move || (state.broken.get() && state.answer.read().is_none()).then(|| view! { <Diagnostics /> });
    view! {
        <section class="card answer" aria-label="Answer">
            <div class="answer-top" tabindex="-1">
                <div class="answer-head">
                    <h1>{move || state.title()}</h1>
                    <Status />
                </div>
                {errors}
                <div class="summary" title=sentence class:stale=move || !state.current()>{summary}</div>
                <Doubts />
                {children.map(|children| children())}
            </div>
            <div class="answer-details">
                <div class:stale=move || !state.current()>{figures}</div>
                {(!brief).then(|| view! { <Modes /> })}
            </div>
            <Warnings />
        </section>
    }
}

/// Why the answer is not current, or not the automatic one.
#[component]
fn Status() -> impl IntoView {
    let state = State::get();
    let error = move || {
        let result = if state.answer.read().is_some() { "Out of date" } else { "No answer yet" };
        let line = || state.reading.read().sheet.line_at(state.first_error().unwrap_or(0)) + 1;
        let place = state.faulty_field.get().unwrap_or_else(|| format!("line {}", line()));
        format!("{result}: {place} has an error")
    };
    let status = move || {
        if state.broken.get() {
            let reveal = move |_| state.revealed.set(untrack(|| state.first_error()).unwrap_or(0));
            view! { <button class="out-of-date" title="Go to the error" on:click=reveal>{error}</button> }
                .into_any()
        } else if state.solving.get() {
            let stage = move || {
                state.progress.get().map_or("Solving".into(), |progress| progress.stage.to_string()) + "…"
            };
            view! {
                <span class="solving">
                    <span>{stage}</span>
                    <button class="small" on:click=move |_| state.stop_solving()>"Stop solving"</button>
                </span>
            }
            .into_any()
        } else if state.method.get() != Method::Auto {
            view! {
                {format!("By {}, as the sheet asks ", state.method.get().title())}
                <button class="small" on:click=move |_| state.use_method(Method::Auto)>"Choose for me"</button>
            }
            .into_any()
        } else {
            ().into_any()
        }
    };
    view! { <div class="status">{status}</div> }
}

fn summary(model: &Model, report: &Report, case: Option<ModeId>, is_doubted: bool) -> AnyView {
    let (problem, estimate) = (&model.problem, reported(&report.results, case));
    // The main figures, for a phone's pane that has no room for them all.
    let at_written = view! {
        <p class="muted at-written">
            {match Written::of(problem) {
                Some(written) => view! { "At your " {written.view()} ", " <Pf /> {show::relation(&show::pf(estimate))} }.into_any(),
                None => format!("Reliability {}", reliability(estimate)).into_any(),
            }}
            ", " <var>"β"</var> {show::relation(&show::beta(estimate))} "."
        </p>
    };
    match &report.design {
        Some(Ok(design)) => (DesignHeadline::new(problem, design).view(is_doubted), at_written).into_any(),
        Some(Err(reason)) => {
            view! { <p class="error"><Message text=reason.describe(problem) /></p> {at_written} }.into_any()
        }
        None => view! {
            <div class="headline-row">
                <p class="headline">
                    <Pf /> {show::relation(&show::pf(estimate))} <Badge trust=estimate.trust is_doubted />
                </p>
                <p class="muted">{meaning(&report.results, case)}</p>
            </div>
            {at_written}
        }
        .into_any(),
    }
}

/// What the headline's pf is the probability of.
fn meaning(results: &Results, case: Option<ModeId>) -> String {
    let likeliest = &results.modes[results.most_likely()];
    match case.and_then(|case| results.modes.get(case)) {
        Some(case) => format!("The probability of failure in the case “{}”.", excerpt(&case.name)),
        None if results.modes.len() == 1 => "The probability of failure.".into(),
        None if likeliest.estimate.trust == Trust::Bound || likeliest.estimate.pf == 0.0 => {
            "The probability of failure by any mode.".into()
        }
        None => format!(
            "The probability of failure by any mode. “{}” is the most likely.",
            excerpt(&likeliest.name)
        ),
    }
}

#[component]
fn Warnings() -> impl IntoView {
    /// More would push the charts off the screen.
    const MAX_WARNINGS: usize = 8;
    let state = State::get();
    let warnings = Memo::new(move |_| {
        let Some(answer) = state.answer.get() else { return Vec::new() };
        let warnings = answer.report.as_ref().map(|report| solve::warnings(&answer.model, report));
        let mut warnings = warnings.unwrap_or_default();
        if warnings.len() > MAX_WARNINGS {
            let more = warnings.drain(MAX_WARNINGS - 1..).count();
            warnings.push(format!("There are {more} more warnings. The JSON download has them all."));
        }
        warnings
    });
    let list = move || {
        warnings
            .get()
            .into_iter()
            .map(|text| view! { <p class="warning"><Message text /></p> })
            .collect_view()
    };
    view! { <div class="warnings" class:stale=move || !state.current()>{list}</div> }
}

/// What a screen reader hears after an edit. Where the answer can scroll out of sight, it also stays at the foot
/// of the screen.
#[component]
pub fn AnswerStrip() -> impl IntoView {
    let state = State::get();
    let line = move || {
        let answer = state.answer.get().filter(|_| !state.broken.get());
        let Some((model, Ok(report))) = answer.as_ref().map(|answer| (&answer.model, &answer.report)) else {
            return if state.broken.get() { "The sheet has an error" } else { "No answer" }.into_any();
        };
        let design = report.design.as_ref().and_then(|design| design.as_ref().ok());
        let estimate = reported(&report.results, state.case.get());
        let written = Written::of(&model.problem).map(|written| view! { "At your " {written.view()} ", " });
        view! {
            {design.map(|design| view! { <span>{DesignHeadline::new(&model.problem, design).value()}</span> })}
            <span>
                {written} <Pf /> {show::relation(&show::pf(estimate))} ", "
                <var>"β"</var> {show::relation(&show::beta(estimate))}
            </span>
            {(!state.doubts.read().is_empty()).then(|| view! { <Badge trust=estimate.trust is_doubted=true /> })}
        }
        .into_any()
    };
    view! {
        <div class="strip" role="status" aria-busy=move || state.solving.get().to_string()>
            <div class:stale=move || state.solving.get()>{line}</div>
        </div>
    }
}
