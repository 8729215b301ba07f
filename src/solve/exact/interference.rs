//! Two independent variables, by the interference integral pf = ∫ φ(z)·Pr(failure | z) dz.
//!
//! Interval arithmetic first cuts the outer variable's range into stretches on which the margin is
//! monotonic in both variables. Then the inner probability is one tail of a distribution, and it has no
//! peak for the quadrature to miss.
//!
//! A. M. Freudenthal, J. M. Garrelts and M. Shinozuka, "The analysis of structural safety", Journal of the
//! Structural Division, ASCE 92 (1966), 267–325.

use super::TOLERANCE;
use super::threshold::{FARTHEST, out_of_reach};
use crate::dist::normal;
use crate::kernel::Undefined;
use crate::numeric::{Bracket, Interval, integrate, narrow};
use crate::solve::event::Event;
use crate::solve::{Estimate, Working};

/// The proof gives up after this many cells, and the event is sampled. Isolating one turning point takes
/// about 80.
const MOST_CELLS: usize = 600;
/// A cell about a turning point is never proved monotonic. At this width it is left, and counted as error.
const NARROWEST_CELL: f64 = 1e-11;
/// The relative error that each of the range's ends, the undecided cells and the quadrature may add. Their
/// sum is well under [`TOLERANCE`].
const ERROR_SHARE: f64 = 1e-7;
/// The first range, in standard deviations each way. It is enough for a large pf, and sizes the range for a
/// small one.
const FIRST_REACH: f64 = 6.0;
/// An integral under this is at the end of a double's range, and counts as zero.
const UNDERFLOW: f64 = 1e-300;
/// What each of the four cut-off tails may hold when the range is widened: a little under a quarter of their
/// share of the error, so that the next pass is the last.
const TAIL_SHARE: f64 = 0.2 * ERROR_SHARE;
/// Above this, the wrong one of failure and survival was integrated, and its complement has lost its
/// precision.
const NEARLY_CERTAIN: f64 = 0.999;
/// Within an undecided cell, the conditional probability is taken to reach at least this many times the
/// integral.
const UNDECIDED_PEAK: f64 = 1e3;
/// In standard deviations. The quadrature starts on panels no wider, so that its nodes cannot straddle the
/// density's peak.
const WIDEST_PANEL: f64 = 1.5;
/// The relative error of the inner root: near a double's precision, since a far tail magnifies it.
const ROOT_TOLERANCE: f64 = 1e-14;

struct Integral<'a> {
    event: &'a Event<'a>,
    outer: usize,
    evaluations: u64,
}

pub fn solve(event: &Event) -> Option<Estimate> {
    // With the stronger variable inside, the integrand is the smoother.
    let values = event.graph.values(&event.joint.physical(&[0.0; 2]));
    let slopes = event.graph.gradient(event.margin, &values, 2);
    let strength = |i: usize| (slopes[i] * event.joint.marginals[i].slope(0.0)).abs();
    let outer = usize::from(strength(1) < strength(0));
    let median_fails = values[event.margin.index()] < 0.0;
    [outer, 1 - outer]
        .into_iter()
        .find_map(|outer| Integral { event, outer, evaluations: 0 }.solve(median_fails))
}

