//! Importance sampling from a mixture that covers every known part of the failure region.
//!
//! The mixture starts with a normal at each design point and over any failures that other methods found.
//! A few rounds refit it to its own weighted failures. It is then frozen, so the estimate is unbiased.
//!
//! R. E. Melchers, "Importance sampling in structural systems", Structural Safety 6 (1989), 3–10.
//!
//! N. Kurtz and J. Song, "Cross-entropy-based adaptive importance sampling using Gaussian mixture",
//! Structural Safety 42 (2013), 35–44.
//!
//! T. Hesterberg, "Weighted average importance sampling and defensive mixture distributions", Technometrics
//! 37 (1995), 185–194.

mod clusters;
mod gaussian;
mod mixture;
mod narrow;
mod tally;
#[cfg(test)]
mod tests;
mod weighted;

pub use weighted::{WeightedValue, weighted_values};

use clusters::fit_clusters;
use gaussian::Gaussian;
use mixture::{Draws, Mixture};
use tally::Tally;

use super::event::Event;
use super::form::{Point, SearchResult};
use super::sampling::{Budget, Failures, MarginEvaluator, ProgressReporter, Purpose, effective_size, ln_sum};
use super::{Estimate, Method, Working, undefined};
use crate::dist::normal;
use crate::numeric::parallel_map;
use crate::solve::Activity;

