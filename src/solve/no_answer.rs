//! Why a method has no answer, and the sentence for each case.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::units::number;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum NoAnswer {
    NoModes,
    NothingRandom,
    ModeNotExact,
    SystemNotExact,
    NoDesignPoint,
    ImportanceSawNoFailure,
    SubsetStoppedShort,
    Fosm(FosmRefusal),
    Sorm(SormRefusal),
    /// SORM's result is Tvedt's. `breitung` is Breitung's pf, if that formula does apply.
    Tvedt {
        reason: SormRefusal,
        breitung: Option<f64>,
    },
    /// The reason for one of several modes, or for their system, with its name.
    About {
        subject: String,
        reason: Box<NoAnswer>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FosmRefusal {
    InfiniteSd,
    UndefinedAtMean,
    FlatAtMean,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum SormRefusal {
    OnKink,
    NoCurvatures,
    /// 1 + `factor`·`curvature` is not positive.
    TooCurved {
        curvature: f64,
        factor: CurvatureFactor,
    },
    NotAProbability,
}

/// What multiplies a curvature in a second-order formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CurvatureFactor {
    Beta,
    BetaPlusOne,
    /// The inverse Mills ratio, φ(β) / Φ(−β).
    Psi,
}

impl fmt::Display for NoAnswer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoModes => f.write_str("The sheet has no `fail` line, so there is nothing to solve."),
            Self::NothingRandom => f.write_str("No random variable enters this mode."),
            Self::ModeNotExact => f.write_str(
                "There is no exact solution: that needs a margin linear in normal variables, a product \
                 of powers of lognormal ones, a single variable, or two independent variables on which \
                 it depends monotonically.",
            ),
            Self::SystemNotExact => f.write_str(
                "Each mode has an exact solution, but the modes overlap so much that the system has \
                 none.",
            ),
            Self::NoDesignPoint => f.write_str(
                "The search did not converge to a design point from any start. The limit state may \
                 never be reached, or may have no slope to follow.",
            ),
            Self::ImportanceSawNoFailure => f.write_str("No sample around the design points failed."),
            Self::SubsetStoppedShort => f.write_str(
                "Subset simulation did not reach failure: its levels stopped short of the limit state.",
            ),
            Self::Fosm(reason) => write!(f, "FOSM does not apply: {reason}."),
            Self::Sorm(reason) => write!(f, "SORM does not apply: {reason}."),
            Self::Tvedt { reason, breitung } => {
                write!(f, "Tvedt's SORM formula does not apply: {reason}.")?;
                breitung.map_or(Ok(()), |pf| {
                    write!(f, " Breitung's gives {}, which is doubtful too.", number(pf, 3))
                })
            }
            Self::About { subject, reason } => write!(f, "{subject}: {reason}"),
        }
    }
}

impl fmt::Display for FosmRefusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::InfiniteSd => "a variable has no finite standard deviation",
            Self::UndefinedAtMean => "the limit state or its slope is undefined at the mean",
            Self::FlatAtMean => "the limit state has no slope at the mean",
        })
    }
}

impl fmt::Display for SormRefusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OnKink => {
                f.write_str("the design point lies on a kink of the limit state, where it has no curvature")
            }
            Self::NoCurvatures => f.write_str(
                "the curvatures could not be found (it needs a smooth limit state and at most 250 \
                 variables)",
            ),
            Self::NotAProbability => {
                f.write_str("the formula gives no probability between 0 and 1 at this curvature")
            }
            Self::TooCurved { curvature, factor } => {
                let symbol = match factor {
                    CurvatureFactor::Beta => "β",
                    CurvatureFactor::BetaPlusOne => "(β + 1)",
                    CurvatureFactor::Psi => "ψ",
                };
                write!(
                    f,
                    "the limit state curves towards the origin too sharply (κ = {}, so 1 + {symbol}κ is not positive)",
                    number(*curvature, 3)
                )
            }
        }
    }
}
