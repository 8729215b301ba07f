//! Exact results, where the structure of the formula proves that one applies.

mod interference;
pub(super) mod lognormal;
mod threshold;

use typed_index_collections::TiVec;

use super::event::{Event, Subject};
use super::results::assemble;
use super::system::{Part, Plane, ditlevsen, independent};
use super::{Estimate, Linear, Moments, Results, Trust, Working, branches, linear};
use crate::dist::normal;
use crate::kernel::{EventTree, Graph, NodeId};
use crate::model::{ModeId, Problem, VariableId};

/// The relative error that a result may carry and be called exact: it is shown to four digits at most.
const TOLERANCE: f64 = 2e-5;
/// The share of pf by which taking `abs(x)` for `x` may err: a small part of the tolerance.
const NEGLECTED_SHARE: f64 = 0.01 * TOLERANCE;
/// Above this, 1 − pf is mostly rounding error.
const NEARLY_ONE: f64 = 1.0 - 1e-14;

/// An exact result, and the event as a union of parts for a system to build on.
pub struct Solution {
    pub estimate: Estimate,
    pub parts: Vec<Part>,
}

/// Each mode's, where it has one.
pub type Solutions = TiVec<ModeId, Option<Solution>>;

impl Solution {
    /// The direction of failure, if the event is one half-space.
    pub fn plane(&self) -> Option<Plane> {
        if let [only] = &self.parts[..] { only.plane.clone() } else { None }
    }
}

pub fn mode(problem: &Problem, index: ModeId) -> Option<Solution> {
    let subject = Subject::Mode(index);
    let margin = problem.modes[index].margin;
    closed_form(problem, subject, &problem.graph, margin)
        .or_else(|| union_of_branches(problem, subject, &problem.modes[index].event))
        .or_else(|| by_quadrature(&Event::new(problem, subject)))
}

pub fn modes(problem: &Problem) -> Solutions {
    problem.modes.keys().map(|index| mode(problem, index)).collect()
}

/// The series system of two modes or more, if they and it are exact.
pub fn system(problem: &Problem, modes: &Solutions) -> Option<Estimate> {
    let mut parts = Vec::new();
    for mode in modes {
        parts.extend_from_slice(&mode.as_ref()?.parts);
    }
    let whole = || {
        Some(Estimate {
            warnings: Vec::new(),
            ..by_quadrature(&Event::new(problem, Subject::System))?.estimate
        })
    };
    union(problem, &parts).or_else(whole)
}

/// All the results, if every one is exact.
pub fn results(problem: &Problem, modes: &Solutions) -> Option<Results> {
    let system = if modes.len() > 1 { Some(system(problem, modes)?) } else { None };
    let each = modes.iter().map(|mode| mode.as_ref().map(|mode| (mode.estimate.clone(), mode.plane())));
    let (estimates, planes) = each.collect::<Option<_>>()?;
    Some(assemble(problem, estimates, system, planes))
}

fn closed_form(problem: &Problem, subject: Subject, graph: &Graph, margin: NodeId) -> Option<Solution> {
    if let Some(value) = graph.as_constant(margin) {
        return Some(single(Estimate::certain(value), Vec::new(), None));
    }
    if let Some(affine) = linear::affine_form(problem, graph, margin)
        && linear::all_normal(problem, &affine.linear)
        && let Some(solution) = gaussian(problem, affine.linear, affine.moments, false)
        && affine.neglected <= NEGLECTED_SHARE * solution.estimate.pf.min(normal::cdf(solution.estimate.beta))
    {
        return Some(solution);
    }
    if let Some(log_margin) = lognormal::log_margin(problem, graph, margin) {
        let moments = lognormal::moments(problem, &log_margin);
        return gaussian(problem, log_margin, moments, true);
    }
    let event = Event::of(problem, subject, graph, &EventTree::below_zero(margin));
    if event.dimension() == 1 { by_quadrature(&event) } else { None }
}

