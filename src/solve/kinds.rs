//! The kinds of method and of trust, with their names.

use serde::{Deserialize, Serialize};

/// Declares an enum with `ALL`, its variants in order, so that the list cannot go stale.
macro_rules! listed_enum {
    ($(#[$attribute:meta])* pub enum $name:ident { $($(#[$own:meta])* $variant:ident,)* }) => {
        $(#[$attribute])*
        pub enum $name { $($(#[$own])* $variant,)* }

        impl $name {
            pub const ALL: [Self; [$($name::$variant),*].len()] = [$(Self::$variant),*];
        }
    };
}

listed_enum! {
    /// A method that the user can choose.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    pub enum Method {
        #[default]
        Auto,
        Exact,
        Fosm,
        Form,
        Sorm,
        Mcs,
        Is,
        Subset,
    }
}

impl Method {
    /// The name on the command line and in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Exact => "exact",
            Self::Fosm => "fosm",
            Self::Form => "form",
            Self::Sorm => "sorm",
            Self::Mcs => "mcs",
            Self::Is => "is",
            Self::Subset => "subset",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Auto => "Automatic",
            Self::Exact => "Exact",
            Self::Fosm => "FOSM",
            Self::Form => "FORM",
            Self::Sorm => "SORM",
            Self::Mcs => "Monte Carlo",
            Self::Is => "Importance sampling",
            Self::Subset => "Subset simulation",
        }
    }

    /// Whether its result has a sampling error. That of `Auto` depends on the method that it picks.
    pub fn is_sampling(self) -> bool {
        match self {
            Self::Mcs | Self::Is | Self::Subset => true,
            Self::Auto | Self::Exact | Self::Fosm | Self::Form | Self::Sorm => false,
        }
    }
}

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
