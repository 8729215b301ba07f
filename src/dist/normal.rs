//! The standard normal distribution, with full relative precision in its tails.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, SQRT_2};

use libm::{erfc, exp, fma, log, log1p, sqrt};
use statrs::consts::LN_SQRT_2PI;
use statrs::function::erf::erfc_inv;

use super::shape::{Law, Tail};
use super::special::{ln_complement, polynomial};

/// From here on the asymptotic series of the tail is exact to rounding.
const FAR: f64 = 30.0;

pub fn pdf(z: f64) -> f64 {
    exp(ln_pdf(z))
}

pub fn ln_pdf(z: f64) -> f64 {
    -0.5 * z * z - LN_SQRT_2PI
}

/// `Φ(z)`.
pub fn cdf(z: f64) -> f64 {
    sf(-z)
}

/// `Φ(−z)`.
pub fn sf(z: f64) -> f64 {
    /// What `FRAC_1_SQRT_2` lacks of `1/√2`.
    const REMAINDER: f64 = -4.833_646_656_726_457e-17;
    let x = z * FRAC_1_SQRT_2;
    let tail = 0.5 * erfc(x);
    if !(4.0..40.0).contains(&z) {
        return tail;
    }
    // The tail magnifies the rounding of `x` by z², so put that back.
    let lost = fma(z, FRAC_1_SQRT_2, -x) + z * REMAINDER;
    tail * (1.0 - 2.0 * x * lost)
}

/// `ln Φ(−z)`, finite long after the tail itself underflows.
pub fn ln_sf(z: f64) -> f64 {
    if z < 0.0 {
        log1p(-sf(-z))
    } else if z < FAR {
        log(sf(z))
    } else {
        ln_pdf(z) + log(mills_ratio(z))
    }
}

/// `Φ(−z) / φ(z)`.
pub fn mills_ratio(z: f64) -> f64 {
    if z < FAR {
        return sf(z) / pdf(z);
    }
    polynomial(&[1.0, -1.0, 3.0, -15.0, 105.0, -945.0, 10395.0, -135135.0], 1.0 / (z * z)) / z
}

/// `Φ⁻¹(p)`.
pub fn quantile(p: f64) -> f64 {
    0.0 - isf(p)
}

/// `−Φ⁻¹(q)`: the reliability index of a probability of failure.
pub fn isf(q: f64) -> f64 {
    if q > 0.5 { -isf_ln(log((1.0 - q).max(0.0))) } else { isf_ln(log(q)) }
}

/// The `z` at which `ln Φ(−z)` is `ln_q`.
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
    if ln_q > -700.0 {
        // statrs calls the platform's logarithm. Cutting its answer short hides the last bit of that.
        return halley(f64::from((SQRT_2 * erfc_inv(2.0 * exp(ln_q))) as f32));
    }
    let z = SQRT_2 * sqrt(-ln_q - LN_SQRT_2PI - 0.5 * (LN_2 + log(-ln_q)));
    if z > 1e5 { z } else { halley(z) }
}

pub(super) struct Normal;

impl Law for Normal {
    fn ln_pdf(&self, y: f64) -> f64 {
        ln_pdf(y)
    }

    fn tail(&self, y: f64) -> Tail {
        Tail::of_normal(y)
    }

    fn invert(&self, tail: Tail) -> f64 {
        tail.normal()
    }

    fn mean(&self) -> f64 {
        0.0
    }

    fn sd(&self) -> f64 {
        1.0
    }
}
