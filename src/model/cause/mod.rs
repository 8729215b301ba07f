//! Everything that can be wrong or doubtful in a sheet. Each variant holds the facts, and its words are
//! derived from them. Text from the sheet is held as a short excerpt, and is shown between backticks.

mod correlation;
mod equation;
mod formula;
mod goal;
mod name;
mod parameter;
mod warning;

pub use correlation::CorrelationError;
pub use equation::EquationError;
pub use formula::{Combination, FormulaError, Purpose, UndefinedBy, UnitAdvice, UnitError};
pub use goal::{GoalError, NotConstant, VariedBy};
pub use name::{Meant, NameError};
pub use parameter::{ParameterError, PercentAsShare};
pub use warning::{Conversion, Warning};

use crate::sheet::diagnostic::{self, Severity, SyntaxError};
use crate::sheet::{MAX_DIAGNOSTICS, Span};

pub type Diagnostic = diagnostic::Diagnostic<Cause>;

/// The causes that hold dimensions are boxed, to keep every `Result` in the passes small.
#[derive(Clone, Debug, PartialEq, derive_more::Display, derive_more::From)]
pub enum Cause {
    #[from]
    Syntax(SyntaxError),
    #[from]
    Name(NameError),
    #[from]
    Formula(FormulaError),
    #[from(UnitError)]
    Unit(Box<UnitError>),
    #[from(ParameterError)]
    Parameter(Box<ParameterError>),
    #[from]
    Equation(EquationError),
    #[from]
    Correlation(CorrelationError),
    #[from(GoalError)]
    Goal(Box<GoalError>),
    #[from]
    Warning(Warning),
}

impl Cause {
    /// Whether it is a doubt: a warning so likely to mean a wrong answer that it stands beside it.
    pub fn is_doubt(&self) -> bool {
        matches!(self, Self::Syntax(SyntaxError::ToleranceAsArithmetic(_)))
            || matches!(self, Self::Warning(warning) if warning.is_doubt())
    }

    /// Whether such a doubt is about a condition that cannot be meant. The others are about units.
    pub fn is_implausible(&self) -> bool {
        matches!(self, Self::Warning(Warning::NeverBoth(_)))
    }
}

impl diagnostic::Cause for Cause {
    fn severity(&self) -> Severity {
        match self {
            Self::Syntax(cause) => cause.severity(),
            Self::Warning(_) => Severity::Warning,
            Self::Name(_)
            | Self::Formula(_)
            | Self::Unit(_)
            | Self::Parameter(_)
            | Self::Equation(_)
            | Self::Correlation(_)
            | Self::Goal(_) => Severity::Error,
        }
    }
}

pub fn at(span: Span, cause: impl Into<Cause>) -> Diagnostic {
    Diagnostic::new(span, cause.into())
}

/// The errors and warnings found so far. In every pass, `None` stands for an error that is already here, so
/// that what depends on it adds no error of its own.
#[derive(Debug, Default)]
pub struct Log {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl Log {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }

    /// Records an error, and gives the `None` that stands for it.
    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.push(error);
        None
    }

    pub fn error<T>(&mut self, span: Span, cause: impl Into<Cause>) -> Option<T> {
        self.fail(at(span, cause))
    }

    /// The value of `result`, with its error recorded.
    pub fn ok<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_or_else(|error| self.fail(error), Some)
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors will not be shown, so that a search for their fixes would be wasted.
    pub fn is_full(&self) -> bool {
        self.errors > MAX_DIAGNOSTICS
    }

    /// In the order of the text, each once, and no more errors or warnings than are shown.
    pub fn into_list(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        let (mut list, mut errors, mut warnings) = (Vec::new(), 0, 0);
        for diagnostic in self.diagnostics {
            let count = if diagnostic.is_error() { &mut errors } else { &mut warnings };
            if *count < MAX_DIAGNOSTICS && !list.contains(&diagnostic) {
                *count += 1;
                list.push(diagnostic);
            }
        }
        list
    }
}

impl Extend<Diagnostic> for Log {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}
