//! Arithmetic on logarithms, and the pieces that the incomplete gamma and beta functions share.
//!
//! `ln Γ` is `libm`'s: statrs' agrees with it to 1e-13 up to 10, but depends on the platform.
//!
//! [`stirling_error`] and [`deviance`] give densities with large shapes without cancellation, as in C. Loader
//! (2000), "Fast and accurate computation of binomial probabilities".

use std::f64::consts::LN_2;

use libm::{exp, expm1, lgamma, log, log1p};
use statrs::consts::LN_SQRT_2PI;
use statrs::function::evaluate::polynomial;

/// `ln(1 − p)` from `ln p`. M. Mächler (2012), "Accurately computing log(1 − exp(−|a|))", a vignette of the R
/// package Rmpfr.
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

/// What Stirling's formula leaves out: `ln Γ(a) − ((a − ½)·ln a − a + ln √(2π))`.
pub fn stirling_error(a: f64) -> f64 {
    /// From here on, five terms of Stirling's series are good to 3e-16.
    const SERIES_FROM: f64 = 15.0;
    if a < SERIES_FROM {
        return lgamma(a) - (a - 0.5) * log(a) + a - LN_SQRT_2PI;
    }
    polynomial(1.0 / (a * a), &[1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0]) / a
}

/// `x − a − a·ln(x/a)` without cancellation. The caller knows `excess = x − a` better than a subtraction would.
pub fn deviance(a: f64, x: f64, excess: f64) -> f64 {
    /// Up to here each term of the series adds two digits, so that `TERMS` of them are exact to rounding.
    const SERIES_UP_TO: f64 = 0.1;
    const TERMS: i32 = 9;
    let v = excess / (x + a);
    if v.abs() > SERIES_UP_TO {
        return excess - a * (log(x) - log(a));
    }
    // ln(x/a) = 2·atanh(v)
    let odd_terms = (1..=TERMS).rev().fold(0.0, |sum, n| (sum + 1.0 / f64::from(2 * n + 1)) * v * v);
    v * (excess - 2.0 * a * odd_terms)
}

/// `first + a₁/(b₁ + a₂/(b₂ + …))` by Lentz's method, where `term(n)` is `(aₙ, bₙ)`.
///
/// W. J. Lentz (1976), "Generating Bessel functions in Mie scattering calculations using continued
/// fractions", Applied Optics 15(3), 668–671.
pub fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    /// The worst case, at the mean of the narrowest beta distribution allowed, needs half of these.
    const MAX_TERMS: i32 = 100_000;
    let (mut value, mut c, mut d) = (first, first, 0.0);
    for n in 1..MAX_TERMS {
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
    /// `t` is a logarithm or a logit, whose exponential must not overflow.
    const LIMIT: f64 = 700.0;
    /// Convergence is quadratic, so the step from a residual this small leaves only rounding.
    const LAST_RESIDUAL: f64 = 1e-8;
    /// Only a guard against a loop that rounding keeps from ending.
    const MAX_STEPS: usize = 100;
    for _ in 0..MAX_STEPS {
        t = t.clamp(-LIMIT, LIMIT);
        let (ln_tail, derivative) = at(t);
        let step = (ln_p - ln_tail) / derivative;
        if !step.is_finite() {
            break;
        }
        t += step;
        if (ln_p - ln_tail).abs() < LAST_RESIDUAL || step.abs() < 4.0 * f64::EPSILON * (1.0 + t.abs()) {
            break;
        }
    }
    t
}
