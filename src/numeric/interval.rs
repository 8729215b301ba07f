//! A closed interval of real numbers. `kernel::interval` adds the arithmetic.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// From `a` to `b`, in either order. An end that is not a number leaves nothing known.
    pub fn spanning(a: f64, b: f64) -> Self {
        if a.is_nan() || b.is_nan() { Self::ALL } else { Self::new(a.min(b), a.max(b)) }
    }

    pub fn ends(self) -> [f64; 2] {
        [self.low, self.high]
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        0.5 * (self.low + self.high)
    }

    pub fn contains(self, x: f64) -> bool {
        (self.low..=self.high).contains(&x)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// With each end moved outwards by `share` of its own size.
    pub fn widened(self, share: f64) -> Self {
        Self::new(self.low - share * self.low.abs(), self.high + share * self.high.abs())
    }
}

impl From<[f64; 2]> for Interval {
    fn from([low, high]: [f64; 2]) -> Self {
        Self { low, high }
    }
}

// TRANSITION: for `data::results`, which should use `ends`.
impl std::ops::Index<usize> for Interval {
    type Output = f64;

    fn index(&self, end: usize) -> &f64 {
        [&self.low, &self.high][end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ends_are_put_in_order_and_an_undefined_one_leaves_nothing_known() {
        let interval = Interval::spanning(5.0, -1.0);
        assert_eq!((interval.ends(), interval.width(), interval.middle()), ([-1.0, 5.0], 6.0, 2.0));
        assert_eq!(Interval::spanning(f64::NAN, 1.0), Interval::ALL);
    }

    #[test]
    fn an_interval_includes_its_ends() {
        let unit = Interval::new(0.0, 1.0);
        assert_eq!(
            [-0.1, 0.0, 1.0, 1.1, f64::NAN].map(|x| unit.contains(x)),
            [false, true, true, false, false]
        );
        assert_eq!(
            [-0.1, 0.0, 1.0, 1.1].map(|x| unit.overlaps(Interval::point(x))),
            [false, true, true, false]
        );
    }

    #[test]
    fn a_hull_and_a_widening_move_the_ends_outwards() {
        let negative = Interval::new(-4.0, -2.0);
        assert_eq!(negative.hull(Interval::point(3.0)).ends(), [-4.0, 3.0]);
        assert_eq!(negative.widened(0.25).ends(), [-5.0, -1.5]);
    }
}
