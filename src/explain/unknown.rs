//! The constant of a `find`, kept as a symbol: what depends on it, and each such quantity in terms of it.
//!
//! The sheet's formulas and equations are worked through on [`Tangent`]s. The unknown is in its own unit, and
//! everything else in SI units. A root or a magnitude takes the unknown to be positive.

use std::f64::consts::{E, PI};

use super::document::Inline;
use super::linear::units_remark;
use super::math::{self, Math, brackets, row};
use super::power_sum::{self, PowerSum};
use super::tangent::Tangent;
use crate::dist::Distribution;
use crate::kernel::{Binary, Node, Unary};
use crate::model::{Computes, ConstantId, Model, Problem, Quantity, Role, VariableId, meaning};
use crate::sheet::{ExprId, ExprKind, Operator, Statement};
use crate::solve;
use crate::units::Unit;

/// A longer sheet is not worked by hand. The limit bounds the work here.
const MOST_QUANTITIES: usize = 300;
/// Multiples of the unknown at which a mean or an sd that depends on it must lie on one straight line.
const TRIALS: [f64; 3] = [1.0, 1.25, 0.9];
/// Two results agree to this share of their size: above rounding error, and far below the printed digits.
const AGREEMENT: f64 = 1e-7;

pub struct Unknown<'a> {
    pub model: &'a Model,
    pub constant: ConstantId,
    pub name: Math,
    pub unit: &'a Unit,
    /// The value, in its own unit, near which the formulas must hold: the answer, if there is one.
    pub near: f64,
    /// By the index of the quantity.
    depends: Vec<bool>,
    tangents: Vec<Option<Tangent>>,
    /// Each variable's mean and standard deviation.
    moments: Vec<Option<[PowerSum; 2]>>,
}

pub fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= AGREEMENT * a.abs().max(b.abs())
}

impl<'a> Unknown<'a> {
    /// `near` is in SI units.
    pub fn new(model: &'a Model, constant: ConstantId, near: f64) -> Self {
        let (problem, count) = (&model.problem, model.quantities.len());
        let unit = &problem.constants[constant].unit;
        let fixed = |one: &Distribution| Some([one.mean(), one.sd()].map(PowerSum::constant));
        let mut unknown = Self {
            model,
            constant,
            name: math::name(&problem.constants[constant].name),
            unit,
            near: near / unit.factor,
            depends: vec![false; count],
            tangents: vec![None; count],
            moments: problem.joint.marginals.iter().map(fixed).collect(),
        };
        let in_equations = |unknown: &Self| unknown.equations().flatten().any(|side| unknown.is_in(side));
        for &id in model.order() {
            let quantity = &model.quantities[id];
            let formulas = model.sheet.lines[quantity.line].statement.formulas();
            unknown.depends[id.index()] = quantity.constant == Some(constant)
                || formulas.into_iter().any(|formula| unknown.is_in(formula))
                || (matches!(quantity.role, Role::Unknown) && in_equations(&unknown));
            if unknown.depends[id.index()] {
                unknown.variable_of(quantity).inspect(|variable| unknown.moments[variable.index()] = None);
            }
        }
        if count <= MOST_QUANTITIES {
            unknown.work_out();
        }
        unknown
    }

