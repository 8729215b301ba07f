//! From a graph to steps: sums and scalings are fused, and powers become products and roots.
//!
//! Fusing changes the last bits of a value, which matters only where the two sides of a comparison are equal.
//! That has a probability above zero after `floor`, or `min` with a constant, so whatever depends on those
//! is computed exactly as written.
//! Elsewhere, the sign of a zero is not kept.

use std::collections::HashMap;
use std::f64::consts::LOG10_E;

use super::arithmetic::{Linear, MAX_TERMS, Squares};
use super::program::{Op, Program, Step};
use super::quantile::QuantileTable;
use super::simd::Affine;
use super::{Binary, Graph, Node, NodeId, Unary, elementary};
use crate::dist::Distribution;

/// The largest exponent that is multiplied out. The rounding error of the products grows with it.
const MAX_POWER: f64 = 16.0;

/// Variables of the graph that are not sources, but a marginal's value at an earlier node's `z`.
pub type Quantiles = HashMap<usize, (NodeId, Distribution)>;

/// The blocks of an output that the caller wants to see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    All,
    /// Those that may hold a failure.
    Failing,
}

pub fn compile(graph: &Graph, outputs: &[NodeId], quantiles: &Quantiles, wanted: Wanted) -> Program {
    let roots: Vec<NodeId> = outputs.iter().copied().chain(quantiles.values().map(|(z, _)| *z)).collect();
    let needed = graph.needed_by(&roots);
    let roles = roles(graph, &needed);
    let mut lowering = Lowering { graph, quantiles, steps: Vec::new(), sums: Vec::new() };
    for ((node, role), needed) in graph.nodes().iter().zip(&roles).zip(needed) {
        let mut sum = if needed { lowering.node(*node, role.literal) } else { Sum::of_constant(0.0) };
        // A long sum with several users is cheaper to compute once.
        if !sum.terms.is_empty() && role.users > 1 && (role.stored || sum.terms.len() > 2) {
            sum = Sum::of_step(lowering.store(&sum));
        }
        lowering.sums.push(sum);
    }
    for (index, output) in outputs.iter().enumerate() {
        let sum = lowering.sums[output.index()].clone();
        if wanted == Wanted::Failing && !sum.terms.is_empty() {
            lowering.push(Op::Margin(index, sum.linear()), &sum.steps());
        } else {
            let column = lowering.store(&sum);
            lowering.push(Op::Output(index), &[column]);
        }
    }
    Program::new(lowering.steps)
}

/// How a node is used, which decides whether it may be fused.
#[derive(Clone, Copy, Default)]
struct Role {
    /// Computed exactly as written.
    literal: bool,
    /// Some user cannot fuse with it. All users then take it from one column, so that they agree to the bit.
    stored: bool,
    users: usize,
}

fn roles(graph: &Graph, needed: &[bool]) -> Vec<Role> {
    let mut roles = vec![Role::default(); needed.len()];
    let is_constant = |id: NodeId| graph.as_constant(id).is_some();
    for id in graph.ids().filter(|id| needed[id.index()]) {
        let node = graph.node(id);
        let literal = node.operands().any(|operand| roles[operand.index()].literal)
            || match node {
                Node::Unary(Unary::Floor | Unary::Ceil, _) => true,
                Node::Binary(Binary::Min | Binary::Max | Binary::And | Binary::Or, a, b)
                | Node::Select(_, a, b) => is_constant(a) || is_constant(b),
                // The nudge that turns `<` into `<=`, which any other constant would swallow.
                Node::Unary(Unary::OrEqual, _) => true,
                _ => false,
            };
        let fuses = match node {
            Node::Unary(Unary::Neg | Unary::Exp, _) | Node::Binary(Binary::Add | Binary::Sub, ..) => true,
            Node::Binary(Binary::Mul, a, b) => is_constant(a) || is_constant(b),
            Node::Binary(Binary::Div, _, b) => is_constant(b),
            _ => false,
        };
        roles[id.index()].literal = literal;
        for operand in node.operands() {
            roles[operand.index()].users += 1;
            roles[operand.index()].stored |= literal || !fuses;
        }
    }
    roles
}

/// `Σ coefficient·step + constant`, not yet computed.
#[derive(Clone)]
struct Sum {
    terms: Vec<(f64, usize)>,
    constant: f64,
}

