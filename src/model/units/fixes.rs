//! The errors in units, each with the edits that may mend it.

use super::{Palette, Typed, Units, first_unit};
use crate::model::cause::{self, Combination, Diagnostic, Purpose, UnitAdvice, UnitError};
use crate::model::scope::DefinitionId;
use crate::model::template::{Operation, TermId};
use crate::sheet::{Edit, ExprId, Function, Operator, Span, Statement, WrittenUnit, edit, excerpt};
use crate::units::{Dimension, Unit};

/// More choices than this would be a list to search, not a fix.
const MOST_READINGS: usize = 3;

impl Typed<'_> {
    pub(super) fn unlike(self, how: Combination, a: TermId, b: TermId) -> Diagnostic {
        let (first, second) = (self.of(a).dimension, self.of(b).dimension);
        let advice = advice(first / second);
        let cause =
            UnitError::Unlike { how, first: (self.quote(a), first), second: (self.quote(b), second), advice };
        let mut error = cause::at(self.span(a).to(self.span(b)), cause);
        for (bare, other) in [(a, b), (b, a)] {
            if self.of(bare).dimension.is_none() {
                error = self.offer_unit(error, bare, other, self.of(other).dimension);
            }
        }
        self.offer_by_cause(error, first / second)
    }

    /// Offers to mend the part that most likely leaves two dimensions in this `ratio`.
    fn offer_by_cause(self, error: Diagnostic, ratio: Dimension) -> Diagnostic {
        match advice(ratio) {
            _ if !self.offers_fixes => error,
            UnitAdvice::FittedFormula => {
                self.fitted_base().into_iter().fold(error, |error, base| self.offer_ratio(error, base))
            }
            UnitAdvice::RootOfStress => self.offer_root_of_stress(error),
            UnitAdvice::GramsForGravity => {
                let grams = self.source.sheet.units().filter(|written| written.unit.symbol == "g");
                grams.take(MOST_READINGS).fold(error, |error, written| {
                    let line = self.source.line_number(written.span);
                    error.with_fix(
                        &format!("The `g` on line {line} is gravity: write `gn`"),
                        written.span,
                        "gn",
                    )
                })
            }
            UnitAdvice::None | UnitAdvice::MassForWeight => error,
        }
    }

    /// Concrete codes write `sqrt(fc)` for a stress: the root of the number of psi or MPa, in that unit.
    fn offer_root_of_stress(self, error: Diagnostic) -> Diagnostic {
        let roots =
            self.template.terms.iter().zip(self.units).filter_map(|(term, units)| match term.operation {
                Operation::Call(Function::Sqrt, ref arguments) => Some((arguments[0], (*units)?)),
                Operation::Binary(Operator::Power, base, _) => Some((base, (*units)?)),
                _ => None,
            });
        let is_of_stress = |&(_, root): &(TermId, Units)| root.dimension == Dimension::STRESS.pow(0.5);
        let mut spans: Vec<(Span, TermId)> =
            roots.filter(is_of_stress).map(|(stress, _)| (self.span(stress), stress)).collect();
        spans.sort_unstable();
        spans.dedup_by_key(|entry| entry.0);
        let Some(&(_, first)) = spans.first() else { return error };
        self.units_for_fit(first).iter().fold(error, |error, unit| {
            let one = format!("1{}", edit::unit_text(self.source.sheet, &unit.symbol));
            let edit = |&(span, stress): &(Span, TermId)| {
                let (text, before) = (span.of(self.source.text), &self.source.text[..span.start]);
                let text = if self.is_sum(stress) { format!("({text})") } else { text.into() };
                let is_whole_argument =
                    before.ends_with('(') && self.source.text[span.end..].starts_with(')');
                Edit::new(
                    span,
                    &if is_whole_argument { format!("{text} * {one}") } else { format!("({text} * {one})") },
                )
            };
            error.with_edits(
                &format!("The formula takes `{}` in {}", self.quote(first), unit.pretty()),
                spans.iter().map(edit).collect(),
            )
        })
    }

    fn is_sum(self, term: TermId) -> bool {
        matches!(
            self.template.terms[term].operation,
            Operation::Binary(Operator::Add | Operator::Subtract, ..)
        )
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

    /// The units of this dimension that a number beside `term` may be in: first the one that `term` is shown in,
    /// then the sheet's others.
    fn likely_units(self, term: TermId, dimension: Dimension) -> Vec<Unit> {
        let Some(formula) = self.template.terms[term].expr.filter(|_| self.offers_fixes) else {
            return Vec::new();
        };
        let (sheet, palette) = (self.source.sheet, Palette::new(self.source.sheet));
        let unit_of_name = |name: ExprId| {
            let statement = self.source.definition_of(name)?;
            let literal = statement.formulas().first().and_then(|&first| sheet.literal(first)?.1);
            statement.units().into_iter().rev().flatten().chain(literal).next().map(|written| &written.unit)
        };
        let stated =
            unit_of_name(sheet.ungrouped(formula)).or_else(|| Some(&sheet.literal(formula)?.1?.unit));
        let shown = stated.filter(|unit| unit.dimension == dimension).cloned().unwrap_or_else(|| {
            let means: Vec<f64> =
                self.binding.variables.iter().map(|variable| variable.distribution.mean()).collect();
            let size = self.binding.graph.values(&means)[self.binding.node(term).index()];
            palette.choose(
                Units { dimension, ..self.of(term) },
                size,
                first_unit(sheet, formula, dimension, &unit_of_name),
            )
        });
        distinct([shown].into_iter().chain(palette.written(dimension).cloned()))
    }

    /// The units that a fitted formula may take `term` in. A book's need not be the sheet's.
    fn units_for_fit(self, term: TermId) -> Vec<Unit> {
        let dimension = self.of(term).dimension;
        let own = self.likely_units(term, dimension);
        if dimension != Dimension::STRESS || own.is_empty() {
            return own;
        }
        distinct(own.into_iter().take(1).chain(Palette::new(self.source.sheet).of_fitted_stress()))
    }

    /// Offers to divide a term by its unit.
    fn offer_ratio(self, error: Diagnostic, term: TermId) -> Diagnostic {
        if self.is_sum(term) || self.literal(term).is_some() {
            return error;
        }
        let (span, sheet) = (self.span(term), self.source.sheet);
        self.units_for_fit(term).iter().fold(error, |error, unit| {
            error.offering(
                span,
                &format!("({} / 1{})", span.of(self.source.text), edit::unit_text(sheet, &unit.symbol)),
            )
        })
    }

    /// Offers to give a bare number, or the definition of a bare name, the unit that `other` is in.
    pub fn offer_unit(
        self,
        error: Diagnostic,
        bare: TermId,
        other: TermId,
        dimension: Dimension,
    ) -> Diagnostic {
        let Some(expr) = self.template.terms[bare].expr else { return error };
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
        self.likely_units(other, dimension).iter().fold(error, |error, unit| {
            let label = format!("Give `{}` the unit {}", self.quote(bare), unit.pretty());
            error.with_fix(
                &label,
                Span::at(end),
                &format!("{arrow}{}", edit::unit_text(self.source.sheet, &unit.symbol)),
            )
        })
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
            return self.offer_by_cause(error, self.of(value).dimension / display.unit.dimension);
        }
        let arrow = self.span(value).gap(display.span).to(display.span);
        error.with_fix(
            "Give the number this unit",
            arrow,
            &edit::unit_text(self.source.sheet, &display.unit.symbol),
        )
    }
}

