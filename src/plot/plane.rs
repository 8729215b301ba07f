//! The plane of two variables: the limit state, density contours, samples, design points and FORM's search.

use serde::{Deserialize, Serialize};

use super::axis::Axis;
use super::chart::{Chart, MarginEvaluator, Panel, Point, Shape};
use super::contour;
use super::palette::Ink;
use super::typeset;
use crate::dist::Distribution;
use crate::model::{ModeId, Problem, VariableId};
use crate::solve::{self, DesignPoint, Iteration, Sample};
use crate::units::number;

/// Enough to show the cloud's shape, and few enough to tell the dots apart.
const SAMPLES: usize = 1000;
/// Fewer failures than this do not show where failure happens, so samples are added at the design points.
const FEW_FAILURES: usize = 10;
const SAMPLES_NEAR_DESIGN_POINT: usize = 300;
/// The cells along each side of the grid on which the limit state is traced. Each grid point evaluates the
/// whole graph, so a large graph gets a coarse grid.
const FINE_CELLS: usize = 110;
const COARSE_CELLS: usize = 40;
const LARGE_GRAPH_NODES: usize = 2000;
/// The same for the density's contours, which are smooth.
const DENSITY_CELLS: usize = 48;
/// The axes reach this far in standard normal space: just past the outer contour, at 4.
const REACH: f64 = 4.2;
/// They also reach this far past a design point, to hold most of the samples around it.
const DESIGN_POINT_ROOM: f64 = 2.0;
/// A design point whose beta exceeds the nearest's by this much adds too little to pf to widen the axes for.
const NEGLIGIBLE_EXTRA_BETA: f64 = 3.0;
/// In the variables' own units the axes stop this much sooner, as a long tail takes much room for few samples.
const TAIL_TRIM: f64 = 0.2;
/// Axes in one unit get one scale if their spans are within this ratio, when that wastes little room.
const SIMILAR_SPANS: f64 = 1.3;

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
            contour::outlines(low, high, DENSITY_CELLS, &|at| {
                self.log_density(at) > middle - radius * radius / 2.0
            })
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
        let cells = if problem.graph.nodes().len() > LARGE_GRAPH_NODES { COARSE_CELLS } else { FINE_CELLS };
        let region = contour::outlines(low, high, cells, &fails);
        panel.mark("Failure region", Ink::Failure, Shape::Tint, contour::polygon(&region));
        panel.mark("Density", Ink::Muted, Shape::Hairline, frame.contours(low, high));

        let [safe, failed] = places(solve::scatter(problem, view.mode, &[], SAMPLES), &place);
        let mut caption = format!("Of {SAMPLES} samples, {} failed.", failed.len());
        if failed.len() < FEW_FAILURES && !points.is_empty() {
            let more = solve::scatter(problem, view.mode, &points, SAMPLES_NEAR_DESIGN_POINT);
            // They are drawn from another density, so they must not look like the part's own failures.
            panel.mark(
                "Extra samples, not counted",
                Ink::Muted,
                Shape::Specks,
                places(more, &place).concat(),
            );
            caption += &format!(
                " The {SAMPLES_NEAR_DESIGN_POINT} grey ones are extra. They are drawn around the design point to show where failure would happen, not how often."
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
    let mut reach = [vec![-REACH, REACH], vec![-REACH, REACH]];
    for point in points.iter().filter(|point| point.beta.abs() < points[0].beta.abs() + NEGLIGIBLE_EXTRA_BETA)
    {
        let z = pair.map(|index| point.z[index.index()]);
        let z = if frame.standard { frame.independent(z) } else { z };
        (0..2).for_each(|k| reach[k].extend([z[k] - DESIGN_POINT_ROOM, z[k] + DESIGN_POINT_ROOM]));
    }
    let [mut x, mut y] = [0, 1].map(|k| {
        let variable = &problem.variables[pair[k]];
        if frame.standard {
            let given = if k == 1 && frame.rho != 0.0 {
                format!(" given {}", typeset::name(&problem.variables[pair[0]].name))
            } else {
                String::new()
            };
            return Axis::linear(
                &format!("Standardised {}{given}", typeset::name(&variable.name)),
                "",
                &reach[k],
                0.0,
            );
        }
        let value = |z: &f64| frame.marginals[k].at_normal(z - TAIL_TRIM * z.signum()) / frame.factors[k];
        Axis::linear(
            &typeset::name(&variable.name),
            &variable.unit.pretty(),
            &reach[k].iter().map(value).collect::<Vec<_>>(),
            0.07,
        )
    });
    let spans = [x.high - x.low, y.high - y.low];
    let span = spans[0].max(spans[1]);
    // Equal scales keep circles round, and the line to the design point perpendicular to the limit state.
    let square = frame.standard || (x.unit == y.unit && span < SIMILAR_SPANS * spans[0].min(spans[1]));
    if square {
        for axis in [&mut x, &mut y] {
            axis.low = (axis.low + axis.high - span) / 2.0;
            axis.high = axis.low + span;
        }
    }
    Panel { probe: MarginEvaluator::Position("Safe region".into()), square, ..Panel::new(x, y) }
}

/// The places of the safe samples, and of the failed ones.
fn places(samples: Vec<Sample>, place: &dyn Fn(&[f64]) -> Point) -> [Vec<Point>; 2] {
    let mut places = [Vec::new(), Vec::new()];
    samples.iter().for_each(|sample| places[usize::from(sample.fails)].push(place(&sample.z)));
    places
}
