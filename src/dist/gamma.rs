//! The gamma distribution, with density `yᵏ⁻¹·e⁻ʸ / Γ(k)`.
//!
//! The tails come from the power series of the incomplete gamma function up to `y = k + 1`, and from Legendre's
//! continued fraction beyond: NIST Digital Library of Mathematical Functions, §8.7 and §8.9. A large shape takes
//! N. M. Temme (1979), "The asymptotic expansion of the incomplete gamma functions", SIAM Journal on
//! Mathematical Analysis 10(4), 757–766.
//!
//! statrs' `Gamma` is off by 4e-10 of the tail at `k = 250,000`, and misses the quantile at `z = −12` by many
//! orders of magnitude for `k = 0.2` and `k = 4`.

use libm::{exp, lgamma, log, sqrt};
use statrs::consts::LN_SQRT_2PI;
use statrs::function::evaluate::polynomial;

use super::error::ParameterError;
use super::family::{Definition, MomentFit};
use super::given::{Given, SHAPE_RANGE};
use super::normal;
use super::parameter::Parameter;
use super::shape::{Law, Shape, StandardForm, Support, ln_pdf_by_inversion};
use super::special::{continued_fraction, deviance, invert_tail, stirling_error};
use super::tail::{Side, Tail};

/// From this shape on, three terms of the asymptotic expansion are good to 1e-13.
const LARGE_SHAPE: f64 = 1000.0;

/// The expansion's coefficients are Taylor series about the mean, and keep that accuracy this far from it, as
/// a share of the mean. Further out the series and the continued fraction converge quickly.
const ASYMPTOTIC_REACH: f64 = 0.15;

/// A relative correction below this is lost in rounding.
const NEGLIGIBLE: f64 = 1e-17;

pub(super) const GAMMA: Definition = Definition {
    name: "Gamma",
    aliases: &[],
    forms: &[&[Parameter::Mean, Parameter::Sd], &[Parameter::Shape, Parameter::Scale]],
    allows_unnamed: false,
    optional: &[Parameter::Location, Parameter::Min, Parameter::Max],
    moment_fit: MomentFit::KeepLocation,
    standard_form,
};

/// From the moments, `k = 1/cov²` and `scale = mean/k`.
fn standard_form(given: &Given) -> Result<StandardForm, ParameterError> {
    if !given.has(Parameter::Mean) {
        let k = given.shape(Parameter::Shape)?;
        return Ok(Shape::Gamma { k }.at(given.location(), given.positive(Parameter::Scale)?));
    }
    let (mean, cov) = given.mean_above_location_and_cov()?;
    let k = 1.0 / (cov * cov);
    if !SHAPE_RANGE.contains(&k) {
        return Err(given.extreme_scatter(cov));
    }
    Ok(Shape::Gamma { k }.at(given.location(), mean / k))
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
        /// The Taylor coefficients in `η` of Temme's `c₀`, `c₁` and `c₂`.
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
        let correction = polynomial(1.0 / self.k, &TERMS.map(|term| polynomial(eta, term))) / sqrt(self.k);
        Tail { side, ln_p: normal::ln_pdf(z) + log(normal::mills_ratio(z) + side.sign() * correction) }
    }
}

impl Law for Gamma {
    fn support(&self) -> Support {
        Support::Positive
    }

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
        if k >= LARGE_SHAPE && (y - k).abs() < ASYMPTOTIC_REACH * k {
            return self.asymptotic_tail(y);
        }
        if y > k + 1.0 {
            let fraction = continued_fraction(y - k + 1.0, |n| (n * (k - n), y - k + 1.0 + 2.0 * n));
            return Tail { side: Side::Upper, ln_p: self.ln_kernel(y) - log(fraction) };
        }
        let (mut sum, mut term, mut divisor) = (1.0, 1.0, k);
        while term > NEGLIGIBLE * sum {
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
        if least < NEGLIGIBLE {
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

    fn ln_pdf_at(&self, tail: Tail) -> f64 {
        ln_pdf_by_inversion(self, tail)
    }

    fn mean(&self) -> f64 {
        self.k
    }

    fn sd(&self) -> f64 {
        sqrt(self.k)
    }
}
