//! The answer to a `find`, and the button that writes it into the sheet.

use leptos::prelude::*;

use super::labels::{Badge, Pf};
use crate::app::state::State;
use crate::app::widgets::Name;
use crate::model::{Candidates, Goal, Problem, Sense};
use crate::sheet::edit::{Literal, unit_text};
use crate::sheet::{Edit, Statement, excerpt};
use crate::solve::{Design, Estimate, Results, show};
use crate::units::{number, plain};

/// The sheet holds the design value if they differ only by rounding, such as that of a unit conversion.
const IN_USE_TOLERANCE: f64 = 1e-9;

/// The value that the sheet gives the constant of its `find`. It labels every result that is not the design's.
#[derive(Clone, PartialEq)]
pub struct Written {
    name: String,
    value: String,
}

impl Written {
    pub fn of(problem: &Problem) -> Option<Self> {
        let constant = &problem.constants[problem.goal.as_ref()?.constant];
        Some(Self { name: constant.name.clone(), value: constant.unit.show(constant.value, 6) })
    }

    /// "d = 1.7 in".
    pub fn view(self) -> AnyView {
        view! { <Name name=self.name /> {format!(" = {}", self.value)} }.into_any()
    }
}

pub struct DesignHeadline<'a> {
    problem: &'a Problem,
    design: &'a Design,
}

impl<'a> DesignHeadline<'a> {
    pub fn new(problem: &'a Problem, design: &'a Design) -> Self {
        Self { problem, design }
    }

    /// "d ≥ 1.659 in", or "n = 11".
    pub fn value(&self) -> Option<impl IntoView + use<>> {
        let goal = self.problem.goal.as_ref()?;
        let value = match goal.candidates {
            Candidates::Continuous => show::limit(self.problem, goal, self.design, self.design.value),
            _ => format!("= {}", show::design_value(self.problem, self.design)),
        };
        Some(view! { <Name name=self.problem.constants[goal.constant].name.clone() /> {format!(" {value}")} })
    }

    pub fn view(&self, is_doubted: bool) -> Option<impl IntoView + use<>> {
        let (problem, design) = (self.problem, self.design);
        let goal = problem.goal.as_ref()?;
        let constant = &problem.constants[goal.constant];
        let (state, name, value) =
            (State::get(), constant.name.clone(), show::design_number(problem, design));
        let in_use = (constant.value / constant.unit.factor - value).abs() <= IN_USE_TOLERANCE * value.abs();
        let symbol = constant.unit.symbol.clone();

        let at = |value: String, results: &Results| {
            view! { {format!("At {value}, ")} <Pf /> {show::relation(&show::pf(constrained_estimate(goal, results)))} ". " }
        };
        let other_way =
            design.other_way.as_ref().map(|(value, results)| at(constant.unit.show(*value, 6), results));
        let continuous = (goal.candidates != Candidates::Continuous).then(|| {
            let limit = show::limit(problem, goal, design, design.continuous);
            view! { "Unrounded, " <Name name=name.clone() /> {format!(" {limit}. ")} }
        });
        let whose = match (problem.modes.len(), goal.system) {
            (1, _) => "",
            (_, true) => "the system’s ",
            (_, false) => "each mode’s ",
        };
        let extreme = if goal.sense == Sense::Min { "smallest" } else { "largest" };
        let what =
            if constant.description.is_empty() { "value".into() } else { excerpt(&constant.description) };
        let governing = (problem.modes.len() > 1 && !goal.system)
            .then(|| format!("“{}” governs. ", excerpt(&problem.modes[design.governing].name)));
        let stretches = design.other_stretches.iter().map(|stretch| {
            let (name, symbol) = (name.clone(), symbol.clone());
            let value = show::written_number(&constant.unit, stretch.value);
            view! {
                <button
                    class="small"
                    title="Write a value from this range into the sheet, and find its edge"
                    disabled=move || !state.current()
                    on:click=move |_| write(state, &name, value, &symbol)
                >
                    {show::stretch(&constant.unit, stretch)}
                </button>
            }
        });
        let stretches = (!design.other_stretches.is_empty())
            .then(|| view! { <p class="muted stretches">"The target is also met at" {stretches.collect_view()}</p> });
        let answer = show::design_value(problem, design);
        Some(view! {
            <div class="headline-row">
                <p class="headline">
                    {self.value()}
                    <Badge trust=constrained_estimate(goal, &design.results).trust is_doubted />
                    <button
                        class="primary"
                        title="Write this value into the sheet"
                        disabled=move || in_use || !state.current()
                        on:click=move |_| write(state, &name, value, &symbol)
                    >
                        {if in_use { "In use" } else { "Use" }}
                    </button>
                </p>
                <p class="muted">
                    {format!("The {extreme} {what} with {whose}")} <Pf /> {format!(" ≤ {}. ", number(goal.pf, 4))} {governing}
                    {continuous.is_some().then(|| view! { <span class="rounding">{at(answer, &design.results)} {other_way} {continuous}</span> })}
                </p>
            </div>
            {stretches}
        })
    }
}

/// The estimate that the goal constrains: the system's, or the most likely mode's.
fn constrained_estimate<'a>(goal: &Goal, results: &'a Results) -> &'a Estimate {
    if goal.system { &results.system } else { &results.modes[results.most_likely()].estimate }
}

fn write(state: State, name: &str, value: f64, symbol: &str) {
    let reading = state.reading.get_untracked();
    let formula = reading.sheet.lines.iter().find_map(|line| match &line.statement {
        Statement::Formula(formula) if formula.name.text == name => Some(formula.formula),
        _ => None,
    });
    let Some(formula) = formula else { return };
    let (whole, value) = (reading.sheet[formula].span, plain(value, 12));
    let edit = match Literal::of(&reading.sheet, formula) {
        Some(number) => Edit::new(number.span, &value),
        None => Edit::new(whole, &(value + &unit_text(&reading.sheet, symbol))),
    };
    state.apply(&[edit], None);
}