impl Integral<'_> {
    /// Integrates the rarer of failure and survival, so that it keeps its relative precision.
    fn solve(mut self, survival: bool) -> Option<Estimate> {
        let (outer, inner) = (self.event.variables[self.outer], self.event.variables[1 - self.outer]);
        let mut reach = FIRST_REACH;
        loop {
            let (value, error) = self.over(reach, survival)?;
            let outside = 4.0 * normal::sf(reach);
            if outside > ERROR_SHARE * value || value == 0.0 {
                if reach >= FARTHEST {
                    let working = Working::Interference { outer, inner, relative_error: 0.0 };
                    return (value < UNDERFLOW).then(|| self.one_sided(working, survival))?;
                }
                let needed = if value > 0.0 { normal::isf(TAIL_SHARE * value) } else { 2.0 * reach };
                reach = needed.min(2.0 * reach).min(FARTHEST);
                continue;
            }
            let relative_error = (error + outside) / value;
            let beta = if survival { normal::quantile(value) } else { normal::isf(value) };
            let estimate = Estimate::exact(beta, Working::Interference { outer, inner, relative_error });
            return (relative_error < TOLERANCE && value < NEARLY_CERTAIN)
                .then_some(Estimate { evaluations: self.evaluations, ..estimate });
        }
    }

    /// The result where the two variables do not overlap as far as a double can tell.
    fn one_sided(&self, working: Working, survival: bool) -> Option<Estimate> {
        let marginals = &self.event.joint.marginals;
        let within = self.event.joint.ranges(FARTHEST);
        // Without a direction in either variable this is no case of interference, and sampling gives a bound.
        if !(0..2).any(|along| self.event.graph.enclose(self.event.margin, &within, along).slope.keeps_sign())
        {
            return None;
        }
        let supports = marginals.iter().map(|m| m.support()).collect();
        Some(if survival {
            Estimate::exact(f64::NEG_INFINITY, working)
        } else {
            out_of_reach(self.event, working, &[supports])
        })
    }

    /// The integral and its error, with both standard normal values within `reach`.
    fn over(&mut self, reach: f64, survival: bool) -> Option<(f64, f64)> {
        let inner = &self.event.joint.marginals[1 - self.outer];
        let ends = [inner.at_normal(-reach), inner.at_normal(reach)];
        let (breaks, undecided) = self.monotonic_stretches(reach, ends)?;
        let (value, error) =
            integrate(&breaks, ERROR_SHARE, &mut |z| normal::pdf(z) * self.conditional(z, ends, survival));
        // An undecided cell is far too narrow to matter, unless the integral is tiny beside its density.
        let doubt: f64 = undecided
            .iter()
            .map(|&z| {
                NARROWEST_CELL
                    * normal::pdf(z)
                    * self.conditional(z, ends, survival).max(UNDECIDED_PEAK * value).min(1.0)
            })
            .sum();
        value.is_finite().then_some((value, error + doubt))
    }

    /// The ends of stretches that are proved monotonic, and the places where that could not be decided.
    fn monotonic_stretches(&self, reach: f64, ends: [f64; 2]) -> Option<(Vec<f64>, Vec<f64>)> {
        let Event { graph, margin, joint, .. } = self.event;
        let (mut breaks, mut undecided) = (vec![-reach], Vec::new());
        let mut open = vec![[-reach, reach]];
        for _ in 0..MOST_CELLS {
            let Some([low, high]) = open.pop() else { return Some((breaks, undecided)) };
            let mut ranges = [Interval::spanning(ends[0], ends[1]); 2];
            let outer = &joint.marginals[self.outer];
            ranges[self.outer] = Interval::spanning(outer.at_normal(low), outer.at_normal(high));
            let proved = (0..2).all(|along| {
                let enclosure = graph.enclose(*margin, &ranges, along);
                let settled = enclosure.value.low >= 0.0 || enclosure.value.high < 0.0;
                enclosure.undefined == Undefined::Nowhere && (settled || enclosure.slope.keeps_sign())
            });
            if proved {
                let panels = ((high - low) / WIDEST_PANEL).ceil();
                breaks.extend((1..=panels as usize).map(|panel| low + (high - low) * panel as f64 / panels));
            } else if high - low < NARROWEST_CELL {
                undecided.push(low);
                breaks.push(high);
            } else {
                open.extend([[0.5 * (low + high), high], [low, 0.5 * (low + high)]]);
            }
        }
        None
    }

    /// The probability of failure (or survival) with the outer variable at `z`.
    fn conditional(&mut self, z: f64, ends: [f64; 2], survival: bool) -> f64 {
        let marginals = &self.event.joint.marginals;
        let mut x = [marginals[self.outer].at_normal(z); 2];
        let mut margin = |inner: f64| {
            self.evaluations += 1;
            x[1 - self.outer] = inner;
            self.event.margin_at(&x)
        };
        let [low, high] = ends.map(|x| (x, margin(x)));
        let counts_below = (low.1 < 0.0) != survival;
        let Some(bracket) = Bracket::of(low, high) else { return f64::from(u8::from(counts_below)) };
        let root = narrow(bracket, ROOT_TOLERANCE, 0.0, &mut margin).other.0;
        let inner = &marginals[1 - self.outer];
        if counts_below { inner.cdf(root) } else { inner.sf(root) }
    }
}
