//! An event as a tree of comparisons, joined by "all" and "any".
//!
//! A method asks the tree for what it needs: one margin, the comparisons, or its own [`EventTree::fold`].

use std::collections::{BTreeSet, HashMap};

use typed_index_collections::TiVec;

use super::{Binary, Graph, Node, NodeId, Unary, Undefined};
use crate::index::index_type;
use crate::numeric::Interval;

index_type! {
    /// A gate's place in its tree. Its inputs come before it.
    pub struct GateId;
}

/// How a difference stands to zero where a comparison holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<`
    Below,
    /// `<=`. A tie has a probability of its own after `floor`, or `min` with a constant.
    AtMost,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    pub difference: NodeId,
    pub relation: Relation,
}

impl Comparison {
    /// A node that is below zero exactly where the comparison holds.
    pub fn margin(self, graph: &mut Graph) -> NodeId {
        match self.relation {
            Relation::Below => self.difference,
            Relation::AtMost => graph.unary(Unary::OrEqual, self.difference),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Gate {
    Compare(Comparison),
    All(Vec<GateId>),
    Any(Vec<GateId>),
}

impl Gate {
    pub fn below_zero(difference: NodeId) -> Self {
        Self::Compare(Comparison { difference, relation: Relation::Below })
    }
}

/// A gate, with what a fold has made of its inputs.
pub enum Folded<T> {
    Compare(Comparison),
    All(Vec<T>),
    Any(Vec<T>),
}

/// The last gate is the event itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EventTree {
    gates: TiVec<GateId, Gate>,
}

impl EventTree {
    pub fn below_zero(margin: NodeId) -> Self {
        Self { gates: vec![Gate::below_zero(margin)].into() }
    }

    /// The union of one event or more.
    pub fn any<'a>(events: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        let inputs: Vec<GateId> =
            events.into_iter().map(|event| event.fold(|gate| union.push(gate.into()))).collect();
        if inputs.len() > 1 {
            union.push(Gate::Any(inputs));
        }
        union
    }

    pub fn push(&mut self, gate: Gate) -> GateId {
        self.gates.push_and_get_key(gate)
    }

    pub fn comparisons(&self) -> impl Iterator<Item = Comparison> {
        self.gates.iter().filter_map(|gate| match gate {
            Gate::Compare(comparison) => Some(*comparison),
            Gate::All(_) | Gate::Any(_) => None,
        })
    }

    /// The comparison, if the event is only one.
    pub fn as_comparison(&self) -> Option<Comparison> {
        self.comparisons().next().filter(|_| self.gates.len() == 1)
    }

    /// Works from the comparisons up to the event.
    pub fn fold<T: Clone>(&self, mut step: impl FnMut(Folded<T>) -> T) -> T {
        let mut results: TiVec<GateId, T> = TiVec::new();
        for gate in &self.gates {
            let of = |inputs: &[GateId]| inputs.iter().map(|&input| results[input].clone()).collect();
            results.push(step(match gate {
                Gate::Compare(comparison) => Folded::Compare(*comparison),
                Gate::All(inputs) => Folded::All(of(inputs)),
                Gate::Any(inputs) => Folded::Any(of(inputs)),
            }));
        }
        results.pop().expect("an event has a gate")
    }

    /// A node that is below zero exactly where the event occurs.
    pub fn margin(&self, graph: &mut Graph) -> NodeId {
        self.fold(|gate| match gate {
            Folded::Compare(comparison) => comparison.margin(graph),
            Folded::All(margins) => graph.fold(Binary::And, &margins),
            Folded::Any(margins) => graph.fold(Binary::Or, &margins),
        })
    }

    /// The same tree over other differences, given in the order of [`Self::comparisons`].
    pub fn with_differences(&self, differences: impl IntoIterator<Item = NodeId>) -> Self {
        let mut tree = self.clone();
        let places = tree.gates.iter_mut().filter_map(|gate| match gate {
            Gate::Compare(comparison) => Some(&mut comparison.difference),
            Gate::All(_) | Gate::Any(_) => None,
        });
        places.zip(differences).for_each(|(place, difference)| *place = difference);
        tree
    }

    /// Copies what the event needs of `graph`, as [`Graph::copy_into`] does.
    pub fn copy_into(
        &self,
        graph: &Graph,
        into: &mut Graph,
        variable: impl FnMut(&mut Graph, usize) -> NodeId,
    ) -> Self {
        self.with_differences(graph.copy_into(into, &self.differences(), variable))
    }

    pub fn differences(&self) -> Vec<NodeId> {
        self.comparisons().map(|comparison| comparison.difference).collect()
    }

    /// The event that this one does not occur, by De Morgan's laws, less its boundary.
    pub fn complement(&self, graph: &mut Graph) -> Self {
        let opposite = |gate: &Gate| match gate {
            Gate::Compare(comparison) => Gate::below_zero(graph.unary(Unary::Neg, comparison.difference)),
            Gate::All(inputs) => Gate::Any(inputs.clone()),
            Gate::Any(inputs) => Gate::All(inputs.clone()),
        };
        Self { gates: self.gates.iter().map(opposite).collect() }
    }

    /// The same event with `min(a, b) < 0` written as `a < 0 or b < 0`, and `max` likewise with `and`.
    /// A `max` that may be undefined in `ranges` stays whole: it has no guard, and an `and` has.
    pub fn with_extremes_as_gates(&self, graph: &Graph, ranges: &[Interval]) -> Self {
        let enclosures = graph.enclosures(ranges);
        let as_gate = |part: NodeId| match graph.node(part) {
            Node::Binary(Binary::Min, a, b) => Some(Folded::Any(vec![a, b])),
            Node::Binary(Binary::Max, a, b) if enclosures[part.index()].undefined == Undefined::Nowhere => {
                Some(Folded::All(vec![a, b]))
            }
            _ => None,
        };
        let mut tree = Self::default();
        self.fold(|gate| match gate {
            Folded::Compare(comparison) => tree.push_extremes(comparison, &as_gate),
            gate => tree.push(gate.into()),
        });
        tree
    }

    fn push_extremes(
        &mut self,
        Comparison { difference, relation }: Comparison,
        as_gate: &dyn Fn(NodeId) -> Option<Folded<NodeId>>,
    ) -> GateId {
        let (mut parts, mut open) = (BTreeSet::new(), vec![difference]);
        while let Some(part) = open.pop() {
            if let (true, Some(Folded::Any(inputs) | Folded::All(inputs))) =
                (parts.insert(part), as_gate(part))
            {
                open.extend(inputs);
            }
        }
        let mut gates = HashMap::new();
        for part in parts {
            let of = |inputs: Vec<NodeId>| inputs.iter().map(|input| gates[input]).collect();
            let gate = match as_gate(part) {
                Some(Folded::Any(inputs)) => Gate::Any(of(inputs)),
                Some(Folded::All(inputs)) => Gate::All(of(inputs)),
                _ => Gate::Compare(Comparison { difference: part, relation }),
            };
            gates.insert(part, self.push(gate));
        }
        gates[&difference]
    }
}

impl From<Folded<GateId>> for Gate {
    fn from(gate: Folded<GateId>) -> Self {
        match gate {
            Folded::Compare(comparison) => Self::Compare(comparison),
            Folded::All(inputs) => Self::All(inputs),
            Folded::Any(inputs) => Self::Any(inputs),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    /// Whether the event occurs at each corner of a grid that has ties.
    fn outcomes(tree: &EventTree, graph: &mut Graph) -> Vec<bool> {
        let margin = tree.margin(graph);
        let at = |corner: i32| [corner % 3, corner / 3 % 3, corner / 9].map(|digit| f64::from(digit - 1));
        (0..27).map(|corner| graph.values(&at(corner))[margin.index()] < 0.0).collect()
    }

    fn event(condition: &str) -> (EventTree, Graph) {
        let problem =
            Model::of(&format!("a ~ N(0, 1)\nb ~ N(0, 1)\nc ~ N(0, 1)\nfail when {condition}")).problem;
        (problem.modes.raw[0].event.clone(), problem.graph)
    }

    #[test]
    fn a_condition_keeps_its_structure_and_its_ties() {
        let (tree, mut graph) = event("a <= 0 or (b < 0 and c < 0)");
        let written = tree.fold(|gate: Folded<String>| match gate {
            Folded::Compare(comparison) => format!("{:?}", comparison.relation),
            Folded::All(inputs) => format!("all({})", inputs.join(" ")),
            Folded::Any(inputs) => format!("any({})", inputs.join(" ")),
        });
        assert_eq!(written, "any(AtMost all(Below Below))");
        let expected: Vec<bool> = (0..27).map(|corner| corner % 3 < 2 || corner / 3 == 0).collect();
        assert_eq!(outcomes(&tree, &mut graph), expected);
    }

    #[test]
    fn extremes_become_gates_without_changing_the_event() {
        let (tree, mut graph) = event("min(a, max(b, c)) <= 0");
        let opened = tree.with_extremes_as_gates(&graph, &[Interval::new(-1.0, 1.0); 3]);
        assert_eq!(opened.comparisons().count(), 3);
        assert_eq!(outcomes(&opened, &mut graph), outcomes(&tree, &mut graph));
    }

    #[test]
    fn a_max_that_may_be_undefined_does_not_become_a_guard() {
        let (tree, graph) = event("max(a, sqrt(b) - 1) < 0");
        assert_eq!(tree.with_extremes_as_gates(&graph, &[Interval::new(-1.0, 1.0); 3]), tree);
    }

    #[test]
    fn the_complement_occurs_where_the_event_does_not() {
        let (tree, mut graph) = event("a < 0.5 and b < 0.5 or c > 0.5");
        let complement = tree.complement(&mut graph);
        let opposite: Vec<bool> = outcomes(&tree, &mut graph).iter().map(|occurs| !occurs).collect();
        assert_eq!(outcomes(&complement, &mut graph), opposite);
    }
}
