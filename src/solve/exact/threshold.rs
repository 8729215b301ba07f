//! Any function of one variable: the stretches where it fails, proved by interval arithmetic.
//!
//! R. E. Moore, R. B. Kearfott and M. J. Cloud, Introduction to Interval Analysis, SIAM, 2009.

use crate::dist::normal;
use crate::kernel::Undefined;
use crate::numeric::{Bracket, Interval, narrow};
use crate::solve::estimate::beta_from;
use crate::solve::event::Event;
use crate::solve::system::Plane;
use crate::solve::{Estimate, Warning, Working, undefined};

/// Beyond this, a normal tail is too small for a double.
pub const FARTHEST: f64 = 38.0;
/// The proof gives up after this many cells, and the event is sampled. More would prove formulas with more
/// roots, and delay those that cannot be proved.
const MOST_CELLS: usize = 3000;
/// Cells may stay undecided once they hold less than this share of pf and of 1 − pf, which changes no digit
/// shown.
const UNDECIDED_SHARE: f64 = 1e-10;
/// The relative error of a root: a few units in the last place.
const ROOT_TOLERANCE: f64 = 1e-15;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Safe,
    Fails,
    Undefined,
}

/// A stretch of the variable's standard normal value.
type Cell = Interval;

pub fn solve(event: &Event) -> Option<(Estimate, Option<Plane>)> {
    let mut open: Vec<(Cell, f64)> = vec![(Cell::new(-FARTHEST, FARTHEST), 1.0)];
    let mut decided: Vec<(Cell, Outcome)> = Vec::new();
    let mut totals = [0.0; 3];
    let mut evaluations = 0;
    // The likeliest open cell goes first, until those left could change no digit of pf or of 1 − pf.
    while let Some(next) = (0..open.len()).max_by(|&a, &b| open[a].1.total_cmp(&open[b].1)) {
        let undecided: f64 = open.iter().map(|cell| cell.1).sum();
        if undecided <= UNDECIDED_SHARE * f64::min(totals[0], totals[1] + totals[2]) {
            break;
        }
        let (cell, _) = open.swap_remove(next);

        let outcomes = decide(event, cell);
        evaluations += 1;
        if evaluations > MOST_CELLS {
            return None;
        }
        if outcomes.is_empty() {
            let halves = [Cell::new(cell.low, cell.middle()), Cell::new(cell.middle(), cell.high)];
            open.extend(halves.map(|cell| (cell, probability(cell))));
        }
        outcomes.iter().for_each(|&(cell, outcome)| totals[outcome as usize] += probability(cell));
        decided.extend(outcomes);
    }

    decided.sort_by(|a, b| a.0.low.total_cmp(&b.0.low));
    // Tails that were too unlikely to decide go with their neighbours.
    decided.first_mut()?.0.low = -FARTHEST;
    decided.last_mut()?.0.high = FARTHEST;
    let stretches = failing_stretches(&decided);
    let marginal = &event.joint.marginals[0];
    let [least, most] = marginal.support().ends();
    let physical = |z: f64| {
        if z <= -FARTHEST {
            least
        } else if z >= FARTHEST {
            most
        } else {
            marginal.at_normal(z)
        }
    };
    let working = Working::Threshold {
        variable: event.variables[0],
        stretches: stretches.iter().map(|cell| cell.ends().map(physical).into()).collect(),
    };
    let mut estimate = Estimate::exact(beta_from(totals[1] + totals[2], totals[0]), working);
    if estimate.beta == f64::INFINITY {
        let tails = [(least, marginal.at_normal(-FARTHEST)), (marginal.at_normal(FARTHEST), most)];
        estimate = out_of_reach(event, estimate.working, &tails.map(|(a, b)| vec![Interval::spanning(a, b)]));
    }
    let example = decided.iter().find(|cell| cell.1 == Outcome::Undefined).map(|(cell, _)| [cell.middle()]);
    estimate.warnings.extend(undefined::warning(
        event,
        totals[2],
        estimate.pf,
        example.as_ref().map(|u| &u[..]),
    ));
    let plane = match stretches[..] {
        [Cell { low, .. }] if low <= -FARTHEST => Plane::across(&event.lift(&[1.0])),
        [Cell { high, .. }] if high >= FARTHEST => Plane::across(&event.lift(&[-1.0])),
        _ => None,
    };
    Some((Estimate { evaluations: evaluations as u64, ..estimate }, plane))
}

/// What is proved about a cell: nothing, one outcome, or one on each side of a root.
fn decide(event: &Event, cell: Cell) -> Vec<(Cell, Outcome)> {
    let x = |z: f64| event.joint.marginals[0].at_normal(z).clamp(-f64::MAX, f64::MAX);
    let enclosure = event.graph.enclose(event.margin, &[Interval::spanning(x(cell.low), x(cell.high))], 0);
    match enclosure.undefined {
        Undefined::Everywhere => return vec![(cell, Outcome::Undefined)],
        Undefined::Perhaps => return Vec::new(),
        Undefined::Nowhere if enclosure.value.low >= 0.0 => return vec![(cell, Outcome::Safe)],
        Undefined::Nowhere if enclosure.value.high < 0.0 => return vec![(cell, Outcome::Fails)],
        Undefined::Nowhere => {}
    }
    let mut margin = |z: f64| event.margin_at(&[x(z)]);
    let [low, high] = cell.ends().map(|z| (z, margin(z)));
    if !enclosure.slope.keeps_sign() || low.1.is_nan() || high.1.is_nan() {
        return Vec::new();
    }
    let outcome = |margin: f64| if margin < 0.0 { Outcome::Fails } else { Outcome::Safe };
    match Bracket::of(low, high) {
        None => vec![(cell, outcome(low.1))],
        Some(bracket) => {
            let root = narrow(bracket, ROOT_TOLERANCE, 0.0, &mut margin).other.0;
            vec![(Cell::new(low.0, root), outcome(low.1)), (Cell::new(root, high.0), outcome(high.1))]
        }
    }
}

/// The result when nothing within [`FARTHEST`] fails. That is "never" only if the `rest` is proved safe too.
pub fn out_of_reach(event: &Event, working: Working, rest: &[Vec<Interval>]) -> Estimate {
    let safe = |ranges: &Vec<Interval>| {
        let enclosure = event.graph.enclose(event.margin, ranges, 0);
        enclosure.undefined == Undefined::Nowhere && enclosure.value.low >= 0.0
    };
    if rest.iter().all(safe) {
        return Estimate::exact(f64::INFINITY, working);
    }
    let warnings = vec![Warning::PfUnderflows];
    Estimate { pf: 0.0, interval: Some(Interval::point(0.0)), warnings, ..Estimate::exact(FARTHEST, working) }
}

/// Merges each run of failing cells into one stretch.
fn failing_stretches(sorted: &[(Cell, Outcome)]) -> Vec<Cell> {
    let runs = sorted.split(|cell| cell.1 == Outcome::Safe);
    runs.filter_map(|run| Some(Cell::new(run.first()?.0.low, run.last()?.0.high))).collect()
}

/// From the nearer tail, so that a cell far out keeps its precision.
fn probability(Cell { low, high }: Cell) -> f64 {
    let tail = |z: f64| if z >= FARTHEST { 0.0 } else { normal::sf(z) };
    if low + high > 0.0 { tail(low) - tail(high) } else { tail(-high) - tail(-low) }
}
