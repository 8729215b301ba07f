//! `and` and `or` in three-valued logic, in each evaluator and in the bounds.

use super::normal;
use crate::kernel::{Binary, Evaluator, Graph, Joint, NodeId, Unary, Undefined};
use crate::numeric::Interval;

/// For each variable: undefined, true, false by a tie, and false.
const PLACES: [f64; 4] = [-1.0, 0.25, 1.0, 4.0];

/// Joins the conditions `sqrt(x) < 1` and `sqrt(y) < 1`.
fn joined(op: Binary) -> (Graph, NodeId) {
    let mut graph = Graph::default();
    let [a, b] = [0, 1].map(|index| {
        let (variable, one) = (graph.var(index), graph.constant(1.0));
        let root = graph.unary(Unary::Sqrt, variable);
        graph.binary(Binary::Sub, root, one)
    });
    let margin = graph.binary(op, a, b);
    (graph, margin)
}

#[test]
fn one_side_decides_where_the_other_is_undefined() {
    let letter = |margin: f64| {
        if margin.is_nan() {
            '?'
        } else if margin < 0.0 {
            'T'
        } else {
            'F'
        }
    };
    let points: Vec<f64> = PLACES.iter().flat_map(|&x| PLACES.iter().flat_map(move |&y| [x, y])).collect();
    for (op, table) in [(Binary::And, "??FF?TFFFFFFFFFF"), (Binary::Or, "?T??TTTT?TFF?TFF")] {
        let ((graph, margin), mut fast) = (joined(op), [0.0; 16]);
        Evaluator::new(&graph, &[margin], &Joint::independent(vec![normal(0.0, 1.0); 2]))
            .eval(&points, &mut fast);
        assert_eq!(String::from_iter(fast.map(letter)), table);
        assert_eq!(
            String::from_iter(points.chunks(2).map(|x| letter(graph.values(x)[margin.index()]))),
            table
        );
    }
}

#[test]
fn bounds_hold_every_guarded_value() {
    let ranges = || PLACES.iter().flat_map(|&a| PLACES.map(|b| Interval::spanning(a, b)));
    let inside = |range: Interval| PLACES.into_iter().filter(move |&x| range.contains(x));
    for (graph, margin) in [Binary::And, Binary::Or].map(joined) {
        for (xs, ys) in ranges().flat_map(|xs| ranges().map(move |ys| (xs, ys))) {
            let enclosure = graph.enclose(margin, &[xs, ys], 0);
            for (x, y) in inside(xs).flat_map(|x| inside(ys).map(move |y| (x, y))) {
                let value = graph.values(&[x, y])[margin.index()];
                let ruled_out = if value.is_nan() { Undefined::Nowhere } else { Undefined::Everywhere };
                assert_ne!(enclosure.undefined, ruled_out, "{x}, {y} in {xs:?}, {ys:?}");
                assert!(value.is_nan() || enclosure.value.contains(value), "{x}, {y} in {xs:?}, {ys:?}");
            }
        }
    }
}
