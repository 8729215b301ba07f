//! Adds points to a scan wherever its grid could step over an acceptable window, or over a gap in a stretch.

use super::evaluator::BetaEstimate;
use super::scan::{MOST_EXCESS, PILOT_NOISE, Scan};
use super::sizes::AtMeans;
use crate::numeric::{Bracket, narrow};

/// A periodic formula has no end of poles and turns, so only this many of each are visited.
const MOST_POLES: usize = 6;
const MOST_TURNS: usize = 4;
/// The relative width to which a pole or a margin's zero is placed: well inside the least of [`POLE_OFFSETS`].
const ZERO_WIDTH: f64 = 1e-10;
/// The points beside a pole, as shares of the grid's step there.
const POLE_OFFSETS: [f64; 6] = [-0.1, -1e-2, -1e-5, 1e-5, 1e-2, 0.1];
/// Halvings towards a turn of a margin. They reach a window of a micron in ten metres.
const MARGIN_HALVINGS: usize = 24;
/// Halvings towards a turn of beta, which cost more. A pilot's noise soon hides the turn.
const BETA_HALVINGS: usize = 12;
const PILOT_HALVINGS: usize = 4;
/// A turn smaller than this, in an exact beta or as a share of a margin, is rounding or quadrature error.
const LEAST_TURN: f64 = 1e-6;
/// Before a target is called out of reach, each step of the grid is cut into this many.
const SUBDIVISIONS: u8 = 8;
/// That is done only up to this many nodes times modes, so that a refusal stays quick.
const MOST_WORK_TO_SUBDIVIDE: usize = 1000;

pub fn survey(scan: &mut Scan) {
    visit_poles(scan);
    visit_margin_turns(scan);
    visit_windows(scan);
    visit_beta_turns(scan);
    allow_harmless_signs(scan);
    if scan.runs().is_empty() {
        subdivide(scan);
    }
}

/// The points in `indices`, nearest to the written value first.
fn nearest_first(scan: &Scan, indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let (written, mut indices) = (scan.place_of(scan.written()), indices.collect::<Vec<_>>());
    indices.sort_by_key(|index| index.abs_diff(written));
    indices
}

/// Where `quantity` changes sign at the means, between a point and the next.
fn zero_after(scan: &Scan, index: usize, quantity: &dyn Fn(&AtMeans) -> Option<f64>) -> Option<f64> {
    let [near, far] = [index, index + 1].map(|index| &scan.points[index]);
    let bracket =
        Bracket::of((near.value, quantity(&near.at_means)?), (far.value, quantity(&far.at_means)?))?;
    // A constant divisor that is exactly zero makes the sheet invalid.
    let mut at =
        |value| scan.problem_at(value).and_then(|problem| quantity(&AtMeans::of(&problem))).unwrap_or(0.0);
    Some(narrow(bracket, ZERO_WIDTH, 0.0, &mut at).other.0)
}

/// Near a pole (a wall of no thickness, a resonance) pf changes faster than any grid can follow.
fn visit_poles(scan: &mut Scan) {
    let count = scan.model.problem.divisors.len() + scan.model.problem.sizes.len();
    let pole_after = |index: usize| {
        let pole = (0..count).find_map(|which| {
            zero_after(scan, index, &|here| here.divisors.iter().chain(&here.sizes).nth(which).copied())
        });
        Some((pole?, scan.value(index + 1) - scan.value(index)))
    };
    let gaps = nearest_first(scan, 0..scan.len() - 1);
    let poles: Vec<(f64, f64)> = gaps.into_iter().filter_map(pole_after).take(MOST_POLES).collect();
    let (first, last) = (scan.value(0), scan.value(scan.len() - 1));
    for value in poles.into_iter().flat_map(|(pole, step)| POLE_OFFSETS.map(|offset| pole + offset * step)) {
        if scan.order(first, value).is_lt() && scan.order(value, last).is_lt() {
            scan.visit(value);
        }
    }
}

/// Beside a narrow window, as for a fit of a few microns, pf is 1 and shows no way in. Beside a narrow gap it is 0.
/// The margins at the means show both: the least of them peaks in a window, and one of them dips in a gap.
fn visit_margin_turns(scan: &mut Scan) {
    let mut values = peaks(scan, false, &AtMeans::least_margin);
    for mode in 0..scan.model.problem.modes.len() {
        let depth =
            |at_means: &AtMeans| at_means.margins.get(mode).map_or(f64::NEG_INFINITY, |margin| -margin);
        values.extend(peaks(scan, true, &depth));
    }
    for value in values {
        scan.visit(value);
    }
}

/// Where `height` peaks, next to the points whose verdict on the target is `meets`.
fn peaks(scan: &Scan, meets: bool, height: &dyn Fn(&AtMeans) -> f64) -> Vec<f64> {
    let around = |index: usize| {
        [index - 1, index, index + 1].map(|index| (scan.value(index), height(&scan.points[index].at_means)))
    };
    let is_peak = |&index: &usize| {
        let [before, here, after] = around(index).map(|point| point.1);
        scan.meets_but_for_signs(index) == meets
            && here >= before.max(after)
            && here - before.min(after) > LEAST_TURN * here.abs()
    };
    let at =
        |value: f64| (value, height(&scan.problem_at(value).map(|p| AtMeans::of(&p)).unwrap_or_default()));
    let climb = |index: usize| {
        let mut points = around(index);
        for _ in 0..MARGIN_HALVINGS {
            let [before, here, after] = points;
            let [left, right] = [before, after].map(|end| at(end.0.midpoint(here.0)));
            points = match () {
                () if left.1 > here.1.max(right.1) => [before, left, here],
                () if right.1 > here.1 => [here, right, after],
                () => [left, here, right],
            };
        }
        points[1].0
    };
    nearest_first(scan, 1..scan.len() - 1).into_iter().filter(is_peak).take(MOST_TURNS).map(climb).collect()
}

