//! A tail probability, held as its side and its logarithm.

use std::f64::consts::LN_2;

use super::normal;
use super::special::ln_complement;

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

/// `Pr(Y ≤ y)` or `Pr(Y > y)` at some point `y`.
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

    /// The standard normal value that has this tail: `Φ⁻¹(F(y))`.
    pub fn normal(self) -> f64 {
        self.side.sign() * normal::isf_ln(self.ln_p)
    }

    /// The log of the probability on the given side of the same point.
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