/// A margin that is normal, being linear in normal variables or in the logarithms of lognormal ones.
fn gaussian(problem: &Problem, margin: Linear, moments: Moments, logarithmic: bool) -> Option<Solution> {
    // An infinite mean that cancels, as in `0 * X`, leaves no number to judge by.
    if moments.sd == 0.0 && !moments.mean.is_nan() {
        let mut estimate = Estimate::certain(moments.mean);
        if logarithmic {
            estimate.working = Working::Certain { margin: None };
        }
        return Some(single(estimate, Vec::new(), None));
    }
    let beta = moments.mean / moments.sd;
    if !beta.is_finite() || !moments.sd.is_finite() {
        return None;
    }
    let variables = margin.terms.iter().map(|term| term.0).collect();
    let plane = Plane::across(&problem.joint.pull_back(&lognormal::slopes_in_z(problem, &margin)));
    let working = if logarithmic {
        Working::Lognormal { log_margin: margin, moments }
    } else {
        Working::Normal { margin, moments }
    };
    Some(single(Estimate::exact(beta, working), variables, plane))
}

fn by_quadrature(event: &Event) -> Option<Solution> {
    let (estimate, plane) = match event.dimension() {
        0 => (Estimate::certain(event.margin_at(&[])), None),
        1 => threshold::solve(event)?,
        2 if event.joint.correlations().iter().all(|pair| pair.2 == 0.0) => {
            (interference::solve(event)?, None)
        }
        _ => return None,
    };
    Some(single(estimate, event.variables.clone(), plane))
}

fn single(estimate: Estimate, variables: Vec<VariableId>, plane: Option<Plane>) -> Solution {
    Solution { parts: vec![Part { beta: estimate.beta, variables, plane }], estimate }
}

/// An `or`, a `min` or an `abs` whose alternatives each have a closed form.
fn union_of_branches(problem: &Problem, subject: Subject, event: &EventTree) -> Option<Solution> {
    let mut graph = Graph::default();
    let event = event.copy_into(&problem.graph, &mut graph, Graph::var);
    let branches = branches::split(&mut graph, &event, &problem.joint.means());
    if !branches.is_exact || branches.all.len() < 2 {
        return None;
    }
    let mut parts = Vec::new();
    for branch in &branches.all {
        let [constraint] = branch[..] else { return None };
        let solution = closed_form(problem, subject, &graph, constraint)?;
        // Shares of undefined samples do not add up over overlapping parts.
        if !solution.estimate.warnings.is_empty() {
            return None;
        }
        parts.extend(solution.parts);
    }
    Some(Solution { estimate: union(problem, &parts)?, parts })
}

fn union(problem: &Problem, parts: &[Part]) -> Option<Estimate> {
    let least_beta = parts.iter().map(|part| part.beta).fold(f64::INFINITY, f64::min);
    let largest = normal::sf(least_beta);
    if independent(problem, parts) && largest > 0.0 {
        let ln_survival: f64 = parts.iter().map(|part| normal::ln_sf(-part.beta)).sum();
        let pf = -libm::expm1(ln_survival);
        let beta = if pf < 0.5 { normal::isf(pf) } else { -normal::isf_ln(ln_survival) };
        return Some(Estimate::exact(
            beta,
            Working::Independent { parts: parts.iter().map(Part::pf).collect() },
        ));
    }
    let bounds = ditlevsen(problem, parts);
    if bounds.width() > 2.0 * TOLERANCE * bounds.low {
        return None;
    }
    let pf = bounds.middle();
    // Where pf rounds to 0 or 1 it gives no beta. The likeliest part's is an upper bound, and a close one at 0.
    let beta = if pf > 0.0 && pf < NEARLY_ONE { normal::isf(pf) } else { least_beta };
    let estimate = Estimate::from_beta(super::Method::Exact, beta, Working::Bounds);
    Some(Estimate { pf, trust: Trust::Exact, interval: Some(bounds), ..estimate })
}
