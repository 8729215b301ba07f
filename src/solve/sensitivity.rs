//! What matters: how beta at the nearest design point moves with each mean, sd and constant.
//!
//! M. Hohenbichler and R. Rackwitz, "Sensitivity and importance measures in structural reliability", Civil
//! Engineering Systems 3 (1986), 203–209.

use typed_index_collections::TiVec;

use super::event::{Event, Subject};
use super::form::{self, Point};
use super::{DesignPoint, NoAnswer, Sensitivity, VariableSensitivity};
use crate::dist::Distribution;
use crate::model::{Correlation, ModeId, Model, Problem, VariableId, nataf};
use crate::numeric::{dot, norm};

/// The relative step of a central difference. Near the cube root of a double's precision, the errors of
/// truncation and of rounding balance.
const STEP: f64 = 1e-5;
/// The most nodes to rebuild in all, over every constant and parameter.
const MOST_WORK: usize = 4_000_000;
/// The whole margin's tangent is used only if it passes this near the point, in standard deviations. If not,
/// the point lies on a jump or on the edge of an undefined region.
const ON_SURFACE: f64 = 1e-4;
/// That tangent's normal must also point back at the origin: the cosine allows about 2.6°.
const OPPOSITE: f64 = -0.999;
/// After a small change, a design point this near the old one is the same point, moved.
const SAME_POINT: f64 = 0.05;

fn random_event(problem: &Problem, mode: ModeId) -> Result<Event<'_>, NoAnswer> {
    let event = problem.modes.get(mode).map(|_| Event::new(problem, Subject::Mode(mode)));
    event.filter(|event| event.dimension() > 0).ok_or(NoAnswer::NothingRandom)
}

/// The mode's design points, nearest first.
pub fn design_points(problem: &Problem, mode: ModeId) -> Result<Vec<DesignPoint>, NoAnswer> {
    let event = random_event(problem, mode)?;
    let found = form::search(&event, 1.0, &[]);
    found.nearest()?;
    Ok(found.design_points(&event))
}

pub fn sensitivity(model: &Model, mode: ModeId) -> Result<Sensitivity, NoAnswer> {
    let problem = &model.problem;
    let event = random_event(problem, mode)?;
    let found = form::search(&event, 1.0, &[]);
    let base = Base::new(&event, found.nearest()?);
    let point = found.design_points(&event).swap_remove(0);
    let mut rebuilds = MOST_WORK / (problem.graph.nodes().len() + 4 * problem.variables.len());
    let mut slope = |step: f64, changed: &dyn Fn(f64) -> Option<Problem>| {
        rebuilds = rebuilds.checked_sub(2)?;
        let rate = (base.beta_in(&changed(step)?)? - base.beta_in(&changed(-step)?)?) / (2.0 * step);
        rate.is_finite().then_some(rate)
    };

    let mut variables = TiVec::new();
    for variable in problem.variables.keys() {
        let (index, marginal) = (variable.index(), problem.marginal(variable));
        let (mean, sd, alpha) = (marginal.mean(), marginal.sd(), point.alpha[index]);
        let with = |mean: f64, sd: f64| with_marginal(problem, variable, marginal.with_moments(mean, sd)?);
        let (beta_by_mean, beta_by_sd) = if event.variables.contains(&variable) {
            (slope(STEP * sd, &|step| with(mean + step, sd)), slope(STEP * sd, &|step| with(mean, sd + step)))
        } else {
            (Some(0.0), Some(0.0))
        };
        // A load is worse further from zero, whichever its sign.
        let factor = if alpha * mean > 0.0 { point.x[index] / mean } else { mean / point.x[index] };
        let partial_factor =
            Some(factor).filter(|factor| alpha != 0.0 && factor.is_normal() && *factor > 0.0);
        variables.push(VariableSensitivity {
            importance: alpha * alpha,
            partial_factor,
            beta_by_mean,
            beta_by_sd,
        });
    }
    let given = problem.constants.iter_enumerated().filter(|constant| constant.1.given);
    let constants = given.filter_map(|(index, constant)| {
        let step = STEP * if constant.value == 0.0 { constant.unit.factor } else { constant.value.abs() };
        Some((index, slope(step, &|step| model.with_constant(index, constant.value + step))?))
    });
    Ok(Sensitivity { point, variables, constants: constants.collect() })
}

fn with_marginal(problem: &Problem, variable: VariableId, marginal: Distribution) -> Option<Problem> {
    let mut marginals = problem.joint.marginals.clone();
    marginals[variable.index()] = marginal;
    let names: Vec<&str> = problem.variables.iter().map(|variable| variable.name.as_str()).collect();
    let pearson: Vec<_> = problem.correlations.iter().map(Correlation::entry).collect();
    Some(Problem { joint: nataf::joint(&names, marginals, &pearson).ok()?, ..problem.clone() })
}

/// The design point that small changes are measured from.
struct Base<'b> {
    event: &'b Event<'b>,
    point: &'b Point,
    /// |∇g| at the point, if the margin is smooth there. A small change in g then moves beta by Δg / |∇g|.
    gradient_length: Option<f64>,
}

impl<'b> Base<'b> {
    fn new(event: &'b Event<'b>, point: &'b Point) -> Self {
        let tangent = form::Surface::new(event, &event.graph, &[event.margin])
            .tangents(&point.u)
            .and_then(|mut all| all.pop());
        let smooth = tangent.filter(|tangent| {
            !point.on_kink()
                && tangent.distance.abs() < ON_SURFACE
                && dot(&tangent.normal, &point.direction) < OPPOSITE
        });
        Self { event, point, gradient_length: smooth.map(|tangent| tangent.slope) }
    }

    /// Beta in a slightly changed problem.
    fn beta_in(&self, problem: &Problem) -> Option<f64> {
        let event = Event::new(problem, self.event.subject);
        if event.variables != self.event.variables {
            return None;
        }
        let Some(gradient_length) = self.gradient_length else {
            let found = form::search(&event, 0.0, std::slice::from_ref(&self.point.u));
            let moved =
                |point: &&Point| norm(&crate::numeric::moved(&point.u, -1.0, &self.point.u)) < SAME_POINT;
            return found.points.iter().find(moved).map(|point| point.beta);
        };
        Some(self.point.beta + event.margin_at(&event.joint.physical(&self.point.u)) / gradient_length)
    }
}
