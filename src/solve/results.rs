//! Putting the modes' and the system's estimates together.

use super::system::{self, Plane};
use super::{Estimate, ModeResult, Results, Subject, SubjectWarning, Warning, moments};
use crate::model::{ModeId, Problem};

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
        .map(|(index, estimate)| mode_result(problem, index.into(), estimate, &at_means))
        .collect();
    Results { modes, system, bounds }
}

pub fn mode_result(problem: &Problem, index: ModeId, estimate: Estimate, at_means: &[f64]) -> ModeResult {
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
    /// Each warning once, with its subject unless it holds for every mode.
    pub fn warnings(&self) -> Vec<SubjectWarning> {
        let everywhere = |warning: &Warning| {
            self.modes.iter().all(|mode| mode.estimate.warnings.iter().any(|own| own.repeats(warning)))
        };
        let modes = self.modes.iter_enumerated().map(|(id, mode)| (Subject::Mode(id), &mode.estimate));
        let mut all: Vec<SubjectWarning> = Vec::new();
        for (subject, estimate) in modes.chain([(Subject::System, &self.system)]) {
            for warning in &estimate.warnings {
                let subject = (!everywhere(warning)).then_some(subject);
                let warning = SubjectWarning { subject, warning: warning.clone() };
                if !all.iter().any(|said| warning.repeats(said)) {
                    all.push(warning);
                }
            }
        }
        all
    }
}
