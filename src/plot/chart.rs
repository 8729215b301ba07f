//! A chart as plain data, in the units that it shows. It knows nothing of sizes or colours.

use serde::{Deserialize, Serialize};

use super::axis::Axis;
use super::palette::Ink;

pub type Point = [f64; 2];

/// Ends one stroke of a line; the next point starts another.
pub const BREAK: Point = [f64::NAN; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub title: String,
    /// What the chart shows, in sentences: its text alternative.
    pub summary: String,
    /// From top to bottom.
    pub panels: Vec<Panel>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub x: Axis,
    pub y: Axis,
    /// From back to front.
    pub marks: Vec<Mark>,
    /// In order of importance: one that finds no room is left out.
    pub labels: Vec<Label>,
    pub probe: MarginEvaluator,
    /// Keep the plotting area square.
    pub square: bool,
}

impl Panel {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, marks: Vec::new(), labels: Vec::new(), probe: MarginEvaluator::Curves(3), square: false }
    }

    /// Adds a mark. An empty name keeps it out of the legend and the read-out.
    pub fn mark(&mut self, name: &str, ink: Ink, shape: Shape, points: Vec<Point>) {
        self.marks.push(Mark { name: name.into(), ink, shape, points });
    }

    /// Adds a line across the panel at `y`.
    pub fn level(&mut self, name: &str, ink: Ink, shape: Shape, y: f64) {
        self.mark(name, ink, shape, vec![[self.x.low, y], [self.x.high, y]]);
    }

    /// Adds a line up the panel at `x`.
    pub fn upright(&mut self, name: &str, ink: Ink, shape: Shape, x: f64) {
        self.mark(name, ink, shape, vec![[x, self.y.low], [x, self.y.high]]);
    }

    /// Adds the area between a curve and zero.
    pub fn under(&mut self, name: &str, ink: Ink, shape: Shape, mut curve: Vec<Point>) {
        if let (Some(&[first, _]), Some(&[last, _])) = (curve.first(), curve.last()) {
            curve.extend([[last, 0.0], [first, 0.0]]);
            self.mark(name, ink, shape, curve);
        }
    }

    pub fn label(&mut self, text: String, ink: Ink, at: Point) {
        self.labels.push(Label { text, ink, at });
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub name: String,
    pub ink: Ink,
    pub shape: Shape,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Line,
    Dashed,
    Hairline,
    /// A faintly filled polygon.
    Tint,
    /// A lightly filled polygon: a lower edge from left to right, then an upper edge back.
    Band,
    /// A strongly filled polygon.
    Solid,
    /// A cloud of small dots.
    Specks,
    Dots,
    Rings,
}

/// A line or two of words that point at a place in the panel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    pub text: String,
    pub ink: Ink,
    pub at: Point,
}

/// What the read-out tells about the place under the pointer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum MarginEvaluator {
    /// The value of each named line and band at the pointer's x, to so many digits.
    Curves(usize),
    /// Both coordinates, and the name of the first faint polygon if they lie in it, else these words.
    Position(String),
    /// A sentence for each row of a bar chart.
    Rows(Vec<String>),
}

/// The outline of the band between `[x, low, high]` triples, which are in order of x.
pub fn band(rows: &[[f64; 3]]) -> Vec<Point> {
    rows.iter().map(|row| [row[0], row[1]]).chain(rows.iter().rev().map(|row| [row[0], row[2]])).collect()
}
