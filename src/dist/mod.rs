//! Probability distributions, accurate in both tails.
//!
//! A [`Family`] turns a sheet's parameters into a [`Shape`] on a standard scale, with a location and a scale.
//! A [`Distribution`] is that shape shifted, scaled and perhaps truncated. A tail probability is held as its
//! logarithm and its side, so it neither rounds to 1 nor underflows.
//!
//! # Why not statrs' distributions
//!
//! They call the platform's `exp` and `ln`, so the command line and the page would disagree: on x86-64 Linux,
//! one value in ten of statrs' exponential tail differs in its last bit from that of `libm`. They have no
//! logarithms of tails, which truncation needs. Several also miss `tests/reference/distributions.txt`: each
//! family's file gives the error measured for statrs 0.19.1. From statrs come only its constants, Horner's
//! rule, and a first guess at the normal quantile.

// A new family, shape or parameter must make the compiler list every match to extend.
#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod beta;
pub mod binomial;
mod distribution;
mod error;
mod family;
mod gamma;
mod given;
mod gumbel;
mod lognormal;
pub mod normal;
mod parameter;
mod shape;
mod special;
mod tail;
mod triangular;
mod truncation;
mod uniform;
mod weibull;

#[cfg(test)]
mod tests;

pub use distribution::Distribution;
pub use error::ParameterError;
pub use family::Family;
pub use parameter::{Kind, Parameter};
pub use shape::Shape;