/// The coefficient of variation to sample to: a 95% interval of ±1.4%, for two good digits.
const TARGET_COV: f64 = 0.007;
/// One weight with more of the sum than this shows a region that the mixture covers badly.
const HEAVY_WEIGHT: f64 = 0.01;
/// Each design point adds a component, and each failing sample costs a density of every component.
const MOST_DESIGN_POINTS: usize = 1024;
/// The share of a Markov chain's kept points that count as independent. It is a cautious guess: a higher one
/// would let a fit follow noise.
const CHAIN_INDEPENDENCE: f64 = 0.3;
/// A weight with this share of the sum gets a component of its own, without waiting for more samples.
const DOMINANT_WEIGHT: f64 = 5.0 * HEAVY_WEIGHT;
/// Sampling stops early only if no weight has this share, since heavy weights make the variance look too
/// small.
const LIGHT_WEIGHT: f64 = 0.3 * HEAVY_WEIGHT;
/// With a weight above this share at the end, the interval is not believed.
const CONVERGED_WEIGHT: f64 = 2.0 * HEAVY_WEIGHT;
/// Nor is it with a coefficient of variation above this, which is under about 600 effective failures.
const CONVERGED_COV: f64 = 0.04;
/// How often the mixture is adapted and measured. Each pass after the first answers one heavy weight.
const MOST_PASSES: usize = 3;
/// The share, among the seed components, of the one at that weight: half as much as one other method's
/// failures.
const RESTART_SHARE: f64 = 0.5;
/// The most components for each set of failures from Markov chains, whose points are too correlated for more.
const SEED_CLUSTERS: usize = 4;
/// Chains cover less than the whole of their region, so a fit to them is widened by this.
const SEED_WIDENING: f64 = 1.6;
/// The most components for the mixture's own failures. More follow a curved region better, and cost more.
const FITTED_CLUSTERS: usize = 8;
/// One copy of each fit is barely widened, for efficiency.
const CLOSE_WIDENING: f64 = 1.1;
/// The other is widened by this, to cover the region's tails.
const BROAD_WIDENING: f64 = 2.5;
/// The groups' shares of the mixture start here. A group's share is wasted where it does not help, and where
/// it alone covers a region, the weights there go as one over it.
const DESIGN_POINT_SHARE: f64 = 0.25;
/// See [`DESIGN_POINT_SHARE`].
const SEED_SHARE: f64 = 0.15;
/// See [`DESIGN_POINT_SHARE`].
const CLOSE_SHARE: f64 = 0.1;
/// See [`DESIGN_POINT_SHARE`].
const BROAD_SHARE: f64 = 0.3;
/// See [`DESIGN_POINT_SHARE`].
const DEFENSIVE_SHARE: f64 = 0.2;
/// The defensive components reach as if beta were at least this, since a likelier event needs no such help.
const LEAST_DEFENDED_BETA: f64 = 3.0;
/// Added to β², so that their samples pass the limit state and do not only reach it.
const DEFENSIVE_OVERREACH: f64 = 4.0;
/// Enough to steer a design search, which calls for many pilot runs.
const PILOT_SAMPLES: usize = 2000;
/// The work for one measurement. More gives a hard event a narrower interval, after a longer wait.
const WORK: f64 = 8e8;
/// The work of choosing a component and shaping a draw.
const DRAW_COST: f64 = 20.0;
/// Even the costliest event gets this many samples, to estimate the weights' variance from.
const FEWEST_SAMPLES: u64 = 8000;
/// A lower `samples` setting than this is raised to it, for the same reason.
const FEWEST_SET_SAMPLES: u64 = 1000;
/// A thread draws about this many numbers at a time, which bounds its memory.
const CHUNK_COORDINATES: usize = 200_000;
/// In samples. A smaller chunk would not repay its set-up.
const SMALLEST_CHUNK: usize = 250;
/// In samples. A larger chunk would leave too few to share between threads.
const LARGEST_CHUNK: usize = 2000;
/// The most refits in one pass. Their samples do not count towards the estimate.
const ADAPTATION_ROUNDS: usize = 5;
/// A round of adaptation draws one part in this many of a measurement's samples, within the next three
/// limits.
const ROUND_DIVISOR: u64 = 16;
/// Fewer samples would leave too few failures to fit.
const SMALLEST_ROUND: u64 = 2000;
/// More would hardly improve a fit in few dimensions.
const LARGEST_ROUND: u64 = 8000;
/// Each variable adds parameters to fit, and so this many samples to that limit.
const ROUND_PER_VARIABLE: u64 = 200;
/// A round with fewer failures is not fitted. The next is three times as large, up to a quarter of a
/// measurement.
const FEWEST_FAILURES: usize = 20;
/// Effective failures for each sample at which adaptation stops. The target then takes about 150,000 samples.
const GOOD_EFFICIENCY: f64 = 0.12;
/// The most dominant weights that get a component in one round, which keeps the mixture small.
const MOST_NEW_SEEDS: usize = 3;
/// A measurement goes on at least this long, so that a rare heavy weight has a chance to show.
const SAMPLES_BEFORE_STOPPING: f64 = 60_000.0;
/// The stopping rule is tested each time the samples grow by a quarter, but no more often than this.
const SMALLEST_BATCH: u64 = 4000;
/// The most numbers in a batch, whose failures are all held in memory.
const BATCH_COORDINATES: u64 = 4_000_000;
/// A reduced budget loosens the target, but only as far as this one does: to twice its value.
const LEAST_TARGET_SCALE: f64 = 0.25;

#[derive(Clone)]
pub struct ImportanceResult {
    pub estimate: Estimate,
    pub cov: f64,
    /// The weights are even enough for the interval to be believed.
    pub converged: bool,
}

type Group = Vec<(Gaussian, f64)>;

struct Sampler<'s, 'a> {
    event: &'s Event<'a>,
    budget: &'s Budget,
    evaluators: Vec<MarginEvaluator>,
    chunks_drawn: u64,
    /// One at each design point.
    design_point_components: Group,
    /// Fitted to failures that other methods found, or centred on a sample with an outlying weight.
    seed_components: Group,
    /// About the origin. They bound the weights, and may hit a region that no method has found.
    defensive_components: Group,
}

