//! Subset simulation on each branch of a union, where no other branch's slope can lead it astray.

use super::{Replicated, StoppingRule, subset};
use crate::solve::estimate::log_interval;
use crate::solve::event::Event;
use crate::solve::form::{SearchResult, Surface};
use crate::solve::sampling::{Budget, ProgressReporter, resample};

/// The branches share one budget, and with more each would get too little to confirm anything.
const MOST_BRANCHES: usize = 12;
/// The failures of each branch that are tested against the others. They give its overlap to about 2%.
const TESTED: usize = 500;
/// The branches together get this many times the evaluations of one simulation of the whole event.
const BUDGET_FACTOR: u64 = 2;
/// The half-width of an interval of about 95%.
const STANDARD_ERRORS: f64 = 2.0;

/// The sum over the branches, with a failure that several of them hold shared out between them.
/// `None` if the limit state has too few branches or too many.
pub fn simulate(
    event: &Event,
    found: &SearchResult,
    budget: &Budget,
    stopping: StoppingRule,
    reporter: &mut ProgressReporter,
) -> Option<Replicated> {
    let matters = |surface: &&Surface| {
        !surface.whole && found.points.iter().any(|point| surface.holds_at(&point.just_inside()))
    };
    let branches: Vec<&Surface> = found.surfaces.iter().filter(matters).collect();
    if !(2..=MOST_BRANCHES).contains(&branches.len()) {
        return None;
    }
    let stopping = StoppingRule {
        most_evaluations: BUDGET_FACTOR * stopping.most_evaluations / branches.len() as u64,
        ..stopping
    };
    let (mut sum, mut error) = (Replicated::default(), 0.0);
    for (index, branch) in branches.iter().enumerate() {
        // Each branch of each of the two attempts has its own random numbers.
        let budget = Budget { attempt: 2 * (index as u64 + 1) + budget.attempt, ..*budget };
        let result = subset::simulate(&branch.event, &budget, stopping, reporter);
        sum.evaluations += result.evaluations;
        if result.failures.is_empty() {
            continue;
        }
        let tested = resample(&result.failures.weights(), TESTED, 0.5);
        let failing = tested.iter().map(|&index| result.failures.point(index)).filter(|u| event.fails_at(u));
        let share = |u: &[f64]| 1.0 / branches.iter().filter(|other| other.holds_at(u)).count().max(1) as f64;
        let pf = result.pf * failing.map(share).sum::<f64>() / TESTED as f64;
        sum.pf += pf;
        error = libm::hypot(error, pf * result.cov);
    }
    let cov = error / sum.pf;
    (sum.pf > 0.0).then(|| Replicated { cov, interval: log_interval(sum.pf, cov, STANDARD_ERRORS), ..sum })
}
