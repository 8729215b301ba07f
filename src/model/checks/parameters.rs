//! Parameters of a distribution that can be read in two ways.

use std::ops::RangeInclusive;

use crate::dist::Parameter;
use crate::model::cause::{self, Diagnostic, ParameterError, PercentAsShare, Warning};
use crate::model::compile::{Argument, Arguments};
use crate::model::template::TermId;
use crate::model::units::{Typed, UnitHints};
use crate::sheet::{Span, Statement, WrittenUnit};
use crate::units::Dimension;

/// A coefficient of variation above this is far more likely a percentage without its sign.
const LARGEST_LIKELY_COV: f64 = 2.0;

/// The coefficients of variation that loads and strengths have.
const USUAL_COV: RangeInclusive<f64> = 0.01..=0.5;
/// No load or strength is known this closely, though a machined size may be.
const LEAST_LIKELY_COV: f64 = 0.002;

type Check = fn(Typed, &Arguments, &Argument) -> Option<Diagnostic>;

const CHECKS: [Check; 6] =
    [square_as_variance, cov_as_sd, huge_cov, bare_scatter, percent_as_share, bare_angle];

pub fn check(typed: Typed, arguments: &Arguments) -> Vec<Diagnostic> {
    let check = |argument| CHECKS.iter().filter_map(move |check| check(typed, arguments, argument));
    arguments.all.iter().flat_map(check).collect()
}

/// The number and unit of a literal, or of a name that is defined as one.
fn stated(typed: Typed<'_>, term: TermId) -> Option<(f64, Option<&WrittenUnit>)> {
    match typed.source.definition_of(typed.template.terms[term].expr?) {
        Some(Statement::Formula(line)) => typed.source.sheet.literal(line.formula),
        _ => typed.literal(term),
    }
}

/// The mean or the nominal value.
fn centre(arguments: &Arguments) -> Option<TermId> {
    let is_centre =
        |argument: &&Argument| matches!(argument.term.parameter, Parameter::Mean | Parameter::Nominal);
    arguments.all.iter().find(is_centre).map(|argument| argument.written)
}

/// For a standard deviation or a tolerance: the centre that it is about, and the hints of the variable's unit.
fn scatter_about(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<(TermId, UnitHints)> {
    let centre = centre(arguments)
        .filter(|_| matches!(argument.term.parameter, Parameter::Sd | Parameter::PlusMinus))?;
    Some((centre, arguments.line.unit.as_ref().map_or(typed.of(centre).hints, UnitHints::of)))
}

/// `Normal(75, 6^2)` is read as `N(75, 6^2)` is.
fn square_as_variance(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<Diagnostic> {
    let (base, span) =
        (argument.base.filter(|_| !arguments.line.is_textbook())?, typed.span(argument.written));
    let warning =
        Warning::SquareAsVariance { square: typed.quote(argument.written), base: typed.quote(base) };
    let warning = cause::at(span, warning).with_fix("It is the variance", arguments.line.family.span, "N");
    Some(warning.with_fix("It is the standard deviation", Span::at(span.start), "sd="))
}

/// `cov=10` does not mean 10%.
fn huge_cov(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<Diagnostic> {
    let (number, unit) = centre(arguments).and(stated(typed, argument.written))?;
    (argument.term.parameter == Parameter::Cov && number > LARGEST_LIKELY_COV && unit.is_none()).then(|| {
        let (span, written) = (typed.span(argument.written), typed.quote(argument.written));
        let share = if typed.literal(argument.written).is_some() {
            format!("{written}%")
        } else {
            format!("{written}/100")
        };
        cause::at(span, Warning::HugeCov(written)).offering(span, &share)
    })
}

/// `Normal(350, 0.08) MPa` does not mean a scatter of 8%.
fn cov_as_sd(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<Diagnostic> {
    let is_load =
        [Dimension::STRESS, Dimension::FORCE, Dimension::MOMENT].contains(&arguments.units.dimension);
    let is_unnamed = argument.term.span == typed.span(argument.written) && argument.base.is_none();
    let (mean, None) = typed.literal(centre(arguments)?)? else { return None };
    let (sd, None) = typed.literal(argument.written)? else { return None };
    let is_sd = argument.term.parameter == Parameter::Sd;
    (is_load && is_sd && is_unnamed && USUAL_COV.contains(&sd) && sd < LEAST_LIKELY_COV * mean.abs()).then(
        || {
            let (span, start) = (argument.term.span, Span::at(argument.term.span.start));
            cause::at(span, Warning::CovAsSd(typed.quote(argument.written)))
                .with_fix("It is a share of the mean", start, "cov=")
                .with_fix("It is the standard deviation", start, "sd=")
        },
    )
}

/// `Normal(5%, 1)` does not mean 1%.
fn bare_scatter(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<Diagnostic> {
    let (centre, variable) = scatter_about(typed, arguments, argument)?;
    let (number, unit) = stated(typed, centre).and(stated(typed, argument.written))?;
    (unit.is_none()
        && number != 0.0
        && (variable.percent || variable.scaled)
        && arguments.line.unit.is_none())
    .then(|| {
        let warning =
            Warning::BareScatter { formula: typed.quote(argument.written), centre: typed.quote(centre) };
        cause::at(typed.span(argument.written), warning)
    })
}

/// `Normal(50, 10%)` does not mean a tenth of the mean. For a variable with a unit, it can mean nothing else.
fn percent_as_share(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<Diagnostic> {
    let (centre, variable) = scatter_about(typed, arguments, argument)?;
    let (percent, _) =
        stated(typed, argument.written).filter(|_| argument.units.hints.percent && !variable.percent)?;
    let (span, formula, parameter) =
        (typed.span(argument.written), typed.quote(argument.written), argument.term.parameter);
    let (place, fix) = if parameter == Parameter::Sd {
        (argument.term.span, format!("cov={formula}"))
    } else {
        (span, format!("{formula} * {}", typed.span(centre).of(typed.source.text)))
    };
    let share = PercentAsShare { parameter, formula, number: percent / 100.0, centre: typed.quote(centre) };
    let diagnostic = if arguments.line.unit.is_some() || !typed.of(centre).dimension.is_none() {
        cause::at(span, ParameterError::PercentAsShare(share))
    } else {
        cause::at(span, Warning::PercentAsShare(share))
    };
    Some(diagnostic.offering(place, &fix))
}

/// In `Normal(30 deg, 2)` the second parameter is in radians.
fn bare_angle(typed: Typed, arguments: &Arguments, argument: &Argument) -> Option<Diagnostic> {
    let variable = arguments.units;
    let is_angle = variable.hints.angle == 1 && variable.dimension.is_none() && arguments.line.unit.is_none();
    // Beside an angle, a percentage is only a factor.
    let mut units = argument.units;
    units.hints.percent = false;
    (is_angle && argument.power() != 0.0 && units.takes_unit(variable.dimension) && !units.is_zero).then(
        || {
            let span = typed.span(argument.written);
            cause::at(span, Warning::ParameterInRadians(typed.quote(argument.written)))
                .offering(Span::at(span.end), " deg")
        },
    )
}
