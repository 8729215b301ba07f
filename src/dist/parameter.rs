//! The parameters of distributions, and the checks on them that families share.

use std::ops::RangeInclusive;

use super::family::Family;

/// The shape parameters that can be computed with. Beyond them a variable is a spike in double precision.
pub(super) const SHAPES: RangeInclusive<f64> = 1e-3..=1e12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Mean,
    Sd,
    Cov,
    LogMean,
    LogSd,
    Location,
    Scale,
    Shape,
    Rate,
    Min,
    Mode,
    Max,
    Alpha,
    Beta,
    Nominal,
    PlusMinus,
}

/// The unit that a parameter has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The variable's own.
    Unit,
    /// The inverse of the variable's.
    Inverse,
    /// None.
    Number,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ParameterError {
    /// The one at fault, if it was given.
    pub parameter: Option<Parameter>,
    pub message: String,
}

impl Parameter {
    pub const ALL: [Self; 16] = [
        Self::Mean,
        Self::Sd,
        Self::Cov,
        Self::LogMean,
        Self::LogSd,
        Self::Location,
        Self::Scale,
        Self::Shape,
        Self::Rate,
        Self::Min,
        Self::Mode,
        Self::Max,
        Self::Alpha,
        Self::Beta,
        Self::Nominal,
        Self::PlusMinus,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Sd => "sd",
            Self::Cov => "cov",
            Self::LogMean => "log_mean",
            Self::LogSd => "log_sd",
            Self::Location => "location",
            Self::Scale => "scale",
            Self::Shape => "shape",
            Self::Rate => "rate",
            Self::Min => "min",
            Self::Mode => "mode",
            Self::Max => "max",
            Self::Alpha => "alpha",
            Self::Beta => "beta",
            Self::Nominal => "nominal",
            Self::PlusMinus => "plus_minus",
        }
    }

    /// In any case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|parameter| parameter.name().eq_ignore_ascii_case(name))
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Cov | Self::LogMean | Self::LogSd | Self::Shape | Self::Alpha | Self::Beta => Kind::Number,
            Self::Rate => Kind::Inverse,
            _ => Kind::Unit,
        }
    }

    /// The place that this fills in one of a family's forms.
    pub(super) fn role(self) -> Self {
        if self == Self::Cov { Self::Sd } else { self }
    }

    pub(super) fn error(self, message: impl Into<String>) -> ParameterError {
        ParameterError { parameter: Some(self), message: message.into() }
    }
}

/// Finite values that make up exactly one of a family's forms, with any of its optional parameters.
pub(super) struct Given<'a> {
    pub family: Family,
    values: &'a [(Parameter, f64)],
}

impl<'a> Given<'a> {
    pub fn new(family: Family, values: &'a [(Parameter, f64)]) -> Result<Self, ParameterError> {
        let takes = || format!("{} takes {}.", family.name(), family.usage());
        let fits = |form: &[Parameter], values: &[(Parameter, f64)]| {
            values.iter().all(|(p, _)| form.contains(&p.role()) || family.optional().contains(p))
        };
        for (i, &(parameter, value)) in values.iter().enumerate() {
            let name = parameter.name();
            let message = match values[..i].iter().find(|(earlier, _)| earlier.role() == parameter.role()) {
                Some(&(earlier, _)) if earlier == parameter => format!("`{name}` is given twice."),
                Some(_) => "Give `sd` or `cov`, not both: each sets the scatter.".to_string(),
                None if !family.accepts(parameter) => format!("There is no `{name}` here: {}", takes()),
                None if !family.forms().iter().any(|form| fits(form, &values[..=i])) => {
                    format!("`{name}` does not go with the parameters before it: {}", takes())
                }
                None if !value.is_finite() => format!("`{name}` is not a finite number."),
                None => continue,
            };
            return Err(parameter.error(message));
        }
        let missing =
            |form: &&[Parameter]| form.iter().copied().find(|&p| values.iter().all(|v| v.0.role() != p));
        let mut lacking = None;
        for form in family.forms().iter().filter(|form| fits(form, values)) {
            let Some(parameter) = missing(form) else { return Ok(Self { family, values }) };
            lacking.get_or_insert(parameter.name());
        }
        let message = format!("`{}` is missing: {}", lacking.unwrap_or_default(), takes());
        Err(ParameterError { parameter: None, message })
    }

