//! Exercise: the problem without its results, until the student answers or asks for the solution.

use leptos::prelude::*;

use super::marking::{Mark, asked_case, mark};
use crate::app::address::go_to;
use crate::app::answer::Answer;
use crate::app::charts::MainCharts;
use crate::app::header::Brand;
use crate::app::problem::ProblemStatement;
use crate::app::solution::{Solution, SteppedSolution};
use crate::app::state::State;
use crate::app::theme::ThemeButton;
use crate::app::value;
use crate::app::widgets::Name;
use crate::link::{self, Question, View};
use crate::model::{Candidates, Model, Sense};
use crate::numeric::Interval;
use crate::sheet::Statement;
use crate::units::number;

/// Keeps the table of given data quick to draw, even for a sheet of 1,000 variables.
const MAX_GIVEN_LINES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Asking,
    Steps,
    Solved,
}

#[component]
pub fn Exercise(exercise: link::Exercise) -> impl IntoView {
    let state = State::get();
    let has_answer = move || state.answer.get().is_some_and(|answer| answer.report.is_ok());
    let ready = Memo::new(move |_| state.solving.get() || has_answer());
    let body = move || match state.model.get().filter(|_| ready.get()) {
        Some(model) => Some(question(state, &model, exercise)).into_iter().collect_view().into_any(),
        // The answer card explains why the sheet has no answer.
        None => view! { <Answer brief=true /> }.into_any(),
    };
    view! {
        <header class="header">
            <Brand />
            <span class="muted">"Exercise"</span>
            <div class="end"><ThemeButton /></div>
        </header>
        <main class="exercise">{move || (state.opened.track(), vec![body]).1}</main>
    }
}

fn question(state: State, model: &Model, exercise: link::Exercise) -> impl IntoView + use<> {
    let asked = match (exercise.ask, &model.problem.goal) {
        (Some(Question::Design) | None, Some(_)) => Question::Design,
        (Some(Question::Beta), _) => Question::Beta,
        _ => Question::Pf,
    };
    // The question is about the first of several cases, so the answer that is revealed must be too.
    if model.problem.settings.alternatives {
        state.chosen_mode.set(model.problem.modes.keys().next());
    }
    let (stage, entry, marked) =
        (RwSignal::new(Stage::Asking), RwSignal::new(String::new()), RwSignal::new(None));
    let check = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let Some(answer) = state.answer.get_untracked() else { return };
        let Ok(report) = &answer.report else { return };
        let found = match &report.design {
            Some(Err(_)) if asked == Question::Design => Mark::Wrong("Can the target be met at all?"),
            _ => mark(
                &entry.read_untracked(),
                asked,
                exercise.tolerance / 100.0,
                &answer.model.problem,
                report,
            ),
        };
        if found == Mark::Right {
            stage.set(Stage::Solved);
        }
        marked.set(Some(found));
    };
    let verdict = move || {
        marked.get().map(|marked| match marked {
            Mark::Right => view! { <p class="right">{"Correct.".to_string()}</p> },
            Mark::Wrong(hint) => view! { <p class="error">{format!("That is not it. {hint}")}</p> },
            Mark::Unreadable(why) => view! { <p class="warning">{why}</p> },
        })
    };
    let whole = model.problem.goal.as_ref().is_some_and(|goal| goal.candidates != Candidates::Continuous);
    let tolerance = (asked != Question::Design || !whole)
        .then(|| format!(" Be within {}%.", number(exercise.tolerance, 4)));
    let explore = move || view! { <p><button on:click=move |_| go_to(state, View::Full)>"Explore this problem"</button></p> };
    let as_written = asked != Question::Design;
    let revealed = move || {
        match stage.get() {
        Stage::Asking => ().into_any(),
        Stage::Steps => {
            view! { <section class="card" aria-label="Solution"><h2>"Solution"</h2><SteppedSolution as_written />{explore()}</section> }
                .into_any()
        }
        Stage::Solved => view! {
            <Answer />
            <MainCharts />
            <section class="card" aria-label="Solution"><Solution as_written />{explore()}</section>
        }
        .into_any(),
    }
    };
    view! {
        <section class="card" aria-label="Problem">
            <h1>{move || state.title()}</h1>
            <ProblemStatement />
            {givens(state, model, asked)}
        </section>
        <form class="card ask" on:submit=check>
            <p>{wording(model, asked)} <span class="muted">{tolerance}</span></p>
            <div class="row">
                <input
                    aria-label="Your answer"
                    placeholder="Your answer"
                    autocapitalize="off"
                    autocomplete="off"
                    spellcheck="false"
                    on:input=move |event| {
                        entry.set(event_target_value(&event));
                        marked.set(None);
                    }
                />
                <button class="primary" disabled=move || state.solving.get()>"Check"</button>
                <button type="button" hidden=move || stage.get() == Stage::Solved on:click=move |_| stage.set(Stage::Steps)>
                    "Show the solution step by step"
                </button>
            </div>
            <div role="status">{verdict}</div>
        </form>
        {revealed}
    }
}

