//! A `~` line to a term: how each argument becomes a parameter in SI units.

use super::{Compiler, arguments};
use crate::dist::{Family, Kind, Parameter};
use crate::model::cause::{self, Diagnostic, ParameterError, Purpose};
use crate::model::scope::DefinitionId;
use crate::model::template::{Adjustment, Operation, ParameterTerm, TermId, VariableTerms};
use crate::model::units::{UnitHints, Units};
use crate::sheet::{Edit, ExprId, Random, Span, excerpt};
use crate::units::{Dimension, Unit, plain};

/// A `~` line as it was read.
pub struct Arguments<'a> {
    pub line: &'a Random,
    pub all: Vec<Argument>,
    /// The variable's.
    pub units: Units,
}

#[derive(Clone)]
pub struct Argument {
    /// The formula as written.
    pub written: TermId,
    /// The base of a square that is read as a variance.
    pub base: Option<TermId>,
    /// Those of the parameter, before the unit after the bracket applies.
    pub units: Units,
    pub term: ParameterTerm,
}

impl Argument {
    /// The power of the variable's unit that the parameter is in.
    pub fn power(&self) -> f64 {
        match self.term.parameter.kind() {
            Kind::Unit => 1.0,
            Kind::Inverse => -1.0,
            Kind::Number => 0.0,
        }
    }

