//! Results as text, with no more digits than they support.

use super::{Design, Estimate, Trust};
use crate::dist::normal;
use crate::model::{Candidates, Goal, Problem, Sense};
use crate::numeric::Interval;
use crate::units::number;

/// The smallest pf that keeps its full precision.
const SMALLEST: f64 = 1e-300;
/// From here on, three digits would show a pf as 1.
const ROUNDS_TO_ONE: f64 = 0.9995;
/// From here on, the odds would read "100 in 100".
const ROUNDS_TO_100_PERCENT: f64 = 0.995;
/// Under this, the odds pass a thousand trillion, and have no familiar word.
const LONGEST_ODDS: f64 = 1e-15;
/// A listed or stepped size is rounded to this many digits, to remove the error of converting its unit.
const CANDIDATE_DIGITS: usize = 12;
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

/// A limit on the design's constant, in its own unit and rounded to its safe side, with the sign of that side.
pub fn safe_limit(problem: &Problem, goal: &Goal, design: &Design, si: f64) -> (char, f64) {
    let (sign, round): (_, fn(f64) -> f64) =
        if goal.sense == Sense::Min { ('≥', f64::ceil) } else { ('≤', f64::floor) };
    (sign, rounded(si / problem.constants[goal.constant].unit.factor, design.digits, round))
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
        _ => {
            rounded(design.value / problem.constants[goal.constant].unit.factor, CANDIDATE_DIGITS, f64::round)
        }
    }
}

/// Such as "1.659 in" or "11".
pub fn design_value(problem: &Problem, design: &Design) -> String {
    let Some(goal) = &problem.goal else { return String::new() };
    let (unit, shown) = (&problem.constants[goal.constant].unit, design_number(problem, design));
    let exact_in = |digits: &usize| rounded(shown, *digits, f64::round) == shown;
    let digits = if goal.candidates == Candidates::Continuous {
        design.digits
    } else {
        (1..CANDIDATE_DIGITS).find(exact_in).unwrap_or(6)
    };
    unit.show(shown * unit.factor, digits)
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
