//! The Nataf model: the correlation of the underlying normal variables that gives two marginals a stated
//! Pearson correlation.
//!
//! P.-L. Liu and A. Der Kiureghian, "Multivariate distribution models with prescribed marginals and covariances",
//! Probabilistic Engineering Mechanics 1(2), 1986, 105–112.

use libm::{expm1, log1p, sqrt};

use super::cause::CorrelationError;
use crate::dist::{Distribution, Shape, normal};
use crate::kernel::Joint;
use crate::numeric::{Interval, root};

/// The Hermite polynomials in a marginal's expansion. The rest matter only near ±1, where two more terms make up for them.
const TERMS: usize = 48;

/// The grid steps to try, until one gives the marginal's own variance.
const STEPS: [f64; 4] = [0.25, 0.125, 0.03125, 0.0078125];
/// A finer grid is tried until the variance is this close. Past the worst, the correlation's third digit is unsure.
const GOOD_VARIANCE_ERROR: f64 = 1e-7;
const WORST_VARIANCE_ERROR: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq)]
pub struct NatafError {
    /// The index of the correlation at fault, or of the last among those that contradict each other.
    pub pair: Option<usize>,
    pub cause: CorrelationError,
}

/// Joins `marginals` so that each `(i, j, rho)` of `pearson` is the correlation of the variables themselves.
/// `i` and `j` differ, and `rho` is from −1 to 1.
pub fn joint(
    names: &[&str],
    marginals: Vec<Distribution>,
    pearson: &[(usize, usize, f64)],
) -> Result<Joint, NatafError> {
    if pearson.is_empty() {
        return Ok(Joint::independent(marginals));
    }
    let mut pairs = Pairs { names, marginals: &marginals, expansions: vec![None; marginals.len()] };
    let mut normal = Vec::new();
    for (index, &(i, j, rho)) in pearson.iter().enumerate() {
        let r = pairs.solve(i, j, rho).map_err(|cause| NatafError { pair: Some(index), cause })?;
        if r != 0.0 {
            normal.push((i, j, r));
        }
    }
    Joint::correlated(marginals.clone(), normal.clone())
        .ok_or_else(|| contradiction(names, &marginals, pearson, &normal))
}

struct Pairs<'a> {
    names: &'a [&'a str],
    marginals: &'a [Distribution],
    expansions: Vec<Option<Expansion>>,
}

impl Pairs<'_> {
    /// The correlation in normal space.
    fn solve(&mut self, i: usize, j: usize, rho: f64) -> Result<f64, CorrelationError> {
        let (first, second) = (self.names[i].to_string(), self.names[j].to_string());
        if rho.abs() == 1.0 {
            return Err(CorrelationError::Perfect { first, second, rho });
        }
        if rho == 0.0 {
            return Ok(0.0);
        }
        let curve = self.curve(i, j)?;
        curve.solve(rho).filter(|r| r.abs() < 1.0).ok_or_else(|| {
            let reachable = Interval::new(curve.pearson(-1.0), curve.pearson(1.0));
            CorrelationError::Unreachable { first, second, rho, reachable }
        })
    }

    fn curve(&mut self, i: usize, j: usize) -> Result<Curve, CorrelationError> {
        let log_sd = |k: usize| match self.marginals[k].whole_shape() {
            Some(Shape::Normal) => Some(0.0),
            Some(Shape::Lognormal { sd }) => Some(sd),
            _ => None,
        };
        if let (Some(a), Some(b)) = (log_sd(i), log_sd(j)) {
            return Ok(Curve::closed(a, b));
        }
        let (a, b) = (self.expansion(i)?, self.expansion(j)?);
        let mut coefficients: Vec<f64> = a.hermite.iter().zip(&b.hermite).map(|(a, b)| a * b).collect();
        // The terms left out matter only near ±1, where the correlation is a single integral. Two more terms,
        // one odd and one even, make the series meet those values.
        let (first, second) = (&self.marginals[i], &self.marginals[j]);
        let step = a.step.min(b.step);
        let (mut together, mut opposed) = (0.0, 0.0);
        for (z, x) in first.normal_grid(step) {
            let weighted = step * normal::pdf(z) * a.standardise(x);
            together += weighted * b.standardise(second.at_normal(z));
            opposed += weighted * b.standardise(second.at_normal(-z));
        }
        let (above, below) = (together - series(&coefficients, 1.0), opposed - series(&coefficients, -1.0));
        coefficients.extend([0.5 * (above - below), 0.5 * (above + below)]);
        Ok(Curve::Series(coefficients))
    }

    fn expansion(&mut self, i: usize) -> Result<Expansion, CorrelationError> {
        let (name, marginal) = (self.names[i], &self.marginals[i]);
        if !marginal.sd().is_finite() {
            return Err(CorrelationError::InfiniteVariance(name.into()));
        }
        if self.expansions[i].is_none() {
            self.expansions[i] = Expansion::new(marginal);
        }
        self.expansions[i].ok_or_else(|| CorrelationError::TooSkewed(name.into()))
    }
}