/// A window lies between two zeros of the margins, such as those of slip and of yield in a press fit. The peak of
/// the least margin need not: margins in different units do not compare.
fn visit_windows(scan: &mut Scan) {
    let modes = scan.model.problem.modes.len();
    let is_unexplored =
        |&index: &usize| !scan.meets_but_for_signs(index) && !scan.meets_but_for_signs(index + 1);
    let gaps = nearest_first(scan, (0..scan.len() - 1).filter(is_unexplored));
    let each = gaps.into_iter().flat_map(|index| (0..modes).map(move |mode| (index, mode)));
    let zeros =
        each.filter_map(|(index, mode)| zero_after(scan, index, &|here| here.margins.get(mode).copied()));
    let mut zeros: Vec<f64> = zeros.take(2 * MOST_TURNS).collect();
    zeros.sort_by(|&a, &b| scan.order(a, b));
    for pair in zeros.windows(2) {
        let middle = pair[0].midpoint(pair[1]);
        let is_known = (scan.place_of(pair[0])..scan.place_of(pair[1])).any(|index| scan.meets(index));
        if !is_known
            && scan.problem_at(middle).is_some_and(|problem| AtMeans::of(&problem).least_margin() > 0.0)
        {
            for value in [pair[0], middle, pair[1]] {
                scan.visit(value);
            }
        }
    }
}

/// A peak of beta below the target may hide a window that meets it, and a dip above it a gap.
fn visit_beta_turns(scan: &mut Scan) {
    let turn = |index: usize| {
        let here = scan.least_excess(index)?;
        // How much further from the target each neighbour is, on the same side of it.
        let [before, after] = [index - 1, index + 1]
            .map(|neighbour| here.signum() * (scan.least_excess(neighbour).unwrap_or(-MOST_EXCESS) - here));
        let is_rough = scan.any_estimate(index, BetaEstimate::is_pilot);
        let noise = if is_rough { 0.5 * PILOT_NOISE } else { LEAST_TURN };
        let is_turn = before.min(after) >= 0.0 && before.max(after) > noise && here.abs() < 0.5 * MOST_EXCESS;
        is_turn.then_some((here, scan.value(index), if is_rough { PILOT_HALVINGS } else { BETA_HALVINGS }))
    };
    let mut turns: Vec<(f64, f64, usize)> = (1..scan.len() - 1).filter_map(turn).collect();
    turns.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    for (excess, value, halvings) in turns.into_iter().take(MOST_TURNS) {
        close_in(scan, value, excess, halvings);
    }
}

/// Halves the steps on each side of the point nearest the target, until the target is crossed.
fn close_in(scan: &mut Scan, mut best: f64, excess: f64, halvings: usize) {
    let (side, mut distance) = (excess.signum(), excess.abs());
    for _ in 0..halvings {
        let index = scan.visit(best);
        for value in [index - 1, index + 1].map(|neighbour| scan.value(neighbour).midpoint(best)) {
            let index = scan.visit(value);
            let here = side * scan.least_excess(index).unwrap_or(-MOST_EXCESS);
            // A midpoint that rounds to an end of the scan has no neighbour beyond it.
            if here < distance && (1..scan.len() - 1).contains(&index) {
                (best, distance) = (value, here);
            }
        }
        if distance < 0.0 {
            return;
        }
    }
}

/// With no range, the stretch that holds the written value is the answer's. A size that changes sign inside it has
/// no bearing on failure.
fn allow_harmless_signs(scan: &mut Scan) {
    let Some(written) = scan.written_index().filter(|_| !scan.is_ranged()) else { return };
    let meets = |index: &usize| scan.meets_but_for_signs(*index);
    let stretch: Vec<usize> =
        (0..=written).rev().take_while(meets).chain((written..scan.len()).take_while(meets)).collect();
    for index in stretch {
        scan.signs.allow(&scan.points[index].at_means);
    }
}

fn subdivide(scan: &mut Scan) {
    let problem = &scan.model.problem;
    let is_cheap = problem.graph.nodes().len() * problem.modes.len() < MOST_WORK_TO_SUBDIVIDE
        && !(0..scan.len()).any(|index| scan.any_estimate(index, BetaEstimate::is_random));
    if !is_cheap {
        return;
    }
    let steps: Vec<[f64; 2]> = scan.points.windows(2).map(|pair| [pair[0].value, pair[1].value]).collect();
    for [from, to] in steps {
        for part in 1..SUBDIVISIONS {
            scan.visit(from + (to - from) * f64::from(part) / f64::from(SUBDIVISIONS));
        }
    }
    visit_beta_turns(scan);
}
