//! A mode's condition to its event tree.

use std::collections::{BTreeSet, HashMap};

use super::Binding;
use crate::kernel::{EventTree, Gate, GateId};
use crate::model::template::{Operation, Template, TermId};
use crate::sheet::{Operator, Span};

impl Binding<'_> {
    pub fn event(&mut self, template: &Template, condition: TermId) -> EventTree {
        let (mut tree, mut gates) = (EventTree::default(), HashMap::<TermId, GateId>::new());
        for part in parts(template, condition) {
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

/// See [`crate::model::Mode::comparison_spans`].
pub fn comparison_spans(template: &Template, condition: TermId) -> Vec<Span> {
    let terms = parts(template, condition).into_iter().map(|part| &template.terms[part]);
    let spans: Vec<Span> =
        terms.filter(|term| matches!(term.operation, Operation::Compare(..))).map(|term| term.span).collect();
    // The comparisons of a chain start together, and the last is the longest.
    let longest: HashMap<usize, Span> = spans.iter().map(|span| (span.start, *span)).collect();
    spans.iter().map(|span| longest[&span.start]).collect()
}

/// The conditions that make it up. In order, each comes after its operands.
fn parts(template: &Template, condition: TermId) -> BTreeSet<TermId> {
    let (mut parts, mut open) = (BTreeSet::new(), vec![condition]);
    while let Some(part) = open.pop() {
        let operation = &template.terms[part].operation;
        if parts.insert(part) && !matches!(operation, Operation::Compare(..)) {
            open.extend(operation.operands());
        }
    }
    parts
}