fn wording(model: &Model, asked: Question) -> AnyView {
    let problem = &model.problem;
    let several = problem.modes.len() > 1;
    let Some(goal) = problem.goal.as_ref().filter(|_| asked == Question::Design) else {
        let what = if asked == Question::Beta { "reliability index β" } else { "probability of failure" };
        let whose = match asked_case(problem) {
            Some(case) if several => format!(" for “{}”", problem.modes[case].name),
            None if several => " of the system, by any mode".into(),
            _ => String::new(),
        };
        return format!("What is the {what}{whose}?").into_any();
    };
    let constant = &problem.constants[goal.constant];
    let show = |value: &f64| constant.unit.show(*value, 6);
    let sizes = match &goal.candidates {
        Candidates::Continuous => String::new(),
        Candidates::Step(1.0) if constant.unit.symbol.is_empty() => ", a whole number,".into(),
        Candidates::Step(step) => format!(", in steps of {},", show(step)),
        Candidates::Among(sizes) => {
            format!(", among {},", sizes.iter().map(show).collect::<Vec<_>>().join(", "))
        }
    };
    let between =
        goal.between.map(|Interval { low, high }| format!(" between {} and {}", show(&low), show(&high)));
    let whose = match (several, goal.system) {
        (false, _) => "the",
        (true, false) => "each mode’s",
        (true, true) => "the system’s",
    };
    view! {
        {format!("What is the {} ", if goal.sense == Sense::Min { "smallest" } else { "largest" })}
        <Name name=constant.name.clone() />
        {between}
        {format!("{sizes} for which {whose} probability of failure is at most {}?", number(goal.pf, 4))}
    }
    .into_any()
}

/// The data, without any value that follows from them or that is asked for.
fn givens(state: State, model: &Model, asked: Question) -> impl IntoView + use<> {
    let (reading, text, sheet) = (state.reading.get_untracked(), &model.text, &model.sheet);
    let sought = model.problem.goal.as_ref().filter(|_| asked == Question::Design);
    let sought = sought.map(|goal| &model.problem.constants[goal.constant].name);
    let is_given = |name: &String| {
        model.problem.constants.iter().any(|constant| constant.given && constant.name == *name)
    };
    let (mut rows, mut formulas) = (Vec::new(), String::new());
    for (index, line) in sheet.lines.iter().enumerate().take(MAX_GIVEN_LINES) {
        let name = line.statement.names().first().map(|name| &name.text);
        let (name, value) = match (&line.statement, name) {
            (_, Some(name)) if sheet.is_plotted_over(name) => continue,
            (_, Some(name)) if Some(name) == sought => (name, "?".into()),
            (Statement::Random(_), Some(name)) => (name, value::in_full(&reading, index).unwrap_or_default()),
            (Statement::Formula(formula), Some(name)) if is_given(name) => {
                (name, sheet[formula.formula].span.of(text).into())
            }
            (Statement::Correlation(_), _) => (&String::new(), line.code.of(text).into()),
            (Statement::Formula(_) | Statement::Equation(_) | Statement::Fail(_), _) => {
                formulas.extend([line.code.of(text), "\n"]);
                continue;
            }
            _ => continue,
        };
        let description = line.description(text).to_string();
        rows.push(
            view! { <tr><td><Name name=name.clone() /></td><td>{description}</td><td>{value}</td></tr> },
        );
    }
    view! {
        <table aria-label="Given"><tbody>{rows}</tbody></table>
        <details><summary>"Formulas and failure modes"</summary><pre>{formulas}</pre></details>
    }
}
