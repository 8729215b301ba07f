//! Putting the comparisons of an `or` or an `and` on one scale.
//!
//! The least of a margin in pascals and one in metres is nearly always the one in metres, so its value
//! would lead a search to that mode alone. Dividing each by its own scatter changes no sign.

use crate::kernel::{Binary, Evaluator, Node, NodeId, Stream};
use crate::solve::event::Event;
use crate::solve::sampling::Purpose;

const SAMPLES: usize = 400;

pub fn balanced<'a>(event: &Event<'a>) -> Event<'a> {
    let graph = &event.graph;
    let joins = |id: NodeId| match graph.node(graph.without_tie(id)) {
        Node::Binary(op @ (Binary::Min | Binary::Max), a, b)
            if graph.without_tie(id) == id || is_smooth(event) =>
        {
            Some((op, a, b))
        }
        _ => None,
    };
    let mut in_tree = vec![false; graph.nodes().len()];
    in_tree[event.margin.index()] = true;
    let mut leaves = Vec::new();
    for id in graph.ids().rev() {
        match joins(id) {
            _ if !in_tree[id.index()] => {}
            Some((_, a, b)) => (in_tree[a.index()], in_tree[b.index()]) = (true, true),
            None => leaves.push(id),
        }
    }
    if leaves.len() < 2 {
        return event.clone();
    }

    let mut scaled = graph.clone();
    let mut copies: Vec<NodeId> = graph.ids().collect();
    for (leaf, scatter) in leaves.iter().zip(scatters(event, &leaves)) {
        // The rule for ties goes back on after the division, which could round it away.
        let (strict, divisor, zero) =
            (graph.without_tie(*leaf), scaled.constant(scatter), scaled.constant(0.0));
        let quotient = scaled.binary(Binary::Div, strict, divisor);
        copies[leaf.index()] = scaled.less(quotient, zero, strict != *leaf);
    }
    for id in graph.ids().filter(|id| in_tree[id.index()]) {
        if let Some((op, a, b)) = joins(id) {
            copies[id.index()] = scaled.binary(op, copies[a.index()], copies[b.index()]);
        }
    }
    event.with_margin(&scaled, copies[event.margin.index()])
}

/// Whether nothing but `min` and `max` could make a tie, so that `min(a, b) <= 0` is `min(a, b) < 0`.
fn is_smooth(event: &Event) -> bool {
    use crate::kernel::Unary::{Ceil, Floor};
    let graph = &event.graph;
    !graph.nodes().iter().any(|node| match *node {
        Node::Select(..) | Node::Unary(Floor | Ceil, _) => true,
        Node::Binary(Binary::Min | Binary::Max, a, b) => {
            graph.as_constant(a).or(graph.as_constant(b)).is_some()
        }
        _ => false,
    })
}

/// How far each leaf's lower tail reaches below its median.
fn scatters(event: &Event, leaves: &[NodeId]) -> Vec<f64> {
    let mut points = vec![0.0; SAMPLES * event.dimension()];
    Stream::new(0, Purpose::Balance as u64, 0).fill_normal(&mut points);
    let mut values = vec![0.0; SAMPLES * leaves.len()];
    Evaluator::new(&event.graph, leaves, &event.joint).eval(&points, &mut values);
    let scatter = |leaf: usize| {
        let mut column: Vec<f64> =
            values.iter().skip(leaf).step_by(leaves.len()).copied().filter(|v| v.is_finite()).collect();
        column.sort_by(f64::total_cmp);
        let median = *column.get(column.len() / 2)?;
        [median - column[column.len() / 40], median.abs()].into_iter().find(|scatter| *scatter > 1e-200)
    };
    (0..leaves.len()).map(|leaf| scatter(leaf).unwrap_or(1.0)).collect()
}