impl Sum {
    fn of_constant(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    fn of_step(step: usize) -> Self {
        Self { terms: vec![(1.0, step)], constant: 0.0 }
    }

    fn steps(&self) -> Vec<usize> {
        self.terms.iter().map(|term| term.1).collect()
    }

    fn linear(&self) -> Linear {
        let coefficients = std::array::from_fn(|k| self.terms.get(k).map_or(0.0, |term| term.0));
        Linear { coefficients, constant: self.constant }
    }

    /// `None` where a number would overflow or underflow, as the formula's own values might not.
    fn scaled(&self, scale: impl Fn(f64) -> f64) -> Option<Self> {
        let checked = |x: f64| Some(scale(x)).filter(|y| y.is_normal() || (x == 0.0 && *y == 0.0));
        let terms = self.terms.iter().map(|&(coefficient, step)| Some((checked(coefficient)?, step)));
        Some(Self { terms: terms.collect::<Option<_>>()?, constant: checked(self.constant)? })
    }

    /// Terms with opposite signs are merged only for a step that `is_finite`: `∞ − ∞ + ∞` must stay undefined.
    fn plus(&self, sign: f64, other: &Self, is_finite: impl Fn(usize) -> bool) -> Self {
        let mut terms = self.terms.clone();
        for &(coefficient, step) in &other.terms {
            let merges = |earlier: f64| is_finite(step) || earlier * sign * coefficient > 0.0;
            match terms.iter_mut().find(|term| term.1 == step && merges(term.0)) {
                Some(term) => term.0 += sign * coefficient,
                None => terms.push((sign * coefficient, step)),
            }
        }
        Self { terms, constant: self.constant + sign * other.constant }
    }
}

struct Lowering<'a> {
    graph: &'a Graph,
    quantiles: &'a Quantiles,
    steps: Vec<Step>,
    /// One for each node so far.
    sums: Vec<Sum>,
}

