//! Where a divisor changes sign, and the formulas held just short of that place.

use std::collections::BTreeSet;
use std::f64::consts::{FRAC_PI_2, PI};

use crate::kernel::{Binary, Graph, Node, NodeId, Unary};
use crate::numeric::Interval;

/// A formula is held this share of the way from a pole to the means: near enough for the pole to decide the
/// verdict, and far enough to be clear of rounding.
const CLEARANCE: f64 = 1e-9;

/// A part of a divisor that can change the sign of the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor {
    pub node: NodeId,
    zeros: Zeros,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Zeros {
    /// The node is the factor itself.
    Own,
    /// The node is the factor's angle.
    Sine,
    Cosine,
}

/// One value of a node, at which a divisor changes sign.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub node: NodeId,
    at: f64,
    /// 1 if the way to it leads down, and -1 if it leads up.
    side: f64,
    clearance: f64,
}

/// An even power has none, since it keeps its sign.
pub fn factors(graph: &Graph, divisor: NodeId) -> BTreeSet<Factor> {
    let (mut found, mut seen, mut open) = (BTreeSet::new(), BTreeSet::new(), vec![divisor]);
    while let Some(node) = open.pop() {
        if !seen.insert(node) {
            continue;
        }
        match graph.node(node) {
            Node::Const(_) | Node::Unary(Unary::Abs | Unary::Sqrt | Unary::Exp, _) => {}
            Node::Binary(Binary::Mul, a, b) => open.extend([a, b]),
            // Its own divisor is on the list too.
            Node::Binary(Binary::Div, a, _) | Node::Unary(Unary::Neg | Unary::Cbrt, a) => open.push(a),
            Node::Binary(Binary::Pow, base, power) => {
                if graph.as_constant(power).is_some_and(|power| power % 2.0 == 1.0) {
                    open.push(base);
                }
            }
            Node::Unary(Unary::Sin | Unary::Tan, node) => found.extend([Factor { node, zeros: Zeros::Sine }]),
            Node::Unary(Unary::Cos, node) => found.extend([Factor { node, zeros: Zeros::Cosine }]),
            _ => found.extend([Factor { node, zeros: Zeros::Own }]),
        }
    }
    found
}

impl Factor {
    /// The nearest edge on each side of the node's value `from`. `at_means` is its value there.
    pub fn edges(self, from: f64, at_means: f64) -> Vec<Edge> {
        let around = |phase: f64| {
            let below = ((from - phase) / PI).floor() * PI + phase;
            vec![below, below + PI]
        };
        let places = match self.zeros {
            Zeros::Own => vec![0.0],
            Zeros::Sine => around(0.0),
            Zeros::Cosine => around(FRAC_PI_2),
        };
        let edge = |at: f64| Edge {
            node: self.node,
            at,
            side: (from - at).signum(),
            clearance: CLEARANCE * (at_means - at).abs(),
        };
        // With the means on the pole itself, neither side is the way to it.
        places.into_iter().map(edge).filter(|edge| edge.clearance.is_normal()).collect()
    }
}

impl Edge {
    /// Positive on the way to the edge, and negative past it.
    pub fn gap(self, value: f64) -> f64 {
        self.side * (value - self.at)
    }

    pub fn gap_node(self, graph: &mut Graph, node: NodeId) -> NodeId {
        let at = graph.constant(self.at);
        if self.side > 0.0 {
            graph.binary(Binary::Sub, node, at)
        } else {
            graph.binary(Binary::Sub, at, node)
        }
    }

    pub fn is_clear_of(self, values: Interval) -> bool {
        values.ends().into_iter().all(|value| self.gap(value) >= 0.0)
    }

    fn stop(self, graph: &mut Graph, node: NodeId) -> NodeId {
        let last = graph.constant(self.at + self.side * self.clearance);
        graph.binary(if self.side > 0.0 { Binary::Max } else { Binary::Min }, node, last)
    }
}

/// Adds `roots` to the graph again, with each edge's node stopped just short of it.
///
/// A condition that holds none of the `quotients` is left as it is: it may be the sheet's own guard.
pub fn held(graph: &mut Graph, roots: &[NodeId], edges: &[Edge], quotients: &[NodeId]) -> Vec<NodeId> {
    let (needed, divides) = (graph.needed_by(roots), graph.dependent_on(quotients));
    let mut copies: Vec<NodeId> = graph.ids().collect();
    for id in graph.ids().filter(|id| needed[id.index()]) {
        let value = |operand: NodeId| copies[operand.index()];
        let condition = |operand: NodeId| if divides[operand.index()] { value(operand) } else { operand };
        let copy = match graph.node(id) {
            Node::Const(_) | Node::Var(_) => id,
            Node::Unary(op, a) => graph.unary(op, value(a)),
            Node::Binary(op @ (Binary::And | Binary::Or), a, b) => {
                graph.binary(op, condition(a), condition(b))
            }
            Node::Binary(op, a, b) => graph.binary(op, value(a), value(b)),
            Node::Select(test, a, b) => graph.select(condition(test), value(a), value(b)),
        };
        copies[id.index()] =
            edges.iter().filter(|edge| edge.node == id).fold(copy, |copy, edge| edge.stop(graph, copy));
    }
    roots.iter().map(|&root| if divides[root.index()] { copies[root.index()] } else { root }).collect()
}
