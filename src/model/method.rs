//! The methods that a sheet or the command line can ask for. `solve` runs them.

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

    /// From a key, in any case.
    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.key().eq_ignore_ascii_case(key))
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
