//! Weighted values of any quantities, for estimating their densities from the bulk out to the failing tail.

use super::gaussian::Gaussian;
use super::mixture::Mixture;
use crate::kernel::{Evaluator, EventTree, Graph, NodeId};
use crate::model::Problem;
use crate::numeric::{norm, scaled};
use crate::solve::DesignPoint;
use crate::solve::event::{Event, Subject};
use crate::solve::samples::stream;
use crate::solve::sampling::MarginEvaluator;

/// Samples in a batch. Each batch has its own random stream.
const BATCH: usize = 512;
/// Multiplications to spend: few enough for a chart to follow a slider.
const WORK: usize = 40_000_000;
/// With fewer batches the curve is ragged. With more, sorting the samples is slow.
const FEWEST_BATCHES: usize = 16;
const MOST_BATCHES: usize = 256;
/// Each design point adds components, and each component adds to the cost of every weight.
const MOST_DESIGN_POINTS: usize = 4;
/// Plain samples cover a design point nearer than the start. Beyond the end pf is under 10⁻¹⁰⁶.
const USEFUL_DISTANCES: std::ops::Range<f64> = 1.0..22.0;
/// Unit normals this far apart still overlap, so no stretch of the tail is without samples.
const COMPONENT_SPACING: f64 = 2.5;

#[derive(Clone, Copy, Debug)]
pub struct WeightedValue {
    pub value: f64,
    /// The probability that the sample stands for.
    pub weight: f64,
}

/// For each of `nodes`, its values at the same samples, whose weights add up to about 1. `effort` multiplies
/// their number.
pub fn weighted_values(
    problem: &Problem,
    nodes: &[NodeId],
    points: &[DesignPoint],
    effort: usize,
) -> Vec<Vec<WeightedValue>> {
    let (dimension, mut columns) = (problem.joint.dimension(), vec![Vec::new(); nodes.len()]);
    if dimension == 0 {
        return columns;
    }
    let shifted: Vec<_> =
        points.iter().take(MOST_DESIGN_POINTS).flat_map(|point| components_towards(problem, point)).collect();
    // Half of the samples follow the variables' own distribution, so no weight is over twice a plain one.
    let mixture =
        Mixture::of(&[(&[(Gaussian::isotropic(vec![0.0; dimension], 1.0), 1.0)], 0.5), (&shifted, 0.5)]);
    let cost = dimension * (1 + shifted.len()) + problem.graph.nodes().len();
    let batches = effort * (WORK / cost / BATCH).clamp(FEWEST_BATCHES, MOST_BATCHES);

    let mut everywhere = MarginEvaluator::new(&whole_space(problem));
    let mut evaluator = Evaluator::new(&problem.graph, nodes, &problem.joint);
    let mut values = vec![0.0; BATCH * nodes.len()];
    for batch in 0..batches {
        let draws = mixture.draw(&mut everywhere, &mut stream(problem, batch as u64), BATCH).failures;
        evaluator.eval(&draws.points, &mut values);
        for (&ln_weight, values) in draws.ln_weights.iter().zip(values.chunks(nodes.len())) {
            let weight = libm::exp(ln_weight) / (batches * BATCH) as f64;
            columns
                .iter_mut()
                .zip(values)
                .for_each(|(column, &value)| column.push(WeightedValue { value, weight }));
        }
    }
    columns
}

/// Unit normals of equal shares, evenly spaced from the origin to one unit beyond a design point.
fn components_towards(problem: &Problem, point: &DesignPoint) -> Vec<(Gaussian, f64)> {
    let u = problem.joint.decorrelate(&point.z);
    let distance = norm(&u);
    if !USEFUL_DISTANCES.contains(&distance) {
        return Vec::new();
    }
    let count = ((distance + 1.0) / COMPONENT_SPACING).ceil();
    let centre = |step: u32| scaled(&u, f64::from(step) / count * (1.0 + 1.0 / distance));
    (1..=count as u32).map(|step| (Gaussian::isotropic(centre(step), 1.0), 1.0)).collect()
}

/// The event, over all of the variables, that always happens. A mixture keeps the draws that lie in its event.
fn whole_space(problem: &Problem) -> Event<'_> {
    let mut graph = Graph::default();
    let on_each: Vec<_> =
        (0..problem.joint.dimension()).map(|i| EventTree::below_zero(graph.var(i))).collect();
    let always = EventTree::below_zero(graph.constant(-1.0));
    Event::of(problem, Subject::System, &graph, &EventTree::any(&on_each)).with_tree(&graph, &always)
}
