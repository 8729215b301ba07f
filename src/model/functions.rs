//! What each built-in function computes, and what it does with units. A new function is described here.

use crate::kernel::{Binary, Unary};
use crate::sheet::Function;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Computes {
    Unary(Unary),
    /// The operation on the first two arguments, then on that and the third, and so on.
    Fold(Binary),
    /// The second argument where the first holds, and otherwise the third.
    Choice,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnitRule {
    /// The arguments are of one dimension, and the result has it too.
    Same,
    /// The result's dimension is this power of the argument's.
    Root(f64),
    /// From a plain number to a plain number.
    Plain,
    /// From an angle to a plain number.
    OfAngle,
    /// From a plain number to an angle.
    ToAngle,
    /// From two sides of one dimension to an angle.
    SidesToAngle,
}

pub struct Meaning {
    pub computes: Computes,
    pub units: UnitRule,
}

pub fn meaning(function: Function) -> Meaning {
    let unary = |op, units| Meaning { computes: Computes::Unary(op), units };
    let fold = |op, units| Meaning { computes: Computes::Fold(op), units };
    match function {
        Function::Sqrt => unary(Unary::Sqrt, UnitRule::Root(0.5)),
        Function::Cbrt => unary(Unary::Cbrt, UnitRule::Root(1.0 / 3.0)),
        Function::Exp => unary(Unary::Exp, UnitRule::Plain),
        Function::Ln => unary(Unary::Ln, UnitRule::Plain),
        Function::Log10 => unary(Unary::Log10, UnitRule::Plain),
        Function::Sin => unary(Unary::Sin, UnitRule::OfAngle),
        Function::Cos => unary(Unary::Cos, UnitRule::OfAngle),
        Function::Tan => unary(Unary::Tan, UnitRule::OfAngle),
        Function::Asin => unary(Unary::Asin, UnitRule::ToAngle),
        Function::Acos => unary(Unary::Acos, UnitRule::ToAngle),
        Function::Atan => unary(Unary::Atan, UnitRule::ToAngle),
        Function::Atan2 => fold(Binary::Atan2, UnitRule::SidesToAngle),
        Function::Sinh => unary(Unary::Sinh, UnitRule::Plain),
        Function::Cosh => unary(Unary::Cosh, UnitRule::Plain),
        Function::Tanh => unary(Unary::Tanh, UnitRule::Plain),
        Function::Abs => unary(Unary::Abs, UnitRule::Same),
        Function::Min => fold(Binary::Min, UnitRule::Same),
        Function::Max => fold(Binary::Max, UnitRule::Same),
        Function::Hypot => fold(Binary::Hypot, UnitRule::Same),
        Function::Floor => unary(Unary::Floor, UnitRule::Plain),
        Function::Ceil => unary(Unary::Ceil, UnitRule::Plain),
        Function::If => Meaning { computes: Computes::Choice, units: UnitRule::Same },
    }
}
