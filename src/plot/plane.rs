//! The plane of two variables: the limit state, density contours, samples, design points and FORM's search.

use serde::{Deserialize, Serialize};

use super::axis::Axis;
use super::chart::{Chart, Panel, Point, Probe, Shape};
use super::palette::Ink;
use super::{contour, sampling};
use crate::dist::{Distribution, normal};
use crate::kernel::Evaluator;
use crate::model::{ModeId, Problem, VariableId};
use crate::solve::{self, DesignPoint, Iteration};
use crate::units::number;

const SAMPLES: usize = 1000;
const SAMPLES_NEAR_DESIGN_POINT: usize = 300;

/// Which plane to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct View {
    pub mode: ModeId,
    /// The horizontal and the vertical variable. None picks the two that matter most.
    pub variables: Option<[VariableId; 2]>,
    /// Standard normal space, rather than the variables' own units.
    pub standard: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub variables: [VariableId; 2],
    /// FORM's search for the nearest design point: each iteration's place and distance from the origin.
    pub search: Vec<(Point, f64)>,
    /// Which cut this is, and why any samples were added.
    pub caption: String,
    chart: Chart,
}

/// The map between the chart's coordinates and two variables' own standard normal values.
struct Frame<'a> {
    marginals: [&'a Distribution; 2],
    factors: [f64; 2],
    /// The correlation of the two normal values.
    rho: f64,
    standard: bool,
}

impl Frame<'_> {
    fn independent(&self, [a, b]: Point) -> Point {
        [a, (b - self.rho * a) / (1.0 - self.rho * self.rho).sqrt()]
    }

    fn place(&self, z: Point) -> Point {
        if self.standard {
            self.independent(z)
        } else {
            [0, 1].map(|k| self.marginals[k].at_normal(z[k]) / self.factors[k])
        }
    }

    /// The two variables' values, in SI units.
    fn values(&self, [a, b]: Point) -> Point {
        if !self.standard {
            return [a * self.factors[0], b * self.factors[1]];
        }
        let z = [a, self.rho * a + (1.0 - self.rho * self.rho).sqrt() * b];
        [0, 1].map(|k| self.marginals[k].at_normal(z[k]))
    }

    /// The logarithm of the density in the variables' own units, up to a constant.
    fn log_density(&self, at: Point) -> f64 {
        let x = self.values(at);
        let z = [0, 1].map(|k| self.marginals[k].to_normal(x[k]));
        let copula = if self.rho == 0.0 { 0.0 } else { (z[1] * z[1] - self.independent(z)[1].powi(2)) / 2.0 };
        self.marginals[0].pdf(x[0]).ln() + self.marginals[1].pdf(x[1]).ln() + copula
    }

    /// Where the density has fallen as far as a normal one does at 1, 2, 3… standard deviations.
    fn contours(&self, low: Point, high: Point) -> Vec<Point> {
        let middle = self.log_density(self.place([0.0; 2]));
        let ring = |radius: u32| {
            let radius = f64::from(radius);
            if self.standard {
                return vec![circle(radius)];
            }
            contour::outlines(low, high, 48, &|at| self.log_density(at) > middle - radius * radius / 2.0)
        };
        contour::line(&(1..=4).flat_map(ring).collect::<Vec<_>>())
    }
}

fn circle(radius: f64) -> Vec<Point> {
    (0..=120)
        .map(|step| f64::from(step * 3).to_radians())
        .map(|angle| [radius * angle.cos(), radius * angle.sin()])
        .collect()
}

/// The two variables that matter most to a mode, in the sheet's order.
fn leading_pair(problem: &Problem, mode: ModeId, nearest: Option<&DesignPoint>) -> [VariableId; 2] {
    let used = problem.graph.variables_of(&[problem.modes[mode].margin]);
    let weight = |variable: VariableId| {
        let index = variable.index();
        f64::from(u8::from(used.contains(&index))) + nearest.map_or(0.0, |point| point.alpha[index].abs())
    };
    let best = |taken: Option<VariableId>| {
        let free = problem.variables.keys().rev().filter(|&index| Some(index) != taken);
        free.max_by(|&a, &b| weight(a).total_cmp(&weight(b))).unwrap_or(0.into())
    };
    let (first, second) = (best(None), best(Some(best(None))));
    [first.min(second), first.max(second)]
}

