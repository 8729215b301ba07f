//! Annealing the scatter: sequential Monte Carlo from exaggerated variables down to the real ones.
//!
//! With every standard deviation multiplied by a few, failures are common enough to hit by chance. The
//! factor then goes back to 1 in steps, while Markov chains keep the points inside the failure region,
//! and each step's mean weight is the factor by which pf changes.

use super::chains::{LENGTH, Population, Walker};
use super::{Precision, Replicated, Run, replicate};
use crate::kernel::Stream;
use crate::numeric::{Bracket, dot, narrow};
use crate::solve::Activity;
use crate::solve::event::Event;
use crate::solve::sampling::{Effort, Probe, Purpose, Reporter, effective_size, ln_sum, resample};

/// Mild spreads come first, since they still see small regions near the origin. Those under 1 serve
/// events that need many variables to be unusually close to their medians.
const SPREADS: [f64; 11] = [1.25, 1.6, 2.0, 2.6, 3.4, 4.5, 6.0, 9.0, 0.8, 0.6, 0.35];
const COMMON_ENOUGH: f64 = 4e-3;
const MOST_STEPS: usize = 80;

pub fn simulate(event: &Event, effort: &Effort, precision: Precision, reporter: &mut Reporter) -> Replicated {
    let pilot = effort.affords(2e6, event.cost()).clamp(500, (8000.0 * effort.scale.max(0.5)) as usize);
    let mut probe = Probe::new(event);
    let mut stream = effort.stream(Purpose::Annealing, u64::MAX);
    let (mut spread, mut share) = (1.0, 0.0);
    for trial in SPREADS {
        let hits = failing(&mut probe, &mut stream, pilot, trial).margins.len() as f64 / pilot as f64;
        if hits > share {
            (spread, share) = (trial, hits);
        }
        if share >= COMMON_ENOUGH {
            break;
        }
    }
    if share == 0.0 {
        return Replicated { evaluations: probe.evaluations, ..Replicated::default() };
    }
    let chains = (pilot / 40).max(50);
    let samples = ((chains as f64 / share) as usize).min(6 * pilot);
    let one = |probe: &mut Probe, number| {
        run(probe, &mut effort.stream(Purpose::Annealing, number), spread, samples, chains)
    };
    let result = replicate(Activity::Annealing, event, effort, precision, reporter, &one);
    Replicated { evaluations: result.evaluations + probe.evaluations, ..result }
}

fn failing(probe: &mut Probe, stream: &mut Stream, samples: usize, spread: f64) -> Population {
    let mut found = Population::default();
    for start in (0..samples).step_by(1024) {
        let points = probe.draw(stream, (samples - start).min(1024), spread);
        found.append(&Population::evaluate(probe, points).below(0.0));
    }
    found
}

fn run(probe: &mut Probe, stream: &mut Stream, mut spread: f64, samples: usize, chains: usize) -> Run {
    let mut population = failing(probe, stream, samples, spread);
    if population.margins.is_empty() {
        return Run::default();
    }
    let mut ln_pf = libm::log(population.margins.len() as f64 / samples as f64);
    let mut walker = Walker::default();
    let dimension = probe.dimension;
    for _ in 0..MOST_STEPS {
        let squares: Vec<f64> = population.points.chunks(dimension).map(|u| dot(u, u)).collect();
        // The ratio of the two normal densities at each point: its logarithm's mean, and the weights.
        let reweigh = |next: f64| {
            let rate = 0.5 * (1.0 / (spread * spread) - 1.0 / (next * next));
            let ln_weights: Vec<f64> = squares.iter().map(|square| rate * square).collect();
            let total = ln_sum(&ln_weights);
            let ln_mean =
                total - libm::log(squares.len() as f64) + dimension as f64 * libm::log(spread / next);
            (ln_mean, ln_weights.iter().map(|ln_weight| libm::exp(ln_weight - total)).collect::<Vec<f64>>())
        };
        let mut spare =
            |next: f64| effective_size(&reweigh(next).1) / squares.len() as f64 - 3.0 / LENGTH as f64;
        let next = Bracket::of((spread, 0.7), (1.0, spare(1.0)))
            .map_or(1.0, |bracket| narrow(bracket, 1e-4, 0.1, &mut spare).other.0);
        let (ln_mean, weights) = reweigh(next);
        (ln_pf, spread) = (ln_pf + ln_mean, next);
        let mut offset = [0.0];
        stream.fill_uniform(&mut offset);
        let seeds = population.select(resample(&weights, chains, offset[0]).into_iter());
        population = walker.grow(probe, stream, seeds, spread, 0.0);
        if spread == 1.0 {
            return Run { pf: libm::exp(ln_pf), failing: population.points, levels: Vec::new() };
        }
    }
    Run::default()
}
