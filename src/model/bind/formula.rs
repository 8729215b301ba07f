//! Arithmetic and conditions to nodes of the graph.

use super::{Binding, Bound, Varies};
use crate::kernel::{Binary, Comparison, NodeId, Relation, Unary};
use crate::model::cause::{self, Diagnostic, FormulaError, UndefinedBy};
use crate::model::functions::{Computes, meaning};
use crate::model::template::{Operation, Template, TermId};
use crate::sheet::{self, Function, Operator, excerpt};

impl Binding<'_> {
    /// A term that is worked out from its operands alone.
    pub(super) fn formula(&mut self, id: TermId, operation: &Operation) -> Bound {
        let (node, operands) = (self.compute(operation), operation.operands());
        let varies =
            operands.iter().map(|&operand| self.terms[operand].varies).max().unwrap_or(Varies::Never);
        let mut needed = operands;
        // A branch that is not taken, or not always, may be undefined.
        if let Operation::Call(Function::If, arguments) = operation {
            let taken = self.folded(arguments[0]).map(|margin| arguments[if margin < 0.0 { 1 } else { 2 }]);
            needed = [arguments[0]].into_iter().chain(taken).collect();
        }
        // So may a condition that the other side of its `and` or `or` overrules.
        if let Operation::Binary(Operator::And | Operator::Or, a, b) = *operation {
            let op = if matches!(operation, Operation::Binary(Operator::And, ..)) {
                Binary::And
            } else {
                Binary::Or
            };
            let decides = |side: &TermId| self.folded(*side).is_some_and(|margin| op.is_decided_by(margin));
            needed = [a, b].into_iter().find(decides).map_or(needed, |side| vec![side]);
        }
        let divides_by_zero = matches!(*operation, Operation::Binary(Operator::Divide, _, divisor) if self.folded(divisor) == Some(0.0));
        let is_infinite =
            varies != Varies::WithUnknowns && self.graph.as_constant(node).is_some_and(|x| !x.is_finite());
        let inherited = needed.iter().find_map(|&operand| self.terms[operand].undefined);
        Bound { node, varies, undefined: inherited.or((divides_by_zero || is_infinite).then_some(id)) }
    }

    /// The number that a term has folded to. One that holds an unknown has no value yet.
    fn folded(&self, term: TermId) -> Option<f64> {
        self.graph.as_constant(self.node(term)).filter(|_| self.terms[term].varies != Varies::WithUnknowns)
    }

    fn compute(&mut self, operation: &Operation) -> NodeId {
        match *operation {
            Operation::Number(value) | Operation::BuiltIn(value) => self.graph.constant(value),
            Operation::Same(a) | Operation::Definition(_, a) => self.node(a),
            Operation::WithUnit(a, factor) => {
                let factor = self.graph.constant(factor);
                self.graph.binary(Binary::Mul, self.node(a), factor)
            }
            Operation::Negate(a) => self.graph.unary(Unary::Neg, self.node(a)),
            Operation::Binary(operator, a, b) => {
                let op = match operator {
                    Operator::Add => Binary::Add,
                    Operator::Subtract => Binary::Sub,
                    Operator::Multiply => Binary::Mul,
                    Operator::Divide => Binary::Div,
                    Operator::Power => Binary::Pow,
                    Operator::And => Binary::And,
                    Operator::Or => Binary::Or,
                };
                self.graph.binary(op, self.node(a), self.node(b))
            }
            Operation::Compare(how, left, right) => self.comparison(how, left, right).margin(&mut self.graph),
            Operation::Call(function, ref arguments) => self.call(function, arguments),
            Operation::Variable(_) | Operation::Unknown(_) | Operation::Solution(_) => {
                unreachable!("these are not worked out from operands")
            }
        }
    }

    pub(super) fn comparison(&mut self, how: sheet::Comparison, left: TermId, right: TermId) -> Comparison {
        let (low, high) = if how.greater { (right, left) } else { (left, right) };
        let difference = self.graph.binary(Binary::Sub, self.node(low), self.node(high));
        Comparison { difference, relation: if how.or_equal { Relation::AtMost } else { Relation::Below } }
    }

    fn call(&mut self, function: Function, arguments: &[TermId]) -> NodeId {
        let nodes: Vec<NodeId> = arguments.iter().map(|&argument| self.node(argument)).collect();
        match meaning(function).computes {
            Computes::Unary(op) => {
                match self.graph.as_constant(nodes[0]).and_then(|x| without_rounding(op, x)) {
                    Some(exact) => self.graph.constant(exact),
                    None => self.graph.unary(op, nodes[0]),
                }
            }
            Computes::Fold(Binary::Hypot) if nodes.len() == 1 => self.graph.unary(Unary::Abs, nodes[0]),
            Computes::Fold(op) => self.graph.fold(op, &nodes),
            Computes::Choice => self.graph.select(nodes[0], nodes[1], nodes[2]),
        }
    }

    /// Checks that a formula has a value in at least some samples.
    pub fn check_defined(&self, template: &Template, formula: TermId) -> Result<(), Diagnostic> {
        let Some(part) = self.terms[formula].undefined else { return Ok(()) };
        let term = &template.terms[part];
        let formula = excerpt(term.span.of(self.source.text));
        let is_zero = |term: TermId| self.folded(term) == Some(0.0);
        let by = match term.operation {
            Operation::Binary(Operator::Divide, _, zero) | Operation::Binary(Operator::Power, zero, _)
                if is_zero(zero) =>
            {
                UndefinedBy::DivisionByZero
            }
            Operation::Binary(Operator::Power, ..) if self.folded(part).is_none_or(f64::is_nan) => {
                UndefinedBy::FractionalPower
            }
            Operation::Call(Function::Sqrt, _) => UndefinedBy::SquareRoot,
            Operation::Call(Function::Ln | Function::Log10, _) => UndefinedBy::Logarithm,
            Operation::Call(Function::Asin | Function::Acos, _) => UndefinedBy::InverseSine,
            // A fraction of an inch, such as `1/0 in`.
            Operation::Number(_) if formula.contains('/') => UndefinedBy::DivisionByZero,
            _ => UndefinedBy::Overflow,
        };
        Err(cause::at(term.span, FormulaError::Undefined { formula, by }))
    }
}

/// The value that `op` has on paper, where rounding in the constant `x` would visibly change it:
/// `cos(90 deg)` is 0, and `floor(1 ft / 1 in)` is 12.
fn without_rounding(op: Unary, x: f64) -> Option<f64> {
    /// Beyond these, the rounding in `x` is no longer small beside a period or a whole number.
    const LARGEST_ANGLE: f64 = 1e3;
    const LARGEST_COUNT: f64 = 1e12;
    let noise = 4.0 * f64::EPSILON * x.abs();
    match op {
        Unary::Sin | Unary::Cos | Unary::Tan => {
            (op.apply(x).abs() < noise && x.abs() < LARGEST_ANGLE).then_some(0.0)
        }
        Unary::Floor | Unary::Ceil => {
            ((x - x.round()).abs() < noise && x.abs() < LARGEST_COUNT).then(|| x.round())
        }
        _ => None,
    }
}
