//! Arithmetic on logarithms, and the pieces that the incomplete gamma and beta functions share.

use std::f64::consts::LN_2;

use libm::{exp, expm1, lgamma, log, log1p};
use statrs::consts::LN_SQRT_2PI;

/// `ln(1 − p)` from `ln p`.
pub fn ln_complement(ln_p: f64) -> f64 {
    if ln_p >= 0.0 {
        f64::NEG_INFINITY
    } else if ln_p > -LN_2 {
        log(-expm1(ln_p))
    } else {
        log1p(-exp(ln_p))
    }
}

/// `ln(a + b)` from `ln a` and `ln b`.
pub fn ln_sum(ln_a: f64, ln_b: f64) -> f64 {
    let (small, large) = if ln_a < ln_b { (ln_a, ln_b) } else { (ln_b, ln_a) };
    if small == f64::NEG_INFINITY { large } else { large + log1p(exp(small - large)) }
}

/// The polynomial with these coefficients, constant first.
pub fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c)
}

/// What Stirling's formula leaves out of `ln Γ(a)`.
pub fn stirling_error(a: f64) -> f64 {
    if a < 15.0 {
        return lgamma(a) - (a - 0.5) * log(a) + a - LN_SQRT_2PI;
    }
    polynomial(&[1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0], 1.0 / (a * a)) / a
}

/// `x − a − a·ln(x/a)` without cancellation. The caller knows `excess = x − a` better than a subtraction would.
pub fn deviance(a: f64, x: f64, excess: f64) -> f64 {
    let v = excess / (x + a);
    if v.abs() > 0.1 {
        return excess - a * (log(x) - log(a));
    }
    // ln(x/a) = 2·atanh(v)
    let odd_terms = (1..=9).rev().fold(0.0, |sum, n| (sum + 1.0 / f64::from(2 * n + 1)) * v * v);
    v * (excess - 2.0 * a * odd_terms)
}

/// `first + a₁/(b₁ + a₂/(b₂ + …))` by Lentz's method, where `term(n)` is `(aₙ, bₙ)`.
pub fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (mut value, mut c, mut d) = (first, first, 0.0);
    // The worst case, at the mean of the narrowest beta distribution allowed, needs half of these.
    for n in 1..100_000 {
        let (a, b) = term(f64::from(n));
        d = 1.0 / (b + a * d);
        c = b + a / c;
        value *= c * d;
        if (c * d - 1.0).abs() <= 2.0 * f64::EPSILON || value.is_nan() {
            break;
        }
    }
    value
}

/// Solves `ln tail(t) = ln_p` by Newton's method, where `at(t)` is the log of the tail and its derivative.
///
/// The log of a log-concave density's tail is concave, so the steps close in from one side.
pub fn invert_tail(ln_p: f64, mut t: f64, at: &dyn Fn(f64) -> (f64, f64)) -> f64 {
    const LIMIT: f64 = 700.0;
    for _ in 0..100 {
        t = t.clamp(-LIMIT, LIMIT);
        let (ln_tail, derivative) = at(t);
        let step = (ln_p - ln_tail) / derivative;
        if !step.is_finite() {
            break;
        }
        t += step;
        if (ln_p - ln_tail).abs() < 1e-8 || step.abs() < 4.0 * f64::EPSILON * (1.0 + t.abs()) {
            break;
        }
    }
    t
}
