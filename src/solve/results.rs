//! Putting the modes' and the system's estimates together.

use super::system::{self, Plane};
use super::{Estimate, ModeResult, Results, moments};
use crate::model::Problem;

/// With no `system`, there is one mode and it is the system. `planes` holds each mode's direction.
pub fn assemble(
    problem: &Problem,
    modes: Vec<Estimate>,
    system: Option<Estimate>,
    planes: Vec<Option<Plane>>,
) -> Results {
    let bounds = system::bounds(problem, &modes, planes);
    let system = system.unwrap_or_else(|| Estimate { warnings: Vec::new(), ..modes[0].clone() });
    let at_means = problem.graph.values(&problem.joint.means());
    let modes = modes
        .into_iter()
        .enumerate()
        .map(|(index, estimate)| mode_result(problem, index, estimate, &at_means))
        .collect();
    Results { modes, system, bounds }
}

pub fn mode_result(problem: &Problem, index: usize, estimate: Estimate, at_means: &[f64]) -> ModeResult {
    let mode = &problem.modes[index];
    let sides = mode.sides.as_ref().filter(|sides| !sides.general);
    let means = sides.map(|sides| (at_means[sides.strength.index()], at_means[sides.stress.index()]));
    ModeResult {
        name: mode.name.clone(),
        estimate,
        stress: sides.and_then(|sides| moments(problem, sides.stress)),
        strength: sides.and_then(|sides| moments(problem, sides.strength)),
        margin: moments(problem, mode.margin),
        safety_factor: means
            .filter(|means| means.0 > 0.0)
            .map(|means| means.0 / means.1)
            .filter(|factor| factor.is_normal() && *factor > 0.0),
    }
}

impl Results {
    /// Each warning once, with the name of its mode unless it holds for all of them.
    pub fn warnings(&self) -> Vec<String> {
        let everywhere =
            |warning: &String| self.modes.iter().all(|mode| mode.estimate.warnings.contains(warning));
        let named = self
            .modes
            .iter()
            .map(|mode| (mode.name.as_str(), &mode.estimate))
            .chain([("System", &self.system)]);
        let mut all = Vec::new();
        for (name, estimate) in named {
            for warning in &estimate.warnings {
                let sentence =
                    if everywhere(warning) { warning.clone() } else { format!("{name}: {warning}") };
                if !all.contains(&sentence) {
                    all.push(sentence);
                }
            }
        }
        all
    }
}
