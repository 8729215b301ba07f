//! Results as text, with no more digits than they support.

use super::{Design, Estimate, Stretch, Trust};
use crate::dist::normal;
use crate::model::{Candidates, Goal, Problem, Sense};
use crate::numeric::Interval;
use crate::units::{Unit, number};

/// The smallest pf that keeps its full precision.
const SMALLEST: f64 = 1e-300;
/// From here on, three digits would show a pf as 1.
const ROUNDS_TO_ONE: f64 = 0.9995;
/// From here on, the odds would read "100 in 100".
const ROUNDS_TO_100_PERCENT: f64 = 0.995;
/// Under this, the odds pass a thousand trillion, and have no familiar word.
const LONGEST_ODDS: f64 = 1e-15;
/// A listed or stepped size is rounded to this many digits, to remove the error of converting its unit.
pub const CANDIDATE_DIGITS: usize = 12;
/// The digits of a size that no fewer than that can write, such as a third of an inch.
const UNROUND_DIGITS: usize = 6;
/// The digits of a design, and the most that it gets where those would step over its window.
pub const DESIGN_DIGITS: usize = 4;
const MOST_DESIGN_DIGITS: usize = 10;
/// A change of unit moves a value by less than this share of it.
const CONVERSION_ERROR: f64 = 1e-11;
/// A value within this share of a step from a round number is that number, with rounding error.
const ROUNDING_SLACK: f64 = 1e-7;

/// Such as "8.91×10⁻⁵", "7.7×10⁻⁴" for a sampled one, or "< 3.0×10⁻⁷" for a bound.
pub fn pf(estimate: &Estimate) -> String {
    let pf = estimate.pf;
    if estimate.trust == Trust::Bound {
        return format!("< {}", number(rounded(pf, 2, f64::ceil), 2));
    }
    if pf < SMALLEST {
        return if estimate.beta.is_infinite() { "0".into() } else { format!("< {}", number(SMALLEST, 1)) };
    }
    if pf >= ROUNDS_TO_ONE {
        return if estimate.beta.is_infinite() && estimate.trust == Trust::Exact { "1" } else { "> 0.999" }
            .into();
    }
    number(pf, supported_digits(pf, 0.5 * estimate.range().width(), 3))
}

pub fn beta(estimate: &Estimate) -> String {
    let Interval { low, high } = estimate.range();
    match estimate.beta {
        beta if estimate.trust == Trust::Bound => format!("> {}", number(rounded(beta, 3, f64::floor), 3)),
        f64::INFINITY => "∞".into(),
        f64::NEG_INFINITY if estimate.trust == Trust::Exact => "−∞".into(),
        f64::NEG_INFINITY => format!("< {}", number(rounded(normal::isf(low), 3, f64::ceil), 3)),
        beta if low == high => number(beta, 4),
        beta => number(beta, supported_digits(beta, 0.5 * (normal::isf(low) - normal::isf(high)), 4)),
    }
}

/// What follows a symbol: " = 0.1" or " < 0.1", from "0.1" or "< 0.1".
pub fn relation(value: &str) -> String {
    format!("{}{value}", if value.starts_with(['<', '>']) { " " } else { " = " })
}

/// "pf = 8.91×10⁻⁵", or "pf < 3×10⁻⁷" for a bound.
pub fn pf_equals(estimate: &Estimate) -> String {
    format!("pf{}", relation(&pf(estimate)))
}

/// Such as "about 1 in 223,000".
pub fn odds(pf: f64) -> String {
    match pf {
        0.0 => "never".into(),
        1.0 => "always".into(),
        _ if pf >= ROUNDS_TO_100_PERCENT => "nearly always".into(),
        _ if pf > 0.1 => format!("about {} in 100", (100.0 * pf).round()),
        _ if pf < LONGEST_ODDS => "practically never".into(),
        _ => {
            let count = rounded(1.0 / pf, if pf > 0.01 { 2 } else { 3 }, f64::round);
            let (scale, word) = [(1e12, " trillion"), (1e9, " billion"), (1e6, " million"), (1.0, "")]
                .into_iter()
                .find(|unit| count >= unit.0)
                .unwrap_or((1.0, ""));
            format!("about 1 in {}{word}", number(count / scale, if pf > 0.01 { 2 } else { 3 }))
        }
    }
}

/// A value of the design's constant in its own unit, rounded to its safe side.
fn safe_number(unit: &Unit, goal: &Goal, si: f64, digits: usize) -> f64 {
    let round = if goal.sense == Sense::Min { f64::ceil } else { f64::floor };
    rounded(si / unit.factor, digits, round)
}

/// A limit on the design's constant, in its own unit and rounded to its safe side, with the sign of that side.
pub fn safe_limit(problem: &Problem, goal: &Goal, design: &Design, si: f64) -> (char, f64) {
    let sign = if goal.sense == Sense::Min { '≥' } else { '≤' };
    (sign, safe_number(&problem.constants[goal.constant].unit, goal, si, design.digits))
}

