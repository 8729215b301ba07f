//! Notation that reads one way to a person and another to the parser.

use std::f64::consts::E;

use crate::gallery;
use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::source::Source;
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::{Line, Operator, Span, Statement, excerpt, nearest};

pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    match typed.template.terms[term].operation {
        Operation::Binary(Operator::Power, base, exponent) => {
            percent_in_exponent(typed, term, base, exponent)
        }
        Operation::BuiltIn(E) => undefined_e(typed.source.text, typed.span(term)),
        _ => None,
    }
}

pub fn check_lines(source: Source) -> impl Iterator<Item = Diagnostic> {
    let settings =
        ["samples", "seed"].into_iter().filter_map(move |keyword| setting_as_constant(source, keyword));
    source.sheet.lines.iter().find_map(unknown_figure).into_iter().chain(settings)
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

/// `samples = 1e6` defines a constant.
fn setting_as_constant(source: Source, keyword: &'static str) -> Option<Diagnostic> {
    let definition = source.scope.find(keyword).filter(|&definition| !source.scope.is_used(definition))?;
    let Statement::Formula(line) = source.statement(definition) else { return None };
    let sign = line.name.span.gap(source.span(line.formula));
    Some(cause::at(line.name.span, Warning::SettingAsConstant(keyword)).with_fix(
        "Make it the setting",
        sign,
        ": ",
    ))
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
