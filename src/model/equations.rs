//! `unknown` and `equation` lines: a linear system whose right sides are formulas of the variables.

use super::elimination::{Elimination, eliminate};
use super::lowering::Lowering;
use super::value::{Marks, Value};
use crate::kernel::{Binary, Graph, Node, NodeId, Unary};
use crate::sheet::{Equation, Line, Span, Statement, excerpt};

const MAX_EQUATIONS: usize = 200;

/// How a node depends on the variables and the unknowns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Constant,
    Random,
    Linear,
    RandomCoefficient,
    NonLinear,
}

/// An equation, with the index of its line.
type Row<'a> = (usize, &'a Equation);

impl<'a> Lowering<'a> {
    /// Gives the unknowns their values, if the equations allow it.
    pub fn solve_equations(&mut self) -> Option<()> {
        let lines = self.sheet.lines.iter().enumerate();
        let rows: Vec<Row<'a>> = lines
            .filter_map(|(index, line)| {
                if let Statement::Equation(equation) = &line.statement {
                    Some((index, equation))
                } else {
                    None
                }
            })
            .collect();
        let is_unknown = |&index: &usize| matches!(self.statement(index), Statement::Unknown(_));
        let unknowns: Vec<usize> = (0..self.defined.len()).filter(is_unknown).collect();
        if let Some(&extra) = unknowns.get(MAX_EQUATIONS) {
            return self.error(self.name_span(extra), "This sheet has too many unknowns: the limit is 200.");
        } else if let Some(extra) = rows.get(MAX_EQUATIONS) {
            return self.error(
                self.sheet.lines[extra.0].code,
                "This sheet has too many equations: the limit is 200.",
            );
        } else if rows.is_empty() && unknowns.is_empty() {
            return Some(());
        }

        // In a scratch copy of the graph, the unknowns are variables that come after the real ones.
        let (graph, origins, divisors) = (self.graph.clone(), self.origins.len(), self.divisors.len());
        let first = self.variables.len();
        for (place, &unknown) in unknowns.iter().enumerate() {
            let Statement::Unknown(line) = self.statement(unknown) else { continue };
            let mut value = Value { is_random: true, ..Value::plain(self.graph.var(first + place)) };
            if let Some(written) = &line.unit {
                (value.dimension, value.marks) = (written.unit.dimension, Marks::of(written));
            }
            self.defined[unknown] = Some(value);
        }
        self.define_for(&rows);
        let residuals: Vec<Option<NodeId>> = rows.iter().map(|row| self.residual(row.1)).collect();
        let scratch = std::mem::replace(&mut self.graph, graph);
        let placeholders: Vec<Option<Value>> =
            unknowns.iter().map(|&unknown| self.defined[unknown]).collect();
        for (value, definition) in self.defined.iter_mut().zip(&self.scope.definitions) {
            value.take_if(|_| definition.waits);
        }
        let mut kept: Vec<NodeId> = self.origins[origins..].iter().map(|origin| origin.0).collect();
        kept.extend(self.divisors.drain(divisors..));
        let coefficients = self.coefficients(&scratch, &rows, &residuals, first, unknowns.len());
        kept.extend(residuals.iter().flatten());

        // With the unknowns at zero, what is left of each equation is minus its right side.
        let mut copies = scratch
            .copy_into(&mut self.graph, &kept, |graph, index| {
                if index < first { graph.var(index) } else { graph.constant(0.0) }
            })
            .into_iter();
        self.origins[origins..].iter_mut().zip(&mut copies).for_each(|(origin, copy)| origin.0 = copy);
        let mut copies: Vec<NodeId> = copies.collect();
        let rests = copies.split_off(copies.len() - residuals.iter().flatten().count());
        self.divisors.extend(copies);

        let elimination = eliminate(coefficients?, unknowns.len());
        self.check_consistent(&elimination, &rows, &rests)?;
        self.check_enough(&elimination, &unknowns, rows.len())?;
        if rows.len() == unknowns.len() {
            self.divisors.push(self.graph.constant(elimination.sign));
        }
        for ((&unknown, weights), placeholder) in
            unknowns.iter().zip(&elimination.solutions).zip(placeholders)
        {
            let mut node = self.graph.constant(0.0);
            for (&weight, &rest) in weights.iter().flatten().zip(&rests).filter(|term| *term.0 != 0.0) {
                let weight = self.graph.constant(-weight);
                let term = self.graph.binary(Binary::Mul, weight, rest);
                node = self.graph.binary(Binary::Add, node, term);
            }
            self.defined[unknown] =
                Some(Value { node, is_random: self.graph.as_constant(node).is_none(), ..placeholder? });
        }
        Some(())
    }

