//! How a design search gets its probabilities: roughly for the scan, and by the trusted method for the answer.

use crate::dist::normal;
use crate::model::{Goal, Problem};
use crate::numeric::Interval;
use crate::solve::event::{Event, Subject, fails};
use crate::solve::markov::subset;
use crate::solve::sampling::{Budget, MarginEvaluator, ProgressReporter, Purpose};
use crate::solve::{
    Activity, Estimate, Method, NoAnswer, Results, Trust, Working, exact, form, importance, method,
};

/// A pilot's beta is taken to be wrong by less than this: about seven times its usual error.
pub const PILOT_ERROR: f64 = 1.5;
/// A beta this close under the target meets it, but for rounding.
pub const BETA_ROUNDING: f64 = 1e-9;
/// An exact result that takes fewer evaluations than this is a closed form or one root, not a quadrature.
const QUICK_EVALUATIONS: u64 = 20;
/// The crude run that starts a pilot. It is enough alone if it sees this many failures, for a c.o.v. of 16%.
const PILOT_SAMPLES: usize = 4000;
const PILOT_FAILURES: usize = 40;
/// A pilot stops at this share of the target's pf, which is more than [`PILOT_ERROR`] past its beta.
const PILOT_DEPTH: f64 = 1e-5;
/// The share of FORM's usual starting points that a pilot tries.
const PILOT_THOROUGHNESS: f64 = 0.15;

#[derive(Clone, Copy, PartialEq)]
pub enum Accuracy {
    Pilot,
    /// By the trusted method, on the safe side of its interval.
    Sampled,
    /// By the trusted method, which has no sampling error.
    Deterministic,
}

/// Which reading of the sheet's poles a problem is.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    AsWritten,
    Other,
}

#[derive(Clone, Copy)]
pub struct BetaEstimate {
    /// `None` where the method has no answer, or the value makes the sheet invalid.
    pub beta: Option<f64>,
    pub accuracy: Accuracy,
}

impl BetaEstimate {
    pub const NONE: Self = Self { beta: None, accuracy: Accuracy::Deterministic };

    fn new(beta: f64, accuracy: Accuracy) -> Self {
        Self { beta: (!beta.is_nan()).then_some(beta), accuracy }
    }

    fn of(estimate: &Estimate, method: Method) -> Self {
        match estimate.interval {
            // `auto` looked for any way to fail and found none. That is all that sampling can say of a safe design.
            _ if estimate.trust == Trust::Bound && method == Method::Auto => {
                Self::new(f64::INFINITY, Accuracy::Sampled)
            }
            Some(Interval { high, .. }) if estimate.trust != Trust::Exact && high > 0.0 => {
                Self::new(normal::isf(high), Accuracy::Sampled)
            }
            _ => Self::new(estimate.beta, Accuracy::Deterministic),
        }
    }

    pub fn is_pilot(self) -> bool {
        self.accuracy == Accuracy::Pilot
    }

    pub fn is_random(self) -> bool {
        self.accuracy != Accuracy::Deterministic
    }
}

pub trait BetaEvaluator {
    /// One estimate for each mode, then the system's if the target binds it. None need go much past the target.
    fn pilot(&mut self, problem: &Problem, reading: Reading, goal: &Goal) -> Vec<BetaEstimate>;
    fn trusted(&mut self, problem: &Problem, reading: Reading, subject: Subject) -> BetaEstimate;
    fn results(&mut self, problem: &Problem) -> Result<Results, NoAnswer>;

    /// The beta by which one of the `results` is checked. The edge was placed by the end of an interval, so the
    /// check takes the estimate itself, which a second run seldom pushes past the target.
    fn final_beta(&self, estimate: &Estimate) -> BetaEstimate {
        BetaEstimate::new(estimate.beta, Accuracy::Deterministic)
    }
}

fn exact_estimate(problem: &Problem, subject: Subject) -> Option<Estimate> {
    match subject {
        Subject::System if problem.modes.len() > 1 => exact::system(problem, &exact::modes(problem)),
        Subject::System => Some(exact::mode(problem, problem.modes.first_key()?)?.estimate),
        Subject::Mode(mode) => Some(exact::mode(problem, mode)?.estimate),
    }
}

fn subjects(problem: &Problem, goal: &Goal) -> impl Iterator<Item = Subject> {
    problem.modes.keys().map(Subject::Mode).chain(goal.system.then_some(Subject::System))
}

/// Closed forms only, for the page's own thread. Its result counts only if it never `gave_up`.
pub struct ClosedForms {
    pub gave_up: bool,
}

