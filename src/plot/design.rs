//! pf against a constant: a curve for each mode, with the target and the answer of a `find`.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, extent};
use super::chart::{BREAK, Chart, Panel, Point, Probe, Shape};
use super::palette::Ink;
use crate::dist::normal;
use crate::model::{ConstantId, Goal, ModeId, Model, Problem};
use crate::numeric::Interval;
use crate::solve::{self, Design, Estimate, Method, Options, Progress, Trust, show};
use crate::units::number;

/// The most curves that stay readable. Those that come nearest to failing are kept.
const MOST_CURVES: usize = 6;

/// A point that took more evaluations than this is costly, and the curve gets few of them.
const CHEAP: u64 = 20_000;

struct CurvePoint {
    value: f64,
    /// Each mode's beta, then the system's if the target binds it. `None` for a bound.
    betas: Vec<Option<f64>>,
}

/// Which curve to compute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub constant: ConstantId,
    pub method: Method,
    /// The answer to a `find` of this constant.
    pub found: Option<Found>,
}

/// What the chart marks of a [`Design`], in SI units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    value: f64,
    /// The value as the answer gives it.
    shown: String,
    /// What the target binds, at that value.
    pf: f64,
    /// Where each curve that the target binds crosses it.
    limits: Vec<f64>,
}

impl Found {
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

impl Sweep {
    /// None if there is no such constant.
    pub fn chart(&self, model: &Model, progress: &mut dyn FnMut(Progress)) -> Option<Chart> {
        let (problem, design) = (&model.problem, self.found.as_ref());
        let through = design.map_or(problem.constants.get(self.constant)?.value, |design| design.value);
        let range = span(problem, self.constant, design);
        Some(chart(problem, self.constant, range, &self.curve(model, range, through, progress), design))
    }