    fn name_span(&self, definition: usize) -> Span {
        self.scope.definitions[definition].name.span
    }

    /// Works out, in terms of the unknowns, the definitions that the equations use.
    fn define_for(&mut self, rows: &[Row]) {
        let mut needed = vec![false; self.defined.len()];
        let sides = rows.iter().flat_map(|row| [row.1.left, row.1.right]);
        sides.flat_map(|side| self.scope.used_by(self.sheet, side)).for_each(|used| needed[used] = true);
        for &index in self.scope.order.iter().rev() {
            if needed[index] {
                self.scope.definitions[index].uses.iter().for_each(|&used| needed[used] = true);
            }
        }
        for &index in
            self.scope.order.iter().filter(|&&index| needed[index] && self.scope.definitions[index].waits)
        {
            if matches!(self.statement(index), Statement::Random(_)) {
                let message =
                    "This distribution depends on an unknown, while the equations depend on it: a cycle.";
                self.error::<()>(self.name_span(index), message);
            } else {
                self.define(index);
            }
        }
    }

    fn residual(&mut self, equation: &Equation) -> Option<NodeId> {
        let (left, right) = self.number(equation.left).zip(self.number(equation.right))?;
        self.alike(&[equation.left, equation.right], "equate")?;
        Some(self.graph.binary(Binary::Sub, left.node, right.node))
    }

    /// Each equation's coefficients of the unknowns, which are the variables from `first` on.
    fn coefficients(
        &mut self,
        scratch: &Graph,
        rows: &[Row],
        residuals: &[Option<NodeId>],
        first: usize,
        unknowns: usize,
    ) -> Option<Vec<Vec<f64>>> {
        let forms = forms(scratch, first);
        let values = scratch.values(&vec![1.0; first + unknowns]);
        // A line with an error of its own may have been meant as an equation, or as the list of unknowns.
        let is_doubtful = |line: &Line| match &line.statement {
            Statement::Broken(names) => names
                .first()
                .is_none_or(|name| name.span.start > line.code.start || name.text.starts_with("eq")),
            Statement::Formula(formula) => self
                .scope
                .find(&formula.name.text)
                .is_some_and(|first| matches!(self.statement(first), Statement::Unknown(_))),
            _ => false,
        };
        let is_whole = !self.sheet.lines.iter().any(is_doubtful);
        let mut matrix = Vec::new();
        for (&(line, _), residual) in rows.iter().zip(residuals) {
            let Some(residual) = *residual else { continue };
            let fault = match forms[residual.index()] {
                Form::Linear => {
                    matrix.push(scratch.gradient(residual, &values, first + unknowns).split_off(first));
                    continue;
                }
                Form::Constant | Form::Random if unknowns > 0 => {
                    matrix.push(vec![0.0; unknowns]);
                    continue;
                }
                Form::Constant | Form::Random if !is_whole => continue,
                Form::Constant | Form::Random => {
                    "This equation has nothing to solve for. List its unknowns, as in `unknown F_A, F_B -> kN`."
                }
                Form::RandomCoefficient => {
                    "An unknown has a random coefficient here. Equations must be linear in the unknowns, with \
                     coefficients that are not random: solve this one by hand, and write the result as a formula."
                }
                Form::NonLinear => {
                    "This equation is non-linear in its unknowns. Equations must be linear: an unknown may be \
                     multiplied or divided only by constants."
                }
            };
            self.error::<()>(self.sheet.lines[line].code, fault);
        }
        (is_whole && matrix.len() == rows.len()).then_some(matrix)
    }

