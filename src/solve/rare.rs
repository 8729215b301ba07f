//! An event that is too rare for crude Monte Carlo: sample around all that can be found of it, and check
//! the result against methods that explore differently.

use super::event::Event;
use super::importance::{self, Sampled};
use super::markov::{Precision, Replicated, annealing, branchwise, subset};
use super::sampling::{Effort, Reporter};
use super::warning::Comparison;
use super::{Activity, Check, CheckMethod, Estimate, Trust, Warning, form};
use crate::numeric::Interval;

/// Two estimates disagree beyond this many standard errors. It is wide because a check's error is
/// itself estimated from few runs.
const DISAGREEMENT: f64 = 3.3;
/// A check that is rougher than this agrees with too much to verify anything.
const ROUGHEST_CHECK: f64 = 0.15;

/// A result whose interval reaches higher than this times pf is worth a second attempt.
const GOOD_ENOUGH: f64 = 1.035;

/// Another method's estimate, with its coefficient of variation.
#[derive(Clone, Copy)]
struct Witness {
    method: CheckMethod,
    pf: f64,
    cov: f64,
    interval: Interval,
}

impl Witness {
    fn of(method: CheckMethod, result: &Replicated) -> Self {
        Self { method, pf: result.pf, cov: result.cov, interval: result.interval }
    }

    /// How many standard errors it lies above `sampled`.
    fn excess(&self, sampled: &Sampled) -> f64 {
        libm::log(self.pf / sampled.estimate.pf) / libm::hypot(self.cov, sampled.cov).max(0.02)
    }

    fn agrees(&self, sampled: &Sampled) -> bool {
        self.excess(sampled).abs() < DISAGREEMENT
    }
}

/// `crude` is what crude Monte Carlo has seen so far. `None` if no method finds a failure.
pub fn estimate(
    event: &Event,
    crude: &Estimate,
    effort: &Effort,
    reporter: &mut Reporter,
) -> Option<Estimate> {
    let first = attempt(event, crude, effort, reporter);
    if first.as_ref().is_some_and(|estimate| {
        estimate.trust == Trust::Verified && estimate.range().high < GOOD_ENOUGH * estimate.pf
            || estimate.pf < 1e-90
    }) {
        return first;
    }
    let second =
        attempt(event, crude, &Effort { scale: 3.0 * effort.scale, attempt: 1, ..*effort }, reporter);
    let (Some(first), Some(second)) = (&first, &second) else { return second.or(first) };
    let evaluations = first.evaluations + second.evaluations;
    // A region that only the first attempt found is still there.
    let found_more = first.range().low > 1.1 * second.range().high;
    let agree = second.range().low <= first.range().high;
    let kept = if found_more || agree && first.trust.is_confirmed() && !second.trust.is_confirmed() {
        first
    } else {
        second
    };
    Some(Estimate { evaluations, ..kept.clone() })
}

fn attempt(event: &Event, crude: &Estimate, effort: &Effort, reporter: &mut Reporter) -> Option<Estimate> {
    let precision =
        Precision { cov: 0.06, most_evaluations: effort.affords(1e8, event.cost() + 60.0) as u64 };
    let by_levels = subset::simulate(event, effort, precision, reporter);
    let by_annealing = annealing::simulate(event, effort, precision, reporter);
    reporter.report(Activity::DesignPointSearch, event, None);
    let hints = [by_levels.failures.scouts(16), by_annealing.failures.scouts(16)].concat();
    let found = form::search(event, effort.scale, &hints);
    let explored = [&by_levels.failures, &by_annealing.failures];
    if found.points.is_empty()
        && explored.iter().all(|failures| failures.is_empty())
        && found.surfaces.len() < 2
    {
        return None;
    }
    let Some(sampled) = importance::sample(event, &found, &explored, effort, reporter) else {
        let mut alone = (by_levels.pf > 0.0).then(|| subset::describe(event, effort, &by_levels))?;
        alone.warnings.push(Warning::OnlySubsetReached);
        return Some(alone);
    };

    let mut witnesses = vec![
        Witness::of(CheckMethod::Subset, &by_levels),
        Witness::of(CheckMethod::Annealing, &by_annealing),
    ];
    if crude.trust != Trust::Bound {
        // From the lower end of the interval, which is the side that can contradict.
        let cov = libm::log(crude.pf / crude.range().low) / 1.96;
        witnesses.push(Witness { method: CheckMethod::Crude, pf: crude.pf, cov, interval: crude.range() });
    }
    witnesses.retain(|witness| witness.pf > 0.0);
    let mut estimate = judge(&sampled, &witnesses);
    if estimate.trust != Trust::Verified
        && let Some(by_branches) = branchwise::simulate(event, &found, effort, precision, reporter)
    {
        witnesses.push(Witness::of(CheckMethod::SubsetByBranches, &by_branches));
        estimate = judge(&sampled, &witnesses);
        estimate.evaluations += by_branches.evaluations;
    }
    estimate.evaluations += by_levels.evaluations + by_annealing.evaluations + crude.evaluations;
    Some(estimate)
}

/// A method that misses a region comes out low. So a low witness is outvoted by one that agrees, but a
/// high one has seen something that the importance sampling has not.
fn judge(sampled: &Sampled, witnesses: &[Witness]) -> Estimate {
    let mut estimate = sampled.estimate.clone();
    let check =
        |w: &Witness| Check { method: w.method, pf: w.pf, interval: w.interval, agrees: w.agrees(sampled) };
    estimate.checks = witnesses.iter().map(check).collect();
    let higher =
        witnesses.iter().filter(|w| w.excess(sampled) >= DISAGREEMENT).max_by(|a, b| a.pf.total_cmp(&b.pf));
    // Independent checks that agree add their precision.
    let precision: f64 = witnesses.iter().filter(|w| w.agrees(sampled)).map(|w| 1.0 / (w.cov * w.cov)).sum();
    let confirmed = precision * ROUGHEST_CHECK * ROUGHEST_CHECK >= 1.0;
    let beside =
        |w: &Witness| Comparison { sampled_pf: sampled.estimate.pf, check: w.method, check_pf: w.pf };
    let doubt = match (higher, witnesses.iter().min_by(|a, b| a.cov.total_cmp(&b.cov))) {
        (Some(higher), _) => {
            estimate.interval =
                Some(Interval::new(estimate.range().low, higher.interval.high.max(estimate.range().high)));
            Warning::CheckIsHigher(beside(higher))
        }
        _ if !sampled.settled => Warning::ImportanceUnsettled,
        _ if confirmed => return Estimate { trust: Trust::Verified, ..estimate },
        (None, Some(best)) if best.agrees(sampled) => Warning::CheckIsTooRough(beside(best)),
        (None, Some(best)) => Warning::CheckIsLower(beside(best)),
        (None, None) => Warning::OnlyImportanceReached,
    };
    estimate.warnings.push(doubt);
    estimate
}
