//! Reads a finished scan for why a `find` has no answer.

use super::grid::End;
use super::scan::Scan;
use super::words::{Best, NoDesign, Place, Shortfall};
use super::{allowed, remarks, rule, stretches};
use crate::model::Candidates;
use crate::solve::{NoAnswer, Stretch};

/// Betas this close are equal but for rounding or quadrature error.
const SAME_BETA: f64 = 1e-6;

pub fn explain(scan: &mut Scan) -> NoDesign {
    let runs = scan.runs();
    let with_edge = rule::from_written(&runs, scan.place_of(scan.written()));
    if with_edge.is_empty() && !scan.is_ranged() && scan.meets(0) && !has_first_step(scan) {
        return NoDesign::Unbounded(scan.ends[0]);
    }
    let needs = with_edge.first().or(runs.first()).map(|&run| stretches::exactly(scan, run));
    let passed_over = remarks::passed_over(scan, scan.len());
    let best = best(scan, needs);
    // Last, since it may add a point outside the range.
    let shortfall = needs.map_or_else(|| at_written_value(scan), Shortfall::Needs);
    NoDesign::OutOfReach { shortfall, best, passed_over }
}

fn has_first_step(scan: &Scan) -> bool {
    matches!(scan.goal.candidates, Candidates::Step(_)) && scan.ends[0] == End::Zero
}

fn at_written_value(scan: &mut Scan) -> Shortfall {
    let index = scan.visit(scan.written());
    if scan.confirm(index) {
        Shortfall::WrittenIsOutside
    } else if scan.meets_as_written(index) {
        Shortfall::WrittenIsPastPole
    } else {
        Shortfall::Everywhere
    }
}

/// The allowed value that comes nearest to the target. `None` if its pf as written does not show why it misses.
fn best(scan: &mut Scan, needs: Option<Stretch>) -> Option<Result<Box<Best>, NoAnswer>> {
    let goal = scan.goal;
    if let Candidates::Step(_) = goal.candidates {
        // The scan's points are seldom whole steps.
        let near = needs.map_or(scan.value(scan.best(0..scan.len())?), |needs| needs.value);
        for value in [-1.0, 1.0].into_iter().filter_map(|direction| allowed::first(goal, near, direction)) {
            scan.visit(value);
        }
    }
    let index = scan.best((0..scan.len()).filter(|&index| allowed::contains(goal, scan.value(index))))?;
    if scan.meets_as_written(index) {
        return None;
    }
    let place = place(scan, index);
    let best = scan.results(scan.value(index)).transpose()?.map(|mut results| {
        let mode = results.most_likely();
        let estimate = if goal.system { results.system } else { results.modes.swap_remove(mode).estimate };
        Box::new(Best { estimate, mode, place })
    });
    Some(best)
}

/// An open end of the scan, if that is as good as the point.
fn place(scan: &Scan, index: usize) -> Place {
    let is_reached = |end: End| match scan.goal.candidates {
        Candidates::Continuous => matches!(end, End::Zero | End::Infinite),
        Candidates::Step(_) => end == End::Infinite,
        Candidates::Among(_) => false,
    };
    let is_as_good =
        |other: usize| scan.least_excess(other).map(|excess| excess + SAME_BETA) >= scan.least_excess(index);
    let ends = [(scan.len() - 1, scan.ends[1], true), (0, scan.ends[0], false)];
    match ends.into_iter().find(|&(point, end, _)| is_reached(end) && is_as_good(point)) {
        Some((_, End::Zero, _)) => Place::Zero,
        Some((_, _, on_safe_side)) => Place::Infinite { on_safe_side },
        None => Place::At(scan.value(index)),
    }
}