/// A marginal, standardised, as a series in the orthonormal Hermite polynomials of `z`.
#[derive(Clone, Copy)]
struct Expansion {
    mean: f64,
    sd: f64,
    step: f64,
    /// From degree 1.
    hermite: [f64; TERMS],
}

impl Expansion {
    fn new(marginal: &Distribution) -> Option<Self> {
        let mut best = None;
        for step in STEPS {
            let mut expansion =
                Self { mean: marginal.mean(), sd: marginal.sd(), step, hermite: [0.0; TERMS] };
            let roots: [f64; TERMS + 1] = std::array::from_fn(|n| sqrt(n as f64 + 1.0));
            let mut variance = 0.0;
            for (z, x) in marginal.normal_grid(step) {
                let y = expansion.standardise(x);
                let weighted = step * normal::pdf(z) * y;
                variance += weighted * y;
                let (mut before, mut current) = (1.0, z);
                for (n, coefficient) in expansion.hermite.iter_mut().enumerate() {
                    *coefficient += weighted * current;
                    (before, current) = (current, (z * current - roots[n] * before) / roots[n + 1]);
                }
            }
            let error = (variance - 1.0).abs();
            best = (error < WORST_VARIANCE_ERROR).then_some(expansion);
            if error < GOOD_VARIANCE_ERROR {
                break;
            }
        }
        best
    }

    fn standardise(&self, x: f64) -> f64 {
        (x - self.mean) / self.sd
    }
}

/// `Σ cₙ·rⁿ` from `n = 1`.
fn series(coefficients: &[f64], r: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, c| (sum + c) * r)
}

/// The Pearson correlation as a function of the correlation `r` in normal space. It always increases.
enum Curve {
    /// `slope·r`: two normal variables, or a normal and a lognormal one.
    Line { slope: f64 },
    /// `(exp(log_sds·r) − 1) / covs`: two lognormal variables.
    Lognormal { log_sds: f64, covs: f64 },
    /// Mehler's formula: the products of the marginals' Hermite coefficients.
    Series(Vec<f64>),
}

impl Curve {
    /// From the sd of each variable's logarithm, with 0 for a normal variable.
    fn closed(a: f64, b: f64) -> Self {
        let cov = |sd: f64| sqrt(expm1(sd * sd));
        match a.max(b) {
            0.0 => Self::Line { slope: 1.0 },
            sd if a.min(b) == 0.0 => Self::Line { slope: sd / cov(sd) },
            _ => Self::Lognormal { log_sds: a * b, covs: cov(a) * cov(b) },
        }
    }

    fn pearson(&self, r: f64) -> f64 {
        match self {
            Self::Line { slope } => slope * r,
            Self::Lognormal { log_sds, covs } => expm1(log_sds * r) / covs,
            Self::Series(coefficients) => series(coefficients, r),
        }
    }

    fn solve(&self, rho: f64) -> Option<f64> {
        match self {
            Self::Line { slope } => Some(rho / slope),
            Self::Lognormal { log_sds, covs } => Some(log1p(rho * covs) / log_sds),
            Self::Series(_) => root(&mut |r| self.pearson(r) - rho, -1.0, 1.0, 1e-15),
        }
    }
}

/// Names a smallest group of variables whose correlations cannot hold together.
fn contradiction(
    names: &[&str],
    marginals: &[Distribution],
    pearson: &[(usize, usize, f64)],
    normal: &[(usize, usize, f64)],
) -> NatafError {
    /// Narrowing a group takes many factorisations, so a larger one is left as it is.
    const NARROWED: usize = 100;
    let possible = |correlations: &[(usize, usize, f64)], member: &[bool]| {
        let kept = correlations.iter().filter(|&&(i, j, _)| member[i] && member[j]);
        Joint::correlated(marginals.to_vec(), kept.copied().collect()).is_some()
    };
    let all: Vec<usize> = (0..names.len()).collect();
    let up_to = |last: usize| all.iter().map(|&i| i <= last).collect::<Vec<bool>>();
    let last = all.partition_point(|&last| possible(normal, &up_to(last)));
    let mut member = vec![false; names.len()];
    normal
        .iter()
        .filter(|&&(i, j, _)| i.max(j) <= last)
        .for_each(|&(i, j, _)| (member[i], member[j]) = (true, true));
    if member.iter().filter(|&&m| m).count() <= NARROWED {
        for i in 0..last {
            if std::mem::take(&mut member[i]) {
                member[i] = possible(normal, &member);
            }
        }
    }
    let names: Vec<String> = all.iter().filter(|&&i| member[i]).map(|&i| names[i].into()).collect();
    let is_inside = |&(i, j, _): &(usize, usize, f64)| member[i] && member[j];
    let (stated, size) = (pearson.iter().filter(|entry| is_inside(entry)).count(), names.len());
    let cause = CorrelationError::Contradictory {
        names,
        only_in_normal_space: possible(pearson, &member),
        has_unstated_pairs: 2 * stated < size * size.saturating_sub(1),
    };
    NatafError { pair: pearson.iter().rposition(is_inside), cause }
}

#[cfg(test)]
mod tests;
