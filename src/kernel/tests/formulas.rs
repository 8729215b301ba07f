//! The compiled evaluator against the plain one.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use strum::VariantArray;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::normal;
use crate::kernel::Binary::{Add, Atan2, Div, Hypot, Max, Min, Mul, Pow, Sub};
use crate::kernel::{
    Binary, Comparison, Counter, Evaluator, Graph, Joint, Node, NodeId, Relation, Stream, Unary,
};
use crate::testing::{assert_close, seeded};

const BINARY: [Binary; 15] = [Add, Add, Add, Sub, Sub, Sub, Mul, Mul, Div, Div, Pow, Min, Max, Atan2, Hypot];
const CONSTANTS: [f64; 12] = [0.0, 1.0, -1.0, 2.0, 3.0, -2.0, 0.5, 1.5, -0.5, 0.37, 7.0, -4.25];

/// A node to add to a graph. An [`Index`] picks one of the nodes so far.
#[derive(Clone, Debug)]
enum Addition {
    Unary(Unary, Index),
    /// The last operand is a constant, or else the latest node.
    Select(Index, Index, Option<f64>),
    ConstantSecond(Binary, Index, f64),
    ConstantFirst(Binary, f64, Index),
    /// The first operand is the latest node, unless it is given.
    Binary(Binary, Option<Index>, Index),
}

/// Nodes that join others by the first `operations` of [`BINARY`].
fn additions(operations: usize) -> impl Strategy<Value = Addition> {
    let (node, constant) = (any::<Index>, || select(&CONSTANTS[..]));
    // `OrEqual` belongs to comparisons, and has its own test.
    let unary: Vec<Unary> = Unary::VARIANTS.iter().copied().filter(|&op| op != Unary::OrEqual).collect();
    let binary = |count: usize| select(&BINARY[..count]);
    let weighted = [
        (
            if operations > 6 { 2 } else { 0 },
            (select(unary), node()).prop_map(|(op, a)| Addition::Unary(op, a)).boxed(),
        ),
        (
            u32::from(operations > 10),
            (node(), node(), prop::option::of(constant()))
                .prop_map(|(c, a, b)| Addition::Select(c, a, b))
                .boxed(),
        ),
        (
            2,
            (binary(BINARY.len()), node(), constant())
                .prop_map(|(op, a, b)| Addition::ConstantSecond(op, a, b))
                .boxed(),
        ),
        (
            1,
            (binary(11), constant(), node()).prop_map(|(op, a, b)| Addition::ConstantFirst(op, a, b)).boxed(),
        ),
        (
            7,
            (binary(operations), prop::option::weighted(0.3, node()), node())
                .prop_map(|(op, a, b)| Addition::Binary(op, a, b))
                .boxed(),
        ),
    ];
    prop::strategy::Union::new_weighted(weighted.into_iter().filter(|(weight, _)| *weight > 0).collect())
}

#[derive(Clone, Debug)]
struct Formulas {
    dimension: usize,
    graph: Graph,
    outputs: Vec<NodeId>,
}

const MAX_DIMENSION: usize = 7;

fn formulas() -> impl Strategy<Value = Formulas> {
    // Some sheets are all sums, so that long ones are split.
    let sheets = select(&[6, 10, 15, 15][..]).prop_flat_map(|operations| vec(additions(operations), 3..28));
    (1..=MAX_DIMENSION, sheets, any::<[Index; 2]>()).prop_map(|(dimension, additions, outputs)| {
        let mut graph = Graph::default();
        let mut nodes: Vec<NodeId> = (0..dimension).map(|i| graph.var(i)).collect();
        for addition in additions {
            let (at, last) = (|index: Index| *index.get(&nodes), nodes[nodes.len() - 1]);
            let node = match addition {
                Addition::Unary(op, a) => graph.unary(op, at(a)),
                Addition::Select(condition, a, constant) => {
                    let b = constant.map_or(last, |constant| graph.constant(constant));
                    graph.select(at(condition), at(a), b)
                }
                Addition::ConstantSecond(op, a, constant) => with(&mut graph, op, at(a), constant),
                Addition::ConstantFirst(op, constant, b) => {
                    let a = graph.constant(constant);
                    graph.binary(op, a, at(b))
                }
                Addition::Binary(op, a, b) => graph.binary(op, a.map_or(last, at), at(b)),
            };
            nodes.push(node);
        }
        let outputs = vec![nodes[nodes.len() - 1], *outputs[0].get(&nodes), *outputs[1].get(&nodes)];
        Formulas { dimension, graph, outputs }
    })
}

