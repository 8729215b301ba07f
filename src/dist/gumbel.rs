//! The Gumbel distributions of the smallest value, `1 − F = exp(−exp(y))`, and of the largest, its mirror image.
//!
//! statrs' `Gumbel` matches the reference to 2e-13, but depends on the platform, and is of the largest value only.

use std::f64::consts::PI;

use libm::{exp, log, sqrt};
use statrs::consts::EULER_MASCHERONI;

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::Given;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support, ln_pdf_by_inversion};
use super::tail::{Side, Tail};

/// Below this, `ln F(y) = y − exp(y)/2 + …` is `y` to rounding.
const LINEAR_TAIL: f64 = -40.0;

pub(super) const GUMBEL: Definition = Definition {
    name: "Gumbel",
    aliases: &[],
    forms: &[&[Parameter::Mean, Parameter::Sd], &[Parameter::Location, Parameter::Scale]],
    allows_unnamed: false,
    optional: &[Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form: |given| standard_form(Shape::Gumbel, given),
};

pub(super) const GUMBEL_MIN: Definition = Definition {
    name: "GumbelMin",
    aliases: &[],
    forms: &[&[Parameter::Mean, Parameter::Sd], &[Parameter::Location, Parameter::Scale]],
    allows_unnamed: false,
    optional: &[Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form: |given| standard_form(Shape::GumbelMin, given),
};

fn standard_form(shape: Shape, given: &Given) -> Result<StandardForm, ParameterError> {
    if given.has(Parameter::Mean) {
        return Ok(shape.with_moments(given.value(Parameter::Mean), given.sd()?));
    }
    Ok(shape.at(given.value(Parameter::Location), given.positive(Parameter::Scale)?))
}

pub(super) struct GumbelMin;

impl Law for GumbelMin {
    fn support(&self) -> Support {
        Support::Real
    }

    fn ln_pdf(&self, y: f64) -> f64 {
        y - exp(y)
    }

    fn tail(&self, y: f64) -> Tail {
        if y < LINEAR_TAIL {
            Tail { side: Side::Lower, ln_p: y }
        } else {
            Tail { side: Side::Upper, ln_p: -exp(y) }
        }
    }

    fn invert(&self, tail: Tail) -> f64 {
        if tail.side == Side::Lower && tail.ln_p < LINEAR_TAIL {
            tail.ln_p
        } else {
            log(-tail.on(Side::Upper))
        }
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        ln_pdf_by_inversion(self, tail)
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
    fn support(&self) -> Support {
        Support::Real
    }

    fn ln_pdf(&self, y: f64) -> f64 {
        GumbelMin.ln_pdf(-y)
    }

    fn tail(&self, y: f64) -> Tail {
        GumbelMin.tail(-y).mirrored()
    }

    fn invert(&self, tail: Tail) -> f64 {
        -GumbelMin.invert(tail.mirrored())
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        ln_pdf_by_inversion(self, tail)
    }

    fn mean(&self) -> f64 {
        -GumbelMin.mean()
    }

    fn sd(&self) -> f64 {
        GumbelMin.sd()
    }
}
