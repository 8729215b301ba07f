//! A `plot` line: a quantity's mean and scatter against a constant, such as a bending moment along a beam.

use super::axis::{Axis, extent};
use super::chart::{Chart, Panel, Shape, band};
use super::palette::Ink;
use super::sampling;
use crate::kernel::{Evaluator, NodeId};
use crate::model::{Model, Problem};
use crate::solve;

/// The share of values that lie beyond each edge of the band.
const TAIL: f64 = 0.025;
/// For a quantity with no formula: these, and their mirror images, which all but cancel the mean's error.
const SAMPLES: usize = 2000;
const FIRST_INTERVALS: u32 = 40;
/// Halving an interval this often makes a jump upright at any size.
const HALVINGS: u32 = 12;
const MOST_POINTS: usize = 600;

/// The position, then the band's lower edge, the mean and the upper edge. NaN where undefined.
type Row = [f64; 4];

pub fn charts(model: &Model) -> Vec<Chart> {
    (0..model.plots.len()).map(|index| chart(model, index)).collect()
}

fn chart(model: &Model, index: usize) -> Chart {
    let plot = &model.plots[index];
    let constant = &model.problem.constants[plot.constant];
    let row = |x: f64| {
        let spread = model.plot_at(index, x).map_or([f64::NAN; 3], |(problem, node)| spread(&problem, node));
        let [low, mean, high] = spread.map(|value| value / plot.unit.factor);
        [x, low, mean, high]
    };
    let mut rows = refined(plot.range.low, plot.range.high, &row);
    rows.iter_mut().for_each(|row| row[0] /= constant.unit.factor);

    let places: Vec<f64> = rows.iter().map(|row| row[0]).collect();
    let heights: Vec<f64> = rows.iter().flat_map(|row| [row[1], row[2], row[3]]).chain([0.0]).collect();
    let x = Axis::linear(&constant.name, &constant.unit.pretty(), &places, 0.0);
    let mut panel = Panel::new(x, Axis::linear(&plot.name, &plot.unit.pretty(), &heights, 0.14));
    panel.level("", Ink::Text, Shape::Hairline, 0.0);
    panel.mark("Mean", Ink::Stress, Shape::Line, rows.iter().map(|row| [row[0], row[2]]).collect());
    rows.retain(|row| row.iter().all(|value| value.is_finite()));
    if rows.iter().any(|row| row[1] < row[3]) {
        let edges: Vec<[f64; 3]> = rows.iter().map(|row| [row[0], row[1], row[3]]).collect();
        panel.mark("95% of cases", Ink::Stress, Shape::Band, band(&edges));
    }

    let mut summary = format!(
        "{} as {} goes from {} to {}.",
        plot.name,
        constant.name,
        panel.x.show(panel.x.low),
        panel.x.show(panel.x.high)
    );
    let largest = rows.iter().fold(0.0, |largest, row| row[2].abs().max(largest));
    // On a plateau, the middle.
    let peaks: Vec<&Row> = rows.iter().filter(|row| row[2].abs() >= largest * (1.0 - 1e-9)).collect();
    let middle = extent(&peaks.iter().map(|row| row[0]).collect::<Vec<_>>())
        .map_or(0.0, |[from, to]| (from + to) / 2.0);
    if let Some(&&[at, low, mean, high]) = peaks.iter().find(|row| row[0] >= middle).filter(|_| largest > 0.0)
    {
        let show = |value: f64| plot.unit.show(value * plot.unit.factor, 3);
        summary += &format!(
            " Its mean is furthest from zero at {}: {}, with 95% of cases from {} to {}.",
            panel.x.show(at),
            show(mean),
            show(low),
            show(high)
        );
        panel.label(show(mean), Ink::Text, [at, mean]);
    }
    let mut letters = plot.description.chars();
    let title = match letters.next() {
        Some(first) => format!("{}{} {}", first.to_ascii_uppercase(), letters.as_str(), plot.name),
        None => format!("{} against {}", plot.name, constant.name),
    };
    Chart { title, summary, panels: vec![panel] }
}

/// Rows from `low` to `high`, closer together wherever a straight line would miss a bend or a jump.
fn refined(low: f64, high: f64, row: &dyn Fn(f64) -> Row) -> Vec<Row> {
    let place = |step: u32| low + (high - low) * f64::from(step) / f64::from(FIRST_INTERVALS);
    let mut rows: Vec<(Row, bool)> = (0..=FIRST_INTERVALS).map(|step| (row(place(step)), true)).collect();
    let [least, most] = extent(&rows.iter().map(|entry| entry.0[2]).collect::<Vec<_>>()).unwrap_or([0.0; 2]);
    let tolerance = 2e-4 * (most - least).max(most.abs());
    // Each row's flag says whether the interval that it starts is still in doubt.
    for _ in 0..HALVINGS {
        let mut finer = Vec::new();
        for pair in rows.windows(2) {
            let [(a, in_doubt), (b, _)] = [pair[0], pair[1]];
            if !in_doubt || rows.len() > MOST_POINTS / 2 {
                finer.push((a, false));
                continue;
            }
            let middle = row((a[0] + b[0]) / 2.0);
            let bends = (middle[2] - (a[2] + b[2]) / 2.0).abs() > tolerance || a[2].is_nan() != b[2].is_nan();
            finer.extend([(a, bends), (middle, bends)]);
        }
        finer.extend(rows.last());
        rows = finer;
    }
    rows.into_iter().map(|entry| entry.0).collect()
}

/// The band's lower edge, the mean and the upper edge: exact where they can be, and else from samples.
fn spread(problem: &Problem, node: NodeId) -> [f64; 3] {
    if let Some(value) = problem.graph.as_constant(node) {
        return [value; 3];
    }
    if let Some((density, moments)) = solve::bare_density(problem, node).zip(solve::moments(problem, node)) {
        return [density.quantile(TAIL), moments.mean, density.isf(TAIL)];
    }
    let mut points = sampling::normal_points(problem, 0, SAMPLES);
    points.extend(points.clone().into_iter().map(|u| -u));
    let mut values = vec![0.0; 2 * SAMPLES];
    Evaluator::new(&problem.graph, &[node], &problem.joint).eval(&points, &mut values);
    values.retain(|value| value.is_finite());
    let Some(last) = values.len().checked_sub(1) else { return [f64::NAN; 3] };
    let beyond = (TAIL * values.len() as f64) as usize;
    let sampled = values.iter().sum::<f64>() / values.len() as f64;
    let [low, high] =
        [beyond, last - beyond].map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1);
    [low, solve::moments(problem, node).map_or(sampled, |moments| moments.mean), high]
}
