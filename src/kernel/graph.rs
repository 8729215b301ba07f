//! Formulas as a graph in SI units, with constants folded and equal subexpressions shared.
//!
//! A node's operands always come before it, so every pass is a loop and none can overflow the stack.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Const(f64),
    /// The random variable with this index.
    Var(usize),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    /// `if(condition, a, b)`. A condition is a margin: it holds where it is below zero.
    Select(NodeId, NodeId, NodeId),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = NodeId> {
        match self {
            Self::Const(_) | Self::Var(_) => [None, None, None],
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::Select(c, a, b) => [Some(c), Some(a), Some(b)],
        }
        .into_iter()
        .flatten()
    }
}

/// A node compared by its bits, so that it can key a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key([u64; 2]);

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0[0].rotate_left(29) ^ self.0[1]);
    }
}

impl From<Node> for Key {
    fn from(node: Node) -> Self {
        let pair = |a: NodeId, b: NodeId| u64::from(a.0) << 32 | u64::from(b.0);
        Self(match node {
            Node::Const(value) => [0, value.to_bits()],
            Node::Var(index) => [1, index as u64],
            Node::Unary(op, a) => [2 | (op as u64) << 8, pair(a, a)],
            Node::Binary(op, a, b) => [3 | (op as u64) << 8, pair(a, b)],
            Node::Select(c, a, b) => [4 | u64::from(c.0) << 8, pair(a, b)],
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    known: HashMap<Key, NodeId>,
}

impl Graph {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    /// The node's value, if it is not random.
    pub fn as_constant(&self, id: NodeId) -> Option<f64> {
        match self.node(id) {
            Node::Const(value) => Some(value),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: f64) -> NodeId {
        self.intern(Node::Const(value))
    }

    pub fn var(&mut self, index: usize) -> NodeId {
        self.intern(Node::Var(index))
    }

    pub fn unary(&mut self, op: Unary, a: NodeId) -> NodeId {
        match self.as_constant(a) {
            Some(x) => self.constant(op.apply(x)),
            None => self.intern(Node::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: NodeId, b: NodeId) -> NodeId {
        use Binary::{Add, And, Div, Max, Min, Mul, Or, Pow, Sub};
        match (op, self.as_constant(a), self.as_constant(b)) {
            (_, Some(x), Some(y)) => self.constant(op.apply(x, y)),
            (Add | Sub, _, Some(0.0)) | (Mul | Div | Pow, _, Some(1.0)) => a,
            (Add, Some(0.0), _) | (Mul, Some(1.0), _) => b,
            (Min | Max | And | Or, ..) if a == b => a,
            _ => self.intern(Node::Binary(op, a, b)),
        }
    }

    pub fn select(&mut self, condition: NodeId, a: NodeId, b: NodeId) -> NodeId {
        match self.as_constant(condition) {
            Some(margin) if margin.is_nan() => condition,
            Some(margin) if margin < 0.0 => a,
            Some(_) => b,
            None => self.intern(Node::Select(condition, a, b)),
        }
    }

    /// An operation on the first two nodes, then on that and the third, and so on. There is at least one.
    pub fn fold(&mut self, op: Binary, operands: &[NodeId]) -> NodeId {
        operands[1..].iter().fold(operands[0], |folded, &next| self.binary(op, folded, next))
    }

    fn intern(&mut self, node: Node) -> NodeId {
        *self.known.entry(node.into()).or_insert_with(|| {
            self.nodes.push(node);
            NodeId(self.nodes.len() as u32 - 1)
        })
    }

    /// For each node, whether any of `roots` needs it.
    pub fn needed_by(&self, roots: &[NodeId]) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|root| needed[root.index()] = true);
        for index in (0..self.nodes.len()).rev() {
            if needed[index] {
                self.nodes[index].operands().for_each(|operand| needed[operand.index()] = true);
            }
        }
        needed
    }

    /// For each node, whether it is one of `sources` or is computed from one.
    pub fn dependent_on(&self, sources: &[NodeId]) -> Vec<bool> {
        let mut dependent = vec![false; self.nodes.len()];
        sources.iter().for_each(|source| dependent[source.index()] = true);
        for (index, node) in self.nodes.iter().enumerate() {
            dependent[index] |= node.operands().any(|operand| dependent[operand.index()]);
        }
        dependent
    }

    /// The indices of the variables that `roots` depend on, in order.
    pub fn variables_of(&self, roots: &[NodeId]) -> Vec<usize> {
        let needed = self.needed_by(roots);
        let mut variables: Vec<usize> = (self.nodes.iter().zip(needed))
            .filter_map(|(node, needed)| match node {
                Node::Var(index) if needed => Some(*index),
                _ => None,
            })
            .collect();
        variables.sort_unstable();
        variables
    }

    /// Copies what `roots` need into `into`, with each variable replaced by what `variable` gives.
    pub fn copy_into(
        &self,
        into: &mut Graph,
        roots: &[NodeId],
        mut variable: impl FnMut(&mut Graph, usize) -> NodeId,
    ) -> Vec<NodeId> {
        let needed = self.needed_by(roots);
        let mut copies = vec![NodeId(0); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().filter(|(index, _)| needed[*index]) {
            let copy = |id: NodeId| copies[id.index()];
            copies[index] = match *node {
                Node::Const(value) => into.constant(value),
                Node::Var(old) => variable(into, old),
                Node::Unary(op, a) => into.unary(op, copy(a)),
                Node::Binary(op, a, b) => into.binary(op, copy(a), copy(b)),
                Node::Select(c, a, b) => into.select(copy(c), copy(a), copy(b)),
            };
        }
        roots.iter().map(|root| copies[root.index()]).collect()
    }

    /// Every node's value with the variables at `x`: the plain evaluator.
    pub fn values(&self, x: &[f64]) -> Vec<f64> {
        let mut values: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let at = |id: NodeId| values[id.index()];
            values.push(match *node {
                Node::Const(value) => value,
                Node::Var(index) => x[index],
                Node::Unary(op, a) => op.apply(at(a)),
                Node::Binary(op, a, b) => op.apply(at(a), at(b)),
                Node::Select(c, ..) if at(c).is_nan() => f64::NAN,
                Node::Select(c, a, b) => at(if at(c) < 0.0 { a } else { b }),
            });
        }
        values
    }

    /// The gradient of `root` in `dimension` variables by reverse-mode differentiation, from [`Self::values`].
    pub fn gradient(&self, root: NodeId, values: &[f64], dimension: usize) -> Vec<f64> {
        let mut gradient = vec![0.0; dimension];
        let mut adjoints = vec![0.0; root.index() + 1];
        adjoints[root.index()] = 1.0;
        let at = |id: NodeId| values[id.index()];
        for index in (0..=root.index()).rev() {
            let adjoint = adjoints[index];
            // Skipping zeros keeps an undefined branch that was not taken out of the result.
            if adjoint == 0.0 {
                continue;
            }
            match self.nodes[index] {
                Node::Const(_) => {}
                Node::Var(variable) => gradient[variable] += adjoint,
                Node::Unary(op, a) => adjoints[a.index()] += adjoint * op.derivative(at(a), values[index]),
                Node::Binary(op, a, b) => {
                    let (by_a, by_b) = op.derivatives(at(a), at(b), values[index]);
                    adjoints[a.index()] += adjoint * by_a;
                    adjoints[b.index()] += adjoint * by_b;
                }
                Node::Select(c, a, b) => adjoints[if at(c) < 0.0 { a } else { b }.index()] += adjoint,
            }
        }
        gradient
    }
}
