//! The approximate mean and standard deviation of quantities that are not linear in the variables.
//!
//! A tangent at the means can be far out: it gives √(x² + y²) a mean of 0. These come from a small, fixed set
//! of evenly spread points (Richtmyer's sequence, with each point's mirror image), so they follow a
//! slider smoothly. They are good to about two digits of the standard deviation.

use super::Moments;
use crate::dist::normal;
use crate::kernel::NodeId;
use crate::model::Problem;

const PAIRS: usize = 2048;

/// A larger graph would hold up the page's own thread.
const MAX_NODES: usize = 500;

/// If one point holds more than this share of the variance, the tail decides it, and it may not even exist.
const MAX_SHARE_OF_VARIANCE: f64 = 0.1;

/// For each node, `None` if it can be undefined, if its tail is too heavy, or if the problem is too large.
pub fn sampled_moments(problem: &Problem, nodes: &[NodeId]) -> Vec<Option<Moments>> {
    if nodes.is_empty() || problem.graph.nodes().len() + problem.variables.len() > MAX_NODES {
        return vec![None; nodes.len()];
    }
    let is_prime = |n: &u32| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    let columns: Vec<_> = (2..).filter(is_prime).take(problem.variables.len()).map(normal_column).collect();
    let mut samples = vec![Vec::with_capacity(2 * PAIRS); nodes.len()];
    for pair in 0..PAIRS {
        for sign in [1.0, -1.0] {
            let u: Vec<f64> = columns.iter().map(|column| sign * column[pair]).collect();
            let values = problem.graph.values(&problem.joint.physical(&u));
            samples.iter_mut().zip(nodes).for_each(|(samples, node)| samples.push(values[node.index()]));
        }
    }
    samples.iter().map(|samples| moments_of(samples)).collect()
}

/// Standard normal values from the multiples of √prime, scaled to a variance of exactly 1.
fn normal_column(prime: u32) -> Vec<f64> {
    let step = f64::from(prime).sqrt();
    let column: Vec<f64> = (1..=PAIRS).map(|k| normal::quantile((k as f64 * step).fract())).collect();
    let sd = crate::numeric::norm(&column) / (PAIRS as f64).sqrt();
    column.into_iter().map(|u| u / sd).collect()
}

fn moments_of(samples: &[f64]) -> Option<Moments> {
    let count = samples.len() as f64;
    let mean = samples.iter().sum::<f64>() / count;
    let squares = || samples.iter().map(|sample| (sample - mean) * (sample - mean));
    let total: f64 = squares().sum();
    let is_settled = total.is_finite() && squares().all(|square| square <= MAX_SHARE_OF_VARIANCE * total);
    is_settled.then(|| Moments { mean, sd: (total / count).sqrt() })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::model::Model;
    use crate::testing::assert_close;

    fn of(variables: &str, formula: &str) -> Option<Moments> {
        let problem = Model::of(&format!("{variables}\nfail when {formula} > 100")).problem;
        sampled_moments(&problem, &[problem.modes.raw[0].sides.as_ref().unwrap().stress])[0]
    }

    #[test]
    fn moments_are_near_their_closed_forms() {
        let standard = "x ~ Normal(0, 1)\ny ~ Normal(0, 1)";
        let uniform = "a ~ Uniform(0, 1)\nb ~ Uniform(0, 1)\nc ~ Uniform(0, 1)";
        let correlated = "x ~ Normal(10, 1)\ny ~ Normal(10, 1)\ncorrelation(x, y) = 0.5";
        for (variables, formula, mean, variance) in [
            (standard, "sqrt(x^2 + y^2)", (PI / 2.0).sqrt(), 2.0 - PI / 2.0),
            (uniform, "a * b * c", 0.125, 1.0 / 27.0 - 1.0 / 64.0),
            (correlated, "x * y", 100.5, 301.25),
        ] {
            let found = of(variables, formula).unwrap();
            assert_close(found.mean, mean, 0.01, formula);
            assert_close(found.sd, f64::sqrt(variance), 0.03, formula);
        }
    }

    #[test]
    fn a_quantity_with_a_pole_or_an_undefined_region_has_none() {
        assert_eq!(of("x ~ Normal(1, 1)", "1 / x"), None);
        assert_eq!(of("x ~ Normal(1, 1)", "sqrt(x)"), None);
    }
}
