//! The end of a design: rounding to an allowed size, and the probability of failure at that size.

use super::Task;
use crate::explain::document::{Step, words};
use crate::explain::margin::Margin;
use crate::explain::math::{self, GIVEN_DIGITS, Math, pf, relation, symbol};
use crate::explain::modes;
use crate::explain::probability::shown;
use crate::explain::working::working;
use crate::model::{Candidates, Problem, Sense};
use crate::sheet::excerpt;
use crate::solve::{self, Design, Method, Options, Results, show};

/// The answer as it is printed, in SI units.
fn answer(task: &Task, design: &Design) -> f64 {
    show::design_number(task.problem, design) * task.unknown.unit.factor
}

fn size(task: &Task, design: &Design, si: f64) -> Math {
    math::quantity(si, task.unknown.unit, design.digits.max(GIVEN_DIGITS))
}

/// Empty where any value is allowed.
pub fn rounding(task: &Task, design: &Design) -> Step {
    let (mut step, unit) = (Step::new("Rounding"), task.unknown.unit);
    let chosen = relation(task.unknown.name.clone(), '=', size(task, design, answer(task, design))).into();
    let way = words(if task.goal.sense == Sense::Min { "up" } else { "down" });
    match task.goal.candidates {
        Candidates::Continuous => {}
        Candidates::Step(1.0) if unit.symbol.is_empty() => {
            step.say("Rounding {}, which is the safe side, to a whole number gives {}.", &[way, chosen])
        }
        Candidates::Step(multiple) => step.say(
            "Rounding {}, which is the safe side, to a multiple of {} gives {}.",
            &[way, size(task, design, multiple).into(), chosen],
        ),
        Candidates::Among(_) => step.say("The next size {} in the list is {}.", &[way, chosen]),
    }
    step
}

/// The problem and its results at the printed answer, if that is not the solver's own and they are quick to get.
fn at_printed(task: &Task, design: &Design) -> Option<(Problem, Results)> {
    let is_quick =
        task.goal.candidates == Candidates::Continuous && design.results.system.method == Method::Exact;
    let problem =
        is_quick.then(|| task.unknown.model.with_constant(task.goal.constant, answer(task, design)))??;
    let options = Options { method: Method::Exact, ..Options::of(&problem) };
    let results = solve::results(&problem, &options, &mut |_| ()).ok()?;
    Some((problem, results))
}

pub fn steps(task: &Task, design: &Design) -> Vec<Step> {
    let printed = at_printed(task, design);
    let (problem, results) = printed.as_ref().map_or((task.problem, &design.results), |at| (&at.0, &at.1));
    let (name, value, count) = (&task.unknown.name, answer(task, design), results.modes.len());
    let mut step = Step::new("Check");
    let at = relation(name.clone(), '=', size(task, design, value)).into();
    if count > 1 {
        step.say(
            "Put {} into the margin of “{}”.",
            &[at, words(&excerpt(&results.modes[design.governing].name))],
        );
    } else {
        step.say("Put {} into the margin.", &[at]);
    }
    let margin = Margin::new(problem, Some(design.governing));
    working(&mut step, &margin, vec![margin.symbol.clone()], &results.modes[design.governing].estimate);
    let mut steps = vec![step];
    if task.goal.system && count > 1 {
        steps.push(modes::system(problem, results));
    }

    let other = design.other_way.as_ref().map(|(value, results)| (*value, results));
    let mut rows = Vec::new();
    for (place, (value, results)) in [(value, results)].into_iter().chain(other).enumerate() {
        let verdict = if place == 0 { "met" } else { "not met" };
        if task.goal.system || count == 1 {
            rows.push((value, "System", &results.system, verdict));
        } else {
            // At the size that misses the target, only the mode that misses it matters.
            let modes =
                results.modes.iter_enumerated().filter(|mode| place == 0 || mode.0 == results.most_likely());
            rows.extend(modes.map(|(_, mode)| (value, mode.name.as_str(), &mode.estimate, verdict)));
        }
    }
    let last = steps.len() - 1;
    let names_modes = count > 1 && !task.goal.system;
    let head = [name.clone().into()].into_iter().chain(names_modes.then(|| words("Mode")));
    steps[last].tell(if other.is_some() {
        "This size meets the target, and the next one does not:"
    } else {
        "This meets the target:"
    });
    steps[last].table(
        head.chain([pf().into(), symbol("β").into(), words("Target")]).collect(),
        rows.len(),
        &|row| {
            let (value, mode, estimate, verdict) = rows[row];
            let start = [size(task, design, value).into()]
                .into_iter()
                .chain(names_modes.then(|| words(&excerpt(mode))));
            start
                .chain([
                    shown(&show::pf(estimate)).into(),
                    shown(&show::beta(estimate)).into(),
                    words(verdict),
                ])
                .collect()
        },
    );
    steps
}
