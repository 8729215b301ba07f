use std::f64::consts::FRAC_1_SQRT_2;

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{LIMIT, assert_frequency};
use crate::kernel::Stream;
use crate::kernel::bits::{Generator, SplitMix, Spread};
use crate::kernel::simd::from_bits;
use crate::kernel::stream::Variate;

const VARIATES: [Variate; 4] = [Variate::Normal, Variate::Uniform, Variate::Exponential, Variate::Gumbel];

fn draws(variate: Variate, [seed, purpose, chunk]: [u64; 3], count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    Stream::new(seed, purpose, chunk).fill(variate, &mut values);
    values
}

fn survival(variate: Variate, x: f64) -> f64 {
    match variate {
        Variate::Normal => 0.5 * libm::erfc(x * FRAC_1_SQRT_2),
        Variate::Uniform => 1.0 - x,
        Variate::Exponential => libm::exp(-x),
        Variate::Gumbel => -libm::expm1(-libm::exp(-x)),
    }
}

#[track_caller]
fn assert_mean(values: impl ExactSizeIterator<Item = f64>, mean: f64, variance: f64, what: &str) {
    let count = values.len() as f64;
    let errors = (values.sum::<f64>() / count - mean) / (variance / count).sqrt();
    assert!(errors.abs() < LIMIT, "{what} is off by {errors:.1} standard errors");
}

#[test]
fn the_bits_are_those_of_numpys_sfc64() {
    // NumPy's SFC64, with its state set to the first lane's, and read with `random_raw`.
    let mut words = SplitMix::keyed([1, 2, 3]);
    let mut generator = Generator::new(&mut words.clone());
    let state: Vec<u64> = (0..6).map(|_| words.bits()).step_by(2).collect();
    assert_eq!(state, [15460459940855208682, 2146932181111024534, 5050104832775674450]);
    let mut out = [0.0; 4000];
    generator.fill(&mut out, from_bits);
    assert_eq!(
        [out[0], out[4], out[3996]].map(f64::to_bits),
        [17607392121966233217, 10703655987727565239, 3101725483512078471]
    );
}

#[test]
fn normal_moments_are_right_up_to_the_sixth() {
    let values = draws(Variate::Normal, [1, 0, 0], 4_000_000);
    let moments = [1.0, 0.0, 1.0, 0.0, 3.0, 0.0, 15.0, 0.0, 105.0, 0.0, 945.0, 0.0, 10395.0];
    for order in 1..=6 {
        let powers = values.iter().map(|x| (0..order).fold(1.0, |power, _| power * x));
        let variance = moments[2 * order] - moments[order] * moments[order];
        assert_mean(powers, moments[order], variance, &format!("moment {order}"));
    }
}

#[test]
fn every_variate_passes_a_chi_squared_test() {
    const BINS: usize = 4096;
    for variate in VARIATES {
        let values = draws(variate, [2, 0, 0], 4_000_000);
        let mut counts = vec![0.0; BINS];
        values.iter().for_each(|&x| counts[(survival(variate, x) * BINS as f64) as usize] += 1.0);
        let expected = values.len() as f64 / BINS as f64;
        let terms = counts.iter().map(|count| (count - expected) * (count - expected) / expected);
        assert_mean(terms, 1.0, 2.0, &format!("chi squared of {variate:?}"));
    }
}

/// How often a variate lies further from zero than each edge, on the edge's side.
fn check_tails(variate: Variate, chunks: u64, below: &[f64], above: &[f64]) {
    let edges = [below, above].concat();
    let bulk = below.first().copied().unwrap_or(0.0)..above[0];
    let (mut values, mut counts) = (vec![0.0; 65_536], vec![0; edges.len()]);
    for chunk in 0..chunks {
        Stream::new(3, 0, chunk).fill(variate, &mut values);
        for &x in values.iter().filter(|x| !bulk.contains(x)) {
            edges.iter().zip(&mut counts).for_each(|(edge, hits)| *hits += u64::from(x / edge > 1.0));
        }
    }
    for (edge, hits) in edges.into_iter().zip(counts) {
        let expected = if edge < 0.0 { 1.0 - survival(variate, edge) } else { survival(variate, edge) };
        assert_frequency(hits, chunks * 65_536, expected, &format!("{variate:?} beyond {edge}"));
    }
}

