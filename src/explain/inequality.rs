//! An exact reliability index as a formula of the design constant.
//!
//! In most textbook problems the margin's mean, and each variable's part of its standard deviation, has the
//! form `a + b·xᵏ`. Three values of `x` fix those numbers, and others confirm the form before it is printed.

use super::math::{self, Math, number};
use crate::model::{ConstantId, ModeId, Model, Problem};
use crate::solve::{self, Moments, Sweep};
use crate::units::Unit;

/// The ratio of the three values that fix the form. With a constant ratio, `k` follows in closed form.
const GROWTH: f64 = 1.25;
/// Multiples of the design's value. The last three check the form, near the design and far on each side of it.
const TRIALS: [f64; 6] = [1.0, GROWTH, GROWTH * GROWTH, 0.93, 0.61, 2.7];
/// With more variables the root is too long to read, and the limit is said to be solved numerically.
const MAX_TERMS: usize = 6;
/// The form must hold to this share of the largest value: above rounding error, and far below the printed digits.
const FORM_TOLERANCE: f64 = 1e-9;
/// How near a lognormal mode's exponent must be to a multiple of a half. It is looser, as it rests on a computed root.
const EXPONENT_TOLERANCE: f64 = 1e-5;

/// The problem at each trial value of the constant.
pub struct Trials(Vec<(f64, Problem)>);

impl Trials {
    pub fn new(model: &Model, constant: ConstantId, value: f64) -> Option<Self> {
        if value == 0.0 || !model.problem.correlations.is_empty() {
            return None;
        }
        let mut sweep = Sweep::of_constant(model, constant, Some);
        let points = TRIALS.iter().map(|multiple| sweep.at(value * multiple));
        points.map(|point| Some((point.value, point.outcome?))).collect::<Option<_>>().map(Self)
    }

    /// The mode's mean over its standard deviation, in terms of the constant `name`.
    pub fn ratio(&self, mode: ModeId, name: &Math, unit: &Unit, margin_unit: &Unit) -> Option<Math> {
        // For each trial: the mean, then each variable's part.
        let mut table: Vec<Vec<f64>> = Vec::new();
        for (_, problem) in &self.0 {
            let margin = problem.modes[mode].margin;
            let (linear, moments) = (solve::linear(problem, margin)?, solve::moments(problem, margin)?);
            let parts = linear.terms.iter().map(|&(variable, slope)| slope * problem.marginal(variable).sd());
            table.push([moments.mean].into_iter().chain(parts).collect());
        }
        let count = table[0].len();
        if count > MAX_TERMS + 1 || table.iter().any(|parts| parts.len() != count) {
            return None;
        }
        let fitted = |column: usize| {
            // A part is squared, so it may as well be positive.
            let sign = if column > 0 { table[0][column].signum() } else { 1.0 };
            let points = self
                .0
                .iter()
                .zip(&table)
                .map(|((x, _), parts)| (x / unit.factor, sign * parts[column] / margin_unit.factor));
            power_law(&points.collect::<Vec<_>>(), name, column > 0)
        };
        let mut parts: Vec<Math> = (1..count).map(fitted).collect::<Option<_>>()?;
        let sd = if parts.len() == 1 {
            parts.remove(0)
        } else {
            math::root(math::joined(parts.into_iter().map(math::squared).collect(), '+'))
        };
        Some(math::fraction(fitted(0)?, sd))
    }
}

/// The same for a lognormal mode, whose mean is `a + k·ln x` where the margin's terms are powers of the constant.
/// The mode has `moments` at `written`, and the index `beta` at `root`. Both values are in the constant's unit.
pub fn logarithmic_ratio(moments: Moments, written: f64, root: f64, beta: f64, name: &Math) -> Option<Math> {
    let slope = (moments.mean - beta * moments.sd) / libm::log(written / root);
    let k = (2.0 * slope).round() / 2.0;
    let logarithm = math::row(vec![Math::Function("ln"), Math::Times, name.clone()]);
    let varying = if k.abs() == 1.0 { logarithm } else { math::product(number(k.abs()), logarithm) };
    let a = moments.mean - k * libm::log(written);
    let mut terms = vec![(k < 0.0, varying), (a < 0.0, number(a.abs()))];
    terms.rotate_left(usize::from(k < 0.0));
    (k != 0.0 && written > 0.0 && (slope - k).abs() < EXPONENT_TOLERANCE)
        .then(|| math::fraction(math::sum(terms), number(moments.sd)))
}

/// `a + b·xᵏ` through all the points, where `k` is a multiple of a half.
fn power_law(points: &[(f64, f64)], name: &Math, must_be_positive: bool) -> Option<Math> {
    let [(x0, y0), (x1, y1), (_, y2)] = *points.first_chunk()?;
    let noise = FORM_TOLERANCE * points.iter().fold(0.0, |largest, point| point.1.abs().max(largest));
    if points.iter().all(|point| (point.1 - y0).abs() <= noise) {
        return Some(number(y0));
    }
    let k = (2.0 * libm::log((y2 - y1) / (y1 - y0)) / libm::log(GROWTH)).round() / 2.0;
    let b = (y1 - y0) / (libm::pow(x1, k) - libm::pow(x0, k));
    let a = y0 - b * libm::pow(x0, k);
    let holds =
        |&(x, y): &(f64, f64)| (a + b * libm::pow(x, k) - y).abs() <= noise && (y > 0.0 || !must_be_positive);
    if !points.iter().all(holds) {
        return None;
    }
    let power = if k.abs() == 1.0 { name.clone() } else { math::power(name.clone(), number(k.abs())) };
    let varying = match number(b.abs()) {
        size if k < 0.0 => math::relation(size, '/', power),
        size if size == math::count(1) => power,
        size => math::product(size, power),
    };
    let mut terms: Vec<_> = (a.abs() > noise).then(|| (a < 0.0, number(a.abs()))).into_iter().collect();
    terms.insert(if a < 0.0 { 0 } else { terms.len() }, (b < 0.0, varying));
    Some(math::sum(terms))
}
