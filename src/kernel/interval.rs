//! Interval arithmetic: what a formula and its slope can be anywhere in a box.
//!
//! This is how the exact methods prove a sign or a direction, where a probe could miss a narrow feature.
//! Ends are not rounded outwards, since an error of one ulp moves no probability.

use std::f64::consts::{FRAC_PI_2, LN_10, PI, TAU};

use super::{Binary, Graph, Node, NodeId, Unary};
use crate::numeric::Interval;

const ALL: Interval = Interval::ALL;
const POSITIVE: Interval = Interval { low: 0.0, high: f64::INFINITY };
const UNIT: Interval = Interval { low: -1.0, high: 1.0 };
const ZERO: Interval = Interval::point(0.0);
const ONE: Interval = Interval::point(1.0);

impl Interval {
    pub fn keeps_sign(self) -> bool {
        self.low >= 0.0 || self.high <= 0.0
    }

    /// The image under a monotonic function.
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self::spanning(f(self.low), f(self.high))
    }

    fn plus(self, other: Self) -> Self {
        Self::spanning(self.low + other.low, self.high + other.high)
    }

    fn times(self, other: Self) -> Self {
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        other.map(|b| product(self.low, b)).hull(other.map(|b| product(self.high, b)))
    }

    fn scaled(self, factor: f64) -> Self {
        self.times(Self::point(factor))
    }

    fn abs(self) -> Self {
        if self.keeps_sign() { self.map(f64::abs) } else { self.map(f64::abs).hull(ZERO) }
    }

    /// For a whole exponent, or a base that is not negative.
    fn power(self, exponent: f64) -> Self {
        let power = |x: f64| libm::pow(x, exponent);
        if exponent % 2.0 == 0.0 || self.low >= 0.0 {
            self.abs().map(power)
        } else if exponent > 0.0 || self.high < 0.0 {
            self.map(power)
        } else {
            ALL
        }
    }

    /// Whether it holds `phase + k·period` for some whole `k`.
    fn meets(self, phase: f64, period: f64) -> bool {
        ((self.low - phase) / period).ceil() * period + phase <= self.high
    }

    fn sin(self) -> Self {
        let ends = self.map(libm::sin);
        Self {
            low: if self.meets(-FRAC_PI_2, TAU) { -1.0 } else { ends.low },
            high: if self.meets(FRAC_PI_2, TAU) { 1.0 } else { ends.high },
        }
    }

    fn cos(self) -> Self {
        self.plus(Self::point(FRAC_PI_2)).sin()
    }
}

/// Where in the box a formula is undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Undefined {
    Nowhere,
    Perhaps,
    Everywhere,
}

#[derive(Clone, Copy, Debug)]
pub struct Enclosure {
    pub value: Interval,
    /// A jump counts as an infinite slope, so a slope of one sign proves that the formula is monotonic.
    pub slope: Interval,
    pub undefined: Undefined,
}

impl Enclosure {
    fn unary(self, op: Unary) -> Self {
        let this = op.domain().map_or(self, |domain| self.within(domain));
        let x = this.value;
        let ends = x.map(|x| op.apply(x));
        let arcsine_slope = || x.power(2.0).map(|square| 1.0 / (1.0 - square).sqrt());
        let (value, derivative) = match op {
            Unary::OrEqual => (ends, ONE),
            Unary::Neg => (ends, Interval::point(-1.0)),
            Unary::Abs if x.keeps_sign() => (ends, Interval::point(if x.low < 0.0 { -1.0 } else { 1.0 })),
            Unary::Abs => (x.abs(), UNIT),
            Unary::Sqrt => (ends, ends.power(-1.0).scaled(0.5)),
            Unary::Cbrt => (ends, ends.power(-2.0).scaled(1.0 / 3.0)),
            Unary::Exp => (ends, ends),
            Unary::Ln => (ends, x.power(-1.0)),
            Unary::Log10 => (ends, x.power(-1.0).scaled(1.0 / LN_10)),
            Unary::Sin => (x.sin(), x.cos()),
            Unary::Cos => (x.cos(), x.sin().scaled(-1.0)),
            Unary::Tan if x.meets(FRAC_PI_2, PI) => (ALL, ALL),
            Unary::Tan => (ends, ends.power(2.0).plus(ONE)),
            Unary::Asin => (ends, arcsine_slope()),
            Unary::Acos => (ends, arcsine_slope().scaled(-1.0)),
            Unary::Atan => (ends, x.power(2.0).plus(ONE).power(-1.0)),
            Unary::Sinh => (ends, x.abs().map(libm::cosh)),
            Unary::Cosh => (x.abs().map(libm::cosh), x.map(libm::sinh)),
            Unary::Tanh => (ends, ends.power(2.0).map(|square| 1.0 - square)),
            Unary::Floor | Unary::Ceil => (ends, if ends.low == ends.high { ZERO } else { POSITIVE }),
        };
        this.through(value, derivative)
    }

    /// The chain rule.
    fn through(self, value: Interval, derivative: Interval) -> Self {
        Self { value, slope: self.slope.times(derivative), undefined: self.undefined }
    }

    fn within(self, domain: Interval) -> Self {
        let undefined = if self.value.high < domain.low || self.value.low > domain.high {
            Undefined::Everywhere
        } else if self.value.hull(domain) == domain {
            Undefined::Nowhere
        } else {
            Undefined::Perhaps
        };
        let value = self.value.map(|x| x.clamp(domain.low, domain.high));
        Self { value, slope: self.slope, undefined: self.undefined.max(undefined) }
    }

