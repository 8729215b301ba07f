//! Why some parameters define no distribution, and the words for it.

use std::fmt;

use super::family::Family;
use super::given::SHAPE_RANGE;
use super::parameter::Parameter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterError {
    Repeated(Parameter),
    /// Both `sd` and `cov`. This is the second of them.
    ScatterTwice(Parameter),
    /// No form of the family has this parameter.
    NotAccepted(Family, Parameter),
    /// No form of the family has both this parameter and those before it.
    MixedForms(Family, Parameter),
    Missing(Family, Parameter),
    NotFinite(Parameter),
    Negative(Parameter),
    Zero(Parameter),
    ShapeOutOfRange(Parameter),
    /// A lognormal's `log_mean` or `log_sd` is so large that it is probably the variable's own moment.
    LogarithmOutOfRange(Parameter),
    CovOfZeroMean,
    MeanNotAboveLocation,
    MeanNotPositive(Family),
    MeanOutsideLimits,
    ModeOutsideLimits,
    LimitsOutOfOrder,
    /// `sd` or `cov` needs a shape parameter that is out of range.
    ScatterTooSmall(Family, Parameter),
    ScatterTooLarge(Family, Parameter),
    /// `sd` or `cov` is more than any variable between `min` and `max` can have.
    ScatterExceedsLimits(Parameter),
    /// Adding the scale to the location does not change it.
    ScatterLostInRounding,
    LocationOrScaleOutOfRange,
    /// `min` or `max` leaves no probability.
    TruncatesAll(Parameter),
}

impl ParameterError {
    /// The parameter at fault, if it is one that was given.
    pub fn parameter(self) -> Option<Parameter> {
        match self {
            Self::Repeated(parameter)
            | Self::ScatterTwice(parameter)
            | Self::NotAccepted(_, parameter)
            | Self::MixedForms(_, parameter)
            | Self::NotFinite(parameter)
            | Self::Negative(parameter)
            | Self::Zero(parameter)
            | Self::ShapeOutOfRange(parameter)
            | Self::LogarithmOutOfRange(parameter)
            | Self::ScatterTooSmall(_, parameter)
            | Self::ScatterTooLarge(_, parameter)
            | Self::ScatterExceedsLimits(parameter)
            | Self::TruncatesAll(parameter) => Some(parameter),
            Self::CovOfZeroMean => Some(Parameter::Cov),
            Self::MeanNotAboveLocation | Self::MeanNotPositive(_) | Self::MeanOutsideLimits => {
                Some(Parameter::Mean)
            }
            Self::ModeOutsideLimits => Some(Parameter::Mode),
            Self::LimitsOutOfOrder => Some(Parameter::Max),
            Self::Missing(..) | Self::ScatterLostInRounding | Self::LocationOrScaleOutOfRange => None,
        }
    }
}

/// The parameter as the subject of a sentence.
fn subject(parameter: Parameter) -> String {
    if parameter == Parameter::Sd {
        "The standard deviation".into()
    } else if parameter == Parameter::Cov {
        "The coefficient of variation".into()
    } else {
        format!("`{}`", parameter.name())
    }
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let takes = |family: Family| format!("{} takes {}.", family.name(), family.usage());
        match *self {
            Self::Repeated(p) => write!(f, "`{}` is given twice.", p.name()),
            Self::ScatterTwice(_) => f.write_str("Give `sd` or `cov`, not both: each sets the scatter."),
            Self::NotAccepted(family, p) => write!(f, "There is no `{}` here: {}", p.name(), takes(family)),
            Self::MixedForms(family, p) => {
                write!(f, "`{}` does not go with the parameters before it: {}", p.name(), takes(family))
            }
            Self::Missing(family, p) => write!(f, "`{}` is missing: {}", p.name(), takes(family)),
            Self::NotFinite(p) => write!(f, "`{}` is not a finite number.", p.name()),
            Self::Negative(p) => write!(f, "{} must be positive, and here it is negative.", subject(p)),
            Self::Zero(p) => write!(f, "{} must be positive, and here it is zero.", subject(p)),
            Self::ShapeOutOfRange(p) => {
                write!(
                    f,
                    "`{}` must be between {} and {:e}.",
                    p.name(),
                    SHAPE_RANGE.start(),
                    SHAPE_RANGE.end()
                )
            }
            Self::LogarithmOutOfRange(p) => write!(
                f,
                "`{}` is out of range: it describes the variable's logarithm. For the variable itself, write \
                 `mean=` and `sd=`.",
                p.name()
            ),
            Self::CovOfZeroMean => {
                f.write_str("`cov` is a share of the mean, which is zero here. Give `sd` instead.")
            }
            Self::MeanNotAboveLocation => f.write_str(
                "The mean must be above `location`, which is the least value that the variable takes.",
            ),
            Self::MeanNotPositive(family) => {
                write!(f, "{} variables are never negative, so the mean must be positive.", family.name())
            }
            Self::MeanOutsideLimits => f.write_str("The mean must lie between `min` and `max`."),
            Self::ModeOutsideLimits => {
                f.write_str("The mode must lie between `min` and `max`: the order is (min, mode, max).")
            }
            Self::LimitsOutOfOrder => f.write_str("`max` must be above `min`."),
            Self::ScatterTooSmall(family, _) => write!(
                f,
                "This scatter is too small for the {} family. Use Normal, or `sd=0` for a constant.",
                family.name()
            ),
            Self::ScatterTooLarge(family, _) => write!(
                f,
                "This scatter is too large for the {} family. Check its units; 10% is `cov=10%`.",
                family.name()
            ),
            Self::ScatterExceedsLimits(_) => f.write_str(
                "No variable between `min` and `max` can scatter this much: its standard deviation must be \
                 below √((mean − min)·(max − mean)).",
            ),
            Self::ScatterLostInRounding => {
                f.write_str("This scatter is lost in rounding. For a value that has none, write a constant.")
            }
            Self::LocationOrScaleOutOfRange => {
                f.write_str("These parameters are too large or too small to compute with.")
            }
            Self::TruncatesAll(p) => {
                write!(f, "`{}` cuts off all of the distribution. Check its value and its unit.", p.name())
            }
        }
    }
}

impl std::error::Error for ParameterError {}
