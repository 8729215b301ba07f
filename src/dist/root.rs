//! A bracketed root finder.

/// The root of `f` between `a` and `b` to within `tolerance`, or `None` if `f` has one sign at both ends.
///
/// Chandrupatla's method: inverse quadratic interpolation where it is safe, and bisection elsewhere.
pub fn root(f: &mut dyn FnMut(f64) -> f64, mut a: f64, mut b: f64, tolerance: f64) -> Option<f64> {
    let (mut fa, mut fb) = (f(a), f(b));
    if !((fa <= 0.0 && fb >= 0.0) || (fa >= 0.0 && fb <= 0.0)) {
        return None;
    }
    let mut share: f64 = 0.5;
    for _ in 0..200 {
        let least = (tolerance + f64::EPSILON * a.abs().min(b.abs())) / (b - a).abs();
        if fa == 0.0 || fb == 0.0 || least > 0.5 {
            break;
        }
        let x = a + share.max(least).min(1.0 - least) * (b - a);
        let fx = f(x);
        // `a` is the newest point, `b` brackets the root with it, and `c` is the point dropped.
        let (c, fc) = if (fx < 0.0) == (fa < 0.0) { (a, fa) } else { (b, fb) };
        if (fx < 0.0) != (fa < 0.0) {
            (b, fb) = (a, fa);
        }
        (a, fa) = (x, fx);
        let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        share = if phi * phi < xi && (1.0 - phi) * (1.0 - phi) < 1.0 - xi {
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        } else {
            0.5
        };
    }
    Some(if fa.abs() < fb.abs() { a } else { b })
}
