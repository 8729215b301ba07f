//! The sheet's text to a syntax tree with spans, diagnostics, and edits that keep the user's layout.

mod class;
mod commas;
pub mod diagnostic;
pub mod edit;
mod function;
pub mod greek;
mod lexer;
mod parser;
pub mod rename;
mod span;
mod syntax;
mod vocabulary;

pub use class::Class;
pub use commas::comma_in_number;
pub use diagnostic::{Edit, MAX_DIAGNOSTICS, apply};
pub use function::Function;
pub use lexer::is_name;
pub use parser::{MAX_BYTES, MAX_SAMPLES, parse, unit};
pub use span::{Span, excerpt, line_spans};
pub use syntax::{
    Argument, Comparison, Correlation, Equation, Expr, ExprId, ExprKind, Fail, Find, Formula, Line, Measure,
    Operator, Plot, Random, Sheet, Statement, Unknown, Word, WrittenUnit,
};
pub use vocabulary::{built_in, factors, is_typing_slip, nearest, possible_units};
