//! Where the formulas can be undefined, and where they have poles.

use std::f64::consts::FRAC_PI_2;

use typed_index_collections::TiVec;

use super::{Binding, Bound, Varies};
use crate::kernel::{Graph, Joint, Unary};
use crate::model::functions::{Computes, meaning};
use crate::model::problem::{ConstantId, Divisor, DivisorKind, Origin};
use crate::model::scope::DefinitionId;
use crate::model::template::{Operation, Template, Term, TermId};
use crate::sheet::{Function, Operator, Span};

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
                    let divides = self.at_means(exponent).is_some_and(|power| power < 0.0);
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

    /// A quick test: at the means a divisor or a quotient is negative, or an angle is beyond a quarter turn.
    pub fn may_be_past_a_pole(&self, template: &Template, divisors: &[Divisor], joint: &Joint) -> bool {
        if divisors.is_empty() {
            return false;
        }
        let values = self.graph.values(&joint.means());
        let is_obtuse = |term: &Term| match &term.operation {
            Operation::Call(Function::Cos | Function::Tan, angle) => {
                values[self.node(angle[0]).index()].abs() > FRAC_PI_2
            }
            _ => false,
        };
        divisors
            .iter()
            .any(|divisor| values[divisor.node.index()] < 0.0 || values[divisor.quotient.index()] < 0.0)
            || template.terms.iter().take(template.problem_terms).any(is_obtuse)
    }

    /// The same terms bound again, for [`crate::model::Problem::unfolded`].
    pub fn unfolded(&self, template: &Template, given: &dyn Fn(DefinitionId) -> Option<ConstantId>) -> Self {
        let mut open = Self { terms: TiVec::new(), ..self.clone() };
        for (id, term) in template.terms.iter_enumerated().take(template.problem_terms) {
            // An exponent is no load, and its value decides what is a divisor.
            if let Operation::Binary(Operator::Power, _, exponent) = term.operation {
                open.terms[exponent] = self.terms[exponent];
            }
            let bound = match term.operation {
                Operation::Variable(_) | Operation::Unknown(_) | Operation::Solution(_) => self.terms[id],
                Operation::Definition(name, written) => match given(name) {
                    Some(constant) => Bound::of(
                        open.graph.var(self.variables.len() + constant.index()),
                        Varies::WithVariables,
                    ),
                    None if self.values.iter().any(|entry| entry.0 == name) => self.terms[id],
                    None => open.terms[written],
                },
                ref operation => open.formula(id, operation),
            };
            open.terms.push(bound);
        }
        open
    }

    fn at_means(&self, term: TermId) -> Option<f64> {
        self.graph.as_constant(self.node(term)).or_else(|| {
            let mut folded = Graph::default();
            let mean =
                |graph: &mut Graph, index: usize| graph.constant(self.variables[index].distribution.mean());
            let value = self.graph.copy_into(&mut folded, &[self.node(term)], mean)[0];
            folded.as_constant(value)
        })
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
