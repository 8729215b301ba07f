//! Errors in `find` and `plot` lines.

use derive_more::Display;

use crate::units::{Dimension, plain};

#[derive(Clone, Debug, PartialEq, Display)]
pub enum GoalError {
    #[display("`{line}` needs a constant to vary, but {}", why.words(name))]
    CannotVary { line: VariedBy, name: String, why: NotConstant },
    #[display("`{name}` is {}, but `{formula}` is {}.", wanted.words(), found.words())]
    UnlikeAmount { name: String, wanted: Dimension, formula: String, found: Dimension },
    #[display("`find` starts from a first value, and `{_0}` has none. Any rough size will do.")]
    NoFirstValue(String),
    #[display("The two ends of `between` are the same.")]
    EmptyRange,
    #[display("The step must be positive.")]
    StepNotPositive,
    #[display("No multiple of this step is an integer.")]
    NoWholeStep,
    #[display("None of these values is an integer.")]
    NoWholeSize,
    #[display("A target beta must be from −8 to 37.")]
    BetaOutOfRange,
    #[display(
        "A target probability must be above 0 and below 1 (100%), but this is {}. No design is certain.",
        plain(*_0, 6)
    )]
    ProbabilityOutOfRange(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum VariedBy {
    #[display("find")]
    Find,
    #[display("plot")]
    Plot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotConstant {
    Variable,
    Unknown,
    Random,
}

impl NotConstant {
    fn words(self, name: &str) -> String {
        match self {
            Self::Variable => format!(
                "`{name}` is a random variable. To vary its mean, give that a name: `{name}_mean = …` and \
                 `{name} ~ Normal({name}_mean, …)`."
            ),
            Self::Unknown => format!("`{name}` is fixed by the equations."),
            Self::Random => format!("`{name}` depends on a random variable."),
        }
    }
}
