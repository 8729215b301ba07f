//! Lines that have the wrong form as a whole, explained by what the user most likely meant.

use super::formula_errors::is_number;
use super::{Diagnostic, Parser};
use crate::dist::Family;
use crate::sheet::diagnostic::{Expected, Keyword, SyntaxError};
use crate::sheet::lexer::{Kind, Token};
use crate::sheet::{Span, excerpt, nearest};
use crate::units::plain;

/// `20 +0.05/-0.02` is taken for a size with limits only if the size is this many times each deviation.
/// Drawing tolerances are far smaller than that, and `1 + 3/-2` is plain arithmetic.
const MIN_SIZE_PER_DEVIATION: f64 = 10.0;
/// Significant digits in a limit that a fix writes: more than a drawing has, too few to show rounding error.
const LIMIT_DIGITS: usize = 9;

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
    /// `250 ± 20 MPa` as a whole definition, in which `+-` would otherwise subtract.
    pub(super) fn plus_minus(&self, sign: Token) -> Option<Diagnostic> {
        let rest = &self.tokens[self.at..];
        let width = |pair: &[Token]| match (pair[0].kind, pair[1].kind) {
            (Kind::PlusMinus, _) => Some(1),
            (Kind::Plus, Kind::Minus) if pair[0].span.end == pair[1].span.start => Some(2),
            _ => None,
        };
        let (index, width) =
            rest.windows(2).enumerate().find_map(|(index, pair)| Some((index, width(pair)?)))?;
        let (centre, spread) = (&rest[..index], &rest[index + width..rest.len() - 1]);
        let is_quantity = |tokens: &[Token]| {
            let digits = tokens
                .iter()
                .skip_while(|token| token.kind == Kind::Minus)
                .position(|token| is_number(*token));
            digits == Some(0)
                && !tokens.iter().any(|token| self.is_defined(*token) || token.kind == Kind::Open)
        };
        if !is_quantity(centre) || !is_quantity(spread) {
            return None;
        }
        let text = |tokens: &[Token]| tokens[0].span.to(tokens[tokens.len() - 1].span).of(self.text);
        let split = |tokens: &[Token], count: usize| {
            let unit =
                if count < tokens.len() { format!(" {}", text(&tokens[count..])) } else { String::new() };
            (text(&tokens[..count]), unit)
        };
        let (mean, mean_unit) = split(centre, centre.iter().position(|token| is_number(*token))? + 1);
        let (size, size_unit) = split(spread, 1);
        let (normal, tolerance) = if let Some(rest) = size_unit.strip_prefix(" %") {
            let unit = format!("{mean_unit}{rest}");
            (format!("(mean={mean}, cov={size}%){unit}"), format!("({mean}, {size}% * {mean}){unit}"))
        } else if mean_unit.is_empty() || size_unit.is_empty() {
            (
                format!("({mean}, {size}){mean_unit}{size_unit}"),
                format!("({mean}, {size}){mean_unit}{size_unit}"),
            )
        } else {
            (
                format!("({mean}{mean_unit}, {size}{size_unit})"),
                format!("({mean}{mean_unit}, {size}{size_unit})"),
            )
        };
        let cause = SyntaxError::AmbiguousPlusMinus;
        let whole = sign.span.to(self.line_end());
        let error = Diagnostic::new(rest[index].span.to(rest[index + width - 1].span), cause);
        Some(
            error
                .offering(whole, &format!("~ Normal{normal}"))
                .offering(whole, &format!("~ Tolerance{tolerance}")),
        )
    }

    /// `20 +0.05/-0.02 mm` as a whole definition, which would otherwise be a sum with a quotient.
    pub(super) fn size_with_limits(&self, sign: Token) -> Option<Diagnostic> {
        use Kind::{End, Minus, Number, Plus, Slash, Word};
        let rest = &self.tokens[self.at..];
        let unit = rest.iter().find(|token| token.kind == Word).filter(|token| !self.is_defined(**token));
        let unit = unit.map_or("", |token| self.source(*token));
        let bare = rest.iter().filter(|token| token.kind != Word || self.source(**token) != unit);
        let kinds: Vec<Kind> = bare.map(|token| token.kind).collect();
        let [Number(size), first @ (Plus | Minus), Number(a), Slash, second @ (Plus | Minus), Number(b), End] =
            kinds[..]
        else {
            return None;
        };
        let limit =
            |sign: Kind, deviation: f64| if sign == Plus { size + deviation } else { size - deviation };
        let (one, other) = (limit(first, a), limit(second, b));
        let whole = sign.span.to(self.line_end());
        let call = |family: &str, a: f64, b: f64| {
            format!("~ {family}({}, {}) {unit}", plain(a, LIMIT_DIGITS), plain(b, LIMIT_DIGITS))
        };
        (MIN_SIZE_PER_DEVIATION * a.max(b) < size).then(|| {
            Diagnostic::new(rest[0].span.to(whole), SyntaxError::SizeWithLimits)
                .offering(whole, call("Tolerance", (one + other) / 2.0, (one - other).abs() / 2.0).trim_end())
                .offering(whole, call("Uniform", one.min(other), one.max(other)).trim_end())
        })
    }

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
        if self.tokens.iter().any(|token| matches!(token.kind, Kind::Compare(_))) {
            let error = Diagnostic::new(line, SyntaxError::ComparisonOutsideFail);
            return error.with_fix("Fail when this holds", start, "fail when ");
        }
        let cause = SyntaxError::UnknownLine;
        Diagnostic::new(line, cause).with_fix("Make it a note", start, "note: ").with_fix(
            "Make it a comment",
            start,
            "# ",
        )
    }
}
