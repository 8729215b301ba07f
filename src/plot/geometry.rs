//! Boxes, and cutting lines and polygons to them: plotters' back ends do no clipping.

use super::chart::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

pub fn between(a: Point, b: Point, share: f64) -> Point {
    [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
}

impl Rect {
    pub fn around([x, y]: Point, width: f64, height: f64) -> Self {
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        between([self.left, self.top], [self.right, self.bottom], 0.5)
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn corners(&self) -> Vec<Point> {
        vec![
            [self.left, self.top],
            [self.right, self.top],
            [self.right, self.bottom],
            [self.left, self.bottom],
        ]
    }

    pub fn contains(&self, [x, y]: Point) -> bool {
        self.left <= x && x <= self.right && self.top <= y && y <= self.bottom
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn nearest(&self, [x, y]: Point) -> Point {
        [x.max(self.left).min(self.right), y.max(self.top).min(self.bottom)]
    }

    /// Each side as the coordinate it bounds, the bound, and the sign of the direction that leads inside.
    fn sides(&self) -> [(usize, f64, f64); 4] {
        [(0, self.left, 1.0), (0, self.right, -1.0), (1, self.top, 1.0), (1, self.bottom, -1.0)]
    }

    /// The part of a segment that lies inside, if its ends are numbers.
    pub fn clip_segment(&self, mut a: Point, mut b: Point) -> Option<[Point; 2]> {
        for (axis, bound, inward) in self.sides() {
            let (depth_a, depth_b) = ((a[axis] - bound) * inward, (b[axis] - bound) * inward);
            if (depth_a + depth_b).is_nan() || (depth_a < 0.0 && depth_b < 0.0) {
                return None;
            } else if depth_a < 0.0 {
                a = between(a, b, depth_a / (depth_a - depth_b));
            } else if depth_b < 0.0 {
                b = between(a, b, depth_a / (depth_a - depth_b));
            }
        }
        Some([a, b])
    }

    /// The strokes of a line that lie inside.
    pub fn clip_line(&self, points: &[Point]) -> Vec<Vec<Point>> {
        let mut strokes: Vec<Vec<Point>> = Vec::new();
        for [a, b] in points.windows(2).filter_map(|pair| self.clip_segment(pair[0], pair[1])) {
            match strokes.last_mut() {
                Some(stroke) if stroke.last() == Some(&a) => stroke.push(b),
                _ => strokes.push(vec![a, b]),
            }
        }
        strokes
    }

    /// The part of a polygon that lies inside, by Sutherland and Hodgman's method.
    pub fn clip_polygon(&self, mut points: Vec<Point>) -> Vec<Point> {
        points.retain(|point| !(point[0] + point[1]).is_nan());
        for (axis, bound, inward) in self.sides() {
            let mut kept = Vec::with_capacity(points.len());
            for (index, &a) in points.iter().enumerate() {
                let b = points[(index + 1) % points.len()];
                let (depth_a, depth_b) = ((a[axis] - bound) * inward, (b[axis] - bound) * inward);
                if depth_a >= 0.0 {
                    kept.push(a);
                }
                if (depth_a < 0.0) != (depth_b < 0.0) {
                    kept.push(between(a, b, depth_a / (depth_a - depth_b)));
                }
            }
            points = kept;
        }
        points
    }
}

/// Whether a point lies in a polygon, by counting the edges to its right.
pub fn encloses(polygon: &[Point], [x, y]: Point) -> bool {
    let crosses = |index: &usize| {
        let (a, b) = (polygon[*index], polygon[(index + 1) % polygon.len()]);
        (a[1] > y) != (b[1] > y) && between(a, b, (y - a[1]) / (b[1] - a[1]))[0] > x
    };
    (0..polygon.len()).filter(crosses).count() % 2 == 1
}

/// A stroke cut into dashes of length `dash`, with gaps of two thirds of that.
pub fn dashes(stroke: &[Point], dash: f64) -> Vec<Vec<Point>> {
    let mut dashes = Vec::new();
    let mut current: Vec<Point> = stroke.first().copied().into_iter().collect();
    let mut left = dash;
    for pair in stroke.windows(2) {
        let length = (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
        while left < length {
            current.push(between(pair[0], pair[1], left / length));
            if current.len() == 1 {
                left += dash;
            } else {
                dashes.push(std::mem::take(&mut current));
                left += dash * 2.0 / 3.0;
            }
        }
        left -= length;
        if !current.is_empty() {
            current.push(pair[1]);
        }
    }
    dashes.extend((current.len() > 1).then_some(current));
    dashes
}
