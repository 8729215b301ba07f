//! The triangular distribution.

use std::f64::consts::LN_2;

use libm::{exp, expm1, log, log1p, sqrt};

use super::parameter::{Given, Parameter, ParameterError};
use super::shape::{Law, Placed, Shape, Side, Tail};

pub(super) fn place(given: &Given) -> Result<Placed, ParameterError> {
    let (min, width) = given.range()?;
    let mode = (given.value(Parameter::Mode) - min) / width;
    if !(0.0..=1.0).contains(&mode) {
        return Err(Parameter::Mode
            .error("The mode must lie between `min` and `max`: the order is (min, mode, max)."));
    }
    Ok((Shape::Triangular { mode }, min, width))
}

pub(super) struct Triangular {
    pub mode: f64,
}

/// The log of the distance from the foot of a flank to `y`.
fn ln_distance(side: Side, y: f64) -> f64 {
    if side == Side::Lower { log(y) } else { log1p(-y) }
}

impl Triangular {
    fn flank(&self, y: f64) -> Side {
        if y < self.mode || self.mode == 1.0 { Side::Lower } else { Side::Upper }
    }

    /// The flank of the point that has this tail, and the log of its distance from the foot.
    fn flank_of(&self, tail: Tail) -> (Side, f64) {
        let side = if tail.ln_p <= self.ln_width(tail.side) { tail.side } else { tail.side.other() };
        (side, 0.5 * (tail.on(side) + self.ln_width(side)))
    }

    /// A flank's width is also its probability.
    fn ln_width(&self, side: Side) -> f64 {
        ln_distance(side, self.mode)
    }
}

impl Law for Triangular {
    fn ln_pdf(&self, y: f64) -> f64 {
        let side = self.flank(y);
        LN_2 + ln_distance(side, y) - self.ln_width(side)
    }

    fn tail(&self, y: f64) -> Tail {
        let side = self.flank(y);
        Tail { side, ln_p: 2.0 * ln_distance(side, y) - self.ln_width(side) }
    }

    fn invert(&self, tail: Tail) -> f64 {
        let (side, ln_distance) = self.flank_of(tail);
        if side == Side::Lower { exp(ln_distance) } else { -expm1(ln_distance) }
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        let (side, ln_distance) = self.flank_of(tail);
        LN_2 + ln_distance - self.ln_width(side)
    }

    fn mean(&self) -> f64 {
        (1.0 + self.mode) / 3.0
    }

    fn sd(&self) -> f64 {
        sqrt((1.0 - self.mode * (1.0 - self.mode)) / 18.0)
    }
}
