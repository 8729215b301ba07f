//! Interval bounds against plain values. The exact methods rest on them, so every operation is tried.

use proptest::prelude::*;
use strum::VariantArray;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::kernel::{Binary, Graph, NodeId, Unary, Undefined};
use crate::numeric::Interval;
use crate::testing::seeded;

/// A range, narrow or wide, and two points in it.
fn range_with_points() -> impl Strategy<Value = (Interval, [f64; 2])> {
    (-4.0..4.0, -2.0..1.0, 0.0..0.45, 0.55..1.0).prop_map(
        |(low, digits, first, second): (f64, f64, f64, f64)| {
            let width = libm::pow(10.0, digits);
            (Interval::new(low, low + width), [low + first * width, low + second * width])
        },
    )
}

/// The ends are not rounded outwards.
fn holds(bounds: Interval, x: f64) -> bool {
    let rounding = 1e-9 * (1.0 + x.abs());
    bounds.low <= x + rounding && x - rounding <= bounds.high
}

/// Checks `root` at two values of its first variable. By the mean value theorem, the chord between them has one
/// of the enclosed slopes.
fn check(graph: &Graph, root: NodeId, ranges: &[Interval], points: [f64; 2], values: [f64; 2]) {
    let enclosure = graph.enclose(root, ranges, 0);
    let what = format!("{:?} in {ranges:?} at {points:?}: {enclosure:?}", graph.node(root));
    for value in values {
        if value.is_nan() {
            assert_ne!(enclosure.undefined, Undefined::Nowhere, "{what}");
        } else {
            assert!(enclosure.undefined != Undefined::Everywhere && holds(enclosure.value, value), "{what}");
        }
    }
    if enclosure.undefined == Undefined::Nowhere {
        assert!(holds(enclosure.slope, (values[1] - values[0]) / (points[1] - points[0])), "{what}");
    }
}

#[test]
fn every_function_of_one_argument_stays_within_its_bounds() {
    proptest!(seeded(2000), |((range, points) in range_with_points())| {
        for &op in Unary::VARIANTS {
            let mut graph = Graph::default();
            let x = graph.var(0);
            let root = graph.unary(op, x);
            check(&graph, root, &[range], points, points.map(|x| op.apply(x)));
        }
    });
}

#[test]
fn every_function_of_two_arguments_stays_within_its_bounds() {
    proptest!(seeded(2000), |((range, points) in range_with_points(), (other, [y, _]) in range_with_points())| {
        for &op in Binary::VARIANTS {
            let mut graph = Graph::default();
            let (first, second) = (graph.var(0), graph.var(1));
            let (forwards, backwards) = (graph.binary(op, first, second), graph.binary(op, second, first));
            check(&graph, forwards, &[range, other], points, points.map(|x| op.apply(x, y)));
            check(&graph, backwards, &[range, other], points, points.map(|x| op.apply(y, x)));
        }
    });
}
