//! One search for the nearest point of a branch.
//!
//! It starts as the Hasofer-Lind-Rackwitz-Fiessler iteration with a line search, and learns the surface's
//! curvature by BFGS once it is near. With several constraints it is sequential quadratic programming,
//! which is what converges onto a kink.

use std::cell::Cell;

use super::projection;
use super::surface::{Surface, Tangent};
use crate::numeric::{add_scaled, dot, moved, norm, scaled};

const MOST_ITERATIONS: usize = 120;
const CONVERGED: f64 = 1e-7;
/// Good enough where rounding stops the line search: beta's error goes with the square of this.
const STALLED: f64 = 1e-3;
const FARTHEST: f64 = 38.0;

/// A point where the distance is stationary along the surface.
pub struct Stationary {
    pub u: Vec<f64>,
    /// The constraints that hold with equality, with their multipliers.
    pub active: Vec<(usize, f64)>,
    /// A unit vector that leads into the branch.
    pub inward: Vec<f64>,
    pub path: Vec<Vec<f64>>,
}

/// Pairs of a step and the change in the Lagrangian's gradient over it.
#[derive(Default)]
struct Memory(Vec<(Vec<f64>, Vec<f64>)>);

impl Memory {
    /// The inverse Hessian times `vector`, by the two-loop recursion from the identity.
    fn apply(&self, vector: &[f64]) -> Vec<f64> {
        let mut result = vector.to_vec();
        let mut shares = Vec::with_capacity(self.0.len());
        for (step, change) in self.0.iter().rev() {
            let share = dot(step, &result) / dot(step, change);
            add_scaled(&mut result, -share, change);
            shares.push(share);
        }
        for ((step, change), share) in self.0.iter().zip(shares.iter().rev()) {
            let back = dot(change, &result) / dot(step, change);
            add_scaled(&mut result, share - back, step);
        }
        result
    }

    fn learn(&mut self, step: Vec<f64>, change: Vec<f64>) {
        if dot(&step, &change) > 1e-2 * norm(&step) * norm(&change).max(0.1 * norm(&step)) {
            if self.0.len() == 12 {
                self.0.remove(0);
            }
            self.0.push((step, change));
        }
    }
}

fn step_to(gradient: &[f64], offsets: &[f64], tangents: &[Tangent], memory: &Memory) -> (Vec<f64>, Vec<f64>) {
    let normals: Vec<&[f64]> = tangents.iter().map(|tangent| &tangent.normal[..]).collect();
    projection::solve(gradient, offsets, &normals, &|vector| memory.apply(vector))
}

/// `None` if it does not converge, or runs into a point that is already `known`.
pub fn run(
    surface: &Surface,
    start: &[f64],
    known: &dyn Fn(&[f64]) -> bool,
    spent: &Cell<u64>,
) -> Option<Stationary> {
    let mut u = start.to_vec();
    let mut path = vec![u.clone()];
    let mut memory = Memory::default();
    let mut tangents = surface.tangents(&u)?;
    for iteration in 0..MOST_ITERATIONS {
        spent.set(spent.get() + 1);
        let distances: Vec<f64> = tangents.iter().map(|tangent| tangent.distance).collect();
        let violation = distances.iter().fold(0.0, |most: f64, &distance| most.max(distance));
        let plain = step_to(&u, &distances, &tangents, &Memory::default());
        let residual = norm(&plain.0);
        if residual < CONVERGED {
            return finish(u, &tangents, &plain.1, path);
        }
        let (step, multipliers) =
            if memory.0.is_empty() { plain.clone() } else { step_to(&u, &distances, &tangents, &memory) };
        let next = line_search(surface, &u, &tangents, &step, &multipliers, spent)
            .and_then(|next| Some((surface.tangents(&next)?, next)));
        let nearly = residual < STALLED && violation < CONVERGED;
        let Some((next_tangents, next)) = next.filter(|_| iteration + 1 < MOST_ITERATIONS) else {
            if nearly {
                return finish(u, &tangents, &plain.1, path);
            }
            if memory.0.is_empty() {
                return None;
            }
            memory = Memory::default();
            continue;
        };
        if norm(&next) > FARTHEST || known(&next) {
            return None;
        }
        // Far from the surface the multipliers mean little, and would teach a false curvature.
        if violation < 0.3 {
            let taken = moved(&next, -1.0, &u);
            let mut change = taken.clone();
            for ((old, new), multiplier) in tangents.iter().zip(&next_tangents).zip(&multipliers) {
                add_scaled(&mut change, *multiplier, &moved(&new.normal, -1.0, &old.normal));
            }
            memory.learn(taken, change);
        }
        (u, tangents) = (next, next_tangents);
        path.push(u.clone());
    }
    None
}

