//! The Gumbel distributions of the smallest and the largest value, each the mirror image of the other.

use std::f64::consts::PI;

use libm::{exp, log, sqrt};
use statrs::consts::EULER_MASCHERONI;

use super::parameter::{Given, Parameter, ParameterError};
use super::shape::{Law, Placed, Shape, Side, Tail};

/// Below this, `ln F(y) = y` to rounding.
const LINEAR: f64 = -40.0;

pub(super) fn place(shape: Shape, given: &Given) -> Result<Placed, ParameterError> {
    if given.has(Parameter::Mean) {
        return Ok(shape.matching(given.value(Parameter::Mean), given.sd()?));
    }
    Ok((shape, given.value(Parameter::Location), given.positive(Parameter::Scale)?))
}

pub(super) struct GumbelMin;

impl Law for GumbelMin {
    fn ln_pdf(&self, y: f64) -> f64 {
        y - exp(y)
    }

    fn tail(&self, y: f64) -> Tail {
        if y < LINEAR {
            Tail { side: Side::Lower, ln_p: y }
        } else {
            Tail { side: Side::Upper, ln_p: -exp(y) }
        }
    }

    fn invert(&self, tail: Tail) -> f64 {
        if tail.side == Side::Lower && tail.ln_p < LINEAR { tail.ln_p } else { log(-tail.on(Side::Upper)) }
    }

    fn mean(&self) -> f64 {
        -EULER_MASCHERONI
    }

    fn sd(&self) -> f64 {
        PI / sqrt(6.0)
    }
}

pub(super) struct Gumbel;

impl Law for Gumbel {
    fn ln_pdf(&self, y: f64) -> f64 {
        GumbelMin.ln_pdf(-y)
    }

    fn tail(&self, y: f64) -> Tail {
        GumbelMin.tail(-y).mirrored()
    }

    fn invert(&self, tail: Tail) -> f64 {
        -GumbelMin.invert(tail.mirrored())
    }

    fn mean(&self) -> f64 {
        -GumbelMin.mean()
    }

    fn sd(&self) -> f64 {
        GumbelMin.sd()
    }
}
