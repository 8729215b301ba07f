//! The views that a lecturer links to.

mod exercise;
mod marking;
mod present;

pub use exercise::Exercise;
pub use present::Present;
