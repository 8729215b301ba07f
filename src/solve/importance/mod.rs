//! Importance sampling from a mixture that covers every known part of the failure region.
//!
//! The mixture starts with a normal at each design point and over any failures that other methods found.
//! A few rounds refit it to its own weighted failures. It is then frozen, so the estimate is unbiased.

mod clusters;
mod gaussian;
mod mixture;
mod narrow;
mod tally;

use clusters::cover;
use gaussian::Gaussian;
use mixture::{Draws, Mixture};
use tally::Tally;

use super::event::Event;
use super::form::{Found, Point};
use super::sampling::{Effort, Failures, Probe, Purpose, Reporter, effective_size, ln_sum};
use super::{Estimate, Method, Working, undefined};
use crate::dist::normal;
use crate::numeric::parallel_map;
use crate::solve::Activity;

/// The coefficient of variation to sample to.
const GOAL: f64 = 0.007;
/// One weight with more of the sum than this shows a region that the mixture covers badly.
const HEAVY: f64 = 0.01;
const MOST_ANCHORS: usize = 1024;
/// The share of a Markov chain's kept points that count as independent.
const CHAIN_INDEPENDENCE: f64 = 0.3;

pub struct Sampled {
    pub estimate: Estimate,
    pub cov: f64,
    /// The weights are even enough for the interval to be believed.
    pub settled: bool,
}

type Group = Vec<(Gaussian, f64)>;

struct Sampler<'s, 'a> {
    event: &'s Event<'a>,
    effort: &'s Effort,
    probes: Vec<Probe>,
    chunks_drawn: u64,
    anchors: Group,
    /// Over failures that were found some other way, and at weights that stood out.
    leads: Group,
    /// About the origin, for whatever nothing has found.
    defence: Group,
}

