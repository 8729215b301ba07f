//! Charts. Each kind has a file that turns results into a [`Chart`], which is plain data. A [`Scene`] lays
//! one out at a size, and [`paint`] draws that on any plotters back end.

mod axis;
mod chart;
mod contour;
mod geometry;
mod labels;
mod paint;
mod palette;
mod profile;
mod readout;
mod request;
mod sampling;
mod scene;
mod text;

pub mod convergence;
pub mod density;
pub mod design;
pub mod diagram;
pub mod fit;
pub mod importance;
pub mod plane;

#[cfg(test)]
mod tests;

pub use chart::Chart;
pub use paint::{EXPORT_EM, FINENESS, paint, svg};
pub use palette::Palette;
pub use readout::{Readout, read, step};
pub use request::{Data, Request};
pub use scene::Scene;
