//! The Weibull distribution and its relatives, in which `k·ln y` has the smallest-value Gumbel distribution.
//!
//! `k = 1` is the exponential, `k = 2` the Rayleigh, and a negative `k` the Fréchet distribution.

use std::f64::consts::SQRT_2;

use libm::{exp, expm1, lgamma, log, log1p, sqrt};

use super::family::Family;
use super::gumbel::GumbelMin;
use super::parameter::{Given, Parameter, ParameterError, SHAPES};
use super::shape::{Law, Placed, Shape, Tail};
use super::special::polynomial;
use crate::numeric::root;

pub(super) fn place(given: &Given) -> Result<Placed, ParameterError> {
    let frechet = given.family == Family::Frechet;
    let shape = |k| if frechet { Shape::Frechet { k } } else { Shape::Weibull { k } };
    if !given.has(Parameter::Mean) {
        let k = given.shape(Parameter::Shape)?;
        return Ok((shape(k), given.location(), given.positive(Parameter::Scale)?));
    }
    let (mean, cov) = given.mean_above_location_and_cov()?;
    // A Fréchet variable has a variance only for k > 2.
    let (sign, least) = if frechet { (-1.0, 2.0 + 1e-9) } else { (1.0, 0.01) };
    let target = log(log1p(cov * cov));
    let miss = &mut |ln_k| log(ln_moment_ratio(sign * exp(ln_k))) - target;
    let ln_k = root(miss, log(least), log(*SHAPES.end()), 1e-15).ok_or_else(|| given.extreme_scatter(cov))?;
    let shape = shape(exp(ln_k));
    Ok((shape, given.location(), mean / shape.mean()))
}

pub(super) fn place_exponential(given: &Given) -> Result<Placed, ParameterError> {
    let scale = if given.has(Parameter::Mean) {
        given.mean_above_location()?
    } else {
        1.0 / given.positive(Parameter::Rate)?
    };
    Ok((Shape::Exponential, given.location(), scale))
}

pub(super) fn place_rayleigh(given: &Given) -> Result<Placed, ParameterError> {
    let shape = Shape::Weibull { k: 2.0 };
    let scale = if given.has(Parameter::Mean) {
        given.mean_above_location()? / shape.mean()
    } else {
        SQRT_2 * given.positive(Parameter::Scale)?
    };
    Ok((shape, 0.0, scale))
}

/// `ln(1 + cov²) = ln Γ(1 + 2/k) − 2·ln Γ(1 + 1/k)`.
fn ln_moment_ratio(k: f64) -> f64 {
    /// `ζ(n)·(2ⁿ − 2)/n` from `n = 2`: the power series in `−1/k`, for where the difference cancels.
    const SERIES: [f64; 8] = [
        1.644_934_066_848_226_4,
        2.404_113_806_319_188_5,
        3.788_131_317_988_984,
        6.221_566_530_860_22,
        10.512_544_973_839_31,
        18.150_286_992_874_61,
        31.879_456_059_284_73,
        56.780_475_593_477_99,
    ];
    if k.abs() > 100.0 {
        polynomial(&SERIES, -1.0 / k) / (k * k)
    } else {
        lgamma(1.0 + 2.0 / k) - 2.0 * lgamma(1.0 + 1.0 / k)
    }
}

pub(super) struct Weibull {
    pub k: f64,
}

impl Weibull {
    /// A negative `k` swaps the tails.
    fn orient(&self, tail: Tail) -> Tail {
        if self.k < 0.0 { tail.mirrored() } else { tail }
    }

    fn has_moment(&self, order: f64) -> bool {
        self.k > 0.0 || -self.k > order
    }
}

impl Law for Weibull {
    fn ln_pdf(&self, y: f64) -> f64 {
        if y > 0.0 {
            log(self.k.abs()) - log(y) + GumbelMin.ln_pdf(self.k * log(y))
        } else if self.k == 1.0 {
            0.0
        } else if (0.0..1.0).contains(&self.k) {
            f64::INFINITY
        } else {
            f64::NEG_INFINITY
        }
    }

    fn tail(&self, y: f64) -> Tail {
        self.orient(GumbelMin.tail(self.k * log(y)))
    }

    fn invert(&self, tail: Tail) -> f64 {
        exp(GumbelMin.invert(self.orient(tail)) / self.k)
    }

    fn mean(&self) -> f64 {
        if self.has_moment(1.0) { exp(lgamma(1.0 + 1.0 / self.k)) } else { f64::INFINITY }
    }

    fn sd(&self) -> f64 {
        if self.has_moment(2.0) { self.mean() * sqrt(expm1(ln_moment_ratio(self.k))) } else { f64::INFINITY }
    }
}
