//! The reliability index of each mode against a constant.

use super::sweep::{Sweep, SweepPoint};
use super::{Estimate, Method, Options, Progress, Trust};
use crate::model::{ConstantId, Goal, Model, Problem};
use crate::numeric::Interval;

/// From this many evaluations on, a point is costly: in practice, one that was sampled.
const COSTLY_EVALUATIONS: u64 = 20_000;
/// Enough for a smooth curve.
const CHEAP_INTERVALS: u32 = 40;
/// Beta is nearly straight in most constants, so a few costly points show its course.
const COSTLY_INTERVALS: u32 = 7;

/// The results at one value of the constant.
pub struct Betas {
    /// Each mode's, then the system's if a `find` of this constant sets its target on the system. `None` where
    /// only a bound is known.
    pub curves: Vec<Option<f64>>,
    is_cheap: bool,
}

/// Solves the sheet across `range`, and also at `through`. The points are in increasing order.
pub fn beta_curves(
    model: &Model,
    constant: ConstantId,
    method: Method,
    range: Interval,
    through: f64,
    progress: &mut dyn FnMut(Progress),
) -> Vec<SweepPoint<Betas>> {
    let options = Options { method, ..Options::of(&model.problem) };
    let targets_system = |goal: &Goal| goal.system && goal.constant == constant;
    let with_system =
        model.problem.modes.len() > 1 && model.problem.goal.as_ref().is_some_and(targets_system);
    let mut sweep = Sweep::of_constant(model, constant, |problem: Problem| {
        let results = super::results(&problem, &options, progress).ok()?;
        let modes = || results.modes.iter().map(|mode| &mode.estimate);
        let beta = |estimate: &Estimate| (estimate.trust != Trust::Bound).then_some(estimate.beta);
        Some(Betas {
            curves: modes().chain(with_system.then_some(&results.system)).map(beta).collect(),
            is_cheap: modes().chain([&results.system]).all(|one| one.evaluations < COSTLY_EVALUATIONS),
        })
    });
    let first = sweep.at(through);
    let is_cheap = first.outcome.as_ref().is_some_and(|betas| betas.is_cheap);
    let mut points = sweep.evenly(range, if is_cheap { CHEAP_INTERVALS } else { COSTLY_INTERVALS });
    points.insert(points.partition_point(|point| point.value < through), first);
    points
}
