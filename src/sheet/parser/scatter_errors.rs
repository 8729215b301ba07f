//! Scatter written as a drawing or a book writes it, which would otherwise be an error or plain arithmetic.

use super::formula_errors::is_number;
use super::{Diagnostic, Parser};
use crate::sheet::diagnostic::SyntaxError;
use crate::sheet::lexer::{Kind, Token};
use crate::sheet::{Edit, Span, excerpt};
use crate::units::{self, plain};

/// Limits are taken for a tolerance only if the size is this many times each deviation: `1 + 3/-2` is arithmetic.
const MIN_SIZE_PER_DEVIATION: f64 = 2.0;
/// With this many, a whole definition can mean nothing else, and is an error.
const PLAIN_SIZE_PER_DEVIATION: f64 = 10.0;
/// Significant digits in a limit that a fix writes: more than a drawing has, too few to show rounding error.
const LIMIT_DIGITS: usize = 9;

/// A size with two deviations, such as `20 +0.05/-0.02 mm` or `25 0/-0.013`.
struct Limits<'a> {
    /// The tokens that it takes up.
    start: usize,
    end: usize,
    size: f64,
    deviations: [f64; 2],
    unit: &'a str,
    /// Read as arithmetic, it would be an error.
    is_invalid: bool,
}

impl<'a> Parser<'a> {
    /// `250 ± 20 MPa` as a whole definition, in which `+-` would otherwise subtract.
    pub(super) fn plus_minus_at(&self, start: usize, sign: Token) -> Option<Diagnostic> {
        let rest = self.tokens.get(start..).filter(|_| matches!(sign.kind, Kind::Equals | Kind::Tilde))?;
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

    /// The limits that start with the token at `start`, if any do.
    fn limits_at(&self, start: usize) -> Option<Limits<'a>> {
        let token = |index: usize| self.tokens[index.min(self.tokens.len() - 1)];
        let is_tight = |index: usize| token(index).span.end == token(index + 1).span.start;
        let Kind::Number(size) = token(start).kind else { return None };
        let (mut at, mut unit) = (start + 1, "");
        let mut pass_unit = |at: &mut usize| {
            let symbol = self.source(token(*at));
            if units::lookup(symbol).is_some() && !self.is_defined(token(*at)) && [symbol, ""].contains(&unit)
            {
                (unit, *at) = (symbol, *at + 1);
            }
        };
        // A deviation has a sign, unless it is zero.
        let deviation = |at: &mut usize| {
            let (value, length) = match (token(*at).kind, token(*at + 1).kind) {
                (Kind::Number(0.0), _) => (0.0, 1),
                (Kind::Plus, Kind::Number(value)) => (value, 2),
                (Kind::Minus, Kind::Number(value)) => (-value, 2),
                _ => return None,
            };
            *at += length;
            Some(value)
        };
        pass_unit(&mut at);
        let (first_at, is_unsigned) = (at, is_number(token(at)));
        let deviations = if token(at).kind == Kind::Plus && token(at + 1).kind == Kind::Minus && is_tight(at)
        {
            at += 1;
            deviation(&mut at).map(|below| [-below, below])?
        } else {
            let first = deviation(&mut at)?;
            pass_unit(&mut at);
            // With no slash, only the spacing of `20 +0.1 -0.2` tells it from a sum.
            let is_spaced_so = |sign: usize| !is_tight(sign - 1) && is_tight(sign);
            if token(at).kind == Kind::Slash {
                at += 1;
            } else if !(is_spaced_so(first_at) && is_spaced_so(at)) {
                return None;
            }
            [first, deviation(&mut at)?]
        };
        let is_invalid = is_unsigned
            || (deviations[1] == 0.0 && self.tokens[first_at..at].iter().any(|one| one.kind == Kind::Slash));
        pass_unit(&mut at);
        let is_factor = |index: usize| matches!(token(index).kind, Kind::Star | Kind::Slash | Kind::Caret);
        let is_small = deviations.iter().all(|deviation| MIN_SIZE_PER_DEVIATION * deviation.abs() < size);
        (is_small
            && deviations[0] != deviations[1]
            && !is_factor(at)
            && (start == 0 || !is_factor(start - 1)))
        .then_some(Limits { start, end: at, size, deviations, unit, is_invalid })
    }

