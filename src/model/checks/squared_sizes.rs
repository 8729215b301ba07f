//! A size that can wear away to nothing, and whose square in a divisor hides the change of sign.

use crate::model::bind::RandomVariable;
use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::numeric::Interval;
use crate::sheet::Operator;
use crate::units::Dimension;

/// The standard deviations within which the size must reach zero. Further out, the warning would be common.
const REACH: f64 = 3.5;

pub fn check(typed: Typed) -> Option<Diagnostic> {
    let (terms, binding) = (&typed.template.terms, typed.binding);
    let is_compared = |size: TermId| {
        terms.iter().any(|term| match term.operation {
            Operation::Compare(_, a, b) => {
                [a, b].iter().any(|&side| binding.node(side) == binding.node(size))
            }
            _ => false,
        })
    };
    let mut squared = terms
        .iter()
        .filter_map(|term| match term.operation {
            Operation::Binary(Operator::Divide, _, divisor) => squared_length(typed, divisor),
            _ => None,
        })
        .peekable();
    squared.peek()?;
    let within = |reach: f64| {
        let range = |variable: &RandomVariable| {
            Interval::new(variable.distribution.at_normal(-reach), variable.distribution.at_normal(reach))
        };
        binding.graph.enclosures(&binding.variables.iter().map(range).collect::<Vec<_>>())
    };
    let (near, far) = (within(0.0), within(REACH));
    let vanishes = |&size: &TermId| {
        let node = binding.node(size).index();
        near[node].value.low > 0.0 && far[node].value.low < 0.0
    };
    let size = squared.find(vanishes).filter(|&size| !is_compared(size))?;
    Some(cause::at(typed.span(size), Warning::SquaredSize(typed.quote(size))))
}

/// The base of an even power that is this product's last random factor, as the `d` of `pi * d^2` is.
fn squared_length(typed: Typed, product: TermId) -> Option<TermId> {
    let mut term = product;
    loop {
        term = match typed.template.terms[term].operation {
            Operation::Same(inner) | Operation::Definition(_, inner) => inner,
            Operation::Binary(Operator::Multiply | Operator::Divide, a, b) => {
                if typed.binding.is_random(b) && typed.of(b).dimension != Dimension::NONE { b } else { a }
            }
            Operation::Binary(Operator::Power, base, exponent) => {
                let is_even = typed.literal(exponent).is_some_and(|(power, _)| power % 2.0 == 0.0);
                return (is_even && typed.of(base).dimension == Dimension::LENGTH).then_some(base);
            }
            _ => return None,
        };
    }
}
