//! pf against a constant: a curve for each mode, with the target and the answer of a `find`.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, extent};
use super::chart::{BREAK, Chart, MarginEvaluator, Panel, Point, Shape};
use super::palette::Ink;
use super::typeset;
use crate::dist::normal;
use crate::model::{ConstantId, ModeId, Model, Problem};
use crate::numeric::Interval;
use crate::solve::{self, Betas, Design, Method, Progress, SweepPoint, show};
use crate::units::number;

/// The most curves that stay readable. Those that come nearest to failing are kept.
const MOST_CURVES: usize = 6;

/// The chart spans only the limits within these multiples of the answer. One further off would leave few of the
/// curve's points near the answer.
const NEAR_ANSWER: std::ops::RangeInclusive<f64> = 0.3..=3.0;
/// The x axis runs past the values that it marks by this share of their size, so that the curves cross them.
const OVERRUN: f64 = 0.2;
/// The pf axis when no point has an answer: the range of the usual targets.
const DEFAULT_PF_RANGE: [f64; 2] = [1e-6, 1e-2];
/// The bottom of the pf axis lies between these multiples of the target, so that the target stays well in view.
const LOWEST_BOTTOM: f64 = 1e-6;
const HIGHEST_BOTTOM: f64 = 1e-2;
/// The top of the pf axis is at least this multiple of the target.
const LOWEST_TOP: f64 = 10.0;
/// With no target, the bottom is at least this multiple of the top. Further decades would flatten the rest.
const DEEPEST_BOTTOM: f64 = 1e-12;
/// Straight pieces between two solved points, so that a curve of few points looks smooth.
const PIECES: u32 = 4;
/// About where pf underflows. An infinite beta could not be interpolated.
const LARGEST_BETA: f64 = 37.0;

type CurvePoint = SweepPoint<Betas>;

/// Which chart to draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DesignRequest {
    pub constant: ConstantId,
    pub method: Method,
    /// The answer to a `find` of this constant.
    pub found: Option<DesignAnswer>,
}

/// What the chart marks of a [`Design`], in SI units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DesignAnswer {
    value: f64,
    /// The value as the answer gives it.
    shown: String,
    /// The pf that must meet the target, at that value: the system's, or the likeliest mode's.
    pf: f64,
    /// Where each curve that must meet the target crosses it.
    limits: Vec<f64>,
}

impl DesignAnswer {
    pub fn of(problem: &Problem, design: &Design) -> Self {
        let results = &design.results;
        let (pf, limits) = if problem.goal.as_ref().is_some_and(|goal| goal.system) {
            (results.system.pf, vec![design.continuous])
        } else {
            (
                results.modes[results.most_likely()].estimate.pf,
                design.limits.iter().flatten().copied().collect(),
            )
        };
        Self { value: design.value, shown: show::design_value(problem, design), pf, limits }
    }
}

impl DesignRequest {
    /// None if there is no such constant.
    pub fn chart(&self, model: &Model, progress: &mut dyn FnMut(Progress)) -> Option<Chart> {
        let (problem, design) = (&model.problem, self.found.as_ref());
        let through = design.map_or(problem.constants.get(self.constant)?.value, |design| design.value);
        let range = span(problem, self.constant, design);
        let curve = solve::beta_curves(model, self.constant, self.method, range, through, progress);
        Some(chart(problem, self.constant, range, &curve, design))
    }
}

/// The values of a constant, in SI units, that its chart should span.
fn span(problem: &Problem, constant: ConstantId, design: Option<&DesignAnswer>) -> Interval {
    let mut values = vec![problem.constants[constant].value];
    if let Some(design) = design {
        values.extend(&design.limits);
        values.retain(|value| design.value == 0.0 || NEAR_ANSWER.contains(&(value / design.value)));
        values.push(design.value);
    }
    let [low, high] = extent(&values).unwrap_or([0.0; 2]);
    let room = |end: f64| if end == 0.0 { (high - low).max(1.0) * 0.5 } else { end.abs() * OVERRUN };
    Interval::new(low - room(low), high + room(high))
}