    /// The limits that are a definition's whole value, in brackets with a unit after them or not.
    fn defining_limits(&self) -> Option<Limits<'a>> {
        if !matches!(self.tokens.get(1)?.kind, Kind::Equals | Kind::Tilde) {
            return None;
        }
        let mut limits = self.limits_at(2 + usize::from(self.tokens[2].kind == Kind::Open))?;
        match (limits.start, &self.tokens[limits.end..]) {
            (2, [_]) | (3, [Token { kind: Kind::Close, .. }, _]) => {}
            (3, [Token { kind: Kind::Close, .. }, unit, _]) if limits.unit.is_empty() => {
                limits.unit = self.source(*unit)
            }
            _ => return None,
        }
        Some(limits)
    }

    /// The two usual readings of some limits, as what follows a `~`.
    fn distributions(limits: &Limits) -> [String; 2] {
        let [one, other] = limits.deviations.map(|deviation| limits.size + deviation);
        let call = |family: &str, a: f64, b: f64| {
            format!("{family}({}, {}) {}", plain(a, LIMIT_DIGITS), plain(b, LIMIT_DIGITS), limits.unit)
                .trim_end()
                .into()
        };
        [
            call("Tolerance", (one + other) / 2.0, (one - other).abs() / 2.0),
            call("Uniform", one.min(other), one.max(other)),
        ]
    }

    fn with_distributions(&self, diagnostic: Diagnostic, limits: &Limits) -> Diagnostic {
        let whole = self.tokens[1].span.to(self.line_end());
        Self::distributions(limits)
            .iter()
            .fold(diagnostic, |diagnostic, call| diagnostic.offering(whole, &format!("~ {call}")))
    }

    /// `20 +0.05/-0.02 mm` as a whole definition, which would otherwise be a sum with a quotient.
    pub(super) fn size_with_limits(&self) -> Option<Diagnostic> {
        let limits = self.defining_limits()?;
        let has_slash = self.tokens.iter().any(|token| token.kind == Kind::Slash);
        let is_plain = limits
            .deviations
            .iter()
            .all(|deviation| PLAIN_SIZE_PER_DEVIATION * deviation.abs() < limits.size);
        (limits.is_invalid
            || self.tokens[1].kind == Kind::Tilde
            || (is_plain && has_slash && limits.start == 2))
            .then(|| {
                let span = self.tokens[2].span.to(self.line_end());
                self.with_distributions(Diagnostic::new(span, SyntaxError::SizeWithLimits), &limits)
            })
    }

    /// Any other limits are valid arithmetic, and keep that meaning with a warning.
    pub(super) fn check_tolerances(&mut self) {
        let Some(limits) = (0..self.tokens.len()).find_map(|start| self.limits_at(start)) else { return };
        if self.size_with_limits().is_some() || self.plus_minus_at(2, self.tokens[1]).is_some() {
            return;
        }
        let span = self.tokens[limits.start].span.to(self.tokens[limits.end - 1].span);
        let warning = Diagnostic::new(span, SyntaxError::ToleranceAsArithmetic(excerpt(span.of(self.text))));
        let warning = match self.defining_limits() {
            Some(limits) => self.with_distributions(warning, &limits),
            None => Self::distributions(&limits)
                .iter()
                .fold(warning, |warning, call| self.with_variable(warning, span, "size", call)),
        };
        self.diagnostics.push(warning);
    }

    /// Offers to put a new variable in place of `span`, and to define it on the line before.
    fn with_variable(
        &self,
        diagnostic: Diagnostic,
        span: Span,
        stem: &str,
        distribution: &str,
    ) -> Diagnostic {
        let numbered = (1..).map(|number| if number == 1 { stem.into() } else { format!("{stem}{number}") });
        let name: String = numbered.into_iter().find(|name| !self.names.contains(name)).unwrap_or_default();
        let line = format!("{name} ~ {distribution}");
        let edits = vec![
            Edit::new(Span::at(self.tokens[0].span.start), &format!("{line}\n")),
            Edit::new(span, &name),
        ];
        diagnostic.with_edits(&format!("Define `{line}`"), edits)
    }

    /// Shigley's `31.4 * LN(1, 0.195)`: a number times a variable with a mean of 1 and this coefficient of variation.
    pub(super) fn unit_variate(&self) -> Option<Diagnostic> {
        use Kind::{Close, Comma, End, Number, Open, Star, Word};
        let (index, family) = self.tokens.windows(6).enumerate().skip(3).find_map(|(index, call)| {
            let family = match self.source(call[0]) {
                "LN" => "Lognormal",
                "N" if !self.is_defined(call[0]) => "Normal",
                _ => return None,
            };
            let kinds: [Kind; 5] = std::array::from_fn(|place| call[place + 1].kind);
            matches!(kinds, [Open, Number(1.0), Comma, Number(_), Close]).then_some((index, family))
        })?;
        let (call, cov) =
            (self.tokens[index].span.to(self.tokens[index + 5].span), self.source(self.tokens[index + 4]));
        let error = Diagnostic::new(call, SyntaxError::DistributionInFormula { family: family.into() });
        let (before, after) = (&self.tokens[2..index], &self.tokens[index + 6..]);
        let is_unit = |token: &&Token| token.kind == Word && !self.is_defined(**token);
        let units: Vec<&str> =
            before.iter().chain(after).filter(is_unit).map(|token| self.source(*token)).collect();
        let others: Vec<Kind> =
            before.iter().chain(after).filter(|token| !is_unit(token)).map(|token| token.kind).collect();
        Some(
            if matches!(others[..], [Number(_), End] | [Number(_), Star, End])
                && is_number(before[0])
                && units.len() < 2
            {
                let line =
                    format!("~ {family}(mean={}, cov={cov}) {}", self.source(before[0]), units.concat());
                error.offering(self.tokens[1].span.to(self.line_end()), line.trim_end())
            } else {
                let stem = format!("{}_scatter", self.source(self.tokens[0]));
                self.with_variable(error, call, &stem, &format!("{family}(mean=1, cov={cov})"))
            },
        )
    }
}
