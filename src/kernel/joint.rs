//! The joint distribution of the variables, and its map from independent standard normal space.
//!
//! This is the Nataf model: P.-L. Liu and A. Der Kiureghian (1986), "Multivariate distribution models with
//! prescribed marginals and covariances", Probabilistic Engineering Mechanics 1(2), 105–112.

use nalgebra::DMatrix;

use crate::dist::Distribution;
use crate::numeric::Interval;

/// Marginals joined by a Gaussian copula: `z = L·u` and `x_i = F_i⁻¹(Φ(z_i))`, where `L` is the Cholesky
/// factor of the correlation matrix of `z`.
#[derive(Clone, Debug, Default)]
pub struct Joint {
    pub marginals: Vec<Distribution>,
    /// Correlations of `z` as `(i, j, rho)`, each pair at most once.
    correlations: Vec<(usize, usize, f64)>,
    /// The non-zero entries of each row of `L`, as `(column, value)`.
    rows: Vec<Vec<(usize, f64)>>,
}

impl Joint {
    pub fn independent(marginals: Vec<Distribution>) -> Self {
        let rows = (0..marginals.len()).map(|i| vec![(i, 1.0)]).collect();
        Self { marginals, correlations: Vec::new(), rows }
    }

    /// `None` if the correlations of `z` do not form a positive definite matrix.
    pub fn correlated(marginals: Vec<Distribution>, correlations: Vec<(usize, usize, f64)>) -> Option<Self> {
        let mut joint = Self::independent(marginals);
        // Only the variables that take part are factored: a sheet may have a thousand others.
        let mut members: Vec<usize> = correlations.iter().flat_map(|&(i, j, _)| [i, j]).collect();
        members.sort_unstable();
        members.dedup();
        let mut matrix = DMatrix::identity(members.len(), members.len());
        for &(i, j, rho) in &correlations {
            let (a, b) = (members.binary_search(&i).ok()?, members.binary_search(&j).ok()?);
            matrix[(a, b)] = rho;
            matrix[(b, a)] = rho;
        }
        let lower = matrix.cholesky()?.unpack();
        for (a, &i) in members.iter().enumerate() {
            joint.rows[i] = (0..=a).map(|b| (members[b], lower[(a, b)])).filter(|e| e.1 != 0.0).collect();
        }
        joint.correlations = correlations;
        Some(joint)
    }

    pub fn dimension(&self) -> usize {
        self.marginals.len()
    }

    pub fn correlations(&self) -> &[(usize, usize, f64)] {
        &self.correlations
    }

    /// The non-zero entries of row `i` of `L`, the diagonal last.
    pub fn row(&self, i: usize) -> &[(usize, f64)] {
        &self.rows[i]
    }

    /// The joint distribution of some of the variables, given in increasing order.
    pub fn subset(&self, variables: &[usize]) -> Self {
        let marginals: Vec<Distribution> = variables.iter().map(|&i| self.marginals[i].clone()).collect();
        let place = |i: usize| variables.binary_search(&i).ok();
        let kept = self.correlations.iter().filter_map(|&(i, j, rho)| Some((place(i)?, place(j)?, rho)));
        Self::correlated(marginals, kept.collect()).expect("a block of a positive definite matrix is one too")
    }

    /// `z = L·u`.
    pub fn correlate(&self, u: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|row| row.iter().map(|&(j, l)| l * u[j]).sum()).collect()
    }

    /// `u = L⁻¹·z`.
    pub fn decorrelate(&self, z: &[f64]) -> Vec<f64> {
        let mut u = vec![0.0; z.len()];
        for (i, row) in self.rows.iter().enumerate() {
            if let Some((&(_, diagonal), earlier)) = row.split_last() {
                u[i] = (z[i] - earlier.iter().map(|&(j, l)| l * u[j]).sum::<f64>()) / diagonal;
            }
        }
        u
    }

    /// `Lᵀ·a`: turns a gradient in `z` into one in `u`.
    pub fn pull_back(&self, by_z: &[f64]) -> Vec<f64> {
        let mut by_u = vec![0.0; by_z.len()];
        for (row, a) in self.rows.iter().zip(by_z) {
            row.iter().for_each(|&(j, l)| by_u[j] += l * a);
        }
        by_u
    }

    /// `L⁻ᵀ·a`: turns a gradient in `u` into one in `z`.
    pub fn gradient_in_z(&self, by_u: &[f64]) -> Vec<f64> {
        let mut by_z = by_u.to_vec();
        for (i, row) in self.rows.iter().enumerate().rev() {
            if let Some((&(_, diagonal), rest)) = row.split_last() {
                by_z[i] /= diagonal;
                rest.iter().for_each(|&(j, l)| by_z[j] -= l * by_z[i]);
            }
        }
        by_z
    }

    /// The variables' own values at the point `u`.
    pub fn physical(&self, u: &[f64]) -> Vec<f64> {
        self.marginals.iter().zip(self.correlate(u)).map(|(marginal, z)| marginal.at_normal(z)).collect()
    }

    /// Each variable's range, out to a standard normal value of `reach` each way.
    pub fn ranges(&self, reach: f64) -> Vec<Interval> {
        let range = |marginal: &Distribution| {
            Interval::spanning(marginal.at_normal(-reach), marginal.at_normal(reach))
        };
        self.marginals.iter().map(range).collect()
    }

    pub fn means(&self) -> Vec<f64> {
        self.marginals.iter().map(Distribution::mean).collect()
    }
}