/// `explored` holds failures that Markov chains found. `None` if no sample fails.
pub fn sample(
    event: &Event,
    found: &SearchResult,
    explored: &[&Failures],
    budget: &Budget,
    reporter: &mut ProgressReporter,
) -> Option<ImportanceResult> {
    reporter.report(Activity::Method(Method::Is), event, None);
    let mut sampler = Sampler::new(event, found, budget);
    for failures in explored.iter().copied().chain(&narrow::regions(event, found, budget)) {
        sampler.seed_components.extend(
            fit_clusters(failures, SEED_CLUSTERS, CHAIN_INDEPENDENCE)
                .into_iter()
                .map(|(fit, share)| (fit.widened(SEED_WIDENING), share)),
        );
    }
    let mut mixture = sampler.mixture(&[]);
    let mut tally = Tally::default();
    for retries_left in (0..MOST_PASSES).rev() {
        mixture = sampler.adapted(mixture);
        tally = sampler.measure(&mixture, retries_left > 0, reporter);
        if tally.failures == 0
            || tally.heaviest_share() < HEAVY_WEIGHT
            || sampler.spent() > 2 * sampler.sample_limit(&mixture)
        {
            break;
        }
        sampler.seed_components.push((Gaussian::isotropic(tally.heaviest.clone(), 1.0), RESTART_SHARE));
    }
    if tally.failures == 0 {
        return None;
    }
    let (cov, ln_pf) = (tally.cov(), tally.ln_pf().min(0.0));
    let working = Working::Importance {
        points: found.design_points(event),
        samples: tally.samples,
        failures: tally.failures,
        cov,
    };
    let mut estimate = Estimate::from_beta(Method::Is, normal::isf_ln(ln_pf), working);
    estimate.interval = Some(tally.point().interval);
    estimate.evaluations = found.evaluations + sampler.spent();
    estimate.warnings.extend(undefined::warning(
        event,
        tally.undefined_share() * estimate.pf,
        estimate.pf,
        tally.undefined_at.as_deref(),
    ));
    let converged = cov < CONVERGED_COV && tally.heaviest_share() < CONVERGED_WEIGHT;
    Some(ImportanceResult { estimate: Estimate { trace: tally.trace, ..estimate }, cov, converged })
}

/// A rough ln pf from one small batch about the design points.
pub fn pilot_importance(event: &Event, found: &SearchResult, budget: &Budget) -> f64 {
    let mut sampler = Sampler::new(event, found, budget);
    let count = PILOT_SAMPLES;
    let draws = sampler.mixture(&[]).draw(
        &mut sampler.evaluators[0],
        &mut budget.stream(Purpose::Importance, 0),
        count,
    );
    ln_sum(&draws.failures.ln_weights) - libm::log(count as f64)
}

impl<'s, 'a> Sampler<'s, 'a> {
    fn new(event: &'s Event<'a>, found: &SearchResult, budget: &'s Budget) -> Self {
        let dimension = event.dimension();
        let nearest = found.points.first().map_or(0.0, |point| point.beta.max(0.0));
        // FORM's pf for a point can be far off, so the shares follow only its square root.
        let share = |beta: f64| libm::exp(0.5 * (normal::ln_sf(beta) - normal::ln_sf(nearest)));
        let points = found.points.iter().filter(|point| point.beta > 0.0).take(MOST_DESIGN_POINTS);
        let component = |point: &Point| {
            narrow::slab(found, point).unwrap_or_else(|| Gaussian::isotropic(point.centre(), 1.0))
        };
        let design_point_components = points.map(|point| (component(point), share(point.beta))).collect();
        // The widest has its typical radius beyond the nearest point's.
        let widest = (1.0
            + (nearest.max(LEAST_DEFENDED_BETA) * nearest.max(LEAST_DEFENDED_BETA) + DEFENSIVE_OVERREACH)
                / dimension as f64)
            .sqrt();
        let defensive_components = [1.0, widest.sqrt(), widest]
            .map(|spread| (Gaussian::isotropic(vec![0.0; dimension], spread), spread))
            .into();
        Self {
            event,
            budget,
            evaluators: budget.evaluators(event),
            chunks_drawn: 0,
            design_point_components,
            seed_components: Vec::new(),
            defensive_components,
        }
    }

    fn mixture(&self, fitted: &[(Gaussian, f64)]) -> Mixture {
        let widened = |factor: f64| -> Group {
            fitted.iter().map(|(fit, share)| (fit.widened(factor), *share)).collect()
        };
        Mixture::of(&[
            (&self.design_point_components, DESIGN_POINT_SHARE),
            (&self.seed_components, SEED_SHARE),
            (&widened(CLOSE_WIDENING), CLOSE_SHARE),
            (&widened(BROAD_WIDENING), BROAD_SHARE),
            (&self.defensive_components, DEFENSIVE_SHARE),
        ])
    }

