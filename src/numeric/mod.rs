//! The small numerical tools that the rest of the engine shares.

mod interval;
mod parallel;
mod quadrature;
mod roots;
mod vector;

pub use interval::Interval;
pub use parallel::parallel_map;
pub use quadrature::integrate;
pub use roots::{Bracket, narrow, root};
pub use vector::{add_scaled, distance_squared, dot, moved, norm, scaled, weighted_distance_squared};
