//! Running the one method that the user chose.

use super::crude::Crude;
use super::event::{Event, Subject};
use super::markov::subset;
use super::results::assemble;
use super::sampling::{Effort, Reporter};
use super::system::{self, Plane};
use super::{Estimate, Method, NoAnswer, Results, Working, auto, exact, form, fosm, importance, sorm};
use crate::model::Problem;

pub fn results(
    problem: &Problem,
    method: Method,
    effort: &Effort,
    reporter: &mut Reporter,
) -> Result<Results, NoAnswer> {
    let count = problem.modes.len();
    match method {
        Method::Auto => Ok(auto::results(problem, effort, reporter)),
        Method::Exact => only_exact(problem),
        Method::Mcs => {
            let mut crude = Crude::new(problem, effort);
            crude.extend_to(effort.most_samples.max(1), reporter);
            let modes = (0..count).map(|mode| crude.estimate(Subject::Mode(mode))).collect();
            Ok(assemble(
                problem,
                modes,
                (count > 1).then(|| crude.estimate(Subject::System)),
                vec![None; count],
            ))
        }
        Method::Fosm | Method::Form | Method::Sorm | Method::Is | Method::Subset => {
            let effort = effort.shared_by(count);
            let each = (0..count).map(|mode| one(problem, Subject::Mode(mode), method, &effort, reporter));
            let (modes, planes): (Vec<Estimate>, Vec<Option<Plane>>) = each.collect::<Result<_, _>>()?;
            let system = match method {
                _ if count == 1 => None,
                Method::Is | Method::Subset => {
                    Some(one(problem, Subject::System, method, &effort, reporter)?.0)
                }
                _ => Some(series(problem, method, &modes, &planes)),
            };
            Ok(assemble(problem, modes, system, planes))
        }
    }
}

fn only_exact(problem: &Problem) -> Result<Results, NoAnswer> {
    let solutions = exact::modes(problem);
    exact::results(problem, &solutions).ok_or_else(|| match solutions.iter().position(Option::is_none) {
        Some(mode) => named(
            problem,
            Subject::Mode(mode),
            "There is no exact solution: that needs a margin linear in normal variables, a product of powers of \
             lognormal ones, a single variable, or two independent variables on which it depends monotonically.",
        ),
        None => NoAnswer("Each mode has an exact solution, but the modes overlap so much that the system has none.".into()),
    })
}

fn one(
    problem: &Problem,
    subject: Subject,
    method: Method,
    effort: &Effort,
    reporter: &mut Reporter,
) -> Result<(Estimate, Option<Plane>), NoAnswer> {
    let event = Event::new(problem, subject);
    if event.dimension() == 0 {
        return Ok((Estimate::certain(event.margin_at(&[])), None));
    }
    reporter.report(method.title(), &event, None);
    let result = match (method, subject) {
        (Method::Fosm, Subject::Mode(mode)) => fosm::estimate(problem, mode),
        (Method::Subset, _) => subset::estimate(&event, effort, reporter).map(|estimate| (estimate, None)),
        _ => {
            let found = form::search(&event, effort.scale, &[]);
            let estimate = match method {
                Method::Is => around_design_points(&event, &found, effort, reporter),
                Method::Sorm => sorm::estimate(&event, &found),
                _ => form::estimate(&event, &found),
            };
            estimate.map(|estimate| (estimate, found.plane(&event)))
        }
    };
    result.map_err(|reason| named(problem, subject, &reason.0))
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
            estimate.warnings.push("Failure is so common that the best density to sample is the variables' own: this is crude Monte Carlo.".into());
            return Ok(estimate);
        }
    }
    let sampled = importance::sample(event, found, &[], effort, reporter);
    let mut estimate =
        sampled.ok_or_else(|| NoAnswer("No sample around the design points failed.".into()))?.estimate;
    estimate.warnings.insert(
        0,
        "Importance sampling can miss a region far from every design point, and nothing has checked it."
            .into(),
    );
    Ok(estimate)
}

/// The modes as planes at their own beta: the middle of Ditlevsen's bounds.
fn series(problem: &Problem, method: Method, modes: &[Estimate], planes: &[Option<Plane>]) -> Estimate {
    let [low, high] = system::ditlevsen(problem, &system::linearised(modes, planes.to_vec()));
    let mut estimate = Estimate::new(method, 0.5 * (low + high), Working::Series);
    if !estimate.beta.is_finite() {
        estimate.beta = modes.iter().map(|mode| mode.beta).fold(f64::INFINITY, f64::min);
    }
    Estimate { evaluations: modes.iter().map(|mode| mode.evaluations).sum(), ..estimate }
}

fn named(problem: &Problem, subject: Subject, reason: &str) -> NoAnswer {
    NoAnswer(if problem.modes.len() > 1 {
        format!("{}: {reason}", subject.name(problem))
    } else {
        reason.into()
    })
}
