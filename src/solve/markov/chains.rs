//! Markov chains that sample a normal distribution within a region.

use crate::kernel::Stream;
use crate::solve::sampling::Probe;

/// States in a chain, its seed included.
pub const LENGTH: usize = 10;
const BEST_ACCEPTANCE: f64 = 0.4;

/// Points one after another, and the margin at each. An undefined margin is −∞.
#[derive(Clone, Default)]
pub struct Population {
    pub points: Vec<f64>,
    pub margins: Vec<f64>,
}

impl Population {
    pub fn evaluate(probe: &mut Probe, points: Vec<f64>) -> Self {
        let mut margins = probe.margins(&points);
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
pub struct Walker {
    step: f64,
}

impl Default for Walker {
    fn default() -> Self {
        Self { step: 0.6 }
    }
}

impl Walker {
    /// Grows a chain from each seed, under a normal of this `spread` with the margin below `threshold`.
    pub fn grow(
        &mut self,
        probe: &mut Probe,
        stream: &mut Stream,
        seeds: Population,
        spread: f64,
        threshold: f64,
    ) -> Population {
        let (count, dimension) = (seeds.margins.len(), probe.dimension);
        let mut all = seeds.clone();
        let mut current = seeds;
        for _ in 1..LENGTH {
            let rho = (1.0 - self.step * self.step).sqrt();
            let mut points = probe.draw(stream, count, self.step * spread);
            points.iter_mut().zip(&current.points).for_each(|(new, old)| *new += rho * old);
            let proposed = Population::evaluate(probe, points);
            let mut accepted = 0.0;
            for chain in (0..count).filter(|&chain| proposed.margins[chain] < threshold) {
                let place = chain * dimension..(chain + 1) * dimension;
                current.points[place.clone()].copy_from_slice(&proposed.points[place]);
                current.margins[chain] = proposed.margins[chain];
                accepted += 1.0;
            }
            self.step = (self.step * libm::exp(accepted / count as f64 - BEST_ACCEPTANCE)).min(1.0);
            all.append(&current);
        }
        all
    }
}
