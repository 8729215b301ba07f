//! Errors in formulas that parse: unlike dimensions, misplaced conditions and undefined constants.

use super::lowering::Lowering;
use super::value::Value;
use crate::sheet::{
    Diagnostic, ExprId, ExprKind, Function, Operator, Span, Statement, WrittenUnit, edit, excerpt,
};
use crate::units::Dimension;

impl Lowering<'_> {
    fn words(&self, id: ExprId) -> String {
        self.values[id.0].map(|value| value.dimension.words()).unwrap_or_default()
    }

    pub fn unlike<T>(&mut self, verb: &str, a: ExprId, b: ExprId) -> Option<T> {
        let (first, second) = (self.values[a.0]?.dimension, self.values[b.0]?.dimension);
        let mut message = format!(
            "Cannot {verb} unlike quantities: `{}` is {}, but `{}` is {}.",
            self.quote(a),
            first.words(),
            self.quote(b),
            second.words()
        );
        let is_fitted = has_odd_powers(first / second);
        if is_fitted {
            message += " A fitted formula needs plain numbers: divide by the unit first, as in `(S / 1 MPa)^-0.265`.";
        } else if [first / second, second / first].contains(&(Dimension::FORCE / Dimension::MASS)) {
            message += " A weight is a mass times gravity, `9.81 m/s^2`; `lb` is a force, and `lbm` a mass.";
        }
        let mut error = Diagnostic::error(self.span(a).to(self.span(b)), message);
        for (bare, other, dimension) in [(a, b, second), (b, a, first)] {
            if self.values[bare.0]?.dimension.is_none() {
                error = self.offer_unit(error, bare, other, dimension);
            }
        }
        if let Some(base) = self.fitted_base().filter(|_| is_fitted) {
            error = self.offer_ratio(error, base);
        }
        self.fail(error)
    }

    /// The first quantity with a unit that is raised to a power such as −0.265.
    fn fitted_base(&self) -> Option<ExprId> {
        let mut parts = self.sheet.exprs.iter().zip(&self.values).take_while(|_| !self.is_swamped());
        parts.find_map(|(part, value)| match part.kind {
            ExprKind::Binary(Operator::Power, base, _) if has_odd_powers((*value)?.dimension) => Some(base),
            _ => None,
        })
    }

    /// Offers to divide a part by its unit.
    fn offer_ratio(&self, error: Diagnostic, id: ExprId) -> Diagnostic {
        let is_sum = matches!(self.sheet[id].kind, ExprKind::Binary(Operator::Add | Operator::Subtract, ..));
        let unit = self.values[id.0].and_then(|value| self.unit_near(id, value.dimension));
        let Some(unit) = unit.filter(|_| !is_sum && self.sheet.literal(id).is_none()) else { return error };
        let ratio =
            format!("({} / 1{})", self.span(id).of(self.text), edit::unit_text(self.sheet, &unit.symbol));
        error.offering(self.span(id), &ratio)
    }

    /// Offers to give a bare number, or the definition of a bare name, the unit that `other` is in.
    pub fn offer_unit(
        &self,
        error: Diagnostic,
        bare: ExprId,
        other: ExprId,
        dimension: Dimension,
    ) -> Diagnostic {
        let Some(unit) = self.unit_near(other, dimension).filter(|_| !self.is_swamped()) else {
            return error;
        };
        let is_number = |id: ExprId| self.sheet.literal(id).is_some_and(|literal| literal.1.is_none());
        let (end, joint) = match self.scope.referents[bare.0].map(|definition| self.statement(definition)) {
            None if is_number(bare) => (self.span(bare).end, ""),
            Some(Statement::Formula(formula)) if is_number(formula.formula) => {
                (self.span(formula.formula).end, "")
            }
            Some(Statement::Random(random)) if random.unit.is_none() => (random.call.end, ""),
            Some(Statement::Unknown(unknown)) if unknown.unit.is_none() => {
                (unknown.names[unknown.names.len() - 1].span.end, " ->")
            }
            _ => return error,
        };
        let label = format!("Give `{}` the unit {}", self.quote(bare), unit.pretty());
        error.with_fix(
            &label,
            Span::at(end),
            &format!("{joint}{}", edit::unit_text(self.sheet, &unit.symbol)),
        )
    }

    /// Checks that a part has no dimension. `role` names it in the error.
    pub fn check_plain(&mut self, id: ExprId, role: &str) -> Option<()> {
        if self.values[id.0]?.dimension.is_none() {
            return Some(());
        }
        let message = format!(
            "{role} must be a plain number with no unit, but `{}` is {}.",
            self.quote(id),
            self.words(id)
        );
        self.without_unit(id, &message)
    }

    pub fn unfixed_power<T>(&mut self, base: ExprId, exponent: ExprId) -> Option<T> {
        let message = format!(
            "`{}` is {}, so its exponent must be a constant of at most 1,000, and `{}` is not.",
            self.quote(base),
            self.words(base),
            self.quote(exponent)
        );
        self.without_unit(base, &message)
    }

    fn without_unit<T>(&mut self, id: ExprId, message: &str) -> Option<T> {
        let error = Diagnostic::error(
            self.span(id),
            format!("{message} To use its number alone, divide by its unit."),
        );
        self.fail(self.offer_ratio(error, id))
    }

    pub fn second_unit<T>(&mut self, inner: ExprId, value: Value, written: &WrittenUnit) -> Option<T> {
        let message = format!(
            "`{}` is already {}, and cannot take another unit. `->` at the end of a definition chooses the unit to show.",
            self.quote(inner),
            value.dimension.words()
        );
        let error = Diagnostic::error(written.span, message);
        let line = &self.sheet.lines[self.sheet.line_at(written.span.start)];
        let ends_definition =
            line.code.end == written.span.end && matches!(line.statement, Statement::Formula(_));
        let place = self.span(inner).gap(written.span).to(written.span);
        self.fail(if ends_definition {
            error.offering(place, &format!(" -> {}", written.unit.symbol))
        } else {
            error
        })
    }

    pub fn wrong_display(&mut self, definition: usize, value: &mut Value, display: &WrittenUnit) {
        let message = format!(
            "`{}` is {}, and cannot be shown in `{}`, which is {}.",
            excerpt(&self.scope.definitions[definition].name.text),
            value.dimension.words(),
            excerpt(&display.unit.symbol),
            display.unit.dimension.words()
        );
        let mut error = Diagnostic::error(display.span, message);
        if let Statement::Formula(formula) = self.statement(definition)
            && self.sheet.literal(formula.formula).is_some_and(|literal| literal.1.is_none())
        {
            let arrow = self.span(formula.formula).gap(display.span).to(display.span);
            error = error.with_fix(
                "Give the number this unit",
                arrow,
                &edit::unit_text(self.sheet, &display.unit.symbol),
            );
        }
        self.fail::<()>(error);
        // The unit says what was meant, so the lines that use this name need no errors of their own.
        value.dimension = display.unit.dimension;
    }

    pub fn not_a_condition<T>(&mut self, id: ExprId) -> Option<T> {
        let message = format!(
            "`{}` is a value, not a condition. Compare it with something, as in `S > R` or `g < 0`.",
            self.quote(id)
        );
        self.error(self.span(id), message)
    }

    pub fn undefined<T>(&mut self, id: ExprId) -> Option<T> {
        let number = |id: &ExprId| {
            self.values[id.0].and_then(|value| self.graph.as_constant(value.node)).unwrap_or(f64::NAN)
        };
        let cause = match &self.sheet[id].kind {
            ExprKind::Binary(Operator::Divide, _, divisor) if number(divisor) == 0.0 => {
                "is undefined: it divides by zero"
            }
            ExprKind::Binary(Operator::Power, base, _) if number(base) == 0.0 => {
                "is undefined: it divides by zero"
            }
            ExprKind::Binary(Operator::Power, ..) if number(&id).is_nan() => {
                "is undefined: it is a fractional power of a negative number"
            }
            ExprKind::Call(Function::Sqrt, _) => "is undefined: it is the square root of a negative number",
            ExprKind::Call(Function::Ln | Function::Log10, _) => {
                "is undefined: a logarithm needs a positive number"
            }
            ExprKind::Call(Function::Asin | Function::Acos, _) => {
                "is undefined: its argument must be from −1 to 1"
            }
            ExprKind::Number(_) if self.quote(id).contains('/') => "is undefined: it divides by zero",
            _ => "is infinite, or too large to compute with",
        };
        self.error(self.span(id), format!("`{}` {cause}.", self.quote(id)))
    }
}

/// Whether a power is no multiple of a half, as in no law of mechanics.
fn has_odd_powers(dimension: Dimension) -> bool {
    dimension.engineering_powers().iter().any(|power| (power * 2.0 - (power * 2.0).round()).abs() > 1e-6)
}
