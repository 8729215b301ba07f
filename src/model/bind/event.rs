//! A mode's condition to its event tree.

use std::collections::{BTreeSet, HashMap};

use super::Binding;
use crate::kernel::{EventTree, Gate, GateId};
use crate::model::template::{Operation, Template, TermId};
use crate::sheet::Operator;

impl Binding<'_> {
    pub fn event(&mut self, template: &Template, condition: TermId) -> EventTree {
        // The conditions that make it up. In order, each comes after its operands.
        let (mut parts, mut open) = (BTreeSet::new(), vec![condition]);
        while let Some(part) = open.pop() {
            let operation = &template.terms[part].operation;
            if parts.insert(part) && !matches!(operation, Operation::Compare(..)) {
                open.extend(operation.operands());
            }
        }
        let (mut tree, mut gates) = (EventTree::default(), HashMap::<TermId, GateId>::new());
        for part in parts {
            let gate = match template.terms[part].operation {
                Operation::Compare(how, left, right) => {
                    tree.push(Gate::Compare(self.comparison(how, left, right)))
                }
                Operation::Binary(Operator::And, a, b) => tree.push(Gate::All(vec![gates[&a], gates[&b]])),
                Operation::Binary(Operator::Or, a, b) => tree.push(Gate::Any(vec![gates[&a], gates[&b]])),
                Operation::Same(inner) => gates[&inner],
                _ => unreachable!("lowering lets only a condition stand here"),
            };
            gates.insert(part, gate);
        }
        tree
    }
}
