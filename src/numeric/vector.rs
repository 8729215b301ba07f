//! Vectors as slices.

/// Four running sums let the compiler use SIMD without changing the order of the additions.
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

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_terms(a, b, b, |a, b, _| a * b)
}

#[inline]
pub fn distance_squared(a: &[f64], b: &[f64]) -> f64 {
    sum_terms(a, b, b, |a, b, _| (a - b) * (a - b))
}

/// With each difference multiplied by its weight.
#[inline]
pub fn weighted_distance_squared(a: &[f64], b: &[f64], weights: &[f64]) -> f64 {
    sum_terms(a, b, weights, |a, b, weight| ((a - b) * weight) * ((a - b) * weight))
}

/// The length, even where the squares would overflow or underflow.
pub fn norm(a: &[f64]) -> f64 {
    let square = dot(a, a);
    if square > 1e-200 && square < 1e200 || square.is_nan() {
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

pub fn scaled(a: &[f64], factor: f64) -> Vec<f64> {
    a.iter().map(|a| a * factor).collect()
}
