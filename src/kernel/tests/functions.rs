//! The vector functions against libm, which is itself within one ulp.

use proptest::prelude::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::kernel::simd::Affine;
use crate::kernel::{Binary, elementary};
use crate::testing::seeded;

const AWKWARD: [f64; 16] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    -2.5,
    709.7,
    710.0,
    -745.0,
    -746.0,
    5e-324,
    f64::MIN_POSITIVE,
    f64::MAX,
    f64::MIN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];

fn ulps(value: f64, exact: f64) -> u64 {
    if value == exact || (value.is_nan() && exact.is_nan()) {
        0
    } else {
        value.to_bits().abs_diff(exact.to_bits())
    }
}

/// Each range of arguments gets this many columns of [`COLUMN`] values.
const CASES: u32 = 3125;
const COLUMN: usize = 64;

fn between(low: f64, high: f64) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(low..high, COLUMN)
}

/// With logarithms between `−reach` and `reach`.
fn magnitudes(reach: f64) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec((-reach..reach).prop_map(libm::exp), COLUMN)
}

#[track_caller]
fn assert_ulps(x: &[f64], fast: impl Fn(&mut [f64], &[f64]), exact: impl Fn(usize) -> (f64, u64)) {
    let mut out = vec![0.0; x.len()];
    fast(&mut out, x);
    for (index, &value) in out.iter().enumerate() {
        let (exact, allowed) = exact(index);
        assert!(ulps(value, exact) <= allowed, "at {:e}: {value:e} against {exact:e}", x[index]);
    }
}

#[test]
fn exp_is_within_two_ulps_and_the_rounding_of_its_argument() {
    let check = |x: &[f64]| {
        let exact = |i: usize| (libm::exp(x[i]), 2 + (2.0 * x[i].abs().min(750.0)).round() as u64);
        assert_ulps(x, |out, x| elementary::exp(out, x, Affine::IDENTITY), exact);
    };
    check(&AWKWARD);
    for reach in [750.0, 2.0, 0.01] {
        proptest!(seeded(CASES), |(x in between(-reach, reach))| check(&x));
    }
}

#[test]
fn ln_is_within_three_ulps() {
    let check = |x: &[f64]| assert_ulps(x, elementary::ln, |i| (libm::log(x[i]), 3));
    check(&AWKWARD);
    proptest!(seeded(CASES), |(x in between(0.4, 3.1))| check(&x));
    for reach in [744.0, 0.02, 1e-9] {
        proptest!(seeded(CASES), |(x in magnitudes(reach))| check(&x));
    }
}

#[test]
fn sin_and_cos_are_within_four_ulps_even_beside_their_zeros() {
    let check = |x: &[f64]| {
        assert_ulps(x, elementary::sin, |i| (libm::sin(x[i]), 4));
        assert_ulps(x, elementary::cos, |i| (libm::cos(x[i]), 4));
    };
    check(&AWKWARD);
    check(&(-60_000..60_000).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_2).collect::<Vec<_>>());
    proptest!(seeded(CASES), |(x in magnitudes(50.0))| check(&x));
    for reach in [7.0, 2e5] {
        proptest!(seeded(CASES), |(x in between(-reach, reach))| check(&x));
    }
}

fn check_awkward_pairs(check: impl Fn(&[f64], &[f64])) {
    AWKWARD.into_iter().for_each(|y| check(&AWKWARD, &[y; AWKWARD.len()]));
}

#[test]
fn pow_loses_no_more_than_its_logarithm_explains() {
    let check = |x: &[f64], y: &[f64]| {
        let exact = |i: usize| {
            let exact = Binary::Pow.apply(x[i], y[i]);
            (exact, if exact.is_normal() { 3 + (6.0 * libm::log(exact.abs()).abs()) as u64 } else { 0 })
        };
        assert_ulps(x, |out, x| elementary::pow(out, x, y), exact);
    };
    check_awkward_pairs(check);
    for (reach, most) in [(1.0, 2.0), (30.0, 30.0)] {
        proptest!(seeded(CASES), |(x in magnitudes(reach), y in between(-most, most))| check(&x, &y));
    }
}

#[test]
fn hypot_is_within_two_ulps_and_never_overflows() {
    let check = |x: &[f64], y: &[f64]| {
        assert_ulps(x, |out, x| elementary::hypot(out, x, y), |i| (Binary::Hypot.apply(x[i], y[i]), 2));
    };
    check_awkward_pairs(check);
    for reach in [2.0, 700.0] {
        proptest!(seeded(CASES), |(x in magnitudes(reach), y in magnitudes(reach))| check(&x, &y));
    }
}
