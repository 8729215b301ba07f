//! A shape cut off below, above or both, on its standard scale: `F = (G(y) − G(lower)) / mass`, where
//! `G` is the parent's distribution function and `mass = G(upper) − G(lower)`.
//!
//! Next to a cut, a tail of the truncated variable is the difference of two nearly equal tails of its
//! parent. There the density is integrated instead, and points are measured from the cut.

use libm::{exp, log, sqrt};

use super::shape::Shape;
use super::special::{ln_complement, ln_sum};
use super::tail::{Side, Tail};

/// The log of the share of a tail below which a slice of it is integrated, not found by subtraction. At
/// this share, 3e-4, subtraction loses under four digits, and the density is nearly constant over the slice.
const LN_THIN: f64 = -8.0;

/// Fixed-point steps for the width of a thin slice. Each gains about four digits.
const THIN_STEPS: usize = 4;

#[derive(Clone, Copy, Debug)]
struct End {
    y: f64,
    /// The parent's smaller tail here: zero, unless this end is a cut.
    tail: Tail,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Truncation {
    parent: Shape,
    lower: End,
    upper: End,
    /// The log of the parent's probability between the ends.
    pub ln_mass: f64,
}

/// A point on the standard scale.
pub(super) enum Point {
    At(f64),
    /// This far inside the end on that side.
    Inside(Side, f64),
}

impl Truncation {
    /// `width` is `upper − lower`, from before they were rounded to the standard scale.
    pub fn new(parent: Shape, lower: f64, upper: f64, width: f64) -> Self {
        let end = |y| End { y, tail: parent.tail(y).smaller() };
        let mut truncation = Self { parent, lower: end(lower), upper: end(upper), ln_mass: 0.0 };
        truncation.ln_mass = truncation.ln_between(Side::Lower, truncation.upper.tail, width);
        truncation
    }

    fn end(&self, side: Side) -> End {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    /// The log of the parent's probability from an end to the point with `tail`, which is `distance` inside it.
    fn ln_between(&self, side: Side, tail: Tail, distance: f64) -> f64 {
        let end = self.end(side).tail;
        let (outwards, inwards) = (tail.on(side), end.on(side.other()));
        let (whole, part) =
            if outwards <= inwards { (outwards, end.on(side)) } else { (inwards, tail.on(side.other())) };
        if part == f64::NEG_INFINITY {
            return whole;
        }
        let ln_share = ln_complement(part - whole);
        if ln_share > LN_THIN {
            whole + ln_share
        } else {
            log(distance) + self.ln_mean_density(side, distance)
        }
    }

    /// The log of the mean density over a thin slice next to a cut, by the three-point Gauss–Legendre rule: its
    /// nodes are `√0.15` of the width from the middle, and its weights are 5/18, 8/18 and 5/18.
    fn ln_mean_density(&self, side: Side, distance: f64) -> f64 {
        let at = |node: f64| self.parent.ln_pdf(self.end(side).y - side.sign() * distance * (0.5 + node));
        let (middle, node) = (at(0.0), sqrt(0.15));
        middle + log((8.0 + 5.0 * (exp(at(-node) - middle) + exp(at(node) - middle))) / 18.0)
    }

    /// The smaller tail at `y`, which is `above` the lower end and `below` the upper one.
    pub fn tail(&self, y: f64, above: f64, below: f64) -> Tail {
        let parent = self.parent.tail(y);
        let on = |side, distance| Tail { side, ln_p: self.ln_between(side, parent, distance) - self.ln_mass };
        let (lower, upper) = (on(Side::Lower, above), on(Side::Upper, below));
        if lower.ln_p < upper.ln_p { lower } else { upper }
    }

    /// The point that has this tail, which is at most one half.
    pub fn invert(&self, tail: Tail) -> Point {
        let ln_slice = tail.ln_p + self.ln_mass;
        if ln_slice < self.end(tail.side).tail.ln_p + LN_THIN {
            let refine = |distance, _| exp(ln_slice - self.ln_mean_density(tail.side, distance));
            return Point::Inside(tail.side, (0..THIN_STEPS).fold(0.0, refine));
        }
        let on =
            |side| Tail { side, ln_p: ln_sum(self.end(side).tail.on(side), tail.on(side) + self.ln_mass) };
        let (lower, upper) = (on(Side::Lower), on(Side::Upper));
        Point::At(self.parent.invert(if lower.ln_p < upper.ln_p { lower } else { upper }))
    }

    /// The log density at `invert(tail)`.
    pub fn ln_pdf_at(&self, tail: Tail) -> f64 {
        let y = match self.invert(tail) {
            Point::At(y) => y,
            Point::Inside(side, distance) => self.end(side).y - side.sign() * distance,
        };
        self.parent.ln_pdf(y) - self.ln_mass
    }
}
