//! The first-order second-moment method: the margin's tangent at the mean, taken as normal.
//!
//! C. A. Cornell, "A probability-based structural code", Journal of the American Concrete Institute 66
//! (1969), 974–985.

use super::event::Event;
use super::no_answer::FosmRefusal;
use super::system::Plane;
use super::{Estimate, Method, NoAnswer, Warning, Working, linear};

pub fn estimate(event: &Event) -> Result<(Estimate, Option<Plane>), NoAnswer> {
    let problem = event.problem;
    let (graph, margin) = event.in_problem_space();
    let means = problem.joint.means();
    let values = graph.values(&means);
    let (tangent, moments) = linear::tangent(problem, &graph, margin, &means, &values);

    let reason = if tangent.terms.iter().any(|&(i, _)| !problem.marginal(i).sd().is_finite()) {
        FosmRefusal::InfiniteSd
    } else if !moments.mean.is_finite() || !moments.sd.is_finite() {
        FosmRefusal::UndefinedAtMean
    } else if moments.sd == 0.0 {
        FosmRefusal::FlatAtMean
    } else {
        let mut slopes = vec![0.0; means.len()];
        tangent.terms.iter().for_each(|&(i, slope)| slopes[i.index()] = slope * problem.marginal(i).sd());
        let mut estimate =
            Estimate::from_beta(Method::Fosm, moments.mean / moments.sd, Working::Fosm { tangent, moments });
        estimate.evaluations = 1;
        estimate.warnings.push(Warning::FosmUnchecked);
        return Ok((estimate, Plane::tangent(&problem.joint.pull_back(&slopes))));
    };
    Err(NoAnswer::Fosm(reason))
}
