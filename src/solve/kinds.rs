//! The kinds of check and of trust, with their names.

use serde::{Deserialize, Serialize};

pub use crate::model::Method;

/// A method that `auto` checks importance sampling against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CheckMethod {
    Subset,
    SubsetByBranches,
    Annealing,
    Crude,
}

impl CheckMethod {
    /// The name within a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::Subset => "subset simulation",
            Self::SubsetByBranches => "subset simulation by branches",
            Self::Annealing => "annealed sampling",
            Self::Crude => "crude Monte Carlo",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trust {
    Exact,
    Verified,
    Estimate,
    Bound,
}

impl Trust {
    pub fn key(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Verified => "verified",
            Self::Estimate => "estimate",
            Self::Bound => "bound",
        }
    }

    /// Whether the result is proved, or has passed a check.
    pub fn is_confirmed(self) -> bool {
        match self {
            Self::Exact | Self::Verified => true,
            Self::Estimate | Self::Bound => false,
        }
    }
}
