//! One search for the nearest point of a branch.
//!
//! It starts as the Hasofer-Lind-Rackwitz-Fiessler iteration with a line search, and learns the surface's
//! curvature by BFGS once it is near. With several constraints it is sequential quadratic programming,
//! which is what converges onto a kink.
//!
//! R. Rackwitz and B. Fiessler, "Structural reliability under combined random load sequences", Computers &
//! Structures 9 (1978), 489–494.
//!
//! J. Nocedal, "Updating quasi-Newton matrices with limited storage", Mathematics of Computation 35 (1980),
//! 773–782.
//!
//! The merit function and the second-order correction follow J. Nocedal and S. J. Wright, Numerical
//! Optimization, second edition, Springer, 2006, chapters 15 and 18.

use std::cell::Cell;

use super::quadratic;
use super::surface::{Surface, Tangent};
use crate::numeric::{add_scaled, dot, moved, norm, scaled};

/// More would rescue a few slow searches, and spend the budget of other starts on those that never converge.
const MOST_ITERATIONS: usize = 120;
/// The length of the HL-RF step at which to stop, in standard deviations. It is near the square root of a
/// double's precision, below which the merit function cannot show progress.
const CONVERGED: f64 = 1e-7;
/// Good enough where rounding stops the line search: beta's error goes with the square of this.
const STALLED: f64 = 1e-3;
/// Beyond this distance, Φ(−β) is too small for a double.
const FARTHEST: f64 = 38.0;
/// A pair is skipped unless its step and change have this cosine or more, which keeps the Hessian positive
/// definite.
const LEAST_COSINE: f64 = 1e-2;
/// In that test the change counts as at least this share of the step, so that a curvature near zero is
/// skipped too.
const LEAST_CHANGE: f64 = 0.1;
/// Older pairs describe the surface at places that the search has left.
const MOST_PAIRS: usize = 12;
/// Curvature is learnt only within this many standard deviations of the surface.
const NEAR_SURFACE: f64 = 0.3;
/// The penalty must exceed every multiplier for the step to lower the merit function. This leaves room.
const PENALTY_FACTOR: f64 = 2.0;
/// Added, so that the penalty is never zero at the origin.
const LEAST_PENALTY: f64 = 0.1;
/// A nearly flat margin asks for a huge step. It is cut to this many standard deviations, plus the next.
const LONGEST_STEP: f64 = 5.0;
/// The limit grows by this share of the distance from the origin, so that a far point is still reached in a
/// few steps.
const STEP_GROWTH: f64 = 0.5;
/// After this many, the step is 3×10⁻⁸ of its length, and the line search has failed.
const MOST_HALVINGS: usize = 25;
/// Armijo's condition: a step must give this share of the fall that the slope predicts.
const ARMIJO: f64 = 0.1;
/// A smaller multiplier is zero to the search's precision: its constraint does not hold the point.
const LEAST_MULTIPLIER: f64 = 1e-6;
/// A constraint within this distance passes through the point. It is a hundred times [`CONVERGED`].
const TOUCHING: f64 = 1e-5;
/// An offset so far inside that the quadratic programme ignores its constraint.
const INACTIVE: f64 = -1e9;

/// A point where the distance is stationary along the surface.
pub struct Stationary {
    pub u: Vec<f64>,
    /// The constraints that hold with equality, with their multipliers.
    pub active: Vec<(usize, f64)>,
    /// A unit vector that leads into the branch.
    pub inward: Vec<f64>,
    pub path: Vec<Vec<f64>>,
}

/// The limited-memory BFGS approximation of the inverse Hessian. It holds pairs of a step and the change in
/// the Lagrangian's gradient over it. With none, it is the identity, which gives the HL-RF step.
#[derive(Default)]
struct Lbfgs(Vec<(Vec<f64>, Vec<f64>)>);

impl Lbfgs {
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