impl Plane {
    /// None without two variables, or without the mode.
    pub fn of(problem: &Problem, view: View) -> Option<Self> {
        let (mode, count) = (problem.modes.get(view.mode)?, problem.variables.len());
        if count < 2 {
            return None;
        }
        let points = solve::design_points(problem, view.mode).unwrap_or_default();
        let chosen = view.variables.filter(|&[i, j]| i != j && i.max(j).index() < count);
        let pair = chosen.unwrap_or_else(|| leading_pair(problem, view.mode, points.first()));
        let (joint, columns) = (&problem.joint, pair.map(VariableId::index));
        let correlated =
            joint.correlations().iter().find(|&&(i, j, _)| [i, j] == columns || [j, i] == columns);
        let frame = Frame {
            marginals: pair.map(|variable| problem.marginal(variable)),
            factors: pair.map(|index| problem.variables[index].unit.factor),
            rho: correlated.map_or(0.0, |entry| entry.2),
            standard: view.standard,
        };
        let place = |z: &[f64]| frame.place(columns.map(|index| z[index]));
        let iterations: &[Iteration] = points.first().map_or(&[], |point| &point.iterations);
        let mut panel = axes(problem, pair, &frame, &points);
        let (low, high) = ([panel.x.low, panel.y.low], [panel.x.high, panel.y.high]);

        let held = points.first().map_or_else(|| joint.physical(&vec![0.0; count]), |point| point.x.clone());
        let fails = |at: Point| {
            let mut x = held.clone();
            [x[columns[0]], x[columns[1]]] = frame.values(at);
            solve::fails(problem.graph.values(&x)[mode.margin.index()])
        };
        let cells = if problem.graph.nodes().len() > 2000 { 40 } else { 110 };
        let region = contour::outlines(low, high, cells, &fails);
        panel.mark("Failure region", Ink::Failure, Shape::Tint, contour::polygon(&region));
        panel.mark("Density", Ink::Muted, Shape::Hairline, frame.contours(low, high));

        let [mut safe, mut failed] = scatter(problem, view.mode, &[], &place);
        let mut caption = format!("Of {SAMPLES} samples, {} failed.", failed.len());
        if failed.len() < 10 && !points.is_empty() {
            let [more_safe, more_failed] = scatter(problem, view.mode, &points, &place);
            safe.extend(more_safe);
            failed.extend(more_failed);
            caption += &format!(
                " Another {SAMPLES_NEAR_DESIGN_POINT} are drawn where failure is likeliest, as importance sampling does."
            );
        }
        if problem.graph.variables_of(&[mode.margin]).iter().any(|index| !columns.contains(index)) {
            let at = if points.is_empty() { "their medians" } else { "the design point" };
            caption += &format!(
                " The limit state is drawn with the other variables held at {at}. The samples vary them too, so some lie on its other side."
            );
        }
        panel.mark("Safe", Ink::Strength, Shape::Specks, safe);
        panel.mark("Failed", Ink::Failure, Shape::Specks, failed);
        panel.mark("Limit state", Ink::Failure, Shape::Line, contour::line(&region));

        let [across, up] = pair.map(|index| &problem.variables[index].name);
        let mut summary = format!("The limit state in the plane of {across} and {up}. {caption}");
        if let Some(nearest) = points.first() {
            let at = place(&nearest.z);
            if view.standard {
                panel.mark("", Ink::Text, Shape::Dashed, vec![[0.0; 2], at]);
            }
            panel.mark(
                "Design point",
                Ink::Text,
                Shape::Dots,
                points.iter().map(|point| place(&point.z)).collect(),
            );
            panel.label(format!("β = {}", number(nearest.beta, 4)), Ink::Text, at);
            summary += &format!(
                " The nearest design point is at ({}, {}), with β = {}.",
                panel.x.show(at[0]),
                panel.y.show(at[1]),
                number(nearest.beta, 4)
            );
        } else {
            caption += " FORM found no design point.";
        }
        let search = iterations.iter().map(|step| (place(&step.z), step.distance)).collect();
        let chart = Chart {
            title: format!("Plane of {across} and {up}: {}", mode.name),
            summary,
            panels: vec![panel],
        };
        Some(Self { variables: pair, search, caption, chart })
    }

