//! Where to start the searches, besides the origin.

use std::cell::Cell;

use super::search;
use super::surface::Surface;
use crate::kernel::{Binary, Node, Stream, Unary};
use crate::numeric::{norm, scaled};
use crate::solve::event::{Event, fails};
use crate::solve::sampling::{Probe, Purpose, spread_out};

/// The design points are a property of the sheet, so they do not follow its seed.
const SEED: u64 = 0;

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

/// A narrow bump such as `exp(-r²)` is flat everywhere else, so no slope leads to it. Its exponent's does.
pub fn on_bumps(event: &Event, spent: &Cell<u64>) -> Vec<Vec<f64>> {
    let origin = vec![0.0; event.dimension()];
    let values = event.graph.values(&event.joint.physical(&origin));
    let exponents = event.graph.nodes().iter().filter_map(|node| match *node {
        Node::Unary(Unary::Exp, exponent) if values[exponent.index()] < -3.0 => Some(exponent),
        _ => None,
    });
    let climb = |exponent| {
        let mut graph = event.graph.clone();
        let level = graph.constant(-0.3);
        let below_level = graph.binary(Binary::Sub, level, exponent);
        Some(search::run(&Surface::new(event, &graph, &[below_level]), &origin, &|_| false, spent)?.u)
    };
    exponents.take(16).filter_map(climb).collect()
}
