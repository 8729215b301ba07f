//! Failure regions so small or thin that a unit normal about their design point would seldom hit them.

use super::gaussian::Gaussian;
use crate::dist::normal;
use crate::numeric::{add_scaled, dot};
use crate::solve::event::{Event, fails};
use crate::solve::form::{Found, Point};
use crate::solve::markov::{fill, subset};
use crate::solve::sampling::{Effort, Failures, Probe, Purpose};

const MOST_REGIONS: usize = 12;
/// In a thinner slab, Markov chains take steps too short to spread along it.
const THIN: f64 = 1e-2;

/// A normal that fills the gaps, if the point lies between constraints that face each other closely.
pub fn slab(found: &Found, point: &Point) -> Option<Gaussian> {
    let tangents = found.surfaces[point.surface].tangents(&point.u)?;
    let near = || tangents.iter().filter(|tangent| tangent.distance > -THIN);
    let (mut middle, mut axes) = (point.u.clone(), Vec::<(Vec<f64>, f64)>::new());
    for a in near() {
        let is_new = axes.iter().all(|axis| dot(&axis.0, &a.normal).abs() < 1e-9);
        if let Some(b) = near().find(|b| is_new && b.faces(a) && a.distance + b.distance < 0.0) {
            add_scaled(&mut middle, 0.5 * (b.distance - a.distance), &a.normal);
            axes.push((a.normal.clone(), -0.5 * (a.distance + b.distance)));
        }
    }
    (!axes.is_empty()).then(|| Gaussian::flattened(middle, axes))
}

/// Failing points in each, from Markov chains, for the sampling density to be fitted to.
pub fn regions(event: &Event, found: &Found, effort: &Effort) -> Vec<Failures> {
    let deepest = found.points.first().map_or(1e-40, |point| 1e-12 * normal::sf(point.beta));
    let mut scouted: Vec<(f64, Failures)> = Vec::new();
    for (index, surface) in found.surfaces.iter().enumerate().take(40) {
        let nearest = found.points.iter().find(|point| point.surface == index);
        if nearest.is_none_or(|point| point.beta >= 0.0 && is_narrow(&surface.event, &point.centre(), effort))
        {
            let run = subset::scout(&surface.event, effort, deepest);
            scouted.push((run.pf, Failures::even(run.failing, event.dimension())));
        }
    }
    scouted.sort_by(|a, b| b.0.total_cmp(&a.0));
    let likeliest = scouted.first().map_or(0.0, |branch| branch.0);
    let branches = scouted.into_iter().filter(|branch| branch.0 > 1e-4 * likeliest).map(|branch| branch.1);
    let bumps = found
        .bumps
        .iter()
        .filter(|seed| is_narrow(event, seed, effort))
        .map(|seed| fill(event, seed, effort));
    branches.take(MOST_REGIONS).chain(bumps.take(MOST_REGIONS)).collect()
}

fn is_narrow(event: &Event, centre: &[f64], effort: &Effort) -> bool {
    let mut probe = Probe::new(event);
    let mut points = probe.draw(&mut effort.stream(Purpose::Importance, u64::MAX), 200, 1.0);
    points.chunks_mut(centre.len()).for_each(|draw| add_scaled(draw, 1.0, centre));
    probe.margins(&points).into_iter().filter(|&margin| fails(margin)).count() < 10
}