impl Lowering<'_> {
    fn push(&mut self, op: Op, inputs: &[usize]) -> usize {
        self.steps.push(Step { op, inputs: inputs.to_vec() });
        self.steps.len() - 1
    }

    /// The step that holds the sum's values.
    fn store(&mut self, sum: &Sum) -> usize {
        match sum.terms[..] {
            [] => self.push(Op::Fill(sum.constant), &[]),
            [(1.0, step)] if sum.constant == 0.0 => step,
            _ => match self.squares(sum) {
                Some((squares, inputs)) => self.push(Op::Squares(squares), &inputs),
                None => self.push(Op::Linear(sum.linear()), &sum.steps()),
            },
        }
    }

    /// The sum as a function of the bases, if it is of two squares.
    fn squares(&self, sum: &Sum) -> Option<(Squares, [usize; 2])> {
        let base = |step: usize| match self.steps[step].op {
            Op::Power(affine, 2) => Some((affine, self.steps[step].inputs[0])),
            _ => None,
        };
        let [(_, a), (_, b)] = sum.terms[..] else { return None };
        let (a, b) = (base(a)?, base(b)?);
        Some((Squares { bases: [a.0, b.0], sum: sum.linear() }, [a.1, b.1]))
    }

    fn column(&mut self, id: NodeId) -> usize {
        self.store(&self.sums[id.index()].clone())
    }

    fn apply(&mut self, op: Op, operands: impl IntoIterator<Item = NodeId>) -> Sum {
        let inputs: Vec<usize> = operands.into_iter().map(|operand| self.column(operand)).collect();
        Sum::of_step(self.push(op, &inputs))
    }

    fn node(&mut self, node: Node, literal: bool) -> Sum {
        if !literal && let Some(sum) = self.fast(node) {
            return sum;
        }
        let op = match node {
            Node::Const(value) => return Sum::of_constant(value),
            Node::Var(variable) => match self.quantiles.get(&variable) {
                Some((z, marginal)) => {
                    return self.apply(Op::Quantile(Box::new(QuantileTable::new(marginal.clone()))), [*z]);
                }
                None => Op::Source(variable),
            },
            Node::Unary(op, _) => Op::Unary(op),
            Node::Binary(op, ..) => Op::Binary(op),
            Node::Select(..) => Op::Select,
        };
        self.apply(op, node.operands())
    }

    /// A faster way to the node's value, if there is one.
    fn fast(&mut self, node: Node) -> Option<Sum> {
        let constant = |id: NodeId| self.graph.as_constant(id);
        match node {
            Node::Unary(Unary::Neg, a) => self.sums[a.index()].scaled(|x| -x),
            Node::Unary(Unary::Exp, a) => {
                let (affine, step) = self.affine(a);
                Some(Sum::of_step(self.push(Op::Exp(affine), &[step])))
            }
            Node::Unary(Unary::Sqrt, a) => {
                let (squares, inputs) = self.squares(&self.sums[a.index()])?;
                Some(Sum::of_step(self.push(Op::RootOfSquares(squares), &inputs)))
            }
            Node::Unary(Unary::Ln, a) => Some(self.apply(Op::Function(elementary::ln), [a])),
            Node::Unary(Unary::Sin, a) => Some(self.apply(Op::Function(elementary::sin), [a])),
            Node::Unary(Unary::Cos, a) => Some(self.apply(Op::Function(elementary::cos), [a])),
            Node::Unary(Unary::Log10, a) => {
                self.apply(Op::Function(elementary::ln), [a]).scaled(|x| x * LOG10_E)
            }
            Node::Binary(Binary::Add, a, b) => Some(self.add(a, 1.0, b)),
            Node::Binary(Binary::Sub, a, b) => Some(self.add(a, -1.0, b)),
            Node::Binary(Binary::Mul, a, b) => match (constant(a), constant(b)) {
                (Some(factor), _) => self.sums[b.index()].scaled(|x| x * factor),
                (_, Some(factor)) => self.sums[a.index()].scaled(|x| x * factor),
                _ => Some(self.pair(a, b, Binary::Mul, Op::Product)),
            },
            Node::Binary(Binary::Div, a, b) => match constant(b) {
                Some(divisor) => self.sums[a.index()].scaled(|x| x / divisor),
                None => Some(self.pair(a, b, Binary::Div, Op::Quotient)),
            },
            Node::Binary(Binary::Pow, a, b) => Some(match constant(b) {
                Some(p @ (2.0 | 3.0 | 4.0)) => {
                    let (affine, step) = self.affine(a);
                    Sum::of_step(self.push(Op::Power(affine, p as u8), &[step]))
                }
                Some(p) if p != 0.0 && p.abs() <= MAX_POWER && (2.0 * p).fract() == 0.0 => self.power(a, p),
                _ => self.apply(Op::FunctionOfTwo(elementary::pow), [a, b]),
            }),
            Node::Binary(Binary::Hypot, a, b) => {
                Some(self.apply(Op::FunctionOfTwo(elementary::hypot), [a, b]))
            }
            _ => None,
        }
    }

    /// The node as a function of one column.
    fn affine(&mut self, id: NodeId) -> (Affine, usize) {
        let sum = &self.sums[id.index()];
        match sum.terms[..] {
            [(scale, step)] => (Affine { scale, shift: sum.constant }, step),
            _ => (Affine::IDENTITY, self.column(id)),
        }
    }

    /// A product or a quotient, with each operand's scale and shift fused into it.
    fn pair(&mut self, a: NodeId, b: NodeId, plain: Binary, fused: fn([Affine; 2]) -> Op) -> Sum {
        let ((first, a), (second, b)) = (self.affine(a), self.affine(b));
        let op =
            if [first, second] == [Affine::IDENTITY; 2] { Op::Binary(plain) } else { fused([first, second]) };
        Sum::of_step(self.push(op, &[a, b]))
    }

    /// `a + sign·b`. Operands are stored, the longer first, until the sum has at most [`MAX_TERMS`] terms.
    fn add(&mut self, a: NodeId, sign: f64, b: NodeId) -> Sum {
        loop {
            let (left, right) = (&self.sums[a.index()], &self.sums[b.index()]);
            let sum = left.plus(sign, right, |step| matches!(self.steps[step].op, Op::Source(_)));
            if sum.terms.len() <= MAX_TERMS {
                return sum;
            }
            let longer = if left.terms.len() >= right.terms.len() { a } else { b };
            self.sums[longer.index()] = Sum::of_step(self.column(longer));
        }
    }

    /// A whole or half power, by repeated squaring.
    fn power(&mut self, base: NodeId, exponent: f64) -> Sum {
        let mut square = self.column(base);
        let halves = (2.0 * exponent.abs()) as u32;
        let mut factors = Vec::new();
        if halves % 2 == 1 {
            factors.push(self.push(Op::Unary(Unary::Sqrt), &[square]));
        }
        for bit in 1..=halves.ilog2() {
            if halves >> bit & 1 == 1 {
                factors.push(square);
            }
            // The last square is not used, and so never runs.
            square = self.push(Op::Binary(Binary::Mul), &[square, square]);
        }
        let mut product = factors[0];
        for &factor in &factors[1..] {
            product = self.push(Op::Binary(Binary::Mul), &[product, factor]);
        }
        if exponent < 0.0 {
            let one = self.push(Op::Fill(1.0), &[]);
            product = self.push(Op::Binary(Binary::Div), &[one, product]);
        }
        Sum::of_step(product)
    }
}
