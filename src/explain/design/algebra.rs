//! Solves `β(x) ≥ target` for the unknown `x` as a student would: directly, or as a quadratic in a power of `x`.

use super::Task;
use super::index::{Index, logarithmic_sum};
use crate::explain::document::{Step, words};
use crate::explain::math::{self, Math, chain, count, fraction, number, relation, row};
use crate::explain::power_sum::{Power, PowerSum, is_same_exponent, power_of};
use crate::model::Sense;
use crate::units;

/// With a digit more than other numbers have: a discriminant cancels one, and a limit is still to be rounded.
fn long(value: f64) -> Math {
    math::printed(&units::number(value, math::DIGITS + 1))
}

/// Adds the algebra up to the limit, and gives the limit in the unknown's own unit. `None` if no algebra applies.
pub fn solve(step: &mut Step, task: &Task, index: &Index) -> Option<f64> {
    match index {
        Index::Moments { mean, variance } => from_moments(step, task, mean, variance),
        &Index::Logarithmic { intercept, slope, sd } => {
            let (name, beta) = (&task.unknown.name, task.goal.beta);
            step.tell("Multiply by the standard deviation, and gather the numbers:");
            step.show(relation(
                logarithmic_sum(intercept, slope, name),
                '≥',
                math::product(number(beta), number(sd)),
            ));
            let logarithm = (beta * sd - intercept) / slope;
            step.show(relation(math::logarithm(name), sign(task), number(logarithm)));
            is_sought(task, slope).then(|| libm::exp(logarithm))
        }
    }
}

fn sign(task: &Task) -> char {
    if task.goal.sense == Sense::Min { '≥' } else { '≤' }
}

/// Whether a root at which the excess over the target has this slope is a limit of the kind that is sought.
fn is_sought(task: &Task, slope: f64) -> bool {
    (slope > 0.0) == (task.goal.sense == Sense::Min)
}

fn from_moments(step: &mut Step, task: &Task, mean: &PowerSum, variance: &PowerSum) -> Option<f64> {
    let (name, beta) = (&task.unknown.name, task.goal.beta);
    let lowest = mean.lowest_exponent().min(variance.lowest_exponent() / 2.0);
    let is_first_degree = mean.terms().iter().all(|term| matches!(term.exponent, 0.0 | 1.0))
        && variance.as_constant().is_some();
    // Multiplying by a power of the unknown, or taking its root, needs it to be positive.
    if task.unknown.near <= 0.0 && !is_first_degree {
        return None;
    }
    let clearing = PowerSum::term(1.0, -lowest);
    let (mean, variance) = (mean.times(&clearing), variance.times(&clearing).times(&clearing));
    if lowest == 0.0 {
        step.tell("Multiply both sides by the standard deviation:");
    } else {
        step.say(
            "Multiply both sides by the standard deviation, and {} by {}, which is positive:",
            &[words(if lowest < 0.0 { "then" } else { "divide them" }), power_of(name, lowest.abs()).into()],
        );
    }
    let sd = variance.raised(0.5);
    let scatter = sd.as_ref().map_or_else(|| math::root(variance.math(name)), |sd| sd.math(name));
    step.show(relation(mean.math(name), '≥', math::product(number(beta), scatter)));
    let excess = match &sd {
        Some(sd) => mean.minus(&sd.scaled(beta)),
        // Squaring keeps the direction only if both sides are positive.
        None if beta > 0.0 => mean.times(&mean).minus(&variance.scaled(beta * beta)),
        None => return None,
    };
    let gather = if sd.is_some() { "Gather the terms" } else { "Square both sides, and gather the terms" };
    let root = match *excess.terms() {
        [high, Power { coefficient, exponent: 0.0 }] => {
            step.say("{}:", &[words(gather)]);
            step.show(relation(excess.math(name), '≥', count(0)));
            let root = -coefficient / high.coefficient;
            let quotient =
                fraction(number(coefficient.abs() * root.signum()), number(high.coefficient.abs()));
            step.show(relation(power_of(name, high.exponent), sign(task), chain(vec![quotient, long(root)])));
            is_sought(task, high.coefficient).then(|| libm::pow(root, 1.0 / high.exponent))?
        }
        [a, b, c] if c.exponent == 0.0 && is_same_exponent(a.exponent, 2.0 * b.exponent) => {
            step.say("{} into a quadratic in {}:", &[words(gather), power_of(name, b.exponent).into()]);
            quadratic(step, task, [a, b, c], sd.is_none().then_some(&mean))?
        }
        _ => return None,
    };
    root.is_finite().then_some(root)
}

/// Solves `terms ≥ 0`. `squared_mean` is the mean margin, if the quadratic came from squaring it.
fn quadratic(
    step: &mut Step,
    task: &Task,
    terms: [Power; 3],
    squared_mean: Option<&PowerSum>,
) -> Option<f64> {
    let ([a, b, c], degree) = (terms.map(|term| term.coefficient), terms[1].exponent);
    let (name, power) = (&task.unknown.name, power_of(&task.unknown.name, degree));

    let set = |term: Power| {
        let size = long(term.coefficient.abs());
        (
            term.coefficient < 0.0,
            if term.exponent == 0.0 { size } else { math::product(size, power_of(name, term.exponent)) },
        )
    };
    step.show(relation(math::sum(terms.map(set).into()), '≥', count(0)));

    let spread = (b * b - 4.0 * a * c).sqrt();
    // This form of the two roots subtracts nothing.
    let q = -(b + spread.copysign(b)) / 2.0;
    let [low, high] = [(q / a).min(c / q), (q / a).max(c / q)];
    let formula = fraction(relation(long(-b), '±', long(spread)), long(2.0 * a));
    step.tell("The quadratic formula gives its roots:");
    step.show(chain(vec![power.clone(), formula, row(vec![number(low), Math::Word("or"), number(high)])]));

    let (root, other) = if is_sought(task, a) { (high, low) } else { (low, high) };
    let unknown_at = |root: f64| libm::pow(root, 1.0 / degree);
    let has_negative_mean = |root: f64| squared_mean.is_some_and(|mean| mean.at(unknown_at(root)) < 0.0);
    if root.is_nan() || root <= 0.0 || has_negative_mean(root) {
        return None;
    }
    let (kept, dropped) = (relation(power.clone(), sign(task), long(root)).into(), number(other).into());
    if other <= 0.0 {
        step.say(
            "The root {} is of no use, since {} is positive. That leaves {}.",
            &[dropped, name.clone().into(), kept],
        );
    } else if has_negative_mean(other) {
        let mirrored = relation(math::symbol("β"), '=', number(-task.goal.beta));
        step.say(
            "At the root {} the mean margin is negative, and {}: squaring brought that root in. That leaves {}.",
            &[dropped, mirrored.into(), kept],
        );
    } else {
        step.say(
            "The root {} is a limit in the other direction. The one that is sought is {}.",
            &[dropped, kept],
        );
    }
    Some(unknown_at(root))
}
