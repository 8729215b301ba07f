//! Annealing the scatter: sequential Monte Carlo from exaggerated variables down to the real ones.
//!
//! With every standard deviation multiplied by a few, failures are common enough to hit by chance. The
//! factor then goes back to 1 in steps, while Markov chains keep the points inside the failure region,
//! and each step's mean weight is the factor by which pf changes.
//!
//! P. Del Moral, A. Doucet and A. Jasra, "Sequential Monte Carlo samplers", Journal of the Royal Statistical
//! Society B 68 (2006), 411–436.

use super::chains::{LENGTH, PcnSampler, Population};
use super::{Replicated, Run, StoppingRule, replicate};
use crate::kernel::Stream;
use crate::numeric::{Bracket, dot, narrow};
use crate::solve::Activity;
use crate::solve::event::Event;
use crate::solve::sampling::{
    Budget, MarginEvaluator, ProgressReporter, Purpose, effective_size, ln_sum, resample,
};

/// Mild spreads come first, since they still see small regions near the origin. Those under 1 serve
/// events that need many variables to be unusually close to their medians.
const SPREADS: [f64; 11] = [1.25, 1.6, 2.0, 2.6, 3.4, 4.5, 6.0, 9.0, 0.8, 0.6, 0.35];
/// The first spread at which this share of samples fails is used. A higher share would give more seeds, from
/// a wider spread that needs more steps and can hide a small region.
const COMMON_ENOUGH: f64 = 4e-3;
/// A run that has not reached a spread of 1 by then counts as finding no failure.
const MOST_STEPS: usize = 80;
/// The work of trying one spread, within the next three limits.
const PILOT_WORK: f64 = 2e6;
/// Fewer samples would seldom hit an event that is just common enough.
const SMALLEST_PILOT: usize = 500;
/// This many hit it about thirty times, which is enough to size the runs.
const LARGEST_PILOT: f64 = 8000.0;
/// A reduced budget shrinks that limit no further than this.
const LEAST_PILOT_SCALE: f64 = 0.5;
/// Ties the number of chains to the pilot's size, and so to the budget.
const PILOT_SAMPLES_PER_CHAIN: usize = 40;
/// With fewer, resampling soon leaves all chains in one region.
const FEWEST_CHAINS: usize = 50;
/// A run starts with enough samples for one failure a chain, up to this many times the pilot's.
const MOST_PILOTS_PER_RUN: usize = 6;
/// Samples are drawn this many at a time, so that only the failures stay in memory.
const BATCH: usize = 1024;
/// Each step goes as far as leaves this effective share of the points: three for each chain to be seeded.
/// Longer steps would be fewer and noisier.
const TARGET_EFFECTIVE_SHARE: f64 = 3.0 / LENGTH as f64;
/// With no step the weights are equal, so the share is 1: this much above the target.
const SURPLUS_AT_START: f64 = 0.7;
/// The relative precision of the next spread. Any spread near the target serves.
const STEP_TOLERANCE: f64 = 1e-4;
/// The search for it also ends once the share is within this above the target.
const SURPLUS_TOLERANCE: f64 = 0.1;

pub fn simulate(
    event: &Event,
    budget: &Budget,
    stopping: StoppingRule,
    reporter: &mut ProgressReporter,
) -> Replicated {
    let pilot = budget
        .affords(PILOT_WORK, event.cost())
        .clamp(SMALLEST_PILOT, (LARGEST_PILOT * budget.scale.max(LEAST_PILOT_SCALE)) as usize);
    let mut evaluator = MarginEvaluator::new(event);
    let mut stream = budget.stream(Purpose::Annealing, u64::MAX);
    let (mut spread, mut share) = (1.0, 0.0);
    for trial in SPREADS {
        let hits = failing(&mut evaluator, &mut stream, pilot, trial).margins.len() as f64 / pilot as f64;
        if hits > share {
            (spread, share) = (trial, hits);
        }
        if share >= COMMON_ENOUGH {
            break;
        }
    }
    if share == 0.0 {
        return Replicated { evaluations: evaluator.evaluations, ..Replicated::default() };
    }
    let chains = (pilot / PILOT_SAMPLES_PER_CHAIN).max(FEWEST_CHAINS);
    let samples = ((chains as f64 / share) as usize).min(MOST_PILOTS_PER_RUN * pilot);
    let one = |evaluator: &mut MarginEvaluator, number| {
        run(evaluator, &mut budget.stream(Purpose::Annealing, number), spread, samples, chains)
    };
    let result = replicate(Activity::Annealing, event, budget, stopping, reporter, &one);
    Replicated { evaluations: result.evaluations + evaluator.evaluations, ..result }
}

fn failing(evaluator: &mut MarginEvaluator, stream: &mut Stream, samples: usize, spread: f64) -> Population {
    let mut found = Population::default();
    for start in (0..samples).step_by(BATCH) {
        let points = evaluator.draw(stream, (samples - start).min(BATCH), spread);
        found.append(&Population::evaluate(evaluator, points).below(0.0));
    }
    found
}

fn run(
    evaluator: &mut MarginEvaluator,
    stream: &mut Stream,
    mut spread: f64,
    samples: usize,
    chains: usize,
) -> Run {
    let mut population = failing(evaluator, stream, samples, spread);
    if population.margins.is_empty() {
        return Run::default();
    }
    let mut ln_pf = libm::log(population.margins.len() as f64 / samples as f64);
    let mut sampler = PcnSampler::default();
    let dimension = evaluator.dimension;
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
        let mut surplus_size =
            |next: f64| effective_size(&reweigh(next).1) / squares.len() as f64 - TARGET_EFFECTIVE_SHARE;
        let next = Bracket::of((spread, SURPLUS_AT_START), (1.0, surplus_size(1.0))).map_or(1.0, |bracket| {
            narrow(bracket, STEP_TOLERANCE, SURPLUS_TOLERANCE, &mut surplus_size).other.0
        });
        let (ln_mean, weights) = reweigh(next);
        (ln_pf, spread) = (ln_pf + ln_mean, next);
        let mut offset = [0.0];
        stream.fill_uniform(&mut offset);
        let seeds = population.select(resample(&weights, chains, offset[0]).into_iter());
        population = sampler.grow(evaluator, stream, seeds, spread, 0.0);
        if spread == 1.0 {
            return Run { pf: libm::exp(ln_pf), failing: population.points, levels: Vec::new() };
        }
    }
    Run::default()
}
