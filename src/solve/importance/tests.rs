//! The sampling density, its weights and their sums, against closed forms.

use proptest::prelude::*;

use super::*;
use crate::numeric::{add_scaled, dot};
use crate::solve::fixtures::{BUDGET, event, standard_normals};
use crate::solve::form;
use crate::testing::{assert_close, seeded};

/// Spreads of 2 along (1, 1) and ½ along (1, −1): each variance is 17/8, and the covariance is 15/8.
fn tilted() -> Gaussian {
    let unit = 0.5_f64.sqrt();
    Gaussian::with_axes(vec![1.0, -2.0], vec![(vec![unit, unit], 2.0), (vec![unit, -unit], 0.5)])
}

/// 2π times the density of [`tilted`], whose covariance matrix has a determinant of 1.
fn tilted_density(u: [f64; 2]) -> f64 {
    let (a, b) = (u[0] - 1.0, u[1] + 2.0);
    libm::exp(-0.5 * (17.0 * a * a - 30.0 * a * b + 17.0 * b * b) / 8.0)
}

fn draws(ln_weights: &[f64], undefined: &[usize]) -> Draws {
    let failures = Failures { points: ln_weights.to_vec(), ln_weights: ln_weights.to_vec() };
    Draws { failures, undefined: undefined.to_vec() }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn a_component_has_the_bivariate_normal_density(u in [-4.0..4.0_f64, -4.0..4.0_f64]) {
        assert_close(libm::exp(tilted().ln_density(&u)), tilted_density(u), 1e-12, "density");
    }

    /// By a change of variables, a draw's density is that of its standard normal over the Jacobian.
    #[test]
    fn a_component_draws_from_its_own_density(u in [-4.0..4.0_f64, -4.0..4.0_f64], factor in 1.1..3.0_f64) {
        let component = tilted().widened(factor);
        let [at, origin, e1, e2] = [u, [0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|mut point| {
            component.transform(&mut point);
            point
        });
        let jacobian = (e1[0] - origin[0]) * (e2[1] - origin[1]) - (e1[1] - origin[1]) * (e2[0] - origin[0]);
        prop_assert!(jacobian > 1.0);
        assert_close(libm::exp(component.ln_density(&at)), libm::exp(-0.5 * dot(&u, &u)) / jacobian, 1e-11, "density");
    }
}

#[test]
fn a_fit_recovers_the_density_of_its_points() {
    let mut points = vec![0.0; 2 * 40_000];
    BUDGET.stream(Purpose::Importance, 0).fill_normal(&mut points);
    points.chunks_mut(2).for_each(|point| tilted().transform(point));
    let points: Vec<&[f64]> = points.chunks(2).collect();
    let fit = Gaussian::fit(&points, &vec![1.0; points.len()], 1.0);
    // The density's standard error is under 1% within one standard deviation of the mean.
    for u in [[1.0, -2.0], [2.0, -1.0], [1.3, -2.3]] {
        assert_close(libm::exp(fit.ln_density(&u)), tilted_density(u), 0.03, "density");
    }
}

#[test]
fn clusters_find_separate_regions_and_their_shares() {
    let mut points = vec![0.0; 2 * 2000];
    BUDGET.stream(Purpose::Importance, 0).fill_normal(&mut points);
    for (index, point) in points.chunks_mut(2).enumerate() {
        add_scaled(point, if index % 4 == 0 { -10.0 } else { 10.0 }, &[1.0, 0.0]);
    }
    let mut clusters = fit_clusters(&Failures::even(points, 2), 2, 1.0);
    clusters.sort_by(|a, b| a.1.total_cmp(&b.1));
    assert_eq!([clusters[0].1, clusters[1].1], [0.25, 0.75]);
    assert_close(libm::exp(clusters[0].0.ln_density(&[-10.0, 0.0])), 1.0, 0.15, "a unit normal's peak");
}

#[test]
fn a_mixture_weights_each_failure_by_the_ratio_of_densities() {
    let near = [(Gaussian::isotropic(vec![3.0], 1.0), 3.0), (Gaussian::isotropic(vec![4.0], 0.5), 1.0)];
    let wide = [(Gaussian::isotropic(vec![0.0], 2.0), 7.0)];
    // The empty group's half goes to the others, so the shares are 0.6, 0.2 and 0.2.
    let mixture = Mixture::of(&[(&near, 0.4), (&[], 0.5), (&wide, 0.1)]);
    let density = |u: f64| {
        0.6 * normal::pdf(u - 3.0)
            + 0.2 * normal::pdf((u - 4.0) / 0.5) / 0.5
            + 0.2 * normal::pdf(u / 2.0) / 2.0
    };
    let mut evaluator = MarginEvaluator::new(&event(&standard_normals("x > 3")));
    let draws = mixture.draw(&mut evaluator, &mut BUDGET.stream(Purpose::Importance, 0), 40_000);
    for (&u, &ln_weight) in draws.failures.points.iter().zip(&draws.failures.ln_weights) {
        assert_close(libm::exp(ln_weight), normal::pdf(u) / density(u), 1e-11, "weight");
    }
    // Each tolerance is four standard errors.
    let failing = 0.6 * 0.5 + 0.2 * normal::sf(-2.0) + 0.2 * normal::sf(1.5);
    assert_close(draws.failures.len() as f64 / 40_000.0, failing, 0.02, "share that fails");
    let mut tally = Tally::default();
    tally.add(40_000, &draws);
    assert!(tally.cov() < 0.015);
    assert_close(tally.point().pf, normal::sf(3.0), 4.0 * tally.cov(), "pf");
}

#[test]
fn a_tally_gives_the_mean_and_its_error_at_any_scale() {
    // Weights of 1, 2 and 5 among ten samples: the mean is 0.8, and the variance 3 − 0.64.
    for offset in [0.0, -2000.0] {
        let [one, two, five] = [1.0, 2.0, 5.0].map(|weight| offset + libm::log(weight));
        let mut tally = Tally::default();
        tally.add(4, &draws(&[two], &[0]));
        tally.add(6, &draws(&[five, one], &[]));
        assert_eq!((tally.samples, tally.failures), (10, 3));
        assert_eq!((&tally.heaviest, &tally.undefined_at), (&vec![five], &Some(vec![two])));
        assert_close(libm::exp(tally.ln_pf() - offset), 0.8, 1e-11, "mean");
        assert_close(tally.cov(), (2.36_f64 / 10.0).sqrt() / 0.8, 1e-11, "coefficient of variation");
        assert_close(tally.heaviest_share(), 5.0 / 8.0, 1e-11, "heaviest");
        assert_close(tally.undefined_share(), 2.0 / 8.0, 1e-11, "undefined");
    }
}

#[test]
fn sampling_meets_the_closed_form_within_its_own_error() {
    for (condition, pf) in [
        ("x + y + z > 9", normal::sf(9.0 / 3.0_f64.sqrt())),
        ("x^2 + y^2 > 30", libm::exp(-15.0)),
        ("x > 4 and x < 4.001 and y > 1", (normal::sf(4.0) - normal::sf(4.001)) * normal::sf(1.0)),
    ] {
        let model = standard_normals(condition);
        let event = event(&model);
        let found = form::search(&event, 1.0, &[]);
        let result = sample(&event, &found, &[], &BUDGET, &mut ProgressReporter(&mut |_| {})).unwrap();
        assert!(result.converged && result.cov < 0.01, "{condition}: {}", result.cov);
        assert_close(result.estimate.pf, pf, 4.0 * result.cov, condition);
    }
}