    fn equations(&self) -> impl Iterator<Item = [ExprId; 2]> + use<'a> {
        self.model.sheet.lines.iter().filter_map(|line| match &line.statement {
            Statement::Equation(equation) => Some([equation.left, equation.right]),
            _ => None,
        })
    }

    /// Whether a formula depends on the unknown.
    pub fn is_in(&self, formula: ExprId) -> bool {
        let is_name = |part: &ExprId| matches!(self.model.sheet[*part].kind, ExprKind::Name(_));
        let mut names = self.model.sheet.parts(formula).filter(is_name);
        names.any(|name| self.model.referent(name).is_some_and(|id| self.depends[id.index()]))
    }

    fn index_of(&self, quantity: &Quantity) -> Option<usize> {
        self.model.quantities.iter().position(|one| std::ptr::eq(one, quantity))
    }

    pub fn decides(&self, quantity: &Quantity) -> bool {
        self.index_of(quantity).is_some_and(|index| self.depends[index])
    }

    pub fn variable_of(&self, quantity: &Quantity) -> Option<VariableId> {
        match (&quantity.role, self.model.problem.graph.node(quantity.node)) {
            (Role::Variable(..), Node::Var(index)) => Some(index.into()),
            _ => None,
        }
    }

    pub fn moments(&self, variable: VariableId) -> Option<&[PowerSum; 2]> {
        self.moments[variable.index()].as_ref()
    }

    /// The problem at a value in the unknown's own unit.
    pub fn problem_at(&self, value: f64) -> Option<Problem> {
        self.model.with_constant(self.constant, value * self.unit.factor)
    }

    fn work_out(&mut self) {
        let (model, problem) = (self.model, &self.model.problem);
        let means = problem.joint.means();
        let values = problem.graph.values(&means);
        let mut is_solved = false;
        for &id in model.order() {
            let quantity = &model.quantities[id];
            self.tangents[id.index()] = match (&quantity.role, &model.sheet.lines[quantity.line].statement) {
                _ if quantity.constant == Some(self.constant) => {
                    Some(Tangent::fixed(PowerSum::term(self.unit.factor, 1.0)))
                }
                _ if !self.depends[id.index()] => {
                    let (linear, moments) =
                        solve::tangent(problem, &problem.graph, quantity.node, &means, &values);
                    let slopes = linear
                        .terms
                        .iter()
                        .map(|&(variable, slope)| (variable.index(), PowerSum::constant(slope)));
                    Some(Tangent { mean: PowerSum::constant(moments.mean), slopes: slopes.collect() })
                }
                (Role::Variable(..), _) => {
                    self.variable_of(quantity).and_then(|variable| self.varying(variable))
                }
                (Role::Unknown, _) => {
                    if !std::mem::replace(&mut is_solved, true) {
                        self.solve_equations();
                    }
                    continue;
                }
                (_, Statement::Formula(line)) => self.tangent(line.formula),
                _ => None,
            };
        }
    }

    /// A variable whose distribution the unknown sets, as a nominal size does.
    fn varying(&mut self, variable: VariableId) -> Option<Tangent> {
        let xs = TRIALS.map(|multiple| multiple * self.near);
        let problems: Vec<Problem> = xs.iter().map(|&x| self.problem_at(x)).collect::<Option<_>>()?;
        let is_whole = |problem: &Problem| problem.variables.len() == self.moments.len();
        problems.iter().all(is_whole).then_some(())?;
        let line = |moment: fn(&Distribution) -> f64| {
            let ys = [0, 1, 2].map(|trial| moment(problems[trial].marginal(variable)));
            let slope = if agree(ys[0], ys[1]) { 0.0 } else { (ys[1] - ys[0]) / (xs[1] - xs[0]) };
            let intercept = if agree(ys[0], slope * xs[0]) { 0.0 } else { ys[0] - slope * xs[0] };
            Some(PowerSum::term(slope, 1.0).plus(&PowerSum::constant(intercept)))
                .filter(|line| agree(line.at(xs[2]), ys[2]))
        };
        let (mean, sd) = (line(Distribution::mean)?, line(Distribution::sd)?);
        self.moments[variable.index()] = Some([mean.clone(), sd]);
        Some(Tangent::variable(variable.index(), mean))
    }

    /// Gauss–Jordan elimination. Meanwhile the equations' own unknowns count as further variables, with mean zero.
    fn solve_equations(&mut self) {
        let quantities = self.model.quantities.iter().enumerate();
        let sought: Vec<usize> =
            quantities.filter(|one| matches!(one.1.role, Role::Unknown)).map(|one| one.0).collect();
        let first = self.moments.len();
        for (place, &index) in sought.iter().enumerate() {
            self.tangents[index] = Some(Tangent::variable(first + place, PowerSum::default()));
        }
        let residual =
            |[left, right]: [ExprId; 2]| self.tangent(left)?.binary(Binary::Sub, &self.tangent(right)?);
        let rows: Option<Vec<Tangent>> = self.equations().map(residual).collect();
        let solved = rows.and_then(|rows| eliminate(rows, first..first + sought.len()));
        for (place, &index) in sought.iter().enumerate() {
            self.tangents[index] = solved.as_ref().map(|solved| solved[place].clone());
        }
    }

    pub fn tangent(&self, formula: ExprId) -> Option<Tangent> {
        let sheet = &self.model.sheet;
        let mut done: Vec<Option<Tangent>> = Vec::new();
        for part in sheet.parts(formula) {
            let operand = |id: ExprId| done[id.0 - sheet[formula].first.0].as_ref();
            done.push(self.operation(part, &operand));
        }
        done.pop()?
    }

    fn operation<'t>(
        &self,
        part: ExprId,
        operand: &dyn Fn(ExprId) -> Option<&'t Tangent>,
    ) -> Option<Tangent> {
        let fixed = |value: f64| Some(Tangent::fixed(PowerSum::constant(value)));
        match &self.model.sheet[part].kind {
            ExprKind::Number(value) => fixed(*value),
            ExprKind::Name(name) => match self.model.referent(part) {
                Some(id) => self.tangents[id.index()].clone(),
                None => fixed(if name == "e" { E } else { PI }),
            },
            ExprKind::WithUnit(inner, written) => {
                operand(*inner)?.times(&PowerSum::constant(written.unit.factor))
            }
            ExprKind::Group(inner) => operand(*inner).cloned(),
            ExprKind::Negate(inner) => operand(*inner)?.unary(Unary::Neg),
            &ExprKind::Binary(operator, a, b) => {
                let op = match operator {
                    Operator::Add => Binary::Add,
                    Operator::Subtract => Binary::Sub,
                    Operator::Multiply => Binary::Mul,
                    Operator::Divide => Binary::Div,
                    Operator::Power => Binary::Pow,
                    Operator::And | Operator::Or => return None,
                };
                operand(a)?.binary(op, operand(b)?)
            }
            ExprKind::Call(function, arguments) => {
                let (first, rest) = arguments.split_first()?;
                match meaning(*function).computes {
                    Computes::Unary(op) => operand(*first)?.unary(op),
                    Computes::Fold(op) => rest
                        .iter()
                        .try_fold(operand(*first)?.clone(), |all, &next| all.binary(op, operand(next)?)),
                    Computes::Choice => None,
                }
            }
            ExprKind::Compare(..) | ExprKind::Invalid => None,
        }
    }

    /// A linear quantity in terms of the unknown, as in `225 P/n`, and the units that this is for.
    pub fn formula_of(&self, quantity: &Quantity) -> Option<(Math, Vec<Inline>)> {
        let (problem, name) = (&self.model.problem, math::name(&quantity.name));
        solve::linear(problem, quantity.node)?;
        let tangent = self.tangents[self.index_of(quantity)?].as_ref()?;
        let written = problem.constants[self.constant].value / self.unit.factor;
        (self.near > 0.0 || agree(tangent.mean.at(written), quantity.value)).then_some(())?;
        let formula = self.linear(tangent, &quantity.unit, &|variable| {
            Some(math::name(&problem.variables[variable].name))
        })?;
        Some((formula, self.remark(&name, &quantity.unit, tangent)))
    }

    /// The slope by a variable, for the units that the two are shown in.
    pub fn slope(&self, tangent: &Tangent, variable: VariableId, unit: &Unit) -> PowerSum {
        tangent.slopes[&variable.index()]
            .scaled(self.model.problem.variables[variable].unit.factor / unit.factor)
    }

    /// `constant + Σ slope·X` in `unit`, with what `symbol` gives in place of each variable `X`.
    pub fn linear(
        &self,
        tangent: &Tangent,
        unit: &Unit,
        symbol: &dyn Fn(VariableId) -> Option<Math>,
    ) -> Option<Math> {
        let (mut constant, mut terms) = (tangent.mean.clone(), Vec::new());
        for (&index, slope) in &tangent.slopes {
            constant = constant.minus(&slope.times(&self.moments(index.into())?[0]));
            terms.extend(self.slope(tangent, index.into(), unit).each_times(Some(&symbol(index.into())?)));
        }
        // Cancellation leaves rounding error, relative to the largest term of the same power.
        let is_real = |(term, _): &(power_sum::Power, _)| {
            let like = tangent.mean.terms().iter().find(|like| like.exponent == term.exponent);
            like.is_none_or(|like| {
                !agree(like.coefficient + term.coefficient * unit.factor, like.coefficient)
            })
        };
        terms.extend(constant.scaled(1.0 / unit.factor).each_times(None).into_iter().filter(is_real));
        Some(power_sum::set(terms, &self.name))
    }

    /// "(S in ksi; P in lb; d in inches)"
    pub fn remark(&self, result: &Math, unit: &Unit, tangent: &Tangent) -> Vec<Inline> {
        let variables =
            tangent.slopes.keys().map(|&index| &self.model.problem.variables[VariableId::from(index)]);
        let mut symbols = vec![(result.clone(), unit)];
        symbols.extend(variables.map(|variable| (math::name(&variable.name), &variable.unit)));
        symbols.push((self.name.clone(), self.unit));
        units_remark(symbols)
    }

    /// `μ(d)`, from `μ`.
    pub fn function(&self, symbol: Math) -> Math {
        row(vec![symbol, brackets(self.name.clone())])
    }
}

/// Solves `row = 0` for the slopes numbered `sought`. Each pivot must be a single power of the unknown.
fn eliminate(mut rows: Vec<Tangent>, sought: std::ops::Range<usize>) -> Option<Vec<Tangent>> {
    for (place, column) in sought.clone().enumerate() {
        let inverse = |row: &Tangent| row.slopes.get(&column)?.raised(-1.0);
        let (found, inverse) = (place..rows.len()).find_map(|row| Some((row, inverse(&rows[row])?)))?;
        rows.swap(place, found);
        let pivot = rows[place].times(&inverse)?;
        for row in &mut rows {
            let Some(factor) = row.slopes.get(&column) else { continue };
            *row = row.binary(Binary::Sub, &pivot.times(factor)?)?;
        }
        rows[place] = pivot;
    }
    let rest = |mut row: Tangent| {
        row.slopes.retain(|index, _| !sought.contains(index));
        row.unary(Unary::Neg)
    };
    rows.into_iter().map(rest).collect()
}
