//! The normal distribution, with full relative precision in its tails.
//!
//! statrs' `Normal` is off by up to 8e-11 of the tail, where the tests ask for 4e-15. Its quantile is accurate,
//! but depends on the platform and cannot start from a logarithm, so it gives only the first guess.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, SQRT_2};
use std::ops::Range;

use libm::{erfc, exp, fma, log, log1p, sqrt};
use statrs::consts::LN_SQRT_2PI;
use statrs::function::erf::erfc_inv;
use statrs::function::evaluate::polynomial;

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::Given;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support, ln_pdf_by_inversion};
use super::special::ln_complement;
use super::tail::Tail;

/// From here on the asymptotic series of the tail is exact to rounding.
const ASYMPTOTIC_FROM: f64 = 30.0;

/// Below this range, rounding `z/√2` costs the tail only a few ulps. Above it the tail has underflowed.
const CORRECTED: Range<f64> = 4.0..40.0;

/// The exponential of anything less is close to underflow.
const LN_SMALLEST_TAIL: f64 = -700.0;

/// Beyond this the leading terms of the asymptotic quantile are exact to rounding.
const EXACT_ASYMPTOTE_FROM: f64 = 1e5;

/// A tolerance is read as this many standard deviations, so that 99.73% of parts are within it.
const SDS_IN_TOLERANCE: f64 = 3.0;

pub(super) const NORMAL: Definition = Definition {
    name: "Normal",
    aliases: &["N"],
    forms: &[&[Parameter::Mean, Parameter::Sd]],
    allows_unnamed: true,
    optional: &[Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form: |given| Ok(Shape::Normal.at(given.value(Parameter::Mean), given.sd()?)),
};

pub(super) const TOLERANCE: Definition = Definition {
    name: "Tolerance",
    aliases: &[],
    forms: &[&[Parameter::Nominal, Parameter::PlusMinus]],
    allows_unnamed: true,
    optional: &[Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::ShiftAndScale,
    standard_form: tolerance,
};

fn tolerance(given: &Given) -> Result<StandardForm, ParameterError> {
    let sd = given.positive(Parameter::PlusMinus)? / SDS_IN_TOLERANCE;
    Ok(Shape::Normal.at(given.value(Parameter::Nominal), sd))
}

/// `φ(z) = exp(−z²/2) / √(2π)`.
pub fn pdf(z: f64) -> f64 {
    exp(ln_pdf(z))
}

/// `ln φ(z)`.
pub fn ln_pdf(z: f64) -> f64 {
    -0.5 * z * z - LN_SQRT_2PI
}

/// `Φ(z)`.
pub fn cdf(z: f64) -> f64 {
    sf(-z)
}

/// `Φ(−z) = erfc(z/√2) / 2`.
pub fn sf(z: f64) -> f64 {
    /// What `FRAC_1_SQRT_2` lacks of `1/√2`.
    const REMAINDER: f64 = -4.833_646_656_726_457e-17;
    let x = z * FRAC_1_SQRT_2;
    let tail = 0.5 * erfc(x);
    if !CORRECTED.contains(&z) {
        return tail;
    }
    // The tail magnifies the rounding of `x` by z², so correct for it to first order. `libm`'s `fma` is exactly
    // rounded on every platform.
    let lost = fma(z, FRAC_1_SQRT_2, -x) + z * REMAINDER;
    tail * (1.0 - 2.0 * x * lost)
}

/// `ln Φ(−z)`, finite long after the tail itself underflows.
pub fn ln_sf(z: f64) -> f64 {
    if z < 0.0 {
        log1p(-sf(-z))
    } else if z < ASYMPTOTIC_FROM {
        log(sf(z))
    } else {
        ln_pdf(z) + log(mills_ratio(z))
    }
}

/// Mills' ratio `Φ(−z) / φ(z)`. Far out it is `(1 − 1/z² + 3/z⁴ − …) / z`: M. Abramowitz and I. A. Stegun
/// (1964), Handbook of Mathematical Functions, 26.2.12.
pub fn mills_ratio(z: f64) -> f64 {
    if z < ASYMPTOTIC_FROM {
        return sf(z) / pdf(z);
    }
    polynomial(1.0 / (z * z), &[1.0, -1.0, 3.0, -15.0, 105.0, -945.0, 10395.0, -135135.0]) / z
}

/// `Φ⁻¹(p)`.
pub fn quantile(p: f64) -> f64 {
    // A subtraction, so that the median is 0 and not −0.
    0.0 - isf(p)
}

/// `−Φ⁻¹(q)`: the reliability index of a probability of failure.
pub fn isf(q: f64) -> f64 {
    if q > 0.5 { -isf_ln(log((1.0 - q).max(0.0))) } else { isf_ln(log(q)) }
}

/// The `z` at which `ln Φ(−z)` is `ln_q`. One step of Halley's method triples the digits of a first guess.
pub fn isf_ln(ln_q: f64) -> f64 {
    if ln_q > -LN_2 {
        return -isf_ln(ln_complement(ln_q).min(-LN_2));
    }
    if !ln_q.is_finite() {
        return -ln_q;
    }
    let halley = |z: f64| {
        let ratio = mills_ratio(z);
        let step = (ln_sf(z) - ln_q) * ratio;
        z + step / (1.0 + 0.5 * step * (1.0 / ratio - z))
    };
    if ln_q > LN_SMALLEST_TAIL {
        // statrs calls the platform's logarithm. Rounding to single precision drops the bits that may differ.
        return halley(f64::from((SQRT_2 * erfc_inv(2.0 * exp(ln_q))) as f32));
    }
    let z = SQRT_2 * sqrt(-ln_q - LN_SQRT_2PI - 0.5 * (LN_2 + log(-ln_q)));
    if z > EXACT_ASYMPTOTE_FROM { z } else { halley(z) }
}

pub(super) struct Normal;

impl Law for Normal {
    fn support(&self) -> Support {
        Support::Real
    }

    fn ln_pdf(&self, y: f64) -> f64 {
        ln_pdf(y)
    }

    fn tail(&self, y: f64) -> Tail {
        Tail::of_normal(y)
    }

    fn invert(&self, tail: Tail) -> f64 {
        tail.normal()
    }

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        ln_pdf_by_inversion(self, tail)
    }

    fn mean(&self) -> f64 {
        0.0
    }

    fn sd(&self) -> f64 {
        1.0
    }
}
