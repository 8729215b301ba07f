//! Formulas, by recursive descent. Only brackets and exponents recurse, and both are limited.
//! Helpers are marked `#[inline(never)]`, so that their locals do not enlarge each recursive stack frame.

use super::{Diagnostic, Parsed, Parser};
use crate::dist::Family;
use crate::sheet::commas::{comma_in_number, tight_comma};
use crate::sheet::diagnostic::{Expected, FunctionHint, SyntaxError};
use crate::sheet::lexer::{Kind, Token};
use crate::sheet::{Class, Edit, ExprId, ExprKind, Function, Operator, Span, Word, built_in, excerpt};

/// Far deeper than a person writes, and shallow enough for a browser's stack.
const MAX_NESTING: usize = 200;

/// Where an operand stands, which decides whether `5/16 in` is a fraction and whether a unit may follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OperandRole {
    Factor,
    Divisor,
    Exponent,
}

fn enter_level(depth: &mut usize, span: Span) -> Parsed<()> {
    *depth += 1;
    if *depth > MAX_NESTING {
        let cause = SyntaxError::NestedTooDeep { limit: MAX_NESTING };
        return Err(Diagnostic::new(span, cause));
    }
    Ok(())
}

impl Parser<'_> {
    /// A value or a condition.
    pub(super) fn formula(&mut self) -> Parsed<ExprId> {
        let mut left = self.conjunction()?;
        while self.eat(Kind::Or) || self.eat_keyword("or") {
            let right = self.conjunction()?;
            left = self.binary(Operator::Or, left, right);
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Parsed<ExprId> {
        let mut left = self.comparison()?;
        while self.eat(Kind::And) || self.eat_keyword("and") {
            let right = self.comparison()?;
            left = self.binary(Operator::And, left, right);
        }
        Ok(left)
    }

    fn comparison(&mut self) -> Parsed<ExprId> {
        let mut left = self.sum()?;
        while let Kind::Compare(comparison) = self.kind() {
            self.advance();
            let right = self.sum()?;
            let span = self.sheet[left].span.to(self.sheet[right].span);
            left = self.push(ExprKind::Compare(comparison, left, right), span, Some(left));
        }
        Ok(left)
    }

    /// A value with no comparison. It stops before `and`, as `between a and b` needs.
    pub(super) fn sum(&mut self) -> Parsed<ExprId> {
        let mut left = self.product()?;
        while matches!(self.kind(), Kind::Plus | Kind::Minus) {
            self.check_exponent_not_raised();
            let operator = if self.advance().kind == Kind::Plus { Operator::Add } else { Operator::Subtract };
            let right = self.product()?;
            left = self.binary(operator, left, right);
        }
        Ok(left)
    }

    fn product(&mut self) -> Parsed<ExprId> {
        let mut left = self.signed(OperandRole::Factor)?;
        while matches!(self.kind(), Kind::Star | Kind::Slash) {
            let divides = self.advance().kind == Kind::Slash;
            let right = self.signed(if divides { OperandRole::Divisor } else { OperandRole::Factor })?;
            if divides {
                self.check_unit_in_divisor(left, right);
            }
            left = self.binary(if divides { Operator::Divide } else { Operator::Multiply }, left, right);
        }
        Ok(left)
    }

    fn binary(&mut self, operator: Operator, left: ExprId, right: ExprId) -> ExprId {
        let span = self.sheet[left].span.to(self.sheet[right].span);
        self.push(ExprKind::Binary(operator, left, right), span, Some(left))
    }

    fn signed(&mut self, role: OperandRole) -> Parsed<ExprId> {
        let (start, mut negative) = (self.peek(0).span, false);
        while matches!(self.kind(), Kind::Plus | Kind::Minus) {
            negative ^= self.advance().kind == Kind::Minus;
        }
        let operand = self.power(role)?;
        let span = start.to(self.sheet[operand].span);
        Ok(if negative { self.push(ExprKind::Negate(operand), span, Some(operand)) } else { operand })
    }

    fn power(&mut self, role: OperandRole) -> Parsed<ExprId> {
        let mut value = self.primary(role)?;
        if let Kind::Superscript(exponent) = self.kind() {
            let span = self.advance().span;
            let exponent = self.push(ExprKind::Number(exponent), span, None);
            value = self.binary(Operator::Power, value, exponent);
        } else if self.kind() == Kind::Caret {
            self.check_spaced_power(value);
            let caret = self.advance();
            enter_level(&mut self.powers, caret.span)?;
            let exponent = self.signed(OperandRole::Exponent)?;
            self.powers -= 1;
            value = self.binary(Operator::Power, value, exponent);
        }
        if role == OperandRole::Exponent { Ok(value) } else { self.trailing_unit(value) }
    }

    fn primary(&mut self, role: OperandRole) -> Parsed<ExprId> {
        let token = self.peek(0);
        match token.kind {
            Kind::Number(value) => self.quantity(value, role),
            Kind::Open => {
                enter_level(&mut self.brackets, token.span)?;
                self.advance();
                let inner = self.formula()?;
                let span = token.span.to(self.close(token)?);
                self.brackets -= 1;
                Ok(self.push(ExprKind::Group(inner), span, Some(inner)))
            }
            Kind::Root => {
                enter_level(&mut self.brackets, token.span)?;
                self.advance();
                let operand = self.primary(OperandRole::Exponent)?;
                self.brackets -= 1;
                let (span, inner) = (token.span.to(self.sheet[operand].span), self.sheet.ungrouped(operand));
                self.sheet.exprs.truncate(inner.0 + 1);
                Ok(self.push(ExprKind::Call(Function::Sqrt, vec![inner]), span, Some(inner)))
            }
            Kind::Word if self.peek(1).kind == Kind::Open => self.call(),
            Kind::Word
                if !self.is_defined(token)
                    && let Some(function) = Function::from_name(self.source(token)) =>
            {
                Err(self.bare_function(function))
            }
            Kind::Word => {
                let name = self.advance_as(Class::Name);
                Ok(self.push(ExprKind::Name(name.text), name.span, None))
            }
            _ => Err(self.missing_value()),
        }
    }

    /// The span of the bracket that closes `open`.
    pub(super) fn close(&mut self, open: Token) -> Parsed<Span> {
        if matches!(self.kind(), Kind::End | Kind::Arrow) {
            let error = Diagnostic::new(open.span, SyntaxError::UnclosedBracket);
            return Err(error.with_fix("Close it at the end", Span::at(self.previous().span.end), ")"));
        }
        Ok(self.expect(Kind::Close, Expected::CloseBracket)?.span)
    }

    fn call(&mut self) -> Parsed<ExprId> {
        let token = self.peek(0);
        let function = Function::from_name(self.source(token));
        if function.is_none() && (self.is_defined(token) || built_in(self.source(token)).is_some()) {
            self.advance();
            return Err(self.missing_star());
        }
        let name = self.advance_as(Class::Function);
        let open = self.advance();
        enter_level(&mut self.brackets, open.span)?;
        let mut arguments = Vec::new();
        while self.kind() != Kind::Close && (arguments.is_empty() || self.separator(open)?) {
            arguments.push(self.formula()?);
        }
        let span = name.span.to(self.close(open)?);
        self.brackets -= 1;
        let first = arguments.first().copied();
        let error = match function {
            Some(function) => self.check_arguments(function, &arguments, span).err(),
            None => Some(unknown_function(&name)),
        };
        let kind = function.filter(|_| error.is_none()).map(|function| ExprKind::Call(function, arguments));
        self.diagnostics.extend(error);
        Ok(self.push(kind.unwrap_or(ExprKind::Invalid), span, first))
    }

    #[inline(never)]
    fn check_arguments(&mut self, function: Function, arguments: &[ExprId], call: Span) -> Parsed<()> {
        let (count, wanted) = (arguments.len(), function.arity());
        match wanted {
            None if count > 0 => return self.check_commas(arguments),
            Some(wanted) if count == wanted => return Ok(()),
            Some(wanted) if count > wanted => comma_in_number(self.text, call).map_or(Ok(()), Err)?,
            _ => {}
        }
        Err(Diagnostic::new(call, SyntaxError::WrongArgumentCount { function, found: count }))
    }

    /// In a list of any length, `1,500` is read as two values. It is reported where the list's other
    /// commas are followed by a space.
    pub(super) fn check_commas(&mut self, values: &[ExprId]) -> Parsed<()> {
        let gaps = || values.windows(2).map(|pair| self.sheet[pair[0]].span.gap(self.sheet[pair[1]].span));
        let tight: Vec<_> =
            gaps().filter_map(|gap| Some((gap, tight_comma(self.text, gap.start)?))).collect();
        let spaced = gaps().any(|gap| gap.of(self.text) != ",");
        let has_name = values.iter().any(|&value| self.sheet.literal(value).is_none());
        let thousands = tight.iter().any(|(_, comma)| comma.thousands);
        let (Some(first), Some(last)) = (tight.first(), tight.last()) else { return Ok(()) };
        let Some(error) = comma_in_number(self.text, first.0.to(last.0)) else { return Ok(()) };
        let apart = tight.iter().map(|(gap, _)| Edit::new(*gap, ", ")).collect();
        let error = error.with_edits("Keep them apart with a space", apart);
        if spaced && thousands {
            return Err(error);
        } else if spaced || (thousands && has_name) {
            let written = excerpt(error.span.of(self.text));
            self.diagnostics.push(error.map(|_| SyntaxError::SuspectComma { written }));
        }
        Ok(())
    }
}

fn unknown_function(name: &Word) -> Diagnostic {
    let (span, lower) = (name.span, name.text.to_lowercase());
    if lower == "log" {
        let cause = SyntaxError::AmbiguousLog;
        return Diagnostic::new(span, cause).offering(span, "ln").offering(span, "log10");
    }
    if Family::from_name(&lower).is_some() {
        let cause = SyntaxError::DistributionInFormula { family: name.text.clone() };
        return Diagnostic::new(span, cause);
    }
    let error =
        |hint| Diagnostic::new(span, SyntaxError::UnknownFunction { name: excerpt(&name.text), hint });
    error(Some(match lower.as_str() {
        "sqr" => return error(Some(FunctionHint::RootOrSquare)),
        "pow" | "power" => FunctionHint::PowerOperator,
        "sec" => FunctionHint::ReciprocalOf(Function::Cos),
        "csc" | "cosec" => FunctionHint::ReciprocalOf(Function::Sin),
        "cot" => FunctionHint::ReciprocalOf(Function::Tan),
        "sind" | "cosd" | "tand" | "radians" => FunctionHint::AngleUnit,
        "round" => FunctionHint::RoundWithFloor,
        _ => {
            // `log2`, `sign` and `mean` are one letter from a function, and mean something else.
            let spelt = match lower.as_str() {
                "ceiling" => "ceil".into(),
                "root" | "squareroot" => "sqrt".into(),
                "maximum" | "minimum" | "absolute" => lower[..3].into(),
                _ => lower.replace("arc", "a"),
            };
            let letters = |name: &str| name.chars().collect::<std::collections::BTreeSet<char>>();
            let is_jumbled = |function: &Function| {
                function.name().len() == spelt.len() && letters(function.name()) == letters(&spelt)
            };
            let near = Function::from_name(&spelt)
                .or_else(|| Function::ALL.iter().map(|entry| entry.0).find(is_jumbled));
            let Some(near) = near else { return error(None) };
            return error(Some(FunctionHint::Nearest(near))).offering(span, near.name());
        }
    }))
}
