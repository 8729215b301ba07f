//! Vectors as slices.

/// `Σ term(aᵢ, bᵢ, cᵢ)`. Four running sums let the compiler use SIMD, with the same order of additions on every
/// platform.
#[inline]
fn sum_terms(a: &[f64], b: &[f64], c: &[f64], term: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let [(a_fours, a_rest), (b_fours, b_rest), (c_fours, c_rest)] =
        [a.as_chunks::<4>(), b.as_chunks(), c.as_chunks()];
    let mut sums = [0.0; 4];
    for ((a, b), c) in a_fours.iter().zip(b_fours).zip(c_fours) {
        for lane in 0..4 {
            sums[lane] += term(a[lane], b[lane], c[lane]);
        }
    }
    let rest = a_rest.iter().zip(b_rest).zip(c_rest);
    rest.fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, ((a, b), c)| sum + term(*a, *b, *c))
}

/// `Σ aᵢ·bᵢ`.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_terms(a, b, b, |a, b, _| a * b)
}

/// `Σ (aᵢ − bᵢ)²`.
#[inline]
pub fn distance_squared(a: &[f64], b: &[f64]) -> f64 {
    sum_terms(a, b, b, |a, b, _| (a - b) * (a - b))
}

/// `Σ (wᵢ·(aᵢ − bᵢ))²`.
#[inline]
pub fn weighted_distance_squared(a: &[f64], b: &[f64], weights: &[f64]) -> f64 {
    sum_terms(a, b, weights, |a, b, weight| ((a - b) * weight) * ((a - b) * weight))
}

/// `√(Σ aᵢ²)`, even where the squares would overflow or underflow.
pub fn norm(a: &[f64]) -> f64 {
    /// A sum of squares within this factor of 1 has lost nothing to overflow or underflow.
    const SAFE: f64 = 1e200;
    let square = dot(a, a);
    if square > 1.0 / SAFE && square < SAFE || square.is_nan() {
        return square.sqrt();
    }
    a.iter().fold(0.0, |length, x| libm::hypot(length, *x))
}

/// `a += factor·b`.
pub fn add_scaled(a: &mut [f64], factor: f64, b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a += factor * b);
}

/// `a + factor·b`.
pub fn moved(a: &[f64], factor: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

/// `factor·a`.
pub fn scaled(a: &[f64], factor: f64) -> Vec<f64> {
    a.iter().map(|a| a * factor).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn sums_match_their_closed_forms_at_every_length() {
        for length in 0..14 {
            let n = f64::from(length);
            let (counting, ones): (Vec<f64>, Vec<f64>) = (1..=length).map(|i| (f64::from(i), 1.0)).unzip();
            let next: Vec<f64> = counting.iter().map(|i| i + 1.0).collect();
            assert_eq!(dot(&counting, &next), n * (n + 1.0) * (n + 2.0) / 3.0);
            assert_eq!(distance_squared(&counting, &ones), (n - 1.0) * n * (2.0 * n - 1.0) / 6.0);
            let fourth_powers = n * (n + 1.0) * (2.0 * n + 1.0) * (3.0 * n * n + 3.0 * n - 1.0) / 30.0;
            assert_eq!(weighted_distance_squared(&next, &ones, &counting), fourth_powers);
        }
    }

    #[test]
    fn a_norm_neither_overflows_nor_underflows() {
        for size in [0.0, 1e-300, 1e-160, 1.0, 1e160, 1e300, f64::INFINITY] {
            assert_close(norm(&[3.0 * size, -4.0 * size, 12.0 * size]), 13.0 * size, 1e-15, "the norm");
        }
        assert!(norm(&[f64::INFINITY, f64::NAN]).is_nan());
    }

    #[test]
    fn multiples_are_added_term_by_term() {
        let (mut a, b) = ([1.0, 2.0], [10.0, -20.0]);
        assert_eq!(scaled(&b, 0.5), [5.0, -10.0]);
        assert_eq!(moved(&a, 0.5, &b), [6.0, -8.0]);
        add_scaled(&mut a, -2.0, &b);
        assert_eq!(a, [-19.0, 42.0]);
    }
}
