//! Errors in what a sheet defines.

use derive_more::Display;

use crate::model::method::Method;

#[derive(Clone, Debug, PartialEq, Display)]
pub enum NameError {
    #[display("`{name}` is not defined. {}", meant.advice(name))]
    Undefined { name: String, meant: Meant },
    #[display("`{_0}` is a unit, and needs a number before it.")]
    UnitWithoutNumber(String),
    #[display(
        "`{name}` is defined twice: it already has a definition on line {line}. Give one of them another name."
    )]
    DefinedTwice { name: String, line: usize },
    /// The names on the way from the first back to itself.
    #[display(
        "`{first}` is defined in terms of itself, in a cycle: {} → {first}. To solve for a name, list it as \
         `unknown` and write an `equation`.",
        path.join(" → ")
    )]
    Cycle { first: String, path: Vec<String> },
    #[display("This sheet has too many random variables: the limit is 1,000.")]
    TooManyVariables,
    #[display("A sheet has only one `{keyword}` line, and there is already one on line {line}.")]
    RepeatedLine { keyword: &'static str, line: usize },
    #[display("There is no method `{_0}`. The methods are {}.", Method::ALL.map(Method::key).join(", "))]
    UnknownMethod(String),
    #[display(
        "`modes:` takes `alternatives`, for cases to compare, or `series`, for a system that fails if any mode does."
    )]
    UnknownModes,
}

/// What a name that is not defined most likely stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Meant {
    PartOfUnit,
    Other(String),
    /// Names run together, as in `EI`, or else a name that is near.
    Product {
        product: String,
        near: Option<String>,
    },
    Gravity,
    NewName,
}

impl Meant {
    fn advice(&self, name: &str) -> String {
        match self {
            Self::PartOfUnit => "If it is part of the unit, that holds no spaces.".into(),
            Self::Other(other) => format!("Did you mean `{other}`?"),
            Self::Product { product, near: None } => format!("For a product, write `{product}`."),
            Self::Product { product, near: Some(near) } => {
                format!("For a product, write `{product}`. Or did you mean `{near}`?")
            }
            Self::Gravity => "For gravity, add the line `g = 9.81 m/s^2`.".into(),
            Self::NewName => format!("Add a line `{name} = …` or `{name} ~ Normal(…)`."),
        }
    }
}
