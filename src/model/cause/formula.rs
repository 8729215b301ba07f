//! Errors in formulas that parse.

use derive_more::Display;

use crate::dist::Parameter;
use crate::sheet::Function;
use crate::units::Dimension;

#[derive(Clone, Debug, PartialEq, Display)]
pub enum FormulaError {
    #[display(
        "`{_0}` is a condition, not a value. It belongs after `fail when`, or first in `if(condition, a, b)`."
    )]
    NotAValue(String),
    #[display("`{_0}` is a value, not a condition. Compare it with something, as in `S > R` or `g < 0`.")]
    NotACondition(String),
    #[display("These comparisons point both ways. Write them apart, joined by `and` or `or`.")]
    ComparisonsBothWays,
    #[display("{purpose} must be a constant, but `{formula}` is random.")]
    NotConstant { purpose: Purpose, formula: String },
    #[display("`{formula}` {by}.")]
    Undefined { formula: String, by: UndefinedBy },
}

/// What a formula is used as.
#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum Purpose {
    #[display("A distribution's parameter")]
    AnyParameter,
    #[display("`{}`", _0.name())]
    Parameter(Parameter),
    #[display("A correlation")]
    Correlation,
    #[display("A step, size or limit")]
    Amount,
    #[display("The target")]
    Target,
    #[display("An exponent")]
    Exponent,
    #[display("The argument of `{}`", _0.name())]
    Argument(Function),
}

#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum UndefinedBy {
    #[display("is undefined: it divides by zero")]
    DivisionByZero,
    #[display("is undefined: it is a fractional power of a negative number")]
    FractionalPower,
    #[display("is undefined: it is the square root of a negative number")]
    SquareRoot,
    #[display("is undefined: a logarithm needs a positive number")]
    Logarithm,
    #[display("is undefined: its argument must be from −1 to 1")]
    InverseSine,
    #[display("is infinite, or too large to compute with")]
    Overflow,
}

#[derive(Clone, Debug, PartialEq, Display)]
pub enum UnitError {
    #[display(
        "Cannot {how} unlike quantities: `{}` is {}, but `{}` is {}.{advice}",
        first.0, first.1.words(), second.0, second.1.words()
    )]
    Unlike { how: Combination, first: (String, Dimension), second: (String, Dimension), advice: UnitAdvice },
    #[display(
        "{purpose} must be a plain number with no unit, but `{formula}` is {}. To use its number alone, divide by its unit.",
        dimension.words()
    )]
    NotPlain { purpose: Purpose, formula: String, dimension: Dimension },
    #[display(
        "`{base}` is {}, so its exponent must be a constant of at most 1,000, and `{exponent}` is not. To use its \
         number alone, divide by its unit.",
        dimension.words()
    )]
    VaryingExponent { base: String, dimension: Dimension, exponent: String },
    #[display(
        "`{formula}` is already {}, and cannot take another unit. `->` at the end of a definition chooses the unit to show.",
        dimension.words()
    )]
    SecondUnit { formula: String, dimension: Dimension },
    #[display("`{name}` is {}, and cannot be shown in `{unit}`, which is {}.", dimension.words(), shown.words())]
    CannotShow { name: String, dimension: Dimension, unit: String, shown: Dimension },
}

/// The operations that need operands of one dimension.
#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum Combination {
    #[display("add")]
    Add,
    #[display("subtract")]
    Subtract,
    #[display("compare")]
    Compare,
    #[display("combine")]
    Combine,
    #[display("choose between")]
    Choose,
    #[display("equate")]
    Equate,
}

#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum UnitAdvice {
    #[display("")]
    None,
    #[display(" A fitted formula needs plain numbers: divide by the unit first, as in `(S / 1 MPa)^-0.265`.")]
    FittedFormula,
    #[display(" A weight is a mass times gravity, `9.81 m/s^2`; `lb` is a force, and `lbm` a mass.")]
    MassForWeight,
    #[display(
        " A code's `sqrt(fc)` stands for a stress: write `sqrt(fc * 1 psi)`, with the unit that the code uses."
    )]
    RootOfStress,
    #[display(" The unit `g` is grams. Standard gravity is `gn`, as in `3 gn`.")]
    GramsForGravity,
}
