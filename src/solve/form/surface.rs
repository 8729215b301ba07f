//! One smooth branch of a limit state, as constraints in standard normal space.

use crate::kernel::{Binary, EventTree, Gate, Graph, Node, NodeId, Unary};
use crate::numeric::{dot, norm, scaled};
use crate::solve::branches;
use crate::solve::event::Event;

/// The cosine between normals that are opposite but for rounding.
const OPPOSITE: f64 = -1.0 + 1e-9;
/// Each edge of a region where the formula is undefined costs searches of its own.
const MOST_DOMAIN_EDGES: usize = 32;
/// A product is split no further once this many factors wait, since each one doubles the branches.
const FACTOR_LIMIT: usize = 5;

/// The branch fails where every constraint is below zero.
pub struct Surface<'a> {
    /// The branch as an event of its own.
    pub event: Event<'a>,
    constraints: Vec<NodeId>,
    /// It is the limit state as written, and not a part of it.
    pub whole: bool,
}

/// A constraint near a point, scaled so that `distance + normal·step` is its value after a step.
pub struct Tangent {
    pub distance: f64,
    pub normal: Vec<f64>,
    /// The length of the gradient before scaling.
    pub slope: f64,
}

impl Tangent {
    /// Whether the two are opposite sides of a slab.
    pub fn faces(&self, other: &Self) -> bool {
        dot(&self.normal, &other.normal) < OPPOSITE
    }
}

/// The branches of the event, with the regions where it is undefined if `with_undefined`.
pub fn all<'a>(event: &Event<'a>, with_undefined: bool) -> Vec<Surface<'a>> {
    let mut graph = event.graph.clone();
    let typical = event.joint.physical(&vec![0.0; event.dimension()]);
    let by_signs = event.tree.as_comparison().and_then(|only| by_signs(&mut graph, only.difference));
    let split = branches::split(
        &mut graph,
        &by_signs.map_or_else(|| event.tree.clone(), EventTree::below_zero),
        &typical,
    );
    let mut branches = split.all;
    branches.retain(|constraints| !constraints.is_empty());
    if branches.is_empty() || !split.is_exact || by_signs.is_some() {
        branches.insert(0, vec![event.margin]);
    }
    if with_undefined {
        let edges = event.graph.nodes().iter().filter_map(|&node| domain(&mut graph, node));
        branches.extend(edges.take(MOST_DOMAIN_EDGES).map(|edge| vec![edge]));
    }
    let surface = |constraints: &Vec<NodeId>| Surface {
        whole: *constraints == [event.margin],
        ..Surface::new(event, &graph, constraints)
    };
    branches.iter().map(surface).collect()
}

/// Rewrites "a product is negative" as "its factors differ in sign", which shows each factor's own zero.
fn by_signs(graph: &mut Graph, difference: NodeId) -> Option<NodeId> {
    let mut factors = Vec::new();
    let mut open = vec![difference];
    while let Some(id) = open.pop() {
        match graph.node(id) {
            Node::Binary(Binary::Mul | Binary::Div, a, b) if factors.len() + open.len() < FACTOR_LIMIT => {
                open.extend([a, b])
            }
            _ => factors.push(id),
        }
    }
    if factors.iter().filter(|&&id| graph.as_constant(id).is_none()).count() < 2 {
        return None;
    }
    let opposite = |a: NodeId, b: NodeId| {
        let (minus_a, minus_b) = (graph.unary(Unary::Neg, a), graph.unary(Unary::Neg, b));
        let ways = [graph.binary(Binary::Max, a, minus_b), graph.binary(Binary::Max, minus_a, b)];
        graph.fold(Binary::Min, &ways)
    };
    factors.into_iter().reduce(opposite)
}

/// A margin that is below zero where `node` is undefined.
fn domain(graph: &mut Graph, node: Node) -> Option<NodeId> {
    match node {
        Node::Unary(op, a) => op.domain().map(|domain| {
            if domain.high.is_infinite() {
                let low = graph.constant(domain.low);
                return graph.binary(Binary::Sub, a, low);
            }
            let (middle, reach) = (graph.constant(domain.middle()), graph.constant(0.5 * domain.width()));
            let offset = graph.binary(Binary::Sub, a, middle);
            let distance = graph.unary(Unary::Abs, offset);
            graph.binary(Binary::Sub, reach, distance)
        }),
        Node::Binary(Binary::Pow, a, b) if graph.as_constant(b).is_none_or(|power| power.fract() != 0.0) => {
            Some(a)
        }
        _ => None,
    }
    .filter(|&edge| graph.as_constant(edge).is_none())
}

impl<'a> Surface<'a> {
    pub fn new(event: &Event<'a>, source: &Graph, constraints: &[NodeId]) -> Self {
        let mut all = EventTree::default();
        let inputs = constraints.iter().map(|&constraint| all.push(Gate::below_zero(constraint))).collect();
        all.push(Gate::All(inputs));
        let event = event.with_tree(source, &all);
        Self { constraints: event.tree.differences(), event, whole: false }
    }

    pub fn values(&self, u: &[f64]) -> Vec<f64> {
        let values = self.event.graph.values(&self.event.joint.physical(u));
        self.constraints.iter().map(|id| values[id.index()]).collect()
    }

    pub fn holds_at(&self, u: &[f64]) -> bool {
        self.values(u).iter().all(|&value| value < 0.0)
    }

    /// `None` where a constraint is undefined, or is violated and has no slope to follow.
    pub fn tangents(&self, u: &[f64]) -> Option<Vec<Tangent>> {
        let Event { graph, joint, .. } = &self.event;
        let z = joint.correlate(u);
        let (x, stretch): (Vec<f64>, Vec<f64>) = (joint.marginals.iter().zip(z))
            .map(|(marginal, z)| (marginal.at_normal(z), marginal.slope(z)))
            .unzip();
        let values = graph.values(&x);
        let tangent = |&id: &NodeId| {
            let by_z: Vec<f64> =
                graph.gradient(id, &values, x.len()).iter().zip(&stretch).map(|(a, b)| a * b).collect();
            let gradient = joint.pull_back(&by_z);
            let (value, slope) = (values[id.index()], norm(&gradient));
            if (value / slope).is_finite() && (1.0 / slope).is_normal() {
                Some(Tangent { distance: value / slope, normal: scaled(&gradient, 1.0 / slope), slope })
            } else {
                (value < 0.0).then(|| Tangent { distance: -1.0, normal: vec![0.0; x.len()], slope: -value })
            }
        };
        self.constraints.iter().map(tangent).collect()
    }
}
