//! Where the formulas can be undefined, and where they have poles.

use super::Binding;
use crate::kernel::Unary;
use crate::model::functions::{Computes, meaning};
use crate::model::problem::{Divisor, DivisorKind, Origin};
use crate::model::template::{Operation, Template, TermId};
use crate::sheet::{Operator, Span};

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
    pub fn divisors(&mut self, template: &Template) -> Vec<Divisor> {
        let mut divisors = Vec::new();
        for (id, term) in template.terms.iter_enumerated().take(template.problem_terms) {
            let (node, written, kind) = match term.operation {
                Operation::Binary(Operator::Divide, _, divisor) => {
                    (self.node(divisor), divisor, DivisorKind::Written)
                }
                // The list keeps its length when a named exponent changes sign.
                Operation::Binary(Operator::Power, base, exponent) => {
                    let divides =
                        self.graph.as_constant(self.node(exponent)).is_some_and(|power| power < 0.0);
                    (
                        if divides { self.node(base) } else { self.graph.constant(1.0) },
                        base,
                        DivisorKind::Written,
                    )
                }
                Operation::Call(function, ref arguments)
                    if meaning(function).computes == Computes::Unary(Unary::Tan) =>
                {
                    (self.graph.unary(Unary::Cos, self.node(arguments[0])), arguments[0], DivisorKind::Cosine)
                }
                _ => continue,
            };
            let span = self.without_brackets(template, written);
            divisors.push(Divisor { node, quotient: self.node(id), kind, span, division: term.span });
        }
        if let Some(sign) = self.solved.as_ref().and_then(|solved| solved.determinant_sign)
            && let Some(first) = template.system.as_ref().and_then(|system| system.equations.first())
        {
            let (node, kind) = (self.graph.constant(sign), DivisorKind::Determinant);
            divisors.push(Divisor { node, quotient: node, kind, span: first.span, division: first.span });
        }
        divisors
    }

    fn without_brackets(&self, template: &Template, mut term: TermId) -> Span {
        while let Operation::Same(inner) = template.terms[term].operation
            && template.terms[term].span.of(self.source.text).starts_with('(')
        {
            term = inner;
        }
        template.terms[term].span
    }
}
