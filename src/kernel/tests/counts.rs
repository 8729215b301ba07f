use std::f64::consts::TAU;

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::marginals::marginals;
use super::{assert_frequency, count, normal};
use crate::kernel::{Binary, CHUNK, Counter, Graph, Joint, NodeId, Stream, Tally, Unary};

fn standard_normals(count: usize) -> Joint {
    Joint::independent(vec![normal(0.0, 1.0); count])
}

#[test]
fn counts_are_those_of_the_plain_evaluator_on_the_same_samples() {
    let mut graph = Graph::default();
    let (x, y, limit) = (graph.var(0), graph.var(2), graph.constant(2.5));
    let sum = graph.binary(Binary::Add, x, y);
    let rare = graph.binary(Binary::Sub, limit, sum);
    let root = graph.unary(Unary::Sqrt, rare);
    let margins = [rare, graph.binary(Binary::Sub, y, root), graph.constant(1.0), graph.constant(f64::NAN)];
    for margins in [&margins[..3], &margins[..]] {
        let mut counter = Counter::new(&graph, margins, &standard_normals(3));
        for samples in [0, 1, 7, 63, 64, 65, 255, 257, 1001, 20_000] {
            let [xs, ys] = [0, 2].map(|variable| {
                let mut values = vec![0.0; samples];
                Stream::new(9, (1 << 63) + variable, 4).fill_normal(&mut values);
                values
            });
            let zeros = vec![0; margins.len()];
            let mut plain = Tally { failures: zeros.clone(), undefined: zeros, ..Tally::default() };
            for (x, y) in xs.into_iter().zip(ys) {
                let values = graph.values(&[x, 0.0, y]);
                let each = |test: fn(f64) -> bool| {
                    margins.iter().map(|m| u64::from(test(values[m.index()]))).collect()
                };
                let failures: Vec<u64> = each(|margin| margin < 0.0 || margin.is_nan());
                let system = u64::from(failures.contains(&1));
                plain.merge(&Tally { samples: 1, failures, system, undefined: each(f64::is_nan) });
            }
            assert_eq!(counter.count(9, 4, samples as u64), plain);
        }
    }
}

#[test]
fn a_count_read_on_the_way_is_that_of_a_run_which_stops_there() {
    let mut graph = Graph::default();
    let margins = [graph.var(0), graph.var(1)];
    let mut counter = Counter::new(&graph, &margins, &standard_normals(2));
    let marks = [96, 1000, CHUNK, CHUNK + 8, 3 * CHUNK + 5];
    let tallies = counter.count_to_marks(9, 2 * CHUNK, &marks.map(|mark| 2 * CHUNK + mark));
    let alone = marks.map(|mark| {
        let mut tally = counter.count(9, 2 + mark / CHUNK, mark % CHUNK);
        (0..mark / CHUNK).for_each(|chunk| tally.merge(&counter.count(9, 2 + chunk, CHUNK)));
        tally
    });
    assert_eq!(tallies, alone);
}

#[test]
fn only_a_negative_or_undefined_margin_fails() {
    let safe = [0.0, -0.0, 5e-324, 1.0, f64::MAX, f64::INFINITY].map(|margin| (margin, 0));
    let failing = [-5e-324, -1.0, f64::NEG_INFINITY, f64::NAN, -f64::NAN].map(|margin| (margin, 100));
    for (value, failures) in safe.into_iter().chain(failing) {
        let mut graph = Graph::default();
        let margin = graph.constant(value);
        let tally = Counter::new(&graph, &[margin], &standard_normals(0)).count(1, 0, 100);
        assert_eq!(tally.system, failures, "{value}");
    }
}

#[test]
fn correlated_variables_fail_together_as_sheppards_formula_says() {
    let mut graph = Graph::default();
    let (x, y) = (graph.var(0), graph.var(1));
    let both = graph.binary(Binary::Max, x, y);
    for rho in [-0.8, 0.0, 0.6] {
        let joint = Joint::correlated(vec![normal(0.0, 1.0), normal(0.0, 5.0)], vec![(0, 1, rho)]).unwrap();
        let tally = count(&graph, &[both], &joint, 16);
        assert_frequency(tally.system, tally.samples, 0.25 + libm::asin(rho) / TAU, &format!("rho {rho}"));
    }
}

#[test]
fn a_hundred_variables_are_drawn_independently() {
    let mut graph = Graph::default();
    let margin = (0..100).fold(graph.constant(20.0), |sum, i| {
        let x = graph.var(i);
        graph.binary(Binary::Add, sum, x)
    });
    let tally = count(&graph, &[margin], &standard_normals(100), 8);
    assert_frequency(tally.system, tally.samples, 0.022_750_131_948_179_2, "two sd under the mean");
}

#[test]
fn another_mode_leaves_a_modes_counts_alone() {
    let mut graph = Graph::default();
    let margins = [graph.var(0), graph.var(1)];
    let (both, one) = (
        count(&graph, &margins, &standard_normals(2), 1),
        count(&graph, &margins[1..], &standard_normals(2), 1),
    );
    assert_eq!(both.failures[1], one.failures[0]);
}

/// These are recorded counts, not known ones: what is tested is that wasm and every native platform give the
/// same. A change in the last bit of any function changes them, and they must then be recorded again.
#[test]
fn counts_are_the_same_on_every_platform() {
    let joint = Joint::correlated(marginals(), vec![(2, 8, 0.4)]).unwrap();
    let mut graph = Graph::default();
    // The sine of a huge multiple makes each count hang on the variable's last bits.
    let margins: Vec<NodeId> = (joint.marginals.iter().enumerate())
        .map(|(i, marginal)| {
            let (x, scale) = (graph.var(i), graph.constant(1e15 / marginal.sd()));
            let angle = graph.binary(Binary::Mul, x, scale);
            graph.unary(Unary::Sin, angle)
        })
        .collect();
    let tally = Counter::new(&graph, &margins, &joint).count(1, 0, 10_000);
    assert_eq!(
        tally.failures,
        [
            5043, 4873, 5050, 5021, 5001, 5035, 5022, 4971, 5027, 4149, 5063, 4967, 5041, 5049, 4906, 4994,
            5044, 4961, 4979, 4978
        ]
    );
}
