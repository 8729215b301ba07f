//! Gauss–Jordan elimination that keeps track of which equations went into each result.
//!
//! The right sides are formulas of random variables, so what is wanted is weights on them, not numbers.

/// A result this much smaller than the terms that it came from is rounding, and is zero on paper.
const CANCELLED: f64 = 1e-11;

pub struct Elimination {
    /// For each unknown that the equations fix, the weight of each equation's right side in its value.
    pub solutions: Vec<Option<Vec<f64>>>,
    /// Weights that make the left sides cancel, one set for each equation that adds nothing to the others.
    pub redundancies: Vec<Vec<f64>>,
    /// The sign of the determinant, where there are as many equations as unknowns.
    pub sign: f64,
}

/// Each row holds one equation's coefficients of the `unknowns`.
pub fn eliminate(mut rows: Vec<Vec<f64>>, unknowns: usize) -> Elimination {
    let count = rows.len();
    for (index, row) in rows.iter_mut().enumerate() {
        // Equations of forces and of moments differ in scale, which must not decide the pivots.
        let largest = row.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
        row.extend((0..count).map(|other| f64::from(u8::from(other == index))));
        row.iter_mut().for_each(|entry| *entry /= if largest > 0.0 { largest } else { 1.0 });
    }
    let (mut pivots, mut rank, mut sign) = (vec![None; unknowns], 0, 1.0);
    for (column, pivot_row) in pivots.iter_mut().enumerate() {
        let best =
            (rank..count).rev().max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        let Some(best) = best.filter(|&best| rows[best][column] != 0.0) else { continue };
        rows.swap(rank, best);
        let size = rows[rank][column];
        sign *= if best == rank { size.signum() } else { -size.signum() };
        let pivot: Vec<f64> = rows[rank].iter().map(|entry| entry / size).collect();
        for row in rows.iter_mut().filter(|row| row[column] != 0.0) {
            let multiple = row[column];
            for (entry, pivot) in row.iter_mut().zip(&pivot) {
                let rest = *entry - multiple * pivot;
                *entry = if rest.abs() < CANCELLED * entry.abs() { 0.0 } else { rest };
            }
        }
        rows[rank] = pivot;
        *pivot_row = Some(rank);
        rank += 1;
    }
    let solution = |row: &Vec<f64>| {
        let (coefficients, weights) = row.split_at(unknowns);
        (coefficients.iter().filter(|entry| **entry != 0.0).count() == 1).then(|| weights.to_vec())
    };
    Elimination {
        solutions: pivots.iter().map(|pivot| solution(&rows[(*pivot)?])).collect(),
        redundancies: rows[rank..].iter().map(|row| row[unknowns..].to_vec()).collect(),
        sign,
    }
}