/// The chart of `curve`, which is in increasing order of the constant. `design` answers a `find` of it.
fn chart(
    problem: &Problem,
    constant: ConstantId,
    range: Interval,
    curve: &[CurvePoint],
    design: Option<&DesignAnswer>,
) -> Chart {
    let goal = problem.goal.as_ref().filter(|goal| goal.constant == constant);
    let constant = &problem.constants[constant];
    let shown = |value: f64| value / constant.unit.factor;
    let count = curve.iter().map(|point| betas(point).len()).max().unwrap_or(0);
    let lines: Vec<Vec<Point>> = (0..count).map(|index| line(curve, index, constant.unit.factor)).collect();
    let worst = |line: &[Point]| line.iter().fold(0.0, |worst, point| point[1].max(worst));
    let mut order: Vec<usize> = (0..count).collect();
    order.retain(|&index| {
        lines.iter().filter(|other| worst(other) > worst(&lines[index])).count() < MOST_CURVES
    });
    order.truncate(MOST_CURVES);

    // From the likeliest failure down to the safest design, but not so far that the target is lost.
    let [safest, riskiest] =
        extent(&curve.iter().filter_map(highest_pf).collect::<Vec<_>>()).unwrap_or(DEFAULT_PF_RANGE);
    let (bottom, top) = match goal {
        Some(goal) => (
            safest.clamp(goal.pf * LOWEST_BOTTOM, goal.pf * HIGHEST_BOTTOM),
            riskiest.max(goal.pf * LOWEST_TOP),
        ),
        None => (safest.max(riskiest * DEEPEST_BOTTOM), riskiest),
    };
    // The axis also shows each curve that is not too far down: its highest decade or, with no target, all of it.
    let floor = goal.map_or(top * DEEPEST_BOTTOM, |goal| goal.pf * LOWEST_BOTTOM);
    let lowest = |line: &[Point]| match goal {
        Some(_) => worst(line) / 10.0,
        None => line.iter().fold(1.0, |lowest, point| point[1].min(lowest)),
    };
    let in_reach = order.iter().map(|&index| &lines[index][..]).filter(|line| worst(line) >= floor);
    let bottom = in_reach.map(|line| lowest(line).max(floor)).fold(bottom, f64::min);
    let y = Axis::probability(&[bottom, top], 0.04);
    let mut panel = Panel::new(
        Axis::linear(&typeset::name(&constant.name), &constant.unit.pretty(), &range.ends().map(shown), 0.0),
        y,
    );
    for index in order {
        let (name, ink) = problem
            .modes
            .get(ModeId::from(index))
            .map_or(("System", Ink::Text), |mode| (&mode.name, Ink::Series(index)));
        let is_below =
            worst(&lines[index]) < panel.y.low && lines[index].iter().any(|point| !point[1].is_nan());
        let name = if is_below { format!("{name} (below the chart)") } else { name.into() };
        panel.mark(&name, ink, Shape::Line, lines[index].clone());
    }

    let [low, high] = range.ends().map(|end| constant.unit.show(end, 3));
    let mut summary = format!("The probability of failure as {} goes from {low} to {high}", constant.name);
    let describe = |point: &CurvePoint| {
        Some(format!("{} at {}", number(highest_pf(point)?, 2), constant.unit.show(point.value, 3)))
    };
    summary += &match (curve.first().and_then(describe), curve.last().and_then(describe)) {
        (Some(first), Some(last)) => format!(". The highest curve has {first} and {last}."),
        _ => ".".into(),
    };
    panel.upright("", Ink::Muted, Shape::Hairline, shown(constant.value));
    if let Some(goal) = goal {
        panel.level("Target", Ink::Failure, Shape::Dashed, goal.pf);
        summary += &format!(" The target is {}.", number(goal.pf, 3));
        if let Some(design) = design {
            let limits = design.limits.iter().map(|&limit| [shown(limit), goal.pf]);
            panel.mark("", Ink::Muted, Shape::Rings, limits.collect());
            let at = [shown(design.value), design.pf.max(panel.y.low)];
            let answer = format!("{} = {}", constant.name, design.shown);
            panel.mark("", Ink::Failure, Shape::Dots, vec![at]);
            summary += &format!(" The answer is {answer}.");
            panel.label(
                format!("Answer: {} = {}", typeset::name(&constant.name), design.shown),
                Ink::Failure,
                at,
            );
        }
    }
    if range.contains(constant.value) {
        let at = [shown(constant.value), panel.y.value(0.94)];
        panel.label(format!("Now: {}", constant.unit.show(constant.value, 4)), Ink::Muted, at);
    }
    panel.probe = MarginEvaluator::Curves(2);
    Chart { title: format!("pf against {}", constant.name), summary, panels: vec![panel] }
}

/// Each curve's beta at a point. Empty where the sheet has no answer.
fn betas(point: &CurvePoint) -> &[Option<f64>] {
    point.outcome.as_ref().map_or(&[], |betas| &betas.curves)
}

fn highest_pf(point: &CurvePoint) -> Option<f64> {
    betas(point).iter().flatten().copied().reduce(f64::min).map(normal::sf)
}

/// One curve, with a gap wherever it has no value. It interpolates beta, which is much straighter than pf.
fn line(curve: &[CurvePoint], index: usize, factor: f64) -> Vec<Point> {
    let beta = |point: &CurvePoint| Some((*betas(point).get(index)?)?.clamp(-LARGEST_BETA, LARGEST_BETA));
    let mut line = Vec::new();
    for pair in curve.windows(2) {
        let Some((from, to)) = beta(&pair[0]).zip(beta(&pair[1])) else {
            line.push(BREAK);
            continue;
        };
        line.extend((0..=PIECES).map(|piece| {
            let between = |a: f64, b: f64| a + (b - a) * f64::from(piece) / f64::from(PIECES);
            [between(pair[0].value, pair[1].value) / factor, normal::sf(between(from, to))]
        }));
    }
    line
}
