//! Failure regions so small or thin that a unit normal about their design point would seldom hit them.

use super::gaussian::Gaussian;
use crate::dist::normal;
use crate::numeric::{add_scaled, dot};
use crate::solve::event::{Event, fails};
use crate::solve::form::{Point, SearchResult};
use crate::solve::markov::{sample_region, subset};
use crate::solve::sampling::{Budget, Failures, MarginEvaluator, Purpose};

/// The most branches, and the most peaks, that get components. Each makes every density dearer.
const MOST_REGIONS: usize = 12;
/// In a thinner slab, Markov chains take steps too short to spread along it.
const THIN: f64 = 1e-2;
/// The most branches to look at, since each may need a pilot run of subset simulation.
const MOST_BRANCHES: usize = 40;
/// A pilot run gives up at this share of the nearest design point's pf. FORM can overstate a narrow region's
/// pf by many orders of magnitude.
const PILOT_DEPTH: f64 = 1e-12;
/// With no design point it gives up at this pf, after forty levels.
const DEEPEST_PILOT: f64 = 1e-40;
/// A branch with under this share of the likeliest one's pf is far inside the sampling error.
const NEGLIGIBLE: f64 = 1e-4;
/// A component's axes must be at right angles: the cosine between them is zero but for rounding.
const PERPENDICULAR: f64 = 1e-9;
/// Draws from a unit normal that test whether a region is narrow. Half would fail beside a plane.
const TEST_SAMPLES: usize = 200;
/// The region is narrow if fewer of them fail than this: one in twenty.
const FEWEST_HITS: usize = 10;

/// A normal that fills the gaps, if the point lies between constraints that face each other closely.
pub fn slab(found: &SearchResult, point: &Point) -> Option<Gaussian> {
    let tangents = found.surfaces[point.surface].tangents(&point.u)?;
    let near = || tangents.iter().filter(|tangent| tangent.distance > -THIN);
    let (mut middle, mut axes) = (point.u.clone(), Vec::<(Vec<f64>, f64)>::new());
    for a in near() {
        let is_new = axes.iter().all(|axis| dot(&axis.0, &a.normal).abs() < PERPENDICULAR);
        if let Some(b) = near().find(|b| is_new && b.faces(a) && a.distance + b.distance < 0.0) {
            add_scaled(&mut middle, 0.5 * (b.distance - a.distance), &a.normal);
            axes.push((a.normal.clone(), -0.5 * (a.distance + b.distance)));
        }
    }
    (!axes.is_empty()).then(|| Gaussian::with_axes(middle, axes))
}

/// Failing points in each narrow region, from Markov chains, for the sampling density to be fitted to.
pub fn regions(event: &Event, found: &SearchResult, budget: &Budget) -> Vec<Failures> {
    let deepest = found.points.first().map_or(DEEPEST_PILOT, |point| PILOT_DEPTH * normal::sf(point.beta));
    let mut pilots: Vec<(f64, Failures)> = Vec::new();
    for (index, surface) in found.surfaces.iter().enumerate().take(MOST_BRANCHES) {
        let nearest = found.points.iter().find(|point| point.surface == index);
        if nearest.is_none_or(|point| point.beta >= 0.0 && is_narrow(&surface.event, &point.centre(), budget))
        {
            let run = subset::pilot_subset(&surface.event, budget, deepest);
            pilots.push((run.pf, Failures::even(run.failing, event.dimension())));
        }
    }
    pilots.sort_by(|a, b| b.0.total_cmp(&a.0));
    let likeliest = pilots.first().map_or(0.0, |branch| branch.0);
    let branches =
        pilots.into_iter().filter(|branch| branch.0 > NEGLIGIBLE * likeliest).map(|branch| branch.1);
    let peaks = found
        .peaks
        .iter()
        .filter(|seed| is_narrow(event, seed, budget))
        .map(|seed| sample_region(event, seed, budget));
    branches.take(MOST_REGIONS).chain(peaks.take(MOST_REGIONS)).collect()
}

fn is_narrow(event: &Event, centre: &[f64], budget: &Budget) -> bool {
    let mut evaluator = MarginEvaluator::new(event);
    let mut points = evaluator.draw(&mut budget.stream(Purpose::Importance, u64::MAX), TEST_SAMPLES, 1.0);
    points.chunks_mut(centre.len()).for_each(|draw| add_scaled(draw, 1.0, centre));
    evaluator.margins(&points).into_iter().filter(|&margin| fails(margin)).count() < FEWEST_HITS
}
