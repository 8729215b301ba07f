//! Subset simulation (Au and Beck): pf as a product of conditional probabilities of about a tenth.

use super::balance::balanced;
use super::chains::{LENGTH, Population, Walker};
use super::{Precision, Replicated, Run, replicate};
use crate::kernel::Stream;
use crate::solve::event::Event;
use crate::solve::sampling::{Effort, Probe, Purpose, Reporter, resample};
use crate::solve::{Activity, Estimate, Level, Method, NoAnswer, Warning, Working, undefined};

/// Where a run gives up.
const DEEPEST: f64 = 1e-100;
/// Levels in a row on which no sample gets off a flat margin.
const MOST_FLAT_LEVELS: usize = 5;

fn samples_per_level(event: &Event, effort: &Effort) -> usize {
    effort.affords(4e6, event.cost()).min((2500.0 * effort.scale.max(0.4)) as usize).max(500) / LENGTH
        * LENGTH
}

pub fn simulate(event: &Event, effort: &Effort, precision: Precision, reporter: &mut Reporter) -> Replicated {
    let samples = samples_per_level(event, effort);
    let one =
        |probe: &mut Probe, number| run(probe, &mut effort.stream(Purpose::Subset, number), samples, DEEPEST);
    replicate(Activity::Method(Method::Subset), &balanced(event), effort, precision, reporter, &one)
}

/// One small run, down to a pf of `deepest`: enough to say roughly where and how often the event fails.
pub fn scout(event: &Event, effort: &Effort, deepest: f64) -> Run {
    let samples = samples_per_level(event, effort).min(1000);
    run(&mut Probe::new(&balanced(event)), &mut effort.stream(Purpose::Subset, u64::MAX), samples, deepest)
}

/// The method on its own.
pub fn estimate(event: &Event, effort: &Effort, reporter: &mut Reporter) -> Result<Estimate, NoAnswer> {
    let effort = Effort { scale: 4.0 * effort.scale, ..*effort };
    let most_evaluations = (effort.affords(1e8, event.cost() + 40.0) as u64).min(effort.most_samples);
    let result = simulate(event, &effort, Precision { cov: 0.01, most_evaluations }, reporter);
    if result.pf == 0.0 {
        return Err(NoAnswer::SubsetStoppedShort);
    }
    let mut estimate = describe(event, &effort, &result);
    estimate.warnings.insert(0, Warning::SubsetUnchecked);
    Ok(estimate)
}

pub fn describe(event: &Event, effort: &Effort, result: &Replicated) -> Estimate {
    let Replicated { pf, cov, runs, evaluations, failures, .. } = result;
    let working = Working::Subset {
        runs: *runs,
        samples_per_level: samples_per_level(event, effort),
        levels: result.levels.clone(),
        cov: *cov,
    };
    let margins = Probe::new(event).margins(&failures.points);
    let share: f64 =
        failures.weights().iter().zip(&margins).filter(|point| point.1.is_nan()).map(|point| point.0).sum();
    let example = margins.iter().position(|margin| margin.is_nan()).map(|index| failures.point(index));
    Estimate {
        interval: Some(result.interval),
        evaluations: *evaluations,
        trace: result.trace.clone(),
        warnings: undefined::warning(event, share * pf, *pf, example).into_iter().collect(),
        ..Estimate::new(Method::Subset, *pf, working)
    }
}

fn run(probe: &mut Probe, stream: &mut Stream, samples: usize, deepest: f64) -> Run {
    let chains = samples / LENGTH;
    let points = probe.draw(stream, samples, 1.0);
    let mut population = Population::evaluate(probe, points);
    let mut walker = Walker::default();
    let (mut pf, mut levels, mut flat_levels) = (1.0, Vec::new(), 0);
    while pf > deepest && flat_levels < MOST_FLAT_LEVELS {
        let mut order = population.margins.clone();
        let mut threshold = order.select_nth_unstable_by(chains, f64::total_cmp).1.max(0.0);
        let mut inside = population.below(threshold);
        flat_levels = if inside.margins.is_empty() { flat_levels + 1 } else { 0 };
        if inside.margins.is_empty() {
            // The lowest samples tie, so the level has to take them all.
            threshold = threshold.next_up();
            inside = population.below(threshold);
        }
        let probability = inside.margins.len() as f64 / samples as f64;
        pf *= probability;
        levels.push(Level { threshold, probability });
        if threshold == 0.0 {
            return Run { pf, failing: inside.points, levels };
        }
        if inside.margins.is_empty() {
            break;
        }
        let mut offset = [0.0];
        stream.fill_uniform(&mut offset);
        let seeds = inside.select(resample(&vec![1.0; inside.margins.len()], chains, offset[0]).into_iter());
        population = walker.grow(probe, stream, seeds, 1.0, threshold);
    }
    Run::default()
}
