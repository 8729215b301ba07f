//! A unit that stands only in a comment, as in `loss ~ Normal(12, 4)  # percent`.

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::{Operator, Span, Statement, excerpt};
use crate::units::Dimension;

/// The units that have no dimension to give them away: their words, their symbol, and their size.
const UNITS: [(&[&str], &str, f64); 2] = [
    (&["percent", "per cent", "in %", "(%)"], "%", 1e-2),
    (&["microstrain", "µε", "με"], "microstrain", 1e-6),
];

/// For a term that computes with such a number: `1 - loss`, or a modulus times a strain.
pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    let Operation::Binary(operator, a, b) = typed.template.terms[term].operation else { return None };
    [(a, b), (b, a)].into_iter().find_map(|(name, other)| {
        let needs_a_fraction = match operator {
            Operator::Add | Operator::Subtract => typed.literal(other) == Some((1.0, None)),
            Operator::Multiply => !typed.of(other).dimension.is_none(),
            Operator::Divide | Operator::Power | Operator::And | Operator::Or => false,
        };
        needs_a_fraction.then(|| unit_in_comment(typed, name))?
    })
}

fn unit_in_comment(typed: Typed, name: TermId) -> Option<Diagnostic> {
    let source = typed.source;
    let written = typed.template.terms[name].expr.filter(|_| typed.of(name).is_bare_for(Dimension::NONE))?;
    let line = &source.sheet.lines[source.scope.definitions[source.scope.referent(written)?].line];
    let (first, end) = match &line.statement {
        Statement::Formula(line) => (line.formula, source.span(line.formula).end),
        Statement::Random(line) if line.unit.is_none() => (line.arguments.first()?.value, line.call.end),
        _ => return None,
    };
    // A number under 1 may be a fraction already, and "8 percent scatter" is not about the unit.
    source.sheet.literal(first).filter(|(number, unit)| number.abs() > 1.0 && unit.is_none())?;
    let comment = line.description(source.text).to_lowercase();
    let names = |word: &&str| {
        comment
            .split_once(word)
            .is_some_and(|(before, _)| !before.trim_end().ends_with(|c: char| c.is_ascii_digit()))
    };
    let &(_, unit, size) = UNITS.iter().find(|unit| unit.0.iter().any(names))?;
    let converts = |term: TermId| {
        typed
            .literal(term)
            .is_some_and(|(number, _)| [number / size, number * size].iter().any(|x| (x - 1.0).abs() < 1e-9))
    };
    let is_converted = typed.template.terms.iter().any(|term| match term.operation {
        Operation::Binary(Operator::Multiply | Operator::Divide, a, b) => converts(a) || converts(b),
        _ => false,
    });
    (!is_converted).then(|| {
        let warning = Warning::UnitInComment { name: excerpt(source.span(written).of(source.text)), unit };
        cause::at(line.code, warning).with_fix(
            &format!("Give it the unit `{unit}`"),
            Span::at(end),
            &format!(" {unit}"),
        )
    })
}
