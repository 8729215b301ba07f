//! An event that is too rare for crude Monte Carlo: sample around all that can be found of it, and run
//! methods that explore differently as cross-checks. [`trust`] weighs the results.

use super::event::Event;
use super::markov::{Replicated, StoppingRule, annealing, branchwise, subset};
use super::sampling::{Budget, ProgressReporter};
use super::trust::{self, Attempt, CrossCheck};
use super::{Activity, CheckMethod, Estimate, form, importance};

/// A second attempt has this many times the budget, which narrows its intervals by √3.
const RETRY_SCALE: f64 = 3.0;
/// The coefficient of variation that a cross-check samples to. A finer one would show a smaller missed
/// region, at a cost that goes as one over its square.
const CHECK_COV: f64 = 0.06;
/// The most work for one cross-check: an eighth of that for importance sampling's measurement.
const CHECK_WORK: f64 = 1e8;
/// The work of moving and resampling a chain's state, besides the margin.
const MOVE_COST: f64 = 60.0;
/// The most failures from each cross-check that become starts for FORM. Each costs a search.
const STARTS_PER_CHECK: usize = 16;

/// One attempt, or two if the first leaves doubt. `crude` is what crude Monte Carlo has seen so far.
pub fn attempts(
    event: &Event,
    crude: &Estimate,
    budget: &Budget,
    reporter: &mut ProgressReporter,
) -> Vec<Attempt> {
    let mut attempts = vec![attempt(event, crude, budget, reporter)];
    if trust::is_worth_retrying(&attempts) {
        let larger = Budget { scale: RETRY_SCALE * budget.scale, attempt: 1, ..*budget };
        attempts.push(attempt(event, crude, &larger, reporter));
    }
    attempts
}

fn attempt(event: &Event, crude: &Estimate, budget: &Budget, reporter: &mut ProgressReporter) -> Attempt {
    let most_evaluations = budget.affords(CHECK_WORK, event.cost() + MOVE_COST) as u64;
    let stopping = StoppingRule { cov: CHECK_COV, most_evaluations };
    let by_subset = subset::simulate(event, budget, stopping, reporter);
    let by_annealing = annealing::simulate(event, budget, stopping, reporter);
    reporter.report(Activity::DesignPointSearch, event, None);
    let explored = [&by_subset.failures, &by_annealing.failures];
    let starts = explored.map(|failures| failures.starting_points(STARTS_PER_CHECK)).concat();
    let found = form::search(event, budget.scale, &starts);
    if found.points.is_empty()
        && explored.iter().all(|failures| failures.is_empty())
        && found.surfaces.len() < 2
    {
        return Attempt::NoFailure;
    }
    let Some(mut sampled) = importance::sample(event, &found, &explored, budget, reporter) else {
        return if by_subset.pf > 0.0 {
            Attempt::SubsetOnly(subset::describe(event, budget, &by_subset))
        } else {
            Attempt::NoFailure
        };
    };
    sampled.estimate.evaluations += by_subset.evaluations + by_annealing.evaluations + crude.evaluations;

    let mut checks = vec![
        cross_check(CheckMethod::Subset, &by_subset),
        cross_check(CheckMethod::Annealing, &by_annealing),
    ];
    checks.extend(CrossCheck::from_crude(crude));
    if !trust::is_verified(&[Attempt::Importance(sampled.clone(), checks.clone())])
        && let Some(by_branches) = branchwise::simulate(event, &found, budget, stopping, reporter)
    {
        checks.push(cross_check(CheckMethod::SubsetByBranches, &by_branches));
        sampled.estimate.evaluations += by_branches.evaluations;
    }
    Attempt::Importance(sampled, checks)
}

fn cross_check(method: CheckMethod, result: &Replicated) -> CrossCheck {
    CrossCheck { method, pf: result.pf, cov: result.cov, interval: result.interval }
}
