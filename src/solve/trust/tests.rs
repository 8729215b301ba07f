//! Each rule of [`weigh`], on estimates that are written out and not sampled.

use proptest::prelude::*;

use super::*;
use crate::solve::estimate::log_interval;
use crate::solve::{Method, Working, crude_estimate};
use crate::testing::{assert_close, seeded};

const SAMPLES: u64 = 1_000_000;
const PF: f64 = 1e-8;

fn unchecked(method: Method, pf: f64, cov: f64) -> Estimate {
    let estimate = Estimate::new(method, pf, Working::Series);
    Estimate { interval: Some(log_interval(pf, cov, 2.0)), evaluations: 100, ..estimate }
}

/// Each check is a ratio to `pf` and a coefficient of variation.
fn attempt(pf: f64, cov: f64, converged: bool, checks: &[(f64, f64)]) -> Attempt {
    let check = |&(ratio, cov): &(f64, f64)| {
        let pf = ratio * pf;
        CrossCheck { method: CheckMethod::Subset, pf, cov, interval: log_interval(pf, cov, 2.0) }
    };
    let sampled = ImportanceResult { estimate: unchecked(Method::Is, pf, cov), cov, converged };
    Attempt::Importance(sampled, checks.iter().map(check).collect())
}

fn verified(pf: f64) -> Attempt {
    attempt(pf, 0.01, true, &[(1.0, 0.05)])
}

fn unverified(pf: f64) -> Attempt {
    attempt(pf, 0.01, true, &[])
}

fn evidence(crude_failures: u64, attempts: Vec<Attempt>) -> Evidence {
    Evidence { crude: crude_estimate(crude_failures, SAMPLES), crude_failures, attempts }
}

fn mode(crude_failures: u64, attempts: Vec<Attempt>) -> Estimate {
    weigh(&evidence(crude_failures, attempts), &[])
}

fn checked_by(checks: &[(f64, f64)]) -> Estimate {
    mode(0, vec![attempt(PF, 0.01, true, checks)])
}

#[test]
fn a_count_is_trusted_by_its_failures() {
    let trusts = [0, 1, 399, 400].map(|failures| mode(failures, Vec::new()).trust);
    assert_eq!(trusts, [Trust::Bound, Trust::Estimate, Trust::Estimate, Trust::Verified]);
    assert_eq!([0, 1, 399, 400].map(of_count), trusts);
}

#[test]
fn a_bound_warns_only_if_the_other_methods_also_found_nothing() {
    assert_eq!(mode(0, Vec::new()).warnings, []);
    let searched = mode(0, vec![Attempt::NoFailure, Attempt::NoFailure]);
    assert_eq!((searched.trust, searched.warnings), (Trust::Bound, vec![Warning::NoFailureFound]));
    assert_eq!(mode(3, vec![Attempt::NoFailure]), crude_estimate(3, SAMPLES));
}

#[test]
fn a_precise_check_that_agrees_verifies() {
    let result = checked_by(&[(1.1, 0.05)]);
    assert_eq!((result.pf, result.trust, result.warnings), (PF, Trust::Verified, Vec::new()));
    assert!(result.checks[0].agrees);
}

#[test]
fn agreement_ends_at_3_3_standard_errors() {
    let trust = |errors: f64| checked_by(&[(libm::exp(errors * libm::hypot(0.05, 0.01)), 0.05)]).trust;
    assert_eq!([-3.29, 3.29].map(trust), [Trust::Verified; 2]);
    assert_eq!([-3.31, 3.31].map(trust), [Trust::Estimate; 2]);
    // However small the errors are said to be, e^(3.3 × 0.02) = 1.068 is allowed.
    assert_eq!(
        [1.06, 1.07].map(|ratio| checked_by(&[(ratio, 1e-6)]).trust),
        [Trust::Verified, Trust::Estimate]
    );
}

#[test]
fn rough_checks_verify_only_together() {
    assert_eq!(checked_by(&[(1.0, 0.149)]).trust, Trust::Verified);
    assert!(matches!(checked_by(&[(1.0, 0.151)]).warnings[..], [Warning::CheckIsTooRough(_)]));
    // 0.2 / √2 = 0.141, and 0.22 / √2 = 0.156.
    assert_eq!(checked_by(&[(1.0, 0.2); 2]).trust, Trust::Verified);
    assert_eq!(checked_by(&[(1.0, 0.22); 2]).trust, Trust::Estimate);
}

#[test]
fn a_lower_check_is_outvoted_but_lends_no_precision() {
    let outvoted = checked_by(&[(0.1, 0.02), (1.0, 0.1)]);
    assert_eq!(outvoted.trust, Trust::Verified);
    assert_eq!([outvoted.checks[0].agrees, outvoted.checks[1].agrees], [false, true]);
    assert!(matches!(checked_by(&[(0.1, 0.02), (1.0, 0.3)]).warnings[..], [Warning::CheckIsLower(_)]));
}

#[test]
fn the_highest_check_overrules_and_widens_the_interval() {
    let result = checked_by(&[(1.0, 0.02), (4.0, 0.1), (2.0, 0.05)]);
    let comparison = Comparison { sampled_pf: PF, check: CheckMethod::Subset, check_pf: 4.0 * PF };
    assert_eq!((result.pf, result.trust), (PF, Trust::Estimate));
    assert_eq!(result.warnings, [Warning::CheckIsHigher(comparison)]);
    assert_close(result.range().high, 4.0 * PF * libm::exp(0.2), 1e-12, "upper end");
    assert_close(result.range().low, PF * libm::exp(-0.02), 1e-12, "lower end");
}

