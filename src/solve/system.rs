//! Series systems: bounds on the union of events from each one's pf and their correlations.
//!
//! O. Ditlevsen, "Narrow reliability bounds for structural systems", Journal of Structural Mechanics 7
//! (1979), 453–472.
//!
//! R. L. Plackett, "A reduction formula for normal multivariate integrals", Biometrika 41 (1954), 351–360.

use std::f64::consts::TAU;

use super::{Estimate, Method, SystemBounds, Warning};
use crate::dist::normal;
use crate::model::{Problem, VariableId};
use crate::numeric::{Interval, dot, integrate, norm, scaled};

/// Only the likeliest parts are paired with each other: the work grows with the square.
const MOST_PAIRED: usize = 40;
/// A part with less than this share of the lower bound changes no digit of it, so it is not paired.
const NEGLIGIBLE: f64 = 1e-12;
/// Beyond this, a correlation is ±1 but for rounding, and the integrand would divide by a cosine near zero.
const FULLY_CORRELATED: f64 = 1.0 - 1e-14;
/// The relative error of a joint probability: far under that of an exact result, even summed over all pairs.
const QUADRATURE_TOLERANCE: f64 = 1e-8;

/// The direction in which a limit state fails: a unit vector in the problem's standard normal space.
#[derive(Clone, Debug)]
pub struct Plane {
    direction: Vec<f64>,
    /// The limit state only touches the plane, and may curve away or have other sides.
    is_tangent: bool,
}

impl Plane {
    /// From the gradient of the margin.
    pub fn across(gradient: &[f64]) -> Option<Self> {
        let length = norm(gradient);
        (length > 0.0 && length.is_finite())
            .then(|| Self { direction: scaled(gradient, -1.0 / length), is_tangent: false })
    }

    /// The same for a limit state that is not known to be a plane.
    pub fn tangent(gradient: &[f64]) -> Option<Self> {
        Some(Self { is_tangent: true, ..Self::across(gradient)? })
    }

    fn correlation(&self, other: &Self) -> f64 {
        dot(&self.direction, &other.direction).clamp(-1.0, 1.0)
    }
}

/// One event of a union.
#[derive(Clone, Debug)]
pub struct Part {
    pub beta: f64,
    pub variables: Vec<VariableId>,
    /// There if the event is a half-space, or is being treated as one.
    pub plane: Option<Plane>,
}

impl Part {
    pub fn pf(&self) -> f64 {
        normal::sf(self.beta)
    }
}

/// Whether no two parts share a variable or hold correlated ones.
pub fn independent(problem: &Problem, parts: &[Part]) -> bool {
    let mut owner = vec![None; problem.joint.dimension()];
    let unshared = (parts.iter().enumerate())
        .all(|(index, part)| part.variables.iter().all(|&i| owner[i.index()].replace(index).is_none()));
    let apart =
        |&(i, j, rho): &(usize, usize, f64)| rho == 0.0 || owner[i].zip(owner[j]).is_none_or(|(a, b)| a == b);
    unshared && problem.joint.correlations().iter().all(apart)
}

/// Ditlevsen's second-order bounds. A pair whose joint probability is unknown takes its worst case each way.
pub fn ditlevsen(problem: &Problem, parts: &[Part]) -> Interval {
    let mut sorted: Vec<&Part> = parts.iter().collect();
    sorted.sort_by(|a, b| a.beta.total_cmp(&b.beta));
    let (mut low, mut high) = (0.0, 0.0);
    for (rank, part) in sorted.iter().enumerate() {
        let pf = part.pf();
        if rank >= MOST_PAIRED || pf <= NEGLIGIBLE * low {
            high += pf;
            continue;
        }
        let pairs: Vec<Interval> =
            sorted[..rank].iter().map(|likelier| joint_probability(problem, likelier, part)).collect();
        low += (pf - pairs.iter().map(|pair| pair.high).sum::<f64>()).max(0.0);
        high += pf - pairs.iter().map(|pair| pair.low).fold(0.0, f64::max);
    }
    Interval::new(low.min(1.0), high.max(low).min(1.0))
}

