//! Exact confidence limits for a probability estimated by counting.

use libm::{expm1, log};

use super::shape::{Shape, Side, Tail};

/// The two-sided 95% Clopper-Pearson interval for `failures` out of `samples`.
pub fn interval(failures: u64, samples: u64) -> [f64; 2] {
    let (failed, safe) = (failures as f64, samples.saturating_sub(failures) as f64);
    let limit = |side, a, b| Shape::Beta { a, b }.invert(Tail { side, ln_p: log(0.025) });
    [
        if failed == 0.0 { 0.0 } else { limit(Side::Lower, failed, safe + 1.0) },
        if safe == 0.0 { 1.0 } else { limit(Side::Upper, failed + 1.0, safe) },
    ]
}

/// The one-sided 95% upper bound when none of `samples` failed: about `3 / samples`.
pub fn upper_bound(samples: u64) -> f64 {
    -expm1(log(0.05) / samples as f64)
}
