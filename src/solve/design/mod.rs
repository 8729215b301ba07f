//! Inverse design: the least or greatest value of a constant that meets a target.
//!
//! A scan of the constant's whole range, by a cheap method, shows the stretches in which the target is met; pf
//! need not be monotonic. `rule` picks one of them. The trusted method then confirms it, places its edge, and
//! checks the answer.
//!
//! The *safe side* is that of larger values for `find min`, and of smaller ones for `find max`.

mod allowed;
mod edge;
mod evaluator;
mod grid;
mod readings;
mod refusal;
mod remarks;
mod rule;
mod scan;
mod sizes;
mod stretches;
mod survey;
#[cfg(test)]
mod tests;
mod words;

use edge::Edge;
pub use evaluator::{BetaEvaluator, ByMethod, ClosedForms};
use grid::End;
use rule::Run;
use scan::Scan;
pub use words::{DesignWarning, NoDesign};

use super::event::Subject;
use super::{Design, Results, show};
use crate::model::{Candidates, Goal, ModeId, Model};
use crate::numeric::Interval;

/// How many edges are placed before the search gives up. Each after the first follows a failed check.
const MOST_TRIES: usize = 12;

pub struct Found {
    pub design: Design,
    pub warnings: Vec<DesignWarning>,
}

pub fn find(model: &Model, goal: &Goal, evaluator: &mut dyn BetaEvaluator) -> Result<Found, NoDesign> {
    let mut scan = Scan::new(model, goal, evaluator);
    survey::survey(&mut scan);
    // The first point of each run that turned out to lie between two allowed values.
    let mut dismissed = Vec::new();
    for _ in 0..MOST_TRIES {
        let Some(run) = confirmed_run(&mut scan, &dismissed) else {
            return Err(refusal::explain(&mut scan));
        };
        let edges: Vec<Edge> = scan
            .binding()
            .into_iter()
            .filter_map(|subject| edge::of(&mut scan, subject, run.first))
            .collect();
        let tightest = edges.iter().copied().max_by(|a, b| scan.order(a.value, b.value));
        let from = tightest.map_or(scan.value(run.first), |edge| edge.value);
        let Some(value) = scan.first_allowed(from).filter(|&value| scan.may_reach(run, value)) else {
            dismissed.push(scan.value(run.first));
            continue;
        };
        match scan.accepted_results(value).map_err(NoDesign::Method)? {
            Some(results) => return Ok(answer(&mut scan, run, &edges, tightest, value, results)),
            None => scan.reject(value),
        }
    }
    Err(NoDesign::Unconfirmed)
}

/// The run that the rule picks, once the trusted method agrees about where it starts.
fn confirmed_run(scan: &mut Scan, dismissed: &[f64]) -> Option<Run> {
    // Each pass that does not end the loop replaces a pilot estimate, which can change the runs.
    loop {
        let is_open = |run: &Run| scan.may_hold_allowed(*run) && !dismissed.contains(&scan.value(run.first));
        let Some(run) = preferred_runs(scan).into_iter().find(is_open) else {
            // The pilot may have been too pessimistic about the best point.
            let best = scan.best(0..scan.len()).filter(|&best| !scan.meets(best))?;
            if scan.confirm(best) { continue } else { return None }
        };
        let starts_here = scan.confirm(run.first) && (run.first == 0 || !scan.confirm(run.first - 1));
        // Before the search leaves the written value, it makes sure that the value misses.
        let left = scan.written_index().filter(|&index| !scan.is_ranged() && scan.nearly_meets(index));
        if starts_here && !left.is_some_and(|index| scan.confirm(index)) {
            return Some(run);
        }
    }
}

fn preferred_runs(scan: &Scan) -> Vec<Run> {
    let runs = scan.runs();
    let Some(written) = scan.written_index().filter(|_| !scan.is_ranged()) else { return runs };
    let mut preferred = rule::from_written(&runs, written);
    // Steps have a first one even in a stretch that runs out to zero.
    if matches!(scan.goal.candidates, Candidates::Step(_)) && scan.ends[0] == End::Zero {
        preferred.extend(runs.first().filter(|run| run.first == 0));
    }
    preferred
}

fn answer(
    scan: &mut Scan,
    run: Run,
    edges: &[Edge],
    tightest: Option<Edge>,
    value: f64,
    results: Results,
) -> Found {
    let governing = match tightest.map(|edge| edge.subject) {
        Some(Subject::Mode(mode)) => mode,
        Some(Subject::System) | None => results.most_likely(),
    };
    let own_limit = |mode: ModeId| {
        let subject = Subject::Mode(mode);
        let edge = if scan.goal.system {
            edge::of(scan, subject, run.first)
        } else {
            edges.iter().copied().find(|edge| edge.subject == subject)
        };
        // A size that changes sign stops the search, but that is no limit of the mode's own.
        edge.filter(|edge| !edge.is_at_zero_size).map(|edge| edge.value)
    };
    let limits = results.modes.keys().map(own_limit).collect();
    let other_way = allowed::before(scan.goal, value)
        .and_then(|other| Some((other, scan.results(other).ok().flatten()?)));
    let continuous = match tightest {
        Some(edge) => edge.value,
        None if scan.ends[0] == End::Closed => scan.value(0),
        None => value,
    };
    let digits =
        show::digits_within(scan.unit(), continuous, Interval::spanning(continuous, scan.value(run.last)));
    let mut warnings = remarks::warnings(scan, run, tightest, value, &results);
    let other_stretches = stretches::others(scan, run);
    warnings.extend((!other_stretches.is_empty()).then_some(DesignWarning::OtherStretches));
    let design = Design { value, continuous, digits, governing, limits, results, other_way, other_stretches };
    Found { design, warnings }
}
