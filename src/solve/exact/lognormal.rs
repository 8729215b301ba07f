//! Products of powers of lognormal variables, whose logarithms are normal.
//!
//! A [`Linear`] here is in the normal variables behind the sheet's: X itself for a normal X, and ln X for
//! a lognormal one.

use std::f64::consts::LN_10;

use crate::kernel::{Binary, Graph, Node, NodeId, Unary};
use crate::model::{Problem, VariableId};
use crate::numeric::norm;
use crate::solve::{Linear, Moments};

/// Bounds the memory that a sheet of very long products can take.
const MOST_TERMS: usize = 2_000_000;

/// `sign · exp(log)`.
#[derive(Clone)]
pub struct Product {
    pub sign: f64,
    pub log: Linear,
}

#[derive(Clone)]
enum Form {
    Normal(Linear),
    /// The sum of one or two products with different exponents.
    Sum(Vec<Product>),
}

/// A normal quantity with the same sign as `margin`.
pub fn log_margin(problem: &Problem, graph: &Graph, margin: NodeId) -> Option<Linear> {
    match form(problem, graph, margin)? {
        // A margin that cancels to exactly zero is a tie, which this form has dropped.
        Form::Normal(linear) => (!linear.terms.is_empty()).then_some(linear),
        Form::Sum(products) => Some(match &products[..] {
            [a, b] if a.sign != b.sign => scaled(&sum(&a.log, -1.0, &b.log), a.sign),
            _ => constant(products[0].sign),
        }),
    }
}

/// `node` as a single product.
pub fn product(problem: &Problem, node: NodeId) -> Option<Product> {
    form(problem, &problem.graph, node)?.product()
}

/// The mean and standard deviation of the normal variable behind `variable`.
fn parent(problem: &Problem, variable: VariableId) -> (f64, f64) {
    let marginal = problem.marginal(variable);
    marginal.as_normal().or(marginal.as_lognormal()).unwrap_or((f64::NAN, f64::NAN))
}

pub fn slopes_in_z(problem: &Problem, linear: &Linear) -> Vec<f64> {
    let mut slopes = vec![0.0; problem.joint.dimension()];
    linear.terms.iter().for_each(|&(i, coefficient)| slopes[i.index()] = coefficient * parent(problem, i).1);
    slopes
}

pub fn moments(problem: &Problem, linear: &Linear) -> Moments {
    let mean = linear.terms.iter().fold(linear.constant, |sum, &(i, k)| sum + k * parent(problem, i).0);
    Moments { mean, sd: norm(&problem.joint.pull_back(&slopes_in_z(problem, linear))) }
}

fn form(problem: &Problem, graph: &Graph, root: NodeId) -> Option<Form> {
    let needed = graph.needed_by(&[root]);
    let mut forms: Vec<Option<Form>> = vec![None; root.index() + 1];
    let mut terms = 0;
    for id in graph.ids().filter(|id| needed[id.index()]) {
        let of = |id: NodeId| forms[id.index()].as_ref();
        let form = match graph.node(id) {
            Node::Const(value) if value.is_finite() => Form::Normal(constant(value)),
            Node::Var(index) => {
                let (marginal, alone) = (
                    &problem.joint.marginals[index],
                    Linear { constant: 0.0, terms: vec![(index.into(), 1.0)] },
                );
                if marginal.as_normal().is_some() {
                    Form::Normal(alone)
                } else {
                    marginal.as_lognormal().map(|_| exp(1.0, alone))?
                }
            }
            Node::Unary(op, a) => unary(op, of(a)?)?,
            Node::Binary(op, a, b) => binary(op, of(a)?, of(b)?)?,
            Node::Const(_) | Node::Select(..) => return None,
        };
        terms += match &form {
            Form::Normal(linear) => linear.terms.len(),
            Form::Sum(products) => products.iter().map(|product| product.log.terms.len()).sum(),
        };
        forms[id.index()] = (terms < MOST_TERMS).then_some(form);
    }
    forms.pop()?
}

fn unary(op: Unary, a: &Form) -> Option<Form> {
    match (op, a) {
        // A continuous variable makes no ties.
        (Unary::OrEqual, _) => Some(a.clone()),
        (Unary::Neg, _) => binary(Binary::Mul, a, &Form::Normal(constant(-1.0))),
        (Unary::Exp, Form::Normal(linear)) => Some(exp(1.0, linear.clone())),
        (Unary::Abs, _) => Some(exp(1.0, a.product()?.log)),
        (Unary::Sqrt, _) => Some(exp(1.0, scaled(&a.logarithm()?, 0.5))),
        (Unary::Cbrt, _) => a.product().map(|a| exp(a.sign, scaled(&a.log, 1.0 / 3.0))),
        (Unary::Ln, _) => a.logarithm().map(Form::Normal),
        (Unary::Log10, _) => Some(Form::Normal(scaled(&a.logarithm()?, 1.0 / LN_10))),
        _ => None,
    }
}

