//! The things that a scene draws, in pixels.

use super::chart::{Panel, Point};
use super::geometry::Rect;

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Stroke { points: Vec<Point>, width: f64 },
    Polygon(Vec<Point>),
    Disc { at: Point, radius: f64 },
    Text { text: String, at: Point, align: Align },
}

/// Which part of a text lies at its point. All are centred across the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Start,
    Middle,
    End,
    /// The middle of a text that reads upwards.
    Upwards,
}

/// Where a panel's point lies in its plotting area.
pub fn project(panel: &Panel, area: &Rect, [x, y]: Point) -> Point {
    [area.left + panel.x.share(x) * area.width(), area.bottom - panel.y.share(y) * area.height()]
}
