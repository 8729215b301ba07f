//! Samples for the charts, some of them moved towards the design points so that the tail that fails shows.

use crate::kernel::{Evaluator, NodeId, Stream};
use crate::model::Problem;
use crate::numeric::{dot, norm};
use crate::solve::DesignPoint;

/// Keeps the charts' random numbers apart from the solvers'.
const PURPOSE: u64 = 0x706c_6f74;

/// Standard normal points, one after another. The same `batch` always gives the same points, so a chart
/// moves smoothly with a slider.
pub fn normal_points(problem: &Problem, batch: u64, count: usize) -> Vec<f64> {
    let mut points = vec![0.0; count * problem.joint.dimension()];
    Stream::new(problem.settings.seed, PURPOSE, batch).fill_normal(&mut points);
    points
}

/// For each of `nodes`, its `[value, weight]` at the same samples, whose weights add up to about 1.
///
/// Half come from the variables' own distribution, which bounds the weights. The rest are centred at
/// intervals along the way to each design point and a little beyond it. `effort` multiplies their number.
pub fn weighted(
    problem: &Problem,
    nodes: &[NodeId],
    points: &[DesignPoint],
    effort: usize,
) -> Vec<Vec<[f64; 2]>> {
    const BATCH: usize = 512;
    let dimension = problem.joint.dimension().max(1);
    let mut centres: Vec<Vec<f64>> = Vec::new();
    for point in points.iter().take(4) {
        let u = problem.joint.decorrelate(&point.z);
        let distance = norm(&u);
        if (1.0..22.0).contains(&distance) {
            let stops = ((distance + 1.0) / 2.5).ceil();
            let centre =
                |stop: u32| u.iter().map(|u| u * f64::from(stop) / stops * (1.0 + 1.0 / distance)).collect();
            centres.extend((1..=stops as u32).map(centre));
        }
    }
    let work = dimension * (1 + centres.len()) + problem.graph.nodes().len();
    let each = (effort * (40_000_000 / work / BATCH).clamp(16, 256) / (2 * centres.len().max(1))).max(1);
    let moved = each * centres.len();
    let plain = if moved == 0 { 2 * each } else { moved };
    let half_squares: Vec<f64> = centres.iter().map(|centre| dot(centre, centre) / 2.0).collect();

    let mut evaluator = Evaluator::new(&problem.graph, nodes, &problem.joint);
    let mut samples = vec![Vec::with_capacity((plain + moved) * BATCH); nodes.len()];
    let mut values = vec![0.0; BATCH * nodes.len()];
    for batch in 0..plain + moved {
        let mut us = normal_points(problem, batch as u64, BATCH);
        if let Some(centre) = centres.get(batch / each) {
            us.iter_mut().zip(centre.iter().cycle()).for_each(|(u, shift)| *u += shift);
        }
        evaluator.eval(&us, &mut values);
        for (u, values) in us.chunks(dimension).zip(values.chunks(nodes.len())) {
            let ratio = |(centre, half_square): (&Vec<f64>, &f64)| libm::exp(dot(centre, u) - half_square);
            let mixture =
                plain as f64 + each as f64 * centres.iter().zip(&half_squares).map(ratio).sum::<f64>();
            let weight = 1.0 / (mixture * BATCH as f64);
            samples.iter_mut().zip(values).for_each(|(column, &value)| column.push([value, weight]));
        }
    }
    samples
}
