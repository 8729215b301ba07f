//! Weighing the sampled estimates of an event, and deciding how far to trust the result.
//!
//! Nothing here samples. One rule runs through it all: a method that misses a part of the failure region
//! comes out low, so a higher result is evidence against a lower one, and not the other way round.

use super::importance::ImportanceResult;
use super::system::simple_bounds;
use super::warning::Comparison;
use super::{Check, CheckMethod, Estimate, Trust, Warning};
use crate::dist::normal;
use crate::numeric::Interval;

/// With this many failures, crude Monte Carlo's 95% interval is within ±10%.
const ENOUGH_FAILURES: u64 = 400;
/// Two estimates disagree beyond this many standard errors. It is wide because a check's error is
/// itself estimated from few runs.
const DISAGREEMENT: f64 = 3.3;
/// The least relative standard error of a difference, since a few runs can scatter very little by chance.
const LEAST_ERROR: f64 = 0.02;
/// Checks with a higher coefficient of variation than this agree with too much to verify anything.
const ROUGHEST_CHECK: f64 = 0.15;
/// Standard errors from the middle of a 95% interval to its end.
const Z_95: f64 = 1.96;
/// A result whose interval reaches higher than this times pf is worth a second attempt.
const GOOD_ENOUGH: f64 = 1.035;
/// Subset simulation gives up not far below this pf, so a second attempt would not confirm it either.
const TOO_RARE_TO_CHECK: f64 = 1e-90;
/// An interval must be beyond another by these factors to show more than sampling error. One 95% interval
/// in twenty misses, but seldom by much.
const CLEARLY_ABOVE: f64 = 1.1;
const CLEARLY_BELOW: f64 = 0.9;
/// Fewer failures than this can be luck, and contradict an estimate only by [`LUCK_FACTOR`].
const FEW_FAILURES: u64 = 10;
/// A lower factor would let one lucky failure overrule a sound estimate more often.
const LUCK_FACTOR: f64 = 4.0;

/// All that sampling has shown about one event.
pub struct Evidence {
    pub crude: Estimate,
    pub crude_failures: u64,
    /// Empty if crude Monte Carlo was enough.
    pub attempts: Vec<Attempt>,
}

/// What one round of the rare-event methods gave.
pub enum Attempt {
    NoFailure,
    /// Only subset simulation reached the failure region.
    SubsetOnly(Estimate),
    Importance(ImportanceResult, Vec<CrossCheck>),
}

/// An independent method's estimate, to compare with that of importance sampling.
#[derive(Clone, Copy)]
pub struct CrossCheck {
    pub method: CheckMethod,
    pub pf: f64,
    /// The coefficient of variation of `pf`.
    pub cov: f64,
    pub interval: Interval,
}

/// The estimate to report, with its trust and the warnings that explain it.
///
/// For a system, `modes` holds the results of its modes. For a mode it is empty.
pub fn weigh(evidence: &Evidence, modes: &[Estimate]) -> Estimate {
    let mut crude = evidence.crude.clone();
    let chosen = match best_attempt(&evidence.attempts) {
        Some(rare) if rare.trust == Trust::Verified => rare,
        Some(rare) if crude.trust != Trust::Verified && !crude_contradicts(evidence, &rare) => rare,
        None if crude.trust == Trust::Bound && !evidence.attempts.is_empty() => {
            crude.warnings.push(Warning::NoFailureFound);
            crude
        }
        Some(_) | None => crude,
    };
    if modes.is_empty() { chosen } else { within_bounds(chosen, modes) }
}

/// The trust in crude Monte Carlo alone, which rests only on how many samples failed.
pub fn of_count(failures: u64) -> Trust {
    match failures {
        0 => Trust::Bound,
        1..ENOUGH_FAILURES => Trust::Estimate,
        _ => Trust::Verified,
    }
}

/// Whether the attempts give a verified result, so that no more evidence is needed.
pub fn is_verified(attempts: &[Attempt]) -> bool {
    best_attempt(attempts).is_some_and(|estimate| estimate.trust == Trust::Verified)
}

/// Whether another attempt, with a larger budget, could do better than these.
pub fn is_worth_retrying(attempts: &[Attempt]) -> bool {
    !best_attempt(attempts).is_some_and(|estimate| {
        estimate.trust == Trust::Verified && estimate.range().high < GOOD_ENOUGH * estimate.pf
            || estimate.pf < TOO_RARE_TO_CHECK
    })
}

impl CrossCheck {
    /// `None` if no sample failed.
    pub fn from_crude(crude: &Estimate) -> Option<Self> {
        (crude.trust != Trust::Bound).then(|| {
            // From the lower end of the interval, which is the side that can contradict.
            let cov = libm::log(crude.pf / crude.range().low) / Z_95;
            Self { method: CheckMethod::Crude, pf: crude.pf, cov, interval: crude.range() }
        })
    }

    /// How many standard errors it lies above `sampled`.
    fn excess(&self, sampled: &ImportanceResult) -> f64 {
        libm::log(self.pf / sampled.estimate.pf) / libm::hypot(self.cov, sampled.cov).max(LEAST_ERROR)
    }

