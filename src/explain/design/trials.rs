//! Where no algebra applies: the margin's moments at round trial values of the unknown.

use super::Task;
use super::index::is_normal;
use crate::explain::document::{Step, words};
use crate::explain::first_order;
use crate::explain::margin::Margin;
use crate::explain::math::{self, DIGITS, GIVEN_DIGITS, mean_of, number, relation, sd_of, symbol};
use crate::model::ModeId;
use crate::solve::Moments;

/// The trials are at most this share of the limit apart, so that a straight line joins two of them well.
const SPACING: f64 = 0.05;
/// The most trials on each side of the solver's limit that are searched for the first-order one.
const REACH: i32 = 16;

/// Adds trials on each side of the value that meets the target, and gives that value by interpolation. `limit` and
/// the result are in the unknown's own unit.
pub fn solve(step: &mut Step, task: &Task, mode: ModeId, limit: f64) -> Option<f64> {
    let (unknown, target, margin) = (task.unknown, task.goal.beta, Margin::new(task.problem, Some(mode)));
    margin.node?;
    let decade = libm::exp10(libm::log10(SPACING * limit.abs()).floor());
    let spacing =
        [5.0, 2.0, 1.0].map(|size| size * decade).into_iter().find(|&size| size <= SPACING * limit.abs())?;
    let trial = |place: i32| {
        let value = ((limit / spacing).floor() + f64::from(place)) * spacing;
        let problem = unknown.problem_at(value)?;
        let moments = first_order::tangent(&problem, problem.modes[mode].margin)?.1;
        Some((value, moments, moments.mean / moments.sd))
    };
    let crossing = |place: i32| {
        let (below, above) = (trial(place)?, trial(place + 1)?);
        let share = (target - below.2) / (above.2 - below.2);
        (0.0..=1.0).contains(&share).then_some((place, below.0 + share * spacing))
    };
    let (place, root) = (0..REACH).flat_map(|distance| [distance, -1 - distance]).find_map(crossing)?;

    let ratio = relation(symbol("β"), '=', relation(mean_of(&margin.symbol), '/', sd_of(&margin.symbol)));
    let sentence = if is_normal(task, mode) {
        "At each trial value {} is linear in normal variables, so {}:"
    } else {
        "First-order moments (FOSM) replace {} by its tangent at the means, and take {}. At some trial values:"
    };
    step.say(sentence, &[margin.symbol.clone().into(), ratio.into()]);
    let rows: Vec<_> = (place - 1..=place + 2).filter_map(trial).collect();
    let head = [unknown.name.clone(), mean_of(&margin.symbol), sd_of(&margin.symbol), symbol("β")];
    step.table(head.into_iter().map(Into::into).chain([words("Target")]).collect(), rows.len(), &|row| {
        let (value, Moments { mean, sd }, beta) = rows[row];
        let shown = |si: f64| math::quantity(si, &margin.unit, DIGITS);
        let cells = [
            math::quantity(value * unknown.unit.factor, unknown.unit, GIVEN_DIGITS),
            shown(mean),
            shown(sd),
            number(beta),
        ];
        cells
            .into_iter()
            .map(Into::into)
            .chain([words(if beta >= target { "met" } else { "not met" })])
            .collect()
    });
    Some(root)
}
