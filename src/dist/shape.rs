//! The families on their standard scales, and what each must provide.

use std::f64::consts::LN_2;

use super::special::ln_complement;
use super::{beta, gamma, gumbel, lognormal, normal, triangular, uniform, weibull};

/// The law of `y = (x − location) / scale`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Normal,
    /// `y = exp(sd·z)`.
    Lognormal {
        sd: f64,
    },
    /// `F = exp(−exp(−y))`.
    Gumbel,
    /// `1 − F = exp(−exp(y))`.
    GumbelMin,
    /// `1 − F = exp(−yᵏ)`. A Rayleigh variable has `k = 2`.
    Weibull {
        k: f64,
    },
    /// `F = exp(−y⁻ᵏ)`.
    Frechet {
        k: f64,
    },
    Gamma {
        k: f64,
    },
    Exponential,
    /// This and the next two lie between 0 and 1.
    Uniform,
    Triangular {
        mode: f64,
    },
    Beta {
        a: f64,
        b: f64,
    },
}

/// A shape with its location and scale.
pub(super) type Placed = (Shape, f64, f64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }

    /// The direction of this tail along the axis.
    pub fn sign(self) -> f64 {
        if self == Self::Lower { -1.0 } else { 1.0 }
    }
}

/// The probability below or above some point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tail {
    pub side: Side,
    pub ln_p: f64,
}

impl Tail {
    /// The smaller tail of the standard normal distribution at `z`.
    pub fn of_normal(z: f64) -> Self {
        Self { side: if z < 0.0 { Side::Lower } else { Side::Upper }, ln_p: normal::ln_sf(z.abs()) }
    }

    /// The standard normal value that has this tail.
    pub fn normal(self) -> f64 {
        self.side.sign() * normal::isf_ln(self.ln_p)
    }

    /// The log of the probability on one side of the same point.
    pub fn on(self, side: Side) -> f64 {
        if side == self.side { self.ln_p } else { ln_complement(self.ln_p) }
    }

    /// The smaller of the point's two tails.
    pub fn smaller(self) -> Self {
        if self.ln_p > -LN_2 {
            Self { side: self.side.other(), ln_p: ln_complement(self.ln_p) }
        } else {
            self
        }
    }

    /// The same probability in the mirror image of the distribution.
    pub fn mirrored(self) -> Self {
        Self { side: self.side.other(), ..self }
    }
}

/// A family on its standard scale.
pub(super) trait Law {
    /// For a finite `y` in the support, ends included.
    fn ln_pdf(&self, y: f64) -> f64;

    /// For `y` strictly inside the support: either tail, so long as the other can be had from it.
    fn tail(&self, y: f64) -> Tail;

    /// The point that has this tail, which is above 0 and at most one half.
    fn invert(&self, tail: Tail) -> f64;

    fn mean(&self) -> f64;

    fn sd(&self) -> f64;

    /// The log density at `invert(tail)`, which a bounded family knows even where that rounds to its end.
    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        let y = self.invert(tail);
        if y.is_finite() { self.ln_pdf(y) } else { f64::NEG_INFINITY }
    }
}

impl Shape {
    fn with<T>(self, f: &dyn Fn(&dyn Law) -> T) -> T {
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

    /// The shape of `1 − y`, for a bounded family.
    pub(super) fn mirrored(self) -> Option<Self> {
        match self {
            Self::Uniform => Some(self),
            Self::Triangular { mode } => Some(Self::Triangular { mode: 1.0 - mode }),
            Self::Beta { a, b } => Some(Self::Beta { a: b, b: a }),
            _ => None,
        }
    }

    pub(super) fn support(self) -> (f64, f64) {
        match self {
            Self::Normal | Self::Gumbel | Self::GumbelMin => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Uniform | Self::Triangular { .. } | Self::Beta { .. } => (0.0, 1.0),
            _ => (0.0, f64::INFINITY),
        }
    }

    pub(super) fn ln_pdf(self, y: f64) -> f64 {
        let (low, high) = self.support();
        if y < low || y > high || y.is_infinite() {
            f64::NEG_INFINITY
        } else {
            self.with(&|law| law.ln_pdf(y))
        }
    }

    pub(super) fn tail(self, y: f64) -> Tail {
        let (low, high) = self.support();
        if y.is_nan() {
            Tail { side: Side::Lower, ln_p: y }
        } else if y <= low || y >= high {
            Tail { side: if y <= low { Side::Lower } else { Side::Upper }, ln_p: f64::NEG_INFINITY }
        } else {
            self.with(&|law| law.tail(y))
        }
    }

    pub(super) fn invert(self, tail: Tail) -> f64 {
        self.with(&|law| law.invert(tail.smaller()))
    }

    pub(super) fn ln_pdf_at(self, tail: Tail) -> f64 {
        self.with(&|law| law.ln_pdf_at(tail.smaller()))
    }

    pub(super) fn mean(self) -> f64 {
        self.with(&|law| law.mean())
    }

    pub(super) fn sd(self) -> f64 {
        self.with(&|law| law.sd())
    }

    /// Shifted and scaled to have these moments.
    pub(super) fn matching(self, mean: f64, sd: f64) -> Placed {
        let scale = sd / self.sd();
        (self, mean - scale * self.mean(), scale)
    }
}
