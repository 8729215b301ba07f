//! Making an [`Estimate`] from what a method found.

use super::{Estimate, Method, TracePoint, Trust, Warning, Working, trust};
use crate::dist::{binomial, normal};
use crate::numeric::Interval;

impl Estimate {
    /// One method's unchecked result, with no interval.
    pub(super) fn new(method: Method, pf: f64, working: Working) -> Self {
        Self {
            pf,
            beta: normal::isf(pf),
            method,
            trust: Trust::Estimate,
            interval: None,
            evaluations: 0,
            working,
            trace: Vec::new(),
            checks: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// As [`Self::new`], keeping `beta` where pf rounds to 0 or 1.
    pub(crate) fn from_beta(method: Method, beta: f64, working: Working) -> Self {
        Self { beta, ..Self::new(method, normal::sf(beta), working) }
    }

    pub(super) fn exact(beta: f64, working: Working) -> Self {
        let estimate = Self::from_beta(Method::Exact, beta, working);
        Self { trust: Trust::Exact, interval: Some(Interval::point(estimate.pf)), ..estimate }
    }

    /// Where nothing random decides the outcome.
    pub(super) fn certain(margin: f64) -> Self {
        Self::exact(
            if margin >= 0.0 { f64::INFINITY } else { f64::NEG_INFINITY },
            // The rule for ties is no part of the value.
            Working::Certain {
                margin: Some(if margin == crate::kernel::Unary::OrEqual.apply(0.0) { 0.0 } else { margin }),
            },
        )
    }

    /// The interval, or pf itself for a method that has none.
    pub(super) fn range(&self) -> Interval {
        self.interval.unwrap_or(Interval::point(self.pf))
    }
}

/// Beta from the probabilities of failure and of survival, by whichever is the smaller and so the more precise.
pub fn beta_from(failure: f64, survival: f64) -> f64 {
    if failure <= survival { normal::isf(failure) } else { normal::quantile(survival) }
}

/// An interval of `width` standard errors about `pf`, symmetric in its logarithm so that it stays positive.
pub fn log_interval(pf: f64, cov: f64, width: f64) -> Interval {
    let factor = libm::exp(width * cov);
    Interval::new(pf / factor, (pf * factor).min(1.0))
}

/// Crude Monte Carlo's result: the Clopper-Pearson interval, or an upper bound if nothing failed.
pub fn crude_estimate(failures: u64, samples: u64) -> Estimate {
    let point = crude_point(failures, samples);
    let trust = trust::of_count(failures);
    let pf = if trust == Trust::Bound { point.interval.high } else { point.pf };
    let mut estimate = Estimate::new(Method::Mcs, pf, Working::Crude { samples, failures });
    if trust == Trust::Estimate {
        estimate.warnings.push(Warning::FewFailures(failures));
    }
    Estimate { trust, interval: Some(point.interval), evaluations: samples, ..estimate }
}

pub fn crude_point(failures: u64, samples: u64) -> TracePoint {
    let interval = if failures == 0 {
        Interval::new(0.0, binomial::upper_bound(samples))
    } else {
        binomial::interval(failures, samples).into()
    };
    TracePoint { evaluations: samples, pf: failures as f64 / samples.max(1) as f64, interval }
}
