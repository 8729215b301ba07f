//! The answer: its headline, its sentence, the figures behind it, and its warnings.

mod design;
mod labels;
mod modes;

use leptos::prelude::*;

use self::design::DesignHeadline;
use self::labels::{Badge, Pf};
use self::modes::Modes;
use super::diagnostics::Diagnostics;
use super::state::State;
use super::widgets::Message;
use crate::dist::normal;
use crate::explain;
use crate::model::{Model, Problem};
use crate::numeric::Interval;
use crate::solve::{self, Estimate, Method, Report, Trust, show};
use crate::units::number;
use crate::worker::Failure;

/// `brief` leaves out the sentence and the table of modes.
#[component]
pub fn Answer(#[prop(optional)] brief: bool) -> impl IntoView {
    let state = State::get();
    let summary = move || match state.answer.get() {
        Some(answer) => match &answer.report {
            Ok(report) => summary(&answer.model, report, brief).into_any(),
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
    // The errors show here only when there is no earlier answer to show.
    let errors =
        move || (state.broken.get() && state.answer.read().is_none()).then(|| view! { <Diagnostics /> });
    view! {
        <section class="card answer" aria-label="Answer" tabindex="-1">
            <div class="answer-head">
                <h1>{move || state.title()}</h1>
                <Status />
            </div>
            {errors}
            <div class="summary" class:stale=move || !state.current()>{summary}</div>
            {(!brief).then(|| view! { <Modes /> })}
            <Warnings />
        </section>
    }
}

/// Why the answer is not current, or not the automatic one.
#[component]
fn Status() -> impl IntoView {
    let state = State::get();
    let first_error = move || {
        let reading = state.reading.read();
        let error = reading.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
        error.map_or(1, |error| reading.sheet.line_at(error.span.start) + 1)
    };
    let status = move || {
        if state.broken.get() {
            let result = if state.answer.read().is_some() { "Out of date" } else { "No answer yet" };
            view! { <span class="out-of-date">{format!("{result}: line {} has an error", first_error())}</span> }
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
                {format!("By {}, as you chose ", state.method.get().title())}
                <button class="small" on:click=move |_| state.use_method(Method::Auto)>"Choose for me"</button>
            }
            .into_any()
        } else {
            ().into_any()
        }
    };
    view! { <div class="status">{status}</div> }
}

fn summary(model: &Model, report: &Report, brief: bool) -> impl IntoView + use<> {
    let (problem, system) = (&model.problem, &report.results.system);
    let headline = match &report.design {
        Some(Ok(design)) => DesignHeadline::new(problem, design).view(brief).into_any(),
        Some(Err(reason)) => view! { <p class="error"><Message text=reason.describe(problem) /></p> }.into_any(),
        None => view! { <p class="headline"><Pf /> {show::relation(&show::pf(system))} <Badge trust=system.trust /></p> }
            .into_any(),
    };
    let sentence = (!brief && !matches!(report.design, Some(Err(_))))
        .then(|| view! { <p class="sentence">{explain::conclusion(model, report)}</p> });
    view! { {headline} {sentence} {figures(problem, report)} }
}

/// The results at the values written in the sheet.
fn figures(problem: &Problem, report: &Report) -> impl IntoView + use<> {
    let (results, system) = (&report.results, &report.results.system);
    let figure = |name: AnyView, value: String, note: AnyView| {
        view! { <div><dt>{name}</dt><dd><b>{value}</b> " " {note}</dd></div> }
    };
    let mut figures = Vec::new();
    if let Some(goal) = &problem.goal {
        let constant = &problem.constants[goal.constant];
        let name = view! { "Current " <super::widgets::Name name=constant.name.clone() /> };
        figures.push(figure(name.into_any(), constant.unit.show(constant.value, 6), ().into_any()));
        let name = view! { {if results.modes.len() > 1 { "System " } else { "" }} <Pf /> };
        figures.push(figure(
            name.into_any(),
            show::pf(system),
            view! { <Badge trust=system.trust /> }.into_any(),
        ));
    }
    if system.trust != Trust::Bound {
        figures.push(figure("Fails".into_any(), show::odds(system.pf), ().into_any()));
    }
    figures.push(figure("Reliability".into_any(), reliability(system), ().into_any()));
    figures.push(figure(view! { "Index " <var>"β"</var> }.into_any(), show::beta(system), ().into_any()));
    if let Some(factor) = results.modes[results.most_likely()].safety_factor {
        figures.push(figure("Mean safety factor".into_any(), number(factor, 3), ().into_any()));
    }
    if let Some(interval) = interval(system) {
        figures.push(figure(
            format!("{}, 95% interval", system.method.title()).into_any(),
            interval,
            ().into_any(),
        ));
    }
    view! { <dl class="figures">{figures}</dl> }
}

/// Rounded down, to two digits after the leading nines: "99.9954%".
fn reliability(estimate: &Estimate) -> String {
    /// A longer run of nines is unreadable, and pf says the same.
    const MAX_DIGITS: usize = 10;
    /// The smallest pf that shows in that many digits.
    const MIN_SHOWN_PF: f64 = 1e-10;
    if estimate.trust == Trust::Exact && estimate.beta == f64::INFINITY {
        return "100%".into();
    }
    let wanted = (-libm::log10(estimate.pf)).min(99.0) as usize + 2;
    let digits = wanted.min(MAX_DIGITS);
    let share =
        if estimate.pf > 0.5 { normal::cdf(estimate.beta) } else { 1.0 - estimate.pf.max(MIN_SHOWN_PF) };
    let sign = if estimate.pf < MIN_SHOWN_PF || estimate.trust == Trust::Bound { "> " } else { "" };
    format!("{sign}{}%", number(show::rounded(100.0 * share, digits, f64::floor), digits))
}

fn interval(estimate: &Estimate) -> Option<String> {
    let Interval { low, high } =
        estimate.interval.filter(|_| !matches!(estimate.trust, Trust::Exact | Trust::Bound))?;
    let end = |pf, round| number(show::rounded(pf, 3, round), 3);
    Some(format!("{} to {}", end(low, f64::floor), end(high, f64::ceil)))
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
    view! { <div class:stale=move || !state.current()>{list}</div> }
}

/// On a phone the answer scrolls out of sight, so this stays at the foot of the screen. It is also what
/// a screen reader hears after an edit.
#[component]
pub fn AnswerStrip() -> impl IntoView {
    let state = State::get();
    let line = move || {
        let answer = state.answer.get().filter(|_| !state.broken.get());
        let Some((model, Ok(report))) = answer.as_ref().map(|answer| (&answer.model, &answer.report)) else {
            return if state.broken.get() { "The sheet has an error" } else { "No answer" }.into_any();
        };
        let design = report.design.as_ref().and_then(|design| design.as_ref().ok());
        let system = &report.results.system;
        view! {
            <span><Pf /> {show::relation(&show::pf(system))}</span>
            <span><var>"β"</var> {show::relation(&show::beta(system))}</span>
            {design.map(|design| view! { <span>{DesignHeadline::new(&model.problem, design).value()}</span> })}
        }
        .into_any()
    };
    view! {
        <div class="strip" role="status" aria-busy=move || state.solving.get().to_string()>
            <div class:stale=move || state.solving.get()>{line}</div>
        </div>
    }
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn reliability_is_never_rounded_up() {
        // Φ(3) = 0.998650, Φ(4) = 0.99996833, Φ(−2) = 0.02275, Φ(−7) = 1.280e-12.
        for (limit, shown) in [
            ("3", "99.86%"),
            ("4", "99.9968%"),
            ("-2", "2.2%"),
            ("-7", "1.2×10⁻¹⁰%"),
            ("7", "> 99.99999999%"),
            ("50", "> 99.99999999%"),
        ] {
            let model = Model::of(&format!("X ~ Normal(0, 1)\nfail when X > {limit}"));
            assert_eq!(reliability(&solve::instant(&model).report.unwrap().results.system), shown);
        }
    }
}
