//! Angles with no unit, or with two.

use std::f64::consts::TAU;

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::functions::{UnitRule, meaning};
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::{ExprKind, Operator, Span, Statement};
use crate::units::Dimension;

pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    match typed.template.terms[term].operation {
        Operation::Call(function, ref arguments) if meaning(function).units == UnitRule::OfAngle => {
            bare_degrees(typed, arguments[0])
        }
        Operation::Binary(Operator::Add | Operator::Subtract, a, b) | Operation::Compare(_, a, b) => {
            let beside_angle =
                |bare, other| (typed.of(other).hints.angle == 1).then(|| bare_degrees(typed, bare))?;
            beside_angle(a, b).or_else(|| beside_angle(b, a))
        }
        Operation::WithUnit(inner, _) => second_unit(typed, term, inner),
        _ => None,
    }
}

/// An angle without a unit that looks like degrees: a whole number from 2 up, or more than a full turn.
fn bare_degrees(typed: Typed, term: TermId) -> Option<Diagnostic> {
    let source = typed.source;
    let written = typed.template.terms[term].expr.filter(|_| typed.of(term).is_bare_for(Dimension::NONE))?;
    let written = source.sheet.ungrouped(written);
    // Its size, and where its unit would go.
    let (size, end) = match source.definition_of(written) {
        None => (source.sheet.literal(written)?.0, source.span(written).end),
        Some(Statement::Formula(line)) => {
            (source.sheet.literal(line.formula)?.0, source.span(line.formula).end)
        }
        Some(Statement::Random(line)) => {
            let mut variables = typed.binding.variables.iter();
            let variable =
                variables.find(|variable| Some(variable.definition) == source.scope.referent(written))?;
            (Some(variable.distribution.mean()).filter(|mean| mean.abs() > TAU)?, line.call.end)
        }
        Some(_) => return None,
    };
    let looks_like_degrees = size.abs() > TAU || (size.abs() >= 2.0 && size.floor() == size);
    let warning =
        Warning::BareAngle { formula: source.quote(written), size, is_random: typed.binding.is_random(term) };
    looks_like_degrees.then(|| {
        cause::at(source.span(written), warning).with_fix("It is in degrees", Span::at(end), " deg").with_fix(
            "It is in radians",
            Span::at(end),
            " rad",
        )
    })
}

/// `atan(3/4) deg` is 0.64°, not the angle in degrees.
fn second_unit(typed: Typed, term: TermId, inner: TermId) -> Option<Diagnostic> {
    let (sheet, written) = (typed.source.sheet, typed.written_unit(term)?);
    // A product may have made a number of degrees, with `180/pi`.
    let is_arithmetic =
        matches!(sheet[sheet.ungrouped(typed.template.terms[inner].expr?)].kind, ExprKind::Binary(..));
    if typed.of(inner).hints.angle != 1 || is_arithmetic || written.angle != 1 || written.unit.factor == 1.0 {
        return None;
    }
    let warning = Warning::SecondAngleUnit { formula: typed.quote(inner), unit: written.unit.symbol.clone() };
    Some(cause::at(written.span, warning).with_fix(
        "Remove it",
        Span::new(typed.span(inner).end, written.span.end),
        "",
    ))
}
