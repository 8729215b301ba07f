//! Two ways to reach a rare event in stages, by Markov chains, and their shared interval.
//!
//! Subset simulation follows the margin's value. Annealing uses only its sign, so the two fail differently.

pub mod annealing;
mod balance;
pub mod branchwise;
mod chains;
pub mod subset;

use chains::{Population, Walker};

use super::estimate::log_interval;
use super::event::Event;
use super::sampling::{Effort, Failures, Probe, Purpose, Reporter};
use super::{Level, TracePoint};
use crate::dist::binomial;
use crate::numeric::{Interval, parallel_map};
use crate::solve::Activity;

const FEWEST_RUNS: usize = 8;
/// The most coordinates of failing points to keep.
const MOST_KEPT: usize = 1_500_000;

/// One independent run. Its pf is zero if it never reached failure.
#[derive(Default)]
pub struct Run {
    pub pf: f64,
    pub failing: Vec<f64>,
    pub levels: Vec<Level>,
}

/// When to stop adding runs.
#[derive(Clone, Copy)]
pub struct Precision {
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
pub fn fill(event: &Event, seed: &[f64], effort: &Effort) -> Failures {
    const CHAINS: usize = 100;
    let (mut probe, mut walker) = (Probe::new(event), Walker::default());
    let mut stream = effort.stream(Purpose::Starts, 3);
    let mut population = Population::evaluate(&mut probe, seed.repeat(CHAINS));
    for _ in 0..8 {
        let ends = population.select(population.margins.len() - CHAINS..population.margins.len());
        population = walker.grow(&mut probe, &mut stream, ends, 1.0, 0.0);
    }
    Failures::even(population.points, event.dimension())
}

fn replicate(
    activity: Activity,
    event: &Event,
    effort: &Effort,
    precision: Precision,
    reporter: &mut Reporter,
    run: &(dyn Fn(&mut Probe, u64) -> Run + Sync),
) -> Replicated {
    let mut probes = effort.probes(event);
    let mut result = Replicated::default();
    let mut estimates: Vec<f64> = Vec::new();
    loop {
        let first = estimates.len() as u64;
        for done in parallel_map(&mut probes, first..first + (first / 4).max(4), run) {
            estimates.push(done.pf);
            // Neighbours in a chain say much the same, so every third is enough.
            let kept = done.failing.chunks(event.dimension()).step_by(3);
            let ln_weight = libm::log(done.pf / kept.len() as f64);
            if done.pf > 0.0 && result.failures.points.len() < MOST_KEPT && result.failures.len() < 6000 {
                kept.for_each(|point| result.failures.push(point, ln_weight));
            }
            if result.levels.is_empty() && done.pf > 0.0 {
                result.levels = done.levels;
            }
        }
        let runs = estimates.len() as f64;
        result.runs = estimates.len();
        result.evaluations = probes.iter().map(|probe| probe.evaluations).sum();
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
        if result.runs >= FEWEST_RUNS && result.cov <= precision.cov
            || result.evaluations >= precision.most_evaluations
        {
            return result;
        }
    }
}

/// Student's t at 97.5%, by its Cornish-Fisher series: within 1% from 3 degrees of freedom.
fn student(freedom: f64) -> f64 {
    1.959_964 + (2.372_3 + (2.822_5 + 2.555_8 / freedom) / freedom) / freedom
}
