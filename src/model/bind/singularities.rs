//! Where the formulas can be undefined, and where they have poles.

use super::Binding;
use crate::kernel::{NodeId, Unary};
use crate::model::functions::{Computes, meaning};
use crate::model::problem::Origin;
use crate::model::template::{Operation, Template};
use crate::sheet::Operator;

impl Binding<'_> {
    /// The operations that are undefined for some operands, and are not plain numbers here.
    pub fn origins(&self, template: &Template) -> Vec<Origin> {
        let can_be_undefined = |operation: &Operation| match *operation {
            Operation::Binary(operator, ..) => matches!(operator, Operator::Divide | Operator::Power),
            Operation::Call(function, _) => {
                matches!(meaning(function).computes, Computes::Unary(op) if op.domain().is_some())
            }
            _ => false,
        };
        (template.terms.iter().zip(&self.terms).take(template.problem_terms))
            .filter(|(term, _)| can_be_undefined(&term.operation))
            .filter(|(_, bound)| self.graph.as_constant(bound.node).is_none_or(f64::is_nan))
            .map(|(term, bound)| Origin { node: bound.node, span: term.span })
            .collect()
    }

    /// See [`crate::model::Problem::divisors`].
    pub fn divisors(&mut self, template: &Template) -> Vec<NodeId> {
        let mut divisors = Vec::new();
        for term in template.terms.iter().take(template.problem_terms) {
            match term.operation {
                Operation::Binary(Operator::Divide, _, divisor) => divisors.push(self.node(divisor)),
                // The list keeps its length when a named exponent changes sign.
                Operation::Binary(Operator::Power, base, exponent) => {
                    let divides =
                        self.graph.as_constant(self.node(exponent)).is_some_and(|power| power < 0.0);
                    divisors.push(if divides { self.node(base) } else { self.graph.constant(1.0) });
                }
                Operation::Call(function, ref arguments)
                    if meaning(function).computes == Computes::Unary(Unary::Tan) =>
                {
                    divisors.push(self.graph.unary(Unary::Cos, self.node(arguments[0])));
                }
                _ => {}
            }
        }
        let determinant = self.solved.as_ref().and_then(|solved| solved.determinant_sign);
        divisors.extend(determinant.map(|sign| self.graph.constant(sign)));
        divisors
    }
}
