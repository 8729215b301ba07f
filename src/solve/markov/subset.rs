//! Subset simulation: pf as a product of conditional probabilities of about a tenth.
//!
//! S.-K. Au and J. L. Beck, "Estimation of small failure probabilities in high dimensions by subset
//! simulation", Probabilistic Engineering Mechanics 16 (2001), 263–277.

use super::balance::balanced;
use super::chains::{LENGTH, PcnSampler, Population};
use super::{Replicated, Run, StoppingRule, replicate};
use crate::kernel::Stream;
use crate::solve::event::Event;
use crate::solve::sampling::{Budget, MarginEvaluator, ProgressReporter, Purpose, resample};
use crate::solve::{Activity, Estimate, Level, Method, NoAnswer, Warning, Working, undefined};

/// The pf at which a run gives up, after a hundred levels. A margin can fall for ever and never reach zero.
const DEEPEST: f64 = 1e-100;
/// A run also gives up after this many levels in a row whose lowest margins all tie, since nothing leads it
/// on.
const MOST_FLAT_LEVELS: usize = 5;
/// The work of one level, within the next three limits.
const LEVEL_WORK: f64 = 4e6;
/// In samples. Further work goes into more runs, which also measure the variance.
const LARGEST_LEVEL: f64 = 2500.0;
/// A reduced budget shrinks that limit no further than this, to a hundred chains.
const LEAST_LEVEL_SCALE: f64 = 0.4;
/// In samples. The method's bias goes as one over this number.
const SMALLEST_LEVEL: usize = 500;
/// The most samples in a pilot run's level. It needs only pf's order of magnitude.
const PILOT_LEVEL: usize = 1000;
/// On its own the method gives the answer and not a check, so it gets this many times the budget.
const STANDALONE_SCALE: f64 = 4.0;
/// The work of all its runs, before that scaling.
const STANDALONE_WORK: f64 = 1e8;
/// The coefficient of variation that it samples to, about that of `auto`.
const STANDALONE_COV: f64 = 0.01;
/// The work of a chain's move, besides the margin.
const MOVE_COST: f64 = 40.0;

fn samples_per_level(event: &Event, budget: &Budget) -> usize {
    budget
        .affords(LEVEL_WORK, event.cost())
        .min((LARGEST_LEVEL * budget.scale.max(LEAST_LEVEL_SCALE)) as usize)
        .max(SMALLEST_LEVEL)
        / LENGTH
        * LENGTH
}

pub fn simulate(
    event: &Event,
    budget: &Budget,
    stopping: StoppingRule,
    reporter: &mut ProgressReporter,
) -> Replicated {
    let samples = samples_per_level(event, budget);
    let one = |evaluator: &mut MarginEvaluator, number| {
        run(evaluator, &mut budget.stream(Purpose::Subset, number), samples, DEEPEST)
    };
    replicate(Activity::Method(Method::Subset), &balanced(event), budget, stopping, reporter, &one)
}

/// One small run, down to a pf of `deepest`: enough to say roughly where and how often the event fails.
pub fn pilot_subset(event: &Event, budget: &Budget, deepest: f64) -> Run {
    let samples = samples_per_level(event, budget).min(PILOT_LEVEL);
    run(
        &mut MarginEvaluator::new(&balanced(event)),
        &mut budget.stream(Purpose::Subset, u64::MAX),
        samples,
        deepest,
    )
}

/// The method on its own.
pub fn estimate(
    event: &Event,
    budget: &Budget,
    reporter: &mut ProgressReporter,
) -> Result<Estimate, NoAnswer> {
    let budget = Budget { scale: STANDALONE_SCALE * budget.scale, ..*budget };
    let most_evaluations =
        (budget.affords(STANDALONE_WORK, event.cost() + MOVE_COST) as u64).min(budget.most_samples);
    let result = simulate(event, &budget, StoppingRule { cov: STANDALONE_COV, most_evaluations }, reporter);
    if result.pf == 0.0 {
        return Err(NoAnswer::SubsetStoppedShort);
    }
    let mut estimate = describe(event, &budget, &result);
    estimate.warnings.insert(0, Warning::SubsetUnchecked);
    Ok(estimate)
}

pub fn describe(event: &Event, budget: &Budget, result: &Replicated) -> Estimate {
    let Replicated { pf, cov, runs, evaluations, failures, .. } = result;
    let working = Working::Subset {
        runs: *runs,
        samples_per_level: samples_per_level(event, budget),
        levels: result.levels.clone(),
        cov: *cov,
    };
    let margins = MarginEvaluator::new(event).margins(&failures.points);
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

fn run(evaluator: &mut MarginEvaluator, stream: &mut Stream, samples: usize, deepest: f64) -> Run {
    let chains = samples / LENGTH;
    let points = evaluator.draw(stream, samples, 1.0);
    let mut population = Population::evaluate(evaluator, points);
    let mut sampler = PcnSampler::default();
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
        population = sampler.grow(evaluator, stream, seeds, 1.0, threshold);
    }
    Run::default()
}
