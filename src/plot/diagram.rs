//! A `plot` line: a quantity's mean and scatter against a constant, such as a bending moment along a beam.

use super::axis::{Axis, extent};
use super::chart::{BREAK, Chart, Panel, Point, Shape, band};
use super::palette::Ink;
use super::typeset;
use crate::model::Model;
use crate::solve::{self, Spread, SweepPoint};

/// Above and below the curve, as a share of its height: room for the peak's label.
const PADDING: f64 = 0.14;
/// Means this close to the largest, relatively, differ only by rounding and form a plateau.
const PLATEAU_TOLERANCE: f64 = 1e-9;

/// The diagram at one position, in the chart's units.
struct Station {
    x: f64,
    low: f64,
    mean: f64,
    high: f64,
}

impl Station {
    fn heights(&self) -> [f64; 3] {
        [self.low, self.mean, self.high]
    }
}

pub fn charts(model: &Model) -> Vec<Chart> {
    (0..model.plots.len()).map(|index| chart(model, index)).collect()
}

fn chart(model: &Model, index: usize) -> Chart {
    let plot = &model.plots[index];
    let constant = &model.problem.constants[plot.constant];
    let points = solve::spread_along(model, index);
    let position = |point: &SweepPoint<Spread>| point.value / constant.unit.factor;
    let station = |point: &SweepPoint<Spread>| {
        let Spread { mean, range } = point.outcome?;
        let [low, mean, high] = [range.low, mean, range.high].map(|si| si / plot.unit.factor);
        Some(Station { x: position(point), low, mean, high })
    };
    let means: Vec<Point> =
        points.iter().map(|point| station(point).map_or(BREAK, |at| [at.x, at.mean])).collect();
    let mut stations: Vec<Station> = points.iter().filter_map(station).collect();

    let positions: Vec<f64> = points.iter().map(position).collect();
    let heights: Vec<f64> = stations.iter().flat_map(Station::heights).chain([0.0]).collect();
    let x = Axis::linear(&typeset::name(&constant.name), &constant.unit.pretty(), &positions, 0.0);
    let mut panel =
        Panel::new(x, Axis::linear(&typeset::name(&plot.name), &plot.unit.pretty(), &heights, PADDING));
    panel.level("", Ink::Text, Shape::Hairline, 0.0);
    panel.mark("Mean", Ink::Stress, Shape::Line, means);
    stations.retain(|station| station.heights().iter().all(|height| height.is_finite()));
    if stations.iter().any(|station| station.low < station.high) {
        let edges: Vec<[f64; 3]> = stations.iter().map(|at| [at.x, at.low, at.high]).collect();
        panel.mark("95% of cases", Ink::Stress, Shape::Band, band(&edges));
    }

    let mut summary = format!(
        "{} as {} goes from {} to {}.",
        plot.name,
        constant.name,
        panel.x.show(panel.x.low),
        panel.x.show(panel.x.high)
    );
    if let Some(&Station { x, low, mean, high }) = peak(&stations) {
        let show = |value: f64| plot.unit.show(value * plot.unit.factor, 3);
        summary += &format!(
            " Its mean is furthest from zero at {}: {}, with 95% of cases from {} to {}.",
            panel.x.show(x),
            show(mean),
            show(low),
            show(high)
        );
        panel.label(show(mean), Ink::Text, [x, mean]);
    }
    let mut letters = plot.description.chars();
    let title = match letters.next() {
        Some(first) => format!("{}{} {}", first.to_ascii_uppercase(), letters.as_str(), plot.name),
        None => format!("{} against {}", plot.name, constant.name),
    };
    Chart { title, summary, panels: vec![panel] }
}

/// Where the mean is furthest from zero: on a plateau, its middle. `None` if the mean is zero throughout.
fn peak(stations: &[Station]) -> Option<&Station> {
    let largest = stations.iter().fold(0.0, |largest, station| station.mean.abs().max(largest));
    let mut plateau = stations.iter().filter(|at| at.mean.abs() >= largest * (1.0 - PLATEAU_TOLERANCE));
    let [from, to] = extent(&plateau.clone().map(|station| station.x).collect::<Vec<_>>())?;
    plateau.find(|station| station.x >= (from + to) / 2.0).filter(|_| largest > 0.0)
}
