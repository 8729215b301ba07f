//! Finding places where a divisor passes through zero.
//!
//! These only show which way the verdict turns. The probability past a pole comes from solving the other reading.

use crate::numeric::{Bracket, moved, narrow, norm, scaled};
use crate::solve::event::Event;

/// A line is first tried at this many points.
const STEPS: usize = 24;
/// The two sides of a crossing are this share of the line from it. Nearer, rounding would spoil a quotient
/// whose numerator vanishes too, as that of a logarithmic mean does. Further, a thin layer of failure is missed.
const OFFSET: f64 = 1e-7;
/// The relative error of a crossing's place, which must be well under the offset.
const TOLERANCE: f64 = 1e-12;
/// How often the line is turned to follow the slope.
const TURNS: usize = 5;
/// The axes are tried for this many variables. They find what has no slope at the origin.
const MOST_AXES: usize = 8;
/// The nearest crossings that are kept.
const MOST_KEPT: usize = 3;

/// The first zero of `gap` between 0 and 1: a place just on its positive side, and one just on its negative side.
pub fn first_zero(gap: &mut dyn FnMut(f64) -> f64) -> Option<[f64; 2]> {
    let mut last = (OFFSET, gap(OFFSET));
    for step in 1..=STEPS {
        let share = step as f64 / STEPS as f64;
        let next = (share, gap(share));
        if let Some(bracket) = Bracket::of(last, next) {
            let (place, rest) = narrow(bracket, TOLERANCE, 0.0, gap).other;
            let offset = if last.1 < 0.0 { -OFFSET } else { OFFSET };
            // A change of sign by way of infinity, or by a jump, is no zero.
            return (rest < 0.5 * gap(place - offset)).then_some([place - offset, place + offset]);
        }
        last = next;
    }
    None
}

pub struct Crossing {
    /// From the origin, in standard deviations.
    pub distance: f64,
    /// The event's variables just before it and just past it.
    pub sides: [Vec<f64>; 2],
}

/// Zeros of the margin of `gap` within `reach` of the origin, nearest first.
pub fn nearest(gap: &Event, reach: f64) -> Vec<Crossing> {
    let origin = vec![0.0; gap.dimension()];
    let at = |u: &[f64]| gap.margin_at(&gap.joint.physical(u));
    let mut found = Vec::new();
    // Gives the crossing, or else the end of the line.
    let mut follow = |direction: &[f64]| {
        let end = scaled(direction, reach / norm(direction));
        let Some(shares) = first_zero(&mut |share| at(&scaled(&end, share))) else { return end };
        let sides = shares.map(|share| gap.joint.physical(&scaled(&end, share)));
        found.push(Crossing { distance: reach * shares[0], sides });
        scaled(&end, shares[0])
    };
    let (mut u, mut direction) = (origin.clone(), origin.clone());
    for _ in 0..TURNS {
        let slope = gap.slope_at(&u);
        if !norm(&slope).is_normal() {
            break;
        }
        // Keeping half of the last direction stops the line from swinging to and fro.
        direction = moved(&scaled(&direction, 0.5), -at(&origin).signum() / norm(&slope), &slope);
        u = follow(&direction);
    }
    for axis in 0..gap.dimension().min(MOST_AXES) {
        for way in [1.0, -1.0] {
            let mut direction = origin.clone();
            direction[axis] = way;
            follow(&direction);
        }
    }
    found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    found.dedup_by(|a, b| a.sides == b.sides);
    found.truncate(MOST_KEPT);
    found
}
