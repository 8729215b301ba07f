//! Probability of failure and probabilistic design of mechanical parts.

// Each program uses only part of the engine. The lint run turns on every feature, and sees all of it.
#![cfg_attr(
    not(all(feature = "cli", feature = "page", feature = "worker", feature = "files")),
    allow(dead_code, unused_imports)
)]

#[cfg(test)]
mod testing;

// In the order that data flows: a module uses only those above it.
mod gallery;

mod index;

mod numeric;

mod units;

mod dist;

mod sheet;

mod kernel;

mod model;

mod solve;

mod explain;

mod plot;

mod link;

#[cfg(feature = "data")]
mod data;

#[cfg(feature = "browser")]
mod worker;

#[cfg(feature = "page")]
mod app;

/// The solver worker's entry point. Not part of the public interface.
#[cfg(feature = "worker")]
#[doc(hidden)]
pub use worker::serve as run_worker;

/// The files worker's entry point. Not part of the public interface.
#[cfg(feature = "files")]
#[doc(hidden)]
pub use worker::files::serve as run_files_worker;

#[cfg(fuzzing)]
pub mod fuzz;

/// The page's entry point. Not part of the public interface.
#[cfg(feature = "page")]
#[doc(hidden)]
pub use app::start as start_page;

mod answer;
pub use answer::{Answer, Error, solve};

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
