//! Where a function changes sign, by Chandrupatla's mix of bisection and inverse quadratic interpolation.
//!
//! The root finders in crates return one point and stop on an exact zero. Failure is "below zero", and a
//! design must be on its safe side, so this keeps both ends and treats zero as not negative.

/// Two points as `(x, f(x))`, in either order of `x`.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub negative: (f64, f64),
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
    // A root at zero has no relative width to reach.
    search(start, tolerance, (start.other.0 - start.negative.0).abs() * 1e-60, close_enough, f)
}

fn search(
    start: Bracket,
    tolerance: f64,
    floor: f64,
    close_enough: f64,
    f: &mut dyn FnMut(f64) -> f64,
) -> Bracket {
    let (mut newest, mut opposite) = (start.other, start.negative);
    let mut share = 0.5;
    for _ in 0..250 {
        let width = (opposite.0 - newest.0).abs();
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
        share = if phi * phi < xi && (1.0 - phi) * (1.0 - phi) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
    }
    Bracket::of(newest, opposite).unwrap_or(start)
}
