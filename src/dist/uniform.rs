//! The uniform distribution: `F = y`, from 0 to 1.
//!
//! statrs' `Uniform` matches the reference to 2e-13, but has no logarithm of a tail, which is all that is here.

use libm::{exp, log, sqrt};

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::Given;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support};
use super::tail::{Side, Tail};

pub(super) const UNIFORM: Definition = Definition {
    name: "Uniform",
    aliases: &[],
    forms: &[&[Parameter::Min, Parameter::Max], &[Parameter::Mean, Parameter::Sd]],
    allows_unnamed: true,
    optional: &[],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form,
};

fn standard_form(given: &Given) -> Result<StandardForm, ParameterError> {
    if given.has(Parameter::Mean) {
        return Ok(Shape::Uniform.with_moments(given.value(Parameter::Mean), given.sd()?));
    }
    let (min, width) = given.range()?;
    Ok(Shape::Uniform.at(min, width))
}

pub(super) struct Uniform;

impl Law for Uniform {
    fn support(&self) -> Support {
        Support::UnitInterval { mirror: Shape::Uniform }
    }

    fn ln_pdf(&self, _: f64) -> f64 {
        0.0
    }

    fn tail(&self, y: f64) -> Tail {
        Tail { side: Side::Lower, ln_p: log(y) }
    }

    fn invert(&self, tail: Tail) -> f64 {
        exp(tail.on(Side::Lower))
    }

    fn ln_pdf_at(&self, _: Tail) -> f64 {
        0.0
    }

    fn mean(&self) -> f64 {
        0.5
    }

    fn sd(&self) -> f64 {
        1.0 / sqrt(12.0)
    }
}
