//! Putting the comparisons of an `or` or an `and` on one scale.
//!
//! The least of a margin in pascals and one in metres is nearly always the one in metres, so its value
//! would lead a search to that mode alone. Dividing each by its own scatter changes no sign.

use crate::kernel::{Binary, Evaluator, NodeId, Stream};
use crate::solve::event::Event;
use crate::solve::sampling::Purpose;

/// Enough to place the 2.5% point within about a tenth of the scatter.
const SAMPLES: usize = 400;
/// Dividing by less than this could overflow.
const LEAST_SCATTER: f64 = 1e-200;
/// The scatter is measured down to the 2.5% point, since failure lies in the lower tail.
const TAIL_ONE_IN: usize = 40;
/// In standard deviations. What is undefined only further out has too little probability to matter.
const REACH: f64 = 8.0;

pub fn balanced<'a>(event: &Event<'a>) -> Event<'a> {
    let tree = event.tree.with_extremes_as_gates(&event.graph, &event.joint.ranges(REACH));
    let differences = tree.differences();
    if differences.len() < 2 {
        return event.clone();
    }
    let mut graph = event.graph.clone();
    let scaled = differences.iter().zip(scatters(event, &differences)).map(|(&difference, scatter)| {
        let scatter = graph.constant(scatter);
        graph.binary(Binary::Div, difference, scatter)
    });
    let tree = tree.with_differences(scaled);
    event.with_tree(&graph, &tree)
}

/// For each node, the distance from its 2.5% point to its median, or the median's size if those are equal.
fn scatters(event: &Event, nodes: &[NodeId]) -> Vec<f64> {
    let mut points = vec![0.0; SAMPLES * event.dimension()];
    Stream::new(0, Purpose::Balance as u64, 0).fill_normal(&mut points);
    let mut values = vec![0.0; SAMPLES * nodes.len()];
    Evaluator::new(&event.graph, nodes, &event.joint).eval(&points, &mut values);
    let scatter = |node: usize| {
        let mut column: Vec<f64> =
            values.iter().skip(node).step_by(nodes.len()).copied().filter(|v| v.is_finite()).collect();
        column.sort_by(f64::total_cmp);
        let median = *column.get(column.len() / 2)?;
        [median - column[column.len() / TAIL_ONE_IN], median.abs()]
            .into_iter()
            .find(|scatter| *scatter > LEAST_SCATTER)
    };
    (0..nodes.len()).map(|node| scatter(node).unwrap_or(1.0)).collect()
}