#[test]
fn one_method_alone_or_uneven_weights_give_an_estimate() {
    for (attempt, warning) in [
        (attempt(PF, 0.01, false, &[(1.0, 0.02)]), Warning::ImportanceUnsettled),
        (attempt(PF, 0.01, true, &[(0.0, 0.0)]), Warning::OnlyImportanceReached),
        (Attempt::SubsetOnly(unchecked(Method::Subset, PF, 0.05)), Warning::OnlySubsetReached),
    ] {
        let result = mode(0, vec![attempt]);
        assert_eq!((result.pf, result.trust, result.warnings), (PF, Trust::Estimate, vec![warning]));
    }
}

#[test]
fn crude_monte_carlo_is_a_check_once_a_sample_fails() {
    assert!(CrossCheck::from_crude(&crude_estimate(0, SAMPLES)).is_none());
    let check = CrossCheck::from_crude(&crude_estimate(2500, SAMPLES)).unwrap();
    assert_close(check.cov, 1.0 / 50.0, 0.02, "one over the root of the count");
}

#[test]
fn the_second_attempt_is_kept_unless_the_first_knows_more() {
    let kept = |first, second| mode(0, vec![first, second]).pf;
    assert_eq!(kept(verified(PF), verified(1.01 * PF)), 1.01 * PF);
    assert_eq!(kept(unverified(PF), unverified(0.9 * PF)), 0.9 * PF);
    assert_eq!(kept(unverified(2.0 * PF), verified(PF)), 2.0 * PF);
    assert_eq!(kept(verified(PF), unverified(1.01 * PF)), PF);
    assert_eq!(kept(verified(PF), unverified(2.0 * PF)), 2.0 * PF);
    assert_eq!(kept(unverified(PF), Attempt::NoFailure), PF);
    assert_eq!(kept(Attempt::NoFailure, unverified(PF)), PF);
    assert_eq!(mode(0, vec![verified(PF), verified(PF)]).evaluations, 200);
}

#[test]
fn only_a_verified_and_narrow_result_ends_the_attempts() {
    assert!(is_verified(&[verified(PF)]) && !is_worth_retrying(&[verified(PF)]));
    let wide = [attempt(PF, 0.02, true, &[(1.0, 0.05)])];
    assert!(is_verified(&wide) && is_worth_retrying(&wide));
    for doubtful in [[unverified(PF)], [Attempt::NoFailure]] {
        assert!(!is_verified(&doubtful) && is_worth_retrying(&doubtful));
    }
    assert!(!is_worth_retrying(&[unverified(1e-95)]));
}

#[test]
fn counted_failures_overrule_an_unverified_estimate() {
    let method = |failures, attempt| mode(failures, vec![attempt]).method;
    // The 95% intervals of 9 and 10 failures start at 4.1 and 4.8.
    assert_eq!(method(9, unverified(2e-6)), Method::Is);
    assert_eq!(method(9, unverified(0.9e-6)), Method::Mcs);
    assert_eq!(method(10, unverified(2e-6)), Method::Mcs);
    assert_eq!(method(10, unverified(5e-6)), Method::Is);
    assert_eq!(method(400, unverified(4e-4)), Method::Mcs);
    assert_eq!(method(400, verified(4e-4)), Method::Is);
}

#[test]
fn a_system_is_held_between_its_likeliest_mode_and_their_sum() {
    let counted = |failures| crude_estimate(failures, SAMPLES);
    let system = |failures, modes: [Estimate; 2]| {
        let result = weigh(&evidence(failures, Vec::new()), &modes);
        (result.pf, result.trust, result.warnings)
    };
    let modes = || [1000, 1000].map(counted);
    assert_eq!(system(1500, modes()), (0.0015, Trust::Verified, vec![]));
    assert_eq!(system(2020, modes()), (0.002, Trust::Verified, vec![]));
    assert_eq!(system(980, modes()), (0.001, Trust::Verified, vec![]));
    assert_eq!(system(5000, modes()), (0.005, Trust::Estimate, vec![Warning::SystemContradictsModes]));
    assert_eq!(weigh(&evidence(0, vec![unverified(0.005)]), &modes()).pf, 0.005);
    for missed in [0, 500] {
        assert_eq!(system(missed, modes()), (0.002, Trust::Estimate, vec![Warning::SystemMissedMode]));
    }
    let rough =
        Estimate { interval: Some(Interval::new(1e-4, 1e-2)), trust: Trust::Estimate, ..counted(3000) };
    assert_eq!(
        system(1000, [rough, counted(500)]),
        (0.003, Trust::Estimate, vec![Warning::SystemContradictsModes])
    );
    assert_eq!(system(0, [0, 0].map(counted)).1, Trust::Bound);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_result_is_verified_or_says_why_not(
        checks in prop::collection::vec((0.5..2.0, 0.01..0.3), 0..4),
        converged: bool,
    ) {
        let result = mode(0, vec![attempt(PF, 0.01, converged, &checks)]);
        prop_assert_eq!(result.trust == Trust::Verified, result.warnings.is_empty());
        prop_assert!(result.range().contains(result.pf));
        if result.trust == Trust::Verified {
            prop_assert!(converged && result.checks.iter().any(|check| check.agrees));
            prop_assert!(result.checks.iter().all(|check| check.agrees || check.pf < PF));
        }
    }
}
