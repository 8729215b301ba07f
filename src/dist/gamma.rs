//! The gamma distribution, with density `yᵏ⁻¹·e⁻ʸ / Γ(k)`.

use libm::{exp, lgamma, log, sqrt};
use statrs::consts::LN_SQRT_2PI;

use super::normal;
use super::parameter::{Given, Parameter, ParameterError, SHAPES};
use super::shape::{Law, Placed, Shape, Side, Tail};
use super::special::{continued_fraction, deviance, invert_tail, polynomial, stirling_error};

/// From this shape on, three terms of the asymptotic expansion are good to 1e-13.
const LARGE: f64 = 1000.0;

pub(super) fn place(given: &Given) -> Result<Placed, ParameterError> {
    if !given.has(Parameter::Mean) {
        let k = given.shape(Parameter::Shape)?;
        return Ok((Shape::Gamma { k }, given.location(), given.positive(Parameter::Scale)?));
    }
    let (mean, cov) = given.mean_above_location_and_cov()?;
    let k = 1.0 / (cov * cov);
    if !SHAPES.contains(&k) {
        return Err(given.extreme_scatter(cov));
    }
    Ok((Shape::Gamma { k }, given.location(), mean / k))
}

pub(super) struct Gamma {
    pub k: f64,
}

impl Gamma {
    /// `ln(y·f(y))`, arranged so that a large shape loses no digits.
    fn ln_kernel(&self, y: f64) -> f64 {
        0.5 * log(self.k) - LN_SQRT_2PI - stirling_error(self.k) - deviance(self.k, y, y - self.k)
    }

    /// Temme's uniform expansion, for a large shape near its mean, where series converge slowly.
    fn asymptotic_tail(&self, y: f64) -> Tail {
        #[rustfmt::skip]
        const TERMS: [&[f64]; 3] = [
            &[-1.0 / 3.0, 1.0 / 12.0, -2.0 / 135.0, 1.0 / 864.0, 1.0 / 2835.0, -139.0 / 777_600.0,
              1.0 / 25_515.0, -571.0 / 261_273_600.0, -281.0 / 151_559_100.0],
            &[-1.0 / 540.0, -1.0 / 288.0, 1.0 / 378.0, -77.0 / 77_760.0, 1.0 / 4860.0],
            &[25.0 / 6048.0, -139.0 / 51_840.0, 1.0 / 1296.0],
        ];
        let side = if y < self.k { Side::Lower } else { Side::Upper };
        let z = sqrt(2.0 * deviance(self.k, y, y - self.k));
        let eta = side.sign() * z / sqrt(self.k);
        let correction = polynomial(&TERMS.map(|term| polynomial(term, eta)), 1.0 / self.k) / sqrt(self.k);
        Tail { side, ln_p: normal::ln_pdf(z) + log(normal::mills_ratio(z) + side.sign() * correction) }
    }
}

impl Law for Gamma {
    fn ln_pdf(&self, y: f64) -> f64 {
        if y > 0.0 {
            self.ln_kernel(y) - log(y)
        } else if self.k == 1.0 {
            0.0
        } else {
            (1.0 - self.k) * f64::INFINITY
        }
    }

    fn tail(&self, y: f64) -> Tail {
        let k = self.k;
        if k >= LARGE && (y - k).abs() < 0.15 * k {
            return self.asymptotic_tail(y);
        }
        if y > k + 1.0 {
            let fraction = continued_fraction(y - k + 1.0, |n| (n * (k - n), y - k + 1.0 + 2.0 * n));
            return Tail { side: Side::Upper, ln_p: self.ln_kernel(y) - log(fraction) };
        }
        let (mut sum, mut term, mut divisor) = (1.0, 1.0, k);
        while term > 1e-17 * sum {
            divisor += 1.0;
            term *= y / divisor;
            sum += term;
        }
        Tail { side: Side::Lower, ln_p: self.ln_kernel(y) + log(sum / k) }
    }

    fn invert(&self, tail: Tail) -> f64 {
        let k = self.k;
        // F(y) ≤ yᵏ/Γ(k + 1), and close to zero they are equal.
        let least = exp((tail.on(Side::Lower) + lgamma(k + 1.0)) / k);
        if least < 1e-17 {
            return least;
        }
        // Chernoff's bounds put the start beyond the answer, the side from which Newton's method is safe.
        let reach = sqrt(-2.0 * k * tail.ln_p);
        let start = if tail.side == Side::Lower { least.max(k - reach) } else { k + reach - tail.ln_p };
        let at = |t| {
            let y = k * exp(t);
            let ln_tail = self.tail(y).on(tail.side);
            (ln_tail, -tail.side.sign() * exp(self.ln_kernel(y) - ln_tail))
        };
        k * exp(invert_tail(tail.ln_p, log(start / k), &at))
    }

    fn mean(&self) -> f64 {
        self.k
    }

    fn sd(&self) -> f64 {
        sqrt(self.k)
    }
}
