//! Where to start the searches, besides the origin.

use std::cell::Cell;

use super::surface::Surface;
use crate::kernel::{Binary, Node, NodeId, Stream};
use crate::numeric::{moved, norm, scaled};
use crate::solve::event::{Event, fails};
use crate::solve::sampling::{MarginEvaluator, Purpose, spread_out};

/// The design points are a property of the sheet, so they do not follow its seed.
const SEED: u64 = 0;
/// In standard deviations. A peak further out has a probability under 10⁻⁵⁰, and is not followed.
const FARTHEST_PEAK: f64 = 15.0;
/// The starts in fixed directions, at a thoroughness of 1. More find more design points, at a search each.
const DIRECTED_STARTS: f64 = 24.0;
/// The limit at any thoroughness.
const MOST_DIRECTED_STARTS: usize = 48;
/// Up to this dimension, half of those starts are enough to try each axis both ways.
const MOST_AXIS_VARIABLES: usize = 6;
/// A start is this far off its axis, since a search on a line of symmetry can stop at a saddle.
const OFF_AXIS: f64 = 0.02;
/// The starts' distances from the origin, in turn. They span the usual range of beta.
const DISTANCES: [f64; 6] = [1.0, 3.0, 2.5, 4.0, 6.0, 3.0];
/// The standard deviations of the samples that look for failures. The widest reaches a beta of about 20.
const SPREADS: [f64; 5] = [1.0, 1.6, 2.5, 4.0, 7.0];
/// The work at each spread, which is small beside the searches' own.
const SAMPLING_WORK: f64 = 1e6;
/// The limit on the samples at each spread, for a cheap formula.
const MOST_SAMPLES: f64 = 2000.0;
/// Added, so that there are some at any thoroughness.
const EXTRA_SAMPLES: usize = 16;
/// How many of the failures become starts, at a thoroughness of 1. Each costs a search.
const SAMPLED_STARTS: f64 = 12.0;
/// The axes are tried at this times the nearest point's distance, plus the next.
const AXIS_FACTOR: f64 = 1.1;
/// Added, so that a region a little less likely than the nearest is still hit.
const AXIS_OFFSET: f64 = 0.3;
/// Trying every axis costs the square of the dimension.
const MOST_AXES: usize = 250;
/// The most arguments to follow, from the last computed back. Each costs a search.
const MOST_ARGUMENTS: usize = 24;
/// That search starts just off the origin, where a symmetric formula has no slope.
const OFF_ORIGIN: f64 = 1e-3;
/// At a double root each Newton step only halves the distance, so this many reach a double's precision.
const NEWTON_STEPS: usize = 60;
/// A step is halved until the argument falls, down to about 10⁻⁹ of its length.
const MOST_HALVINGS: i32 = 30;
/// In standard deviations. Near a minimum that is not zero, Newton's step is far too long.
const LONGEST_STEP: f64 = 3.0;
/// A step must bring the argument under this share of its size, or the search has stalled.
const SUFFICIENT_FALL: f64 = 0.9999;

/// Along the axes in few dimensions, and in random directions, at several distances.
pub fn in_fixed_directions(dimension: usize, thoroughness: f64) -> Vec<Vec<f64>> {
    let count = ((DIRECTED_STARTS * thoroughness) as usize).clamp(2, MOST_DIRECTED_STARTS);
    let mut stream = Stream::new(SEED, Purpose::Starts as u64, 0);
    let mut starts = Vec::new();
    for index in 0..count / 2 {
        let mut direction = vec![0.0; dimension];
        stream.fill_normal(&mut direction);
        if index % 2 == 1 && index / 2 < dimension && dimension <= MOST_AXIS_VARIABLES {
            direction = scaled(&direction, OFF_AXIS);
            direction[index / 2] = 1.0;
        }
        let distance = DISTANCES[index % DISTANCES.len()] / norm(&direction);
        starts.extend([scaled(&direction, distance), scaled(&direction, -distance)]);
    }
    starts
}

/// Failing points that samples of growing spread hit: near ones, from different directions. Finding them
/// needs no slope. Also gives the number of samples.
pub fn failing(event: &Event, thoroughness: f64) -> (Vec<Vec<f64>>, u64) {
    let dimension = event.dimension();
    let count = (thoroughness * (SAMPLING_WORK / event.cost()).min(MOST_SAMPLES)) as usize + EXTRA_SAMPLES;
    let mut evaluator = MarginEvaluator::new(event);
    let mut stream = Stream::new(SEED, Purpose::Starts as u64, 1);
    let mut hits: Vec<Vec<f64>> = Vec::new();
    for spread in SPREADS {
        let points = evaluator.draw(&mut stream, count, spread);
        let margins = evaluator.margins(&points);
        hits.extend(
            points.chunks(dimension).zip(margins).filter(|hit| fails(hit.1)).map(|hit| hit.0.to_vec()),
        );
    }
    hits.sort_by(|a, b| norm(a).total_cmp(&norm(b)));
    (
        spread_out(hits.iter().map(Vec::as_slice), (SAMPLED_STARTS * thoroughness) as usize + 2),
        evaluator.evaluations,
    )
}

/// Failing points on the axes, a little beyond `distance`. They show the regions where one variable acts alone.
pub fn on_axes(event: &Event, distance: f64) -> Vec<Vec<f64>> {
    let dimension = event.dimension();
    let point = |index: usize| -> Vec<f64> {
        let reach = (AXIS_FACTOR * distance + AXIS_OFFSET) * if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        (0..dimension).map(|axis| if axis == index / 2 { reach } else { 0.0 }).collect()
    };
    (0..2 * dimension.min(MOST_AXES)).map(point).filter(|u| event.fails_at(u)).collect()
}

/// Failing points on narrow peaks, such as `exp(-r²)` or a resonance's `1/(ε + r²)`.
///
/// A peak is flat everywhere else, so no slope of the margin leads to it. But it lies where the argument of
/// its function comes nearest to zero, and that argument's slope does lead there.
pub fn on_peaks(event: &Event, spent: &Cell<u64>) -> Vec<Vec<f64>> {
    let graph = &event.graph;
    let mut arguments: Vec<NodeId> = (graph.nodes().iter())
        .filter_map(|node| match *node {
            Node::Unary(op, argument) if op.levels_off() => Some(argument),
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
    arguments
        .iter()
        .rev()
        .take(MOST_ARGUMENTS)
        .filter_map(|&argument| towards_zero(event, argument, spent))
        .collect()
}

/// Damped Newton steps on `argument`, up to the first point that fails.
fn towards_zero(event: &Event, argument: NodeId, spent: &Cell<u64>) -> Option<Vec<f64>> {
    let surface = Surface::new(event, &event.graph, &[argument]);
    let size = |u: &[f64]| {
        spent.set(spent.get() + 1);
        surface.values(u)[0].abs()
    };
    let mut u = vec![OFF_ORIGIN; event.dimension()];
    for _ in 0..NEWTON_STEPS {
        let (tangent, here) = (surface.tangents(&u)?.pop()?, size(&u));
        let steps = (0..MOST_HALVINGS)
            .map(|halvings| -tangent.distance.clamp(-LONGEST_STEP, LONGEST_STEP) / f64::from(1 << halvings));
        u = steps
            .map(|step| moved(&u, step, &tangent.normal))
            .find(|trial| size(trial) < SUFFICIENT_FALL * here && norm(trial) < FARTHEST_PEAK)?;
        if event.fails_at(&u) {
            return Some(u);
        }
    }
    None
}
