//! Charts. Each kind has a file that turns results into a [`Chart`], which is plain data. A [`Scene`] lays
//! one out at a size, and [`paint`] draws that on any plotters back end. The sweeps, samples and
//! densities that they show come from `solve`.

mod axis;
mod chart;
mod contour;
mod geometry;
mod item;
mod labels;
mod paint;
mod palette;
mod readout;
mod request;
mod scene;
mod text;
mod typeset;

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