    fn update(&mut self, step: Vec<f64>, change: Vec<f64>) {
        if dot(&step, &change) > LEAST_COSINE * norm(&step) * norm(&change).max(LEAST_CHANGE * norm(&step)) {
            if self.0.len() == MOST_PAIRS {
                self.0.remove(0);
            }
            self.0.push((step, change));
        }
    }
}

fn quadratic_step(
    gradient: &[f64],
    offsets: &[f64],
    tangents: &[Tangent],
    lbfgs: &Lbfgs,
) -> (Vec<f64>, Vec<f64>) {
    let normals: Vec<&[f64]> = tangents.iter().map(|tangent| &tangent.normal[..]).collect();
    quadratic::solve(gradient, offsets, &normals, &|vector| lbfgs.apply(vector))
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
    let mut lbfgs = Lbfgs::default();
    let mut tangents = surface.tangents(&u)?;
    for iteration in 0..MOST_ITERATIONS {
        spent.set(spent.get() + 1);
        let distances: Vec<f64> = tangents.iter().map(|tangent| tangent.distance).collect();
        let violation = distances.iter().fold(0.0, |most: f64, &distance| most.max(distance));
        let hlrf = quadratic_step(&u, &distances, &tangents, &Lbfgs::default());
        let residual = norm(&hlrf.0);
        if residual < CONVERGED {
            return finish(u, &tangents, &hlrf.1, path);
        }
        let (step, multipliers) =
            if lbfgs.0.is_empty() { hlrf.clone() } else { quadratic_step(&u, &distances, &tangents, &lbfgs) };
        let next = line_search(surface, &u, &tangents, &step, &multipliers, spent)
            .and_then(|next| Some((surface.tangents(&next)?, next)));
        let nearly = residual < STALLED && violation < CONVERGED;
        let Some((next_tangents, next)) = next.filter(|_| iteration + 1 < MOST_ITERATIONS) else {
            if nearly {
                return finish(u, &tangents, &hlrf.1, path);
            }
            if lbfgs.0.is_empty() {
                return None;
            }
            lbfgs = Lbfgs::default();
            continue;
        };
        if norm(&next) > FARTHEST || known(&next) {
            return None;
        }
        // Far from the surface the multipliers mean little, and would teach a false curvature.
        if violation < NEAR_SURFACE {
            let taken = moved(&next, -1.0, &u);
            let mut change = taken.clone();
            for ((old, new), multiplier) in tangents.iter().zip(&next_tangents).zip(&multipliers) {
                add_scaled(&mut change, *multiplier, &moved(&new.normal, -1.0, &old.normal));
            }
            lbfgs.update(taken, change);
        }
        (u, tangents) = (next, next_tangents);
        path.push(u.clone());
    }
    None
}

/// Backtracks until the merit function, ½|u|² plus a penalty on the constraints' violation, has fallen
/// enough.
fn line_search(
    surface: &Surface,
    u: &[f64],
    tangents: &[Tangent],
    step: &[f64],
    multipliers: &[f64],
    spent: &Cell<u64>,
) -> Option<Vec<f64>> {
    let penalty = PENALTY_FACTOR * multipliers.iter().fold(norm(u), |most, &multiplier| most.max(multiplier))
        + LEAST_PENALTY;
    let distances = |u: &[f64]| -> Vec<f64> {
        spent.set(spent.get() + 1);
        surface.values(u).iter().zip(tangents).map(|(value, tangent)| value / tangent.slope).collect()
    };
    let infeasibility =
        |distances: &[f64]| -> f64 { distances.iter().map(|&d| if d < 0.0 { 0.0 } else { d }).sum() };
    let now: Vec<f64> = tangents.iter().map(|tangent| tangent.distance).collect();
    let merit = 0.5 * dot(u, u) + penalty * infeasibility(&now);
    let descent = (dot(u, step) - penalty * infeasibility(&now)).min(0.0);
    let mut share = f64::min(1.0, (LONGEST_STEP + STEP_GROWTH * norm(u)) / norm(step));
    for _ in 0..MOST_HALVINGS {
        let improves = |u: &[f64], distances: &[f64]| {
            0.5 * dot(u, u) + penalty * infeasibility(distances) < merit + ARMIJO * share * descent
        };
        let trial = moved(u, share, step);
        let there = distances(&trial);
        if improves(&trial, &there) {
            return Some(trial);
        }
        // The second-order correction. A good step along a curved surface leaves it, and would be refused
        // (the Maratos effect), so project it back first.
        if infeasibility(&there) < share * norm(step) {
            let corrected = moved(
                &trial,
                1.0,
                &quadratic_step(&vec![0.0; u.len()], &there, tangents, &Lbfgs::default()).0,
            );
            if improves(&corrected, &distances(&corrected)) {
                return Some(corrected);
            }
        }
        share *= 0.5;
    }
    None
}

