//! The fast paths against plain ones and against theory. These tests run in wasm as well as natively.

mod counts;
mod enclosures;
mod formulas;
mod functions;
mod guards;
mod marginals;
mod random;

use super::{Counter, Graph, Joint, NodeId, Tally};
use crate::dist::{Distribution, Family, Parameter};

fn distribution(family: Family, parameters: &[(Parameter, f64)]) -> Distribution {
    Distribution::new(family, parameters).unwrap()
}

fn normal(mean: f64, sd: f64) -> Distribution {
    distribution(Family::Normal, &[(Parameter::Mean, mean), (Parameter::Sd, sd)])
}

fn count(graph: &Graph, margins: &[NodeId], joint: &Joint, chunks: u64) -> Tally {
    let (mut counter, mut tally) = (Counter::new(graph, margins, joint), Tally::default());
    (0..chunks).for_each(|chunk| tally.merge(&counter.count(1, chunk, super::CHUNK)));
    tally
}

/// The seeds are fixed, and 4.5 standard errors leave room for the thousand or so checks made here.
const LIMIT: f64 = 4.5;

#[track_caller]
fn assert_frequency(hits: u64, trials: u64, probability: f64, what: &str) {
    let expected = trials as f64 * probability;
    let errors = (hits as f64 - expected) / (expected * (1.0 - probability)).sqrt();
    assert!(errors.abs() < LIMIT, "{what}: {hits} of {trials} against {expected:.1}, off by {errors:.1} sd");
}
