//! A quantity's mean and central 95% range, and how they change along a `plot` line.

use super::density::bare_density;
use super::linear::moments;
use super::samples::normal_points;
use super::sweep::{Sweep, SweepPoint};
use crate::kernel::{Evaluator, NodeId};
use crate::model::{Model, Problem};
use crate::numeric::Interval;

/// The probability beyond each end of the range.
const TAIL: f64 = 0.025;
/// For a quantity with no formula. These put 100 samples beyond each end of the range, and their antithetic
/// pairing cancels the linear part of the mean's error.
const ANTITHETIC_PAIRS: usize = 2000;

/// In SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub mean: f64,
    /// From the 2.5% quantile to the 97.5% one.
    pub range: Interval,
}

/// The plotted quantity across the range of the model's `plot` line of that number.
pub fn spread_along(model: &Model, plot: usize) -> Vec<SweepPoint<Spread>> {
    Sweep::of_plot(model, plot, spread).adaptively(model.plots[plot].range, |spread| spread.mean)
}

/// Exact where it can be, and otherwise from samples. `None` if the quantity is always undefined.
fn spread(problem: &Problem, node: NodeId) -> Option<Spread> {
    if let Some(value) = problem.graph.as_constant(node) {
        return (!value.is_nan()).then_some(Spread { mean: value, range: Interval::point(value) });
    }
    let exact_mean = moments(problem, node).map(|moments| moments.mean);
    if let Some((density, mean)) = bare_density(problem, node).zip(exact_mean) {
        return Some(Spread { mean, range: Interval::new(density.quantile(TAIL), density.isf(TAIL)) });
    }
    let mut points = normal_points(problem, 0, ANTITHETIC_PAIRS);
    points.extend(points.clone().into_iter().map(|u| -u));
    let mut values = vec![0.0; 2 * ANTITHETIC_PAIRS];
    Evaluator::new(&problem.graph, &[node], &problem.joint).eval(&points, &mut values);
    values.retain(|value| value.is_finite());
    let last = values.len().checked_sub(1)?;
    let beyond = (TAIL * values.len() as f64) as usize;
    let mean = exact_mean.unwrap_or_else(|| values.iter().sum::<f64>() / values.len() as f64);
    let ends = [beyond, last - beyond].map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1);
    Some(Spread { mean, range: ends.into() })
}
