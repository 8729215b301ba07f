//! The sizes that formulas divide by.

use typed_index_collections::TiVec;

use super::Typed;
use crate::model::template::{Operation, TermId};
use crate::sheet::Operator;
use crate::units::Dimension;

impl Typed<'_> {
    /// Each length, area, section modulus or second moment that is inside a divisor of a mode.
    pub fn sizes_in_divisors(self) -> Vec<TermId> {
        #[derive(Clone, Copy, PartialEq, PartialOrd)]
        enum Place {
            Unused,
            InMode,
            InDivisor,
        }
        let template = self.template;
        let mut places: TiVec<TermId, Place> = vec![Place::Unused; template.terms.len()].into();
        let equations = template.system.iter().flat_map(|system| &system.equations);
        let roots =
            template.modes.iter().flatten().copied().chain(equations.flat_map(|one| [one.left, one.right]));
        roots.for_each(|root| places[root] = Place::InMode);
        for (id, term) in template.terms.iter_enumerated().rev() {
            let divisor = match term.operation {
                Operation::Binary(Operator::Divide, _, divisor) => Some(divisor),
                Operation::Binary(Operator::Power, base, exponent) => {
                    self.literal(exponent).is_some_and(|literal| literal.0 < 0.0).then_some(base)
                }
                _ => None,
            };
            let here = places[id];
            for operand in term.operation.operands().into_iter().filter(|_| here != Place::Unused) {
                let place = if Some(operand) == divisor { Place::InDivisor } else { here };
                if place > places[operand] {
                    places[operand] = place;
                }
            }
        }
        let is_size = |term: TermId| {
            (1..=4).any(|power| self.of(term).dimension == Dimension::LENGTH.pow(f64::from(power)))
        };
        places.keys().filter(|&term| places[term] == Place::InDivisor && is_size(term)).collect()
    }
}
