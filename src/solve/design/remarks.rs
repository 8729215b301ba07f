//! Reads a finished scan for what needs care in its answer.

use super::allowed;
use super::edge::Edge;
use super::rule::Run;
use super::scan::{PILOT_NOISE, Scan};
use super::sizes::AtMeans;
use super::words::{DesignWarning, PassedOver};
use crate::model::Candidates;
use crate::solve::Results;

/// With no range, a miss more than this many times the answer is not reported: the formulas seldom hold there.
const FAR: f64 = 100.0;

pub fn warnings(
    scan: &Scan,
    run: Run,
    edge: Option<Edge>,
    value: f64,
    results: &Results,
) -> Vec<DesignWarning> {
    let mut all: Vec<_> = results.warnings().into_iter().map(DesignWarning::AtDesign).collect();
    match edge {
        None => all.push(DesignWarning::Unlimited),
        Some(edge) if edge.is_at_zero_size => all.push(DesignWarning::AtZeroSize),
        Some(edge) if edge.is_by_other_reading => all.push(DesignWarning::ByOtherReading),
        // With no range, nobody expects a tube smaller than its bore to be tried.
        Some(_) => all.extend(
            passed_over(scan, run.first)
                .filter(|passed| scan.is_ranged() || matches!(passed, PassedOver::Pole(_)))
                .map(DesignWarning::PassedOver),
        ),
    }
    if has_negative_size(scan, value) {
        all.push(DesignWarning::NegativeSize);
    }
    all.extend(missed_again(scan, run, value).map(DesignWarning::MissedAgainAt));
    all
}

/// The last point before `end` that meets the target as written, and yet is no design.
pub fn passed_over(scan: &Scan, end: usize) -> Option<PassedOver> {
    let is_listed = matches!(scan.goal.candidates, Candidates::Among(_));
    let passed = (0..end).filter(|&index| {
        scan.meets_as_written(index)
            && scan.least_excess(index) < Some(-PILOT_NOISE)
            && (!is_listed || allowed::contains(scan.goal, scan.value(index)))
    });
    let (poles, sizes): (Vec<usize>, Vec<usize>) = passed.partition(|&index| scan.keeps_signs(index));
    let last = |points: Vec<usize>| points.last().map(|&index| scan.value(index));
    last(poles).map(PassedOver::Pole).or(last(sizes).map(PassedOver::Size))
}

/// Whether a size that is negative at the answer is positive in another design that meets the target.
fn has_negative_size(scan: &Scan, value: f64) -> bool {
    let Some(here) = scan.problem_at(value).map(|problem| AtMeans::of(&problem)) else { return false };
    (0..scan.len()).filter(|&index| scan.meets_but_for_signs(index) && !scan.keeps_signs(index)).any(
        |index| {
            here.sizes
                .iter()
                .zip(&scan.points[index].at_means.sizes)
                .any(|(&here, &there)| here < 0.0 && there > 0.0)
        },
    )
}

/// A value on the safe side of the answer that clearly misses the target.
fn missed_again(scan: &Scan, run: Run, value: f64) -> Option<f64> {
    let is_near = |other: f64| scan.goal.between.is_some() || (1.0 / FAR..FAR).contains(&(other / value));
    let misses = |&index: &usize| scan.least_excess(index).is_some_and(|excess| excess < -PILOT_NOISE);
    (run.last + 1..scan.len()).filter(misses).map(|index| scan.value(index)).find(|&other| is_near(other))
}
