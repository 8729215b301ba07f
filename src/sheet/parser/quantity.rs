//! Numbers with units, and the rules that tell a unit from one of the sheet's names.

use super::formula::OperandRole;
use super::{Diagnostic, Parsed, Parser};
use crate::sheet::diagnostic::{Expected, NameClash, SyntaxError};
use crate::sheet::lexer::{Kind, Token, spelling};
use crate::sheet::{Class, Edit, ExprId, ExprKind, Operator, Span, WrittenUnit, excerpt};
use crate::units::{self, Dimension, NamedUnit, Unit};

/// What comes before a unit, which decides how freely it may be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnitContext {
    Number,
    Distribution,
    Arrow,
    /// An opening square bracket: here every word is a unit, and spaces are allowed.
    Square,
}

/// A product of powers of units.
#[derive(Clone, Copy)]
pub struct UnitProduct {
    factor: f64,
    dimension: Dimension,
    /// The power of angle, which has no dimension.
    angle: f64,
}

impl UnitProduct {
    const ONE: Self = Self { factor: 1.0, dimension: Dimension::NONE, angle: 0.0 };

    fn times(self, other: Self, power: f64) -> Self {
        Self {
            factor: self.factor * libm::pow(other.factor, power),
            dimension: self.dimension * other.dimension.pow(power),
            angle: self.angle + other.angle * power,
        }
    }
}

/// A unit found by looking ahead, and the number of tokens from the current one to its end.
type Scanned = Option<(UnitProduct, usize)>;

/// Brackets within a unit, as in `W/(m*K)`, need no more depth than this.
const MAX_DEPTH: usize = 3;
/// A unit is printed beside many numbers, so it must stay short.
const MAX_LENGTH: usize = 80;