    fn agrees(&self, sampled: &ImportanceResult) -> bool {
        self.excess(sampled).abs() < DISAGREEMENT
    }
}

/// `None` if no attempt found a failure.
fn best_attempt(attempts: &[Attempt]) -> Option<Estimate> {
    let estimate = |attempt: &Attempt| match attempt {
        Attempt::NoFailure => None,
        Attempt::SubsetOnly(estimate) => {
            let mut estimate = estimate.clone();
            estimate.warnings.push(Warning::OnlySubsetReached);
            Some(estimate)
        }
        Attempt::Importance(sampled, checks) => Some(cross_checked(sampled, checks)),
    };
    attempts.iter().filter_map(estimate).reduce(preferred)
}

/// The second attempt had the larger budget. The first is kept only if it found a region that the second
/// missed, or if it alone is confirmed and the second is no higher.
fn preferred(first: Estimate, second: Estimate) -> Estimate {
    let evaluations = first.evaluations + second.evaluations;
    let found_more = first.range().low > CLEARLY_ABOVE * second.range().high;
    let agree = second.range().low <= first.range().high;
    let alone_confirmed = first.trust.is_confirmed() && !second.trust.is_confirmed();
    Estimate { evaluations, ..if found_more || agree && alone_confirmed { first } else { second } }
}

/// A low check is outvoted by one that agrees. A high one has seen something that importance sampling has not.
fn cross_checked(sampled: &ImportanceResult, checks: &[CrossCheck]) -> Estimate {
    let checks = || checks.iter().filter(|check| check.pf > 0.0);
    let mut estimate = sampled.estimate.clone();
    let reported = |c: &CrossCheck| Check {
        method: c.method,
        pf: c.pf,
        interval: c.interval,
        agrees: c.agrees(sampled),
    };
    estimate.checks = checks().map(reported).collect();
    let higher = checks().filter(|c| c.excess(sampled) >= DISAGREEMENT).max_by(|a, b| a.pf.total_cmp(&b.pf));
    // Independent checks that agree add their precision.
    let precision: f64 = checks().filter(|c| c.agrees(sampled)).map(|c| 1.0 / (c.cov * c.cov)).sum();
    let confirmed = precision * ROUGHEST_CHECK * ROUGHEST_CHECK >= 1.0;
    let beside =
        |c: &CrossCheck| Comparison { sampled_pf: sampled.estimate.pf, check: c.method, check_pf: c.pf };
    let doubt = match (higher, checks().min_by(|a, b| a.cov.total_cmp(&b.cov))) {
        (Some(higher), _) => {
            estimate.interval =
                Some(Interval::new(estimate.range().low, higher.interval.high.max(estimate.range().high)));
            Warning::CheckIsHigher(beside(higher))
        }
        _ if !sampled.converged => Warning::ImportanceUnsettled,
        _ if confirmed => return Estimate { trust: Trust::Verified, ..estimate },
        (None, Some(best)) if best.agrees(sampled) => Warning::CheckIsTooRough(beside(best)),
        (None, Some(best)) => Warning::CheckIsLower(beside(best)),
        (None, None) => Warning::OnlyImportanceReached,
    };
    estimate.warnings.push(doubt);
    estimate
}

/// Whether crude Monte Carlo saw too many failures for `estimate` to be right.
fn crude_contradicts(evidence: &Evidence, estimate: &Estimate) -> bool {
    let factor = if evidence.crude_failures < FEW_FAILURES { LUCK_FACTOR } else { 1.0 };
    evidence.crude.range().low > estimate.range().high * factor
}

/// Sampling error must not put a system below its likeliest mode, nor above their sum.
fn within_bounds(mut system: Estimate, modes: &[Estimate]) -> Estimate {
    let Interval { low, high } = simple_bounds(modes);
    let proven_low = modes
        .iter()
        .filter(|mode| mode.trust != Trust::Bound)
        .map(|mode| mode.range().low)
        .fold(0.0, f64::max);
    if system.trust == Trust::Bound && low == 0.0 {
        return system;
    }
    if system.trust == Trust::Bound || system.range().high < CLEARLY_BELOW * proven_low {
        system.trust = Trust::Estimate;
        system.interval =
            Some(Interval::new(proven_low, modes.iter().map(|mode| mode.range().high).sum::<f64>().min(1.0)));
        system.pf = modes.iter().filter(|mode| mode.trust != Trust::Bound).map(|mode| mode.pf).sum();
        system.warnings = vec![Warning::SystemMissedMode];
    }
    let mut pf = system.pf.max(low).min(high);
    let Interval { low: least, high: most } = system.range();
    if !(CLEARLY_BELOW * least..=CLEARLY_ABOVE * most).contains(&pf) {
        // This is more than sampling error, and a method that misses a region comes out low.
        pf = pf.max(system.pf);
        system.trust = Trust::Estimate;
        system.warnings.push(Warning::SystemContradictsModes);
    }
    let beta = if pf > 0.0 { normal::isf(pf) } else { system.beta };
    Estimate { pf, beta, interval: Some(Interval::new(least.min(pf), most.max(pf))), ..system }
}

#[cfg(test)]
mod tests;