/// The plain values with each operand perturbed at random: how far they move shows what rounding may do.
fn perturbed_values(graph: &Graph, x: &[f64], noise: &mut Stream) -> Vec<f64> {
    let mut signed_unit = || {
        let mut draw = [0.0];
        noise.fill_uniform(&mut draw);
        2.0 * draw[0] - 1.0
    };
    let (mut values, size): (Vec<f64>, _) = (Vec::new(), if signed_unit() < 0.0 { 0.0 } else { 1e-11 });
    for &node in graph.nodes() {
        let mut at = |id: NodeId| match graph.as_constant(id) {
            Some(value) => value,
            None => values[id.index()] * (1.0 + size * signed_unit()),
        };
        let value = match node {
            Node::Const(value) => value,
            Node::Var(i) => x[i] + size * signed_unit(),
            Node::Unary(op, a) => op.apply(at(a)),
            Node::Binary(op, a, b) => op.apply(at(a), at(b)),
            Node::Select(c, ..) if at(c).is_nan() => f64::NAN,
            Node::Select(c, a, b) => [at(b), at(a)][usize::from(at(c) < 0.0)],
        };
        // Fusing does not keep the sign of a zero.
        values.push(if value == 0.0 { value.copysign(signed_unit()) } else { value });
    }
    values
}

fn is_same(a: f64, b: f64) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}

#[test]
fn random_formulas_agree_with_the_plain_evaluator() {
    const POINTS: usize = 27;
    let counts = RefCell::new((0, 0, 0));
    let check =
        |Formulas { dimension, graph, outputs }, moments: &[(f64, f64)], is_correlated: bool, case: u64| {
            let (total, undefined, tight) = &mut *counts.borrow_mut();
            let marginals = moments[..dimension].iter().map(|&(mean, sd)| normal(mean, sd)).collect();
            let pairs =
                if dimension > 2 && is_correlated { vec![(0, 2, 0.6), (1, 2, -0.3)] } else { Vec::new() };
            let joint = Joint::correlated(marginals, pairs).unwrap();
            let (mut u, mut fast) = (vec![0.0; POINTS * dimension], vec![0.0; POINTS * outputs.len()]);
            let mut stream = Stream::new(1, 0, case);
            stream.fill_normal(&mut u);
            Evaluator::new(&graph, &outputs, &joint).eval(&u, &mut fast);

            for (u, fast) in u.chunks(dimension).zip(fast.chunks(outputs.len())) {
                let x = joint.physical(u);
                let plain = graph.values(&x);
                for (output, &fast) in outputs.iter().zip(fast) {
                    let plain = plain[output.index()];
                    *total += 1;
                    *undefined += usize::from(plain.is_nan());
                    if is_same(fast, plain) || (fast - plain).abs() <= 1e-13 * plain.abs() {
                        *tight += 1;
                        continue;
                    }
                    let is_explained = (0..100)
                        .map(|_| perturbed_values(&graph, &x, &mut stream)[output.index()])
                        .any(|perturbed| {
                            perturbed.is_nan() != plain.is_nan()
                                || (perturbed - plain).abs() >= (fast - plain).abs()
                        });
                    assert!(is_explained, "{output:?} at {x:?}: {fast} against {plain}");
                }
            }
        };
    let moments = vec((-1.0..3.0, 0.1..1.0), MAX_DIMENSION);
    let inputs = (formulas(), moments, prop::bool::weighted(1.0 / 3.0), any::<u64>());
    proptest!(seeded(3000), |((formulas, moments, is_correlated, case) in inputs)| {
        check(formulas, &moments, is_correlated, case);
    });
    let (total, undefined, tight) = counts.into_inner();
    assert!(tight * 100 > total * 98, "only {tight} of {total} agree to 13 digits");
    assert!((total / 100..total / 3).contains(&undefined), "{undefined} of {total} are undefined");
}

