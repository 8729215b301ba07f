//! The worked solution as data, and its MathML, LaTeX and Markdown forms.
//!
//! Every result in it comes from the solver's [`crate::solve::Report`]. Its size is bounded, whatever the sheet's.

mod closed;
mod conclusion;
mod design;
mod document;
mod first_order;
mod formula;
mod givens;
mod html;

mod latex;
mod linear;
mod margin;
mod markdown;
mod math;
mod modes;
mod names;
mod power_sum;
mod probability;
mod sampling;
mod search;
mod solution;
mod symbols;
mod tangent;
mod unknown;
mod working;

#[cfg(test)]
mod tests;

pub use conclusion::conclusion;

pub use html::html;
pub use latex::latex;
pub use markdown::markdown;
pub use names::split_name;
pub use solution::solution;
