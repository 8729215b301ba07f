//! A sentence on why one method's result differs from the trusted one.

use super::{Estimate, Trust, Working};
use crate::dist::normal;
use crate::units::number;

/// Closer than this, an approximation is as good as the data ever are.
const CLOSE: f64 = 0.02;
/// A relative difference under this does not show in the three digits of a pf.
const SAME: f64 = 1e-4;
/// From this ratio on, "3 times too low" is clearer than "67% too low".
const SHOWN_AS_FACTOR: f64 = 2.0;
/// A sampled result under this share of the trusted one is too low to blame on chance.
const MISSED_REGION: f64 = 0.9;

pub fn why_differs(trusted: &Estimate, other: &Estimate) -> String {
    if other.trust == Trust::Bound {
        return "No sample failed, so it gives only an upper bound.".into();
    }

    if trusted.trust == Trust::Bound {
        return if other.range().low <= trusted.range().high {
            "It is under the upper bound."
        } else {
            "It is above the upper bound, so it is wrong here."
        }
        .into();
    }
    let ratio = other.pf / trusted.pf;
    if other.range().overlaps(trusted.range()) {
        return if other.method.is_sampling() {
            "It agrees, within its sampling error."
        } else {
            "It agrees."
        }
        .into();
    }
    if (ratio - 1.0).abs() < SAME {
        return "It agrees.".into();
    }
    let way = if ratio > 1.0 { "high" } else { "low" };
    let gap = match ratio.max(1.0 / ratio) {
        factor if factor < SHOWN_AS_FACTOR => {
            format!("{}% too {way}", number(100.0 * (ratio - 1.0).abs(), 2))
        }
        factor if factor.is_finite() => format!("{} times too {way}", number(factor, 2)),
        _ => format!("far too {way}"),
    };
    if (ratio - 1.0).abs() < CLOSE {
        return format!("It is only {gap}.");
    }
    format!("It is {gap}: {}.", cause(other, ratio))
}

fn cause(other: &Estimate, ratio: f64) -> &'static str {
    let several = |points: &[super::DesignPoint]| matches!(points, [a, b, ..] if normal::sf(b.beta) > CLOSE * normal::sf(a.beta));
    match &other.working {
        Working::Fosm { .. } => {
            "it knows only means and standard deviations, and takes the margin to be linear about the mean and normal"
        }
        Working::Form { points } | Working::Sorm { points, .. } if several(points) && ratio < 1.0 => {
            "there are several design points, and it counts only the nearest"
        }
        Working::Form { points } if points.first().is_some_and(|point| point.on_kink) => {
            "the design point is a corner of the failure region, which a plane cannot fit"
        }
        Working::Form { .. } if ratio > 1.0 => {
            "the limit state curves away from the mean, so less fails than beyond a plane"
        }
        Working::Form { .. } => "the limit state curves around the mean, so more fails than beyond a plane",
        Working::Sorm { .. } => "away from the design point the limit state is not a paraboloid",
        Working::Series => "it joins approximations of the modes, and carries their errors",
        Working::Subset { .. } | Working::Importance { .. } if ratio < MISSED_REGION => {
            "it has probably missed a part of the failure region"
        }
        Working::Crude { .. }
        | Working::Importance { .. }
        | Working::Subset { .. }
        | Working::Certain { .. }
        | Working::Normal { .. }
        | Working::Lognormal { .. }
        | Working::Threshold { .. }
        | Working::Interference { .. }
        | Working::Independent { .. }
        | Working::Bounds => "one 95% interval in twenty misses by chance",
    }
}
