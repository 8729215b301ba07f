//! What a chart says about the place under the pointer.

use super::chart::{Chart, MarginEvaluator, Panel, Point, Shape};
use super::geometry::{Rect, encloses};
use super::scene::Scene;
use super::typeset;
use crate::units::number;

#[derive(Clone, Debug, PartialEq)]
pub struct Readout {
    /// The line or point to highlight, in pixels.
    pub cursor: Rect,
    pub lines: Vec<String>,
}

/// The read-out at a pixel of `scene`, which is `chart` laid out. None outside the panels.
pub fn read(chart: &Chart, scene: &Scene, at: Point) -> Option<Readout> {
    let index = panel_at(scene, at)?;
    let (panel, area) = (chart.panels.get(index)?, &scene.areas[index]);
    let [left, top] = area.nearest(at);
    let x = panel.x.value((left - area.left) / area.width());
    let y = panel.y.value((area.bottom - top) / area.height());
    let mut lines = vec![format!("{}: {}", panel.x.quantity, panel.x.show(x))];
    let cursor = match &panel.probe {
        MarginEvaluator::Curves(digits) => {
            lines.extend(curves(panel, x, *digits));
            Rect { left, right: left, ..*area }
        }
        MarginEvaluator::Position(elsewhere) => {
            lines.push(format!("{}: {}", panel.y.quantity, panel.y.show(y)));
            let region = panel.marks.iter().find(|mark| mark.shape == Shape::Tint);
            lines.push(
                region
                    .filter(|mark| encloses(&mark.points, [x, y]))
                    .map_or(elsewhere, |mark| &mark.name)
                    .clone(),
            );
            Rect::around([left, top], 6.0, 6.0)
        }
        MarginEvaluator::Rows(rows) => {
            let row = ((-y).round() as usize).min(rows.len().checked_sub(1)?);
            lines = vec![rows[row].clone()];
            let height = area.height() / rows.len() as f64;
            Rect::around([area.centre()[0], area.top + (row as f64 + 0.5) * height], area.width(), height)
        }
    };
    Some(Readout { cursor, lines: lines.iter().map(|line| typeset::plain(line)).collect() })
}

/// Where an arrow key moves the read-out `from` a pixel: along a curve, across a plane, or to the next
/// bar or panel. It starts in the middle of the first panel.
pub fn step(chart: &Chart, scene: &Scene, from: Option<Point>, [right, down]: Point) -> Option<Point> {
    // Key presses to cross a panel.
    const STEPS: f64 = 50.0;
    let inside = from.and_then(|at| Some((at, panel_at(scene, at)?)));
    let Some(([x, y], index)) = inside else { return Some(scene.areas.first()?.centre()) };
    let area = &scene.areas[index];
    let x = x + right * area.width() / STEPS;
    Some(match &chart.panels.get(index)?.probe {
        MarginEvaluator::Curves(_) => {
            let next = scene.areas.get(index.saturating_add_signed(down as isize)).unwrap_or(area);
            next.nearest([x, next.centre()[1]])
        }
        MarginEvaluator::Position(_) => area.nearest([x, y + down * area.height() / STEPS]),
        MarginEvaluator::Rows(rows) => {
            area.nearest([x, y + (down + right) * area.height() / rows.len() as f64])
        }
    })
}

fn panel_at(scene: &Scene, at: Point) -> Option<usize> {
    scene.areas.iter().position(|area| area.grown(scene.em).contains(at))
}

fn curves(panel: &Panel, x: f64, digits: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for mark in panel.marks.iter().filter(|mark| !mark.name.is_empty()) {
        let value = match mark.shape {
            Shape::Line | Shape::Dashed => height(panel, &mark.points, x).map(|y| number(y, digits)),
            Shape::Band => {
                let (lower, upper) = mark.points.split_at(mark.points.len() / 2);
                let edges = height(panel, lower, x).zip(height(panel, upper, x));
                edges.map(|(low, high)| format!("{} to {}", number(low, digits), number(high, digits)))
            }
            _ => None,
        };
        lines.extend(
            value.map(|value| format!("{}: {value} {}", mark.name, panel.y.unit).trim_end().to_owned()),
        );
    }
    lines
}

/// The height at `x` of a line as it is drawn: straight between its points on the panel's scales.
fn height(panel: &Panel, points: &[Point], x: f64) -> Option<f64> {
    points.windows(2).find_map(|pair| {
        let [a, b] = [pair[0], pair[1]];
        if a[0] == b[0] || !(a[0].min(b[0])..=a[0].max(b[0])).contains(&x) || (a[1] + b[1]).is_nan() {
            return None;
        }
        let along = (panel.x.share(x) - panel.x.share(a[0])) / (panel.x.share(b[0]) - panel.x.share(a[0]));
        Some(if a[1] == b[1] {
            a[1]
        } else {
            panel.y.value(panel.y.share(a[1]) * (1.0 - along) + panel.y.share(b[1]) * along)
        })
    })
}
