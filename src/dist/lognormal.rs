//! The lognormal distribution: `ln y` is normal.

use libm::{exp, expm1, log, log1p, sqrt};

use super::normal;
use super::parameter::{Given, Parameter, ParameterError};
use super::shape::{Law, Placed, Shape, Tail};

/// Past this the variance overflows.
const MAX_LOG_SD: f64 = 25.0;

pub(super) fn place(given: &Given) -> Result<Placed, ParameterError> {
    if given.has(Parameter::Mean) {
        let (mean, cov) = given.mean_above_location_and_cov()?;
        let variance = log1p(cov * cov);
        return Ok((Shape::Lognormal { sd: sqrt(variance) }, 0.0, mean * exp(-0.5 * variance)));
    }
    let sd = given.positive(Parameter::LogSd)?;
    let median = exp(given.value(Parameter::LogMean));
    let mistaken = |parameter: Parameter| {
        let name = parameter.name();
        parameter.error(format!(
            "`{name}` is out of range: it describes the variable's logarithm. For the variable itself, write \
             `mean=` and `sd=`."
        ))
    };
    if !median.is_normal() {
        return Err(mistaken(Parameter::LogMean));
    }
    if sd > MAX_LOG_SD {
        return Err(mistaken(Parameter::LogSd));
    }
    Ok((Shape::Lognormal { sd }, 0.0, median))
}

pub(super) struct Lognormal {
    pub sd: f64,
}

impl Law for Lognormal {
    fn ln_pdf(&self, y: f64) -> f64 {
        if y == 0.0 { f64::NEG_INFINITY } else { normal::ln_pdf(log(y) / self.sd) - log(y) - log(self.sd) }
    }

    fn tail(&self, y: f64) -> Tail {
        Tail::of_normal(log(y) / self.sd)
    }

    fn invert(&self, tail: Tail) -> f64 {
        exp(self.sd * tail.normal())
    }

    fn mean(&self) -> f64 {
        exp(0.5 * self.sd * self.sd)
    }

    fn sd(&self) -> f64 {
        self.mean() * sqrt(expm1(self.sd * self.sd))
    }
}
