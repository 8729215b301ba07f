//! Maximum-likelihood estimates of each family's two parameters.

use libm::{exp, log, log1p, sqrt};
use statrs::function::gamma::digamma;
use statrs::statistics::Statistics;

use crate::dist::{Family, Parameter};
use crate::numeric::root;

pub const FAMILIES: [Family; 5] =
    [Family::Normal, Family::Lognormal, Family::Weibull, Family::Gumbel, Family::Gamma];

/// The values must differ, and be positive for a family that is.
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
        _ => return None,
    })
}

/// The location and scale. The scale solves `b = mean(x) − Σ x·exp(−x/b) / Σ exp(−x/b)`.
fn gumbel(values: &[f64]) -> Option<(f64, f64)> {
    // Measured from the least value in units of the mean's distance from it, nothing can overflow.
    let least = Statistics::min(values);
    let unit = values.iter().map(|x| x - least).mean();
    let sums = |b: f64| {
        let scaled = values.iter().map(|x| (x - least) / unit);
        scaled.fold((0.0, 0.0), |(weights, weighted), y| {
            let weight = exp(-y / b);
            (weights + weight, weighted + weight * y)
        })
    };
    let miss = &mut |b| {
        let (weights, weighted) = sums(b);
        b - 1.0 + weighted / weights
    };
    let b = root(miss, 1e-9, 1.001, 1e-14)?;
    Some((least - unit * b * log(sums(b).0 / values.len() as f64), unit * b))
}

/// Solves `ln k − ψ(k) = ln mean(x) − mean(ln x)`.
fn gamma_shape(values: &[f64]) -> Option<f64> {
    let mean = values.mean();
    let gap = |&x: &f64| {
        let excess = (x - mean) / mean;
        excess - if excess > -0.5 { log1p(excess) } else { log(x / mean) }
    };
    let s = values.iter().map(gap).mean();
    if s < 1e-4 {
        // Here ln k − ψ(k) cancels, and 1/(2k) + 1/(12k²) is exact to rounding.
        return Some((3.0 + sqrt(9.0 + 12.0 * s)) / (12.0 * s));
    }
    root(&mut |k| log(k) - digamma(k) - s, 0.4 / s, 1.0 / s, 1e-14 / s)
}
