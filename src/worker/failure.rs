//! Why a job gave the page no result, and the sentence for each case.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::solve::NoAnswer;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    /// The job ran, and the method does not apply.
    NoAnswer(NoAnswer),
    /// By the user.
    Stopped,
    TooLong,
    NotLoaded,
    Crashed,
    BadRequest,
    BadSheet,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NoAnswer(reason) => return reason.fmt(f),
            Self::Stopped => "Stopped before an answer was found.",
            Self::TooLong => "This is a long calculation, so it was stopped after half a minute.",
            Self::NotLoaded => "The solver could not be loaded. Check the connection, and reload the page.",
            Self::Crashed => "The solver crashed on this problem, twice.",
            Self::BadRequest => "The solver did not understand the page. Reload the page.",
            Self::BadSheet => "The sheet has errors.",
        })
    }
}
