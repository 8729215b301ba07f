//! The beta distribution, with density `xᵃ⁻¹·(1 − x)ᵇ⁻¹ / B(a, b)`.
//!
//! `x` and `y = 1 − x` are carried side by side, so that both ends keep their relative precision.
//!
//! statrs' `Beta` misses the quantile at `z = −12` by 0.2 in `z` for shapes of 3 and 20,000, and by many orders
//! of magnitude for 0.4 and 0.6.
//!
//! A. R. DiDonato and A. H. Morris (1992), "Algorithm 708: Significant digit computation of the incomplete beta
//! function ratios", ACM Transactions on Mathematical Software 18(3), 360–373.

use libm::{exp, log, sqrt};
use statrs::consts::LN_SQRT_2PI;

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::{Given, SHAPE_RANGE};
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support};
use super::special::{continued_fraction, deviance, invert_tail, stirling_error};
use super::tail::{Side, Tail};

pub(super) const BETA: Definition = Definition {
    name: "Beta",
    aliases: &[],
    forms: &[
        &[Parameter::Mean, Parameter::Sd, Parameter::Min, Parameter::Max],
        &[Parameter::Alpha, Parameter::Beta, Parameter::Min, Parameter::Max],
    ],
    allows_unnamed: false,
    optional: &[],
    moment_fit: MomentFit::KeepLimits,
    standard_form,
};

/// From the moments, on the standard scale: `a + b = x·y/sd² − 1` and `a = x·(a + b)`, where `x` is the mean.
fn standard_form(given: &Given) -> Result<StandardForm, ParameterError> {
    let (min, width) = given.range()?;
    if !given.has(Parameter::Mean) {
        let (a, b) = (given.shape(Parameter::Alpha)?, given.shape(Parameter::Beta)?);
        return Ok(Shape::Beta { a, b }.at(min, width));
    }
    let mean = given.value(Parameter::Mean);
    let (x, y) = ((mean - min) / width, (given.value(Parameter::Max) - mean) / width);
    if x <= 0.0 || y <= 0.0 {
        return Err(ParameterError::MeanOutsideLimits);
    }
    let sd = given.sd()? / width;
    let total = x * y / (sd * sd) - 1.0;
    if total <= 0.0 {
        return Err(ParameterError::ScatterExceedsLimits(given.scatter()));
    }
    let (a, b) = (x * total, y * total);
    if !SHAPE_RANGE.contains(&a) || !SHAPE_RANGE.contains(&b) {
        return Err(given.extreme_scatter(1.0 / a.min(b)));
    }
    Ok(Shape::Beta { a, b }.at(min, width))
}

pub(super) struct Beta {
    pub a: f64,
    pub b: f64,
}

/// `(x, 1 − x)` from the logit `t = ln(x/(1 − x))`.
fn from_logit(t: f64) -> (f64, f64) {
    let odds = exp(-t.abs());
    let (small, large) = (odds / (1.0 + odds), 1.0 / (1.0 + odds));
    if t < 0.0 { (small, large) } else { (large, small) }
}

impl Beta {
    fn mirrored(&self) -> Self {
        Self { a: self.b, b: self.a }
    }

    /// `ln(xᵃ·yᵇ / B(a, b))`, arranged so that large shapes lose no digits.
    fn ln_kernel(&self, x: f64, y: f64) -> f64 {
        let Self { a, b } = *self;
        let (n, excess) = (a + b, b * x - a * y);
        let peak =
            0.5 * log(a * b / n) - LN_SQRT_2PI + stirling_error(n) - stirling_error(a) - stirling_error(b);
        peak - deviance(a, n * x, excess) - deviance(b, n * y, -excess)
    }

    /// `ln f(x)`. At an end the density is infinite, finite or zero, as the shape for that end is below, at or
    /// above 1.
    fn ln_density(&self, x: f64, y: f64) -> f64 {
        if x > 0.0 && y > 0.0 {
            return self.ln_kernel(x, y) - log(x) - log(y);
        }
        let (near, far) = if x > 0.0 { (self.b, self.a) } else { (self.a, self.b) };
        if near == 1.0 { log(far) } else { (1.0 - near) * f64::INFINITY }
    }

    /// `ln F(x)` by DiDonato and Morris's continued fraction (their BFRAC), which converges below the mean.
    fn ln_lower(&self, x: f64, y: f64) -> f64 {
        let Self { a, b } = *self;
        let gap = a * y - b * x + 1.0;
        let fraction = continued_fraction(a * gap / (a + 1.0), |m| {
            let span = a + (2.0 * m - 1.0);
            let shared = m * (b - m) * x / span;
            let numerator = (a + (m - 1.0)) * (a + b + (m - 1.0)) * shared * x / span;
            (numerator, m + shared + (a + m) * (gap + m * (1.0 + y)) / (span + 2.0))
        });
        self.ln_kernel(x, y) - log(fraction)
    }

    fn tail_at(&self, x: f64, y: f64) -> Tail {
        if x * (self.b + 1.0) < y * (self.a + 1.0) {
            Tail { side: Side::Lower, ln_p: self.ln_lower(x, y) }
        } else {
            Tail { side: Side::Upper, ln_p: self.mirrored().ln_lower(y, x) }
        }
    }

    /// `ln x` where `F(x) = p`, if that is so near zero that `F` is a pure power of `x`.
    fn ln_near_zero(&self, ln_p: f64) -> Option<f64> {
        /// Below this, `(1 − x)ᵇ` is 1 to rounding for every shape allowed.
        const NEAR: f64 = 1e-40;
        let ln_ratio = (ln_p - self.ln_kernel(NEAR, 1.0) + log(self.a)) / self.a;
        (ln_ratio < 0.0).then(|| log(NEAR) + ln_ratio)
    }

    /// `ln(x/y)` at the point that has this tail. The logit of a beta variable has a log-concave density, as
    /// [`invert_tail`] needs, and is nearly normal, which gives the start.
    fn logit(&self, tail: Tail) -> f64 {
        if tail.side == Side::Upper {
            return -self.mirrored().logit(tail.mirrored());
        }
        let near_one = || self.mirrored().ln_near_zero(tail.on(Side::Upper)).map(|ln_y| -ln_y);
        self.ln_near_zero(tail.ln_p).or_else(near_one).unwrap_or_else(|| {
            let start = log(self.a / self.b) + tail.normal() * sqrt(1.0 / self.a + 1.0 / self.b);
            invert_tail(tail.ln_p, start, &|t| {
                let (x, y) = from_logit(t);
                let ln_tail = self.tail_at(x, y).on(Side::Lower);
                (ln_tail, exp(self.ln_kernel(x, y) - ln_tail))
            })
        })
    }
}

impl Law for Beta {
    fn support(&self) -> Support {
        Support::UnitInterval { mirror: Shape::Beta { a: self.b, b: self.a } }
    }

    fn ln_pdf(&self, x: f64) -> f64 {
        self.ln_density(x, 1.0 - x)
    }

    fn tail(&self, x: f64) -> Tail {
        self.tail_at(x, 1.0 - x)
    }

    fn invert(&self, tail: Tail) -> f64 {
        from_logit(self.logit(tail)).0
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        let (x, y) = from_logit(self.logit(tail));
        self.ln_density(x, y)
    }

    fn mean(&self) -> f64 {
        self.a / (self.a + self.b)
    }

    fn sd(&self) -> f64 {
        sqrt(self.a * self.b / (self.a + self.b + 1.0)) / (self.a + self.b)
    }
}
