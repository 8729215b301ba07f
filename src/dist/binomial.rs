//! Exact confidence limits for a probability estimated by counting.
//!
//! C. J. Clopper and E. S. Pearson (1934), "The use of confidence or fiducial limits illustrated in the case of
//! the binomial", Biometrika 26(4), 404–413.
//!
//! statrs' incomplete beta function is off by 3e-4 of the tail at a limit for 1e11 samples.

use libm::{expm1, log};

use super::shape::Shape;
use super::tail::{Side, Tail};

/// The probability that a limit is wrong: 95% confidence.
const SIGNIFICANCE: f64 = 0.05;

/// The two-sided 95% Clopper-Pearson interval for `failures` out of `samples`: for `k` out of `n`, the 2.5%
/// quantile of `Beta(k, n − k + 1)` and the 97.5% quantile of `Beta(k + 1, n − k)`.
pub fn interval(failures: u64, samples: u64) -> [f64; 2] {
    let (failed, safe) = (failures as f64, samples.saturating_sub(failures) as f64);
    let limit = |side, a, b| Shape::Beta { a, b }.invert(Tail { side, ln_p: log(SIGNIFICANCE / 2.0) });
    [
        if failed == 0.0 { 0.0 } else { limit(Side::Lower, failed, safe + 1.0) },
        if safe == 0.0 { 1.0 } else { limit(Side::Upper, failed + 1.0, safe) },
    ]
}

/// The one-sided 95% upper bound when none of `samples` failed: `1 − 0.05^(1/n)`, or about `3/n`.
pub fn upper_bound(samples: u64) -> f64 {
    -expm1(log(SIGNIFICANCE) / samples as f64)
}
