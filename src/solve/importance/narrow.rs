//! Failure regions so small or thin that a unit normal about their design point would seldom hit them.

use crate::dist::normal;
use crate::numeric::add_scaled;
use crate::solve::event::{Event, fails};
use crate::solve::form::Found;
use crate::solve::markov::{fill, subset};
use crate::solve::sampling::{Effort, Failures, Probe, Purpose};

const MOST_REGIONS: usize = 12;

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
