//! The Markov chains and the methods built on them, against closed forms.

use super::chains::LENGTH;
use super::*;
use crate::dist::normal;
use crate::solve::fixtures::{BUDGET, event, standard_normals};
use crate::solve::form;
use crate::testing::assert_close;

const STOPPING: StoppingRule = StoppingRule { cov: 0.04, most_evaluations: 5_000_000 };

type Simulation = fn(&Event, &Budget, StoppingRule, &mut ProgressReporter) -> Replicated;

fn simulated(simulate: Simulation, condition: &str) -> Replicated {
    simulate(&event(&standard_normals(condition)), &BUDGET, STOPPING, &mut ProgressReporter(&mut |_| {}))
}

#[track_caller]
fn assert_estimates(result: &Replicated, pf: f64) {
    assert!(result.cov <= STOPPING.cov, "{}", result.cov);
    assert_close(result.pf, pf, 4.0 * STOPPING.cov, "pf");
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len();
    values.sum::<f64>() / count as f64
}

/// The first and last states of chains in x, seeded with those of `count` normal draws that are above `least`.
fn chains(count: usize, spread: f64, least: f64) -> (Vec<f64>, Vec<f64>) {
    let mut evaluator = MarginEvaluator::new(&event(&standard_normals(&format!("x > {least}"))));
    let mut stream = BUDGET.stream(Purpose::Subset, 0);
    let points = evaluator.draw(&mut stream, count, spread);
    let seeds = Population::evaluate(&mut evaluator, points).below(0.0);
    let all = PcnSampler::default().grow(&mut evaluator, &mut stream, seeds.clone(), spread, 0.0);
    assert_eq!(all.points.len(), LENGTH * seeds.points.len());
    assert!(all.points.iter().all(|&x| x > least));
    let last = all.points[(LENGTH - 1) * seeds.points.len()..].to_vec();
    (seeds.points, last)
}

#[test]
fn pcn_leaves_a_normal_distribution_invariant() {
    let (first, last) = chains(40_000, 2.0, -100.0);
    // Each tolerance is four standard errors.
    assert_close(mean(last.iter().map(|x| x * x)), 4.0, 0.03, "variance");
    assert_close(mean(last.iter().map(|&x| f64::from(x > 2.0))), normal::sf(1.0), 0.046, "tail");
    let correlation = mean(first.iter().zip(&last).map(|(a, b)| a * b)) / 4.0;
    assert!(correlation.abs() < 0.02, "the chains have not moved: {correlation}");
}

#[test]
fn pcn_leaves_a_truncated_normal_invariant() {
    let (first, last) = chains(200_000, 1.0, 1.0);
    let hazard = normal::pdf(1.0) / normal::sf(1.0);
    assert_close(mean(last.iter().copied()), hazard, 0.007, "mean");
    assert_close(mean(last.iter().map(|x| x * x)), 1.0 + hazard, 0.015, "mean square");
    assert!(mean(first.iter().zip(&last).map(|(a, b)| f64::from(a == b))) < 0.05);
}

#[test]
fn chains_from_one_point_spread_over_a_small_region() {
    // So small a stretch is nearly uniform, with a variance of its width² / 12.
    let failures = sample_region(&event(&standard_normals("abs(x - 3) < 0.003")), &[3.002], &BUDGET);
    assert_close(mean(failures.points.iter().map(|x| (x - 3.0) * (x - 3.0))), 3e-6, 0.25, "variance");
}

#[test]
fn subset_simulation_descends_a_plane_by_tenths() {
    let result = simulated(subset::simulate, "0.6 * x + 0.8 * y > 4.5");
    assert_estimates(&result, normal::sf(4.5));
    let [earlier @ .., last] = &result.levels[..] else { panic!("no levels") };
    assert_eq!((earlier.len(), last.threshold), (5, 0.0));
    earlier.iter().for_each(|level| assert_close(level.probability, 0.1, 0.1, "level"));
    assert_close(earlier[0].threshold, 4.5 - normal::isf(0.1), 0.05, "first threshold");
}

#[test]
fn annealing_needs_only_the_sign_of_the_margin() {
    // A chi-squared variable with two degrees of freedom, behind a margin that is flat on both sides.
    let condition = "min(floor((x^2 + y^2) / 36), 1) > 0.5";
    assert_estimates(&simulated(annealing::simulate, condition), libm::exp(-18.0));
    assert_eq!(simulated(subset::simulate, condition).pf, 0.0);
}

#[test]
fn neither_method_invents_a_failure() {
    for simulate in [subset::simulate as Simulation, annealing::simulate] {
        let result = simulated(simulate, "x^2 + y^2 < -1");
        assert!(result.pf == 0.0 && result.failures.is_empty() && result.evaluations > 0);
    }
}

#[test]
fn branches_share_the_failures_that_they_both_hold() {
    let by_branches: Simulation = |event, budget, stopping, reporter| {
        branchwise::simulate(event, &form::search(event, 1.0, &[]), budget, stopping, reporter).unwrap()
    };
    // The plain sum over the branches would be 0.62, and not 0.52.
    let result = simulated(by_branches, "x > 0.5 or y > 0.5");
    assert_close(result.pf, 1.0 - normal::sf(-0.5) * normal::sf(-0.5), 0.05, "pf");
}

#[test]
fn the_interval_is_students_from_the_scatter_of_the_runs() {
    // Eight runs of 0.01 ± 0.001, so the standard error is 0.001 / √7.
    let run = |_: &mut MarginEvaluator, number: u64| Run {
        pf: [0.009, 0.011][number as usize % 2],
        ..Run::default()
    };
    let model = standard_normals("x > 0");
    let result = replicate(
        Activity::Annealing,
        &event(&model),
        &BUDGET,
        STOPPING,
        &mut ProgressReporter(&mut |_| {}),
        &run,
    );
    assert_eq!(result.runs, 8);
    assert_close(result.pf, 0.01, 1e-14, "mean");
    assert_close(result.cov, 0.1 / 7.0_f64.sqrt(), 1e-12, "coefficient of variation");
    assert_close(libm::log(result.interval.high / result.pf) / result.cov, 2.3646, 1e-3, "t at 7 degrees");
}

#[test]
fn the_series_for_students_t_matches_the_table() {
    for (freedom, t, tolerance) in [(3.0, 3.1824, 0.01), (7.0, 2.3646, 1e-3), (30.0, 2.0423, 1e-4)] {
        assert_close(student(freedom), t, tolerance, "t");
    }
}