/// The edges lie on both sides of where the ziggurats' tails start: ±4.04; 9.26; −2.31 and 9.25.
#[test]
fn tail_frequencies_are_right_to_four_and_a_half_sd() {
    let (normal, long) = ([2.5, 3.0, 3.5, 4.0, 4.2, 4.5], [6.0, 8.0, 9.0, 10.0, 12.0]);
    check_tails(Variate::Normal, 1000, &normal.map(|x| -x), &normal);
    check_tails(Variate::Exponential, 1000, &[], &long);
    check_tails(Variate::Gumbel, 1000, &[-1.8, -2.2, -2.3, -2.4, -2.5], &long);
}

#[test]
#[ignore = "a long run: ten billion variates of each kind"]
fn tail_frequencies_are_right_to_five_and_a_half_sd() {
    let (normal, long) = ([3.0, 3.5, 4.0, 4.2, 4.5, 5.0, 5.5], [7.0, 9.0, 10.0, 12.0, 15.0, 18.0]);
    check_tails(Variate::Normal, 153_000, &normal.map(|x| -x), &normal);
    check_tails(Variate::Exponential, 153_000, &[], &long);
    check_tails(Variate::Gumbel, 153_000, &[-2.0, -2.3, -2.4, -2.6, -2.85], &long);
}

#[track_caller]
fn assert_independent(a: &[f64], b: &[f64], what: &str) {
    assert_mean(a.iter().zip(b).map(|(a, b)| a * b), 0.0, 1.0, what);
    assert_mean(a.iter().zip(b).map(|(a, b)| (a * a - 1.0) * (b * b - 1.0)), 0.0, 4.0, what);
}

#[test]
fn seeds_variables_and_chunks_are_independent() {
    let keys: Vec<[u64; 3]> = (0..18).map(|k| [k % 2, k / 2 % 3, k / 6]).collect();
    let streams: Vec<Vec<f64>> = keys.iter().map(|&key| draws(Variate::Normal, key, 65_536)).collect();
    for i in 0..keys.len() {
        for j in 0..i {
            assert_independent(&streams[i], &streams[j], &format!("{:?} with {:?}", keys[i], keys[j]));
        }
    }
}

#[test]
fn the_first_draws_of_neighbouring_streams_are_independent() {
    let firsts = |purpose| -> Vec<f64> {
        (0..100_000).map(|chunk| draws(Variate::Normal, [1, purpose, chunk], 1)[0]).collect()
    };
    let (first, second) = (firsts(0), firsts(1));
    assert_independent(&first, &second, "two variables");
    assert_independent(&first, &first[1..], "two chunks");
}

#[test]
fn a_stream_has_no_serial_correlation_within_or_across_lanes() {
    let values = draws(Variate::Normal, [4, 0, 0], 1_000_000);
    for lag in (1..=16).chain([256, 1024]) {
        assert_independent(&values, &values[lag..], &format!("lag {lag}"));
    }
}

#[test]
fn a_sequence_does_not_depend_on_how_it_is_cut_into_eights() {
    for variate in VARIATES {
        let (mut stream, mut pieces) = (Stream::new(5, 6, 7), vec![0.0; 10_003]);
        pieces.chunks_mut(24).for_each(|piece| stream.fill(variate, piece));
        assert_eq!(pieces, draws(variate, [5, 6, 7], 10_003));
    }
}

#[test]
fn uniform_variates_never_reach_either_end() {
    let ends = [0, u64::MAX].map(|bits| Spread::OPEN_UNIT.of_one(bits));
    assert_eq!(ends, [f64::EPSILON / 2.0, 1.0 - f64::EPSILON / 2.0]);
}
