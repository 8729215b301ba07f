//! The errors in units, each with the edits that may mend it.

use super::{Palette, Typed, Units, first_unit};
use crate::model::cause::{self, Combination, Diagnostic, Purpose, UnitAdvice, UnitError};
use crate::model::scope::DefinitionId;
use crate::model::template::{Operation, TermId};
use crate::sheet::{ExprId, Operator, Span, Statement, WrittenUnit, edit, excerpt};
use crate::units::{Dimension, Unit};

impl Typed<'_> {
    pub(super) fn unlike(self, how: Combination, a: TermId, b: TermId) -> Diagnostic {
        let (first, second) = (self.of(a).dimension, self.of(b).dimension);
        let advice = if has_odd_powers(first / second) {
            UnitAdvice::FittedFormula
        } else if [first / second, second / first].contains(&(Dimension::FORCE / Dimension::MASS)) {
            UnitAdvice::MassForWeight
        } else {
            UnitAdvice::None
        };
        let cause =
            UnitError::Unlike { how, first: (self.quote(a), first), second: (self.quote(b), second), advice };
        let mut error = cause::at(self.span(a).to(self.span(b)), cause);
        for (bare, other) in [(a, b), (b, a)] {
            if self.of(bare).dimension.is_none() {
                error = self.offer_unit(error, bare, other, self.of(other).dimension);
            }
        }
        match (advice == UnitAdvice::FittedFormula && self.offers_fixes).then(|| self.fitted_base()).flatten()
        {
            Some(base) => self.offer_ratio(error, base),
            None => error,
        }
    }

    /// The first quantity with a unit that is raised to a power such as −0.265.
    fn fitted_base(self) -> Option<TermId> {
        let bases =
            self.template.terms.iter().zip(self.units).filter_map(|(term, units)| match term.operation {
                Operation::Binary(Operator::Power, base, _) if has_odd_powers((*units)?.dimension) => {
                    Some(base)
                }
                _ => None,
            });
        bases.min_by_key(|&base| self.span(base))
    }

    /// A unit of this dimension for a fix to offer: the one that `term` is in, or one from the sheet.
    fn unit_near(self, term: TermId, dimension: Dimension) -> Option<Unit> {
        let (sheet, formula) =
            (self.source.sheet, self.template.terms[term].expr.filter(|_| self.offers_fixes)?);
        let unit_of_name = |name: ExprId| {
            let statement = self.source.definition_of(name)?;
            let literal = statement.formulas().first().and_then(|&first| sheet.literal(first)?.1);
            statement.units().into_iter().flatten().chain(literal).next().map(|written| &written.unit)
        };
        let near = first_unit(sheet, formula, dimension, &unit_of_name);
        Some(Palette::new(sheet).choose(Units { dimension, ..self.of(term) }, 0.0, near))
    }

    /// Offers to divide a term by its unit.
    fn offer_ratio(self, error: Diagnostic, term: TermId) -> Diagnostic {
        let is_sum = matches!(
            self.template.terms[term].operation,
            Operation::Binary(Operator::Add | Operator::Subtract, ..)
        );
        let unit = self.unit_near(term, self.of(term).dimension);
        let Some(unit) = unit.filter(|_| !is_sum && self.literal(term).is_none()) else { return error };
        let span = self.span(term);
        error.offering(
            span,
            &format!(
                "({} / 1{})",
                span.of(self.source.text),
                edit::unit_text(self.source.sheet, &unit.symbol)
            ),
        )
    }

    /// Offers to give a bare number, or the definition of a bare name, the unit that `other` is in.
    pub fn offer_unit(
        self,
        error: Diagnostic,
        bare: TermId,
        other: TermId,
        dimension: Dimension,
    ) -> Diagnostic {
        let (Some(unit), Some(expr)) = (self.unit_near(other, dimension), self.template.terms[bare].expr)
        else {
            return error;
        };
        let is_number = |formula: ExprId| matches!(self.source.sheet.literal(formula), Some((_, None)));
        let (end, arrow) = match self.source.definition_of(expr) {
            None if is_number(expr) => (self.span(bare).end, ""),
            Some(Statement::Formula(line)) if is_number(line.formula) => {
                (self.source.span(line.formula).end, "")
            }
            Some(Statement::Random(line)) if line.unit.is_none() => (line.call.end, ""),
            Some(Statement::Unknown(line)) if line.unit.is_none() => {
                (line.names[line.names.len() - 1].span.end, " ->")
            }
            _ => return error,
        };
        let label = format!("Give `{}` the unit {}", self.quote(bare), unit.pretty());
        error.with_fix(
            &label,
            Span::at(end),
            &format!("{arrow}{}", edit::unit_text(self.source.sheet, &unit.symbol)),
        )
    }

    pub(super) fn not_plain(self, term: TermId, purpose: Purpose) -> Diagnostic {
        let cause =
            UnitError::NotPlain { purpose, formula: self.quote(term), dimension: self.of(term).dimension };
        self.offer_ratio(cause::at(self.span(term), cause), term)
    }

    pub(super) fn varying_exponent(self, base: TermId, exponent: TermId) -> Diagnostic {
        let dimension = self.of(base).dimension;
        let cause =
            UnitError::VaryingExponent { base: self.quote(base), dimension, exponent: self.quote(exponent) };
        self.offer_ratio(cause::at(self.span(base), cause), base)
    }

    pub(super) fn second_unit(self, inner: TermId, written: &WrittenUnit) -> Diagnostic {
        let cause = UnitError::SecondUnit { formula: self.quote(inner), dimension: self.of(inner).dimension };
        let (error, sheet) = (cause::at(written.span, cause), self.source.sheet);
        let line = &sheet.lines[sheet.line_at(written.span.start)];
        if line.code.end != written.span.end || !matches!(line.statement, Statement::Formula(_)) {
            return error;
        }
        error.offering(
            self.span(inner).gap(written.span).to(written.span),
            &format!(" -> {}", written.unit.symbol),
        )
    }

    pub(super) fn cannot_show(
        self,
        definition: DefinitionId,
        value: TermId,
        display: &WrittenUnit,
    ) -> Diagnostic {
        let cause = UnitError::CannotShow {
            name: excerpt(&self.source.name(definition).text),
            dimension: self.of(value).dimension,
            unit: excerpt(&display.unit.symbol),
            shown: display.unit.dimension,
        };
        let error = cause::at(display.span, cause);
        if !matches!(self.literal(value), Some((_, None))) {
            return error;
        }
        let arrow = self.span(value).gap(display.span).to(display.span);
        error.with_fix(
            "Give the number this unit",
            arrow,
            &edit::unit_text(self.source.sheet, &display.unit.symbol),
        )
    }
}

/// Whether a power is no multiple of a half. No law of mechanics has one, but a curve fit may.
fn has_odd_powers(dimension: Dimension) -> bool {
    dimension.engineering_powers().iter().any(|power| (power * 2.0 - (power * 2.0).round()).abs() > 1e-6)
}
