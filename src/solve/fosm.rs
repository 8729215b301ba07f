//! The first-order second-moment method: the margin's tangent at the mean, taken as normal.

use super::system::Plane;
use super::{Estimate, Method, NoAnswer, Working, linear};
use crate::model::Problem;

pub fn estimate(problem: &Problem, mode: usize) -> Result<(Estimate, Option<Plane>), NoAnswer> {
    let means = problem.joint.means();
    let values = problem.graph.values(&means);
    let (tangent, moments) =
        linear::tangent(problem, &problem.graph, problem.modes[mode].margin, &means, &values);
    let marginals = &problem.joint.marginals;
    let reason = if tangent.terms.iter().any(|&(i, _)| !marginals[i].sd().is_finite()) {
        "a variable has no finite standard deviation"
    } else if !moments.mean.is_finite() || !moments.sd.is_finite() {
        "the limit state or its slope is undefined at the mean"
    } else if moments.sd == 0.0 {
        "the limit state has no slope at the mean"
    } else {
        let mut slopes = vec![0.0; means.len()];
        tangent.terms.iter().for_each(|&(i, slope)| slopes[i] = slope * marginals[i].sd());
        let mut estimate =
            Estimate::from_beta(Method::Fosm, moments.mean / moments.sd, Working::Fosm { tangent, moments });
        estimate.evaluations = 1;
        estimate.warnings.push(
            "FOSM uses only means, standard deviations and the slope at the mean, and can be far off.".into(),
        );
        return Ok((estimate, Plane::across(&problem.joint.pull_back(&slopes))));
    };
    Err(NoAnswer(format!("FOSM does not apply: {reason}.")))
}