fn binary(op: Binary, a: &Form, b: &Form) -> Option<Form> {
    let direction = if matches!(op, Binary::Sub | Binary::Div) { -1.0 } else { 1.0 };
    match (op, a, b) {
        (Binary::Add | Binary::Sub, Form::Normal(a), Form::Normal(b)) => {
            Some(Form::Normal(sum(a, direction, b)))
        }
        (Binary::Add | Binary::Sub, ..) => {
            let mut products = a.products()?;
            for product in b.products()? {
                collect(&mut products, Product { sign: direction * product.sign, ..product })?;
            }
            (1..=2).contains(&products.len()).then_some(Form::Sum(products))
        }
        (Binary::Mul, Form::Normal(a), Form::Normal(b)) if a.terms.is_empty() => {
            Some(Form::Normal(scaled(b, a.constant)))
        }
        (Binary::Mul | Binary::Div, Form::Normal(a), Form::Normal(b)) if b.terms.is_empty() => {
            Some(Form::Normal(scaled(a, libm::pow(b.constant, direction))))
        }
        (Binary::Mul, _, Form::Sum(two)) if two.len() == 2 && a.product().is_some() => binary(op, b, a),
        (Binary::Mul | Binary::Div, ..) => {
            let factor = b.product()?;
            let times =
                |a: Product| Product { sign: a.sign * factor.sign, log: sum(&a.log, direction, &factor.log) };
            let products: Vec<Product> = a.products()?.into_iter().map(times).collect();
            (!products.is_empty()).then_some(Form::Sum(products))
        }
        (Binary::Pow, _, Form::Normal(exponent)) if exponent.terms.is_empty() => {
            let base = a.product()?;
            let sign = libm::pow(base.sign, exponent.constant);
            (!sign.is_nan()).then(|| exp(sign, scaled(&base.log, exponent.constant)))
        }
        (Binary::Pow, _, Form::Normal(exponent)) => {
            let base = a.logarithm()?;
            base.terms.is_empty().then(|| exp(1.0, scaled(exponent, base.constant)))
        }
        _ => None,
    }
}

/// Adds `new` to a sum, merging it with a product that has the same exponents.
fn collect(products: &mut Vec<Product>, new: Product) -> Option<()> {
    let Some(like) = products.iter_mut().find(|old| old.log.terms == new.log.terms) else {
        products.push(new);
        return Some(());
    };
    let factor = like.sign + new.sign * libm::exp(new.log.constant - like.log.constant);
    like.sign = factor.signum();
    like.log.constant += libm::log(factor.abs());
    like.log.constant.is_finite().then_some(())
}

impl Form {
    fn products(&self) -> Option<Vec<Product>> {
        match self {
            Self::Sum(products) => Some(products.clone()),
            Self::Normal(linear) if !linear.terms.is_empty() => None,
            Self::Normal(linear) if linear.constant == 0.0 => Some(Vec::new()),
            Self::Normal(Linear { constant: value, .. }) => {
                Some(vec![Product { sign: value.signum(), log: constant(libm::log(value.abs())) }])
            }
        }
    }

    fn product(&self) -> Option<Product> {
        self.products().filter(|products| products.len() == 1)?.pop()
    }

    fn logarithm(&self) -> Option<Linear> {
        self.product().filter(|product| product.sign > 0.0).map(|product| product.log)
    }
}

fn exp(sign: f64, log: Linear) -> Form {
    Form::Sum(vec![Product { sign, log }])
}

fn constant(value: f64) -> Linear {
    Linear { constant: value, terms: Vec::new() }
}

fn scaled(a: &Linear, factor: f64) -> Linear {
    sum(&constant(0.0), factor, a)
}

/// `a + factor·b`, with the terms in the order of their variables.
fn sum(a: &Linear, factor: f64, b: &Linear) -> Linear {
    let mut terms = a.terms.clone();
    for &(variable, coefficient) in &b.terms {
        match terms.binary_search_by_key(&variable, |term| term.0) {
            Ok(place) => terms[place].1 += factor * coefficient,
            Err(place) => terms.insert(place, (variable, factor * coefficient)),
        }
    }
    terms.retain(|term| term.1 != 0.0);
    Linear { constant: a.constant + factor * b.constant, terms }
}