#[test]
fn counts_of_random_formulas_are_those_of_their_values() {
    const SAMPLES: usize = 40;
    let some_failed = RefCell::new(0);
    let check = |Formulas { dimension, graph, outputs: margins }, case: u64| {
        let joint = Joint::independent(vec![normal(2.0, 0.8); dimension]);
        let mut draws = vec![[0.0; SAMPLES]; dimension];
        for (variable, draws) in (0..).zip(&mut draws) {
            Stream::new(1, (1 << 63) + variable, case).fill_normal(draws);
        }
        let u: Vec<f64> =
            (0..SAMPLES).flat_map(|sample| draws.iter().map(move |draws| draws[sample])).collect();
        let mut values = vec![0.0; SAMPLES * margins.len()];
        Evaluator::new(&graph, &margins, &joint).eval(&u, &mut values);
        let tally = Counter::new(&graph, &margins, &joint).count(1, case, SAMPLES as u64);
        for (index, failures) in tally.failures.into_iter().enumerate() {
            let own = values.iter().skip(index).step_by(margins.len());
            assert_eq!(failures, own.filter(|x| **x < 0.0 || x.is_nan()).count() as u64);
            *some_failed.borrow_mut() += usize::from((1..SAMPLES as u64).contains(&failures));
        }
    };
    proptest!(seeded(1000), |(formulas in formulas(), case in any::<u64>())| check(formulas, case));
    assert!(*some_failed.borrow() > 300, "{some_failed:?}");
}

/// The formula of `x ~ N(10, 0.7²)` and `y ~ N(20, 1.3²)`, at points within 3 sd of their means.
fn values_of(formula: impl Fn(&mut Graph, NodeId, NodeId) -> NodeId) -> Vec<f64> {
    let mut graph = Graph::default();
    let (x, y) = (graph.var(0), graph.var(1));
    let output = formula(&mut graph, x, y);
    let (mut u, mut out) = (vec![0.0; 600], vec![0.0; 300]);
    Stream::new(2, 0, 0).fill_uniform(&mut u);
    u.iter_mut().for_each(|u| *u = 6.0 * *u - 3.0);
    Evaluator::new(&graph, &[output], &Joint::independent(vec![normal(10.0, 0.7), normal(20.0, 1.3)]))
        .eval(&u, &mut out);
    out
}

fn with(graph: &mut Graph, op: Binary, a: NodeId, constant: f64) -> NodeId {
    let constant = graph.constant(constant);
    graph.binary(op, a, constant)
}

#[test]
fn small_powers_and_sums_of_squares_take_each_term_at_its_own_scale() {
    let (xs, ys) = (values_of(|_, x, _| x), values_of(|_, _, y| y));
    let check = |values: Vec<f64>, plain: &dyn Fn(f64, f64) -> f64| {
        for (value, (&x, &y)) in values.into_iter().zip(xs.iter().zip(&ys)) {
            assert_close(value, plain(x, y), 1e-14, &format!("at {x}, {y}"));
        }
    };
    for power in [2, 3, 4] {
        let values = values_of(|g, x, _| {
            let negative = with(g, Sub, x, 30.0);
            with(g, Pow, negative, power.into())
        });
        check(values, &|x, _| (x - 30.0).powi(power));
    }
    fn squares(g: &mut Graph, x: NodeId, y: NodeId) -> NodeId {
        let (x, y) = (with(g, Pow, x, 2.0), with(g, Pow, y, 2.0));
        let y = with(g, Mul, y, 3.0);
        let sum = g.binary(Add, x, y);
        with(g, Add, sum, 5.0)
    }
    check(values_of(squares), &|x, y| x * x + 3.0 * y * y + 5.0);
    let roots = values_of(|g, x, y| {
        let sum = squares(g, x, y);
        g.unary(Unary::Sqrt, sum)
    });
    check(roots, &|x, y| (x * x + 3.0 * y * y + 5.0).sqrt());
}

