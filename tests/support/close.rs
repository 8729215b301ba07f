//! The one test of closeness, for unit tests and for those in `tests/`.

/// Fails unless `found` is within `tolerance` of `expected`, relative to `expected`. There is no absolute
/// floor, which would pass any two small probabilities. Equal infinities are close.
#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64, what: &str) {
    let is_close = expected.is_finite() && (found - expected).abs() <= tolerance * expected.abs();
    assert!(found == expected || is_close, "{what}: {found:e} is not within {tolerance:e} of {expected:e}");
}
