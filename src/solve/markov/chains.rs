//! Markov chains that sample a normal distribution within a region.
//!
//! S. L. Cotter, G. O. Roberts, A. M. Stuart and D. White, "MCMC methods for functions: modifying old
//! algorithms to make them faster", Statistical Science 28 (2013), 424–446.
//!
//! I. Papaioannou, W. Betz, K. Zwirglmaier and D. Straub, "MCMC algorithms for subset simulation",
//! Probabilistic Engineering Mechanics 41 (2015), 89–103.

use crate::kernel::Stream;
use crate::solve::sampling::MarginEvaluator;

/// States in a chain, its seed included. So a tenth of each level seeds the next, as Au and Beck advise.
pub const LENGTH: usize = 10;
/// The step is tuned to this rate of acceptance. Longer steps are mostly refused, and shorter ones barely
/// move.
const TARGET_ACCEPTANCE: f64 = 0.4;
/// √(1 − ρ²) before any tuning: the starting value of Papaioannou and others.
const FIRST_STEP: f64 = 0.6;

/// Points one after another, and the margin at each. An undefined margin is −∞.
#[derive(Clone, Default)]
pub struct Population {
    pub points: Vec<f64>,
    pub margins: Vec<f64>,
}

impl Population {
    pub fn evaluate(evaluator: &mut MarginEvaluator, points: Vec<f64>) -> Self {
        let mut margins = evaluator.margins(&points);
        margins.iter_mut().filter(|margin| margin.is_nan()).for_each(|margin| *margin = f64::NEG_INFINITY);
        Self { points, margins }
    }

    pub fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        let dimension = self.points.len() / self.margins.len().max(1);
        let mut chosen = Self::default();
        for index in indices {
            chosen.points.extend_from_slice(&self.points[index * dimension..][..dimension]);
            chosen.margins.push(self.margins[index]);
        }
        chosen
    }

    pub fn below(&self, threshold: f64) -> Self {
        self.select((0..self.margins.len()).filter(|&i| self.margins[i] < threshold))
    }

    pub fn append(&mut self, other: &Self) {
        self.points.extend_from_slice(&other.points);
        self.margins.extend_from_slice(&other.margins);
    }
}

/// The preconditioned Crank-Nicolson move u' = ρu + √(1 − ρ²)·ξ. It leaves the normal distribution as it
/// is in any dimension, so a move is refused only if it leaves the region.
pub struct PcnSampler {
    step: f64,
}

impl Default for PcnSampler {
    fn default() -> Self {
        Self { step: FIRST_STEP }
    }
}

impl PcnSampler {
    /// Grows a chain from each seed, under a normal of this `spread` with the margin below `threshold`.
    pub fn grow(
        &mut self,
        evaluator: &mut MarginEvaluator,
        stream: &mut Stream,
        seeds: Population,
        spread: f64,
        threshold: f64,
    ) -> Population {
        let (count, dimension) = (seeds.margins.len(), evaluator.dimension);
        let mut all = seeds.clone();
        let mut current = seeds;
        for _ in 1..LENGTH {
            let rho = (1.0 - self.step * self.step).sqrt();
            let mut points = evaluator.draw(stream, count, self.step * spread);
            points.iter_mut().zip(&current.points).for_each(|(new, old)| *new += rho * old);
            let proposed = Population::evaluate(evaluator, points);
            let mut accepted = 0.0;
            for chain in (0..count).filter(|&chain| proposed.margins[chain] < threshold) {
                let place = chain * dimension..(chain + 1) * dimension;
                current.points[place.clone()].copy_from_slice(&proposed.points[place]);
                current.margins[chain] = proposed.margins[chain];
                accepted += 1.0;
            }
            self.step = (self.step * libm::exp(accepted / count as f64 - TARGET_ACCEPTANCE)).min(1.0);
            all.append(&current);
        }
        all
    }
}
