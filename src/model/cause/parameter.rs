//! Errors in a `~` line.

use derive_more::Display;

use crate::dist::{self, Family, Parameter};
use crate::units::{Dimension, plain};

#[derive(Clone, Debug, PartialEq, Display)]
pub enum ParameterError {
    #[display("There is no distribution `{name}`. Did you mean `{meant}`?")]
    MisspeltFamily {
        name: String,
        meant: &'static str,
    },
    #[display("There is no distribution `{_0}`. The families are {}.", Family::all_names().collect::<Vec<_>>().join(", "))]
    UnknownFamily(String),
    #[display("{} has no parameter `{name}`. It takes {}.", family.name(), family.usage())]
    UnknownParameter {
        family: Family,
        name: String,
    },
    #[display("This parameter needs a name, or is one too many: {} takes {}.", _0.name(), _0.usage())]
    Unplaced(Family),
    #[display("Books disagree on what the parameters of {} mean, so name them: {}.", _0.name(), _0.usage())]
    NamesNeeded(Family),
    #[display("A variance cannot be negative.")]
    NegativeVariance,
    #[display("Neither a variance nor a standard deviation can be negative.")]
    NegativeScatter,
    /// `root` is the square root of `second`, as a sheet would write it.
    #[display(
        "`N({mean}, {second})` is ambiguous: in some books {second} is the standard deviation, and in others the \
         variance. Write `Normal({mean}, {second})` for the first, or `N({mean}, {root}^2)` for the second."
    )]
    VarianceOrSd {
        mean: String,
        second: String,
        root: String,
    },
    #[display("`log_mean` depends on the variable's unit: state it after the bracket.")]
    LogMeanWithoutUnit,
    /// `model` is the unit or the parameter that set the variable's dimension.
    #[display(
        "The units do not match: `{}` must be {} to go with `{model}`, but `{formula}` is {}.{}",
        parameter.name(), wanted.words(), found.words(),
        if *lacks_unit { " Give it a unit, or put one after the bracket." } else { "" }
    )]
    UnlikeUnits {
        parameter: Parameter,
        wanted: Dimension,
        model: String,
        formula: String,
        found: Dimension,
        lacks_unit: bool,
    },
    PercentAsShare(PercentAsShare),
    /// The numbers describe no member of the family.
    Invalid(dist::ParameterError),
}

/// `Normal(50, 10%)` does not mean a tenth of the mean.
#[derive(Clone, Debug, PartialEq, Display)]
#[display(
    "`{formula}` is just the number {}, not a share of `{centre}`.{}",
    plain(*number, 6),
    if *parameter == Parameter::Sd { " For a share of the mean, use `cov=`." } else { "" }
)]
pub struct PercentAsShare {
    pub parameter: Parameter,
    pub formula: String,
    pub number: f64,
    pub centre: String,
}
