//! A syntax tree to a checked problem in SI units.
//!
//! ```text
//! scope    which definition each name refers to, and an order to work them out in
//! compile  each formula through `lower` (to terms), `bind` (to values) and `units`: the `template`
//! labels   names, units to show, the `find` and the diagrams
//! checks   warnings, from the finished terms
//! assemble the bound template and the labels to a `Problem`
//! ```
//!
//! Only `bind` and `assemble` run again when a constant is varied.

mod assemble;
mod bind;
pub mod cause;
mod checks;
mod compile;
mod first_value;
mod functions;
mod labels;
mod lower;
mod method;
mod names;
pub mod nataf;
mod problem;
mod quantity;
mod read;
mod scope;
mod source;
mod template;
mod units;

#[cfg(test)]
mod tests;

pub use cause::Diagnostic;
pub use functions::{Computes, meaning};
pub use method::Method;
pub use problem::{
    Candidates, ConstantId, Correlation, Divisor, DivisorKind, Goal, Mode, ModeId, Problem, Quotation, Sense,
    Settings, Sides, VariableId,
};
pub use quantity::{Quantity, Role};
pub use read::{Model, Reading};
