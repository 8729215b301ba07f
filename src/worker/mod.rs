//! Work off the page's thread: the messages, the worker's loop, and the page's pool of workers.

mod failure;
#[cfg(any(feature = "page", feature = "files"))]
pub mod files;
pub mod host;
mod job;
mod pool;
mod process;
mod run;
mod serve;
mod simulation;

pub use failure::Failure;
pub use job::{Event, Job, Outcome};
pub use pool::{Handle, Pool};
pub use run::{Run, Status};
pub use serve::serve;
pub use simulation::Simulation;
