//! The first-order reliability method: the points of the limit state that are nearest the origin.
//!
//! Every smooth branch of the limit state is searched from many starts. A point is kept only if it is a
//! minimum of the distance and the whole formula really changes sign there.
//!
//! A. M. Hasofer and N. C. Lind, "Exact and invariant second-moment code format", Journal of the Engineering
//! Mechanics Division, ASCE 100 (1974), 111–121.

mod curvature;
mod quadratic;
mod search;
mod starts;
mod surface;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use curvature::Shape;
pub use curvature::principal_curvatures;
use search::Stationary;
pub use surface::Surface;

use super::event::Event;
use super::system::Plane;
use super::{DesignPoint, Estimate, Iteration, Method, NoAnswer, Warning, Working};
use crate::dist::normal;
use crate::numeric::{Bracket, distance_squared, moved, narrow, norm, scaled};

/// Points closer than this, in standard deviations, are one point. A search that comes this near a known one
/// stops.
const SAME_POINT: f64 = 0.05;
/// A point this much less likely than the nearest is not reported.
const NEGLIGIBLE: f64 = 1e-6;
/// A step into the failure region that is well clear of the point's own error.
const JUST_INSIDE: f64 = 1e-4;
/// How far into a corner of two constraints samples are centred. Deeper, more of them fail, but their weights
/// are less even.
const CORNER_DEPTH: f64 = 0.35;
/// The work after which no more starts are tried, at a thoroughness of 1. More finds more design points,
/// later.
const WORK: f64 = 3e7;
/// The relative precision of a peak's edge, which must be much finer than the peak's width.
const EDGE_TOLERANCE: f64 = 1e-6;
/// A quicker search than this skips the starts on the axes, whose number grows with the dimension.
const AXIS_THOROUGHNESS: f64 = 0.5;
/// Points are sorted by beta to one part in this many, so that rounding does not reorder symmetric ones.
const BETA_STEPS: f64 = 1e6;
/// How many points that are not isolated end the search.
const FLAT_POINTS_PER_SURFACE: usize = 4;
/// The searches from one start: enough for a saddle, one on each side of it, and their four sides.
const MOST_DESCENTS: usize = 7;
/// How far from a saddle the search restarts. From much nearer it would leave slowly, or fall back.
const SADDLE_STEP: f64 = 0.5;
/// A point nearer the origin than this has no direction of its own, given its error.
const AT_ORIGIN: f64 = 1e-6;
/// Nearer the origin than this, a step back towards it is too short to test.
const NEAR_ORIGIN: f64 = 0.01;
/// The formula must be safe at this share of the way to a design point.
const JUST_BEFORE: f64 = 0.999;
/// It must fail at one of these distances beyond. The shorter ones are for thin regions.
const JUST_BEYOND: [f64; 3] = [1e-3, 1e-5, 1e-7];
/// The most design points in a report. Sampling uses the others too.
const MOST_REPORTED: usize = 16;
/// Another design point is warned of if its pf is above this share of the nearest one's.
const WORTH_A_WARNING: f64 = 0.02;

/// A design point in the event's own standard normal space.
pub struct Point {
    pub u: Vec<f64>,
    /// Negative where the origin fails.
    pub beta: f64,
    /// The unit vector that points into the failure region.
    pub direction: Vec<f64>,
    /// The unit vector that leads into the branch: on a kink, between its sides.
    inward: Vec<f64>,
    /// Index into [`SearchResult::surfaces`].
    pub surface: usize,
    /// The constraints that hold with equality, with their Lagrange multipliers.
    active: Vec<(usize, f64)>,
    path: Vec<Vec<f64>>,
}

impl Point {
    pub fn on_kink(&self) -> bool {
        self.active.len() > 1
    }

    pub fn just_inside(&self) -> Vec<f64> {
        moved(&self.u, JUST_INSIDE, &self.inward)
    }

    /// Where to centre samples: in a corner, a little direction in, since few of those about its tip would fail.
    pub fn centre(&self) -> Vec<f64> {
        moved(&self.u, CORNER_DEPTH * (self.active.len() as f64 - 1.0).sqrt(), &self.inward)
    }
}

