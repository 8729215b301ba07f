//! The parameter values that a sheet gives, and the checks on them that families share.

use std::ops::{Range, RangeInclusive};

use super::error::ParameterError;
use super::family::Family;
use super::parameter::Parameter;

/// The shape parameters that can be computed with. Beyond them a variable is a spike in double precision.
pub(super) const SHAPE_RANGE: RangeInclusive<f64> = 1e-3..=1e12;

/// Fitting a shape squares the coefficient of variation, which must then neither overflow nor underflow.
const COV_RANGE: Range<f64> = 1e-100..1e100;

/// Finite values that make up exactly one of a family's forms, with any of its optional parameters.
pub(super) struct Given<'a> {
    family: Family,
    values: &'a [(Parameter, f64)],
}

impl<'a> Given<'a> {
    pub fn new(family: Family, values: &'a [(Parameter, f64)]) -> Result<Self, ParameterError> {
        let fits = |form: &[Parameter], values: &[(Parameter, f64)]| {
            values.iter().all(|(p, _)| form.contains(&p.role()) || family.optional().contains(p))
        };
        for (i, &(parameter, value)) in values.iter().enumerate() {
            let earlier = values[..i].iter().find(|(earlier, _)| earlier.role() == parameter.role());
            return Err(match earlier {
                Some(&(earlier, _)) if earlier == parameter => ParameterError::Repeated(parameter),
                Some(_) => ParameterError::ScatterTwice(parameter),
                None if !family.accepts(parameter) => ParameterError::NotAccepted(family, parameter),
                None if !family.forms().iter().any(|form| fits(form, &values[..=i])) => {
                    ParameterError::MixedForms(family, parameter)
                }
                None if !value.is_finite() => ParameterError::NotFinite(parameter),
                None => continue,
            });
        }
        // Any complete form will do. Failing that, name what the most usual of the possible forms lacks.
        let first_missing = (family.forms().iter().filter(|form| fits(form, values)))
            .map(|form| form.iter().copied().find(|&p| values.iter().all(|(given, _)| given.role() != p)))
            .min_by_key(Option::is_some);
        match first_missing.flatten() {
            Some(parameter) => Err(ParameterError::Missing(family, parameter)),
            None => Ok(Self { family, values }),
        }
    }

    pub fn get(&self, parameter: Parameter) -> Option<f64> {
        self.values.iter().find(|(p, _)| *p == parameter).map(|&(_, value)| value)
    }

    pub fn has(&self, parameter: Parameter) -> bool {
        self.get(parameter).is_some()
    }

    /// A parameter of the form in use, which is therefore there.
    pub fn value(&self, parameter: Parameter) -> f64 {
        self.get(parameter).unwrap_or(f64::NAN)
    }

    pub fn location(&self) -> f64 {
        self.get(Parameter::Location).unwrap_or(0.0)
    }

    pub fn positive(&self, parameter: Parameter) -> Result<f64, ParameterError> {
        let value = self.value(parameter);
        if value > 0.0 {
            return Ok(value);
        }
        Err(if value < 0.0 { ParameterError::Negative(parameter) } else { ParameterError::Zero(parameter) })
    }

    /// A shape parameter, checked against [`SHAPE_RANGE`].
    pub fn shape(&self, parameter: Parameter) -> Result<f64, ParameterError> {
        let value = self.positive(parameter)?;
        if !SHAPE_RANGE.contains(&value) {
            return Err(ParameterError::ShapeOutOfRange(parameter));
        }
        Ok(value)
    }

    /// Whichever of `sd` and `cov` was given.
    pub fn scatter(&self) -> Parameter {
        if self.has(Parameter::Cov) { Parameter::Cov } else { Parameter::Sd }
    }

    /// The standard deviation: `sd`, or `cov·|mean|`.
    pub fn sd(&self) -> Result<f64, ParameterError> {
        let value = self.positive(self.scatter())?;
        if self.scatter() == Parameter::Sd {
            return Ok(value);
        }
        match self.value(Parameter::Mean) {
            0.0 => Err(ParameterError::CovOfZeroMean),
            mean => Ok(value * mean.abs()),
        }
    }

    /// `mean − location`, for a family whose support starts at its location.
    pub fn mean_above_location(&self) -> Result<f64, ParameterError> {
        let excess = self.value(Parameter::Mean) - self.location();
        if excess > 0.0 {
            return Ok(excess);
        }
        Err(if self.has(Parameter::Location) {
            ParameterError::MeanNotAboveLocation
        } else {
            ParameterError::MeanNotPositive(self.family)
        })
    }

    /// `mean − location`, and `sd / (mean − location)`.
    pub fn mean_above_location_and_cov(&self) -> Result<(f64, f64), ParameterError> {
        let mean = self.mean_above_location()?;
        let cov = self.sd()? / mean;
        if COV_RANGE.contains(&cov) { Ok((mean, cov)) } else { Err(self.extreme_scatter(cov)) }
    }

    /// The error for a scatter that needs a shape outside [`SHAPE_RANGE`].
    pub fn extreme_scatter(&self, cov: f64) -> ParameterError {
        if cov < 1.0 {
            ParameterError::ScatterTooSmall(self.family, self.scatter())
        } else {
            ParameterError::ScatterTooLarge(self.family, self.scatter())
        }
    }

    /// `min` and `max`, each infinite if it was not given.
    pub fn limits(&self) -> Result<(f64, f64), ParameterError> {
        let min = self.get(Parameter::Min).unwrap_or(f64::NEG_INFINITY);
        let max = self.get(Parameter::Max).unwrap_or(f64::INFINITY);
        if min < max { Ok((min, max)) } else { Err(ParameterError::LimitsOutOfOrder) }
    }

    /// `min` and the width, for a bounded family.
    pub fn range(&self) -> Result<(f64, f64), ParameterError> {
        self.limits().map(|(min, max)| (min, max - min))
    }
}