impl BetaEvaluator for ClosedForms {
    fn pilot(&mut self, problem: &Problem, reading: Reading, goal: &Goal) -> Vec<BetaEstimate> {
        subjects(problem, goal).map(|subject| self.trusted(problem, reading, subject)).collect()
    }

    fn trusted(&mut self, problem: &Problem, _: Reading, subject: Subject) -> BetaEstimate {
        // A quadrature at every value would take too long.
        let quick = |estimate: &Estimate| {
            !matches!(estimate.working, Working::Interference { .. })
                && estimate.evaluations < QUICK_EVALUATIONS
        };
        let estimate = if self.gave_up { None } else { exact_estimate(problem, subject).filter(quick) };
        self.gave_up = estimate.is_none();
        estimate.map_or(BetaEstimate::NONE, |estimate| BetaEstimate::of(&estimate, Method::Exact))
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

impl ByMethod<'_, '_> {
    /// The other reading has jumps and unions, which a method that suits the sheet may not cope with.
    fn method_for(&self, reading: Reading) -> Method {
        if reading == Reading::Other { Method::Auto } else { self.method }
    }
}

impl BetaEvaluator for ByMethod<'_, '_> {
    fn pilot(&mut self, problem: &Problem, reading: Reading, goal: &Goal) -> Vec<BetaEstimate> {
        let method = self.method_for(reading);
        if method != Method::Auto && !method.is_sampling() {
            return subjects(problem, goal).map(|subject| self.trusted(problem, reading, subject)).collect();
        }
        let mut betas: Vec<BetaEstimate> = Vec::new();
        for subject in subjects(problem, goal) {
            let rough = |beta: f64| BetaEstimate::new(beta, Accuracy::Pilot);
            betas.push(match (exact_estimate(problem, subject), subject) {
                (Some(estimate), _) if method == Method::Auto => BetaEstimate::of(&estimate, method),
                (Some(estimate), _) => rough(estimate.beta),
                (None, Subject::Mode(_)) => {
                    let event = Event::new(problem, subject);
                    self.reporter.report(Activity::DesignScan, &event, None);
                    rough(pilot_beta(&event, &self.budget, goal.beta))
                }
                // As if the modes were independent.
                (None, Subject::System) => rough(-normal::isf_ln(
                    betas.iter().filter_map(|mode| Some(normal::ln_sf(-mode.beta?))).sum(),
                )),
            });
        }
        betas
    }

    fn trusted(&mut self, problem: &Problem, reading: Reading, subject: Subject) -> BetaEstimate {
        let method = self.method_for(reading);
        let estimate = match subject {
            Subject::System => {
                method::results(problem, method, &self.budget, self.reporter).map(|results| results.system)
            }
            Subject::Mode(mode) => {
                let alone = Problem { modes: vec![problem.modes[mode].clone()].into(), ..problem.clone() };
                let budget = self.budget.shared_by(2 * problem.modes.len());
                method::results(&alone, method, &budget, self.reporter)
                    .map(|mut results| results.modes.remove(0.into()).estimate)
            }
        };
        estimate.map_or(BetaEstimate::NONE, |estimate| BetaEstimate::of(&estimate, method))
    }

    fn results(&mut self, problem: &Problem) -> Result<Results, NoAnswer> {
        method::results(problem, self.method, &self.budget, self.reporter)
    }

    fn final_beta(&self, estimate: &Estimate) -> BetaEstimate {
        let cautious = BetaEstimate::of(estimate, self.method);
        BetaEstimate { beta: cautious.beta.map(|beta| beta.max(estimate.beta)), ..cautious }
    }
}

/// Beta to about ±0.2, from the more pessimistic of two small runs that explore differently.
fn pilot_beta(event: &Event, budget: &Budget, target: f64) -> f64 {
    let mut evaluator = MarginEvaluator::new(event);
    let points = evaluator.draw(&mut budget.stream(Purpose::Starts, 2), PILOT_SAMPLES, 1.0);
    let failures = evaluator.margins(&points).into_iter().filter(|&margin| fails(margin)).count();
    if failures >= PILOT_FAILURES {
        return normal::isf(failures as f64 / PILOT_SAMPLES as f64);
    }
    let budget = Budget { threads: 1, ..*budget };
    let by_levels = libm::log(subset::pilot_subset(event, &budget, PILOT_DEPTH * normal::sf(target)).pf);
    let found = form::search(event, PILOT_THOROUGHNESS, &[]);
    let by_points = if found.points.is_empty() {
        f64::NEG_INFINITY
    } else {
        importance::pilot_importance(event, &found, &budget)
    };
    normal::isf_ln(by_levels.max(by_points).min(0.0))
}