    /// Solves the sheet from `low` to `high`, and at `through` so that the curve has a point there.
    fn curve(
        &self,
        model: &Model,
        Interval { low, high }: Interval,
        through: f64,
        progress: &mut dyn FnMut(Progress),
    ) -> Vec<CurvePoint> {
        let options = Options { method: self.method, ..Options::of(&model.problem) };
        let binds = |goal: &Goal| goal.system && goal.constant == self.constant;
        let with_system = model.problem.modes.len() > 1 && model.problem.goal.as_ref().is_some_and(binds);
        let mut visit = |value: f64| {
            let problem = model.with_constant(self.constant, value);
            let results = problem.and_then(|problem| solve::results(&problem, &options, progress).ok());
            let estimates: Vec<&Estimate> = (results.iter())
                .flat_map(|results| {
                    results
                        .modes
                        .iter()
                        .map(|mode| &mode.estimate)
                        .chain(with_system.then_some(&results.system))
                })
                .collect();
            let beta = |estimate: &&Estimate| (estimate.trust != Trust::Bound).then_some(estimate.beta);
            let cheap = results.as_ref().is_some_and(|results| results.system.evaluations < CHEAP)
                && estimates.iter().all(|estimate| estimate.evaluations < CHEAP);
            (CurvePoint { value, betas: estimates.iter().map(beta).collect() }, cheap)
        };
        let (first, cheap) = visit(through);
        let steps = if cheap { 40 } else { 7 };
        let values = (0..=steps).map(|step| low + (high - low) * f64::from(step) / f64::from(steps));
        let mut curve: Vec<CurvePoint> = values.map(|value| visit(value).0).collect();
        curve.insert(curve.partition_point(|point| point.value < first.value), first);
        curve
    }
}

/// The values of a constant, in SI units, that its chart should span.
fn span(problem: &Problem, constant: ConstantId, design: Option<&Found>) -> Interval {
    let mut values = vec![problem.constants[constant].value];
    if let Some(design) = design {
        // Anything far from the answer would leave few of the curve's points near it.
        values.extend(&design.limits);
        values.retain(|value| design.value == 0.0 || (0.3..=3.0).contains(&(value / design.value)));
        values.push(design.value);
    }
    let [low, high] = extent(&values).unwrap_or([0.0; 2]);
    let room = |end: f64| if end == 0.0 { (high - low).max(1.0) * 0.5 } else { end.abs() * 0.2 };
    Interval::new(low - room(low), high + room(high))
}

/// The chart of `curve`, which is in increasing order of the constant. `design` answers a `find` of it.
fn chart(
    problem: &Problem,
    constant: ConstantId,
    range: Interval,
    curve: &[CurvePoint],
    design: Option<&Found>,
) -> Chart {
    let goal = problem.goal.as_ref().filter(|goal| goal.constant == constant);
    let constant = &problem.constants[constant];
    let shown = |value: f64| value / constant.unit.factor;
    let count = curve.iter().map(|point| point.betas.len()).max().unwrap_or(0);
    let lines: Vec<Vec<Point>> = (0..count).map(|index| line(curve, index, constant.unit.factor)).collect();
    let worst = |line: &[Point]| line.iter().fold(0.0, |worst, point| point[1].max(worst));
    let mut order: Vec<usize> = (0..count).collect();
    order.retain(|&index| {
        lines.iter().filter(|other| worst(other) > worst(&lines[index])).count() < MOST_CURVES
    });
    order.truncate(MOST_CURVES);

    // From the likeliest failure down to the safest design, but not so far that the target is lost.
    let likeliest = |point: &CurvePoint| {
        normal::sf(point.betas.iter().flatten().fold(f64::NAN, |least, beta| beta.min(least)))
    };
    let [safest, riskiest] = extent(&curve.iter().map(likeliest).collect::<Vec<_>>()).unwrap_or([1e-6, 1e-2]);
    let (bottom, top) = match goal {
        Some(goal) => (safest.clamp(goal.pf * 1e-6, goal.pf * 1e-2), riskiest.max(goal.pf * 10.0)),
        None => (safest.max(riskiest * 1e-12), riskiest),
    };
    let y = Axis::probability(&[bottom, top], 0.04);
    let mut panel =
        Panel::new(Axis::linear(&constant.name, &constant.unit.pretty(), &range.ends().map(shown), 0.0), y);
    for index in order {
        let (name, ink) = problem
            .modes
            .get(ModeId::from(index))
            .map_or(("System", Ink::Text), |mode| (&mode.name, Ink::Series(index)));
        panel.mark(name, ink, Shape::Line, lines[index].clone());
    }

    let [low, high] = range.ends().map(|end| constant.unit.show(end, 3));
    let mut summary = format!("The probability of failure as {} goes from {low} to {high}", constant.name);
    summary += &match (curve.first(), curve.last()) {
        (Some(first), Some(last)) if (likeliest(first) + likeliest(last)).is_finite() => {
            let [first, last] = [first, last].map(|point| {
                format!("{} at {}", number(likeliest(point), 2), constant.unit.show(point.value, 3))
            });
            format!(". The highest curve has {first} and {last}.")
        }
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
            panel.label(format!("Answer: {answer}"), Ink::Failure, at);
        }
    }
    if range.contains(constant.value) {
        let at = [shown(constant.value), panel.y.value(0.94)];
        panel.label(format!("Now: {}", constant.unit.show(constant.value, 4)), Ink::Muted, at);
    }
    panel.probe = Probe::Curves(2);
    Chart { title: format!("pf against {}", constant.name), summary, panels: vec![panel] }
}

/// One curve. Between its points beta is nearly straight, which pf is not.
fn line(curve: &[CurvePoint], index: usize, factor: f64) -> Vec<Point> {
    const PIECES: u32 = 4;
    let beta = |point: &CurvePoint| {
        point.betas.get(index).copied().flatten().map_or(f64::NAN, |beta| beta.clamp(-37.0, 37.0))
    };
    let mut line = Vec::new();
    for pair in curve.windows(2) {
        for piece in 0..=PIECES {
            let between = |a: f64, b: f64| a + (b - a) * f64::from(piece) / f64::from(PIECES);
            let pf = normal::sf(between(beta(&pair[0]), beta(&pair[1])));
            line.push(if pf.is_nan() { BREAK } else { [between(pair[0].value, pair[1].value) / factor, pf] });
        }
    }
    line
}
