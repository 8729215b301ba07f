//! Ranks the families that could have given a column of data, and writes each as a line of a sheet.
//!
//! Each family is fitted by maximum likelihood and ranked by Akaike's information criterion (AIC). The
//! Anderson-Darling statistic A² says whether even the best of them fits.
//!
//! - H. Akaike (1974), "A new look at the statistical model identification", IEEE Transactions on Automatic
//!   Control 19(6), 716–723.
//! - T. W. Anderson and D. A. Darling (1954), "A test of goodness of fit", Journal of the American Statistical
//!   Association 49(268), 765–769.
//! - R. B. D'Agostino and M. A. Stephens, editors (1986), Goodness-of-Fit Techniques, Marcel Dekker, chapter 4.
//! - K. P. Burnham and D. R. Anderson (2002), Model Selection and Multimodel Inference, 2nd edition, Springer,
//!   chapter 2.

use std::ops::Range;

use libm::{ceil, log10};
use statrs::statistics::Statistics;

use super::likelihood::{FAMILIES, estimate};
use crate::dist::{Distribution, Family, Parameter, normal};
use crate::sheet::{Sheet, edit};
use crate::units::{number, plain};

/// Two parameters can match any two values, which would leave nothing to judge the fit by.
const MIN_VALUES: usize = 3;

/// With fewer values, the standard deviation has a standard error of more than 13%.
const SMALL_SAMPLE: usize = 30;

/// About the 1% point of A² for these families when both parameters are estimated (D'Agostino and Stephens).
const ANDERSON_DARLING_CRITICAL: f64 = 1.05;

/// A lead in AIC below this is weak evidence (Burnham and Anderson).
const CLOSE_AIC: f64 = 2.0;

/// The sizes of mean and standard deviation that a sheet can read back, with room to convert any unit to SI.
const READABLE_SIZES: Range<f64> = 1e-60..1e60;

/// Significant digits in a written sd or shape, so that rounding hardly moves a tail probability.
const PARAMETER_DIGITS: usize = 5;

pub struct Ranking {
    /// In increasing order.
    pub values: Vec<f64>,
    pub mean: f64,
    /// The sample standard deviation, with the divisor n − 1.
    pub sd: f64,
    /// In order of AIC, the best first. There is at least one.
    pub fits: Vec<Fit>,
    pub warnings: Vec<String>,
}

pub struct Fit {
    /// In the unit of the data.
    pub distribution: Distribution,
    pub parameters: [(Parameter, f64); 2],
    pub log_likelihood: f64,
    pub aic: f64,
    pub anderson_darling: f64,
}

pub fn rank(values: &[f64]) -> Result<Ranking, String> {
    let mut values = values.to_vec();
    values.sort_unstable_by(f64::total_cmp);
    let count = values.len();
    if count < MIN_VALUES {
        return Err(format!("A fit needs at least {MIN_VALUES} values, and this column has {count}."));
    }
    if values[0] == values[count - 1] {
        return Err(format!(
            "Every value is {}: there is no scatter to fit. Write it as a constant.",
            number(values[0], 12)
        ));
    }
    let mut warnings = Vec::new();
    let (families, left_out): (Vec<Family>, Vec<Family>) =
        FAMILIES.into_iter().partition(|&family| values[0] > 0.0 || takes_negative_values(family));
    if let [others @ .., last] = &left_out[..] {
        let others: Vec<&str> = others.iter().map(|family| family.name()).collect();
        warnings.push(format!(
            "{} and {} are not fitted, since not every value is positive.",
            others.join(", "),
            last.name()
        ));
    }
    let mut fits = Vec::new();
    for family in families {
        match Fit::new(family, &values) {
            Some(fit) => fits.push(fit),
            None => warnings.push(format!(
                "{} is not fitted: the scatter is too small or too large for it.",
                family.name()
            )),
        }
    }
    if fits.is_empty() {
        return Err("These values are too large, too small or too nearly equal to fit.".to_string());
    }
    fits.sort_by(|a, b| a.aic.total_cmp(&b.aic));
    warnings.extend(cautions(count, &fits));
    Ok(Ranking { mean: values.iter().mean(), sd: values.iter().std_dev(), values, fits, warnings })
}

