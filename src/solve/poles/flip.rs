//! Whether the verdict flips at a pole: the formulas on each side of it, and held short of it.

use super::edge::{Edge, held};
use crate::kernel::{Comparison, EventTree, Folded, Graph, NodeId, Relation};
use crate::solve::fails;

/// Three verdicts as bits, each set for failure: before the pole, past it, and past it with the formulas held.
type Verdicts = u8;
const ALWAYS_SAFE: Verdicts = 0b000;
const ALWAYS_FAILED: Verdicts = 0b111;
const TURNS_SAFE: Verdicts = 0b101;
const TURNS_FAILED: Verdicts = 0b010;

#[derive(Clone)]
pub struct Flip {
    pub fails_on_the_way: bool,
    /// Those that flip with the system.
    pub comparisons: Vec<Comparison>,
}

pub struct FlipTest<'a> {
    graph: Graph,
    system: &'a EventTree,
    /// The held difference of each of the system's comparisons.
    held: Vec<NodeId>,
    follows_edge: Vec<bool>,
}

impl<'a> FlipTest<'a> {
    pub fn new(graph: &Graph, system: &'a EventTree, edge: Edge, quotients: &[NodeId]) -> Self {
        let (follows_edge, mut graph) = (graph.dependent_on(&[edge.node]), graph.clone());
        let held = held(&mut graph, &system.differences(), &[edge], quotients);
        Self { graph, system, held, follows_edge }
    }

    /// `None` unless the system's verdict flips between the points, and holding the formulas undoes that.
    pub fn between(&self, points: &[Vec<f64>; 2]) -> Option<Flip> {
        let [before, past] = points.each_ref().map(|x| self.graph.values(x));
        let each = self.system.comparisons().zip(&self.held).map(|(comparison, &held)| {
            let readings = [(&before, comparison.difference), (&past, comparison.difference), (&past, held)];
            let bits = readings.map(|(values, node)| u8::from(occurs(comparison, values[node.index()])));
            (comparison, bits[0] << 2 | bits[1] << 1 | bits[2])
        });
        let each: Vec<(Comparison, Verdicts)> = each.collect();
        let mut in_order = each.iter().map(|entry| entry.1);
        let possible = self.system.fold(|gate| match gate {
            Folded::Compare(comparison) => match in_order.next() {
                // Elsewhere along the pole, a comparison that has nothing to do with it may go either way.
                Some(ALWAYS_SAFE | ALWAYS_FAILED) if !self.follows_edge[comparison.difference.index()] => {
                    vec![ALWAYS_SAFE, ALWAYS_FAILED]
                }
                verdicts => Vec::from_iter(verdicts),
            },
            Folded::All(inputs) => combined(inputs, |a, b| a & b),
            Folded::Any(inputs) => combined(inputs, |a, b| a | b),
        });
        let flip = [TURNS_SAFE, TURNS_FAILED].into_iter().find(|flip| possible.contains(flip))?;
        let comparisons = each.iter().filter(|entry| entry.1 == flip).map(|entry| entry.0).collect();
        Some(Flip { fails_on_the_way: flip == TURNS_SAFE, comparisons })
    }
}

/// Whether a comparison with this difference counts towards failure.
pub fn occurs(comparison: Comparison, difference: f64) -> bool {
    fails(difference) || comparison.relation == Relation::AtMost && difference == 0.0
}

/// Every result of joining one choice from each input.
fn combined(inputs: Vec<Vec<Verdicts>>, join: fn(Verdicts, Verdicts) -> Verdicts) -> Vec<Verdicts> {
    let both = |a: Vec<Verdicts>, b: Vec<Verdicts>| {
        let is_made = |result: &Verdicts| a.iter().any(|&a| b.iter().any(|&b| join(a, b) == *result));
        (ALWAYS_SAFE..=ALWAYS_FAILED).filter(is_made).collect()
    };
    inputs.into_iter().reduce(both).unwrap_or_default()
}
