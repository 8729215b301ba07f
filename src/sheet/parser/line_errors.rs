//! Lines that have the wrong form as a whole, explained by what the user most likely meant.

use super::formula_errors::is_number;
use super::{Diagnostic, Parser};
use crate::dist::Family;
use crate::sheet::diagnostic::{Expected, Keyword, SyntaxError};
use crate::sheet::lexer::{Kind, Token};
use crate::sheet::{Edit, Span, excerpt, nearest};

/// The words that can start a line.
const KEYWORDS: [&str; 13] = [
    "fail",
    "find",
    "unknown",
    "equation",
    "plot",
    "correlation",
    "title",
    "note",
    "figure",
    "samples",
    "seed",
    "method",
    "modes",
];

impl Parser<'_> {
    pub(super) fn missing_when(&self, has_label: bool) -> Diagnostic {
        let span = self.peek(0).span;
        let when = (1..self.tokens.len()).find(|&ahead| self.is_keyword(ahead, "when"));
        match (self.kind(), when) {
            (Kind::Unclosed, _) => {
                let error = Diagnostic::new(span, SyntaxError::UnclosedLabel);
                let Some(offset) = span.of(self.text).find(" when ") else { return error };
                error.with_fix("Close it", Span::at(span.start + offset), "\"")
            }
            (_, Some(ahead)) if !has_label => {
                let label = span.to(self.peek(ahead - 1).span);
                let quoted = format!("\"{}\"", label.of(self.text).replace('"', "").trim_end_matches(':'));
                Diagnostic::new(label, SyntaxError::UnquotedLabel).offering(label, &quoted)
            }
            _ => self.missing_keyword(Keyword::When),
        }
    }

    pub(super) fn missing_keyword(&self, wanted: Keyword) -> Diagnostic {
        // What people write in its place.
        let synonyms: &[&str] = match wanted {
            Keyword::For => &["such that", "so that", "with", "where", "when", "if", "at", "given"],
            Keyword::Between => &["from", "in"],
            Keyword::And => &["to"],
            Keyword::Over => &["vs", "versus", "against", "along"],
            Keyword::When => &["where", "for"],
        };
        let (token, keyword) = (self.peek(0), wanted.word());
        let error = Diagnostic::new(token.span, SyntaxError::MissingKeyword(wanted));
        for phrase in synonyms {
            if phrase.split(' ').enumerate().all(|(ahead, word)| self.is_keyword(ahead, word)) {
                return error.offering(token.span.to(self.peek(phrase.split(' ').count() - 1).span), keyword);
            }
        }
        // An optional clause of `find` may also stand where `for` is missed.
        let clauses: &[&str] = if wanted == Keyword::For { &["step", "among", "between"] } else { &[] };
        match nearest(self.source(token), &mut [keyword].iter().chain(clauses).copied()) {
            Some(near) if !self.is_defined(token) && near != self.source(token) => {
                error.offering(token.span, near)
            }
            _ if wanted == Keyword::For && self.is_keyword(0, "from") => {
                error.offering(token.span, "between")
            }
            _ if token.kind == Kind::End => error,
            _ if wanted == Keyword::When || matches!(self.peek(1).kind, Kind::Compare(_)) => error.with_fix(
                &format!("Put in `{keyword}`"),
                Span::at(token.span.start),
                &format!("{keyword} "),
            ),
            _ if is_number(self.previous()) => self.unexpected(Expected::Keyword(wanted)),
            _ => error,
        }
    }

    /// The error for a line that starts with neither a definition nor a keyword.
    pub(super) fn unknown_line(&self) -> Diagnostic {
        let (first, second) = (self.peek(0), self.peek(1));
        let (word, line) = (self.source(first), first.span.to(self.line_end()));
        let start = Span::at(line.start);
        let sign = self.tokens.iter().position(|token| matches!(token.kind, Kind::Equals | Kind::Tilde));
        if matches!(first.kind, Kind::Slash | Kind::Symbol) {
            let mark = if second.kind == Kind::Slash { first.span.to(second.span) } else { first.span };
            return Diagnostic::new(mark, SyntaxError::WrongCommentMark).offering(mark, "#");
        }
        if self.is_keyword(0, "title") || self.is_keyword(0, "note") {
            let error = Diagnostic::new(first.span, SyntaxError::MissingColon { keyword: word.into() });
            return error.offering(first.span, &format!("{word}:"));
        }
        let meant = match word.to_lowercase().as_str() {
            "failure" | "fails" => Some("fail"),
            "corr" | "rho" | "ρ" if second.kind == Kind::Open => Some("correlation"),
            "eq" | "eqn" => Some("equation"),
            _ => nearest(word, &mut KEYWORDS.into_iter()).filter(|_| !self.is_defined(first)),
        };
        if let Some(keyword) = meant {
            let cause = SyntaxError::UnknownKeyword { written: excerpt(word), nearest: keyword };
            return Diagnostic::new(first.span, cause).offering(first.span, keyword);
        }
        if let Some(sign @ 1..) = sign {
            let left = first.span.to(self.tokens[sign - 1].span);
            if first.kind == Kind::Word
                && self.tokens[..sign].iter().all(|token| matches!(token.kind, Kind::Word | Kind::Number(_)))
            {
                let joined =
                    self.tokens[..sign].iter().map(|token| self.source(*token)).collect::<Vec<_>>().join("_");
                return Diagnostic::new(left, SyntaxError::SpaceInName).offering(left, &joined);
            }
            // `f(x) =` has four tokens before its sign.
            if second.kind == Kind::Open && sign == 4 {
                let cause = SyntaxError::FunctionDefinition;
                return Diagnostic::new(left, cause).offering(left, word);
            }
            let error = Diagnostic::new(left, SyntaxError::FormulaBeforeEquals);
            return if is_number(first) {
                error
            } else {
                error.with_fix("Make it an equation", start, "equation: ")
            };
        }
        if first.kind == Kind::Word
            && (second.kind == Kind::Colon || is_number(second) || self.peek(2).kind == Kind::Open)
        {
            let value = self.peek(1 + usize::from(second.kind == Kind::Colon));
            let is_family = Family::from_name(self.source(value)).is_some();
            if is_family || is_number(value) {
                let sign = if is_family { " ~ " } else { " = " };
                let cause = SyntaxError::MissingDefinitionSign { is_random: is_family };
                return Diagnostic::new(first.span, cause).offering(first.span.gap(value.span), sign);
            }
        }
        let signs: Vec<_> =
            self.tokens.iter().filter(|token| matches!(token.kind, Kind::Compare(_))).collect();
        if !signs.is_empty() {
            let error = Diagnostic::new(line, SyntaxError::ComparisonOutsideFail);
            if first.kind == Kind::Word && second.kind == Kind::Word {
                return error;
            }
            let error = error.with_fix("Fail when this holds", start, "fail when ");
            // It may as well be the requirement.
            let [&Token { kind: Kind::Compare(how), span, .. }] = signs[..] else { return error };
            let opposite =
                format!("{}{}", if how.greater { "<" } else { ">" }, if how.or_equal { "" } else { "=" });
            return error.with_edits(
                "Fail unless this holds",
                vec![Edit::new(start, "fail when "), Edit::new(span, &opposite)],
            );
        }
        let cause = SyntaxError::UnknownLine;
        Diagnostic::new(line, cause).with_fix("Make it a note", start, "note: ").with_fix(
            "Make it a comment",
            start,
            "# ",
        )
    }
}
