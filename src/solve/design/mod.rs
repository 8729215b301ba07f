//! Inverse design: the least or greatest value of a constant that meets a target.
//!
//! A scan of the constant's whole range, by a cheap method, shows where the target is met; pf need not be
//! monotonic. The trusted method then confirms the stretch, places its end, and checks the answer.

mod evaluator;
mod remarks;
mod scan;
mod survey;
mod words;

pub use evaluator::{BetaEvaluator, ByMethod, ClosedForms};
use scan::Scan;
pub use words::{DesignWarning, NoDesign};

use super::event::Subject;
use super::{Design, show};
use crate::model::{Candidates, Goal, ModeId, Model, Sense};
use crate::numeric::{Bracket, narrow};

/// A sampled pf is too noisy to place a limit closer than this in beta: about 1% of pf.
const SAMPLED_SLACK: f64 = 0.004;
const MOST_TRIES: usize = 12;

pub struct Found {
    pub design: Design,
    pub warnings: Vec<DesignWarning>,
}

pub fn find(model: &Model, goal: &Goal, evaluator: &mut dyn BetaEvaluator) -> Result<Found, NoDesign> {
    let mut scan = Scan::new(model, goal, evaluator);
    let mut from = 0;
    let mut short_of = None;
    for _ in 0..MOST_TRIES {
        let Some(start) = scan.next_stretch(from) else { break };
        let binding: Vec<(Subject, Option<f64>)> =
            scan.binding().into_iter().map(|subject| (subject, limit(&mut scan, subject, start))).collect();
        let sign = scan.sign();
        let tightest = binding
            .iter()
            .filter_map(|&(subject, limit)| Some((subject, limit?)))
            .max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)));
        let edge = tightest.map(|tightest| tightest.1).or(scan.closed_end());
        let Some(value) = candidate(goal, edge.unwrap_or(scan.value(start)))
            .filter(|_| edge.is_some() || has_first_candidate(goal, &scan))
        else {
            // Without an edge, every value out to the open end will do, and none is the least.
            short_of = edge;
            from = start + 1;
            if edge.is_some() { break } else { continue }
        };
        let results = scan.results(value).map_err(NoDesign::Method)?;
        let Some(results) = results.filter(|results| scan.accepts(results)) else {
            from = scan.reject(value);
            continue;
        };

        let own_limit = |mode: ModeId| match binding.get(mode.index()) {
            Some(&(Subject::Mode(_), limit)) => limit,
            _ => limit(&mut scan, Subject::Mode(mode), start),
        };
        let limits = results.modes.keys().map(own_limit).collect();
        let governing = match tightest {
            Some((Subject::Mode(mode), _)) => mode,
            _ => results.most_likely(),
        };
        let other_way = other_way(goal, value).and_then(|other| Some((other, scan.results(other).ok()??)));
        let continuous = edge.unwrap_or(value);
        let digits = digits(&scan, start, continuous);
        let other_stretches = Vec::new(); // TRANSITION
        let design =
            Design { value, continuous, digits, governing, limits, results, other_way, other_stretches };
        return Ok(Found { warnings: remarks::warnings(&scan, start, &design, tightest.is_none()), design });
    }
    Err(remarks::no_design(&mut scan, short_of))
}

/// Where `subject` starts to meet the target, on the way to the point `start` at which it does.
fn limit(scan: &mut Scan, subject: Subject, start: usize) -> Option<f64> {
    let before = (0..start)
        .rev()
        .find(|&index| !scan.meets_roughly(index, subject) && scan.excess(index, subject) < 0.0)?;
    let after = (before + 1..=start).find(|&index| scan.excess(index, subject) >= 0.0)?;
    let bracket = Bracket::of(
        (scan.value(after - 1), scan.excess(after - 1, subject)),
        (scan.value(after), scan.excess(after, subject)),
    )?;
    let (tolerance, slack) =
        if scan.is_sampled(after, subject) { (2e-5, SAMPLED_SLACK) } else { (1e-13, 1e-11) };
    Some(narrow(bracket, tolerance, slack, &mut |value| scan.excess_at(value, subject)).other.0)
}

/// Enough digits that `edge`, rounded to its safe side, stays among the points from `start` on that meet the target.
fn digits(scan: &Scan, start: usize, edge: f64) -> usize {
    let last = (start + 1..scan.len()).take_while(|&index| scan.meets(index)).last().unwrap_or(start);
    let scale = scan.sign() / scan.unit().factor;
    // The slack is for an end of the range, which a change of unit leaves a bit short of its written digits.
    let end = scale * scan.value(last) + 1e-11 * (scale * edge).abs();
    (4..10).find(|&digits| show::rounded(scale * edge, digits, f64::ceil) <= end).unwrap_or(10)
}

/// Whether the allowed values have a first one even though the range has no end.
fn has_first_candidate(goal: &Goal, scan: &Scan) -> bool {
    match goal.candidates {
        Candidates::Continuous => false,
        Candidates::Step(_) => scan.sign() * scan.value(0) > 0.0,
        Candidates::Among(_) => true,
    }
}

/// The first allowed value at or beyond `edge`.
fn candidate(goal: &Goal, edge: f64) -> Option<f64> {
    let sign = if goal.sense == Sense::Min { 1.0 } else { -1.0 };
    // An edge that is an allowed value but for rounding must not cost a whole size.
    let reached = sign * edge - 1e-11 * edge.abs();
    let value = match &goal.candidates {
        Candidates::Continuous => edge,
        Candidates::Step(step) => sign * (reached / step).ceil() * step + 0.0,
        Candidates::Among(sizes) => {
            sign * sizes.iter().map(|size| sign * size).filter(|&size| size >= reached).reduce(f64::min)?
        }
    };
    (is_in_range(goal, value) && (goal.between.is_some() || value != 0.0 || edge == 0.0)).then_some(value)
}

fn is_in_range(goal: &Goal, value: f64) -> bool {
    goal.between.is_none_or(|range| range.widened(1e-11).contains(value))
}

/// The allowed value next to `value` on the unsafe side.
fn other_way(goal: &Goal, value: f64) -> Option<f64> {
    let other = match (&goal.candidates, goal.sense) {
        (Candidates::Continuous, _) => return None,
        (Candidates::Step(step), Sense::Min) => value - step,
        (Candidates::Step(step), Sense::Max) => value + step,
        (Candidates::Among(sizes), Sense::Min) => *sizes.iter().rfind(|&&size| size < value)?,
        (Candidates::Among(sizes), Sense::Max) => *sizes.iter().find(|&&size| size > value)?,
    };
    (is_in_range(goal, other) && other.abs() > 1e-9 * value.abs()).then_some(other)
}
