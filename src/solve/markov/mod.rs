//! Two ways to reach a rare event in stages, by Markov chains, and their shared interval.
//!
//! Subset simulation follows the margin's value. Annealing uses only its sign, so the two fail differently.

pub mod annealing;
mod balance;
pub mod branchwise;
mod chains;
pub mod subset;
#[cfg(test)]
mod tests;

use chains::{PcnSampler, Population};

use super::estimate::log_interval;
use super::event::Event;
use super::sampling::{Budget, Failures, MarginEvaluator, ProgressReporter, Purpose};
use super::{Level, TracePoint};
use crate::dist::binomial;
use crate::numeric::{Interval, parallel_map};
use crate::solve::Activity;

/// The variance comes from the runs' scatter. With fewer runs, a low one by chance would often stop them
/// early.
const FEWEST_RUNS: usize = 8;
/// The most coordinates of failing points to keep: 12 MB.
const MOST_KEPT: usize = 1_500_000;
/// The chains that explore a region from one point. They give a thousand points to fit.
const CHAINS: usize = 100;
/// The most failing points to keep, which is more than a fit to them uses.
const MOST_KEPT_POINTS: usize = 6000;
/// Neighbours in a chain are strongly correlated, so one in this many is kept.
const THINNING: usize = 3;
/// Runs are added this many at a time, or by a quarter if that is more, whatever the number of threads.
const BATCH: u64 = 4;
/// How often those chains are regrown from their ends. The step needs that long to shrink to a small region's
/// size.
const BURN_IN_ROUNDS: usize = 8;

/// One independent run. Its pf is zero if it never reached failure.
#[derive(Default)]
pub struct Run {
    pub pf: f64,
    pub failing: Vec<f64>,
    pub levels: Vec<Level>,
}

/// When to stop adding runs.
#[derive(Clone, Copy)]
pub struct StoppingRule {
    pub cov: f64,
    pub most_evaluations: u64,
}

/// The mean of independent runs. Their scatter holds all the correlation within and between the chains,
/// which a formula for one run's variance would leave out.
#[derive(Default)]
pub struct Replicated {
    pub pf: f64,
    pub cov: f64,
    pub interval: Interval,
    pub runs: usize,
    pub evaluations: u64,
    pub trace: Vec<TracePoint>,
    pub failures: Failures,
    pub levels: Vec<Level>,
}

/// Failing points all over the region that holds `seed`, however small it is.
pub fn sample_region(event: &Event, seed: &[f64], budget: &Budget) -> Failures {
    let (mut evaluator, mut sampler) = (MarginEvaluator::new(event), PcnSampler::default());
    let mut stream = budget.stream(Purpose::Starts, 3);
    let mut population = Population::evaluate(&mut evaluator, seed.repeat(CHAINS));
    for _ in 0..BURN_IN_ROUNDS {
        let ends = population.select(population.margins.len() - CHAINS..population.margins.len());
        population = sampler.grow(&mut evaluator, &mut stream, ends, 1.0, 0.0);
    }
    Failures::even(population.points, event.dimension())
}

fn replicate(
    activity: Activity,
    event: &Event,
    budget: &Budget,
    stopping: StoppingRule,
    reporter: &mut ProgressReporter,
    run: &(dyn Fn(&mut MarginEvaluator, u64) -> Run + Sync),
) -> Replicated {
    let mut evaluators = budget.evaluators(event);
    let mut result = Replicated::default();
    let mut estimates: Vec<f64> = Vec::new();
    loop {
        let first = estimates.len() as u64;
        for done in parallel_map(&mut evaluators, first..first + (first / 4).max(BATCH), run) {
            estimates.push(done.pf);
            let kept = done.failing.chunks(event.dimension()).step_by(THINNING);
            let ln_weight = libm::log(done.pf / kept.len() as f64);
            if done.pf > 0.0
                && result.failures.points.len() < MOST_KEPT
                && result.failures.len() < MOST_KEPT_POINTS
            {
                kept.for_each(|point| result.failures.push(point, ln_weight));
            }
            if result.levels.is_empty() && done.pf > 0.0 {
                result.levels = done.levels;
            }
        }
        let runs = estimates.len() as f64;
        result.runs = estimates.len();
        result.evaluations = evaluators.iter().map(|evaluator| evaluator.evaluations).sum();
        result.pf = estimates.iter().sum::<f64>() / runs;
        if result.pf == 0.0 {
            return result;
        }
        let scatter: f64 = estimates.iter().map(|pf| pf / result.pf - 1.0).map(|gap| gap * gap).sum();
        result.cov = (scatter / (runs - 1.0) / runs).sqrt();
        result.interval = log_interval(result.pf, result.cov, student(runs - 1.0));
        if result.pf == 1.0 {
            // Every sample failed, so the runs cannot scatter.
            result.interval = binomial::interval(result.evaluations, result.evaluations).into();
        }
        let point = TracePoint { evaluations: result.evaluations, pf: result.pf, interval: result.interval };
        result.trace.push(point);
        reporter.report(activity, event, Some(point));
        if result.runs >= FEWEST_RUNS && result.cov <= stopping.cov
            || result.evaluations >= stopping.most_evaluations
        {
            return result;
        }
    }
}

/// Student's t at 97.5%, by its series in 1/ν (Abramowitz and Stegun, Handbook of Mathematical Functions,
/// 26.7.5). It is within 1% from 3 degrees of freedom, far inside the error of the variance that it
/// multiplies. An exact quantile would move every stored interval by up to that much, for no gain.
fn student(freedom: f64) -> f64 {
    1.959_964 + (2.372_3 + (2.822_5 + 2.555_8 / freedom) / freedom) / freedom
}
