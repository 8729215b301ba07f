//! Probability distributions, accurate in both tails.
//!
//! A family is a [`Shape`] on a standard scale; a [`Distribution`] shifts, scales and truncates it. Tail
//! probabilities travel as logarithms, each from its own side, so neither rounds to 1 nor underflows.

mod beta;
pub mod binomial;
mod distribution;
mod family;
mod gamma;
mod gumbel;
mod lognormal;
pub mod normal;
mod parameter;
mod shape;
mod special;
mod triangular;
mod truncation;
mod uniform;
mod weibull;

#[cfg(test)]
mod tests;

pub use distribution::Distribution;
pub use family::Family;
pub use parameter::{Kind, Parameter};
pub use shape::Shape;
