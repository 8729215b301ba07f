//! The Weibull distribution and its relatives, in which `k·ln y` has the smallest-value Gumbel distribution.
//!
//! `k = 1` is the exponential, `k = 2` the Rayleigh, and a negative `k` the Fréchet distribution. The moments
//! are `E[yⁿ] = Γ(1 + n/k)`.
//!
//! statrs' `Weibull` gives no finite tail for a shape of 38 with a scale of 5e8, a strength in pascals. Its
//! `Exp` has no correct digit in the lower tail at `z = −12`.

use std::f64::consts::SQRT_2;

use libm::{exp, expm1, lgamma, log, log1p, sqrt};
use statrs::function::evaluate::polynomial;

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::{Given, SHAPE_RANGE};
use super::gumbel::GumbelMin;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support, ln_pdf_by_inversion};
use super::tail::Tail;
use crate::numeric::root;

/// The least Weibull shape that is fitted to moments. Its coefficient of variation is over 1e29.
const LEAST_WEIBULL_SHAPE: f64 = 0.01;

/// A Fréchet variable has a variance only for `k > 2`.
const LEAST_FRECHET_SHAPE: f64 = 2.0 + 1e-9;

/// The tolerance on `ln k` in a fit: a few roundings.
const FIT_TOLERANCE: f64 = 1e-15;

/// Beyond this shape the two terms of [`ln_moment_ratio`] cancel, and its series is exact to rounding.
const SERIES_FROM: f64 = 100.0;

pub(super) const WEIBULL: Definition = Definition {
    name: "Weibull",
    aliases: &[],
    forms: &[&[Parameter::Mean, Parameter::Sd], &[Parameter::Shape, Parameter::Scale]],
    allows_unnamed: false,
    optional: &[Parameter::Location, Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::KeepLocation,
    standard_form: |given| standard_form(given, |k| Shape::Weibull { k }, 1.0, LEAST_WEIBULL_SHAPE),
};

pub(super) const FRECHET: Definition = Definition {
    name: "Frechet",
    aliases: &[],
    forms: &[&[Parameter::Mean, Parameter::Sd], &[Parameter::Shape, Parameter::Scale]],
    allows_unnamed: false,
    optional: &[Parameter::Location, Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::KeepLocation,
    standard_form: |given| standard_form(given, |k| Shape::Frechet { k }, -1.0, LEAST_FRECHET_SHAPE),
};

pub(super) const EXPONENTIAL: Definition = Definition {
    name: "Exponential",
    aliases: &[],
    forms: &[&[Parameter::Mean], &[Parameter::Rate]],
    allows_unnamed: false,
    optional: &[Parameter::Location, Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form: exponential,
};

pub(super) const RAYLEIGH: Definition = Definition {
    name: "Rayleigh",
    aliases: &[],
    forms: &[&[Parameter::Mean], &[Parameter::Scale]],
    allows_unnamed: false,
    optional: &[Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form: rayleigh,
};

/// From the moments, the shape is the root above `least` of `ln(1 + cov²) = ln_moment_ratio(sign·k)`.
fn standard_form(
    given: &Given,
    shape: fn(f64) -> Shape,
    sign: f64,
    least: f64,
) -> Result<StandardForm, ParameterError> {
    if !given.has(Parameter::Mean) {
        let k = given.shape(Parameter::Shape)?;
        return Ok(shape(k).at(given.location(), given.positive(Parameter::Scale)?));
    }
    let (mean, cov) = given.mean_above_location_and_cov()?;
    let target = log(log1p(cov * cov));
    let residual = &mut |ln_k| log(ln_moment_ratio(sign * exp(ln_k))) - target;
    let ln_k = root(residual, log(least), log(*SHAPE_RANGE.end()), FIT_TOLERANCE)
        .ok_or_else(|| given.extreme_scatter(cov))?;
    let shape = shape(exp(ln_k));
    Ok(shape.at(given.location(), mean / shape.mean()))
}

fn exponential(given: &Given) -> Result<StandardForm, ParameterError> {
    let scale = if given.has(Parameter::Mean) {
        given.mean_above_location()?
    } else {
        1.0 / given.positive(Parameter::Rate)?
    };
    Ok(Shape::Exponential.at(given.location(), scale))
}

/// Rayleigh's `scale` is the σ of `1 − F = exp(−x²/(2σ²))`.
fn rayleigh(given: &Given) -> Result<StandardForm, ParameterError> {
    let shape = Shape::Weibull { k: 2.0 };
    let scale = if given.has(Parameter::Mean) {
        given.mean_above_location()? / shape.mean()
    } else {
        SQRT_2 * given.positive(Parameter::Scale)?
    };
    Ok(shape.at(0.0, scale))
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
    if k.abs() > SERIES_FROM {
        polynomial(-1.0 / k, &SERIES) / (k * k)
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
    fn support(&self) -> Support {
        Support::Positive
    }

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

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        ln_pdf_by_inversion(self, tail)
    }

    fn mean(&self) -> f64 {
        if self.has_moment(1.0) { exp(lgamma(1.0 + 1.0 / self.k)) } else { f64::INFINITY }
    }

    fn sd(&self) -> f64 {
        if self.has_moment(2.0) { self.mean() * sqrt(expm1(ln_moment_ratio(self.k))) } else { f64::INFINITY }
    }
}
