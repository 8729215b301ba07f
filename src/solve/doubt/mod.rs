//! Doubts: signs that the sheet may not mean what its author meant. Trust is about the arithmetic alone.

mod implausible;
mod pole;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::{Design, Estimate, Method, Report, Results};
use crate::model::{Model, Problem};
use crate::sheet::diagnostic::Fix;

/// In the order in which doubts are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DoubtKind {
    Pole,
    Units,
    Implausible,
}

impl DoubtKind {
    /// The name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Pole => "pole",
            Self::Units => "units",
            Self::Implausible => "implausible",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub kind: DoubtKind,
    /// From 1.
    pub line: usize,
    /// Whole sentences, with text from the sheet between backticks.
    pub message: String,
    /// Each one settles the doubt.
    pub fixes: Vec<Fix>,
    /// For a pole, the system's result if the verdict on the way to it goes on holding. With a `find` it is at
    /// the answer.
    pub other_reading: Option<Estimate>,
}

impl Doubt {
    /// What stands in place of the trust while there is a doubt.
    pub const BADGE: &str = "check the model";
}

/// The doubts that solving raises. Those about units are with the model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DoubtCauses {
    poles: Vec<pole::Readings>,
    implausible: Vec<implausible::Implausible>,
}

/// Judges the answer to the `find`, or else the written values. `method` gave the results, and `by_auto` gives
/// the system's pf for any problem: a doubt is about the sheet, so it does not depend on the method.
pub fn causes(
    model: &Model,
    report: &Report,
    method: Method,
    by_auto: &mut dyn FnMut(&Problem) -> Option<Estimate>,
) -> DoubtCauses {
    let at_answer = answer(report).zip(model.problem.goal.as_ref()).and_then(|(design, goal)| {
        Some((model.with_constant(goal.constant, design.value)?, &design.results))
    });
    let (problem, results): (&Problem, &Results) =
        at_answer.as_ref().map_or((&model.problem, &report.results), |(problem, results)| (problem, results));
    let known = |estimate| matches!(method, Method::Auto | Method::Exact).then_some(estimate);
    let poles = if problem.settings.alternatives {
        // Each is a problem of its own, whose pole another's pf must not hide.
        let of_mode =
            |mode| pole::readings_of_mode(problem, mode, known(&results.modes[mode].estimate), by_auto);
        problem.modes.keys().filter_map(of_mode).collect()
    } else {
        Vec::from_iter(pole::readings(problem, known(&results.system), by_auto))
    };
    let mut implausible = implausible::modes(problem, results);
    // A pole is the better account of a stress with the wrong sign.
    implausible.retain(|found| !poles.iter().any(|poles| poles.involves(found.mode)));
    DoubtCauses { poles, implausible }
}

fn answer(report: &Report) -> Option<&Design> {
    report.design.as_ref()?.as_ref().ok()
}

pub fn doubts(model: &Model, report: &Report) -> Vec<Doubt> {
    let (problem, DoubtCauses { poles, implausible }) = (&model.problem, &report.doubts);
    let place = if answer(report).is_some() { " at the answer" } else { "" };
    let about_poles = poles.iter().flat_map(|poles| poles.doubts(problem, place));
    let about_text = model.warnings.iter().filter(|warning| warning.cause.is_doubt()).map(|warning| Doubt {
        kind: if warning.cause.is_implausible() { DoubtKind::Implausible } else { DoubtKind::Units },
        line: warning.position(&model.text).0,
        message: warning.message(),
        fixes: warning.fixes.clone(),
        other_reading: None,
    });
    let implausible = implausible.iter().filter_map(|found| found.doubt(problem, place));
    let mut all: Vec<Doubt> = about_poles.chain(about_text).chain(implausible).collect();
    all.sort_by_key(|doubt| doubt.kind);
    all
}
