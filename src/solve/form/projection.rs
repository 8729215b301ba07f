//! The small quadratic programme in each step of the search, solved in its dual by an active set.

use nalgebra::{DMatrix, DVector};

use crate::numeric::{add_scaled, dot, scaled};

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
    let pulls: Vec<Vec<f64>> = normals.iter().map(|normal| inverse(normal)).collect();
    let matrix = DMatrix::from_fn(count, count, |i, j| {
        dot(normals[i], &pulls[j]) * if i == j { 1.0 + 1e-13 } else { 1.0 }
    });
    let excess = DVector::from_fn(count, |j, _| offsets[j] + dot(normals[j], &free));
    let multipliers = non_negative_minimum(&matrix, &excess);
    let mut step = free;
    pulls.iter().zip(&multipliers).for_each(|(pull, multiplier)| add_scaled(&mut step, -multiplier, pull));
    (step, multipliers)
}

/// Minimises `½·xᵀMx − b·x` over `x ≥ 0`, as Lawson and Hanson do for least squares.
fn non_negative_minimum(matrix: &DMatrix<f64>, b: &DVector<f64>) -> Vec<f64> {
    let mut x = vec![0.0; b.len()];
    let mut active: Vec<usize> = Vec::new();
    for _ in 0..3 * b.len() {
        let violation = |j: usize| b[j] - active.iter().map(|&k| matrix[(j, k)] * x[k]).sum::<f64>();
        let candidates = (0..b.len()).filter(|j| !active.contains(j)).map(|j| (j, violation(j)));
        match candidates.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((worst, violation)) if violation > 1e-12 => active.push(worst),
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