#[test]
fn ties_stay_exact_and_only_an_inclusive_comparison_fails_on_them() {
    type Sides = fn(&mut Graph, NodeId, NodeId) -> (NodeId, NodeId);
    fn chain(g: &mut Graph, x: NodeId) -> NodeId {
        let steps = [(Add, 0.1), (Mul, 0.7), (Div, 0.3), (Pow, 3.0), (Pow, 0.37)];
        let value = steps.into_iter().fold(x, |x, (op, constant)| with(g, op, x, constant));
        g.unary(Unary::Exp, value)
    }
    let ties: [Sides; 6] = [
        |g, x, _| (with(g, Min, x, 3.0), g.constant(3.0)),
        |g, x, _| {
            let (capped, cap) = (with(g, Min, x, 0.3), g.constant(0.3));
            (chain(g, capped), chain(g, cap))
        },
        |g, x, y| (g.binary(Min, x, y), x),
        |g, x, _| (g.unary(Unary::Abs, x), x),
        |g, x, _| (g.binary(Div, x, x), g.constant(1.0)),
        |g, x, y| (g.binary(Add, x, y), g.binary(Add, y, x)),
    ];
    for (index, sides) in ties.into_iter().enumerate() {
        for (relation, margin) in [(Relation::Below, 0.0), (Relation::AtMost, -f64::MIN_POSITIVE)] {
            let values = values_of(|g, x, y| {
                let (low, high) = sides(g, x, y);
                Comparison { difference: g.binary(Binary::Sub, low, high), relation }.margin(g)
            });
            assert!(values.iter().all(|&value| value == margin), "tie {index}: {values:?}");
        }
    }
}

#[test]
fn undefined_values_pass_through_all_but_a_branch_not_taken() {
    fn undefined(g: &mut Graph, x: NodeId) -> NodeId {
        let negative = g.unary(Unary::Neg, x);
        g.unary(Unary::Sqrt, negative)
    }
    for op in [Add, Sub, Mul, Div, Pow, Min, Max, Atan2, Hypot] {
        for order in 0..5 {
            let values = values_of(|g, x, y| {
                let (nan, zero, one) = (undefined(g, x), g.constant(0.0), g.constant(1.0));
                let (a, b) = [(nan, y), (y, nan), (nan, nan), (nan, zero), (one, nan)][order];
                g.binary(op, a, b)
            });
            assert!(values.iter().all(|value| value.is_nan()), "{op:?}, order {order}");
        }
    }
    for (order, is_defined) in [false, true, false].into_iter().enumerate() {
        let values = values_of(|g, x, y| {
            let mut operands = [x, y, y];
            operands[order] = undefined(g, x);
            g.select(operands[0], operands[1], operands[2])
        });
        assert!(values.iter().all(|value| value.is_nan() != is_defined), "operand {order}");
    }
}

#[test]
fn factors_are_not_fused_where_their_product_would_overflow() {
    let values = values_of(|g, x, _| {
        let huge = with(g, Mul, x, -35.0);
        let tiny = g.unary(Unary::Exp, huge);
        [(Mul, 1e200), (Mul, 1e200), (Div, 1e300)]
            .into_iter()
            .fold(tiny, |x, (op, factor)| with(g, op, x, factor))
    });
    assert!(values.iter().filter(|value| value.is_normal()).count() > 290);
}

#[test]
fn a_very_long_chain_needs_no_stack() {
    let values = values_of(|g, x, y| {
        (0..50_000).fold(x, |sum, _| {
            let size = g.unary(Unary::Abs, sum);
            g.binary(Add, size, y)
        })
    });
    assert!(values.iter().all(|value| (16.0..24.0).contains(&(value / 50_000.0))));
}

#[test]
fn a_formula_with_no_variable_has_its_value_everywhere() {
    let mut graph = Graph::default();
    let (constant, mut out) = (graph.constant(2.5), [0.0; 3]);
    Evaluator::new(&graph, &[constant], &Joint::default()).eval(&[], &mut out);
    assert_eq!(out, [2.5; 3]);
}

#[test]
fn an_infinite_term_that_partly_cancels_stays_undefined() {
    let mut graph = Graph::default();
    let x = graph.var(0);
    let scaled = with(&mut graph, Mul, x, 1000.0);
    let infinite = graph.unary(Unary::Exp, scaled);
    let twice = with(&mut graph, Mul, infinite, 2.0);
    let difference = graph.binary(Sub, twice, infinite);
    let mut value = [0.0];
    Evaluator::new(&graph, &[difference], &Joint::independent(vec![normal(1.0, 0.1)]))
        .eval(&[0.0], &mut value);
    assert!(value[0].is_nan(), "{value:?}");
}
