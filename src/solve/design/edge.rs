//! Placing the edge of an acceptable stretch, by the trusted method.

use super::evaluator::Accuracy;
use super::scan::{MOST_EXCESS, Scan};
use crate::numeric::{Bracket, narrow};
use crate::solve::event::Subject;

/// The relative width to which any edge is placed: finer than the four digits that are shown.
const COARSE_WIDTH: f64 = 2e-5;
/// The same where beta is sampled but still changes by [`STEEP`] across that width, as in a close fit.
const STEEP_WIDTH: f64 = 1e-8;
const STEEP: f64 = 0.2;
/// The same where beta has no sampling error, and the excess that ends the search there: both near rounding.
const EXACT_WIDTH: f64 = 1e-13;
const EXACT_SLACK: f64 = 1e-11;
/// A sampled pf is too noisy to place an edge closer than this in beta: about 1% of pf.
const SAMPLED_SLACK: f64 = 0.004;

#[derive(Clone, Copy)]
pub struct Edge {
    pub subject: Subject,
    /// The last value that meets the target.
    pub value: f64,
    /// Beyond it a size has changed sign.
    pub is_at_zero_size: bool,
    /// It is set by the other reading of a pole.
    pub is_by_other_reading: bool,
}

/// Where `subject` starts to meet the target, on the way to the point `inside`, at which it does.
pub fn of(scan: &mut Scan, subject: Subject, inside: usize) -> Option<Edge> {
    let miss = (0..inside).rev().find(|&index| {
        scan.excess(index, subject) < Some(0.0) && scan.trusted_excess(index, subject) < Some(0.0)
    })?;
    let met = (miss + 1..=inside).find(|&index| scan.trusted_excess(index, subject) >= Some(0.0))?;
    between(scan, subject, met - 1, met)
}

/// Where the target starts to be met as a whole, between the neighbouring points `miss` and `met`.
pub fn of_all(scan: &mut Scan, miss: usize, met: usize) -> f64 {
    let (inside, binding) = (scan.value(met), scan.binding());
    let edges = binding.into_iter().filter_map(|subject| between(scan, subject, miss, met));
    let values = edges.map(|edge| edge.value);
    values.min_by(|a, b| (a - inside).abs().total_cmp(&(b - inside).abs())).unwrap_or(inside)
}

/// `None` unless `subject` misses the target at one of the points, and meets it at the other.
fn between(scan: &mut Scan, subject: Subject, a: usize, b: usize) -> Option<Edge> {
    let [a, b] = [a, b].map(|index| (scan.value(index), or_worst(scan.trusted_excess(index, subject))));
    let mut search = Search { scan, subject, is_sampled: false, is_by_other_reading: false };
    let mut bracket = search.narrow(Bracket::of(a, b)?, COARSE_WIDTH);
    if !search.is_sampled {
        bracket = search.narrow(bracket, EXACT_WIDTH);
    } else if bracket.other.1 > STEEP {
        bracket = search.narrow(bracket, STEEP_WIDTH);
    }
    let Search { scan, is_by_other_reading, .. } = search;
    let (beyond, value) = (bracket.negative.0, bracket.other.0);
    let is_at_zero_size = bracket.other.1 > STEEP
        && scan.problem_at(beyond).is_some()
        && scan.sound_problem_at(beyond).is_none();
    Some(Edge { subject, value, is_at_zero_size, is_by_other_reading })
}

/// A root finder needs a number, and a value with no beta misses the target.
fn or_worst(excess: Option<f64>) -> f64 {
    excess.unwrap_or(-MOST_EXCESS)
}

/// The flags describe the latest estimate, which is among the nearest to the edge.
struct Search<'s, 'a> {
    scan: &'s mut Scan<'a>,
    subject: Subject,
    is_sampled: bool,
    is_by_other_reading: bool,
}

impl Search<'_, '_> {
    fn narrow(&mut self, bracket: Bracket, width: f64) -> Bracket {
        narrow(bracket, width, EXACT_SLACK, &mut |value| self.excess(value))
    }

    /// Zero where sampling cannot tell it from zero, which ends the search.
    fn excess(&mut self, value: f64) -> f64 {
        let betas = self.scan.trusted(value, self.subject);
        let estimate = betas.governing();
        if estimate.beta.is_some() {
            self.is_sampled = estimate.accuracy != Accuracy::Deterministic;
            self.is_by_other_reading = betas.worse_reading().is_some();
        }
        let excess = or_worst(self.scan.excess_of(estimate));
        if self.is_sampled && (0.0..SAMPLED_SLACK).contains(&excess) { 0.0 } else { excess }
    }
}
