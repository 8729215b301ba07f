//! Errors and warnings, each with its place, its cause and its one-click fixes.

mod syntax_error;
mod wording;

use std::fmt::Display;

pub use syntax_error::{Expected, FunctionHint, Keyword, NameClash, Setting, SyntaxError};

use super::{Span, line_spans};

/// Past this many, further errors and further warnings are left out: nobody reads more, and each fix takes
/// time to work out.
pub const MAX_DIAGNOSTICS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// What is wrong, as data. It displays as whole sentences, with text from the sheet between backticks.
pub trait Cause: Display {
    fn severity(&self) -> Severity;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic<C> {
    pub span: Span,
    pub cause: C,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub label: String,
    pub edits: Vec<Edit>,
}

/// Replaces `span` with `text`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: &str) -> Self {
        Self { span, text: text.into() }
    }
}

/// The text after all the edits, whose spans refer to the text before any of them. An edit that overlaps an
/// earlier one, or that does not fit the text, is left out.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let (mut result, mut done) = (String::with_capacity(text.len()), 0);
    for Edit { span, text: new } in edits {
        if let (Some(kept), Some(_)) = (text.get(done..span.start), text.get(span.start..span.end)) {
            result.extend([kept, new]);
            done = span.end;
        }
    }
    result + &text[done..]
}

impl<C> Diagnostic<C> {
    pub fn new(span: Span, cause: C) -> Self {
        Self { span, cause, fixes: Vec::new() }
    }

    /// The same place and fixes, with another cause.
    pub fn map<D>(self, convert: impl FnOnce(C) -> D) -> Diagnostic<D> {
        Diagnostic { span: self.span, cause: convert(self.cause), fixes: self.fixes }
    }

    pub fn with_edits(mut self, label: &str, edits: Vec<Edit>) -> Self {
        self.fixes.push(Fix { label: label.into(), edits });
        self
    }

    /// Offers to replace `span` with `text`.
    pub fn with_fix(self, label: &str, span: Span, text: &str) -> Self {
        self.with_edits(label, vec![Edit::new(span, text)])
    }

    /// Offers to replace `span` with `text`, under the label "Write `text`".
    pub fn offering(self, span: Span, text: &str) -> Self {
        self.with_fix(&format!("Write `{}`", super::excerpt(text.trim())), span, text)
    }

    /// The line and column, both from 1. A column is a character.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let (number, line) = self.line(text);
        (number, Span::new(line.start, self.span.start).of(text).chars().count() + 1)
    }

    fn line(&self, text: &str) -> (usize, Span) {
        let lines = line_spans(text);
        let number = lines.partition_point(|line| line.start <= self.span.start).max(1);
        (number, lines[number - 1])
    }
}

impl<C: Cause> Diagnostic<C> {
    pub fn is_error(&self) -> bool {
        self.cause.severity() == Severity::Error
    }

    pub fn message(&self) -> String {
        self.cause.to_string()
    }

    /// One line: "line 3, column 11: …".
    pub fn summary(&self, text: &str) -> String {
        let (line, column) = self.position(text);
        format!("line {line}, column {column}: {}", printable(&self.message()))
    }

    /// For a terminal: the summary, the line with the place underlined, and the fixes.
    pub fn render(&self, text: &str) -> String {
        /// Characters shown before the place. With twice as many after, a long line still fits a few rows.
        const CONTEXT: usize = 60;
        let (number, line) = self.line(text);
        let marked = Span::new(self.span.start, self.span.end.min(line.end)).of(text);
        let before = Span::new(line.start, self.span.start).of(text);
        let cut = before.char_indices().rev().nth(CONTEXT).map_or(0, |(cut, _)| cut);
        let before = format!("{}{}", if cut > 0 { "…" } else { "" }, &before[cut..]);
        let rest: String = Span::new(self.span.start, line.end).of(text).chars().take(2 * CONTEXT).collect();
        let mut rendered = format!(
            "{}: {}\n{number} | {}\n{} | {}{}",
            if self.is_error() { "error" } else { "warning" },
            self.summary(text),
            printable(&format!("{before}{rest}")),
            " ".repeat(number.to_string().len()),
            " ".repeat(before.chars().count()),
            "^".repeat(marked.chars().count().clamp(1, 2 * CONTEXT)),
        );
        for fix in &self.fixes {
            rendered.extend(["\n  fix: ", &printable(&fix.label)]);
        }
        rendered
    }
}

/// A sheet from a stranger must not send control codes to the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
