//! The small quadratic programme in each step of the search, solved in its dual by an active set.
//!
//! C. L. Lawson and R. J. Hanson, Solving Least Squares Problems, Prentice-Hall, 1974, chapter 23.

use nalgebra::{DMatrix, DVector};

use crate::numeric::{add_scaled, dot, scaled};

/// Scales the diagonal, so that the matrix stays positive definite where two constraints are parallel.
const RIDGE: f64 = 1.0 + 1e-13;
/// A constraint that is violated by less than this is met, but for rounding.
const VIOLATED: f64 = 1e-12;
/// A constraint can leave the active set and come back. This limit ends any cycle that rounding causes.
const ROUNDS_PER_CONSTRAINT: usize = 3;

/// Minimises `gradient·p + ½·pᵀBp` subject to `offsets[j] + normals[j]·p ≤ 0`, where `inverse` applies B⁻¹.
/// Returns the step `p` and the multipliers. Constraints that contradict each other give a very long step.
pub fn solve(
    gradient: &[f64],
    offsets: &[f64],
    normals: &[&[f64]],
    inverse: &dyn Fn(&[f64]) -> Vec<f64>,
) -> (Vec<f64>, Vec<f64>) {
    let count = offsets.len();
    let free = scaled(&inverse(gradient), -1.0);
    let responses: Vec<Vec<f64>> = normals.iter().map(|normal| inverse(normal)).collect();
    let matrix = DMatrix::from_fn(count, count, |i, j| {
        dot(normals[i], &responses[j]) * if i == j { RIDGE } else { 1.0 }
    });
    let excess = DVector::from_fn(count, |j, _| offsets[j] + dot(normals[j], &free));
    let multipliers = non_negative_minimum(&matrix, &excess);
    let mut step = free;
    responses
        .iter()
        .zip(&multipliers)
        .for_each(|(response, multiplier)| add_scaled(&mut step, -multiplier, response));
    (step, multipliers)
}

/// Minimises `½·xᵀMx − b·x` over `x ≥ 0`, as Lawson and Hanson do for least squares.
fn non_negative_minimum(matrix: &DMatrix<f64>, b: &DVector<f64>) -> Vec<f64> {
    let mut x = vec![0.0; b.len()];
    let mut active: Vec<usize> = Vec::new();
    for _ in 0..ROUNDS_PER_CONSTRAINT * b.len() {
        let violation = |j: usize| b[j] - active.iter().map(|&k| matrix[(j, k)] * x[k]).sum::<f64>();
        let candidates = (0..b.len()).filter(|j| !active.contains(j)).map(|j| (j, violation(j)));
        match candidates.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((worst, violation)) if violation > VIOLATED => active.push(worst),
            _ => break,
        }
        while !active.is_empty() {
            let block = DMatrix::from_fn(active.len(), active.len(), |i, j| matrix[(active[i], active[j])]);
            let Some(factor) = block.cholesky() else { return x };
            let wanted = factor.solve(&DVector::from_fn(active.len(), |i, _| b[active[i]]));
            // Go towards the unconstrained minimum until the first multiplier reaches zero.
            let reach = |i: usize| x[active[i]] / (x[active[i]] - wanted[i]);
            let blocking =
                (0..active.len()).filter(|&i| wanted[i] < 0.0).min_by(|&i, &j| reach(i).total_cmp(&reach(j)));
            let share = blocking.map_or(1.0, reach);
            active.iter().zip(wanted.iter()).for_each(|(&j, wanted)| x[j] += share * (wanted - x[j]));
            let Some(blocking) = blocking else { break };
            x[active.remove(blocking)] = 0.0;
        }
    }
    x
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::numeric::norm;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn one_constraint_gives_the_weighted_projection() {
        // The least ½(p² + 4q²) with p + q ≥ 5 is at (4, 1), where its gradient is 4·(1, 1).
        let (step, multipliers) = solve(&[0.0, 0.0], &[5.0], &[&[-1.0, -1.0]], &|v| vec![v[0], v[1] / 4.0]);
        assert_close(step[0], 4.0, 1e-12, "p");
        assert_close(step[1], 1.0, 1e-12, "q");
        assert_close(multipliers[0], 4.0, 1e-12, "multiplier");
    }

    #[test]
    fn a_constraint_leaves_the_active_set() {
        // 10p ≥ 10 is the more violated at first, but p + q ≥ 4 alone gives (2, 2), which meets it.
        let (step, multipliers) =
            solve(&[0.0, 0.0], &[10.0, 4.0], &[&[-10.0, 0.0], &[-1.0, -1.0]], &<[f64]>::to_vec);
        step.iter().for_each(|&p| assert_close(p, 2.0, 1e-12, "step"));
        assert_eq!(multipliers[0], 0.0);
    }

    #[test]
    fn contradictory_constraints_give_huge_multipliers() {
        let (_, multipliers) = solve(&[0.0], &[1.0, 1.0], &[&[1.0], &[-1.0]], &<[f64]>::to_vec);
        assert!(multipliers.iter().all(|&multiplier| multiplier > 1e9), "{multipliers:?}");
    }

    proptest! {
        #![proptest_config(seeded(200))]

        /// They are necessary and sufficient, since the programme is convex.
        #[test]
        fn the_solution_meets_the_karush_kuhn_tucker_conditions(
            gradient in prop::array::uniform4(-3.0..3.0_f64),
            constraints in prop::collection::vec((-2.0..2.0_f64, prop::array::uniform4(-1.0..1.0_f64)), 1..4),
        ) {
            let (offsets, normals): (Vec<f64>, Vec<&[f64]>) = constraints.iter().map(|c| (c.0, &c.1[..])).unzip();
            let (step, multipliers) = solve(&gradient, &offsets, &normals, &<[f64]>::to_vec);
            let mut residual = step.clone();
            add_scaled(&mut residual, 1.0, &gradient);
            for ((offset, normal), &multiplier) in offsets.iter().zip(normals).zip(&multipliers) {
                let value = offset + dot(normal, &step);
                prop_assert!(multiplier >= 0.0 && value < 1e-8 && (multiplier == 0.0 || value > -1e-8));
                add_scaled(&mut residual, multiplier, normal);
            }
            prop_assert!(norm(&residual) < 1e-8);
        }
    }
}
