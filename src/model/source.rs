//! A sheet with its names resolved: what every later pass reads, and quotes in its messages.

use super::scope::{DefinitionId, Scope};
use crate::sheet::{ExprId, Sheet, Span, Statement, Word, excerpt};

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub sheet: &'a Sheet,
    pub scope: &'a Scope,
}

impl<'a> Source<'a> {
    pub fn span(self, formula: ExprId) -> Span {
        self.sheet[formula].span
    }

    pub fn quote(self, formula: ExprId) -> String {
        excerpt(self.span(formula).of(self.text))
    }

    pub fn name(self, definition: DefinitionId) -> &'a Word {
        &self.scope.definitions[definition].name
    }

    pub fn statement(self, definition: DefinitionId) -> &'a Statement {
        &self.sheet.lines[self.scope.definitions[definition].line].statement
    }

    /// The line that defines `name`, if that expression is a defined name.
    pub fn definition_of(self, name: ExprId) -> Option<&'a Statement> {
        self.scope.referent(name).map(|definition| self.statement(definition))
    }

    /// The number of the line that holds `span`, counting from 1.
    pub fn line_number(self, span: Span) -> usize {
        self.sheet.line_at(span.start) + 1
    }
}
