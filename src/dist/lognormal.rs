//! The lognormal distribution: `ln y` is normal, with a mean of zero. The scale is the median.
//!
//! statrs' `LogNormal` is off by 8e-11 of the tail, as its `Normal` is.

use libm::{exp, expm1, log, log1p, sqrt};

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::Given;
use super::normal;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support, ln_pdf_by_inversion};
use super::tail::Tail;

/// Past this the variance overflows.
const MAX_LOG_SD: f64 = 25.0;

pub(super) const LOGNORMAL: Definition = Definition {
    name: "Lognormal",
    aliases: &[],
    forms: &[&[Parameter::Mean, Parameter::Sd], &[Parameter::LogMean, Parameter::LogSd]],
    allows_unnamed: false,
    optional: &[Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::KeepZero,
    standard_form,
};

/// From the moments, `log_sd² = ln(1 + cov²)` and `median = mean·exp(−log_sd²/2)`.
fn standard_form(given: &Given) -> Result<StandardForm, ParameterError> {
    if given.has(Parameter::Mean) {
        let (mean, cov) = given.mean_above_location_and_cov()?;
        let variance = log1p(cov * cov);
        return Ok(Shape::Lognormal { sd: sqrt(variance) }.at(0.0, mean * exp(-0.5 * variance)));
    }
    let sd = given.positive(Parameter::LogSd)?;
    let median = exp(given.value(Parameter::LogMean));
    if !median.is_normal() {
        return Err(ParameterError::LogarithmOutOfRange(Parameter::LogMean));
    }
    if sd > MAX_LOG_SD {
        return Err(ParameterError::LogarithmOutOfRange(Parameter::LogSd));
    }
    Ok(Shape::Lognormal { sd }.at(0.0, median))
}

pub(super) struct Lognormal {
    pub sd: f64,
}

impl Law for Lognormal {
    fn support(&self) -> Support {
        Support::Positive
    }

    fn ln_pdf(&self, y: f64) -> f64 {
        if y == 0.0 { f64::NEG_INFINITY } else { normal::ln_pdf(log(y) / self.sd) - log(y) - log(self.sd) }
    }

    fn tail(&self, y: f64) -> Tail {
        Tail::of_normal(log(y) / self.sd)
    }

    fn invert(&self, tail: Tail) -> f64 {
        exp(self.sd * tail.normal())
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        ln_pdf_by_inversion(self, tail)
    }

    fn mean(&self) -> f64 {
        exp(0.5 * self.sd * self.sd)
    }

    fn sd(&self) -> f64 {
        self.mean() * sqrt(expm1(self.sd * self.sd))
    }
}
