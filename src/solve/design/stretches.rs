//! The acceptable stretches other than the answer's, each with a value that can be written into the sheet.

use super::evaluator::BetaEstimate;
use super::grid::End;
use super::rule::Run;
use super::scan::{PILOT_NOISE, Scan};
use super::{allowed, edge};
use crate::model::Candidates;
use crate::numeric::Interval;
use crate::solve::{Stretch, show};

/// A periodic formula has no end of stretches, so only the nearest are listed.
const MOST_LISTED: usize = 4;
/// In a stretch with one end, the value offered is taken from within this share of that end.
const NEAR_ITS_END: f64 = 1.0;
/// Far from the written value, one step of the grid can span many periods of a formula, and several stretches look
/// like one. Points at these uneven shares of it seldom all meet the target too.
const SPOT_CHECKS: [f64; 4] = [0.146, 0.382, 0.618, 0.854];

/// In increasing order.
pub fn others(scan: &mut Scan, answer: Run) -> Vec<Stretch> {
    let is_other =
        |run: &Run| (run.last < answer.first || run.first > answer.last) && scan.may_hold_allowed(*run);
    let mut runs: Vec<Run> = scan.runs().into_iter().filter(is_other).collect();
    runs.sort_by_key(|run| run.first.abs_diff(answer.last).min(run.last.abs_diff(answer.first)));
    let mut stretches: Vec<Stretch> =
        runs.into_iter().take(MOST_LISTED).filter_map(|run| listed(scan, run)).collect();
    // Checking adds points, which renumbers the runs, so it comes last.
    stretches.retain(|stretch| holds(scan, stretch));
    stretches.sort_by(|a, b| a.value.total_cmp(&b.value));
    stretches
}

/// Whether the target is met at the stretch's value, and at a few more where that is cheap.
fn holds(scan: &mut Scan, stretch: &Stretch) -> bool {
    let index = scan.visit(stretch.value);
    let is_cheap =
        scan.goal.candidates == Candidates::Continuous && !scan.any_estimate(index, BetaEstimate::is_random);
    scan.confirm(index)
        && stretch.low.zip(stretch.high).filter(|_| is_cheap).is_none_or(|(low, high)| {
            SPOT_CHECKS.iter().all(|share| {
                let index = scan.visit(low + share * (high - low));
                scan.meets(index)
            })
        })
}

/// The run's stretch, with both of its edges placed by the trusted method.
pub fn exactly(scan: &mut Scan, run: Run) -> Stretch {
    let ends = [first_edge(scan, run), last_edge(scan, run)];
    stretch(scan, ends, open_ends(scan, run))
}

fn first_edge(scan: &mut Scan, run: Run) -> f64 {
    if run.first == 0 { scan.value(0) } else { edge::of_all(scan, run.first - 1, run.first) }
}

fn last_edge(scan: &mut Scan, run: Run) -> f64 {
    if run.last + 1 == scan.len() { scan.value(run.last) } else { edge::of_all(scan, run.last + 1, run.last) }
}

fn open_ends(scan: &Scan, run: Run) -> [bool; 2] {
    [run.first == 0 && scan.ends[0] != End::Closed, run.last + 1 == scan.len() && scan.ends[1] != End::Closed]
}

/// The run's allowed values, if it has any.
fn listed(scan: &mut Scan, run: Run) -> Option<Stretch> {
    let mut with_neighbours = run.first.saturating_sub(1)..scan.len().min(run.last + 2);
    let ends = if with_neighbours.any(|index| scan.any_estimate(index, BetaEstimate::is_random)) {
        // Placing an edge by sampling would double the wait, so give the outermost points that surely meet.
        let mut sure = (run.first..=run.last).filter(|&index| {
            scan.least_excess(index) >= Some(PILOT_NOISE) || !scan.any_estimate(index, BetaEstimate::is_pilot)
        });
        let first = sure.next().or(scan.best(run.first..=run.last))?;
        [first, sure.next_back().unwrap_or(first)].map(|index| scan.value(index))
    } else {
        [first_edge(scan, run), last_edge(scan, run)]
    };
    let (goal, side, open) = (scan.goal, allowed::safe_side(scan.goal), open_ends(scan, run));
    if goal.candidates == Candidates::Continuous {
        return Some(stretch(scan, ends, open));
    }
    let ends = [allowed::first(goal, ends[0], side)?, allowed::first(goal, ends[1], -side)?];
    let is_step = matches!(goal.candidates, Candidates::Step(_));
    let open = [0, 1].map(|end| open[end] && is_step && scan.ends[end] != End::Zero);
    let value = if open[0] { ends[1] } else { ends[0] };
    scan.order(ends[0], ends[1]).is_le().then(|| Stretch {
        value,
        digits: show::CANDIDATE_DIGITS,
        ..stretch(scan, ends, open)
    })
}

/// From its ends in the scan's order. An open one is given as the scan's outermost point.
fn stretch(scan: &Scan, mut ends: [f64; 2], mut open: [bool; 2]) -> Stretch {
    if allowed::safe_side(scan.goal) < 0.0 {
        ends.reverse();
        open.reverse();
    }
    let whole = Interval::from(ends);
    let [low, high] = [0, 1].map(|end| (!open[end]).then_some(ends[end]));
    let reach = |end: f64| NEAR_ITS_END * end.abs();
    let near = match (low, high) {
        (Some(low), None) if low != 0.0 => Interval::new(low, whole.high.min(low + reach(low))),
        (None, Some(high)) if high != 0.0 => Interval::new(whole.low.max(high - reach(high)), high),
        _ => whole,
    };
    // The middle half, so that the value is clear of both edges.
    let middle = Interval::new(near.low.midpoint(near.middle()), near.high.midpoint(near.middle()));
    let digits = [low, high].into_iter().flatten().map(|end| show::digits_within(scan.unit(), end, near));
    Stretch {
        low,
        high,
        value: show::roundest(scan.unit(), middle),
        digits: digits.max().unwrap_or(show::DESIGN_DIGITS),
    }
}