    /// An equation that adds nothing to the others must agree with them, whatever the variables are.
    fn check_consistent(&mut self, elimination: &Elimination, rows: &[Row], rests: &[NodeId]) -> Option<()> {
        for trial in (0..4).take_while(|_| !elimination.redundancies.is_empty()) {
            let spread = |index: usize| 2.0 * libm::sin((7 * index + 3 * trial + 1) as f64);
            let variables = self.variables.iter().enumerate();
            let point: Vec<f64> =
                variables.map(|(index, read)| read.distribution.at_normal(spread(index))).collect();
            let values = self.graph.values(&point);
            for weights in &elimination.redundancies {
                let terms = || weights.iter().zip(rests).map(|(weight, rest)| weight * values[rest.index()]);
                if terms().sum::<f64>().abs() > 1e-9 * terms().map(f64::abs).sum::<f64>() {
                    let lines: Vec<usize> =
                        rows.iter().zip(weights).filter(|term| *term.1 != 0.0).map(|term| term.0.0).collect();
                    let (last, others) = lines.split_last()?;
                    let numbers: Vec<String> =
                        others.iter().take(8).map(|line| (line + 1).to_string()).collect();
                    let message = match numbers.len() {
                        0 => {
                            "This equation is contradictory: no unknown is left in it, and its sides differ."
                                .into()
                        }
                        count => format!(
                            "The equations are contradictory: this one cannot hold together with {} {}. Check \
                             the signs and the moment arms.",
                            if count == 1 { "the one on line" } else { "those on lines" },
                            numbers.join(", ")
                        ),
                    };
                    return self.error(self.sheet.lines[*last].code, message);
                }
            }
        }
        Some(())
    }

    fn check_enough(
        &mut self,
        elimination: &Elimination,
        unknowns: &[usize],
        equations: usize,
    ) -> Option<()> {
        let free = unknowns.iter().zip(&elimination.solutions).filter(|entry| entry.1.is_none());
        let free: Vec<usize> = free.map(|entry| *entry.0).collect();
        let Some(&first) = free.first() else { return Some(()) };
        let rank = equations - elimination.redundancies.len();
        let names = free.iter().take(8).map(|&index| excerpt(&self.scope.definitions[index].name.text));
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let message = format!(
            "Too few equations to find `{}`: the sheet has {} but {}{}{}. It needs {}.",
            names.collect::<Vec<_>>().join("`, `"),
            count(unknowns.len(), "unknown"),
            if rank > 0 { "only " } else { "" },
            count(rank, if rank < equations { "independent equation" } else { "equation" }),
            if rank < equations { ", as the rest only repeat what others say" } else { "" },
            count(unknowns.len() - rank, "more equation"),
        );
        self.error(self.name_span(first), message)
    }
}

/// The form of every node, where the variables from `first` on are the unknowns.
fn forms(graph: &Graph, first: usize) -> Vec<Form> {
    let mut forms: Vec<Form> = Vec::with_capacity(graph.nodes().len());
    for &node in graph.nodes() {
        let of = |id: NodeId| forms[id.index()];
        let worst = node.operands().map(of).max().unwrap_or(Form::Constant);
        let scaled = |by: Form| match by {
            Form::Constant => worst,
            Form::Random => worst.max(Form::RandomCoefficient),
            _ => Form::NonLinear,
        };
        forms.push(match node {
            Node::Var(index) if index < first => Form::Random,
            Node::Var(_) => Form::Linear,
            _ if worst < Form::Linear => worst,
            Node::Unary(Unary::Neg, _) | Node::Binary(Binary::Add | Binary::Sub, ..) => worst,
            Node::Binary(Binary::Mul, a, b) => scaled(of(a).min(of(b))),
            Node::Binary(Binary::Div, _, by) | Node::Select(by, ..) => scaled(of(by)),
            _ => Form::NonLinear,
        });
    }
    forms
}
