//! How a design search gets its probabilities: roughly for the scan, and firmly for the answer.

use crate::dist::normal;
use crate::model::Problem;
use crate::numeric::Interval;
use crate::solve::event::{Event, Subject, fails};
use crate::solve::markov::subset;
use crate::solve::sampling::{Budget, MarginEvaluator, ProgressReporter, Purpose};
use crate::solve::{
    Activity, Estimate, Method, NoAnswer, Results, Trust, Working, exact, form, importance, method,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Accuracy {
    Pilot,
    /// By the trusted method, on the safe side of its interval.
    Sampled,
    /// By the trusted method, which has no sampling error.
    Deterministic,
}

#[derive(Clone, Copy)]
pub struct BetaEstimate {
    /// `None` where the method has no answer, or the value makes the sheet invalid.
    pub beta: Option<f64>,
    pub accuracy: Accuracy,
}

impl BetaEstimate {
    pub const NONE: Self = Self { beta: None, accuracy: Accuracy::Deterministic };

    /// `searched` says that a bound comes from `auto`, which looked for any way to fail and found none.
    /// That is all that sampling can say of a safe design.
    fn of(estimate: &Estimate, searched: bool) -> Self {
        let (beta, accuracy) = match estimate.interval {
            _ if estimate.trust == Trust::Bound && searched => (f64::INFINITY, Accuracy::Sampled),
            Some(Interval { high, .. }) if estimate.trust != Trust::Exact && high > 0.0 => {
                (normal::isf(high), Accuracy::Sampled)
            }
            _ => (estimate.beta, Accuracy::Deterministic),
        };
        Self { beta: Some(beta), accuracy }
    }
}

pub trait BetaEvaluator {
    /// One estimate for each mode, then the system's if `with_system`. None need go much past `target` beta.
    fn pilot(&mut self, problem: &Problem, with_system: bool, target: f64) -> Vec<BetaEstimate>;
    fn trusted(&mut self, problem: &Problem, subject: Subject) -> BetaEstimate;
    fn results(&mut self, problem: &Problem) -> Result<Results, NoAnswer>;

    fn accepts(&self, estimate: &Estimate, target: f64) -> bool {
        estimate.beta >= target - 1e-9
    }
}

fn exact_estimate(problem: &Problem, subject: Subject) -> Option<Estimate> {
    match subject {
        Subject::System if problem.modes.len() > 1 => exact::system(problem, &exact::modes(problem)),
        Subject::System => Some(exact::mode(problem, problem.modes.first_key()?)?.estimate),
        Subject::Mode(mode) => Some(exact::mode(problem, mode)?.estimate),
    }
}

fn subjects(problem: &Problem, with_system: bool) -> impl Iterator<Item = Subject> {
    problem.modes.keys().map(Subject::Mode).chain(with_system.then_some(Subject::System))
}

/// Closed forms only, for the page's own thread. Its result counts only if it never `gave_up`.
pub struct ClosedForms {
    pub gave_up: bool,
}

impl BetaEvaluator for ClosedForms {
    fn pilot(&mut self, problem: &Problem, with_system: bool, _: f64) -> Vec<BetaEstimate> {
        subjects(problem, with_system).map(|subject| self.trusted(problem, subject)).collect()
    }

    fn trusted(&mut self, problem: &Problem, subject: Subject) -> BetaEstimate {
        // A quadrature at every value would take too long.
        let quick = |estimate: &Estimate| {
            !matches!(estimate.working, Working::Interference { .. }) && estimate.evaluations < 20
        };
        let estimate = if self.gave_up { None } else { exact_estimate(problem, subject).filter(quick) };
        self.gave_up = estimate.is_none();
        estimate.map_or(BetaEstimate::NONE, |estimate| BetaEstimate::of(&estimate, false))
    }

    fn results(&mut self, problem: &Problem) -> Result<Results, NoAnswer> {
        let results = exact::results(problem, &exact::modes(problem));
        self.gave_up |= results.is_none();
        results.ok_or(NoAnswer::ModeNotExact)
    }
}

pub struct ByMethod<'r, 'p> {
    pub method: Method,
    pub budget: Budget,
    pub reporter: &'r mut ProgressReporter<'p>,
}

impl BetaEvaluator for ByMethod<'_, '_> {
    fn pilot(&mut self, problem: &Problem, with_system: bool, target: f64) -> Vec<BetaEstimate> {
        if self.method != Method::Auto && !self.method.is_sampling() {
            return subjects(problem, with_system).map(|subject| self.trusted(problem, subject)).collect();
        }
        let mut betas: Vec<BetaEstimate> = Vec::new();
        for subject in subjects(problem, with_system) {
            let rough = |beta: f64| BetaEstimate { beta: Some(beta), accuracy: Accuracy::Pilot };
            betas.push(match (exact_estimate(problem, subject), subject) {
                (Some(estimate), _) if self.method == Method::Auto => BetaEstimate::of(&estimate, true),
                (Some(estimate), _) => rough(estimate.beta),
                (None, Subject::Mode(_)) => {
                    let event = Event::new(problem, subject);
                    self.reporter.report(Activity::DesignScan, &event, None);
                    rough(pilot_beta(&event, &self.budget, target))
                }
                // As if the modes were independent.
                (None, Subject::System) => rough(-normal::isf_ln(
                    betas.iter().filter_map(|mode| Some(normal::ln_sf(-mode.beta?))).sum(),
                )),
            });
        }
        betas
    }

    fn trusted(&mut self, problem: &Problem, subject: Subject) -> BetaEstimate {
        let estimate = match subject {
            Subject::System => self.results(problem).map(|results| results.system),
            Subject::Mode(mode) => {
                let alone = Problem { modes: vec![problem.modes[mode].clone()].into(), ..problem.clone() };
                let budget = self.budget.shared_by(2 * problem.modes.len());
                method::results(&alone, self.method, &budget, self.reporter)
                    .map(|mut results| results.modes.remove(0.into()).estimate)
            }
        };
        estimate
            .map_or(BetaEstimate::NONE, |estimate| BetaEstimate::of(&estimate, self.method == Method::Auto))
    }

    fn results(&mut self, problem: &Problem) -> Result<Results, NoAnswer> {
        method::results(problem, self.method, &self.budget, self.reporter)
    }

    fn accepts(&self, estimate: &Estimate, target: f64) -> bool {
        let by_bound = BetaEstimate::of(estimate, self.method == Method::Auto).beta;
        by_bound.into_iter().fold(estimate.beta, f64::max) >= target - 1e-9
    }
}

/// Beta to about ±0.2, from the more pessimistic of two small runs that explore differently.
fn pilot_beta(event: &Event, budget: &Budget, target: f64) -> f64 {
    const SAMPLES: usize = 4000;
    let mut probe = MarginEvaluator::new(event);
    let points = probe.draw(&mut budget.stream(Purpose::Starts, 2), SAMPLES, 1.0);
    let failures = probe.margins(&points).into_iter().filter(|&margin| fails(margin)).count();
    if failures >= 40 {
        return normal::isf(failures as f64 / SAMPLES as f64);
    }
    let budget = Budget { threads: 1, ..*budget };
    let by_levels = libm::log(subset::pilot_subset(event, &budget, 1e-5 * normal::sf(target)).pf);
    let found = form::search(event, 0.15, &[]);
    let by_points = if found.points.is_empty() {
        f64::NEG_INFINITY
    } else {
        importance::pilot_importance(event, &found, &budget)
    };
    normal::isf_ln(by_levels.max(by_points).min(0.0))
}