/// Such as "≥ 1.558 in".
pub fn limit(problem: &Problem, goal: &Goal, design: &Design, si: f64) -> String {
    let (unit, (sign, limit)) =
        (&problem.constants[goal.constant].unit, safe_limit(problem, goal, design, si));
    format!("{sign} {}", unit.show(limit * unit.factor, design.digits))
}

/// The design in the constant's own unit, rounded to its safe side.
pub fn design_number(problem: &Problem, design: &Design) -> f64 {
    let Some(goal) = &problem.goal else { return design.value };
    match goal.candidates {
        Candidates::Continuous => safe_limit(problem, goal, design, design.value).1,
        _ => written_number(&problem.constants[goal.constant].unit, design.value),
    }
}

/// Such as "1.659 in" or "11".
pub fn design_value(problem: &Problem, design: &Design) -> String {
    problem
        .goal
        .as_ref()
        .map_or_else(String::new, |goal| trial_value(problem, goal, design.value, design.digits))
}

/// Any value of the design's constant: a step or a listed size in full, and any other rounded to its safe side.
pub fn trial_value(problem: &Problem, goal: &Goal, si: f64, digits: usize) -> String {
    let unit = &problem.constants[goal.constant].unit;
    let is_candidate = match &goal.candidates {
        Candidates::Continuous => false,
        Candidates::Step(step) => {
            (si / step - (si / step).round()).abs() < ROUNDING_SLACK && si.abs() > 0.5 * step || si == 0.0
        }
        Candidates::Among(sizes) => sizes.contains(&si),
    };
    if is_candidate {
        return as_written(unit, si);
    }
    unit.show(safe_number(unit, goal, si, digits) * unit.factor, digits)
}

/// A round value, such as a [`Stretch`]'s, as the number to write in its unit.
pub fn written_number(unit: &Unit, si: f64) -> f64 {
    rounded(si / unit.factor, CANDIDATE_DIGITS, f64::round)
}

/// A round value with all of its digits and no more, such as "1.0625 in".
pub fn as_written(unit: &Unit, si: f64) -> String {
    let number = written_number(unit, si);
    let digits = (1..CANDIDATE_DIGITS).find(|&digits| rounded(number, digits, f64::round) == number);
    unit.show(number * unit.factor, digits.unwrap_or(UNROUND_DIGITS))
}

/// Such as "148.9° to 211.1°" or "5.6 mm or smaller". The ends are rounded inwards.
pub fn stretch(unit: &Unit, stretch: &Stretch) -> String {
    let end =
        |si: f64, round| as_written(unit, rounded(si / unit.factor, stretch.digits, round) * unit.factor);
    match (stretch.low.map(|low| end(low, f64::ceil)), stretch.high.map(|high| end(high, f64::floor))) {
        (Some(low), Some(high)) if low == high => low,
        (Some(low), Some(high)) => format!("{low} to {high}"),
        (Some(low), None) => format!("{low} or larger"),
        (None, Some(high)) => format!("{high} or smaller"),
        (None, None) => "any value".into(),
    }
}

/// Enough digits that `end`, an end of `window`, stays inside it when rounded inwards.
pub fn digits_within(unit: &Unit, end: f64, window: Interval) -> usize {
    let round = if end < window.middle() { f64::ceil } else { f64::floor };
    let is_inside = |si: f64| window.widened(CONVERSION_ERROR).contains(si);
    (DESIGN_DIGITS..MOST_DESIGN_DIGITS)
        .find(|&digits| is_inside(rounded(end / unit.factor, digits, round) * unit.factor))
        .unwrap_or(MOST_DESIGN_DIGITS)
}

/// A value inside `window` that has few digits in `unit`.
pub fn roundest(unit: &Unit, window: Interval) -> f64 {
    let middle = window.low.midpoint(window.high);
    (1..=CANDIDATE_DIGITS)
        .map(|digits| rounded(middle / unit.factor, digits, f64::round) * unit.factor)
        .find(|&si| window.contains(si))
        .unwrap_or(middle)
}

/// The last digit shown may be uncertain, but by no more than a few units.
fn supported_digits(value: f64, half_width: f64, most: usize) -> usize {
    let unit = libm::exp10(libm::log10(value.abs()).floor());
    (1..most).find(|&digits| half_width > 0.5 * unit / libm::exp10(digits as f64 - 1.0)).unwrap_or(most)
}

/// `value` to so many significant digits. Rounding error in its last bits does not move it a whole step.
pub fn rounded(value: f64, digits: usize, round: fn(f64) -> f64) -> f64 {
    let exponent = libm::log10(value.abs()).floor() + 1.0 - digits as f64;
    let (scale, small) = (libm::exp10(exponent.abs()), exponent < 0.0);
    if !scale.is_finite() {
        return value;
    }
    let steps = if small { value * scale } else { value / scale };
    let whole = if (steps - steps.round()).abs() < ROUNDING_SLACK { steps.round() } else { round(steps) };
    if small { whole / scale } else { whole * scale }
}
