//! Running the one method that the user chose.

use super::crude::Crude;
use super::event::{Event, Subject};
use super::markov::subset;
use super::results::assemble;
use super::sampling::{Effort, Reporter};
use super::system::{self, Plane};
use super::{
    Activity, Estimate, Method, NoAnswer, Results, Warning, Working, auto, exact, form, fosm, importance,
    sorm,
};
use crate::model::Problem;

pub fn results(
    problem: &Problem,
    method: Method,
    effort: &Effort,
    reporter: &mut Reporter,
) -> Result<Results, NoAnswer> {
    let count = problem.modes.len();
    let shared = effort.shared_by(count);
    let mut run = Run { problem, method, reporter };
    match method {
        Method::Auto => Ok(auto::results(problem, effort, run.reporter)),
        Method::Exact => only_exact(problem),
        Method::Mcs => {
            let mut crude = Crude::new(problem, effort);
            crude.extend_to(effort.most_samples.max(1), run.reporter);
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
type Estimator<'a> = dyn Fn(&Event, &mut Reporter) -> Outcome + 'a;

struct Run<'a, 'p> {
    problem: &'a Problem,
    method: Method,
    reporter: &'a mut Reporter<'p>,
}

impl Run<'_, '_> {
    /// Then the system: a sampling method takes it as one more event, and the others join the modes' planes.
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
    effort: &Effort,
    estimate: impl FnOnce(&form::Found) -> Result<Estimate, NoAnswer>,
) -> Outcome {
    let found = form::search(event, effort.scale, &[]);
    Ok((estimate(&found)?, found.plane(event)))
}

fn around_design_points(
    event: &Event,
    found: &form::Found,
    effort: &Effort,
    reporter: &mut Reporter,
) -> Result<Estimate, NoAnswer> {
    if found.nearest()?.beta < 0.0 {
        let mut crude = Crude::new(event.problem, effort);
        crude.extend_to(
            (effort.affords(2e8, event.cost()) as u64).clamp(1, effort.most_samples.max(1)),
            reporter,
        );
        if 5 * crude.failures(event.subject) > crude.samples() {
            let mut estimate = crude.estimate(event.subject);
            estimate.warnings.push(Warning::ImportanceBecameCrude);
            return Ok(estimate);
        }
    }
    let sampled = importance::sample(event, found, &[], effort, reporter);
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
