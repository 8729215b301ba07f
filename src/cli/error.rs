//! Wording an error in what the user gave.

use std::fmt::Display;

use crate::Error;

pub fn bad_input(reason: impl Display) -> Error {
    Error::BadInput(format!("error: {reason}"))
}
