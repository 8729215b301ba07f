//! Notation that reads one way to a person and another to the parser.

use std::f64::consts::E;

use crate::gallery;
use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::source::Source;
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::{Line, Operator, Span, Statement, WrittenUnit, excerpt, nearest};

pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    match typed.template.terms[term].operation {
        Operation::Binary(Operator::Power, base, exponent) => {
            percent_in_exponent(typed, term, base, exponent)
        }
        Operation::Binary(Operator::Divide, dividend, divisor) => {
            root_without_brackets(typed, dividend, divisor)
        }
        Operation::WithUnit(..) => millipascals(typed.written_unit(term)?),
        Operation::Definition(definition, _) => millipascals(typed.source.statement(definition).units()[0]?),
        Operation::BuiltIn(E) => undefined_e(typed.source.text, typed.span(term)),
        _ => None,
    }
}

pub fn check_lines(source: Source) -> Option<Diagnostic> {
    source.sheet.lines.iter().find_map(unknown_figure)
}

/// `x^1/3` is a third of `x`. Nobody raises to the power 1 on purpose.
fn root_without_brackets(typed: Typed, dividend: TermId, divisor: TermId) -> Option<Diagnostic> {
    let mut last = dividend;
    while let Operation::Binary(Operator::Multiply | Operator::Divide, _, factor)
    | Operation::Negate(factor) = typed.template.terms[last].operation
    {
        last = factor;
    }
    let Operation::Binary(Operator::Power, _, exponent) = typed.template.terms[last].operation else {
        return None;
    };
    let (1.0 | -1.0, None) = typed.literal(divisor).and(typed.literal(exponent))? else { return None };
    let fraction = typed.span(exponent).to(typed.span(divisor));
    let written = fraction.of(typed.source.text);
    Some(
        cause::at(fraction, Warning::RootWithoutBrackets(excerpt(written)))
            .offering(fraction, &format!("({written})")),
    )
}

/// A millipascal is a unit of viscosity when it has its second, and otherwise a slip for a megapascal.
fn millipascals(written: &WrittenUnit) -> Option<Diagnostic> {
    (written.unit.symbol == "mPa")
        .then(|| cause::at(written.span, Warning::Millipascals).offering(written.span, "MPa"))
}

/// `10^-2 %` is 10 to the power −0.02.
fn percent_in_exponent(typed: Typed, term: TermId, base: TermId, exponent: TermId) -> Option<Diagnostic> {
    let (span, percent) = (typed.span(term), typed.literal(exponent)?.1?.span);
    (typed.literal(base)?.0 == 10.0 && percent.end == span.end).then(|| {
        let power = Span::new(span.start, percent.start).of(typed.source.text).trim_end();
        cause::at(span, Warning::PercentInExponent).offering(span, &format!("({power})%"))
    })
}

/// An eccentricity `e` that was never defined would silently be 2.718.
fn undefined_e(text: &str, span: Span) -> Option<Diagnostic> {
    let is_raised =
        ["^", "**", "²", "³", "⁻"].iter().any(|power| text[span.end..].trim_start().starts_with(power));
    (!is_raised).then(|| cause::at(span, Warning::EulersNumber).offering(span, "exp(1)"))
}

/// No error, so that a sheet from a later release, with more drawings, still gives its answer.
fn unknown_figure(line: &Line) -> Option<Diagnostic> {
    let Statement::Figure(name) = &line.statement else { return None };
    gallery::figure(&name.text).is_none().then(|| {
        let warning = cause::at(name.span, Warning::UnknownFigure(excerpt(&name.text)));
        let near = nearest(&name.text, &mut gallery::FIGURES.iter().map(|figure| figure.0));
        near.into_iter().fold(warning, |warning, near| warning.offering(name.span, near))
    })
}