    fn power(self, exponent: f64) -> Self {
        let base = if exponent.fract() == 0.0 { self } else { self.within(POSITIVE) };
        let value = base.value.power(exponent);
        // Across a pole the derivative may keep its sign, but the value jumps the other way.
        base.through(
            value,
            if value == ALL && exponent < 0.0 {
                ALL
            } else {
                base.value.power(exponent - 1.0).scaled(exponent)
            },
        )
    }

    fn binary(self, op: Binary, other: Self) -> Self {
        let (a, b) = (self.value, other.value);
        let undefined = self.undefined.max(other.undefined);
        let of = |value, slope| Self { value, slope, undefined };
        match op {
            Binary::Add => of(a.plus(b), self.slope.plus(other.slope)),
            Binary::Sub => self.binary(Binary::Add, other.unary(Unary::Neg)),
            Binary::Mul => of(a.times(b), self.slope.times(b).plus(other.slope.times(a))),
            Binary::Div if b == ZERO => Self { undefined: undefined.max(Undefined::Perhaps), ..of(ALL, ALL) },
            Binary::Div => self.binary(Binary::Mul, other.power(-1.0)),
            Binary::Pow if b.low == b.high && other.undefined == Undefined::Nowhere => self.power(b.low),
            Binary::Pow if a.low > 0.0 => self.unary(Unary::Ln).binary(Binary::Mul, other).unary(Unary::Exp),
            Binary::Pow => Self { undefined: undefined.max(Undefined::Perhaps), ..of(ALL, ALL) },
            Binary::Min if a.high <= b.low => of(a, self.slope),
            Binary::Min if b.high <= a.low => of(b, other.slope),
            Binary::Min => {
                of(Interval::spanning(a.low.min(b.low), a.high.min(b.high)), self.slope.hull(other.slope))
            }
            Binary::Max => {
                self.unary(Unary::Neg).binary(Binary::Min, other.unary(Unary::Neg)).unary(Unary::Neg)
            }
            Binary::Atan2 if b.low > 0.0 => self.binary(Binary::Div, other).unary(Unary::Atan),
            Binary::Atan2 => of(UNIT.scaled(PI), ALL),
            Binary::Hypot => self.power(2.0).binary(Binary::Add, other.power(2.0)).unary(Unary::Sqrt),
            Binary::And => self.binary(Binary::Max, other).guarded(op, [self, other]),
            Binary::Or => self.binary(Binary::Min, other).guarded(op, [self, other]),
        }
    }

    /// From the extreme of two conditions to their `and` or `or`, which one side can decide alone.
    fn guarded(self, op: Binary, sides: [Self; 2]) -> Self {
        if self.undefined == Undefined::Nowhere {
            return self;
        }
        let mut result = self;
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            let decides = side.value.ends().map(|margin| op.is_decided_by(margin));
            if side.undefined == Undefined::Everywhere || decides == [false; 2] {
                continue;
            }
            if decides == [true; 2] && side.undefined == Undefined::Nowhere {
                let value = if other.undefined == Undefined::Everywhere {
                    side.value
                } else {
                    self.value.hull(side.value)
                };
                return Self { value, slope: ALL, undefined: Undefined::Nowhere };
            }
            result = Self { value: result.value.hull(side.value), slope: ALL, undefined: Undefined::Perhaps };
        }
        result
    }

    fn select(self, a: Self, b: Self) -> Self {
        let chosen = if self.value.high < 0.0 {
            a
        } else if self.value.low >= 0.0 {
            b
        } else {
            Self {
                value: a.value.hull(b.value),
                slope: if self.slope == ZERO { a.slope.hull(b.slope) } else { ALL },
                undefined: if a.undefined == b.undefined { a.undefined } else { Undefined::Perhaps },
            }
        };
        Self { undefined: chosen.undefined.max(self.undefined), ..chosen }
    }
}

impl Graph {
    /// Encloses `root`, and its slope along the variable `along`, with each variable in its range.
    pub fn enclose(&self, root: NodeId, ranges: &[Interval], along: usize) -> Enclosure {
        self.enclose_first(root.index() + 1, ranges, along)[root.index()]
    }

    /// Encloses every node.
    pub fn enclosures(&self, ranges: &[Interval]) -> Vec<Enclosure> {
        self.enclose_first(self.nodes().len(), ranges, 0)
    }

    fn enclose_first(&self, count: usize, ranges: &[Interval], along: usize) -> Vec<Enclosure> {
        let mut all: Vec<Enclosure> = Vec::with_capacity(count);
        for node in &self.nodes()[..count] {
            let at = |id: NodeId| all[id.index()];
            let leaf = |value, slope| Enclosure { value, slope, undefined: Undefined::Nowhere };
            all.push(match *node {
                Node::Const(x) if x.is_nan() => {
                    Enclosure { undefined: Undefined::Everywhere, ..leaf(ALL, ZERO) }
                }
                Node::Const(x) => leaf(Interval::point(x), ZERO),
                Node::Var(index) => leaf(ranges[index], if index == along { ONE } else { ZERO }),
                Node::Unary(op, a) => at(a).unary(op),
                Node::Binary(Binary::Mul, a, b) if a == b => at(a).power(2.0),
                Node::Binary(op, a, b) => at(a).binary(op, at(b)),
                Node::Select(condition, a, b) => at(condition).select(at(a), at(b)),
            });
        }
        all
    }
}