/// `explored` holds failures that Markov chains found. `None` if no sample fails.
pub fn sample(
    event: &Event,
    found: &Found,
    explored: &[&Failures],
    effort: &Effort,
    reporter: &mut Reporter,
) -> Option<Sampled> {
    reporter.report(Activity::Method(Method::Is), event, None);
    let mut sampler = Sampler::new(event, found, effort);
    for failures in explored.iter().copied().chain(&narrow::regions(event, found, effort)) {
        sampler.leads.extend(
            cover(failures, 4, CHAIN_INDEPENDENCE).into_iter().map(|(fit, share)| (fit.widened(1.6), share)),
        );
    }
    let mut mixture = sampler.mixture(&[]);
    let mut tally = Tally::default();
    for retries_left in (0..3).rev() {
        mixture = sampler.adapted(mixture);
        tally = sampler.measure(&mixture, retries_left > 0, reporter);
        if tally.failures == 0
            || tally.heaviest_share() < HEAVY
            || sampler.spent() > 2 * sampler.allowance(&mixture)
        {
            break;
        }
        sampler.leads.push((Gaussian::round(tally.heaviest.clone(), 1.0), 0.5));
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
    let settled = cov < 0.04 && tally.heaviest_share() < 2.0 * HEAVY;
    Some(Sampled { estimate: Estimate { trace: tally.trace, ..estimate }, cov, settled })
}

/// A rough ln pf from one small batch about the design points.
pub fn glance(event: &Event, found: &Found, effort: &Effort) -> f64 {
    let mut sampler = Sampler::new(event, found, effort);
    let count = 2000;
    let draws =
        sampler.mixture(&[]).draw(&mut sampler.probes[0], &mut effort.stream(Purpose::Importance, 0), count);
    ln_sum(&draws.failures.ln_weights) - libm::log(count as f64)
}

impl<'s, 'a> Sampler<'s, 'a> {
    fn new(event: &'s Event<'a>, found: &Found, effort: &'s Effort) -> Self {
        let dimension = event.dimension();
        let nearest = found.points.first().map_or(0.0, |point| point.beta.max(0.0));
        // FORM's pf for a point can be far off, so the shares are evener than it suggests.
        let share = |beta: f64| libm::exp(0.5 * (normal::ln_sf(beta) - normal::ln_sf(nearest)));
        let points = found.points.iter().filter(|point| point.beta > 0.0).take(MOST_ANCHORS);
        let anchor = |point: &Point| {
            narrow::slab(found, point).unwrap_or_else(|| Gaussian::round(point.centre(), 1.0))
        };
        let anchors = points.map(|point| (anchor(point), share(point.beta))).collect();
        // The widest has its typical radius beyond the nearest point's.
        let widest = (1.0 + (nearest.max(3.0) * nearest.max(3.0) + 4.0) / dimension as f64).sqrt();
        let defence = [1.0, widest.sqrt(), widest]
            .map(|spread| (Gaussian::round(vec![0.0; dimension], spread), spread))
            .into();
        Self {
            event,
            effort,
            probes: effort.probes(event),
            chunks_drawn: 0,
            anchors,
            leads: Vec::new(),
            defence,
        }
    }

    fn mixture(&self, fitted: &[(Gaussian, f64)]) -> Mixture {
        let widened = |factor: f64| -> Group {
            fitted.iter().map(|(fit, share)| (fit.widened(factor), *share)).collect()
        };
        Mixture::of(&[
            (&self.anchors, 0.25),
            (&self.leads, 0.15),
            (&widened(1.1), 0.1),
            (&widened(2.5), 0.3),
            (&self.defence, 0.2),
        ])
    }

    fn spent(&self) -> u64 {
        self.probes.iter().map(|probe| probe.evaluations).sum()
    }

    /// The most samples for one measurement. About a third of them fail, and need the mixture's density.
    fn allowance(&self, mixture: &Mixture) -> u64 {
        let cost = self.event.cost() + 20.0 + mixture.cost() / 3.0;
        (self.effort.affords(8e8, cost) as u64).max(8000).min(self.effort.most_samples.max(1000))
    }

    fn draw(&mut self, mixture: &Mixture, samples: u64) -> Vec<(u64, Draws)> {
        let size = (200_000 / self.event.dimension()).clamp(250, 2000);
        let numbers = self.chunks_drawn..self.chunks_drawn + samples.div_ceil(size as u64);
        self.chunks_drawn = numbers.end;
        let effort = self.effort;
        parallel_map(&mut self.probes, numbers, |probe, number| {
            (size as u64, mixture.draw(probe, &mut effort.stream(Purpose::Importance, number), size))
        })
    }

    fn adapted(&mut self, mut mixture: Mixture) -> Mixture {
        let mut samples =
            (self.allowance(&mixture) / 16).clamp(2000, 8000 + 200 * self.event.dimension() as u64);
        for round in 0..5 {
            let mut failures = Failures::default();
            self.draw(&mixture, samples).iter().for_each(|(_, draws)| failures.append(&draws.failures));
            if failures.len() < 20 {
                samples = (3 * samples).min(self.allowance(&mixture) / 4).max(samples);
                continue;
            }
            let weights = failures.weights();
            let efficiency = effective_size(&weights) / samples as f64;
            if round > 0 && efficiency > 0.12 {
                break;
            }
            let heavy = (0..weights.len()).filter(|&i| weights[i] > 5.0 * HEAVY).take(3);
            self.leads.extend(heavy.map(|i| (Gaussian::round(failures.point(i).to_vec(), 1.0), weights[i])));
            mixture = self.mixture(&cover(&failures, 8, 1.0)).tuned(&failures);
        }
        mixture
    }

    /// Samples to the goal or the allowance. With `may_give_up`, a weight far out of line ends it early.
    fn measure(&mut self, mixture: &Mixture, may_give_up: bool, reporter: &mut Reporter) -> Tally {
        let allowance = self.allowance(mixture);
        let fewest = (allowance / 4).min((60_000.0 * self.effort.scale) as u64);
        let mut tally = Tally::default();
        while tally.samples < allowance {
            let batch =
                (tally.samples / 4).clamp(4000, 4_000_000 / (self.event.dimension() as u64).min(1000));
            self.draw(mixture, batch.min(allowance - tally.samples))
                .iter()
                .for_each(|(samples, draws)| tally.add(*samples, draws));
            if tally.failures == 0 {
                continue;
            }
            tally.trace.push(tally.point());
            reporter.report(Activity::Method(Method::Is), self.event, Some(tally.point()));
            let precise = tally.cov() <= GOAL / self.effort.scale.clamp(0.25, 1.0).sqrt()
                && tally.heaviest_share() < 0.3 * HEAVY;
            if tally.samples >= fewest && (precise || may_give_up && tally.heaviest_share() > 5.0 * HEAVY) {
                break;
            }
        }
        tally
    }
}
