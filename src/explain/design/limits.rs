//! Each mode's limit on the unknown, by hand and then as the solver found it, and the one that governs.

use super::index::{Index, is_normal};
use super::{Task, algebra, trials};
use crate::explain::document::{Step, words};
use crate::explain::math::{self, relation};
use crate::explain::modes::kind;
use crate::explain::unknown::agree;
use crate::model::ModeId;
use crate::sheet::excerpt;
use crate::solve::{self, Design, Method, Working};

/// An interpolated limit is good to no more digits than this.
const INTERPOLATED_DIGITS: usize = 3;

pub fn show(step: &mut Step, task: &Task, design: &Design, indices: &[(ModeId, Option<Index>)]) {
    let (modes, name) = (&design.results.modes, &task.unknown.name);
    for (mode, index) in indices {
        if modes.len() > 1 {
            step.heading(&format!(
                "{} {}: {}",
                kind(task.problem),
                mode.index() + 1,
                excerpt(&modes[*mode].name)
            ));
        }
        match design.limits[*mode] {
            Some(limit) => one_mode(step, task, design, *mode, index.as_ref(), limit),
            None => step.say("This mode sets no limit on {}.", &[name.clone().into()]),
        }
    }
    step.left_out(modes.len() - indices.len());
    let (governing, overall) =
        (words(&excerpt(&modes[design.governing].name)), task.limit(design, design.continuous));
    let is_a_mode_limit =
        design.limits[design.governing].is_some_and(|root| task.limit(design, root) == overall);
    if modes.len() > 1 {
        step.heading("The limit that governs");
    }
    if task.goal.system && modes.len() > 1 {
        step.say(
            "The target is for the modes together, which fail at least as often as any one of them. A numerical \
             search gives {}, where “{}” is the most likely mode.",
            &[overall.into(), governing],
        );
    } else if !is_a_mode_limit {
        step.say("Within the range that is allowed, the target is met for {}.", &[overall.into()]);
    } else if modes.len() > 1 {
        step.say(
            "Every limit must hold, so the tightest governs. It is that of “{}”: {}.",
            &[governing, overall.into()],
        );
    }
}

/// `limit` is the solver's, in SI units.
fn one_mode(step: &mut Step, task: &Task, design: &Design, mode: ModeId, index: Option<&Index>, limit: f64) {
    let (unit, estimate) = (task.unknown.unit, &design.results.modes[mode].estimate);
    let shown = task.limit(design, limit);
    let is_exact = is_normal(task, mode) || matches!(index, Some(Index::Logarithmic { .. }));
    // Exact algebra that misses a limit which was not sampled has found another stretch of values.
    let is_usable =
        |root: &f64| !is_exact || estimate.method.is_sampling() || agree(*root * unit.factor, limit);
    let mut working = Step::new("");
    if let Some(root) = index.and_then(|index| algebra::solve(&mut working, task, index)).filter(is_usable) {
        step.blocks.append(&mut working.blocks);
        if agree(root * unit.factor, limit) {
            return step.say("So {}, rounded to the safe side.", &[shown.into()]);
        }
        step.say("So by hand, {}.", &[task.limit(design, root * unit.factor).into()]);
    } else if let Some(root) = trials::solve(step, task, mode, limit / unit.factor) {
        let value = math::quantity(root * unit.factor, unit, INTERPOLATED_DIGITS);
        step.say(
            "Interpolation puts the limit at {}.",
            &[relation(task.unknown.name.clone(), '≈', value).into()],
        );
        if is_exact || estimate.method == Method::Fosm {
            return step.say("Closer trials give {}.", &[shown.into()]);
        }
    } else {
        return step.say(
            "A numerical search, with {} at each trial value, gives {}.",
            &[words(&method(estimate)), shown.into()],
        );
    }
    if !is_exact {
        step.tell(&format!("That is only an estimate, because {}.", shortfall(task, mode)));
    }
    step.say(
        "A numerical search, with {} at each trial value, gives the limit to use: {}.",
        &[words(&method(estimate)), shown.into()],
    );
}

/// What first-order moments leave out.
fn shortfall(task: &Task, mode: ModeId) -> &'static str {
    let (problem, margin) = (task.problem, task.problem.modes[mode].margin);
    let all_normal = problem
        .graph
        .variables_of(&[margin])
        .into_iter()
        .all(|index| problem.marginal(index.into()).as_normal().is_some());
    match (solve::linear(problem, margin).is_some(), all_normal) {
        (true, _) => "not every variable is normal, and a mean and a standard deviation do not fix a tail",
        (false, true) => {
            "the margin is not linear, and failure happens far from the means, where the tangent was taken"
        }
        (false, false) => "the margin is not linear, and not every variable is normal",
    }
}

fn method(estimate: &solve::Estimate) -> String {
    match (estimate.method, &estimate.working) {
        (_, Working::Interference { .. }) => "the interference integral".into(),
        (Method::Exact, _) => "the exact probability of failure".into(),
        (Method::Is | Method::Subset, _) => estimate.method.title().to_lowercase(),
        (method, _) => method.title().into(),
    }
}
