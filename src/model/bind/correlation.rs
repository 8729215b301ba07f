//! The variables and their correlations to one joint distribution.

use std::collections::HashMap;

use super::{Binding, RandomVariable};
use crate::kernel::{Joint, Node};
use crate::model::cause::{self, CorrelationError, Diagnostic, Log, Purpose};
use crate::model::nataf;
use crate::model::problem::{Correlation, VariableId};
use crate::model::template::{CorrelationTerms, Template};

#[derive(Clone, Debug)]
pub struct Distributions {
    pub variables: Vec<RandomVariable>,
    pub correlations: Vec<Correlation>,
    pub joint: Joint,
}

impl Binding<'_> {
    /// Fitting the copula is slow, so that of `earlier` is kept where nothing in it has changed.
    pub fn distributions(
        &self,
        template: &Template,
        earlier: Option<&Distributions>,
        log: &mut Log,
    ) -> Option<Distributions> {
        let (mut correlations, mut spans, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
        for terms in &template.correlations {
            let Some(correlation) = log.ok(self.correlation(template, terms)).flatten() else { continue };
            let Correlation { first, second, .. } = correlation;
            let first_span = *seen.entry((first.min(second), first.max(second))).or_insert(terms.span);
            if first_span == terms.span {
                correlations.push(correlation);
                spans.push(terms.span);
            } else {
                log.push(cause::at(
                    terms.span,
                    CorrelationError::GivenTwice { line: self.source.line_number(first_span) },
                ));
            }
        }
        let is_unchanged = |earlier: &&Distributions| {
            earlier.correlations == correlations
                && earlier.variables.len() == self.variables.len()
                && (earlier.variables.iter().zip(&self.variables))
                    .all(|(old, new)| old.is_given_by(new.definition, &new.parameters))
        };
        if let Some(earlier) = earlier.filter(is_unchanged) {
            return Some(earlier.clone());
        }
        let names: Vec<&str> = self
            .variables
            .iter()
            .map(|variable| self.source.name(variable.definition).text.as_str())
            .collect();
        let marginals = self.variables.iter().map(|variable| variable.distribution.clone()).collect();
        match nataf::joint(
            &names,
            marginals,
            &correlations.iter().map(Correlation::entry).collect::<Vec<_>>(),
        ) {
            Ok(joint) => Some(Distributions { variables: self.variables.clone(), correlations, joint }),
            Err(error) => log.error(*error.pair.map_or(spans.last(), |pair| spans.get(pair))?, error.cause),
        }
    }

    /// `None` where one of the two has no scatter, and so nothing to correlate.
    fn correlation(
        &self,
        template: &Template,
        terms: &CorrelationTerms,
    ) -> Result<Option<Correlation>, Diagnostic> {
        let rho = self.constant(template, terms.value, Purpose::Correlation)?;
        if rho.abs() > 1.0 {
            return Err(cause::at(template.terms[terms.value].span, CorrelationError::OutOfRange));
        }
        match terms.variables.map(|term| self.graph.node(self.node(term))) {
            [Node::Var(a), Node::Var(b)] if a == b => {
                Err(cause::at(terms.second_name, CorrelationError::WithItself))
            }
            [Node::Var(a), Node::Var(b)] => {
                Ok(Some(Correlation { first: VariableId::from(a), second: VariableId::from(b), rho }))
            }
            _ => Ok(None),
        }
    }
}