    fn take_root(&mut self) {
        self.term.adjustments.push(Adjustment::SquareRoot);
        self.units.dimension = self.units.dimension.pow(0.5);
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn variable(&mut self, definition: DefinitionId, line: &'a Random) -> Option<TermId> {
        let mut constant = |formula: ExprId| {
            self.value(formula).filter(|&term| self.constant(term, Purpose::AnyParameter).is_some())
        };
        let values: Vec<Option<TermId>> =
            line.arguments.iter().map(|argument| constant(argument.value)).collect();
        let family = self.log.ok(arguments::family(&line.family))?;
        let parameters = arguments::parameters(self.source, family, line, &mut self.log)?;
        let mut all: Vec<Argument> = Vec::new();
        for (index, (parameter, written)) in parameters.into_iter().zip(values).enumerate() {
            let (written, span) = (written?, arguments::span(self.source, line, index));
            let term = ParameterTerm { parameter, value: written, adjustments: Vec::new(), span };
            let mut argument = Argument { written, base: None, units: self.typed().of(written), term };
            match &line.arguments[index].name {
                Some(name) if arguments::is_variance(name) => argument.take_root(),
                None if family == Family::Normal && parameter == Parameter::Sd => {
                    self.log.ok(self.second_of_normal(line, &all[0], &mut argument))?;
                }
                _ => {}
            }
            all.push(argument);
        }
        let (units, set_by) = self.units_of_variable(line, &all);
        self.arguments.push(Arguments { line, all: all.clone(), units });
        let leading = leading(&all).map(|argument| argument.written);
        // Each argument is checked, even after one with an error.
        let in_si =
            all.into_iter().map(|argument| self.log.ok(self.in_si(line, argument, (units, set_by), leading)));
        let parameters = in_si.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
        let units = Units::new(units.dimension, UnitHints { has_pi: false, ..units.hints });
        self.push(
            Operation::Variable(Box::new(VariableTerms { definition, family, parameters })),
            line.call,
            units,
        )
    }

    /// The second parameter is a variance in `N(75, 6^2)`, and a standard deviation in `Normal(75, 6)`.
    fn second_of_normal(
        &self,
        line: &Random,
        mean: &Argument,
        second: &mut Argument,
    ) -> Result<(), Diagnostic> {
        let (typed, sheet) = (self.typed(), self.source.sheet);
        let square = (sheet.square(line.arguments[1].value))
            .filter(|square| line.is_textbook() || matches!(sheet.literal(square.0), Some((_, None))))
            .and_then(|(base, unit)| Some((self.template.part(second.written, base)?, unit)));
        let Some((base, unit)) = square else {
            let same_both_ways = matches!(typed.literal(second.written), Some((0.0 | 1.0, _)));
            return if line.is_textbook() && !same_both_ways {
                Err(self.variance_or_sd(line, mean, second))
            } else {
                Ok(())
            };
        };
        second.base = Some(base);
        let dimension = line.unit.as_ref().map_or(mean.units.dimension, |written| written.unit.dimension);
        // `deg^2` has the dimension of `deg`, so only its text tells that it is a variance's unit.
        let is_squared = |unit: &Unit| dimension.is_none() && unit.symbol.ends_with(['2', '²']);
        match unit.map(|written| &written.unit) {
            Some(unit) if unit.dimension == dimension && !is_squared(unit) => {
                second.term.value = base;
                second.term.adjustments = vec![Adjustment::Magnitude, Adjustment::Times(unit.factor)];
            }
            Some(_) => second.take_root(),
            None => {
                (second.term.value, second.term.adjustments, second.units) =
                    (base, vec![Adjustment::Magnitude], typed.of(base))
            }
        }
        Ok(())
    }

    fn variance_or_sd(&self, line: &Random, mean: &Argument, second: &Argument) -> Diagnostic {
        let typed = self.typed();
        let (span, written) = (typed.span(second.written), typed.quote(second.written));
        if self.binding.value(second.written).is_some_and(|value| value < 0.0) {
            return cause::at(span, ParameterError::NegativeScatter);
        }
        let root = match typed.literal(second.written) {
            Some((number, None)) => plain(number.sqrt(), 4),
            _ => format!("sqrt({written})"),
        };
        let as_variance =
            vec![Edit::new(line.family.span, "Normal"), Edit::new(Span::at(span.start), "variance=")];
        cause::at(
            span,
            ParameterError::VarianceOrSd { mean: typed.quote(mean.written), second: written.clone(), root },
        )
        .with_fix(&format!("{written} is the standard deviation"), line.family.span, "Normal")
        .with_edits(&format!("{written} is the variance"), as_variance)
    }

    /// The variable's units, and the text that sets them.
    fn units_of_variable(&self, line: &Random, all: &[Argument]) -> (Units, Span) {
        match (&line.unit, leading(all)) {
            (Some(written), _) => (Units::of(written), written.span),
            (None, Some(first)) => (
                Units::new(first.units.dimension.pow(first.power()), first.units.hints),
                self.typed().span(first.written),
            ),
            (None, None) => {
                let in_its_unit = all.iter().filter(|argument| argument.power() != 0.0);
                let hints = in_its_unit
                    .fold(UnitHints::default(), |hints, argument| hints.either(argument.units.hints));
                (Units::new(Dimension::NONE, hints), line.call)
            }
        }
    }

    /// The argument as a parameter in SI units. `leading` is the first argument that has a dimension.
    fn in_si(
        &self,
        line: &Random,
        argument: Argument,
        (variable, set_by): (Units, Span),
        leading: Option<TermId>,
    ) -> Result<ParameterTerm, Diagnostic> {
        let (typed, power) = (self.typed(), argument.power());
        let Argument { written, mut units, mut term, .. } = argument;
        let (parameter, dimension) = (term.parameter, variable.dimension);
        let factor = line.unit.as_ref().map(|written| written.unit.factor);
        // Beside an angle, a percentage is only a factor.
        units.hints.percent &= variable.hints.angle == 0;
        if power == 0.0 {
            typed.check_plain(written, Purpose::Parameter(parameter))?;
            if parameter == Parameter::LogMean {
                if factor.is_none() && !dimension.is_none() {
                    return Err(cause::at(typed.span(written), ParameterError::LogMeanWithoutUnit));
                }
                term.adjustments.push(Adjustment::Plus(libm::log(factor.unwrap_or(1.0))));
            }
        } else if let Some(factor) = factor.filter(|_| units.takes_unit(dimension)) {
            term.adjustments.push(if power > 0.0 {
                Adjustment::Times(factor)
            } else {
                Adjustment::Over(factor)
            });
        } else if !units.fits(dimension.pow(power)) {
            let (wanted, found) = (dimension.pow(power), units.dimension);
            let leading = leading.filter(|_| found.is_none());
            let (model, formula) = (excerpt(set_by.of(self.source.text)), typed.quote(written));
            let cause = ParameterError::UnlikeUnits {
                parameter,
                wanted,
                model,
                formula,
                found,
                lacks_unit: leading.is_some(),
            };
            let error = cause::at(typed.span(written), cause);
            return Err(leading
                .into_iter()
                .fold(error, |error, other| typed.offer_unit(error, written, other, wanted)));
        }
        Ok(term)
    }
}

/// The first argument that is in the variable's unit, or its inverse, and has a dimension.
fn leading(all: &[Argument]) -> Option<&Argument> {
    all.iter().find(|argument| argument.power() != 0.0 && !argument.units.dimension.is_none())
}
