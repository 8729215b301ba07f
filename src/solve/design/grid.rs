//! The values of the design constant at which a scan starts.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::model::{Candidates, Goal, Model, Sense};
use crate::numeric::{Interval, distance_squared};

/// Powers of ten on each side of the written value: close where answers usually are, sparse beyond.
const DECADES: [f64; 19] =
    [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1.0, 1.25, 1.5, 1.8, 2.2, 2.6, 3.2, 4.0, 6.0, 9.0];
/// The equal steps across a range or a turn: about as many points as [`DECADES`] gives.
const STEPS: usize = 40;
/// Equal steps are too coarse at the small end of a range whose ends differ by more than this factor.
const WIDE_RANGE: f64 = 10.0;
/// In radians, under the first step of a turn. Smaller angles are scanned by decades.
const SMALL_ANGLE: f64 = 0.1;
/// The standard normal value at which periodicity is tested. At the means, a term could vanish.
const OFF_CENTRE: f64 = 0.3;
/// The margins repeat if a full turn changes them by less than this share of what [`SMALL_ANGLE`] does.
const PERIODIC: f64 = 1e-9;

/// What lies past the outermost point of a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum End {
    /// Nothing: it is an end of the `between` range.
    Closed,
    /// Zero. The search keeps the sign of the written value.
    Zero,
    /// The rest of a full turn, after which an angle repeats.
    FullTurn,
    Infinite,
}

pub struct Grid {
    /// In no order.
    pub values: Vec<f64>,
    /// On the unsafe side, then on the safe side.
    pub ends: [End; 2],
}

pub fn grid(model: &Model, goal: &Goal) -> Grid {
    let constant = &model.problem.constants[goal.constant];
    let (written, unit) = (constant.value, constant.unit.factor);
    let from_zero = |far: End| if written > 0.0 { [End::Zero, far] } else { [far, End::Zero] };
    let (mut values, mut ends) = match goal.between {
        Some(range) => (across(range), [End::Closed; 2]),
        None if is_angle(model, goal, written) => {
            let turn = if written < 0.0 { -TAU } else { TAU };
            let steps = (1..STEPS).map(|step| turn * step as f64 / STEPS as f64);
            let ends = if written < 0.0 { [End::FullTurn, End::Zero] } else { [End::Zero, End::FullTurn] };
            (around(turn).filter(|value| value.abs() < SMALL_ANGLE).chain(steps).collect(), ends)
        }
        None if written == 0.0 => (around(unit).chain(around(-unit)).collect(), [End::Infinite; 2]),
        None => (around(written).collect(), from_zero(End::Infinite)),
    };
    values.push(written);
    match (&goal.candidates, goal.between) {
        (Candidates::Among(sizes), _) => {
            values.extend(sizes.iter().step_by(sizes.len() / STEPS + 1).chain(sizes.last()));
        }
        // Where the allowed values are few, each of them is tried.
        (Candidates::Step(step), Some(range)) if range.width() / step <= STEPS as f64 => {
            let first = (range.low / step).ceil();
            values.extend((0..=STEPS).map(|count| (first + count as f64) * step));
        }
        _ => {}
    }
    values.retain(|&value| goal.between.is_none_or(|range| range.contains(value)));
    if goal.sense == Sense::Max {
        ends.reverse();
    }
    Grid { values, ends }
}

fn around(centre: f64) -> impl Iterator<Item = f64> {
    DECADES.iter().flat_map(move |&decade| [-decade, decade].map(|power| centre * libm::exp10(power)))
}

fn across(Interval { low, high }: Interval) -> Vec<f64> {
    let shares = (0..=STEPS).map(|step| step as f64 / STEPS as f64);
    let mut values: Vec<f64> = shares.clone().map(|share| low * (1.0 - share) + high * share).collect();
    if low * high > 0.0 && !(1.0 / WIDE_RANGE..WIDE_RANGE).contains(&(high / low)) {
        values.extend(shares.skip(1).step_by(2).map(|share| low * libm::pow(high / low, share)));
    }
    values
}

/// Whether the margins repeat when the constant goes once round, so that larger values add nothing.
fn is_angle(model: &Model, goal: &Goal, written: f64) -> bool {
    let margins = |value: f64| {
        let problem = model.with_constant(goal.constant, value)?;
        let point = problem.joint.physical(&vec![OFF_CENTRE; problem.joint.dimension()]);
        let values = problem.graph.values(&point);
        Some(problem.modes.iter().map(|mode| values[mode.margin.index()]).collect::<Vec<f64>>())
    };
    let [Some(here), Some(turned), Some(aside)] = [0.0, TAU, SMALL_ANGLE].map(|turn| margins(written + turn))
    else {
        return false;
    };
    written.abs() < TAU
        && distance_squared(&here, &turned) < PERIODIC.powi(2) * distance_squared(&here, &aside)
}
