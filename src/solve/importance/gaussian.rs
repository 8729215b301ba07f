//! One component of the sampling density: a normal distribution that is round except along a few axes.

use nalgebra::DMatrix;

use crate::numeric::{add_scaled, distance_squared, dot, moved, norm, scaled};
use crate::solve::sampling::effective_size;

/// Past this, a covariance matrix costs too much and is too noisy to help.
const MOST_VARIABLES: usize = 160;

#[derive(Clone)]
pub struct Gaussian {
    mean: Vec<f64>,
    /// The standard deviation across all the axes.
    spread: f64,
    axes: Vec<Axis>,
    ln_peak: f64,
}

#[derive(Clone)]
struct Axis {
    direction: Vec<f64>,
    spread: f64,
    /// Where the mean lies along it.
    centre: f64,
}

impl Gaussian {
    pub fn round(mean: Vec<f64>, spread: f64) -> Self {
        Self::new(mean, spread, Vec::new())
    }

    fn new(mean: Vec<f64>, spread: f64, axes: Vec<(Vec<f64>, f64)>) -> Self {
        let ln_volume = axes.iter().map(|axis| libm::log(axis.1 / spread)).sum::<f64>()
            + mean.len() as f64 * libm::log(spread);
        let axes = axes
            .into_iter()
            .map(|(direction, spread)| Axis { centre: dot(&direction, &mean), direction, spread })
            .collect();
        Self { mean, spread, axes, ln_peak: -ln_volume }
    }

    /// Fits weighted points. `independent` is the share of them that count as independent.
    ///
    /// In many dimensions most of a sample covariance is noise, which would ruin the weights. So only the
    /// eigenvalues outside the range that noise explains (Marchenko and Pastur) become axes.
    pub fn fit(points: &[&[f64]], weights: &[f64], independent: f64) -> Self {
        let (dimension, total) = (points[0].len(), weights.iter().sum::<f64>());
        let mut mean = vec![0.0; dimension];
        points.iter().zip(weights).for_each(|(point, weight)| add_scaled(&mut mean, weight / total, point));
        let size = independent * effective_size(weights);
        let noise = (dimension as f64 / size).sqrt();
        if size < 4.0 {
            return Self::round(mean, 1.0);
        }
        let centred: Vec<Vec<f64>> = (points.iter().zip(weights))
            .map(|(point, weight)| scaled(&moved(point, -1.0, &mean), (weight / total).sqrt()))
            .collect();
        let trace: f64 = centred.iter().map(|offset| dot(offset, offset)).sum();
        let eigen = (noise < 0.7 && dimension <= MOST_VARIABLES)
            .then(|| covariance(&centred).try_symmetric_eigen(1e-12, 100 * dimension));
        let mut axes: Vec<(Vec<f64>, f64)> = match eigen.flatten() {
            Some(eigen) => {
                let mut values: Vec<f64> = eigen.eigenvalues.iter().copied().collect();
                values.sort_by(f64::total_cmp);
                let [low, high] =
                    [0.95 - noise, 1.05 + noise].map(|edge| edge * edge * values[dimension / 2]);
                let columns = (0..dimension).filter(|&i| !(low..=high).contains(&eigen.eigenvalues[i]));
                columns
                    .map(|i| (eigen.eigenvectors.column(i).iter().copied().collect(), eigen.eigenvalues[i]))
                    .collect()
            }
            None if dimension > 8 && norm(&mean) > 1.0 => {
                let outward = scaled(&mean, 1.0 / norm(&mean));
                let variance =
                    centred.iter().map(|offset| dot(offset, &outward)).map(|along| along * along).sum();
                vec![(outward, variance)]
            }
            None => Vec::new(),
        };
        let rest =
            (trace - axes.iter().map(|axis| axis.1).sum::<f64>()) / (dimension - axes.len()).max(1) as f64;
        let floor = (1e-10 * trace).max(1e-18);
        axes.iter_mut().for_each(|axis| axis.1 = axis.1.max(floor).sqrt());
        Self::new(mean, rest.max(floor).sqrt(), axes)
    }

    /// A wider copy, whose narrow directions are up to `factor` times as wide. A failure region's tail is
    /// heavier than a fitted normal's, and a density that is too narrow gives weights without bound.
    pub fn widened(&self, factor: f64) -> Self {
        let slack = 1.0 + 0.2 * factor.min(2.0) / (self.mean.len() as f64).max(2.0);
        let widen = |spread: f64| (slack * spread).max((factor * spread).min(1.0));
        let spread = widen(self.spread);
        let axes = self.axes.iter().map(|axis| (axis.direction.clone(), widen(axis.spread)));
        Self::new(self.mean.clone(), spread, axes.filter(|axis| axis.1 != spread).collect())
    }

    /// Turns standard normal `u` into a draw from this distribution.
    pub fn shape(&self, u: &mut [f64]) {
        for axis in &self.axes {
            let along = dot(u, &axis.direction);
            add_scaled(u, along * (axis.spread / self.spread - 1.0), &axis.direction);
        }
        u.iter_mut().zip(&self.mean).for_each(|(u, mean)| *u = mean + self.spread * *u);
    }

    /// The logarithm of the density, less the term in 2π that all normals share.
    pub fn ln_density(&self, u: &[f64]) -> f64 {
        let (mut across, mut along_axes) = (distance_squared(u, &self.mean), 0.0);
        for axis in &self.axes {
            let along = dot(u, &axis.direction) - axis.centre;
            across -= along * along;
            along_axes += along * along / (axis.spread * axis.spread);
        }
        self.ln_peak - 0.5 * (across.max(0.0) / (self.spread * self.spread) + along_axes)
    }

    /// The work of one density, in units of an event's cost.
    pub fn cost(&self) -> f64 {
        12.0 + (1 + self.axes.len()) as f64 * (4.0 + 0.5 * self.mean.len() as f64)
    }
}

fn covariance(centred: &[Vec<f64>]) -> DMatrix<f64> {
    let dimension = centred[0].len();
    let mut lower = vec![0.0; dimension * dimension];
    for offset in centred {
        for (i, row) in lower.chunks_mut(dimension).enumerate() {
            add_scaled(&mut row[..=i], offset[i], offset);
        }
    }
    DMatrix::from_fn(dimension, dimension, |i, j| lower[i.max(j) * dimension + i.min(j)])
}
