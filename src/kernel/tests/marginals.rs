//! Every family through its fast paths, against the distribution itself.

use proptest::collection::vec;
use proptest::proptest;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{assert_frequency, count, distribution, normal};
use crate::dist::Parameter::*;
use crate::dist::{Distribution, Family};
use crate::kernel::{Evaluator, Graph, Joint};
use crate::testing::seeded;

pub fn marginals() -> Vec<Distribution> {
    let moments = [(Mean, 3e8), (Sd, 6e7)];
    vec![
        distribution(Family::Normal, &moments),
        distribution(Family::Lognormal, &moments),
        distribution(Family::Gumbel, &moments),
        distribution(Family::GumbelMin, &moments),
        distribution(Family::Weibull, &moments),
        distribution(Family::Weibull, &[(Shape, 0.4), (Scale, 2.0)]),
        distribution(Family::Weibull, &[(Shape, 60.0), (Scale, 5e8), (Location, 1e8)]),
        distribution(Family::Frechet, &moments),
        distribution(Family::Gamma, &moments),
        distribution(Family::Gamma, &[(Shape, 0.05), (Scale, 1e-6)]),
        distribution(Family::Exponential, &[(Rate, 4.0), (Location, -1.0)]),
        distribution(Family::Rayleigh, &[(Scale, 3.0)]),
        distribution(Family::Uniform, &[(Min, 0.1), (Max, 0.7)]),
        distribution(Family::Uniform, &[(Min, -1.0), (Max, 0.0)]),
        distribution(Family::Triangular, &[(Min, 1.0), (Mode, 2.0), (Max, 5.0)]),
        distribution(Family::Beta, &[(Alpha, 2.0), (Beta, 5.0), (Min, 0.0), (Max, 1.0)]),
        distribution(Family::Beta, &[(Alpha, 0.5), (Beta, 0.7), (Min, -2.0), (Max, 3.0)]),
        distribution(Family::Normal, &[(Mean, 0.0), (Sd, 1.0), (Min, -0.5), (Max, 2.0)]),
        distribution(Family::Lognormal, &[(Mean, 10.0), (Sd, 5.0), (Max, 20.0)]),
        distribution(Family::Gumbel, &[(Mean, 10.0), (Sd, 5.0), (Min, 8.0)]),
    ]
}

/// [`marginals`], and an example of any family that it lacks.
fn of_every_family() -> Vec<Distribution> {
    let listed = marginals();
    let lacking = Family::ALL.into_iter().filter(|&family| listed.iter().all(|one| one.family() != family));
    listed.iter().cloned().chain(lacking.map(Distribution::example)).collect()
}

fn evaluator(marginal: &Distribution) -> Evaluator {
    let mut graph = Graph::default();
    let x = graph.var(0);
    Evaluator::new(&graph, &[x], &Joint::independent(vec![marginal.clone()]))
}

#[test]
fn quantiles_are_within_two_parts_in_ten_billion_of_a_standard_deviation() {
    proptest!(seeded(4), |(near in vec(-6.0..6.0, 500), far in vec(-39.0..39.0, 500))| {
        check_quantiles(&[near, far, vec![-38.0, 38.0, 0.0]].concat());
    });
}

fn check_quantiles(z: &[f64]) {
    for marginal in of_every_family() {
        let (mut fast, support) = (vec![0.0; z.len()], marginal.support());
        evaluator(&marginal).eval(z, &mut fast);
        for (&z, &x) in z.iter().zip(&fast) {
            let (below, above) = (marginal.at_normal(z - 2e-10), marginal.at_normal(z + 2e-10));
            // The distribution's own value is a rounded sum of its location and the rest.
            let size = x.abs().max((x - marginal.standard().1).abs());
            let rounding = 16.0 * f64::EPSILON * size + f64::MIN_POSITIVE;
            let is_close = (below - rounding..=above + rounding).contains(&x) || x == marginal.at_normal(z);
            assert!(is_close && support.contains(x), "{marginal:?} at {z}: {x:e} against {below:e}");
        }
    }
}

#[test]
fn a_value_does_not_depend_on_earlier_calls_or_on_its_neighbours() {
    let z: Vec<f64> = (0..700).map(|i| f64::from(i - 350) / 37.0).collect();
    for marginal in of_every_family() {
        let mut together = vec![0.0; z.len()];
        evaluator(&marginal).eval(&z, &mut together);
        let (mut evaluator, mut alone) = (evaluator(&marginal), vec![0.0; z.len()]);
        z.chunks(1).zip(alone.chunks_mut(1)).rev().for_each(|(z, out)| evaluator.eval(z, out));
        assert_eq!(together, alone, "{marginal:?}");
    }
}

#[test]
fn samples_fall_under_each_quantile_as_often_as_they_should() {
    const LEVELS: [f64; 7] = [1e-3, 0.05, 0.3, 0.5, 0.8, 0.97, 0.999];
    for marginal in of_every_family() {
        // A correlation sends the variable through normal space, and must leave its own distribution alone.
        for correlations in [vec![], vec![(0, 1, 0.7)]] {
            let joint = Joint::correlated(vec![normal(0.0, 1.0), marginal.clone()], correlations).unwrap();
            let mut graph = Graph::default();
            let margins = LEVELS.map(|level| {
                let (x, quantile) = (graph.var(1), graph.constant(marginal.quantile(level)));
                graph.binary(crate::kernel::Binary::Sub, x, quantile)
            });
            let tally = count(&graph, &margins, &joint, 8);
            for (level, &hits) in LEVELS.into_iter().zip(&tally.failures) {
                assert_frequency(hits, tally.samples, level, &format!("{marginal:?} at {level}"));
            }
        }
    }
}
