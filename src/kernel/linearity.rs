//! The one test of whether a formula is linear, from its structure alone.

use super::{Binary, Graph, Node, NodeId, Unary};

/// How a node depends on some of the variables, called its arguments. Each is worse than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Linearity {
    Constant,
    /// It depends only on variables that are not arguments.
    Coefficient,
    /// Linear in the arguments, with constant slopes.
    Linear,
    /// Linear in the arguments, with slopes that depend on other variables.
    RandomCoefficient,
    NonLinear,
}

impl Linearity {
    /// That of `node`, where `of` gives that of each operand.
    pub fn of(node: Node, is_argument: impl Fn(usize) -> bool, of: impl Fn(NodeId) -> Self) -> Self {
        let worst = node.operands().map(&of).max().unwrap_or(Self::Constant);
        let scaled = |by: Self| match by {
            Self::Constant => worst,
            Self::Coefficient => worst.max(Self::RandomCoefficient),
            Self::Linear | Self::RandomCoefficient | Self::NonLinear => Self::NonLinear,
        };
        match node {
            Node::Var(variable) if is_argument(variable) => Self::Linear,
            Node::Var(_) => Self::Coefficient,
            _ if worst < Self::Linear => worst,
            Node::Unary(Unary::Neg | Unary::OrEqual, _) | Node::Binary(Binary::Add | Binary::Sub, ..) => {
                worst
            }
            Node::Binary(Binary::Mul, a, b) => scaled(of(a).min(of(b))),
            Node::Binary(Binary::Div, _, by) | Node::Select(by, ..) => scaled(of(by)),
            _ => Self::NonLinear,
        }
    }
}

impl Graph {
    /// Each node's linearity in the variables that are arguments.
    pub fn linearity(&self, is_argument: impl Fn(usize) -> bool) -> Vec<Linearity> {
        let mut all: Vec<Linearity> = Vec::with_capacity(self.nodes().len());
        for &node in self.nodes() {
            all.push(Linearity::of(node, &is_argument, |operand| all[operand.index()]));
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    #[test]
    fn formulas_are_classed_by_how_they_hold_their_argument() {
        for (formula, expected) in [
            ("2 + 3", Linearity::Constant),
            ("exp(k)", Linearity::Coefficient),
            ("2 * x / 3 - sin(k)", Linearity::Linear),
            ("x * k", Linearity::RandomCoefficient),
            ("if(k > 0, x, 2 * x)", Linearity::RandomCoefficient),
            ("x * x", Linearity::NonLinear),
            ("1 / x", Linearity::NonLinear),
            ("if(x > 0, 1, 2)", Linearity::NonLinear),
        ] {
            let model = Model::of(&format!("y = {formula}\nx ~ N(0, 1)\nk ~ N(0, 1)"));
            let linearity = model.problem.graph.linearity(|variable| variable == 0);
            assert_eq!(linearity[model.quantities.raw[0].node.index()], expected, "{formula}");
        }
    }
}
