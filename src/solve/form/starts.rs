//! Where to start the searches, besides the origin.

use std::cell::Cell;

use super::surface::Surface;
use crate::kernel::{Binary, Node, NodeId, Stream, Unary};
use crate::numeric::{moved, norm, scaled};
use crate::solve::event::{Event, fails};
use crate::solve::sampling::{Probe, Purpose, spread_out};

/// The design points are a property of the sheet, so they do not follow its seed.
const SEED: u64 = 0;
const FARTHEST_BUMP: f64 = 15.0;

/// Along the axes in few dimensions, and in random directions, at several distances.
pub fn blind(dimension: usize, thoroughness: f64) -> Vec<Vec<f64>> {
    let count = ((24.0 * thoroughness) as usize).clamp(2, 48);
    let mut stream = Stream::new(SEED, Purpose::Starts as u64, 0);
    let mut starts = Vec::new();
    for index in 0..count / 2 {
        let mut direction = vec![0.0; dimension];
        stream.fill_normal(&mut direction);
        if index % 2 == 1 && index / 2 < dimension && dimension <= 6 {
            direction = scaled(&direction, 0.02);
            direction[index / 2] = 1.0;
        }
        let distance = [1.0, 3.0, 2.5, 4.0, 6.0, 3.0][index % 6] / norm(&direction);
        starts.extend([scaled(&direction, distance), scaled(&direction, -distance)]);
    }
    starts
}

/// Failing points that samples of growing spread hit: near ones, from different directions. Finding them
/// needs no slope. Also gives the number of samples.
pub fn failing(event: &Event, thoroughness: f64) -> (Vec<Vec<f64>>, u64) {
    let dimension = event.dimension();
    let count = (thoroughness * (1e6 / event.cost()).min(2000.0)) as usize + 16;
    let mut probe = Probe::new(event);
    let mut stream = Stream::new(SEED, Purpose::Starts as u64, 1);
    let mut hits: Vec<Vec<f64>> = Vec::new();
    for spread in [1.0, 1.6, 2.5, 4.0, 7.0] {
        let points = probe.draw(&mut stream, count, spread);
        let margins = probe.margins(&points);
        hits.extend(
            points.chunks(dimension).zip(margins).filter(|hit| fails(hit.1)).map(|hit| hit.0.to_vec()),
        );
    }
    hits.sort_by(|a, b| norm(a).total_cmp(&norm(b)));
    (spread_out(hits.iter().map(Vec::as_slice), (12.0 * thoroughness) as usize + 2), probe.evaluations)
}

/// Failing points on the axes, a little beyond `distance`. They show the regions where one variable acts alone.
pub fn on_axes(event: &Event, distance: f64) -> Vec<Vec<f64>> {
    let dimension = event.dimension();
    let point = |index: usize| -> Vec<f64> {
        let reach = (1.1 * distance + 0.3) * if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        (0..dimension).map(|axis| if axis == index / 2 { reach } else { 0.0 }).collect()
    };
    (0..2 * dimension.min(250)).map(point).filter(|u| event.fails_at(u)).collect()
}

/// Failing points on narrow bumps, such as `exp(-r²)` or a resonance's `1/(ε + r²)`.
///
/// A bump is flat everywhere else, so no slope of the margin leads to it. But it lies where the argument of
/// its function comes nearest to zero, and that argument's slope does lead there.
pub fn on_bumps(event: &Event, spent: &Cell<u64>) -> Vec<Vec<f64>> {
    let graph = &event.graph;
    let mut arguments: Vec<NodeId> = (graph.nodes().iter())
        .filter_map(|node| match *node {
            Node::Unary(Unary::Exp | Unary::Ln | Unary::Log10 | Unary::Tanh | Unary::Atan, argument) => {
                Some(argument)
            }
            Node::Binary(Binary::Div, _, divisor) => Some(divisor),
            Node::Binary(Binary::Pow, base, power) if graph.as_constant(power).is_some_and(|p| p < 0.5) => {
                Some(base)
            }
            Node::Binary(Binary::Pow, base, power) if graph.as_constant(base).is_some() => Some(power),
            _ => None,
        })
        .filter(|&id| !matches!(graph.node(id), Node::Const(_) | Node::Var(_)))
        .collect();
    arguments.sort_unstable();
    arguments.dedup();
    arguments.iter().rev().take(24).filter_map(|&argument| towards_zero(event, argument, spent)).collect()
}

/// Damped Newton steps on `argument`, up to the first point that fails.
fn towards_zero(event: &Event, argument: NodeId, spent: &Cell<u64>) -> Option<Vec<f64>> {
    let surface = Surface::new(event, &event.graph, &[argument]);
    let size = |u: &[f64]| {
        spent.set(spent.get() + 1);
        surface.values(u)[0].abs()
    };
    // Just off the origin, where a symmetric formula has no slope.
    let mut u = vec![1e-3; event.dimension()];
    for _ in 0..60 {
        let (tangent, here) = (surface.tangents(&u)?.pop()?, size(&u));
        let steps = (0..30).map(|halvings| -tangent.distance.clamp(-3.0, 3.0) / f64::from(1 << halvings));
        u = steps
            .map(|step| moved(&u, step, &tangent.normal))
            .find(|trial| size(trial) < 0.9999 * here && norm(trial) < FARTHEST_BUMP)?;
        if event.fails_at(&u) {
            return Some(u);
        }
    }
    None
}
