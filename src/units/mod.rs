//! Dimensions, the table of units, and the formatting of quantities.

mod dimension;
mod format;
mod table;
mod unit;

pub use dimension::Dimension;
pub use format::{Rounded, SUPERSCRIPT_DIGITS, number, plain, superscript};
pub use table::{GROUPS, NamedUnit, all, lookup};
pub use unit::Unit;
