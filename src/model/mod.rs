//! Syntax tree to a checked problem in SI units: names, dimensions, equations and correlation.

mod nataf;
mod problem;

pub use problem::{Candidates, Constant, Goal, Mode, Problem, Sense, Settings, Sides, Variable};