/// All that the search found.
pub struct SearchResult<'a> {
    /// Nearest first.
    pub points: Vec<Point>,
    pub surfaces: Vec<Surface<'a>>,
    /// Failing points on narrow peaks of the margin, whether or not each led to a design point.
    pub peaks: Vec<Vec<f64>>,
    pub evaluations: u64,
}

/// All design points. `thoroughness` scales the number of starts; `hints` are further ones.
pub fn search<'a>(event: &Event<'a>, thoroughness: f64, hints: &[Vec<f64>]) -> SearchResult<'a> {
    let origin = vec![0.0; event.dimension()];
    // Where the origin fails, the nearest point of the safe region is the one wanted.
    let flipped = event.margin_at(&event.joint.physical(&origin)) < 0.0;
    let target = if flipped { event.complement() } else { event.clone() };
    let surfaces = surface::all(&target, !flipped);
    let mut searcher =
        Searcher { target: &target, surfaces: &surfaces, points: Vec::new(), flat: 0, spent: Cell::new(0) };

    let (failing, sampled) = starts::failing(&target, thoroughness);
    let allowed = (thoroughness * WORK / target.cost()) as u64;
    let directed = starts::in_fixed_directions(event.dimension(), thoroughness / surfaces.len() as f64);
    for index in 0..surfaces.len() {
        searcher.descend(index, &origin);
    }
    let peaks = starts::on_peaks(&target, &searcher.spent);
    for start in &peaks {
        // From the peak's near edge: inside it, the search would head straight for the origin.
        let mut margin = |share: f64| if target.fails_at(&scaled(start, share)) { -1.0 } else { 1.0 };
        let edge =
            narrow(Bracket { negative: (1.0, -1.0), other: (0.0, 1.0) }, EDGE_TOLERANCE, 0.0, &mut margin);
        searcher.descend_from_failure(&scaled(start, edge.negative.0), u64::MAX);
    }
    hints.iter().chain(&failing).for_each(|start| searcher.descend_from_failure(start, allowed));
    let nearest = searcher.points.iter().map(|point| point.beta).reduce(f64::min);
    for start in nearest
        .filter(|_| thoroughness >= AXIS_THOROUGHNESS)
        .map_or(Vec::new(), |beta| starts::on_axes(&target, beta))
    {
        searcher.descend_from_failure(&start, allowed);
    }
    for start in &directed {
        for index in 0..surfaces.len() {
            if searcher.may_continue(allowed) {
                searcher.descend(index, start);
            }
        }
    }

    let Searcher { mut points, spent, .. } = searcher;
    points.sort_by(|a, b| (a.beta * BETA_STEPS).round().total_cmp(&(b.beta * BETA_STEPS).round()));
    let nearest = points.first().map_or(0.0, |point| normal::ln_sf(point.beta));
    points.retain(|point| normal::ln_sf(point.beta) > nearest + libm::log(NEGLIGIBLE));
    if flipped {
        for point in &mut points {
            point.beta = -point.beta;
            point.direction = scaled(&point.direction, -1.0);
        }
    }
    SearchResult {
        points,
        surfaces,
        peaks: if flipped { Vec::new() } else { peaks },
        evaluations: spent.get() + sampled,
    }
}

struct Searcher<'s, 'a> {
    target: &'s Event<'a>,
    surfaces: &'s [Surface<'a>],
    points: Vec<Point>,
    /// How many of them are not isolated minima, as on a sphere about the origin.
    flat: usize,
    spent: Cell<u64>,
}

impl Searcher<'_, '_> {
    /// A spherical limit state has infinitely many design points, so the search stops after the first few.
    fn may_continue(&self, allowed: u64) -> bool {
        self.spent.get() < allowed && self.flat < FLAT_POINTS_PER_SURFACE * self.surfaces.len()
    }

    fn descend_from_failure(&mut self, start: &[f64], allowed: u64) {
        if self.may_continue(allowed) {
            self.descend(
                self.surfaces.iter().position(|surface| surface.holds_at(start)).unwrap_or(0),
                start,
            );
        }
    }

