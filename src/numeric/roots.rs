//! Where a function changes sign, by Chandrupatla's mix of bisection and inverse quadratic interpolation.
//!
//! The root finders in crates return one point and stop on an exact zero. Failure is "below zero", and a
//! design must be on its safe side, so this keeps both ends and treats zero as not negative.
//!
//! T. R. Chandrupatla (1997), "A new hybrid quadratic/bisection algorithm for finding the zero of a nonlinear
//! function without using derivatives", Advances in Engineering Software 28(3), 145–149.

/// A root at zero has no relative width to reach, so narrowing also stops at this share of the first width.
const LEAST_WIDTH_SHARE: f64 = 1e-60;

/// Enough for bisection alone to reach [`LEAST_WIDTH_SHARE`], which takes 200.
const MAX_STEPS: usize = 250;

/// Two points as `(x, f(x))`, in either order of `x`.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub negative: (f64, f64),
    /// Where `f` is zero, positive or undefined.
    pub other: (f64, f64),
}

impl Bracket {
    /// `None` if `a` and `b` are on the same side of zero.
    pub fn of(a: (f64, f64), b: (f64, f64)) -> Option<Self> {
        match (a.1 < 0.0, b.1 < 0.0) {
            (true, false) => Some(Self { negative: a, other: b }),
            (false, true) => Some(Self { negative: b, other: a }),
            _ => None,
        }
    }
}

/// The root of `f` between `a` and `b` to within `tolerance`, or `None` if `f` has one sign at both ends.
pub fn root(f: &mut dyn FnMut(f64) -> f64, a: f64, b: f64, tolerance: f64) -> Option<f64> {
    let ends = [(a, f(a)), (b, f(b))];
    if let Some(end) = ends.iter().find(|end| end.1 == 0.0) {
        return Some(end.0);
    }
    let start = Bracket::of(ends[0], ends[1]).filter(|bracket| !bracket.other.1.is_nan())?;
    let Bracket { negative, other } = search(start, 2.0 * f64::EPSILON, tolerance, f64::MIN_POSITIVE, f);
    Some(if -negative.1 < other.1 { negative.0 } else { other.0 })
}

/// Narrows the bracket to a relative width of `tolerance`, or until `0 ≤ f < close_enough`.
pub fn narrow(start: Bracket, tolerance: f64, close_enough: f64, f: &mut dyn FnMut(f64) -> f64) -> Bracket {
    search(start, tolerance, (start.other.0 - start.negative.0).abs() * LEAST_WIDTH_SHARE, close_enough, f)
}

/// `tolerance` is the relative width to reach, and `floor` half of the absolute one.
fn search(
    start: Bracket,
    tolerance: f64,
    floor: f64,
    close_enough: f64,
    f: &mut dyn FnMut(f64) -> f64,
) -> Bracket {
    let (mut newest, mut opposite) = (start.other, start.negative);
    let mut share = 0.5;
    for _ in 0..MAX_STEPS {
        let width = (opposite.0 - newest.0).abs();
        // The least step, as a share of the width: one of half the tolerance lets the last step cross the root.
        let least = (0.5 * tolerance * newest.0.abs().min(opposite.0.abs()) + floor) / width;
        if least >= 0.5 || (0.0..close_enough).contains(&newest.1) || least.is_nan() {
            break;
        }
        let x = newest.0 + f64::clamp(share, least, 1.0 - least) * (opposite.0 - newest.0);
        let point = (x, f(x));
        let dropped = if (point.1 < 0.0) == (newest.1 < 0.0) {
            newest
        } else {
            std::mem::replace(&mut opposite, newest)
        };
        newest = point;
        let ((a, fa), (b, fb), (c, fc)) = (newest, opposite, dropped);
        let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        // Interpolate only where the inverse parabola through the three points is monotonic. Otherwise bisect.
        share = if phi * phi < xi && (1.0 - phi) * (1.0 - phi) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
    }
    Bracket::of(newest, opposite).unwrap_or(start)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, LN_10, SQRT_2};

    use proptest::prelude::*;

    use super::*;
    use crate::testing::{assert_close, seeded};

    fn bracket(f: impl Fn(f64) -> f64, a: f64, b: f64) -> Bracket {
        Bracket::of((a, f(a)), (b, f(b))).unwrap()
    }

    #[test]
    fn smooth_roots_are_found_to_rounding_in_far_fewer_steps_than_bisection() {
        let check = |f: fn(f64) -> f64, a: f64, b: f64, exact: f64| {
            let mut calls = 0;
            let mut counted = |x| {
                calls += 1;
                f(x)
            };
            assert_close(root(&mut counted, a, b, 0.0).unwrap(), exact, 4.0 * f64::EPSILON, "the root");
            assert!(calls < 20, "{calls} calls for {exact}");
        };
        check(|x| x * x - 2.0, 0.0, 5.0, SQRT_2);
        check(|x| x * x - 2.0, 5.0, 0.0, SQRT_2);
        check(libm::cos, 0.0, 3.0, FRAC_PI_2);
        check(|x| libm::exp(x) - 10.0, -20.0, 20.0, LN_10);
    }

    #[test]
    fn a_root_needs_a_change_of_sign_or_a_zero_at_an_end() {
        assert_eq!(root(&mut |x| x * x + 1.0, -1.0, 2.0, 0.0), None);
        assert_eq!(root(&mut |x| x.sqrt() - 2.0, -1.0, 1.0, 0.0), None);
        assert_eq!(root(&mut |x| x - 1.0, 1.0, 2.0, 0.0), Some(1.0));
        assert_eq!(root(&mut |x| x - 2.0, 1.0, 2.0, 0.0), Some(2.0));
    }

    #[test]
    fn zero_is_not_negative() {
        assert!(Bracket::of((0.0, 0.0), (1.0, 1.0)).is_none());
        let flat_then_falling = |x: f64| (3.0 - x).min(0.0);
        let found = narrow(bracket(flat_then_falling, 0.0, 10.0), 1e-12, 0.0, &mut { flat_then_falling });
        assert!(found.other.0 <= 3.0 && found.negative.0 > 3.0, "{found:?}");
        assert_close(found.other.0, 3.0, 1e-12, "the end of the flat part");
    }

    #[test]
    fn narrowing_stops_early_only_on_the_side_that_is_not_negative() {
        let f = |x: f64| x * x * x - 2.0;
        let found = narrow(bracket(f, 0.0, 10.0), 1e-15, 0.5, &mut { f });
        assert!((0.0..0.5).contains(&found.other.1) && found.other.0 - found.negative.0 > 1e-6, "{found:?}");
    }

    #[test]
    fn a_jump_at_zero_is_narrowed_although_it_has_no_relative_width() {
        let found = narrow(bracket(f64::signum, -1.0, 2.0), 1e-6, 0.0, &mut f64::signum);
        assert!(
            found.negative.0 < 0.0 && (0.0..1e-58).contains(&(found.other.0 - found.negative.0)),
            "{found:?}"
        );
    }

    #[test]
    fn a_narrowed_bracket_holds_the_root_of_any_signed_power() {
        // An exponent of zero is a jump, and a large one is a very flat root.
        proptest!(seeded(500), |(at in 0.1..9.9_f64, exponent in prop_oneof![Just(0.0), 0.1..7.0_f64])| {
            let f = |x: f64| libm::pow((x - at).abs(), exponent).copysign(x - at);
            let Bracket { negative, other } = narrow(bracket(f, 0.0, 10.0), 1e-9, 0.0, &mut { f });
            prop_assert!(negative.0 < at && at <= other.0);
            assert_close(negative.0, other.0, 1e-9, "the ends");
        });
    }
}
