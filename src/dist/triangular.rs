//! The triangular distribution: `F = y²/mode` on the rising side, and `1 − F = (1 − y)²/(1 − mode)` on the
//! falling side.
//!
//! With the mode at `min`, statrs' `Triangular` has no correct digit in the lower tail at `z = −12`.

use std::f64::consts::LN_2;

use libm::{exp, expm1, log, log1p, sqrt};

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::Given;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support};
use super::tail::{Side, Tail};

pub(super) const TRIANGULAR: Definition = Definition {
    name: "Triangular",
    aliases: &[],
    forms: &[&[Parameter::Min, Parameter::Mode, Parameter::Max]],
    allows_unnamed: true,
    optional: &[],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form,
};

fn standard_form(given: &Given) -> Result<StandardForm, ParameterError> {
    let (min, width) = given.range()?;
    let mode = (given.value(Parameter::Mode) - min) / width;
    if !(0.0..=1.0).contains(&mode) {
        return Err(ParameterError::ModeOutsideLimits);
    }
    Ok(Shape::Triangular { mode }.at(min, width))
}

pub(super) struct Triangular {
    pub mode: f64,
}

/// The log of the distance to `y` from the end of the support on this side.
fn ln_distance(side: Side, y: f64) -> f64 {
    if side == Side::Lower { log(y) } else { log1p(-y) }
}

impl Triangular {
    fn side_of_mode(&self, y: f64) -> Side {
        if y < self.mode || self.mode == 1.0 { Side::Lower } else { Side::Upper }
    }

    /// For the point that has this tail: its side of the mode, and the log of its distance from that end.
    fn locate(&self, tail: Tail) -> (Side, f64) {
        let side = if tail.ln_p <= self.ln_width(tail.side) { tail.side } else { tail.side.other() };
        (side, 0.5 * (tail.on(side) + self.ln_width(side)))
    }

    /// The log of the width on one side of the mode, which is also the probability on that side.
    fn ln_width(&self, side: Side) -> f64 {
        ln_distance(side, self.mode)
    }
}

impl Law for Triangular {
    fn support(&self) -> Support {
        Support::UnitInterval { mirror: Shape::Triangular { mode: 1.0 - self.mode } }
    }

    fn ln_pdf(&self, y: f64) -> f64 {
        let side = self.side_of_mode(y);
        LN_2 + ln_distance(side, y) - self.ln_width(side)
    }

    fn tail(&self, y: f64) -> Tail {
        let side = self.side_of_mode(y);
        Tail { side, ln_p: 2.0 * ln_distance(side, y) - self.ln_width(side) }
    }

    fn invert(&self, tail: Tail) -> f64 {
        let (side, ln_distance) = self.locate(tail);
        if side == Side::Lower { exp(ln_distance) } else { -expm1(ln_distance) }
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        let (side, ln_distance) = self.locate(tail);
        LN_2 + ln_distance - self.ln_width(side)
    }

    fn mean(&self) -> f64 {
        (1.0 + self.mode) / 3.0
    }

    fn sd(&self) -> f64 {
        sqrt((1.0 - self.mode * (1.0 - self.mode)) / 18.0)
    }
}