/// Backtracks until the distance, plus a penalty for being short of the surface, has fallen.
fn line_search(
    surface: &Surface,
    u: &[f64],
    tangents: &[Tangent],
    step: &[f64],
    multipliers: &[f64],
    spent: &Cell<u64>,
) -> Option<Vec<f64>> {
    let penalty = 2.0 * multipliers.iter().fold(norm(u), |most, &multiplier| most.max(multiplier)) + 0.1;
    let distances = |u: &[f64]| -> Vec<f64> {
        spent.set(spent.get() + 1);
        surface.values(u).iter().zip(tangents).map(|(value, tangent)| value / tangent.slope).collect()
    };
    let shortfall =
        |distances: &[f64]| -> f64 { distances.iter().map(|&d| if d < 0.0 { 0.0 } else { d }).sum() };
    let now: Vec<f64> = tangents.iter().map(|tangent| tangent.distance).collect();
    let merit = 0.5 * dot(u, u) + penalty * shortfall(&now);
    let descent = (dot(u, step) - penalty * shortfall(&now)).min(0.0);
    let mut share = f64::min(1.0, (5.0 + 0.5 * norm(u)) / norm(step));
    for _ in 0..25 {
        let improves = |u: &[f64], distances: &[f64]| {
            0.5 * dot(u, u) + penalty * shortfall(distances) < merit + 0.1 * share * descent
        };
        let trial = moved(u, share, step);
        let there = distances(&trial);
        if improves(&trial, &there) {
            return Some(trial);
        }
        // A good step along a curved surface leaves it: come back before judging.
        if shortfall(&there) < share * norm(step) {
            let corrected =
                moved(&trial, 1.0, &step_to(&vec![0.0; u.len()], &there, tangents, &Memory::default()).0);
            if improves(&corrected, &distances(&corrected)) {
                return Some(corrected);
            }
        }
        share *= 0.5;
    }
    None
}

fn finish(u: Vec<f64>, tangents: &[Tangent], multipliers: &[f64], path: Vec<Vec<f64>>) -> Option<Stationary> {
    // The far side of a thin slab is close too, but nothing leads inward from both sides at once.
    let faces_active =
        |j: usize| (0..tangents.len()).any(|k| multipliers[k] > 1e-6 && tangents[j].faces(&tangents[k]));
    let touching = |j: &usize| tangents[*j].distance > -1e-5 && !faces_active(*j);
    let mut active: Vec<(usize, f64)> =
        (0..tangents.len()).filter(touching).map(|j| (j, multipliers[j])).collect();
    if active.iter().any(|constraint| constraint.1 > 1e-6) {
        active.retain(|constraint| constraint.1 > 1e-6);
    }
    let offsets: Vec<f64> = (0..tangents.len()).map(|j| if touching(&j) { 1.0 } else { -1e9 }).collect();
    let inward = step_to(&vec![0.0; u.len()], &offsets, tangents, &Memory::default()).0;
    let length = norm(&inward);
    (length > 0.0 && !active.is_empty()).then(|| Stationary {
        u,
        active,
        inward: scaled(&inward, 1.0 / length),
        path,
    })
}