    /// Searches from `start`, and slides off both sides of any saddle that it ends on.
    fn descend(&mut self, index: usize, start: &[f64]) {
        let surface = &self.surfaces[index];
        let mut open = vec![(start.to_vec(), Vec::new())];
        for _ in 0..MOST_DESCENTS {
            let Some((start, mut path)) = open.pop() else { return };
            let known = |u: &[f64]| {
                self.points.iter().any(|point| distance_squared(&point.u, u) < SAME_POINT * SAME_POINT)
            };
            let Some(found) = search::run(surface, &start, &known, &self.spent) else { continue };
            if known(&found.u) {
                continue;
            }
            path.extend_from_slice(&found.path);
            let shape = curvature::shape(surface, &found, &self.spent);
            if let Shape::Saddle(direction) = &shape {
                open.extend(
                    [-SADDLE_STEP, SADDLE_STEP].map(|step| (moved(&found.u, step, direction), path.clone())),
                );
            } else if self.on_limit_state(&found) {
                let Stationary { u, active, inward, .. } = found;
                let beta = norm(&u);
                let direction = if beta > AT_ORIGIN { scaled(&u, 1.0 / beta) } else { inward.clone() };
                self.flat += usize::from(matches!(shape, Shape::Flat));
                self.points.push(Point { u, beta, direction, inward, surface: index, active, path });
            }
        }
    }

    /// Whether the whole formula is safe just before the point and fails just beyond it.
    fn on_limit_state(&self, found: &Stationary) -> bool {
        let fails_beyond = |step: f64| self.target.fails_at(&moved(&found.u, step, &found.inward));
        let safe_before =
            norm(&found.u) < NEAR_ORIGIN || !self.target.fails_at(&scaled(&found.u, JUST_BEFORE));
        safe_before && JUST_BEYOND.into_iter().any(fails_beyond)
    }
}

impl SearchResult<'_> {
    pub fn nearest(&self) -> Result<&Point, NoAnswer> {
        self.points.first().ok_or(NoAnswer::NoDesignPoint)
    }

    pub fn plane(&self, event: &Event) -> Option<Plane> {
        Plane::tangent(&scaled(&event.lift(&self.points.first()?.direction), -1.0))
    }

    /// The points in terms of the whole problem's variables.
    pub fn design_points(&self, event: &Event) -> Vec<DesignPoint> {
        let physical = |u: &[f64]| event.problem.joint.physical(&event.lift(u));
        let iteration = |u: &Vec<f64>| Iteration {
            z: event.widen(u),
            x: physical(u),
            margin: event.margin_at(&event.joint.physical(u)),
            distance: norm(u),
        };
        let describe = |(rank, point): (usize, &Point)| {
            // With correlation, the direction in u depends on the variables' order; this one does not.
            let by_z = event.joint.gradient_in_z(&point.direction);
            let mut alpha = vec![0.0; event.problem.joint.dimension()];
            let length = norm(&by_z);
            event
                .variables
                .iter()
                .zip(&by_z)
                .for_each(|(&variable, slope)| alpha[variable.index()] = slope / length);
            let iterations = if rank == 0 { point.path.iter().map(iteration).collect() } else { Vec::new() };
            DesignPoint {
                beta: point.beta,
                z: event.widen(&point.u),
                x: physical(&point.u),
                alpha,
                on_kink: point.on_kink(),
                iterations,
            }
        };
        self.points.iter().take(MOST_REPORTED).enumerate().map(describe).collect()
    }

    /// A warning for a method that uses the nearest point alone.
    pub fn others_warning(&self, method: Method) -> Option<Warning> {
        let [nearest, next, ..] = &self.points[..] else { return None };
        let matters =
            |point: &&Point| normal::sf(point.beta.abs()) > WORTH_A_WARNING * normal::sf(nearest.beta.abs());
        let count = self.points.iter().filter(matters).count();
        (count > 1).then_some(Warning::SeveralDesignPoints { method, count, next_beta: next.beta })
    }
}

/// The classical result, Φ(−β) at the nearest design point.
pub fn estimate(event: &Event, found: &SearchResult) -> Result<Estimate, NoAnswer> {
    let working = Working::Form { points: found.design_points(event) };
    let mut estimate = Estimate::from_beta(Method::Form, found.nearest()?.beta, working);
    estimate.evaluations = found.evaluations;
    estimate.warnings.push(Warning::FormUnchecked);
    estimate.warnings.extend(found.others_warning(Method::Form));
    Ok(estimate)
}
