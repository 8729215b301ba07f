//! A value that raises the pole doubt must meet the target under both readings of its formulas.

use super::evaluator::{Accuracy, BetaEstimate, BetaEvaluator, PILOT_ERROR, Reading};
use crate::dist::normal;
use crate::model::{Goal, Problem};
use crate::solve::event::Subject;
use crate::solve::poles::SHARE_OF_PF;
use crate::solve::poles::other_reading;

/// One subject's beta under each reading.
#[derive(Clone, Copy)]
pub struct Betas {
    pub written: BetaEstimate,
    /// `None` where it cannot change the verdict.
    pub other: Option<BetaEstimate>,
}

impl Betas {
    /// Where the value makes the sheet invalid.
    pub const NONE: Self = Self { written: BetaEstimate::NONE, other: None };

    /// The other reading's estimate, if it raises the doubt and is the worse of the two.
    pub fn worse_reading(self) -> Option<BetaEstimate> {
        let written = self.written.beta?;
        let is_worse = |beta: f64| normal::ln_sf(beta) - normal::ln_sf(written) > libm::log1p(SHARE_OF_PF);
        self.other.filter(|other| other.beta.is_none_or(is_worse))
    }

    /// The estimate that must meet the target.
    pub fn governing(self) -> BetaEstimate {
        let estimate = self.worse_reading().unwrap_or(self.written);
        // A pilot run is too rough to say which reading governs.
        let is_rough = [Some(self.written), self.other].into_iter().flatten().any(BetaEstimate::is_pilot);
        BetaEstimate { accuracy: if is_rough { Accuracy::Pilot } else { estimate.accuracy }, ..estimate }
    }
}

/// Each mode's, then the system's if the target binds it.
pub fn pilot(evaluator: &mut dyn BetaEvaluator, problem: &Problem, goal: &Goal) -> Vec<Betas> {
    let written = evaluator.pilot(problem, Reading::AsWritten, goal);
    let any_meets = written.iter().any(|estimate| estimate.beta >= Some(goal.beta));
    let other = any_meets.then(|| other_reading(problem)).flatten();
    let other: Vec<BetaEstimate> =
        other.map(|other| evaluator.pilot(&other, Reading::Other, goal)).unwrap_or_default();
    let betas = |(slot, written): (usize, BetaEstimate)| Betas {
        written,
        other: other.get(slot).copied().filter(|other| other.beta < Some(goal.beta + PILOT_ERROR)),
    };
    written.into_iter().enumerate().map(betas).collect()
}

pub fn trusted(evaluator: &mut dyn BetaEvaluator, problem: &Problem, subject: Subject) -> Betas {
    let written = evaluator.trusted(problem, Reading::AsWritten, subject);
    Betas { written, other: trusted_other(evaluator, problem, subject) }
}

pub fn trusted_other(
    evaluator: &mut dyn BetaEvaluator,
    problem: &Problem,
    subject: Subject,
) -> Option<BetaEstimate> {
    Some(evaluator.trusted(&other_reading(problem)?, Reading::Other, subject))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn governing_pf(written: f64, other: f64) -> f64 {
        let exact = |pf| BetaEstimate { beta: Some(normal::isf(pf)), accuracy: Accuracy::Deterministic };
        normal::sf(Betas { written: exact(written), other: Some(exact(other)) }.governing().beta.unwrap())
    }

    #[test]
    fn the_worse_reading_governs_only_where_the_doubt_is_raised() {
        for (written, other, wanted) in
            [(1e-4, 1.04e-4, 1e-4), (1e-4, 1.06e-4, 1.06e-4), (1e-4, 1e-7, 1e-4), (0.0, 0.5, 0.5)]
        {
            crate::testing::assert_close(governing_pf(written, other), wanted, 1e-9, "pf");
        }
    }
}
