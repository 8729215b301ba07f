//! The values that a `find` allows: its steps or its list, within its range.

use crate::model::{Candidates, Goal, Sense};

/// Two values that differ by this share are the same but for rounding, such as that of a change of unit.
const ROUNDING: f64 = 1e-11;
/// A share that is clear of [`ROUNDING`], and far less than any step.
const BEYOND_ROUNDING: f64 = 1e-9;

/// 1 if the safe side is that of larger values, and −1 if not.
pub fn safe_side(goal: &Goal) -> f64 {
    if goal.sense == Sense::Min { 1.0 } else { -1.0 }
}

/// The first allowed value from `start` on, upwards if `direction` is 1 and downwards if it is −1.
pub fn first(goal: &Goal, start: f64, direction: f64) -> Option<f64> {
    // An edge that is an allowed value but for rounding must not cost a whole size.
    let reached = direction * start - ROUNDING * start.abs();
    let value = match &goal.candidates {
        Candidates::Continuous => start,
        Candidates::Step(step) => direction * (reached / step).ceil() * step + 0.0,
        Candidates::Among(sizes) => {
            let ahead = sizes.iter().map(|size| direction * size).filter(|&size| size >= reached);
            direction * ahead.reduce(f64::min)?
        }
    };
    let is_in_range = match (goal.between, &goal.candidates) {
        (Some(range), _) => range.widened(ROUNDING).contains(value),
        // Steps with no range keep their sign, and no bolts at all is no design.
        (None, Candidates::Step(_)) => value != 0.0 || start == 0.0,
        (None, Candidates::Continuous | Candidates::Among(_)) => true,
    };
    is_in_range.then_some(value)
}

/// As [`first`], but never `start` itself.
pub fn next(goal: &Goal, start: f64, direction: f64) -> Option<f64> {
    first(goal, start + direction * (BEYOND_ROUNDING * start.abs()).max(f64::MIN_POSITIVE), direction)
}

/// The step or listed value next to `value`, on the unsafe side. Zero is left out: it seldom has a result.
pub fn before(goal: &Goal, value: f64) -> Option<f64> {
    next(goal, value, -safe_side(goal))
        .filter(|&other| goal.candidates != Candidates::Continuous && other != 0.0)
}

pub fn contains(goal: &Goal, value: f64) -> bool {
    first(goal, value, 1.0).is_some_and(|allowed| (allowed - value).abs() <= BEYOND_ROUNDING * value.abs())
}
