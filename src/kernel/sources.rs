//! Writes each random variable as a formula of plain variates, so that it fuses with the sheet's own.

use super::lower::{Quantiles, Wanted, compile};
use super::program::Program;
use super::stream::Variate;
use super::{Binary, Graph, Joint, NodeId, Unary};
use crate::dist::{Distribution, Shape};

/// A program whose sources are the coordinates of independent standard normal space.
pub fn compile_from_normals(graph: &Graph, outputs: &[NodeId], joint: &Joint) -> Program {
    let (mut expanded, mut quantiles) = (Graph::default(), Quantiles::new());
    let outputs =
        graph.copy_into(&mut expanded, outputs, |into, i| through_normals(into, joint, i, &mut quantiles));
    compile(&expanded, &outputs, &quantiles, Wanted::All)
}

/// A program that looks for failures, whose sources are random draws, and what to draw for each variable.
pub fn compile_from_variates(graph: &Graph, outputs: &[NodeId], joint: &Joint) -> (Program, Vec<Variate>) {
    let mut is_correlated = vec![false; joint.dimension()];
    joint.correlations().iter().for_each(|&(i, j, _)| (is_correlated[i], is_correlated[j]) = (true, true));
    let mut variates = vec![Variate::Normal; joint.dimension()];
    let (mut expanded, mut quantiles) = (Graph::default(), Quantiles::new());
    let outputs = graph.copy_into(&mut expanded, outputs, |into, i| {
        if !is_correlated[i]
            && let Some((variate, x)) = from_own_variate(into, &joint.marginals[i], i)
        {
            variates[i] = variate;
            return x;
        }
        through_normals(into, joint, i, &mut quantiles)
    });
    (compile(&expanded, &outputs, &quantiles, Wanted::Failing), variates)
}

/// `shift + scale·x`.
fn affine(graph: &mut Graph, shift: f64, scale: f64, x: NodeId) -> NodeId {
    let (shift, scale) = (graph.constant(shift), graph.constant(scale));
    let scaled = graph.binary(Binary::Mul, scale, x);
    graph.binary(Binary::Add, shift, scaled)
}

/// `x = F⁻¹(Φ(z))` with `z = L·u`: a closed form if there is one, or else a quantile table.
fn through_normals(graph: &mut Graph, joint: &Joint, variable: usize, quantiles: &mut Quantiles) -> NodeId {
    let mut z = graph.constant(0.0);
    for &(source, weight) in joint.row(variable) {
        let u = graph.var(source);
        let term = affine(graph, 0.0, weight, u);
        z = graph.binary(Binary::Add, z, term);
    }
    let marginal = &joint.marginals[variable];
    if let Some((mean, sd)) = marginal.as_normal() {
        affine(graph, mean, sd, z)
    } else if let Some((log_mean, log_sd)) = marginal.as_lognormal() {
        let logarithm = affine(graph, log_mean, log_sd, z);
        graph.unary(Unary::Exp, logarithm)
    } else {
        quantiles.insert(joint.dimension() + variable, (z, marginal.clone()));
        graph.var(joint.dimension() + variable)
    }
}

/// The variable as a simple function of a variate that a stream can draw, which is quicker than a table.
/// `None` sends it [`through_normals`], which is right for any shape.
#[warn(clippy::wildcard_enum_match_arm)]
fn from_own_variate(
    graph: &mut Graph,
    marginal: &Distribution,
    variable: usize,
) -> Option<(Variate, NodeId)> {
    if marginal.is_truncated() {
        return None;
    }
    let (shape, location, scale) = marginal.standard();
    let draw = graph.var(variable);
    let mut power = |exponent: f64| {
        let exponent = graph.constant(exponent);
        graph.binary(Binary::Pow, draw, exponent)
    };
    let (variate, standard, sign) = match shape {
        Shape::Uniform => (Variate::Uniform, draw, 1.0),
        Shape::Exponential => (Variate::Exponential, draw, 1.0),
        Shape::Weibull { k } => (Variate::Exponential, power(1.0 / k), 1.0),
        Shape::Frechet { k } => (Variate::Exponential, power(-1.0 / k), 1.0),
        Shape::Gumbel => (Variate::Gumbel, draw, 1.0),
        Shape::GumbelMin => (Variate::Gumbel, draw, -1.0),
        Shape::Normal
        | Shape::Lognormal { .. }
        | Shape::Gamma { .. }
        | Shape::Triangular { .. }
        | Shape::Beta { .. } => return None,
    };
    Some((variate, affine(graph, location, sign * scale, standard)))
}
