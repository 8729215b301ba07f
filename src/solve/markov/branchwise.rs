//! Subset simulation on each branch of a union, where no other branch's slope can lead it astray.

use super::{Precision, Replicated, subset};
use crate::solve::estimate::log_interval;
use crate::solve::event::Event;
use crate::solve::form::{Found, Surface};
use crate::solve::sampling::{Effort, Reporter, resample};

const MOST_BRANCHES: usize = 12;
/// The failures of each branch that are tested against the others.
const TESTED: usize = 500;

/// The sum over the branches, with a failure that several of them hold shared out between them.
/// `None` if the limit state has too few branches or too many.
pub fn simulate(
    event: &Event,
    found: &Found,
    effort: &Effort,
    precision: Precision,
    reporter: &mut Reporter,
) -> Option<Replicated> {
    let matters = |surface: &&Surface| {
        !surface.whole && found.points.iter().any(|point| surface.holds_at(&point.just_inside()))
    };
    let branches: Vec<&Surface> = found.surfaces.iter().filter(matters).collect();
    if !(2..=MOST_BRANCHES).contains(&branches.len()) {
        return None;
    }
    let precision =
        Precision { most_evaluations: 2 * precision.most_evaluations / branches.len() as u64, ..precision };
    let (mut sum, mut error) = (Replicated::default(), 0.0);
    for (index, branch) in branches.iter().enumerate() {
        let effort = Effort { attempt: 2 * (index as u64 + 1) + effort.attempt, ..*effort };
        let result = subset::simulate(&branch.event, &effort, precision, reporter);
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
    (sum.pf > 0.0).then(|| Replicated { cov, interval: log_interval(sum.pf, cov, 2.0), ..sum })
}
