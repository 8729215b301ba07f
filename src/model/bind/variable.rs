//! A `~` line to a distribution, from the values of its parameters.

use super::{Binding, Bound, Varies};
use crate::dist::{Distribution, Family, Parameter};
use crate::model::cause::{self, Diagnostic, ParameterError, Purpose};
use crate::model::scope::DefinitionId;
use crate::model::template::{Adjustment, ParameterTerm, Template, TermId, VariableTerms};

#[derive(Clone, Debug)]
pub struct RandomVariable {
    pub definition: DefinitionId,
    pub distribution: Distribution,
    /// In SI units, in the order written. A variance has become a standard deviation.
    pub parameters: Vec<(Parameter, f64)>,
}

impl RandomVariable {
    pub(super) fn is_given_by(&self, definition: DefinitionId, parameters: &[(Parameter, f64)]) -> bool {
        self.definition == definition && self.parameters == parameters
    }
}

impl Binding<'_> {
    pub(super) fn variable(
        &mut self,
        template: &Template,
        id: TermId,
        terms: &VariableTerms,
    ) -> Result<Bound, Diagnostic> {
        let VariableTerms { definition, family, .. } = *terms;
        let parameters =
            terms.parameters.iter().map(|term| Ok((term.parameter, self.parameter(template, term)?)));
        let parameters = parameters.collect::<Result<Vec<_>, Diagnostic>>()?;
        if let Some(value) = without_scatter(family, &parameters) {
            return Ok(Bound::of(self.graph.constant(value), Varies::Never));
        }
        let place = self.variables.len();
        let distribution =
            match self.earlier.get(place).filter(|earlier| earlier.is_given_by(definition, &parameters)) {
                Some(earlier) => earlier.distribution.clone(),
                None => Distribution::new(family, &parameters).map_err(|error| {
                    let at_fault =
                        terms.parameters.iter().rfind(|term| Some(term.parameter) == error.parameter());
                    cause::at(
                        at_fault.map_or(template.terms[id].span, |term| term.span),
                        ParameterError::Invalid(error),
                    )
                })?,
            };
        self.variables.push(RandomVariable { definition, distribution, parameters });
        Ok(Bound::of(self.graph.var(place), Varies::WithVariables))
    }

    fn parameter(&self, template: &Template, term: &ParameterTerm) -> Result<f64, Diagnostic> {
        let written = self.constant(template, term.value, Purpose::AnyParameter)?;
        term.adjustments.iter().try_fold(written, |value, adjustment| match *adjustment {
            Adjustment::SquareRoot if value < 0.0 => {
                Err(cause::at(template.terms[term.value].span, ParameterError::NegativeVariance))
            }
            Adjustment::SquareRoot => Ok(value.sqrt()),
            Adjustment::Magnitude => Ok(value.abs()),
            Adjustment::Times(factor) => Ok(value * factor),
            Adjustment::Over(divisor) => Ok(value / divisor),
            Adjustment::Plus(shift) => Ok(value + shift),
        })
    }
}

/// The value of a variable whose scatter is zero.
fn without_scatter(family: Family, parameters: &[(Parameter, f64)]) -> Option<f64> {
    use Parameter::{Cov, Location, LogMean, LogSd, Max, Mean, Min, Nominal, PlusMinus, Sd};
    let get = |wanted: Parameter| parameters.iter().find(|entry| entry.0 == wanted).map(|entry| entry.1);
    let pairs = [(Sd, Mean), (Cov, Mean), (PlusMinus, Nominal), (LogSd, LogMean)];
    let (scatter, centre) = pairs.into_iter().find(|pair| get(pair.0) == Some(0.0))?;
    let value = get(centre).map(|value| if centre == LogMean { libm::exp(value) } else { value })?;
    let limits = parameters.iter().filter(|entry| matches!(entry.0, Min | Max | Location)).count();
    let is_inside = get(Min).is_none_or(|min| min <= value) && get(Max).is_none_or(|max| value <= max);
    (family.accepts(scatter) && parameters.len() == limits + 2 && is_inside && value.is_finite())
        .then_some(value)
}
