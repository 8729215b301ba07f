//! The methods, which of them to trust, and inverse design.

mod report;

pub use report::*;
