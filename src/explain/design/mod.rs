//! A `find`, worked as a textbook works it: the target, each mode's reliability index as a formula of the
//! unknown, the inequality and its solution, the rounding, and a check at the answer.

mod algebra;
mod check;
mod index;
mod limits;
mod trials;

use super::document::{Step, words};
use super::margin::MAX_MODES;
use super::math::{self, GIVEN_DIGITS, Math, number, pf, relation, symbol};
use super::probability::tail;
use super::unknown::Unknown;
use crate::model::{Goal, ModeId, Problem, Sense};
use crate::sheet::Measure;
use crate::solve::{Design, NoDesign, Report, Results, show};
use crate::units;

/// What the steps of a design share.
struct Task<'a> {
    unknown: &'a Unknown<'a>,
    goal: &'a Goal,
    /// The problem and its results at the answer or, with no answer, as the sheet is written.
    problem: &'a Problem,
    results: &'a Results,
}

impl Task<'_> {
    /// `d ≥ 1.659 in`, from a limit in SI units.
    fn limit(&self, design: &Design, si: f64) -> Math {
        let (sign, limit) = show::safe_limit(self.problem, self.goal, design, si);
        let unit = self.unknown.unit;
        relation(self.unknown.name.clone(), sign, math::quantity(limit * unit.factor, unit, design.digits))
    }
}

pub fn steps(
    unknown: &Unknown,
    goal: &Goal,
    report: &Report,
    design: &Result<Design, NoDesign>,
) -> Vec<Step> {
    let (model, found) = (unknown.model, design.as_ref().ok());
    let at_answer =
        found.and_then(|design| Some((model.with_constant(goal.constant, design.value)?, &design.results)));
    let (problem, results) = at_answer.as_ref().map_or((&model.problem, &report.results), |at| (&at.0, at.1));
    let task = Task { unknown, goal, problem, results };
    let mut steps = vec![target(&task)];
    let mut indices = Vec::new();
    let is_shown =
        |mode: ModeId| mode.index() < MAX_MODES || found.is_some_and(|design| design.governing == mode);
    for (mode, condition) in results.modes.keys().zip(model.sheet.conditions()).filter(|one| is_shown(one.0))
    {
        let (step, index) = index::step(&task, mode, condition);
        steps.push(step);
        indices.push((mode, index));
    }
    let mut solving = Step::new("Solving for the limit");
    match design {
        Ok(design) => {
            limits::show(&mut solving, &task, design, &indices);
            steps.extend([solving, check::rounding(&task, design)]);
            steps.extend(check::steps(&task, design));
        }
        Err(reason) => {
            solving.tell(&reason.describe(&model.problem));
            steps.push(solving);
        }
    }
    steps
}

fn target(Task { unknown, goal, results, .. }: &Task) -> Step {
    let mut step = Step::new("Target");
    let bound = match (goal.system, results.modes.len()) {
        (_, 1) => "",
        (true, _) => " for the modes together",
        (false, _) => " for each mode",
    };
    let sense = words(if goal.sense == Sense::Min { "least" } else { "greatest" });
    step.say("Find the {} {} that meets the target{}:", &[sense, unknown.name.clone().into(), words(bound)]);
    let limit = math::printed(&units::number(goal.pf, GIVEN_DIGITS));
    let at_most = match unknown.model.sheet.find().map_or(Measure::Pf, |find| find.measure) {
        Measure::Pf => vec![limit, tail(goal.beta)],
        Measure::Beta => vec![tail(goal.beta), number(goal.pf)],
        Measure::Reliability => {
            let reliability = math::printed(&units::number(1.0 - goal.pf, 14));
            vec![relation(math::count(1), '−', reliability), limit, tail(goal.beta)]
        }
    };
    step.show(relation(pf(), '≤', math::chain(at_most)));
    step.say("So the reliability index must be {}.", &[relation(symbol("β"), '≥', number(goal.beta)).into()]);
    step
}