/// Finds the active constraints at a converged point, and a direction that enters all of them.
fn finish(u: Vec<f64>, tangents: &[Tangent], multipliers: &[f64], path: Vec<Vec<f64>>) -> Option<Stationary> {
    // The far side of a thin slab is close too, but nothing leads inward from both sides at once.
    let faces_active = |j: usize| {
        (0..tangents.len()).any(|k| multipliers[k] > LEAST_MULTIPLIER && tangents[j].faces(&tangents[k]))
    };
    let touching = |j: &usize| tangents[*j].distance > -TOUCHING && !faces_active(*j);
    let mut active: Vec<(usize, f64)> =
        (0..tangents.len()).filter(touching).map(|j| (j, multipliers[j])).collect();
    if active.iter().any(|constraint| constraint.1 > LEAST_MULTIPLIER) {
        active.retain(|constraint| constraint.1 > LEAST_MULTIPLIER);
    }
    let offsets: Vec<f64> = (0..tangents.len()).map(|j| if touching(&j) { 1.0 } else { INACTIVE }).collect();
    let inward = quadratic_step(&vec![0.0; u.len()], &offsets, tangents, &Lbfgs::default()).0;
    let length = norm(&inward);
    (length > 0.0 && !active.is_empty()).then(|| Stationary {
        u,
        active,
        inward: scaled(&inward, 1.0 / length),
        path,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn lbfgs_inverts_a_hessian_from_conjugate_steps() {
        // H = [[2, 1], [1, 3]], whose inverse is [[3, −1], [−1, 2]] / 5.
        let mut lbfgs = Lbfgs::default();
        lbfgs.update(vec![1.0, 0.0], vec![2.0, 1.0]);
        lbfgs.update(vec![1.0, -2.0], vec![0.0, -5.0]);
        let product = lbfgs.apply(&[5.0, 20.0]);
        assert_close(product[0], -1.0, 1e-14, "first");
        assert_close(product[1], 7.0, 1e-14, "second");
    }

    #[test]
    fn lbfgs_skips_a_curvature_that_is_negative_or_near_zero() {
        let mut lbfgs = Lbfgs::default();
        lbfgs.update(vec![1.0, 0.0], vec![-2.0, 1.0]);
        lbfgs.update(vec![1.0, 0.0], vec![1e-6, 0.0]);
        assert_eq!(lbfgs.apply(&[5.0, 20.0]), [5.0, 20.0]);
    }

    #[test]
    fn lbfgs_forgets_its_oldest_pair() {
        let mut lbfgs = Lbfgs::default();
        lbfgs.update(vec![1.0, 0.0], vec![4.0, 0.0]);
        (1..MOST_PAIRS).for_each(|_| lbfgs.update(vec![0.0, 1.0], vec![0.0, 2.0]));
        assert_eq!(lbfgs.apply(&[1.0, 1.0]), [0.25, 0.5]);
        lbfgs.update(vec![0.0, 1.0], vec![0.0, 2.0]);
        assert_eq!(lbfgs.apply(&[1.0, 1.0]), [1.0, 0.5]);
    }
}
