//! Maximum-likelihood estimates of each family's two parameters.
//!
//! The likelihood equations are in N. L. Johnson, S. Kotz and N. Balakrishnan, Continuous Univariate
//! Distributions, 2nd edition, Wiley: volume 1 (1994), chapters 13 (normal), 14 (lognormal), 17 (gamma) and
//! 21 (Weibull), and volume 2 (1995), chapter 22 (Gumbel).

use libm::{exp, log, log1p, sqrt};
use statrs::function::gamma::digamma;
use statrs::statistics::Statistics;

use crate::dist::{Family, Parameter};
use crate::numeric::root;

/// The families that data is fitted to.
pub const FAMILIES: [Family; 5] =
    [Family::Normal, Family::Lognormal, Family::Weibull, Family::Gumbel, Family::Gamma];

/// The tolerance of each root, as a share of the top of its bracket: a few dozen rounding errors.
const ROOT_TOLERANCE: f64 = 1e-14;

/// In units of mean − minimum, the Gumbel scale lies between 0 and 1. The lower end avoids a division by zero,
/// and the upper end leaves room for rounding.
const GUMBEL_SCALE_BRACKET: (f64, f64) = (1e-9, 1.001);

/// Below this value of ln k − ψ(k), the shape k is over 5,000 and the subtraction loses digits. Two terms of
/// the asymptotic series are then right to about 1e-13.
const GAMMA_SERIES_BELOW: f64 = 1e-4;

/// The values must not all be equal, and must be positive for a family whose support is.
pub fn estimate(family: Family, values: &[f64]) -> Option<[(Parameter, f64); 2]> {
    let logs = |sign: f64| values.iter().map(|&x| sign * log(x)).collect::<Vec<f64>>();
    Some(match family {
        Family::Normal => [(Parameter::Mean, values.mean()), (Parameter::Sd, values.population_std_dev())],
        Family::Lognormal => {
            let logs = logs(1.0);
            [(Parameter::LogMean, logs.iter().mean()), (Parameter::LogSd, logs.iter().population_std_dev())]
        }
        Family::Gumbel => {
            let (location, scale) = gumbel(values)?;
            [(Parameter::Location, location), (Parameter::Scale, scale)]
        }
        Family::Weibull => {
            // −ln x has a Gumbel distribution.
            let (location, scale) = gumbel(&logs(-1.0))?;
            [(Parameter::Shape, 1.0 / scale), (Parameter::Scale, exp(-location))]
        }
        Family::Gamma => {
            let shape = gamma_shape(values)?;
            [(Parameter::Shape, shape), (Parameter::Scale, values.mean() / shape)]
        }
        // To fit one of these, give it an arm above and add it to `FAMILIES`.
        Family::GumbelMin
        | Family::Frechet
        | Family::Exponential
        | Family::Rayleigh
        | Family::Uniform
        | Family::Triangular
        | Family::Beta
        | Family::Tolerance => return None,
    })
}

/// The location and scale. The scale solves `b = mean(x) − Σ x·exp(−x/b) / Σ exp(−x/b)`.
fn gumbel(values: &[f64]) -> Option<(f64, f64)> {
    // The values are shifted to a minimum of 0 and scaled to a mean of 1, so that `exp` cannot overflow.
    let least = Statistics::min(values);
    let unit = values.iter().map(|x| x - least).mean();
    let sums = |b: f64| {
        let scaled = values.iter().map(|x| (x - least) / unit);
        scaled.fold((0.0, 0.0), |(weights, weighted), y| {
            let weight = exp(-y / b);
            (weights + weight, weighted + weight * y)
        })
    };
    let residual = &mut |b| {
        let (weights, weighted) = sums(b);
        b - 1.0 + weighted / weights
    };
    let b = root(residual, GUMBEL_SCALE_BRACKET.0, GUMBEL_SCALE_BRACKET.1, ROOT_TOLERANCE)?;
    Some((least - unit * b * log(sums(b).0 / values.len() as f64), unit * b))
}

/// Solves `ln k − ψ(k) = ln mean(x) − mean(ln x)`.
fn gamma_shape(values: &[f64]) -> Option<f64> {
    let mean = values.mean();
    // The right side, summed as terms that are never negative, so that a small scatter does not cancel.
    let term = |&x: &f64| {
        let excess = (x - mean) / mean;
        excess - if excess > -0.5 { log1p(excess) } else { log(x / mean) }
    };
    let s = values.iter().map(term).mean();
    if s < GAMMA_SERIES_BELOW {
        // Solves 1/(2k) + 1/(12k²) = s, as in H. C. S. Thom (1958), "A note on the gamma distribution",
        // Monthly Weather Review 86(4), 117–122.
        return Some((3.0 + sqrt(9.0 + 12.0 * s)) / (12.0 * s));
    }
    // 1/(2k) < ln k − ψ(k) < 1/k, so k lies between 0.5/s and 1/s.
    root(&mut |k| log(k) - digamma(k) - s, 0.4 / s, 1.0 / s, ROOT_TOLERANCE / s)
}