impl Parser<'_> {
    /// A number, with its unit if it has one.
    #[inline(never)]
    pub(super) fn quantity(&mut self, mut value: f64, role: OperandRole) -> Parsed<ExprId> {
        let start = self.peek(0).span;
        let whole = self.integer_at(0).filter(|_| role != OperandRole::Exponent);
        let mut length = 1;
        if let Some((whole, part)) = whole.zip(self.fraction_at(1).filter(|part| *part < 1.0)) {
            (value, length) = (whole + part, 4);
        } else if let Some(part) =
            self.fraction_at(0).filter(|_| role == OperandRole::Factor && self.is_inches(3))
        {
            (value, length) = (part, 3);
        } else if whole.is_some()
            && self.peek(1).kind == Kind::Minus
            && self.is_adjacent(1)
            && self.is_adjacent(2)
        {
            let hyphen = self.peek(1).span;
            if self.fraction_at(2).is_some() && self.is_inches(5) {
                let error = Diagnostic::new(hyphen, SyntaxError::HyphenInMixedNumber);
                return Err(error.with_fix("Use a space", hyphen, " "));
            }
        }
        (0..length).for_each(|_| drop(self.advance_as(Class::Number)));
        let number = self.push(ExprKind::Number(value), start.to(self.previous().span), None);
        // An exponent has no unit, so the one in `10^3 mm` is left for the whole power.
        if role == OperandRole::Exponent && self.source(self.peek(0)) != "%" {
            return Ok(number);
        }
        self.attach_unit(number)
    }

    /// The value of the token `ahead`, if it is only digits.
    fn integer_at(&self, ahead: usize) -> Option<f64> {
        let digits = self.source(self.peek(ahead));
        digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
    }

    /// The value of a fraction such as `5/16` that starts at the token `ahead`.
    fn fraction_at(&self, ahead: usize) -> Option<f64> {
        let slash = self.peek(ahead + 1).kind == Kind::Slash
            && self.is_adjacent(ahead + 1)
            && self.is_adjacent(ahead + 2);
        slash.then_some(()).and_then(|()| Some(self.integer_at(ahead)? / self.integer_at(ahead + 2)?))
    }

    fn is_inches(&self, ahead: usize) -> bool {
        let ahead = ahead + usize::from(self.peek(ahead).kind == Kind::OpenSquare);
        self.unit_at(ahead, UnitContext::Number).is_some_and(|named| named.name == "inches")
    }

    fn attach_unit(&mut self, value: ExprId) -> Parsed<ExprId> {
        let Some(unit) = self.unit(UnitContext::Number)? else { return Ok(value) };
        let span = self.sheet[value].span.to(unit.span);
        Ok(self.push(ExprKind::WithUnit(value, Box::new(unit)), span, Some(value)))
    }

    /// A unit in square brackets may follow anything. A bare one may follow arithmetic on plain numbers, as
    /// in `10^3 mm` and `(1/2) mm`.
    #[inline(never)]
    pub(super) fn trailing_unit(&mut self, value: ExprId) -> Parsed<ExprId> {
        let is_plain = |part: ExprId| match &self.sheet[part].kind {
            ExprKind::Name(name) => matches!(name.as_str(), "pi" | "π") && !self.names.contains(name),
            kind => !matches!(kind, ExprKind::WithUnit(..)),
        };
        let is_power = matches!(self.sheet[value].kind, ExprKind::Binary(Operator::Power, ..));
        let may_follow =
            self.scan_unit(UnitContext::Number).is_some() && (is_power || !self.is_defined(self.peek(0)));
        if self.kind() == Kind::OpenSquare || (may_follow && self.sheet.parts(value).all(is_plain)) {
            return self.attach_unit(value);
        }
        Ok(value)
    }

    /// The unit that starts at the current token, if one does.
    pub(super) fn unit(&mut self, context: UnitContext) -> Parsed<Option<WrittenUnit>> {
        let (first, square) = (self.peek(0), self.kind() == Kind::OpenSquare);
        let touches_number = self.is_adjacent(0);
        self.at += usize::from(square);
        let scanned = self.scan_unit(if square { UnitContext::Square } else { context });
        let Some((product, length)) = scanned else {
            return if square { Err(self.unknown_unit()) } else { Ok(None) };
        };
        let tokens: Vec<Token> = (0..length).map(|ahead| self.peek(ahead)).collect();
        (0..length).for_each(|_| drop(self.advance_as(Class::Unit)));
        let symbol = self.symbol(&tokens);
        if square && !self.eat(Kind::CloseSquare) {
            self.at += usize::from(matches!(self.kind(), Kind::Star | Kind::Slash));
            return Err(if self.kind() == Kind::Word {
                self.unknown_unit()
            } else {
                self.unexpected(Expected::CloseSquare)
            });
        }
        let span = first.span.to(self.previous().span);
        if !product.factor.is_normal() || symbol.len() > MAX_LENGTH {
            return Err(Diagnostic::new(span, SyntaxError::UnitTooLarge));
        }
        if !square && context != UnitContext::Arrow {
            self.check_names_in_unit(&tokens, &symbol, context == UnitContext::Number && touches_number)?;
        }
        let unit = Unit { symbol, factor: product.factor, dimension: product.dimension };
        Ok(Some(WrittenUnit { unit, span, angle: product.angle as i8 }))
    }

    /// The unit's text with no spaces, in a form that reads back between square brackets.
    fn symbol(&self, tokens: &[Token]) -> String {
        let mut symbol = String::from(if tokens[0].kind == Kind::Slash { "1" } else { "" });
        for (index, token) in tokens.iter().enumerate() {
            let joins =
                |kind: Kind| matches!(kind, Kind::Star | Kind::Slash | Kind::Minus | Kind::Open | Kind::Root);
            if index > 0 && token.kind == Kind::Word && !joins(tokens[index - 1].kind) {
                symbol.push('*');
            }
            symbol.push_str(self.source(*token));
        }
        symbol
    }

    /// Reports a word of the unit just read that is also one of the sheet's names.
    fn check_names_in_unit(&mut self, tokens: &[Token], symbol: &str, touches_number: bool) -> Parsed<()> {
        let Some(index) = tokens.iter().position(|token| self.is_defined(*token)) else { return Ok(()) };
        let (token, span) = (tokens[index], tokens[0].span.to(tokens[tokens.len() - 1].span));
        let name = self.source(token);
        let meaning = units::lookup(&spelling(name)).map_or("", |named| named.name);
        let before = self.tokens[self.at - tokens.len() - 1];
        let after_number = before.span.gap(span).to(span);
        let ambiguous = index == 0 && touches_number;
        let clash = Box::new(NameClash { name: name.into(), meaning, symbol: symbol.into() });
        let cause = if ambiguous {
            SyntaxError::UnitOrName { number: self.source(before).into(), clash }
        } else {
            SyntaxError::UnitHidesName(clash)
        };
        let mut diagnostic =
            Diagnostic::new(token.span, cause).offering(after_number, &format!(" [{symbol}]"));
        let as_name = format!("Use my `{name}`");
        if index == 0 && before.kind != Kind::Close {
            diagnostic = diagnostic.with_fix(&as_name, before.span.gap(span), "*");
        } else if index > 0 && before.kind != Kind::Close {
            let sign = tokens[index - 1];
            if matches!(sign.kind, Kind::Star | Kind::Slash | Kind::Minus) {
                diagnostic = diagnostic.with_fix(&as_name, sign.span, &format!(" {} ", self.source(sign)));
            }
        }
        if ambiguous {
            return Err(diagnostic);
        }
        self.diagnostics.push(diagnostic);
        Ok(())
    }

    /// The unit that the token `ahead` names, if it may be one here.
    pub(super) fn unit_at(&self, ahead: usize, context: UnitContext) -> Option<NamedUnit> {
        let token = self.peek(ahead);
        if !matches!(token.kind, Kind::Word | Kind::Symbol) || self.peek(ahead + 1).kind == Kind::Open {
            return None;
        }
        let symbol = spelling(self.source(token));
        let named = units::lookup(&symbol).or_else(|| power_of_length(&symbol))?;
        let only_units = matches!(context, UnitContext::Square | UnitContext::Arrow);
        (named.reserved || only_units || !self.is_defined(token)).then_some(named)
    }

    /// The longest unit that starts at the current token. No token is consumed.
    pub(super) fn scan_unit(&self, context: UnitContext) -> Scanned {
        let over_one = context != UnitContext::Number
            && self.integer_at(0) == Some(1.0)
            && self.peek(1).kind == Kind::Slash;
        if !over_one && self.kind() != Kind::Slash {
            return self.scan_product(0, context, 0);
        }
        // `12e-6/K` has a unit, but `6/h` divides by the sheet's own `h`.
        let slash = usize::from(over_one);
        let (product, end) = self.scan_more_factors(UnitProduct::ONE, slash, context, 0);
        let (_, first_end) = self.scan_factor(slash + 1, context, 0)?;
        let divides = !self.is_adjacent(0) || (1..first_end).any(|ahead| self.is_defined(self.peek(ahead)));
        (end > slash && !(context == UnitContext::Number && divides)).then_some((product, end))
    }

    fn scan_product(&self, start: usize, context: UnitContext, depth: usize) -> Scanned {
        if depth == 0 && context == UnitContext::Number {
            let NamedUnit { symbol, factor, .. } = self.unit_at(start, context)?;
            // `10%*m` is a tenth of `m`, and `5%^2` is the square of 5%.
            if symbol == "%" {
                return Some((UnitProduct { factor, ..UnitProduct::ONE }, start + 1));
            }
        }
        let (first, end) = self.scan_factor(start, context, depth)?;
        Some(self.scan_more_factors(first, end, context, depth))
    }

    /// Extends `product`, which ends at the token `end`, by each factor that follows it.
    fn scan_more_factors(
        &self,
        mut product: UnitProduct,
        mut end: usize,
        context: UnitContext,
        depth: usize,
    ) -> (UnitProduct, usize) {
        let allows_spaces = context == UnitContext::Square;
        loop {
            let (power, next) = match self.peek(end).kind {
                Kind::Star => (1.0, end + 1),
                Kind::Slash => (-1.0, end + 1),
                Kind::Minus if self.peek(end + 1).kind == Kind::Word => (1.0, end + 1),
                Kind::Root => (1.0, end),
                Kind::Word if allows_spaces => (1.0, end),
                _ => return (product, end),
            };
            let joined = allows_spaces || ((end == 0 || self.is_adjacent(end)) && self.is_adjacent(next));
            match self.scan_factor(next, context, depth).filter(|_| joined) {
                Some((factor, after)) => (product, end) = (product.times(factor, power), after),
                None => return (product, end),
            }
        }
    }

    fn scan_factor(&self, start: usize, context: UnitContext, depth: usize) -> Scanned {
        let is_root = self.peek(start).kind == Kind::Root;
        let is_sqrt = self.is_keyword(start, "sqrt") && self.peek(start + 1).kind == Kind::Open;
        let at = start + usize::from(is_root || is_sqrt);
        let (base, end) = if self.peek(at).kind == Kind::Open && depth < MAX_DEPTH {
            let (inner, close) = self.scan_product(at + 1, context, depth + 1)?;
            // In `10 kN/(h*h)` the brackets hold nothing but the sheet's own names.
            let mut words =
                (at..close).map(|ahead| self.peek(ahead)).filter(|token| token.kind == Kind::Word);
            let all_names = context == UnitContext::Number && words.all(|word| self.is_defined(word));
            (self.peek(close).kind == Kind::Close && !all_names).then_some((inner, close + 1))?
        } else {
            let NamedUnit { factor, dimension, angular, .. } = self.unit_at(at, context)?;
            (UnitProduct { factor, dimension, angle: f64::from(u8::from(angular)) }, at + 1)
        };
        let (power, end) = self.scan_power(end, context).unwrap_or((1.0, end));
        Some((UnitProduct::ONE.times(base, if at > start { power / 2.0 } else { power }), end))
    }

    /// `²`, `^2`, `^-1`, `^0.5`, `^(1/2)` or `^(-3/2)`.
    fn scan_power(&self, start: usize, context: UnitContext) -> Option<(f64, usize)> {
        let number =
            |ahead: usize| if let Kind::Number(value) = self.peek(ahead).kind { Some(value) } else { None };
        let (power, end) = match self.peek(start).kind {
            Kind::Superscript(power) => (power, start + 1),
            Kind::Caret => {
                let bracketed = self.peek(start + 1).kind == Kind::Open;
                let sign = start + 1 + usize::from(bracketed);
                let negative = self.peek(sign).kind == Kind::Minus;
                let mut end = sign + usize::from(negative) + 1;
                let mut power = number(end - 1)?;
                if bracketed && self.peek(end).kind == Kind::Slash {
                    (power, end) = (power / number(end + 1)?, end + 2);
                }
                let closed = !bracketed || self.peek(end).kind == Kind::Close;
                closed.then_some((if negative { -power } else { power }, end + usize::from(bracketed)))?
            }
            _ => return None,
        };
        (context == UnitContext::Square || (start..end).all(|ahead| self.is_adjacent(ahead)))
            .then_some((power, end))
    }

    /// `1/2 mm` is one over two millimetres, which is seldom what was meant.
    #[inline(never)]
    pub(super) fn check_unit_in_divisor(&mut self, left: ExprId, right: ExprId) {
        let ExprKind::WithUnit(below, unit) = &self.sheet[right].kind else { return };
        let above = match self.sheet[left].kind {
            ExprKind::Binary(Operator::Multiply, _, last) | ExprKind::Negate(last) => last,
            _ => left,
        };
        let (above, below, whole) = (&self.sheet[above], self.sheet[*below].span, self.sheet[right].span);
        let tight = above.span.gap(below).of(self.text) == "/";
        if matches!(above.kind, ExprKind::Number(_)) && (tight || unit.unit.symbol == "deg") {
            let (top, under) = (excerpt(above.span.of(self.text)), excerpt(whole.of(self.text)));
            let cause = SyntaxError::UnitInDivisor { dividend: top, divisor: under.clone() };
            let fraction = above.span.to(below);
            let bracket =
                |span: Span| vec![Edit::new(Span::at(span.start), "("), Edit::new(Span::at(span.end), ")")];
            let warning = Diagnostic::new(above.span.to(whole), cause)
                .with_edits("Give the unit to the whole fraction", bracket(fraction))
                .with_edits(&format!("Divide by `({under})`"), bracket(whole));
            self.diagnostics.push(warning);
        }
    }

    /// With spaces, the power in `10 mm ^ 2` is no part of the unit.
    #[inline(never)]
    pub(super) fn check_spaced_power(&mut self, base: ExprId) {
        let has_unit = self.sheet[base].unit().is_some_and(|written| written.unit.symbol != "%");
        if has_unit && matches!(self.peek(1).kind, Kind::Number(_)) {
            let (base, exponent) = (self.sheet[base].span, self.peek(1).span);
            let quantity = excerpt(base.of(self.text));
            let cause = SyntaxError::PowerOfWholeQuantity { quantity: quantity.clone() };
            let warning = Diagnostic::new(base.to(exponent), cause)
                .with_fix("Raise only the unit", base.gap(exponent), "^")
                .with_fix(&format!("Raise `({quantity})`"), base, &format!("({})", base.of(self.text)));
            self.diagnostics.push(warning);
        }
    }
}

/// `mm2`, `cm4` and `in3`, as tables of sections print them.
fn power_of_length(symbol: &str) -> Option<NamedUnit> {
    let base =
        symbol.strip_suffix(['2', '3', '4']).filter(|base| matches!(*base, "mm" | "cm" | "in" | "ft"))?;
    let (named, power) = (units::lookup(base)?, symbol[base.len()..].parse().ok()?);
    let (factor, dimension) = (libm::pow(named.factor, power), named.dimension.pow(power));
    Some(NamedUnit { factor, dimension, reserved: false, ..named })
}
