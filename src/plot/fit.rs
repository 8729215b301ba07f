//! Test data against a distribution fitted to it: a histogram and a probability plot.

use super::axis::Axis;
use super::chart::{Chart, MarginEvaluator, Panel, Point, Shape};
use super::palette::Ink;
use crate::dist::{Distribution, normal};

/// More bars than this are too thin to see on a phone.
const MOST_BINS: f64 = 50.0;
/// A few pixels apart, so that the fitted curve looks smooth.
const CURVE_POINTS: u32 = 160;

/// A large sample is thinned to points at least this far apart in standard deviations. Its tails stay whole.
const LEAST_GAP: f64 = 0.02;

/// A column of data. Its values are in increasing order, and not all equal.
pub struct Sample<'a> {
    pub name: &'a str,
    pub unit: &'a str,
    pub values: &'a [f64],
}

impl Sample<'_> {
    fn ends(&self) -> (f64, f64) {
        (self.values[0], self.values[self.values.len() - 1])
    }
}

/// The fitted density is scaled to the counts.
pub fn histogram(sample: &Sample, fitted: &Distribution) -> Chart {
    let ((least, greatest), count) = (sample.ends(), sample.values.len() as f64);
    // Rice's rule, with the width taken to the nearest round number.
    let rough = (greatest - least) / (2.0 * libm::cbrt(count)).ceil().min(MOST_BINS);
    let decade = libm::pow(10.0, libm::log10(rough).floor());
    let width = decade
        * [(1.5, 1.0), (3.5, 2.0), (7.5, 5.0)]
            .iter()
            .find(|step| rough < step.0 * decade)
            .map_or(10.0, |step| step.1);
    let bin = |x: f64| (x / width + 1e-9).floor();
    let bars: Vec<Point> = sample
        .values
        .chunk_by(|&a, &b| bin(a) == bin(b))
        .map(|run| [bin(run[0]) * width, run.len() as f64])
        .collect();

    let x =
        Axis::linear(sample.name, sample.unit, &[bin(least) * width, (bin(greatest) + 1.0) * width], 0.12);
    let at = |i| x.value(f64::from(i) / f64::from(CURVE_POINTS));
    let tallest = bars.iter().fold(0.0, |tallest, bar| bar[1].max(tallest));
    // A density can be infinite at zero.
    let height = |x| (count * width * fitted.pdf(x)).min(10.0 * tallest);
    let curve: Vec<Point> = (0..=CURVE_POINTS).map(at).map(|x| [x, height(x)]).collect();
    let top = curve.iter().fold(tallest, |top, point| point[1].max(top)).min(1.5 * tallest);
    let mut panel = Panel::new(x, Axis::linear("Count", "", &[0.0, 1.08 * top], 0.0));
    let inset = 0.03 * width;
    let outline = |&[left, count]: &Point| {
        let (left, right) = (left + inset, left + width - inset);
        [[left, 0.0], [left, count], [right, count], [right, 0.0]]
    };
    panel.mark("Data", Ink::Muted, Shape::Band, bars.iter().flat_map(outline).collect());
    let family = fitted.family().name();
    panel.mark(family, Ink::Strength, Shape::Line, curve);
    let fullest = bars.iter().find(|bar| bar[1] == tallest).map_or(least, |bar| bar[0]);
    let (from, to) = (panel.x.show(fullest), panel.x.show(fullest + width));
    let summary = format!(
        "The data under the fitted {family} density. The fullest bin, {from} to {to}, holds {tallest} of {count} values."
    );
    Chart { title: format!("Histogram of {}", sample.name), summary, panels: vec![panel] }
}

/// Each value against the fitted quantile at its median rank: a good fit lies along the diagonal.
pub fn probability_plot(sample: &Sample, fitted: &Distribution) -> Chart {
    let count = sample.values.len() as f64;
    let (mut points, mut last) = (Vec::new(), f64::NEG_INFINITY);
    for (rank, &value) in sample.values.iter().enumerate() {
        // Benard's approximation.
        let z = normal::quantile((rank as f64 + 0.7) / (count + 0.4));
        if z - last >= LEAST_GAP {
            points.push([fitted.at_normal(z), value]);
            last = z;
        }
    }
    let family = fitted.family().name();
    let all = points.as_flattened();
    let x = Axis::linear(&format!("{family} quantile"), sample.unit, all, 0.06);
    let diagonal = vec![[x.low; 2], [x.high; 2]];
    let mut panel = Panel::new(x, Axis::linear(sample.name, sample.unit, all, 0.06));
    let ends = [points[0], points[points.len() - 1]].map(|point| point.map(|value| panel.y.show(value)));
    let summary = format!(
        "A good fit lies along the diagonal. The least value is {} where the {family} fit expects {}, and the \
         greatest {} where it expects {}.",
        ends[0][1], ends[0][0], ends[1][1], ends[1][0]
    );
    panel.mark("Perfect fit", Ink::Strength, Shape::Line, diagonal);
    panel.mark("Data", Ink::Text, Shape::Specks, points);
    panel.probe = MarginEvaluator::Position(String::new());
    Chart { title: format!("{family} probability plot of {}", sample.name), summary, panels: vec![panel] }
}