/// Bounds on the probability that both parts fail: exact for planes or independent parts, otherwise
/// Fréchet's.
fn joint_probability(problem: &Problem, a: &Part, b: &Part) -> Interval {
    match (&a.plane, &b.plane) {
        (Some(p), Some(q)) if a.beta.is_finite() && b.beta.is_finite() => {
            Interval::point(joint_tail(a.beta, b.beta, p.correlation(q)))
        }
        _ if independent(problem, &[a.clone(), b.clone()]) => Interval::point(a.pf() * b.pf()),
        _ => Interval::new((a.pf() + b.pf() - 1.0).max(0.0), a.pf().min(b.pf())),
    }
}

/// Pr(Z₁ > a and Z₂ > b) for standard normals with correlation `rho`, by Plackett's integral over its arcsine.
pub fn joint_tail(a: f64, b: f64, rho: f64) -> f64 {
    let (p, q) = (normal::sf(a), normal::sf(b));
    let (least, most) = ((p + q - 1.0).max(0.0), p.min(q));
    if rho.abs() > FULLY_CORRELATED {
        return if rho > 0.0 { most } else { least };
    }
    let mut density = |angle: f64| {
        let (sin, cos) = libm::sincos(angle);
        let across = (a - b * sin) / cos;
        libm::exp(-0.5 * (b * b + across * across)) / TAU
    };
    let breaks = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| share * libm::asin(rho));
    (p * q + integrate(&breaks, QUADRATURE_TOLERANCE, &mut density).0).max(least).min(most)
}

/// The bounds that hold whatever the dependence: the likeliest mode, and the sum.
pub fn simple_bounds(modes: &[Estimate]) -> Interval {
    modes.iter().fold(Interval::point(0.0), |Interval { low, high }, mode| {
        let found = if mode.trust == super::Trust::Bound { 0.0 } else { mode.pf };
        Interval::new(low.max(found), (high + mode.pf).min(1.0))
    })
}

/// Each mode as a plane at its own beta, where it has a direction.
pub fn linearised(modes: &[Estimate], planes: Vec<Option<Plane>>) -> Vec<Part> {
    modes
        .iter()
        .zip(planes)
        .map(|(mode, plane)| Part { beta: mode.beta, variables: Vec::new(), plane })
        .collect()
}

/// `planes` holds each mode's direction, where it has one.
pub fn bounds(problem: &Problem, modes: &[Estimate], planes: Vec<Option<Plane>>) -> Option<SystemBounds> {
    if modes.len() < 2 {
        return None;
    }
    let simple = simple_bounds(modes);
    let Some(all) = planes.iter().map(Option::as_ref).collect::<Option<Vec<&Plane>>>() else {
        return Some(SystemBounds { simple, ditlevsen: None, correlation: Vec::new() });
    };
    let shown = if all.len() <= MOST_PAIRED { &all[..] } else { &[] };
    let correlation = shown.iter().map(|a| shown.iter().map(|b| a.correlation(b)).collect()).collect();
    let are_planes =
        modes.iter().zip(all).all(|(mode, plane)| !plane.is_tangent || is_taken_for_a_plane(mode));
    let ditlevsen = are_planes.then(|| ditlevsen(problem, &linearised(modes, planes)));
    Some(SystemBounds { simple, ditlevsen, correlation })
}

/// Whether the method itself puts one plane in the mode's place, and knows of no other side.
fn is_taken_for_a_plane(mode: &Estimate) -> bool {
    matches!(mode.method, Method::Fosm | Method::Form | Method::Sorm)
        && !mode.warnings.iter().any(|warning| matches!(warning, Warning::SeveralDesignPoints { .. }))
}