    pub fn get(&self, parameter: Parameter) -> Option<f64> {
        self.values.iter().find(|(p, _)| *p == parameter).map(|&(_, value)| value)
    }

    pub fn has(&self, parameter: Parameter) -> bool {
        self.get(parameter).is_some()
    }

    /// A parameter of the form in use.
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
        let what = match parameter {
            Parameter::Sd => "The standard deviation".to_string(),
            Parameter::Cov => "The coefficient of variation".to_string(),
            _ => format!("`{}`", parameter.name()),
        };
        let found = if value < 0.0 { "negative" } else { "zero" };
        Err(parameter.error(format!("{what} must be positive, and here it is {found}.")))
    }

    pub fn shape(&self, parameter: Parameter) -> Result<f64, ParameterError> {
        let value = self.positive(parameter)?;
        if !SHAPES.contains(&value) {
            return Err(parameter.error(format!("`{}` must be between 0.001 and 1e12.", parameter.name())));
        }
        Ok(value)
    }

    /// Whichever of `sd` and `cov` was given.
    pub fn scatter(&self) -> Parameter {
        if self.has(Parameter::Cov) { Parameter::Cov } else { Parameter::Sd }
    }

    pub fn sd(&self) -> Result<f64, ParameterError> {
        let value = self.positive(self.scatter())?;
        if self.scatter() == Parameter::Sd {
            return Ok(value);
        }
        match self.value(Parameter::Mean) {
            0.0 => {
                Err(Parameter::Cov
                    .error("`cov` is a share of the mean, which is zero here. Give `sd` instead."))
            }
            mean => Ok(value * mean.abs()),
        }
    }

    /// For a family that starts at its location.
    pub fn mean_above_location(&self) -> Result<f64, ParameterError> {
        let excess = self.value(Parameter::Mean) - self.location();
        if excess > 0.0 {
            return Ok(excess);
        }
        Err(Parameter::Mean.error(if self.has(Parameter::Location) {
            "The mean must be above `location`, which is the least value that the variable takes.".to_string()
        } else {
            format!("{} variables are never negative, so the mean must be positive.", self.family.name())
        }))
    }

    /// Both measured from the location.
    pub fn mean_above_location_and_cov(&self) -> Result<(f64, f64), ParameterError> {
        let mean = self.mean_above_location()?;
        let cov = self.sd()? / mean;
        if (1e-100..1e100).contains(&cov) { Ok((mean, cov)) } else { Err(self.extreme_scatter(cov)) }
    }

    /// For a scatter that needs a shape outside [`SHAPES`].
    pub fn extreme_scatter(&self, cov: f64) -> ParameterError {
        let family = self.family.name();
        self.scatter().error(if cov < 1.0 {
            format!(
                "This scatter is too small for the {family} family. Use Normal, or `sd=0` for a constant."
            )
        } else {
            format!("This scatter is too large for the {family} family. Check its units; 10% is `cov=10%`.")
        })
    }

    /// `min` and `max`, each infinite if it was not given.
    pub fn limits(&self) -> Result<(f64, f64), ParameterError> {
        let min = self.get(Parameter::Min).unwrap_or(f64::NEG_INFINITY);
        let max = self.get(Parameter::Max).unwrap_or(f64::INFINITY);
        if min < max { Ok((min, max)) } else { Err(Parameter::Max.error("`max` must be above `min`.")) }
    }

    /// `min` and the width, for a bounded family.
    pub fn range(&self) -> Result<(f64, f64), ParameterError> {
        self.limits().map(|(min, max)| (min, max - min))
    }
}
