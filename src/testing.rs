//! What the unit tests share.

#[path = "../tests/support/close.rs"]
mod close;

pub use close::assert_close;
use proptest::test_runner::{Config, RngSeed};

/// For `#![proptest_config(…)]`: the same `cases` inputs on every run, so that a test cannot fail by chance.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
