//! The methods, which of them to trust, and inverse design.
//!
//! Everything here is synchronous and deterministic: budgets count evaluations, and each batch of samples
//! has a numbered random stream, so a result depends on the sheet and not on the machine or its threads.

mod auto;
mod beta_curves;
mod branches;
mod compare;
mod crude;
mod density;
mod density_table;
mod design;
mod doubt;
mod estimate;
mod event;
mod exact;
#[cfg(test)]
mod fixtures;
mod form;
mod fosm;
mod importance;
mod json;
mod kinds;
mod linear;
mod markov;
mod method;
mod mode_densities;
mod monte_carlo;
mod no_answer;
pub mod poles;
mod progress;
mod rare;
mod report;
mod results;
mod sampled_moments;
mod samples;
mod sampling;
mod sensitivity;
pub mod show;
mod sorm;
mod spread;
mod sweep;
mod system;
#[cfg(test)]
mod tests;
mod trust;
mod undefined;
mod warning;

pub use beta_curves::{Betas, beta_curves};
pub use compare::why_differs;
pub use density_table::DensityTable;
pub use design::{DesignWarning, NoDesign};
pub use doubt::{Doubt, DoubtCauses, doubts};
pub use estimate::crude_estimate;
pub use event::{Subject, cost_of_sample, counter, fails};
pub use json::json;
pub use kinds::{CheckMethod, Method, Trust};
pub use linear::{linear, moments, tangent};
pub use mode_densities::ModeDensities;
pub use monte_carlo::{Batch, Checkpoints, Counts, MonteCarlo};
pub use no_answer::{NoAnswer, SormRefusal};
pub use progress::{Activity, Progress, Stage};
pub use report::*;
pub use sampled_moments::sampled_moments;
pub use samples::{Sample, scatter};
use sampling::{Budget, ProgressReporter};
pub use sensitivity::{design_points, sensitivity};
pub use spread::{Spread, spread_along};
pub use sweep::SweepPoint;
pub use warning::{ReportWarning, SubjectWarning, Warning};
#[cfg(test)]
pub use {density::bare_density, estimate::crude_point, importance::weighted_values};

use typed_index_collections::TiVec;

use crate::model::{ModeId, Model, Problem, Settings};

/// The most nodes, summed over the modes, that the page solves on its own thread.
const INSTANT_RESULTS: usize = 20_000;
/// The same for a `find`, which solves about a hundred times.
const INSTANT_DESIGN: usize = 1500;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub method: Method,
    pub settings: Settings,
    pub threads: usize,
}

impl Options {
    pub fn of(problem: &Problem) -> Self {
        Self { method: problem.settings.method, settings: problem.settings, threads: 1 }
    }

    fn budget(&self) -> Budget {
        Budget {
            seed: self.settings.seed,
            threads: self.threads,
            scale: 1.0,
            attempt: 0,
            most_samples: self.settings.samples,
        }
    }
}

/// The results at the sheet's own values.
pub fn results(
    problem: &Problem,
    options: &Options,
    progress: &mut dyn FnMut(Progress),
) -> Result<Results, NoAnswer> {
    if problem.modes.is_empty() {
        return Err(NoAnswer::NoModes);
    }
    method::results(problem, options.method, &options.budget(), &mut ProgressReporter(progress))
}

/// The results, and the design if the sheet has a `find`.
pub fn solve(
    model: &Model,
    options: &Options,
    progress: &mut dyn FnMut(Progress),
) -> Result<Report, NoAnswer> {
    let results = results(&model.problem, options, progress)?;
    let mut evaluator = design::ByMethod {
        method: options.method,
        budget: options.budget(),
        reporter: &mut ProgressReporter(progress),
    };
    let report = report(model, results, &mut evaluator);
    // The running estimate is of another problem, and must not be shown as the sheet's.
    let mut without_estimate = |_| {
        progress(Progress { stage: Stage { activity: Activity::OtherReading, subject: None }, point: None })
    };
    let mut by_auto = |problem: &Problem| {
        Some(auto::results(problem, &options.budget(), &mut ProgressReporter(&mut without_estimate)).system)
    };
    Ok(Report { doubts: doubt::causes(model, &report, options.method, &mut by_auto), ..report })
}

fn report(model: &Model, results: Results, evaluator: &mut dyn design::BetaEvaluator) -> Report {
    let written = results.warnings();
    let mut warnings: Vec<_> = written.iter().cloned().map(ReportWarning::Written).collect();
    let found = model.problem.goal.as_ref().map(|goal| design::find(model, goal, evaluator));
    let design = found.map(|found| {
        let found = found?;
        // Do not repeat a warning that was already given for the written value.
        let is_new = |warning: &DesignWarning| match warning {
            DesignWarning::AtDesign(warning) => !written.iter().any(|said| warning.repeats(said)),
            _ => true,
        };
        warnings.extend(found.warnings.into_iter().filter(is_new).map(ReportWarning::Design));
        Ok(found.design)
    });
    Report { results, design, warnings, doubts: DoubtCauses::default() }
}

/// The sheet's warnings with their places, then the solvers'. The [`doubts`] are not among them.
pub fn warnings(model: &Model, report: &Report) -> Vec<String> {
    let placed = model
        .warnings
        .iter()
        .filter(|warning| !warning.cause.is_doubt())
        .map(|warning| warning.summary(&model.text));
    let problem = &model.problem;
    let describe = |warning: &ReportWarning| match warning {
        ReportWarning::Written(warning) => Some(warning.describe(problem)),
        ReportWarning::Design(warning) => {
            Some(warning.describe(problem, problem.goal.as_ref()?, report.design.as_ref()?.as_ref().ok()?))
        }
    };
    placed.chain(report.warnings.iter().filter_map(describe)).collect()
}

/// What is known exactly, and soon enough for the page's own thread.
pub struct Instant {
    pub modes: TiVec<ModeId, Option<ModeResult>>,
    /// If it is there, it is what [`solve`] gives with `auto`.
    pub report: Option<Report>,
}

pub fn instant(model: &Model) -> Instant {
    let problem = &model.problem;
    let work = (problem.graph.nodes().len() + problem.variables.len()) * problem.modes.len();
    if problem.modes.is_empty() || work > INSTANT_RESULTS {
        return Instant { modes: vec![None; problem.modes.len()].into(), report: None };
    }
    let solutions = exact::modes(problem);
    let Some(results) = exact::results(problem, &solutions) else {
        let at_means = problem.graph.values(&problem.joint.means());
        let result = |(index, solution): (ModeId, Option<exact::Solution>)| {
            Some(results::mode_result(problem, index, solution?.estimate, &at_means))
        };
        return Instant { modes: solutions.into_iter_enumerated().map(result).collect(), report: None };
    };
    let modes = results.modes.iter().cloned().map(Some).collect();
    let mut evaluator = design::ClosedForms { gave_up: problem.goal.is_some() && work > INSTANT_DESIGN };
    let report = (!evaluator.gave_up).then(|| report(model, results, &mut evaluator));
    Instant {
        modes,
        report: report.filter(|_| !evaluator.gave_up).and_then(|report| with_exact_doubts(model, report)),
    }
}

/// `None` where a pole's other reading has no exact solution.
fn with_exact_doubts(model: &Model, report: Report) -> Option<Report> {
    let mut gave_up = false;
    let doubts = doubt::causes(model, &report, Method::Auto, &mut |problem| {
        let results = exact::results(problem, &exact::modes(problem));
        gave_up |= results.is_none();
        Some(results?.system)
    });
    (!gave_up).then_some(Report { doubts, ..report })
}
