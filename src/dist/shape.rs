//! The distributions on their standard scales, and what each must provide.

use super::tail::{Side, Tail};
use super::{beta, gamma, gumbel, lognormal, normal, triangular, uniform, weibull};
use crate::numeric::Interval;

/// The distribution of `y = (x − location) / scale`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// `F = Φ(y)`.
    Normal,
    /// `y = exp(sd·z)`, where `z` is standard normal.
    Lognormal { sd: f64 },
    /// `F = exp(−exp(−y))`.
    Gumbel,
    /// `1 − F = exp(−exp(y))`.
    GumbelMin,
    /// `1 − F = exp(−yᵏ)`. A Rayleigh variable has `k = 2`.
    Weibull { k: f64 },
    /// `F = exp(−y⁻ᵏ)`.
    Frechet { k: f64 },
    /// `f = yᵏ⁻¹·e⁻ʸ / Γ(k)`.
    Gamma { k: f64 },
    /// `1 − F = exp(−y)`.
    Exponential,
    /// `F = y`, from 0 to 1.
    Uniform,
    /// From 0 to 1, with its peak at `mode`.
    Triangular { mode: f64 },
    /// `f = yᵃ⁻¹·(1 − y)ᵇ⁻¹ / B(a, b)`, from 0 to 1.
    Beta { a: f64, b: f64 },
}

/// `x = location + scale·y`, where `y` has this shape.
pub(super) struct StandardForm {
    pub shape: Shape,
    pub location: f64,
    pub scale: f64,
}

/// The values that `y` can take.
#[derive(Clone, Copy)]
pub(super) enum Support {
    Real,
    Positive,
    /// From 0 to 1. `mirror` is the shape of `1 − y`, which keeps the digits that `y` loses close to 1.
    UnitInterval {
        mirror: Shape,
    },
}

impl Support {
    pub fn interval(self) -> Interval {
        match self {
            Self::Real => Interval::ALL,
            Self::Positive => Interval::new(0.0, f64::INFINITY),
            Self::UnitInterval { .. } => Interval::new(0.0, 1.0),
        }
    }
}

/// The formulas of a shape. No method has a default, since none would be right for every shape.
pub(super) trait Law {
    fn support(&self) -> Support;

    /// `ln f(y)`, for a finite `y` in the support, ends included.
    fn ln_pdf(&self, y: f64) -> f64;

    /// For `y` strictly inside the support: either tail, so long as the other can be had from it.
    fn tail(&self, y: f64) -> Tail;

    /// The point that has this tail, which is above 0 and at most one half.
    fn invert(&self, tail: Tail) -> f64;

    /// `ln f` at `invert(tail)`. This is [`ln_pdf_by_inversion`], unless that point can round to an end of the
    /// support other than zero: the density must then come from the tail itself.
    fn ln_pdf_at(&self, tail: Tail) -> f64;

    /// Infinite where the integral diverges, as is `sd`.
    fn mean(&self) -> f64;

    fn sd(&self) -> f64;
}

/// `ln f` at the point that has this tail, by finding the point.
pub(super) fn ln_pdf_by_inversion(law: &impl Law, tail: Tail) -> f64 {
    let y = law.invert(tail);
    if y.is_finite() { law.ln_pdf(y) } else { f64::NEG_INFINITY }
}

impl Shape {
    fn with_law<T>(self, f: &dyn Fn(&dyn Law) -> T) -> T {
        match self {
            Self::Normal => f(&normal::Normal),
            Self::Lognormal { sd } => f(&lognormal::Lognormal { sd }),
            Self::Gumbel => f(&gumbel::Gumbel),
            Self::GumbelMin => f(&gumbel::GumbelMin),
            Self::Weibull { k } => f(&weibull::Weibull { k }),
            Self::Frechet { k } => f(&weibull::Weibull { k: -k }),
            Self::Exponential => f(&weibull::Weibull { k: 1.0 }),
            Self::Gamma { k } => f(&gamma::Gamma { k }),
            Self::Uniform => f(&uniform::Uniform),
            Self::Triangular { mode } => f(&triangular::Triangular { mode }),
            Self::Beta { a, b } => f(&beta::Beta { a, b }),
        }
    }

    pub(super) fn support(self) -> Support {
        self.with_law(&|law| law.support())
    }

    /// `ln f(y)`, for any `y`.
    pub(super) fn ln_pdf(self, y: f64) -> f64 {
        let Interval { low, high } = self.support().interval();
        if y < low || y > high || y.is_infinite() {
            f64::NEG_INFINITY
        } else {
            self.with_law(&|law| law.ln_pdf(y))
        }
    }

    /// One of the tails at any `y`.
    pub(super) fn tail(self, y: f64) -> Tail {
        let Interval { low, high } = self.support().interval();
        if y.is_nan() {
            Tail { side: Side::Lower, ln_p: y }
        } else if y <= low || y >= high {
            Tail { side: if y <= low { Side::Lower } else { Side::Upper }, ln_p: f64::NEG_INFINITY }
        } else {
            self.with_law(&|law| law.tail(y))
        }
    }

    pub(super) fn invert(self, tail: Tail) -> f64 {
        self.with_law(&|law| law.invert(tail.smaller()))
    }

    pub(super) fn ln_pdf_at(self, tail: Tail) -> f64 {
        self.with_law(&|law| law.ln_pdf_at(tail.smaller()))
    }

    pub(super) fn mean(self) -> f64 {
        self.with_law(&|law| law.mean())
    }

    pub(super) fn sd(self) -> f64 {
        self.with_law(&|law| law.sd())
    }

    pub(super) fn at(self, location: f64, scale: f64) -> StandardForm {
        StandardForm { shape: self, location, scale }
    }

    /// Shifted and scaled to have these moments.
    pub(super) fn with_moments(self, mean: f64, sd: f64) -> StandardForm {
        let scale = sd / self.sd();
        self.at(mean - scale * self.mean(), scale)
    }
}
