//! Recognising a quantity that is linear in the variables, from the structure of its formula.

use super::{Linear, Moments};
use crate::dist::normal;
use crate::kernel::{Binary, Graph, Linearity, Node, NodeId, Unary};
use crate::model::{Correlation, Problem, VariableId};

/// The largest chance of a sign change that still lets `abs(x)` stand for `x`.
const CERTAIN_SIGN: f64 = 1e-7;
/// The rounding error of a sum, relative to the sizes of its terms.
const CANCELLATION: f64 = 1e-14;
/// Ratios that differ by less than this share are equal but for rounding.
const SAME_RATIO: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Constant,
    Linear,
    /// A positive multiple of the square of this linear node.
    Square(NodeId),
    Other,
}

impl Shape {
    fn linearity(self) -> Linearity {
        match self {
            Self::Constant => Linearity::Constant,
            Self::Linear => Linearity::Linear,
            Self::Square(_) | Self::Other => Linearity::NonLinear,
        }
    }
}

pub struct AffineForm {
    pub linear: Linear,
    pub moments: Moments,
    /// The probability of the region where the formula departs from `linear`. It is not zero only for a
    /// magnitude, such as the resultant of two components of one force, whose sign is all but certain.
    pub neglected: f64,
}

pub fn linear(problem: &Problem, node: NodeId) -> Option<Linear> {
    affine_form(problem, &problem.graph, node).map(|affine| affine.linear)
}

/// The exact mean and standard deviation of a linear quantity.
pub fn moments(problem: &Problem, node: NodeId) -> Option<Moments> {
    let moments = affine_form(problem, &problem.graph, node)?.moments;
    (moments.mean.is_finite() && moments.sd.is_finite()).then_some(moments)
}

/// `root` as a linear form, where `graph` is over the problem's variables.
pub fn affine_form(problem: &Problem, graph: &Graph, root: NodeId) -> Option<AffineForm> {
    let means = problem.joint.means();
    let values = graph.values(&means);
    let tangent = |node| tangent(problem, graph, node, &means, &values);
    let needed = graph.needed_by(&[root]);
    let mut neglected = 0.0;
    let mut shapes = vec![Shape::Other; root.index() + 1];
    for id in graph.ids().filter(|id| needed[id.index()]) {
        let shape = |id: NodeId| shapes[id.index()];
        let mut magnitude = |base: NodeId| {
            let (linear, moments) = tangent(base);
            let chance = normal::sf(moments.mean.abs() / moments.sd);
            neglected += chance;
            if all_normal(problem, &linear) && chance < CERTAIN_SIGN { Shape::Linear } else { Shape::Other }
        };
        let alike = |a, b| proportional(&tangent(a).0, &tangent(b).0);
        let node = graph.node(id);
        let linearity = Linearity::of(node, |_| true, |operand| shape(operand).linearity());
        // What is not linear as it stands may be a magnitude, or on its way to one.
        let found = match node {
            _ if linearity == Linearity::Constant => Shape::Constant,
            _ if linearity == Linearity::Linear => Shape::Linear,
            Node::Unary(op, a) => match (op, shape(a)) {
                (Unary::Abs, Shape::Linear) => magnitude(a),
                (Unary::Sqrt, Shape::Square(base)) => magnitude(base),
                _ => Shape::Other,
            },
            Node::Binary(op, a, b) => {
                use {Binary::*, Shape::*};
                let (left, right) = (values[a.index()], values[b.index()]);
                match (op, shape(a), shape(b)) {
                    (Mul, Linear, Linear) if a == b => Square(a),
                    (Pow, Linear, Constant) if right == 2.0 => Square(a),
                    (Mul, Constant, Square(base)) if left > 0.0 => Square(base),
                    (Mul | Div, Square(base), Constant) if right > 0.0 => Square(base),
                    (Add, Square(a), Square(b)) if alike(a, b) => Square(a),
                    (Pow, Square(base), Constant) if right == 0.5 => magnitude(base),
                    (Hypot, Linear, Linear) if alike(a, b) => magnitude(a),
                    _ => Other,
                }
            }
            Node::Const(_) | Node::Var(_) | Node::Select(..) => Shape::Other,
        };
        if found == Shape::Other {
            return None;
        }
        shapes[id.index()] = found;
    }
    if matches!(shapes[root.index()], Shape::Square(_)) {
        return None;
    }
    let (linear, moments) = tangent(root);
    Some(AffineForm { linear, moments, neglected })
}

/// The tangent of `node` at the means, where the graph has `values`, and the tangent's moments.
pub fn tangent(
    problem: &Problem,
    graph: &Graph,
    node: NodeId,
    means: &[f64],
    values: &[f64],
) -> (Linear, Moments) {
    let slopes = graph.gradient(node, values, means.len());
    let terms: Vec<(VariableId, f64)> =
        problem.variables.keys().zip(slopes).filter(|term| term.1 != 0.0).collect();
    let mean = values[node.index()];
    let (sum, size) = terms.iter().fold((0.0, 0.0), |sums, &(i, slope)| {
        (sums.0 + slope * means[i.index()], sums.1 + (slope * means[i.index()]).abs())
    });
    // What is left of a constant that is really zero would be printed in the worked solution.
    let rounding = if terms.is_empty() { 0.0 } else { CANCELLATION * size + f64::MIN_POSITIVE };
    let constant = if (mean - sum).abs() <= rounding { 0.0 } else { mean - sum };
    let mut parts = vec![0.0; means.len()];
    terms.iter().for_each(|&(i, slope)| parts[i.index()] = slope * problem.marginal(i).sd());
    let independent = crate::numeric::norm(&parts);
    let cross: f64 = (problem.correlations.iter())
        .map(Correlation::entry)
        .map(|(i, j, rho)| 2.0 * rho * (parts[i] / independent) * (parts[j] / independent))
        .sum();
    let sd = if independent == 0.0 { 0.0 } else { independent * (1.0 + cross).max(0.0).sqrt() };
    (Linear { constant, terms }, Moments { mean, sd })
}

pub fn all_normal(problem: &Problem, linear: &Linear) -> bool {
    linear.terms.iter().all(|&(i, _)| problem.marginal(i).as_normal().is_some())
}

fn proportional(a: &Linear, b: &Linear) -> bool {
    let (Some(first_a), Some(first_b)) = (a.terms.first(), b.terms.first()) else { return false };
    let same = |a: f64, b: f64| (a / first_a.1 - b / first_b.1).abs() <= SAME_RATIO * (a / first_a.1).abs();
    a.terms.len() == b.terms.len()
        && same(a.constant, b.constant)
        && a.terms.iter().zip(&b.terms).all(|(a, b)| a.0 == b.0 && same(a.1, b.1))
}
