//! How the limit state bends at a stationary point: the test for a minimum, and SORM's input.

use std::cell::Cell;

use nalgebra::DMatrix;

use super::search::Stationary;
use super::{Point, Surface};
use crate::numeric::{add_scaled, dot, moved, norm, scaled};
use crate::solve::linear;

/// The work grows with the cube of the dimension.
const MOST_VARIABLES: usize = 250;
/// The step for central differences of the gradient, in standard deviations. Truncation errs by about its
/// square, and rounding by less.
const STEP: f64 = 1e-4;
/// An eigenvalue of the Lagrangian's Hessian within this of zero counts as zero, given the error of the point
/// and of the differences.
const FLAT: f64 = 1e-4;
/// Far finer than the differences that fill the matrix.
const EIGEN_TOLERANCE: f64 = 1e-13;
/// Iterations for each variable. A few are usual: the limit only ends a run on a matrix that is not finite.
const EIGEN_SWEEPS: usize = 100;
/// A unit vector with less than this left after orthogonalisation lies in the span of those before it.
const DEPENDENT: f64 = 1e-6;

/// Positive where the failure region curves away from the origin. `None` at a kink or a rough spot.
pub fn principal_curvatures(surface: &Surface, point: &Point) -> Option<Vec<f64>> {
    let [(constraint, _)] = point.active[..] else { return None };
    let mut curvatures: Vec<f64> = reduced_hessian_eigenpairs(surface, &point.u, &[(constraint, 1.0)])?
        .into_iter()
        .map(|axis| axis.0)
        .collect();
    curvatures.sort_by(f64::total_cmp);
    Some(curvatures)
}

/// How the distance from the origin behaves along the surface, about a stationary point.
pub enum Shape {
    Minimum,
    /// It stays the same in some direction.
    Flat,
    /// It falls in this direction.
    Saddle(Vec<f64>),
}

pub fn shape(surface: &Surface, point: &Stationary, spent: &Cell<u64>) -> Shape {
    if is_plane(surface) {
        return Shape::Minimum;
    }
    spent.set(spent.get() + 2 * point.u.len() as u64);
    let axes = reduced_hessian_eigenpairs(surface, &point.u, &point.active).unwrap_or_default();
    match axes.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((eigenvalue, direction)) if 1.0 + eigenvalue < -FLAT => Shape::Saddle(direction),
        Some((eigenvalue, _)) if 1.0 + eigenvalue < FLAT => Shape::Flat,
        _ => Shape::Minimum,
    }
}

fn is_plane(surface: &Surface) -> bool {
    let event = &surface.event;
    let (graph, margin) = event.in_problem_space();
    linear::affine_form(event.problem, &graph, margin)
        .is_some_and(|affine| linear::all_normal(event.problem, &affine.linear))
}

/// Eigenvalues and eigenvectors of the weighted sum of the constraints' Hessians, along the surface.
fn reduced_hessian_eigenpairs(
    surface: &Surface,
    u: &[f64],
    weights: &[(usize, f64)],
) -> Option<Vec<(f64, Vec<f64>)>> {
    if u.len() > MOST_VARIABLES {
        return None;
    }
    let here = surface.tangents(u)?;
    let normals: Vec<Vec<f64>> = weights.iter().map(|&(j, _)| here[j].normal.clone()).collect();
    let basis = complement(normals, u.len());
    // Central differences of the exact gradient. Along the surface, a unit normal turns at the curvature.
    let normal_rate = |axis: &Vec<f64>| -> Option<Vec<f64>> {
        let mut rate = vec![0.0; u.len()];
        for side in [-1.0, 1.0] {
            let there = surface.tangents(&moved(u, side * STEP, axis))?;
            weights.iter().for_each(|&(j, weight)| {
                add_scaled(&mut rate, side * weight / (2.0 * STEP), &there[j].normal)
            });
        }
        Some(rate)
    };
    let rates: Vec<Vec<f64>> = basis.iter().map(normal_rate).collect::<Option<_>>()?;
    if basis.is_empty() {
        return Some(Vec::new());
    }
    let matrix = DMatrix::from_fn(basis.len(), basis.len(), |i, j| {
        0.5 * (dot(&basis[i], &rates[j]) + dot(&basis[j], &rates[i]))
    });
    let eigen = matrix.try_symmetric_eigen(EIGEN_TOLERANCE, EIGEN_SWEEPS * basis.len())?;
    let in_space = |column: usize| {
        let mut vector = vec![0.0; u.len()];
        basis
            .iter()
            .enumerate()
            .for_each(|(row, axis)| add_scaled(&mut vector, eigen.eigenvectors[(row, column)], axis));
        (eigen.eigenvalues[column], vector)
    };
    Some((0..basis.len()).map(in_space).collect())
}

/// An orthonormal basis of all that is at right angles to `normals`, by Gram-Schmidt.
fn complement(normals: Vec<Vec<f64>>, dimension: usize) -> Vec<Vec<f64>> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let add = |basis: &mut Vec<Vec<f64>>, mut vector: Vec<f64>| {
        // Twice over, since one pass loses orthogonality to rounding.
        for axis in basis.iter().chain(basis.iter()) {
            let along = dot(&vector, axis);
            add_scaled(&mut vector, -along, axis);
        }
        let length = norm(&vector);
        if length > DEPENDENT {
            basis.push(scaled(&vector, 1.0 / length));
        }
    };
    normals.into_iter().for_each(|normal| add(&mut basis, normal));
    let spanned = basis.len();
    (0..dimension)
        .for_each(|axis| add(&mut basis, (0..dimension).map(|i| f64::from(u8::from(i == axis))).collect()));
    basis.split_off(spanned)
}
