//! TRANSITION: errors as strings, for the callers that do not yet take the typed ones.

use std::fmt;

use super::diagnostic::{self, Cause, Edit, Fix, Severity};
use super::{Sheet, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub fixes: Vec<Fix>,
}

struct Worded(Severity, String);

impl fmt::Display for Worded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.1)
    }
}

impl Cause for Worded {
    fn severity(&self) -> Severity {
        self.0
    }
}

impl<C: Cause> From<diagnostic::Diagnostic<C>> for Diagnostic {
    fn from(typed: diagnostic::Diagnostic<C>) -> Self {
        let diagnostic::Diagnostic { span, cause: Worded(severity, message), fixes } =
            typed.map(|cause| Worded(cause.severity(), cause.to_string()));
        Self { severity, span, message, fixes }
    }
}

impl Diagnostic {
    fn typed(self) -> diagnostic::Diagnostic<Worded> {
        diagnostic::Diagnostic {
            span: self.span,
            cause: Worded(self.severity, self.message),
            fixes: self.fixes,
        }
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), fixes: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn with_edits(self, label: &str, edits: Vec<Edit>) -> Self {
        self.typed().with_edits(label, edits).into()
    }

    pub fn with_fix(self, label: &str, span: Span, text: &str) -> Self {
        self.typed().with_fix(label, span, text).into()
    }

    pub fn offering(self, span: Span, text: &str) -> Self {
        self.typed().offering(span, text).into()
    }

    pub fn position(&self, text: &str) -> (usize, usize) {
        self.clone().typed().position(text)
    }

    pub fn summary(&self, text: &str) -> String {
        self.clone().typed().summary(text)
    }

    pub fn render(&self, text: &str) -> String {
        self.clone().typed().render(text)
    }
}

pub fn parse(text: &str) -> (Sheet, Vec<Diagnostic>) {
    let (sheet, diagnostics) = super::parser::parse(text);
    (sheet, diagnostics.into_iter().map(Diagnostic::from).collect())
}

pub fn comma_in_number(text: &str, span: Span) -> Option<Diagnostic> {
    super::commas::comma_in_number(text, span).map(Diagnostic::from)
}

pub fn rename(text: &str, sheet: &Sheet, old: &str, new: &str) -> Result<Vec<Edit>, String> {
    super::rename::rename(text, sheet, old, new).map_err(|error| error.to_string())
}