/// The first few units that differ in size.
fn distinct(units: impl Iterator<Item = Unit>) -> Vec<Unit> {
    let mut kept: Vec<Unit> = Vec::new();
    for unit in units {
        if kept.len() < MOST_READINGS
            && kept.iter().all(|other| (other.factor / unit.factor - 1.0).abs() > 1e-9)
        {
            kept.push(unit);
        }
    }
    kept
}

/// The usual cause of two dimensions that should match being in this `ratio`.
fn advice(ratio: Dimension) -> UnitAdvice {
    let is = |dimension: Dimension| ratio == dimension || ratio == dimension.pow(-1.0);
    let gravity = Dimension::FORCE / Dimension::MASS;
    if has_odd_powers(ratio) {
        UnitAdvice::FittedFormula
    } else if is(Dimension::STRESS.pow(0.5)) {
        UnitAdvice::RootOfStress
    } else if is(gravity) {
        UnitAdvice::MassForWeight
    } else if is(gravity / Dimension::MASS) {
        UnitAdvice::GramsForGravity
    } else {
        UnitAdvice::None
    }
}

/// Whether a power is no multiple of a half. No law of mechanics has one, but a curve fit may.
fn has_odd_powers(dimension: Dimension) -> bool {
    dimension.engineering_powers().iter().any(|power| (power * 2.0 - (power * 2.0).round()).abs() > 1e-6)
}
