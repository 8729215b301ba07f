//! The vector functions against libm, which is itself within one ulp.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::kernel::simd::Affine;
use crate::kernel::{Binary, Dice, elementary};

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

fn spread(seed: u64, low: f64, high: f64) -> Vec<f64> {
    let mut dice = Dice::new(seed);
    (0..200_000).map(|_| dice.between(low, high)).collect()
}

fn magnitudes(seed: u64, reach: f64) -> Vec<f64> {
    spread(seed, -reach, reach).into_iter().map(libm::exp).collect()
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
    for x in [spread(1, -750.0, 750.0), spread(2, -2.0, 2.0), spread(3, -0.01, 0.01), AWKWARD.to_vec()] {
        let exact = |i: usize| (libm::exp(x[i]), 2 + (2.0 * x[i].abs().min(750.0)).round() as u64);
        assert_ulps(&x, |out, x| elementary::exp(out, x, Affine::IDENTITY), exact);
    }
}

#[test]
fn ln_is_within_three_ulps() {
    for x in [
        magnitudes(1, 744.0),
        spread(2, 0.4, 3.1),
        magnitudes(3, 0.02),
        magnitudes(4, 1e-9),
        AWKWARD.to_vec(),
    ] {
        assert_ulps(&x, elementary::ln, |i| (libm::log(x[i]), 3));
    }
}

#[test]
fn sin_and_cos_are_within_four_ulps_even_beside_their_zeros() {
    let quarter_turns: Vec<f64> =
        (-60_000..60_000).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_2).collect();
    for x in
        [spread(1, -7.0, 7.0), spread(2, -2e5, 2e5), magnitudes(3, 50.0), quarter_turns, AWKWARD.to_vec()]
    {
        assert_ulps(&x, elementary::sin, |i| (libm::sin(x[i]), 4));
        assert_ulps(&x, elementary::cos, |i| (libm::cos(x[i]), 4));
    }
}

/// Ordinary arguments, then every pair of awkward ones.
fn pairs(mut x: Vec<f64>, mut y: Vec<f64>) -> (Vec<f64>, Vec<f64>) {
    x.extend(AWKWARD.repeat(AWKWARD.len()));
    y.extend(AWKWARD.iter().flat_map(|&value| [value; AWKWARD.len()]));
    (x, y)
}

#[test]
fn pow_loses_no_more_than_its_logarithm_explains() {
    for (reach, exponents) in [(1.0, 2.0), (30.0, 30.0)] {
        let (x, y) = pairs(magnitudes(1, reach), spread(2, -exponents, exponents));
        let exact = |i: usize| {
            let exact = Binary::Pow.apply(x[i], y[i]);
            (exact, if exact.is_normal() { 3 + (6.0 * libm::log(exact.abs()).abs()) as u64 } else { 0 })
        };
        assert_ulps(&x, |out, x| elementary::pow(out, x, &y), exact);
    }
}

#[test]
fn hypot_is_within_two_ulps_and_never_overflows() {
    for reach in [2.0, 700.0] {
        let (x, y) = pairs(magnitudes(1, reach), magnitudes(2, reach));
        assert_ulps(&x, |out, x| elementary::hypot(out, x, &y), |i| (Binary::Hypot.apply(x[i], y[i]), 2));
    }
}
