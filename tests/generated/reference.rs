//! Reference probabilities from statrs and plain quadrature, which share no code with the solvers.

use std::f64::consts::{PI, SQRT_2};

use statrs::function::gamma::{gamma_lr, gamma_ur, ln_gamma};

pub fn tail(z: f64) -> f64 {
    0.5 * libm::erfc(z / SQRT_2)
}

pub fn density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / (2.0 * PI).sqrt()
}

/// Pr(Gamma(shape) > x).
pub fn gamma_above(shape: f64, x: f64) -> f64 {
    if x > 0.0 { gamma_ur(shape, x) } else { 1.0 }
}

pub fn gamma_below(shape: f64, x: f64) -> f64 {
    // statrs gives 0 for a very small x, where one term of the series is right.
    if x > 1e-9 { gamma_lr(shape, x) } else { (shape * x.max(0.0).ln() - ln_gamma(shape + 1.0)).exp() }
}

/// The probability of a ball: the non-central chi-squared distribution, as its Poisson series.
pub fn ball(dimension: usize, distance: f64, radius: f64) -> f64 {
    let rate = 0.5 * distance * distance;
    let poisson = |k: f64| (k * rate.ln() - rate - ln_gamma(k + 1.0)).exp();
    (0..200)
        .map(f64::from)
        .map(|k| poisson(k) * gamma_below(0.5 * dimension as f64 + k, 0.5 * radius * radius))
        .sum()
}

pub fn simpson(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    const STEPS: usize = 4000;
    let step = (to - from) / STEPS as f64;
    let inner: f64 = (1..STEPS).map(|k| f(from + k as f64 * step) * if k % 2 == 1 { 4.0 } else { 2.0 }).sum();
    (f(from) + inner + f(to)) * step / 3.0
}

/// Where a monotonic `f` equals `wanted`, by bisection.
pub fn invert(mut low: f64, mut high: f64, wanted: f64, f: impl Fn(f64) -> f64) -> f64 {
    let rising = f(high) > f(low);
    for _ in 0..50 {
        let middle = 0.5 * (low + high);
        *(if (f(middle) < wanted) == rising { &mut low } else { &mut high }) = middle;
    }
    low
}