    /// The chart, with FORM's search up to iteration `step`.
    pub fn chart(&self, step: Option<usize>) -> Chart {
        let mut chart = self.chart.clone();
        if let Some((step, panel)) =
            step.filter(|step| *step < self.search.len()).zip(chart.panels.first_mut())
        {
            let path: Vec<Point> = self.search[..=step].iter().map(|iteration| iteration.0).collect();
            let inside = (0.0..=1.0).contains(&panel.x.share(path[step][0]))
                && (0.0..=1.0).contains(&panel.y.share(path[step][1]));
            let name = if step == 0 { "FORM's start".into() } else { format!("Iteration {step}") };
            panel.label(if inside { name } else { name + ", off the chart" }, Ink::Series(1), path[step]);
            panel.mark("", Ink::Series(1), Shape::Line, path.clone());
            panel.mark("", Ink::Series(1), Shape::Rings, path);
        }
        chart
    }
}

/// Axes that hold the bulk of the samples and the design points.
fn axes(problem: &Problem, pair: [VariableId; 2], frame: &Frame, points: &[DesignPoint]) -> Panel {
    let mut reach = [vec![-4.2, 4.2], vec![-4.2, 4.2]];
    for point in points.iter().filter(|point| point.beta.abs() < points[0].beta.abs() + 3.0) {
        let z = pair.map(|index| point.z[index.index()]);
        let z = if frame.standard { frame.independent(z) } else { z };
        (0..2).for_each(|k| reach[k].extend([z[k] - 2.0, z[k] + 2.0]));
    }
    let [mut x, mut y] = [0, 1].map(|k| {
        let variable = &problem.variables[pair[k]];
        if frame.standard {
            let given = if k == 1 && frame.rho != 0.0 {
                format!(" given {}", problem.variables[pair[0]].name)
            } else {
                String::new()
            };
            return Axis::linear(&format!("u of {}{given}", variable.name), "", &reach[k], 0.0);
        }
        // Far out, a long tail takes much of the axis for few samples.
        let value = |z: &f64| frame.marginals[k].at_normal(z - 0.2 * z.signum()) / frame.factors[k];
        Axis::linear(
            &variable.name,
            &variable.unit.pretty(),
            &reach[k].iter().map(value).collect::<Vec<_>>(),
            0.07,
        )
    });
    let spans = [x.high - x.low, y.high - y.low];
    let span = spans[0].max(spans[1]);
    // Equal scales keep circles round, and the way to the design point square to the limit state.
    let square = frame.standard || (x.unit == y.unit && span < 1.3 * spans[0].min(spans[1]));
    if square {
        for axis in [&mut x, &mut y] {
            axis.low = (axis.low + axis.high - span) / 2.0;
            axis.high = axis.low + span;
        }
    }
    Panel { probe: Probe::Position("Safe region".into()), square, ..Panel::new(x, y) }
}

/// The places of safe and of failed samples: around the nearest of `centres`, or the ordinary ones without any.
fn scatter(
    problem: &Problem,
    mode: ModeId,
    centres: &[DesignPoint],
    place: &dyn Fn(&[f64]) -> Point,
) -> [Vec<Point>; 2] {
    let (joint, dimension) = (&problem.joint, problem.joint.dimension());
    let count = if centres.is_empty() { SAMPLES } else { SAMPLES_NEAR_DESIGN_POINT };
    let mut us = sampling::normal_points(problem, u64::from(centres.is_empty()), count);
    let likely = |point: &&DesignPoint| normal::sf(point.beta) >= 0.05 * normal::sf(centres[0].beta);
    let shifts: Vec<f64> =
        centres.iter().filter(likely).flat_map(|point| joint.decorrelate(&point.z)).collect();
    us.iter_mut().zip(shifts.iter().cycle()).for_each(|(u, shift)| *u += shift);
    let mut margins = vec![0.0; count];
    Evaluator::new(&problem.graph, &[problem.modes[mode].margin], joint).eval(&us, &mut margins);
    let mut places = [Vec::new(), Vec::new()];
    for (u, margin) in us.chunks(dimension).zip(margins) {
        places[usize::from(solve::fails(margin))].push(place(&joint.correlate(u)));
    }
    places
}
