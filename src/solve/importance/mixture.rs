//! The sampling density, a mixture of normals, and weighted draws from it.

use super::clusters::truncated;
use super::gaussian::Gaussian;
use crate::kernel::Stream;
use crate::numeric::dot;
use crate::solve::event::fails;
use crate::solve::sampling::{Failures, MarginEvaluator, ln_sum};

/// Rounds of expectation-maximisation. Only half of each share follows them, so they need not converge.
const EM_ROUNDS: usize = 6;
/// One point in this many is used, since each costs a density of every component.
const EM_STRIDE: usize = 2;
/// Avoids dividing by zero at a point that no component reaches.
const LEAST_DENSITY: f64 = 1e-300;

pub struct Mixture {
    components: Vec<Gaussian>,
    shares: Vec<f64>,
}

/// The failures among some draws, each weighted by φ over the mixture's density.
#[derive(Default)]
pub struct Draws {
    pub failures: Failures,
    /// Indices of the failures whose margin is undefined.
    pub undefined: Vec<usize>,
}

impl Mixture {
    /// From groups of components, each group with its part of the whole. An empty group's part goes
    /// to the others.
    pub fn of(groups: &[(&[(Gaussian, f64)], f64)]) -> Self {
        let (mut components, mut shares) = (Vec::new(), Vec::new());
        for (group, part) in groups {
            let total: f64 = group.iter().map(|member| member.1).sum();
            components.extend(group.iter().map(|member| member.0.clone()));
            shares.extend(group.iter().map(|member| part * member.1 / total));
        }
        let total: f64 = shares.iter().sum();
        Self { components, shares: shares.iter().map(|share| share / total).collect() }
    }

    /// Moves half of the shares to where expectation-maximisation puts them. The other half stays, so
    /// that a region which these failures missed is still sampled.
    pub fn tuned(mut self, failures: &Failures) -> Self {
        let (points, weights) = truncated(failures);
        let relative = |point: &&[f64]| -> Vec<f64> {
            let ln_densities: Vec<f64> =
                self.components.iter().map(|component| component.ln_density(point)).collect();
            let most = ln_densities.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            ln_densities.iter().map(|ln_density| libm::exp(ln_density - most)).collect()
        };
        let densities: Vec<Vec<f64>> = points.iter().step_by(EM_STRIDE).map(relative).collect();
        let total: f64 = weights.iter().step_by(EM_STRIDE).sum();
        let mut learnt = self.shares.clone();
        for _ in 0..EM_ROUNDS {
            let mut next = vec![0.0; learnt.len()];
            for (row, weight) in densities.iter().zip(weights.iter().step_by(EM_STRIDE)) {
                let scale = weight / total / dot(row, &learnt).max(LEAST_DENSITY);
                next.iter_mut()
                    .zip(row)
                    .zip(&learnt)
                    .for_each(|((next, density), share)| *next += scale * density * share);
            }
            learnt = next;
        }
        let learnt_total: f64 = learnt.iter().sum();
        self.shares
            .iter_mut()
            .zip(learnt)
            .for_each(|(share, learnt)| *share = 0.5 * (*share + learnt / learnt_total));
        self
    }

    pub fn cost(&self) -> f64 {
        self.components.iter().map(Gaussian::cost).sum()
    }

    pub fn draw(&self, evaluator: &mut MarginEvaluator, stream: &mut Stream, count: usize) -> Draws {
        let mut points = evaluator.draw(stream, count, 1.0);
        let mut picks = vec![0.0; count];
        stream.fill_uniform(&mut picks);
        let running_total = |sum: &mut f64, share: &f64| {
            *sum += share;
            Some(*sum)
        };
        let cumulative: Vec<f64> = self.shares.iter().scan(0.0, running_total).collect();
        for (point, pick) in points.chunks_mut(evaluator.dimension).zip(picks) {
            self.components[cumulative.partition_point(|&end| end < pick).min(cumulative.len() - 1)]
                .transform(point);
        }

        let ln_shares: Vec<f64> = self.shares.iter().map(|&share| libm::log(share)).collect();
        let mut terms = ln_shares.clone();
        let mut draws = Draws::default();
        let margins = evaluator.margins(&points);
        for (point, margin) in points.chunks(evaluator.dimension).zip(margins).filter(|draw| fails(draw.1)) {
            for ((term, component), ln_share) in terms.iter_mut().zip(&self.components).zip(&ln_shares) {
                *term = ln_share + component.ln_density(point);
            }
            if margin.is_nan() {
                draws.undefined.push(draws.failures.len());
            }
            draws.failures.push(point, -0.5 * dot(point, point) - ln_sum(&terms));
        }
        draws
    }
}
