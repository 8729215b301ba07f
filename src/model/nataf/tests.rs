use super::{NatafError, joint};
use crate::dist::Distribution;

const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];
const NORMAL: &str = "Normal mean=3 sd=2";

fn in_normal_space(first: &str, second: &str, rho: f64) -> Result<f64, NatafError> {
    let marginals = vec![Distribution::of(first), Distribution::of(second)];
    joint(&NAMES[..2], marginals, &[(0, 1, rho)]).map(|joint| joint.correlations()[0].2)
}

#[test]
fn agrees_with_closed_forms() {
    let (uniform, pi) = ("Uniform min=2 max=5", std::f64::consts::PI);
    let lognormal = "Lognormal mean=10 cov=0.5";
    // A cut this far out changes nothing but the route taken.
    let cut = "Lognormal mean=10 cov=0.5 max=1e9";
    for rho in [-0.79, -0.3, 0.05, 0.6, 0.94] {
        let both_lognormal = (0.25_f64 * rho).ln_1p() / 1.25_f64.ln();
        for (first, second, expected) in [
            (NORMAL, NORMAL, rho),
            (uniform, uniform, 2.0 * (pi * rho / 6.0).sin()),
            (NORMAL, uniform, rho * (pi / 3.0).sqrt()),
            (lognormal, NORMAL, rho * 0.5 / 1.25_f64.ln().sqrt()),
            (lognormal, lognormal, both_lognormal),
            (cut, lognormal, both_lognormal),
        ] {
            let found = in_normal_space(first, second, rho).unwrap();
            assert!((found / expected - 1.0).abs() < 1e-9, "{first}, {second}: {found}, not {expected}");
        }
    }
}

/// The Pearson correlations are SciPy's distributions under a 150 × 150 Gauss-Hermite rule.
#[test]
fn agrees_with_double_integration() {
    for (first, second, r, rho) in [
        ("Gumbel location=5 scale=2", "Weibull shape=1.5 scale=3e8", 0.6, 0.5835674935441687),
        ("Gamma shape=0.5 scale=1e-9", "Lognormal log_mean=0 log_sd=0.8", -0.7, -0.3807803940376343),
        ("Frechet shape=4 scale=1", "GumbelMin mean=0 sd=1", 0.95, 0.6854085312133796),
        ("Beta alpha=2 beta=5 min=0 max=1", "Normal mean=0 sd=1 min=-1", -0.4, -0.3833242865449566),
    ] {
        let found = in_normal_space(first, second, rho).unwrap();
        assert!((found / r - 1.0).abs() < 1e-8, "{first}, {second}: {found}, not {r}");
    }
}

#[test]
fn like_marginals_reach_almost_one() {
    for case in
        ["Triangular min=0 mode=1 max=5", "Beta alpha=0.1 beta=0.1 min=0 max=1", "Frechet shape=2.3 scale=1"]
    {
        let r = in_normal_space(case, case, 0.9999).unwrap();
        assert!((0.9999..1.0).contains(&r), "{case}: {r}");
    }
}

#[test]
fn impossible_pairs_are_explained() {
    let exponential = "Exponential mean=2";
    for (first, second, rho, words) in [
        // The least correlation of two exponential variables is 1 − π²/6.
        (
            exponential,
            exponential,
            -0.7,
            "`a` and `b` cannot have a correlation of −0.7. The reachable range is −0.644 to",
        ),
        ("Lognormal log_mean=0 log_sd=1", NORMAL, 0.8, "range is −0.762 to 0.762"),
        ("Lognormal log_mean=0 log_sd=1", "Lognormal log_mean=0 log_sd=1", -0.9, "range is −0.367 to"),
        (NORMAL, NORMAL, -1.0, "makes `b` a function of `a`"),
        (NORMAL, "Frechet shape=2 scale=1", 0.1, "`b` has an infinite variance"),
    ] {
        let error = in_normal_space(first, second, rho).unwrap_err();
        assert_eq!(error.pair, Some(0));
        assert!(error.cause.to_string().contains(words), "{}", error.cause);
    }
}

#[test]
fn an_impossible_matrix_names_only_the_variables_involved() {
    let pearson = [(0, 1, 0.2), (1, 2, 0.9), (2, 3, 0.9), (3, 4, 0.1)];
    let error = joint(&NAMES, vec![Distribution::of(NORMAL); 5], &pearson).unwrap_err();
    assert_eq!(error.pair, Some(2));
    assert_eq!(
        error.cause.to_string(),
        "The correlations of `b`, `c` and `d` cannot all hold: their matrix is not positive definite. A pair with no \
         line counts as 0."
    );
}
