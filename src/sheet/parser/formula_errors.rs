//! Syntax errors within a formula, explained by what the user most likely meant.

use super::quantity::UnitContext;
use super::{Diagnostic, Parser};
use crate::sheet::commas::{GROUP_DIGITS, comma_in_number};
use crate::sheet::diagnostic::{Expected, SyntaxError};
use crate::sheet::lexer::{Kind, Token};
use crate::sheet::{Class, Edit, Function, Span, built_in, excerpt, factors, possible_units};

pub(super) fn is_number(token: Token) -> bool {
    matches!(token.kind, Kind::Number(_))
}

impl Parser<'_> {
    fn quote(&self, span: Span) -> String {
        excerpt(span.of(self.text))
    }

    pub(super) fn line_end(&self) -> Span {
        self.tokens[self.tokens.len() - 1].span
    }

    /// Whether the token is a defined name, a built-in constant or a function.
    fn is_value_word(&self, token: Token) -> bool {
        let word = self.source(token);
        self.is_defined(token) || built_in(word).is_some() || Function::from_name(word).is_some()
    }

    /// The error for the current token, where `wanted` should be.
    pub(super) fn unexpected(&self, wanted: Expected) -> Diagnostic {
        let (before, token) = (self.previous(), self.peek(0));
        let (span, found) = (token.span, self.quote(token.span));
        let after_value = matches!(before.class, Class::Number | Class::Unit | Class::Name)
            || matches!(before.kind, Kind::Close | Kind::CloseSquare);
        let error = |cause| Diagnostic::new(span, cause);
        match token.kind {
            Kind::Comma | Kind::Other if matches!(found.as_str(), "," | ";") => self.stray_separator(wanted),
            Kind::Number(_) if is_number(before) => self.two_numbers(),
            Kind::Number(_) if self.source(before) == "ft" && before.class == Class::Unit => {
                self.feet_and_inches()
            }
            Kind::Word | Kind::Symbol if after_value => self.word_after_value(wanted),
            Kind::Number(_) | Kind::Open | Kind::Root if after_value => self.missing_star(),
            Kind::Close if wanted != Expected::CloseSquare && self.brackets == 0 && after_value => {
                error(SyntaxError::UnopenedBracket).with_fix("Remove it", span, "")
            }
            Kind::Unclosed => error(SyntaxError::UnclosedQuote),
            Kind::Equals if matches!(self.peek(1).kind, Kind::Compare(_)) => {
                let sign = self.source(self.peek(1));
                error(SyntaxError::ReversedComparison { sign: sign.into() })
                    .offering(span.to(self.peek(1).span), &format!("{sign}="))
            }
            Kind::Equals if self.tokens[0].class == Class::Definition && self.brackets == 0 => {
                let rest = before.span.gap(self.line_end());
                let (error, comment) =
                    (error(SyntaxError::SecondEquals), format!("  # {}", rest.of(self.text).trim()));
                // In `a = b = 5` the rest is no worked result, but the value itself.
                let is_result = is_number(self.peek(1)) && self.at > 3;
                if is_result { error.with_fix("Make the rest a comment", rest, &comment) } else { error }
            }
            Kind::Equals if after_value => {
                error(SyntaxError::EqualsInCondition).offering(span, ">=").offering(span, "<=")
            }
            Kind::PlusMinus => error(SyntaxError::PlusMinusInFormula),
            Kind::Other => self.stray_character(),
            Kind::End => error(SyntaxError::UnexpectedEnd(wanted)),
            _ => error(SyntaxError::Unexpected { expected: wanted, found }),
        }
    }

    #[inline(never)]
    pub(super) fn missing_value(&self) -> Diagnostic {
        let (before, token) = (self.previous(), self.peek(0));
        match token.kind {
            Kind::Slash if before.kind == Kind::Slash => {
                let span = before.span.to(token.span);
                Diagnostic::new(span, SyntaxError::WrongCommentMark).offering(span, "#")
            }
            Kind::OpenSquare => self.wrong_brackets(),
            Kind::PlusMinus => Diagnostic::new(token.span, SyntaxError::PlusMinusBeforeValue).with_fix(
                "Remove it",
                token.span,
                "",
            ),
            Kind::Other | Kind::Unclosed => self.unexpected(Expected::Value),
            Kind::Symbol
                if before.kind == Kind::Slash
                    && self.at > 1
                    && !(self.is_adjacent(0) && self.tokens[self.at - 2].span.end == before.span.start) =>
            {
                let gap = self.tokens[self.at - 2].span.gap(token.span);
                Diagnostic::new(token.span, SyntaxError::SpaceInUnit).with_fix("Close it up", gap, "/")
            }
            Kind::Symbol => Diagnostic::new(token.span, SyntaxError::UnitWithoutNumber),
            _ => Diagnostic::new(token.span, SyntaxError::MissingValue { after: self.quote(before.span) }),
        }
    }

    /// A pasted `12×10⁻⁶` often loses its superscript, and would then subtract 6.
    #[inline(never)]
    pub(super) fn check_exponent_not_raised(&mut self) {
        let (ten, minus) = (self.previous(), self.peek(0));
        let is_scale = self.source(ten) == "10" && self.at > 1 && self.tokens[self.at - 2].kind == Kind::Star;
        if is_scale
            && minus.kind == Kind::Minus
            && self.is_adjacent(0)
            && self.is_adjacent(1)
            && is_number(self.peek(1))
        {
            let warning = Diagnostic::new(minus.span, SyntaxError::ExponentNotRaised);
            self.diagnostics.push(warning.offering(minus.span, "^-"));
        }
    }

    fn wrong_brackets(&self) -> Diagnostic {
        let open = self.peek(0).span;
        let error = Diagnostic::new(open, SyntaxError::WrongBrackets);
        let mut depth = 0;
        let close = self.tokens[self.at..].iter().find(|token| {
            depth += i32::from(matches!(self.source(**token), "[" | "{"));
            depth -= i32::from(matches!(self.source(**token), "]" | "}"));
            depth == 0
        });
        let Some(close) = close else { return error };
        error.with_edits("Use round brackets", vec![Edit::new(open, "("), Edit::new(close.span, ")")])
    }

    fn stray_separator(&self, wanted: Expected) -> Diagnostic {
        let (span, found) = (self.peek(0).span, self.source(self.peek(0)).to_string());
        if self.peek(1).kind == Kind::End {
            return Diagnostic::new(span, SyntaxError::TrailingSeparator(found)).with_fix(
                "Remove it",
                span,
                "",
            );
        }
        if found == ";" && wanted == Expected::CloseBracket {
            return Diagnostic::new(span, SyntaxError::SemicolonInList).offering(span, ",");
        }
        let inside_number = is_number(self.previous())
            && self.is_adjacent(0)
            && self.is_adjacent(1)
            && is_number(self.peek(1));
        let explained = comma_in_number(self.text, span.to(self.line_end())).filter(|_| inside_number);
        explained.unwrap_or_else(|| {
            let error = Diagnostic::new(span, SyntaxError::Unexpected { expected: wanted, found });
            let defines = matches!(self.peek(2).kind, Kind::Equals | Kind::Tilde);
            if defines {
                error.with_fix("Start a new line", span.to(Span::at(self.peek(1).span.start)), "\n")
            } else {
                error
            }
        })
    }

    fn stray_character(&self) -> Diagnostic {
        let (before, span) = (self.previous(), self.peek(0).span);
        let error = |cause| Diagnostic::new(span, cause);
        match span.of(self.text) {
            "\"" | "”" | "″" => error(SyntaxError::InchMark).offering(span, " in"),
            "'" | "’" | "′" => error(SyntaxError::FootMark).offering(span, " ft"),
            "{" => self.wrong_brackets(),
            "|" => {
                let error = error(SyntaxError::AbsoluteValueBars);
                let Some(close) = self.tokens[self.at + 1..].iter().find(|token| self.source(**token) == "|")
                else {
                    return error;
                };
                error.with_edits("Use `abs`", vec![Edit::new(span, "abs("), Edit::new(close.span, ")")])
            }
            "&" => error(SyntaxError::Ampersand).offering(span, "and"),
            "!" | "≠" => error(SyntaxError::NotEqualInCondition),
            "∞" => error(SyntaxError::Infinity),
            "." if before.class == Class::Unit && self.unit_at(1, UnitContext::Square).is_some() => {
                error(SyntaxError::DotInUnit).offering(span, "*")
            }
            "." if self.peek(1).kind == Kind::End => {
                error(SyntaxError::TrailingFullStop).with_fix("Remove it", span, "")
            }
            other => {
                let shown = other.chars().flat_map(char::escape_debug).collect::<String>();
                // A visible sign may be a unit or an operator, such as `‰`, and the value would change without it.
                let is_harmless = shown != other || matches!(other, "?" | "$" | "`");
                let error = error(SyntaxError::StrayCharacter(shown));
                if is_harmless { error.with_fix("Remove it", span, "") } else { error }
            }
        }
    }

    fn two_numbers(&self) -> Diagnostic {
        let (before, token) = (self.previous(), self.peek(0));
        let (span, gap, digits) =
            (before.span.to(token.span), before.span.gap(token.span), self.source(token));
        if digits.starts_with('.') {
            return Diagnostic::new(span, SyntaxError::SecondDecimalPoint);
        }
        let error = Diagnostic::new(span, SyntaxError::AdjacentNumbers);
        let error = if digits.len() == GROUP_DIGITS { error.with_fix("Join them", gap, "") } else { error };
        let in_list =
            self.brackets > 0 || self.tokens[1].kind == Kind::Tilde || self.tokens[0].class == Class::Keyword;
        match (in_list, digits.starts_with('0')) {
            (_, true) if digits.len() == GROUP_DIGITS => error,
            (true, _) => error.with_fix("Put a comma between", gap, ", "),
            (false, _) => error.offering(gap, " * "),
        }
    }

    fn word_after_value(&self, wanted: Expected) -> Diagnostic {
        let (before, token) = (self.previous(), self.peek(0));
        let (span, word, gap) = (token.span, self.source(token), before.span.gap(token.span));
        if let Some(error) = self.letter_x_as_times() {
            return error;
        }
        if before.class == Class::Unit && self.unit_at(0, UnitContext::Number).is_some() {
            let joined = format!("{}*{word}", self.source(before));
            return Diagnostic::new(span, SyntaxError::SpaceBetweenUnits { joined: joined.clone() })
                .offering(before.span.to(span), &joined);
        }
        if self.is_value_word(token) {
            return self.missing_star();
        }
        if let Some((_, length)) = self.scan_unit(UnitContext::Number) {
            let unit = span.to(self.peek(length - 1).span);
            let ends_definition =
                self.tokens[0].class == Class::Definition && self.peek(length).kind == Kind::End;
            let error = Diagnostic::new(
                unit,
                SyntaxError::UnitAfterFormula { symbol: self.quote(unit), ends_definition },
            );
            // The formula may have its unit already, or be a plain number that is to get this one.
            let error = if ends_definition {
                error.offering(gap.to(unit), &format!(" -> {}", unit.of(self.text)))
            } else {
                error.with_fix("It has this unit already: remove it", gap.to(unit), "")
            };
            return error.with_fix(
                "It is a plain number: give it this unit",
                unit,
                &format!("[{}]", unit.of(self.text)),
            );
        }
        if factors(word, &|name| self.names.contains(name)).is_some()
            && !possible_units(word).iter().any(|unit| unit.eq_ignore_ascii_case(word))
        {
            return self.missing_star();
        }
        if is_number(before) || (before.class == Class::Unit && !possible_units(word).is_empty()) {
            return self.unknown_unit();
        }
        let error = Diagnostic::new(
            span,
            SyntaxError::UnexpectedWordAfterValue { expected: wanted, found: excerpt(word) },
        );
        if self.is_description() {
            error.with_fix("Make the rest a comment", Span::at(span.start), "# ")
        } else {
            error
        }
    }

    /// Whether the rest of a definition is plain words, none of which could bear on its value.
    fn is_description(&self) -> bool {
        const OPERATIONS: [&str; 14] = [
            "per", "each", "times", "plus", "minus", "squared", "cubed", "and", "or", "if", "to", "thousand",
            "million", "billion",
        ];
        let is_plain = |token: &Token| {
            let word = self.source(*token);
            token.kind == Kind::End
                || (token.kind == Kind::Word
                    && !self.is_value_word(*token)
                    && possible_units(word).is_empty()
                    && !OPERATIONS.contains(&word.to_lowercase().as_str()))
        };
        self.tokens[0].class == Class::Definition
            && self.brackets == 0
            && self.tokens[self.at..].iter().all(is_plain)
    }

    /// `2 x 3` and `2.1x10^5`. The lexer has read `x10` as one word.
    fn letter_x_as_times(&self) -> Option<Diagnostic> {
        let (before, token) = (self.previous(), self.peek(0));
        let digits = self
            .source(token)
            .strip_prefix(['x', 'X'])
            .filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))?;
        let (factor, next) = match digits {
            "" if is_number(self.peek(1)) => (self.source(self.peek(1)), 2),
            _ if digits.is_empty() || self.is_defined(token) => return None,
            _ => (digits, 1),
        };
        let letter = Span::new(token.span.start, token.span.start + 1);
        let error = Diagnostic::new(letter, SyntaxError::LetterXAsTimes);
        let (power, last) = match [0, 1, 2].map(|ahead| self.peek(next + ahead).kind) {
            [Kind::Superscript(power), ..] => (power, next),
            [Kind::Caret, Kind::Number(power), _] => (power, next + 1),
            [Kind::Caret, Kind::Minus, Kind::Number(power)] => (-power, next + 2),
            _ => return Some(error.offering(letter, "*")),
        };
        let number = format!("{}e{power}", self.source(before));
        let is_one_number = factor == "10" && number.parse::<f64>().is_ok();
        let error =
            if is_one_number { error.offering(before.span.to(self.peek(last).span), &number) } else { error };
        let is_divisor = self.tokens[self.at.saturating_sub(2)].kind == Kind::Slash;
        Some(if is_one_number && !is_divisor { error } else { error.offering(letter, "*") })
    }

    /// `5 ft 6 in`, at its second number.
    fn feet_and_inches(&self) -> Diagnostic {
        let error = Diagnostic::new(self.peek(0).span, SyntaxError::FeetAndInches);
        let length = (1..)
            .find(|&ahead| !is_number(self.peek(ahead)) && self.peek(ahead).kind != Kind::Slash)
            .unwrap_or(1);
        let (feet, inches) = (
            self.tokens[self.at - 2].span.to(self.previous().span),
            self.peek(0).span.to(self.peek(length - 1).span),
        );
        let end = match self.peek(length) {
            unit if matches!(self.source(unit), "in" | "inch" | "inches" | "\"" | "”" | "″") => unit.span,
            Token { kind: Kind::End, .. } => inches,
            _ => return error,
        };
        error.offering(feet.to(end), &format!("({} + {} in)", feet.of(self.text), inches.of(self.text)))
    }

    /// Two factors stand side by side, as in `0.577B` or `2 pi r`.
    #[inline(never)]
    pub(super) fn missing_star(&self) -> Diagnostic {
        let starts = |token: Token| {
            matches!(token.kind, Kind::Number(_) | Kind::Open | Kind::Root) || self.is_value_word(token)
        };
        let ends = |token: Token| {
            let is_function = Function::from_name(self.source(token)).is_some() && !self.is_defined(token);
            matches!(token.kind, Kind::Number(_) | Kind::Close | Kind::Superscript(_))
                || (self.is_value_word(token) && !is_function)
        };
        let (before, token) = (self.previous(), self.peek(0));
        let mut edits = vec![Edit::new(before.span.gap(token.span), "*")];
        // The fix also mends the rest of the line, but not `2 m`, which may be a unit, nor `1 1/2`.
        let is_clear = |pair: &&[Token]| {
            !is_number(pair[0])
                || !(is_number(pair[1]) || crate::units::lookup(self.source(pair[1])).is_some())
        };
        // After a division, the user must choose what the divisor is, unless brackets already say so.
        let (mut depth, mut division) = (0, None);
        let later = self.tokens[self.at..].windows(2).filter(|pair| {
            depth += i32::from(pair[0].kind == Kind::Open) - i32::from(pair[0].kind == Kind::Close);
            division = if pair[0].kind == Kind::Slash { Some(depth) } else { division };
            division.is_none_or(|division| depth > division)
        });
        let later = later.filter(|pair| ends(pair[0]) && starts(pair[1])).filter(is_clear);
        edits.extend(later.map(|pair| Edit::new(pair[0].span.gap(pair[1].span), "*")));
        let left = if before.kind == Kind::Close { "(…)".into() } else { self.quote(before.span) };
        let right = if token.kind == Kind::Open { "(…)".into() } else { self.quote(token.span) };
        let mut error = Diagnostic::new(
            before.span.to(token.span),
            SyntaxError::MissingStar { left: left.clone(), right: right.clone() },
        );
        if self.at > 1 && self.tokens[self.at - 2].kind == Kind::Slash {
            // On paper, `P/2A` divides by all of `2A`.
            let brackets =
                [Edit::new(Span::at(before.span.start), "("), Edit::new(Span::at(self.factors_end()), ")")];
            error = error.with_edits("Divide by the whole product", [&edits[..], &brackets].concat());
            return error.with_edits(&format!("Divide by `{left}` alone"), edits);
        }
        let label =
            if edits.len() == 1 { format!("Write `{left}*{right}`") } else { "Put in each `*`".into() };
        error.with_edits(&label, edits)
    }

    /// The offset at which this run of factors with no `*` between them ends.
    fn factors_end(&self) -> usize {
        let mut depth = 0;
        let is_past = |pair: &&[Token]| {
            depth += i32::from(pair[1].kind == Kind::Open) - i32::from(pair[1].kind == Kind::Close);
            let is_factor = matches!(
                pair[1].kind,
                Kind::Number(_) | Kind::Superscript(_) | Kind::Caret | Kind::Close | Kind::Root
            ) || (pair[1].kind == Kind::Word
                && !matches!(self.source(pair[1]), "and" | "or"));
            depth < 0 || (depth == 0 && !is_factor && pair[0].kind != Kind::Caret)
        };
        self.tokens[self.at - 1..]
            .windows(2)
            .find(is_past)
            .map_or(self.line_end().end, |pair| pair[0].span.end)
    }

    pub(super) fn unknown_unit(&self) -> Diagnostic {
        let token = self.peek(0);
        let (span, word) = (token.span, self.source(token));
        if self.previous().kind == Kind::OpenSquare && (token.kind != Kind::Word || self.is_value_word(token))
        {
            return Diagnostic::new(span, SyntaxError::NoUnitInSquareBrackets);
        }
        if token.kind != Kind::Word {
            return Diagnostic::new(span, SyntaxError::ExpectedUnit);
        }
        let possible = possible_units(word);
        let error = Diagnostic::new(
            span,
            SyntaxError::UnknownUnit { written: excerpt(word), possible: possible.clone() },
        );
        possible.into_iter().fold(error, |error, unit| error.offering(span, unit))
    }

    /// Something other than a unit follows a distribution.
    pub(super) fn after_distribution(&mut self) -> Diagnostic {
        let (before, token, next) = (self.previous(), self.peek(0), self.peek(1));
        if before.class == Class::Unit && token.kind == Kind::Word && !self.is_value_word(token) {
            return self.unexpected(Expected::EndOfLine);
        }
        if before.class == Class::Unit
            && (self.unit_at(1, UnitContext::Square).is_some() || token.kind == Kind::Caret)
        {
            return Diagnostic::new(token.span, SyntaxError::SpaceInUnit).with_fix(
                "Close it up",
                before.span.gap(next.span),
                self.source(token),
            );
        }
        if before.class == Class::Unit
            && self.is_adjacent(0)
            && next.kind == Kind::Word
            && !self.is_value_word(next)
        {
            self.advance();
            return self.unknown_unit();
        }
        let cause = SyntaxError::TextAfterDistribution;
        Diagnostic::new(token.span, cause)
    }

    /// A function's name without brackets after it, as in `sqrt x`.
    #[inline(never)]
    pub(super) fn bare_function(&mut self, function: Function) -> Diagnostic {
        let name = self.advance_as(Class::Function);
        if matches!(self.kind(), Kind::Caret | Kind::Superscript(_)) {
            let cause = SyntaxError::PowerBeforeBrackets(function);
            return Diagnostic::new(name.span, cause);
        }
        let error = Diagnostic::new(
            name.span,
            SyntaxError::FunctionWithoutBrackets { function, written: name.text.clone() },
        );
        if !is_number(self.peek(0)) && !self.is_defined(self.peek(0)) {
            return error;
        }
        let first = self.advance().span;
        let last =
            self.scan_unit(UnitContext::Number).map_or(first, |(_, length)| self.peek(length - 1).span);
        error.offering(name.span.to(last), &format!("{}({})", name.text, first.to(last).of(self.text)))
    }
}
