//! The one test of closeness, for unit tests and for those in `tests/`.

/// Whether `found` is within `tolerance` of `expected`, relative to `expected`. There is no absolute floor,
/// which would pass any two small probabilities. Equal infinities are close.
pub fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    found == expected || (expected.is_finite() && (found - expected).abs() <= tolerance * expected.abs())
}

/// Fails unless [`is_close`].
#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!(
        is_close(found, expected, tolerance),
        "{what}: {found:e} is not within {tolerance:e} of {expected:e}"
    );
}
