//! Running the one method that the user chose.

use super::crude::Crude;
use super::event::{Event, Subject};
use super::markov::subset;
use super::results::assemble;
use super::sampling::{Budget, ProgressReporter};
use super::system::{self, Plane};
use super::{
    Activity, Estimate, Method, NoAnswer, Results, Warning, Working, auto, exact, form, fosm, importance,
    sorm,
};
use crate::model::Problem;

/// The work of the crude run that tests whether failure is common, where the origin fails.
const CRUDE_WORK: f64 = 2e8;
/// If more than one sample in this many fails, importance sampling has nothing to gain.
const COMMON_ONE_IN: u64 = 5;

pub fn results(
    problem: &Problem,
    method: Method,
    budget: &Budget,
    reporter: &mut ProgressReporter,
) -> Result<Results, NoAnswer> {
    let count = problem.modes.len();
    let shared = budget.shared_by(count);
    let mut run = Runner { problem, method, reporter };
    match method {
        Method::Auto => Ok(auto::results(problem, budget, run.reporter)),
        Method::Exact => only_exact(problem),
        Method::Mcs => {
            let mut crude = Crude::new(problem, budget);
            crude.extend_to(budget.most_samples.max(1), run.reporter);
            let modes = problem.modes.keys().map(|mode| crude.estimate(Subject::Mode(mode))).collect();
            Ok(assemble(
                problem,
                modes,
                (count > 1).then(|| crude.estimate(Subject::System)),
                vec![None; count],
            ))
        }
        Method::Fosm => run.each_mode(&|event, _| fosm::estimate(event)),
        Method::Form => {
            run.each_mode(&|event, _| after_search(event, &shared, |found| form::estimate(event, found)))
        }
        Method::Sorm => {
            run.each_mode(&|event, _| after_search(event, &shared, |found| sorm::estimate(event, found)))
        }
        Method::Is => run.each_mode(&|event, reporter| {
            after_search(event, &shared, |found| around_design_points(event, found, &shared, reporter))
        }),
        Method::Subset => {
            run.each_mode(&|event, reporter| Ok((subset::estimate(event, &shared, reporter)?, None)))
        }
    }
}

fn only_exact(problem: &Problem) -> Result<Results, NoAnswer> {
    let solutions = exact::modes(problem);
    exact::results(problem, &solutions).ok_or_else(|| match solutions.position(Option::is_none) {
        Some(mode) => about(problem, Subject::Mode(mode), NoAnswer::ModeNotExact),
        None => NoAnswer::SystemNotExact,
    })
}

/// An event's estimate, with its direction of failure if the method finds one.
type Outcome = Result<(Estimate, Option<Plane>), NoAnswer>;

/// A method that takes one event at a time.
type Estimator<'a> = dyn Fn(&Event, &mut ProgressReporter) -> Outcome + 'a;

struct Runner<'a, 'p> {
    problem: &'a Problem,
    method: Method,
    reporter: &'a mut ProgressReporter<'p>,
}

impl Runner<'_, '_> {
    /// Estimates each mode, and then the system. A sampling method takes the system as one more event. The
    /// others combine the modes' tangent planes.
    fn each_mode(&mut self, estimator: &Estimator) -> Result<Results, NoAnswer> {
        let Self { problem, method, .. } = *self;
        let each = problem.modes.keys().map(|mode| self.one(Subject::Mode(mode), estimator));
        let (modes, planes): (Vec<Estimate>, Vec<Option<Plane>>) = each.collect::<Result<_, _>>()?;
        let system = if modes.len() == 1 {
            None
        } else if method.is_sampling() {
            Some(self.one(Subject::System, estimator)?.0)
        } else {
            Some(series(problem, method, &modes, &planes))
        };
        Ok(assemble(problem, modes, system, planes))
    }

    fn one(&mut self, subject: Subject, estimator: &Estimator) -> Outcome {
        let event = Event::new(self.problem, subject);
        if event.dimension() == 0 {
            return Ok((Estimate::certain(event.margin_at(&[])), None));
        }
        self.reporter.report(Activity::Method(self.method), &event, None);
        estimator(&event, self.reporter).map_err(|reason| about(self.problem, subject, reason))
    }
}

/// For a method that starts from the design points.
fn after_search(
    event: &Event,
    budget: &Budget,
    estimate: impl FnOnce(&form::SearchResult) -> Result<Estimate, NoAnswer>,
) -> Outcome {
    let found = form::search(event, budget.scale, &[]);
    Ok((estimate(&found)?, found.plane(event)))
}

fn around_design_points(
    event: &Event,
    found: &form::SearchResult,
    budget: &Budget,
    reporter: &mut ProgressReporter,
) -> Result<Estimate, NoAnswer> {
    if found.nearest()?.beta < 0.0 {
        let mut crude = Crude::new(event.problem, budget);
        crude.extend_to(
            (budget.affords(CRUDE_WORK, event.cost()) as u64).clamp(1, budget.most_samples.max(1)),
            reporter,
        );
        if COMMON_ONE_IN * crude.failures(event.subject) > crude.samples() {
            let mut estimate = crude.estimate(event.subject);
            estimate.warnings.push(Warning::ImportanceBecameCrude);
            return Ok(estimate);
        }
    }
    let sampled = importance::sample(event, found, &[], budget, reporter);
    let mut estimate = sampled.ok_or(NoAnswer::ImportanceSawNoFailure)?.estimate;
    estimate.warnings.insert(0, Warning::ImportanceUnchecked);
    Ok(estimate)
}

/// The modes as planes at their own beta: the middle of Ditlevsen's bounds.
fn series(problem: &Problem, method: Method, modes: &[Estimate], planes: &[Option<Plane>]) -> Estimate {
    let bounds = system::ditlevsen(problem, &system::linearised(modes, planes.to_vec()));
    let mut estimate = Estimate::new(method, bounds.middle(), Working::Series);
    if !estimate.beta.is_finite() {
        estimate.beta = modes.iter().map(|mode| mode.beta).fold(f64::INFINITY, f64::min);
    }
    Estimate { evaluations: modes.iter().map(|mode| mode.evaluations).sum(), ..estimate }
}

fn about(problem: &Problem, subject: Subject, reason: NoAnswer) -> NoAnswer {
    if problem.modes.len() > 1 {
        NoAnswer::About { subject: subject.name(problem).into(), reason: Box::new(reason) }
    } else {
        reason
    }
}