    fn spent(&self) -> u64 {
        self.evaluators.iter().map(|evaluator| evaluator.evaluations).sum()
    }

    /// The most samples for one measurement. About a third of them fail, and need the mixture's density.
    fn sample_limit(&self, mixture: &Mixture) -> u64 {
        let cost = self.event.cost() + DRAW_COST + mixture.cost() / 3.0;
        (self.budget.affords(WORK, cost) as u64)
            .max(FEWEST_SAMPLES)
            .min(self.budget.most_samples.max(FEWEST_SET_SAMPLES))
    }

    fn draw(&mut self, mixture: &Mixture, samples: u64) -> Vec<(u64, Draws)> {
        let size = (CHUNK_COORDINATES / self.event.dimension()).clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
        let numbers = self.chunks_drawn..self.chunks_drawn + samples.div_ceil(size as u64);
        self.chunks_drawn = numbers.end;
        let budget = self.budget;
        parallel_map(&mut self.evaluators, numbers, |evaluator, number| {
            (size as u64, mixture.draw(evaluator, &mut budget.stream(Purpose::Importance, number), size))
        })
    }

    fn adapted(&mut self, mut mixture: Mixture) -> Mixture {
        let mut samples = (self.sample_limit(&mixture) / ROUND_DIVISOR)
            .clamp(SMALLEST_ROUND, LARGEST_ROUND + ROUND_PER_VARIABLE * self.event.dimension() as u64);
        for round in 0..ADAPTATION_ROUNDS {
            let mut failures = Failures::default();
            self.draw(&mixture, samples).iter().for_each(|(_, draws)| failures.append(&draws.failures));
            if failures.len() < FEWEST_FAILURES {
                samples = (3 * samples).min(self.sample_limit(&mixture) / 4).max(samples);
                continue;
            }
            let weights = failures.weights();
            let efficiency = effective_size(&weights) / samples as f64;
            if round > 0 && efficiency > GOOD_EFFICIENCY {
                break;
            }
            let heavy = (0..weights.len()).filter(|&i| weights[i] > DOMINANT_WEIGHT).take(MOST_NEW_SEEDS);
            self.seed_components
                .extend(heavy.map(|i| (Gaussian::isotropic(failures.point(i).to_vec(), 1.0), weights[i])));
            mixture = self.mixture(&fit_clusters(&failures, FITTED_CLUSTERS, 1.0)).tuned(&failures);
        }
        mixture
    }

    /// Samples to the target or to the limit. With `may_restart`, a dominant weight ends it early, for a
    /// refit.
    fn measure(&mut self, mixture: &Mixture, may_restart: bool, reporter: &mut ProgressReporter) -> Tally {
        let sample_limit = self.sample_limit(mixture);
        let fewest = (sample_limit / 4).min((SAMPLES_BEFORE_STOPPING * self.budget.scale) as u64);
        let mut tally = Tally::default();
        while tally.samples < sample_limit {
            let batch = (tally.samples / 4).clamp(
                SMALLEST_BATCH,
                BATCH_COORDINATES / (self.event.dimension() as u64).min(BATCH_COORDINATES / SMALLEST_BATCH),
            );
            self.draw(mixture, batch.min(sample_limit - tally.samples))
                .iter()
                .for_each(|(samples, draws)| tally.add(*samples, draws));
            if tally.failures == 0 {
                continue;
            }
            tally.trace.push(tally.point());
            reporter.report(Activity::Method(Method::Is), self.event, Some(tally.point()));
            let precise = tally.cov() <= TARGET_COV / self.budget.scale.clamp(LEAST_TARGET_SCALE, 1.0).sqrt()
                && tally.heaviest_share() < LIGHT_WEIGHT;
            if tally.samples >= fewest && (precise || may_restart && tally.heaviest_share() > DOMINANT_WEIGHT)
            {
                break;
            }
        }
        tally
    }
}