/// Warnings about how far the ranking can be trusted.
fn cautions(count: usize, fits: &[Fit]) -> Vec<String> {
    let mut cautions = Vec::new();
    if count < SMALL_SAMPLE {
        // For normal data, the relative standard error of the sd is about 1/√(2(n − 1)).
        let error = number(100.0 / libm::sqrt(2.0 * (count - 1) as f64), 2);
        cautions.push(format!(
            "Small sample: with {count} values the standard deviation is itself uncertain by about {error}%, and \
             the ranking is largely chance."
        ));
    }
    if fits.iter().all(|fit| fit.anderson_darling > ANDERSON_DARLING_CRITICAL) {
        cautions.push(
            "No family fits well: every Anderson-Darling statistic is above its 1% point. Look for outliers or \
             mixed batches."
                .to_string(),
        );
    }
    let close: Vec<&str> =
        fits.iter().filter(|fit| fit.aic - fits[0].aic < CLOSE_AIC).map(Fit::name).collect();
    let tie = match close.split_last() {
        Some((last, others @ [_, ..])) => {
            format!(" {} and {last} fit about equally well.", others.join(", "))
        }
        _ => String::new(),
    };
    let count = number(count as f64, 7);
    cautions.push(format!(
        "Beyond about 1 in {count}, the tail comes from the choice of family, not from the data.{tie}"
    ));
    cautions
}

impl Ranking {
    /// "36 values from 318.2 to 381, mean 353.41, sd 17.04"
    pub fn summary(&self) -> String {
        let (count, digits) = (self.values.len(), centre_digits(self.mean, self.sd));
        let [least, greatest, mean] =
            [self.values[0], self.values[count - 1], self.mean].map(|x| number(x, digits - 1));
        format!(
            "{} values from {least} to {greatest}, mean {mean}, sd {}",
            number(count as f64, 7),
            number(self.sd, 3)
        )
    }
}

/// The significant digits that give a mean to a ten-thousandth of its sd or so.
fn centre_digits(mean: f64, sd: f64) -> usize {
    (4.0 + ceil(log10(mean.abs() / sd))).clamp(PARAMETER_DIGITS as f64, 17.0) as usize
}

fn takes_negative_values(family: Family) -> bool {
    Distribution::new(family, &[(Parameter::Mean, 1.0), (Parameter::Sd, 0.1)])
        .is_ok_and(|distribution| distribution.support().low < 0.0)
}

impl Fit {
    fn new(family: Family, sorted: &[f64]) -> Option<Self> {
        let parameters = estimate(family, sorted)?;
        let distribution = Distribution::new(family, &parameters).ok()?;
        // A sheet must be able to read the line back, in any unit.
        let (mean, sd) = (distribution.mean(), distribution.sd());
        if !READABLE_SIZES.contains(&sd) || (mean != 0.0 && !READABLE_SIZES.contains(&mean.abs())) {
            return None;
        }
        if family != Family::Weibull {
            Distribution::new(family, &[(Parameter::Mean, mean), (Parameter::Sd, sd)]).ok()?;
        }
        let log_likelihood: f64 = sorted.iter().map(|&x| distribution.ln_pdf(x)).sum();
        let n = sorted.len() as f64;
        // A² = −n − Σ [(2i + 1) ln F(xᵢ) + (2n − 2i − 1) ln(1 − F(xᵢ))] / n, with i from 0.
        let term = |(i, &x): (usize, &f64)| {
            let (z, weight) = (distribution.to_normal(x), 2.0 * i as f64 + 1.0);
            -1.0 - (weight * normal::ln_sf(-z) + (2.0 * n - weight) * normal::ln_sf(z)) / n
        };
        let anderson_darling: f64 = sorted.iter().enumerate().map(term).sum();
        let aic = 2.0 * parameters.len() as f64 - 2.0 * log_likelihood;
        (aic.is_finite() && anderson_darling.is_finite()).then_some(Self {
            distribution,
            parameters,
            log_likelihood,
            aic,
            anderson_darling,
        })
    }

    pub fn name(&self) -> &'static str {
        self.distribution.family().name()
    }

    /// The family and its parameters, as a sheet writes them.
    pub fn call(&self) -> String {
        let (mean, sd) = (self.distribution.mean(), self.distribution.sd());
        let digits = centre_digits(mean, sd);
        let parameters = match (self.distribution.family(), self.parameters) {
            (Family::Weibull, [(_, shape), (_, scale)]) => {
                format!("shape={}, scale={}", plain(shape, PARAMETER_DIGITS), plain(scale, digits))
            }
            _ => format!("mean={}, sd={}", plain(mean, digits), plain(sd, PARAMETER_DIGITS)),
        };
        format!("{}({parameters})", self.name())
    }

    /// The whole line of a sheet: `Sy ~ Normal(mean=351.27, sd=12.41) MPa`.
    pub fn line(&self, name: &str, unit: &str) -> String {
        format!("{name} ~ {}{}", self.call(), edit::unit_text(&Sheet::default(), unit))
    }
}
