//! The uniform distribution.

use libm::{exp, log, sqrt};

use super::parameter::{Given, Parameter, ParameterError};
use super::shape::{Law, Placed, Shape, Side, Tail};

pub(super) fn place(given: &Given) -> Result<Placed, ParameterError> {
    if given.has(Parameter::Mean) {
        return Ok(Shape::Uniform.matching(given.value(Parameter::Mean), given.sd()?));
    }
    let (min, width) = given.range()?;
    Ok((Shape::Uniform, min, width))
}

pub(super) struct Uniform;

impl Law for Uniform {
    fn ln_pdf(&self, _: f64) -> f64 {
        0.0
    }

    fn tail(&self, y: f64) -> Tail {
        Tail { side: Side::Lower, ln_p: log(y) }
    }

    fn invert(&self, tail: Tail) -> f64 {
        exp(tail.on(Side::Lower))
    }

    fn mean(&self) -> f64 {
        0.5
    }

    fn sd(&self) -> f64 {
        1.0 / sqrt(12.0)
    }
}
