//! The sheet's text to a syntax tree with spans, diagnostics, and edits that keep the user's layout.

mod commas;
mod diagnostic;
pub mod edit;
pub mod greek;
mod lexer;
mod parser;
mod span;
mod syntax;
mod vocabulary;

pub use commas::comma_in_number;
pub use diagnostic::{Diagnostic, Edit, MAX_DIAGNOSTICS, apply};
pub use lexer::{Class, is_name};
pub use parser::{MAX_BYTES, MAX_SAMPLES, parse, unit};
pub use span::{Span, excerpt, line_spans};
pub use syntax::{
    Argument, Comparison, Correlation, Equation, Expr, ExprId, ExprKind, Fail, Find, Formula, Line, Measure,
    Operator, Plot, Random, Sheet, Statement, Unknown, Word, WrittenUnit,
};
pub use vocabulary::{FAMILIES, Function, built_in, factors, nearest, nearest_unit};
