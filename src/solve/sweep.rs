//! Sweeping a constant: measuring the problem at each of several values of it.

use crate::kernel::NodeId;
use crate::model::{ConstantId, Model, Problem};
use crate::numeric::Interval;

/// An adaptive sweep starts with this many even intervals. A spike narrower than one can be missed.
const FIRST_INTERVALS: u32 = 40;
/// This many halvings narrow a jump to 1/160,000 of the range, so it is upright on a chart of any size.
const HALVINGS: u32 = 12;
/// Bounds the work on a curve that is rough everywhere.
const MOST_POINTS: usize = 600;
/// How far a chord may miss the curve, as a share of the curve's size: under a pixel on a chart.
const CHORD_TOLERANCE: f64 = 2e-4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SweepPoint<T> {
    /// Of the constant, in SI units.
    pub value: f64,
    /// `None` where the value makes the sheet invalid, or the measure has no answer.
    pub outcome: Option<T>,
}

/// A measure of the problem, as a function of one constant.
pub struct Sweep<'a, T>(Box<dyn FnMut(f64) -> Option<T> + 'a>);

impl<'a, T> Sweep<'a, T> {
    pub fn of_constant(
        model: &'a Model,
        constant: ConstantId,
        mut measure: impl FnMut(Problem) -> Option<T> + 'a,
    ) -> Self {
        Self(Box::new(move |value| measure(model.with_constant(constant, value)?)))
    }

    /// Over the constant of a `plot` line. The measure is also given the plotted quantity.
    pub fn of_plot(
        model: &'a Model,
        plot: usize,
        mut measure: impl FnMut(&Problem, NodeId) -> Option<T> + 'a,
    ) -> Self {
        Self(Box::new(move |value| {
            let (problem, quantity) = model.plot_at(plot, value)?;
            measure(&problem, quantity)
        }))
    }

    pub fn at(&mut self, value: f64) -> SweepPoint<T> {
        SweepPoint { value, outcome: (self.0)(value) }
    }

    /// At the ends of `intervals` equal parts of `range`.
    pub fn evenly(&mut self, range: Interval, intervals: u32) -> Vec<SweepPoint<T>> {
        let value = |step: u32| range.low + range.width() * f64::from(step) / f64::from(intervals);
        (0..=intervals).map(|step| self.at(value(step))).collect()
    }

    /// Across `range`, with closer points wherever the outcome's `height` bends, jumps or becomes undefined.
    pub fn adaptively(&mut self, range: Interval, height: fn(&T) -> f64) -> Vec<SweepPoint<T>> {
        let height = |point: &SweepPoint<T>| point.outcome.as_ref().map(height);
        let even = self.evenly(range, FIRST_INTERVALS);
        let finite = even.iter().filter_map(height).filter(|height| height.is_finite());
        let span = finite.map(Interval::point).reduce(Interval::hull).unwrap_or_default();
        let tolerance = CHORD_TOLERANCE * span.width().max(span.high.abs());

        // Each point has a flag: whether to halve the interval that it starts.
        let mut points: Vec<(SweepPoint<T>, bool)> = even.into_iter().map(|point| (point, true)).collect();
        for _ in 0..HALVINGS {
            if 2 * points.len() > MOST_POINTS {
                break;
            }
            let mut coarse = std::mem::take(&mut points).into_iter().peekable();
            while let Some((start, halve)) = coarse.next() {
                let Some((end, _)) = coarse.peek().filter(|_| halve) else {
                    points.push((start, false));
                    continue;
                };
                let middle = self.at((start.value + end.value) / 2.0);
                let bends = match [&start, &middle, end].map(height) {
                    [Some(start), Some(middle), Some(end)] => {
                        (middle - (start + end) / 2.0).abs() > tolerance
                    }
                    [start, _, end] => start.is_some() != end.is_some(),
                };
                points.extend([(start, bends), (middle, bends)]);
            }
        }
        points.into_iter().map(|(point, _)| point).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::moments;
    use crate::testing::assert_close;

    fn adaptively(function: fn(f64) -> Option<f64>) -> Vec<SweepPoint<f64>> {
        let points = Sweep(Box::new(function)).adaptively(Interval::new(0.0, 1.0), |&height| height);
        assert!(points.is_sorted_by(|a, b| a.value < b.value));
        points
    }

    #[test]
    fn each_point_is_the_problem_at_its_value_and_an_invalid_one_has_no_outcome() {
        let model = Model::of("c = 2\nx ~ Normal(1, c)\nfail when x > 5 * c");
        let margin = |problem: Problem| moments(&problem, problem.modes.first()?.margin);
        let points = Sweep::of_constant(&model, 0.into(), margin).evenly(Interval::new(-1.0, 3.0), 2);
        assert_eq!(points.iter().map(|point| point.value).collect::<Vec<_>>(), [-1.0, 1.0, 3.0]);
        assert_eq!(points[0].outcome, None, "a negative standard deviation");
        for point in &points[1..] {
            assert_close(point.outcome.unwrap().mean, 5.0 * point.value - 1.0, 1e-14, "mean");
            assert_close(point.outcome.unwrap().sd, point.value, 1e-14, "sd");
        }
    }

    #[test]
    fn a_straight_line_is_halved_only_once() {
        assert_eq!(adaptively(|x| Some(3.0 * x - 1.0)).len(), 81);
    }

    #[test]
    fn a_jump_and_the_edge_of_the_defined_range_are_found_closely() {
        let jump: fn(f64) -> Option<f64> = |x| Some(if x < 0.3123 { 0.0 } else { 1.0 });
        for function in [jump, |x| (x >= 0.3123).then_some(1.0)] {
            let points = adaptively(function);
            let change = points.windows(2).find(|pair| pair[0].outcome != pair[1].outcome).unwrap();
            change.iter().for_each(|point| assert_close(point.value, 0.3123, 2e-5, "the change"));
        }
    }

    #[test]
    fn a_curve_that_is_rough_everywhere_takes_bounded_work() {
        let count = adaptively(|x| Some(libm::sin(1e6 * x))).len();
        assert!((MOST_POINTS / 2..=MOST_POINTS).contains(&count), "{count}");
    }
}
