//! The operations of a formula, with their plain values and derivatives.
//!
//! NaN means "undefined" and passes through every operation, but for the guards of `and` and `or`.
//! Everything goes through `libm`, so that the browser and the command line agree to the last bit.

use std::f64::consts::LN_10;

use strum::VariantArray;

use crate::numeric::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, VariantArray)]
pub enum Unary {
    Neg,
    Abs,
    Sqrt,
    Cbrt,
    Exp,
    Ln,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Floor,
    Ceil,
    /// Makes the margin of `<` that of `<=`: an exact zero goes below zero, and no other value moves.
    OrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, VariantArray)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    Atan2,
    Hypot,
    /// A condition is a margin, which holds where it is below zero. So both hold where the greater is.
    /// One that does not hold decides, even if the other is undefined.
    And,
    /// The lesser of two margins. One that holds decides, even if the other is undefined.
    Or,
}

impl Unary {
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Neg => -x,
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Cbrt => libm::cbrt(x),
            Self::Exp => libm::exp(x),
            Self::Ln => libm::log(x),
            Self::Log10 => libm::log10(x),
            Self::Sin => libm::sin(x),
            Self::Cos => libm::cos(x),
            Self::Tan => libm::tan(x),
            Self::Asin => libm::asin(x),
            Self::Acos => libm::acos(x),
            Self::Atan => libm::atan(x),
            Self::Sinh => libm::sinh(x),
            Self::Cosh => libm::cosh(x),
            Self::Tanh => libm::tanh(x),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::OrEqual => x - f64::MIN_POSITIVE,
        }
    }

    /// The derivative at `x`, where the value is `y`.
    pub fn derivative(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Neg => -1.0,
            Self::Abs => x.signum(),
            Self::Sqrt => 0.5 / y,
            Self::Cbrt => 1.0 / (3.0 * y * y),
            Self::Exp => y,
            Self::Ln => 1.0 / x,
            Self::Log10 => 1.0 / (x * LN_10),
            Self::Sin => libm::cos(x),
            Self::Cos => -libm::sin(x),
            Self::Tan => 1.0 + y * y,
            Self::Asin => 1.0 / (1.0 - x * x).sqrt(),
            Self::Acos => -1.0 / (1.0 - x * x).sqrt(),
            Self::Atan => 1.0 / (1.0 + x * x),
            Self::Sinh => libm::cosh(x),
            Self::Cosh => libm::sinh(x),
            Self::Tanh => 1.0 - y * y,
            Self::Floor | Self::Ceil => 0.0,
            Self::OrEqual => 1.0,
        }
    }

    /// The arguments for which it is defined, if those are not all numbers.
    pub fn domain(self) -> Option<Interval> {
        use Unary::*;
        match self {
            Sqrt | Ln | Log10 => Some(Interval::new(0.0, f64::INFINITY)),
            Asin | Acos => Some(Interval::new(-1.0, 1.0)),
            Neg | Abs | Cbrt | Exp | Sin | Cos | Tan | Atan | Sinh | Cosh | Tanh | Floor | Ceil | OrEqual => {
                None
            }
        }
    }

    /// Whether it flattens out as its argument grows, so that a formula with it can hide a narrow peak.
    pub fn levels_off(self) -> bool {
        use Unary::*;
        match self {
            Exp | Ln | Log10 | Tanh | Atan => true,
            Neg | Abs | Sqrt | Cbrt | Sin | Cos | Tan | Asin | Acos | Sinh | Cosh | Floor | Ceil
            | OrEqual => false,
        }
    }

    /// The work of one sample, in additions.
    pub fn cost(self) -> usize {
        use Unary::*;
        match self {
            Neg | Abs | Sqrt | Floor | Ceil | OrEqual => 1,
            Cbrt | Exp | Ln | Log10 | Sin | Cos | Tan | Asin | Acos | Atan | Sinh | Cosh | Tanh => 8,
        }
    }
}

impl Binary {
    /// Whether an operand of this value makes the other one irrelevant, even where that is undefined.
    pub fn is_decided_by(self, margin: f64) -> bool {
        self == Self::And && margin >= 0.0 || self == Self::Or && margin < 0.0
    }

    pub fn apply(self, a: f64, b: f64) -> f64 {
        // pow, min, max and hypot would otherwise swallow a NaN.
        if a.is_nan() || b.is_nan() {
            return [a, b].into_iter().find(|&margin| self.is_decided_by(margin)).unwrap_or(f64::NAN);
        }
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => libm::pow(a, b),
            Self::Min | Self::Or => a.min(b),
            Self::Max | Self::And => a.max(b),
            Self::Atan2 => libm::atan2(a, b),
            Self::Hypot => libm::hypot(a, b),
        }
    }

    /// Both partial derivatives at `(a, b)`, where the value is `y`.
    pub fn derivatives(self, a: f64, b: f64, y: f64) -> (f64, f64) {
        match self {
            Self::Add => (1.0, 1.0),
            Self::Sub => (1.0, -1.0),
            Self::Mul => (b, a),
            Self::Div => (1.0 / b, -y / b),
            Self::Pow => (b * libm::pow(a, b - 1.0), if a > 0.0 { y * libm::log(a) } else { 0.0 }),
            Self::Min | Self::Max | Self::And | Self::Or if y == a => (1.0, 0.0),
            Self::Min | Self::Max | Self::And | Self::Or => (0.0, 1.0),
            Self::Atan2 => (b / (a * a + b * b), -a / (a * a + b * b)),
            Self::Hypot if y == 0.0 => (0.0, 0.0),
            Self::Hypot => (a / y, b / y),
        }
    }
}
