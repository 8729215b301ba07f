//! What the user should know about an estimate, and the sentence for each case.

use std::{fmt, mem};

use serde::{Deserialize, Serialize};

use super::{CheckMethod, DesignWarning, Method, Subject};
use crate::model::Problem;
use crate::units::number;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Warning {
    NoFailureFound,
    SystemMissedMode,
    SystemContradictsModes,
    FosmUnchecked,
    FormUnchecked,
    SormUnchecked,
    ImportanceUnchecked,
    SubsetUnchecked,
    ImportanceBecameCrude,
    ImportanceUnsettled,
    OnlyImportanceReached,
    OnlySubsetReached,
    PfUnderflows,

    /// Crude Monte Carlo saw only this many failures.
    FewFailures(u64),
    /// The limit state is undefined with probability `share`. `formula` quotes the cause, if it was found.
    Undefined {
        formula: Option<crate::model::Quotation>,
        share: f64,
    },
    /// `method` uses only the nearest of at least `count` design points.
    SeveralDesignPoints {
        method: Method,
        count: usize,
        next_beta: f64,
    },
    CheckIsHigher(Comparison),
    CheckIsLower(Comparison),
    CheckIsTooRough(Comparison),
}

/// Importance sampling's pf beside that of a check.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub sampled_pf: f64,
    pub check: CheckMethod,
    pub check_pf: f64,
}

/// A warning in a report, with what it is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ReportWarning {
    /// About the results at the values written in the sheet.
    Written(SubjectWarning),
    /// About the answer to the `find`.
    Design(DesignWarning),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SubjectWarning {
    /// `None` if it holds for every mode.
    pub subject: Option<Subject>,
    pub warning: Warning,
}

impl Warning {
    /// Whether it is of the same kind as `other`, with the same figures to the digits that are shown.
    pub fn repeats(&self, other: &Self) -> bool {
        self == other
            || mem::discriminant(self) == mem::discriminant(other) && self.to_string() == other.to_string()
    }
}

impl SubjectWarning {
    /// Whether `earlier` has said this already, of the same subject or of every mode.
    pub fn repeats(&self, earlier: &Self) -> bool {
        (earlier.subject.is_none() || earlier.subject == self.subject)
            && self.warning.repeats(&earlier.warning)
    }

    pub fn describe(&self, problem: &Problem) -> String {
        match self.subject {
            Some(subject) => format!("{}: {}", subject.name(problem), self.warning),
            None => self.warning.to_string(),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoFailureFound => {
                f.write_str("No sample failed, and no search found a way to fail: pf is an upper bound.")
            }
            Self::SystemMissedMode => {
                f.write_str("Sampling the system missed a mode, so its pf is the sum of the modes'.")
            }
            Self::SystemContradictsModes => {
                f.write_str("Its pf and the modes' disagree, so it is the larger of the two.")
            }
            Self::FosmUnchecked => f.write_str(
                "FOSM uses only means, standard deviations and the slope at the mean, and can be far \
                 off.",
            ),
            Self::FormUnchecked => f.write_str(
                "FORM replaces the limit state by a plane, and nothing has checked how far off that is.",
            ),
            Self::SormUnchecked => f.write_str(
                "SORM replaces the limit state by a paraboloid, and nothing has checked how far off \
                 that is.",
            ),
            Self::ImportanceUnchecked => f.write_str(
                "Importance sampling can miss a region far from every design point, and nothing has \
                 checked it.",
            ),
            Self::SubsetUnchecked => f.write_str(
                "Subset simulation can miss a region that the margin's slope leads away from, and \
                 nothing has checked it.",
            ),
            Self::ImportanceBecameCrude => f.write_str(
                "Failure is so common that the best density to sample is the variables' own: this is \
                 crude Monte Carlo.",
            ),
            Self::ImportanceUnsettled => f.write_str(
                "Importance sampling did not settle within its budget, so pf may lie outside its \
                 interval.",
            ),
            Self::OnlyImportanceReached => f.write_str(
                "Only importance sampling reached this failure region, so its result is unchecked.",
            ),
            Self::OnlySubsetReached => {
                f.write_str("Only subset simulation reached this failure region, so its result is unchecked.")
            }
            Self::PfUnderflows => f.write_str("pf is too small to compute: beta is at least 38."),
            Self::FewFailures(failures) => {
                let noun = if *failures == 1 { "sample" } else { "samples" };
                write!(f, "Only {failures} {noun} failed, so the estimate is rough: see its interval.")
            }
            Self::Undefined { formula, share } => {
                let cause = formula.as_ref().map_or("The limit state".into(), ToString::to_string);
                let share = if *share >= 1e-4 { number(100.0 * share, 3) + "%" } else { number(*share, 2) };
                write!(f, "{cause} is undefined in {share} of all samples, which count as failures.")
            }
            Self::SeveralDesignPoints { method, count, next_beta } => write!(
                f,
                "There are at least {count} design points (the next has beta {}), and {} uses only the nearest.",
                number(*next_beta, 4),
                method.title()
            ),
            Self::CheckIsHigher(both) => write!(f, "The methods disagree: {both}. Allow for the larger."),
            Self::CheckIsLower(both) => {
                write!(f, "The methods disagree: {both}, which probably missed a part of the failure region.")
            }
            Self::CheckIsTooRough(both) => {
                write!(f, "No second method was precise enough to confirm this: {both}.")
            }
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (sampled, checked) = (number(self.sampled_pf, 2), number(self.check_pf, 2));
        write!(f, "importance sampling gives {sampled} and {} gives {checked}", self.check.name())
    }
}
