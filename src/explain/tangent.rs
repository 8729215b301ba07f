//! A quantity's value and slopes at the means, each a sum of powers of a design's unknown.
//!
//! This is forward-mode differentiation. For a linear quantity the tangent is the quantity itself, and for any
//! other it is what first-order moments work with. An operation gives `None` if its result is no such sum.

use std::collections::BTreeMap;

use super::power_sum::PowerSum;
use crate::kernel::{Binary, Unary};

/// With more slopes, or more powers in one sum, the algebra is too long to do by hand.
const MOST_SLOPES: usize = 12;
const MOST_POWERS: usize = 5;

#[derive(Clone, Debug, Default)]
pub struct Tangent {
    pub mean: PowerSum,
    /// By the index of the variable. None is zero.
    pub slopes: BTreeMap<usize, PowerSum>,
}

impl Tangent {
    pub fn fixed(mean: PowerSum) -> Self {
        Self { mean, slopes: BTreeMap::new() }
    }

    pub fn variable(index: usize, mean: PowerSum) -> Self {
        Self { mean, slopes: [(index, PowerSum::constant(1.0))].into_iter().collect() }
    }

    /// The chain rule: a result with this mean, and with each operand's slopes times the derivative by it.
    fn chained(mean: PowerSum, operands: &[(&Self, PowerSum)]) -> Option<Self> {
        let mut slopes = BTreeMap::<usize, PowerSum>::new();
        for (operand, derivative) in operands {
            for (&index, slope) in &operand.slopes {
                let sum = slopes.entry(index).or_default();
                *sum = sum.plus(&slope.times(derivative));
            }
        }
        slopes.retain(|_, slope| !slope.terms().is_empty());
        let is_short = |sum: &PowerSum| {
            sum.terms().len() <= MOST_POWERS && sum.terms().iter().all(|term| term.coefficient.is_finite())
        };
        (slopes.len() <= MOST_SLOPES && slopes.values().chain([&mean]).all(is_short))
            .then_some(Self { mean, slopes })
    }

    pub fn times(&self, factor: &PowerSum) -> Option<Self> {
        Self::chained(self.mean.times(factor), &[(self, factor.clone())])
    }

    fn raised(&self, power: f64) -> Option<Self> {
        let derivative = if self.slopes.is_empty() {
            PowerSum::default()
        } else {
            self.mean.raised(power - 1.0)?.scaled(power)
        };
        Self::chained(self.mean.raised(power)?, &[(self, derivative)])
    }

    pub fn unary(&self, op: Unary) -> Option<Self> {
        if let Some(x) = self.mean.as_constant() {
            let y = op.apply(x);
            return Self::chained(PowerSum::constant(y), &[(self, PowerSum::constant(op.derivative(x, y)))]);
        }
        match (op, self.mean.terms()) {
            (Unary::Neg, _) => self.times(&PowerSum::constant(-1.0)),
            (Unary::Abs, [only]) => self.times(&PowerSum::constant(only.coefficient.signum())),
            (Unary::Sqrt, _) => self.raised(0.5),
            (Unary::Cbrt, _) => self.raised(1.0 / 3.0),
            _ => None,
        }
    }

    pub fn binary(&self, op: Binary, other: &Self) -> Option<Self> {
        let (a, b, constant) = (&self.mean, &other.mean, PowerSum::constant);
        match op {
            Binary::Add => Self::chained(a.plus(b), &[(self, constant(1.0)), (other, constant(1.0))]),
            Binary::Sub => Self::chained(a.minus(b), &[(self, constant(1.0)), (other, constant(-1.0))]),
            Binary::Mul => Self::chained(a.times(b), &[(self, b.clone()), (other, a.clone())]),
            Binary::Div => self.binary(Binary::Mul, &other.raised(-1.0)?),
            Binary::Pow if other.slopes.is_empty() => self.raised(b.as_constant()?),
            Binary::Hypot => self.raised(2.0)?.binary(Binary::Add, &other.raised(2.0)?)?.raised(0.5),
            Binary::And | Binary::Or => None,
            Binary::Pow | Binary::Min | Binary::Max | Binary::Atan2 => {
                let (a, b) = (a.as_constant()?, b.as_constant()?);
                let y = op.apply(a, b);
                let (by_a, by_b) = op.derivatives(a, b, y);
                Self::chained(constant(y), &[(self, constant(by_a)), (other, constant(by_b))])
            }
        }
    }
}
