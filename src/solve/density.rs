//! The density of a quantity, where a formula gives it.

use super::exact::lognormal;
use super::linear;
use crate::dist::{Distribution, Family, Parameter};
use crate::kernel::NodeId;
use crate::model::Problem;

/// The distribution of `offset + factor·X`.
#[derive(Clone, Debug)]
pub struct Density {
    variable: Distribution,
    offset: f64,
    factor: f64,
}

impl Density {
    pub fn pdf(&self, x: f64) -> f64 {
        self.variable.pdf((x - self.offset) / self.factor) / self.factor.abs()
    }

    pub fn quantile(&self, p: f64) -> f64 {
        self.offset
            + self.factor * if self.factor > 0.0 { self.variable.quantile(p) } else { self.variable.isf(p) }
    }

    pub fn isf(&self, q: f64) -> f64 {
        self.offset
            + self.factor * if self.factor > 0.0 { self.variable.isf(q) } else { self.variable.quantile(q) }
    }
}

/// The density of a normal or lognormal quantity, or of a linear function of one variable.
pub fn bare_density(problem: &Problem, node: NodeId) -> Option<Density> {
    if let Some(affine) = linear::affine_form(problem, &problem.graph, node) {
        if let [(variable, factor)] = affine.linear.terms[..] {
            let variable = problem.marginal(variable).clone();
            return Some(Density { variable, offset: affine.linear.constant, factor });
        }
        if linear::all_normal(problem, &affine.linear) {
            let parameters = [(Parameter::Mean, affine.moments.mean), (Parameter::Sd, affine.moments.sd)];
            return Some(Density {
                variable: Distribution::new(Family::Normal, &parameters).ok()?,
                offset: 0.0,
                factor: 1.0,
            });
        }
    }
    let product = lognormal::product(problem, node)?;
    let log = lognormal::moments(problem, &product.log);
    let variable =
        Distribution::new(Family::Lognormal, &[(Parameter::LogMean, log.mean), (Parameter::LogSd, log.sd)])
            .ok()?;
    Some(Density { variable, offset: 0.0, factor: product.sign })
}
