//! One component of the sampling density: a normal distribution with its own spread in each coordinate,
//! stretched or squeezed along a few further axes.
//!
//! V. A. Marchenko and L. A. Pastur, "Distribution of eigenvalues for some sets of random matrices",
//! Mathematics of the USSR-Sbornik 1 (1967), 457–483.

use nalgebra::DMatrix;

use crate::numeric::{add_scaled, dot, moved, norm, scaled, weighted_distance_squared};
use crate::solve::sampling::effective_size;

/// Past this, a covariance matrix costs too much and is too noisy to help.
const MOST_VARIABLES: usize = 160;
/// Up to this, the principal axes describe the whole covariance, so all coordinates share one spread.
const FEW_VARIABLES: usize = 10;
/// Noise alone gives eigenvalues within (1 ± noise)² in the limit. A finite sample strays a little past
/// that, so these stand in for the 1.
const LOWER_EDGE: f64 = 0.95;
const UPPER_EDGE: f64 = 1.05;
/// Fewer effective points than this say nothing about a spread, and get a unit normal.
const FEWEST_POINTS: f64 = 4.0;
/// Points with a total variance under this are copies of one point, but for rounding.
const COINCIDENT: f64 = 1e-24;
/// As a share of the total. It keeps the logarithm finite where a coordinate does not vary.
const LEAST_COORDINATE_VARIANCE: f64 = 1e-12;
/// As a share of the total. It keeps the density finite where the points lie in a plane.
const LEAST_AXIS_VARIANCE: f64 = 1e-10;
/// With n narrow directions, each is widened by the factor to the power of this over √n. So two get the whole
/// factor, and many still overlap the fit.
const WIDENING_LIMIT: f64 = 1.5;
/// Every direction widens by this times the factor, over the dimension. More gives safer tails and fewer
/// useful samples.
const SLACK_RATE: f64 = 0.2;
/// An axis that changes the spread by less than this share is not worth its cost in each density.
const LEAST_STRETCH: f64 = 0.02;
/// The limit on √(variables / points). With under about two points a variable, eigenvectors are mostly noise.
const MOST_NOISE: f64 = 0.7;
/// Far finer than the sampling noise in the matrix.
const EIGEN_TOLERANCE: f64 = 1e-12;
/// Iterations for each variable. A few are usual: the limit only ends a run on a matrix that is not finite.
const EIGEN_SWEEPS: usize = 100;

#[derive(Clone)]
pub struct Gaussian {
    mean: Vec<f64>,
    spreads: Vec<f64>,
    /// One over each spread.
    inverse_spreads: Vec<f64>,
    axes: Vec<Axis>,
    ln_peak: f64,
}

#[derive(Clone)]
struct Axis {
    /// A unit vector, in coordinates that are divided by their spreads.
    direction: Vec<f64>,
    stretch: f64,
    /// `projector·u − centre` is how far `u` lies along it.
    projector: Vec<f64>,
    centre: f64,
}

fn times(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a * b).collect()
}

impl Gaussian {
    pub fn isotropic(mean: Vec<f64>, spread: f64) -> Self {
        Self::new(vec![spread; mean.len()], mean, Vec::new())
    }

    /// A unit normal, but for its spreads along some unit vectors at right angles to each other.
    pub fn with_axes(mean: Vec<f64>, axes: Vec<(Vec<f64>, f64)>) -> Self {
        Self::new(vec![1.0; mean.len()], mean, axes)
    }

    fn new(spreads: Vec<f64>, mean: Vec<f64>, axes: Vec<(Vec<f64>, f64)>) -> Self {
        let ln_volume: f64 =
            spreads.iter().chain(axes.iter().map(|axis| &axis.1)).map(|&size| libm::log(size)).sum();
        let inverse_spreads: Vec<f64> = spreads.iter().map(|spread| 1.0 / spread).collect();
        let axis = |(direction, stretch): (Vec<f64>, f64)| {
            let projector = times(&direction, &inverse_spreads);
            Axis { centre: dot(&projector, &mean), direction, stretch, projector }
        };
        Self {
            axes: axes.into_iter().map(axis).collect(),
            mean,
            spreads,
            inverse_spreads,
            ln_peak: -ln_volume,
        }
    }

    /// Fits weighted points. `independent` is the share of them that count as independent.
    ///
    /// In many dimensions most of what a sample shows is noise, which would ruin the weights. So the mean
    /// and the spreads are shrunk by as much as noise explains, as James and Stein do.
    pub fn fit(points: &[&[f64]], weights: &[f64], independent: f64) -> Self {
        let (dimension, total) = (points[0].len(), weights.iter().sum::<f64>());
        let mut mean = vec![0.0; dimension];
        points.iter().zip(weights).for_each(|(point, weight)| add_scaled(&mut mean, weight / total, point));
        let size = independent * effective_size(weights);
        let offset =
            |(point, weight): (&&[f64], &f64)| scaled(&moved(point, -1.0, &mean), (weight / total).sqrt());
        let centred: Vec<Vec<f64>> = points.iter().zip(weights).map(offset).collect();
        let mut variances = vec![0.0; dimension];
        centred.iter().for_each(|offset| add_scaled(&mut variances, 1.0, &times(offset, offset)));
        let trace: f64 = variances.iter().sum();
        if size < FEWEST_POINTS || trace < COINCIDENT {
            return Self::isotropic(mean, 1.0);
        }
        let mean = scaled(&mean, (1.0 - trace / size / dot(&mean, &mean)).max(0.0));

        let logs: Vec<f64> = variances
            .iter()
            .map(|&variance| libm::log(variance.max(LEAST_COORDINATE_VARIANCE * trace)))
            .collect();
        let typical = logs.iter().sum::<f64>() / dimension as f64;
        let scatter =
            logs.iter().map(|log| (log - typical) * (log - typical)).sum::<f64>() / dimension as f64;
        let shrinkage_weight =
            if dimension > FEW_VARIABLES { (1.0 - 2.0 / size / scatter).max(0.0) } else { 0.0 };
        let inverse_spreads: Vec<f64> =
            logs.iter().map(|log| libm::exp(-0.5 * (typical + shrinkage_weight * (log - typical)))).collect();
        let standard: Vec<Vec<f64>> = centred.iter().map(|offset| times(offset, &inverse_spreads)).collect();

        let mut axes = principal_axes(&standard, size, &times(&mean, &inverse_spreads));
        let trace: f64 = standard.iter().map(|offset| dot(offset, offset)).sum();
        let rest =
            (trace - axes.iter().map(|axis| axis.1).sum::<f64>()) / (dimension - axes.len()).max(1) as f64;
        let deviation = |variance: f64| variance.max(LEAST_AXIS_VARIANCE * trace).sqrt();
        axes.iter_mut().for_each(|axis| axis.1 = deviation(axis.1) / deviation(rest));
        Self::new(inverse_spreads.iter().map(|inverse| deviation(rest) / inverse).collect(), mean, axes)
    }

    /// A wider copy, whose narrow directions are up to `factor` times as wide. A failure region's tail is
    /// heavier than a fitted normal's, and a density that is too narrow gives weights without bound.
    pub fn widened(&self, factor: f64) -> Self {
        let along = |spreads: &[f64], axis: &Axis| norm(&times(spreads, &axis.direction));
        let sizes = self
            .spreads
            .iter()
            .copied()
            .chain(self.axes.iter().map(|axis| axis.stretch * along(&self.spreads, axis)));
        // Widening many directions at once would leave few samples where the fit is.
        let narrowness = |size: f64| (-libm::log(size) / libm::log(factor)).clamp(0.0, 1.0);
        let count: f64 = sizes.map(narrowness).map(|share| share * share).sum();
        let each = libm::pow(factor, (WIDENING_LIMIT / count.sqrt()).min(1.0));
        let slack = 1.0 + SLACK_RATE * factor.min(2.0) / (self.mean.len() as f64).max(2.0);
        let widen = |size: f64| (slack * size).max((each * size).min(1.0));
        let spreads: Vec<f64> = self.spreads.iter().map(|&spread| widen(spread)).collect();
        let axis = |axis: &Axis| {
            (axis.direction.clone(), widen(axis.stretch * along(&self.spreads, axis)) / along(&spreads, axis))
        };
        let axes = self.axes.iter().map(axis).filter(|axis| (axis.1 - 1.0).abs() > LEAST_STRETCH).collect();
        Self::new(spreads, self.mean.clone(), axes)
    }

    /// Turns standard normal `u` into a draw from this distribution.
    pub fn transform(&self, u: &mut [f64]) {
        for axis in &self.axes {
            let along = dot(u, &axis.direction);
            add_scaled(u, along * (axis.stretch - 1.0), &axis.direction);
        }
        u.iter_mut()
            .zip(&self.mean)
            .zip(&self.spreads)
            .for_each(|((u, mean), spread)| *u = mean + spread * *u);
    }

    /// The logarithm of the density, less the term in 2π that all normals share.
    pub fn ln_density(&self, u: &[f64]) -> f64 {
        let (mut across, mut along_axes) =
            (weighted_distance_squared(u, &self.mean, &self.inverse_spreads), 0.0);
        for axis in &self.axes {
            let along = dot(u, &axis.projector) - axis.centre;
            across -= along * along;
            along_axes += along * along / (axis.stretch * axis.stretch);
        }
        self.ln_peak - 0.5 * (across.max(0.0) + along_axes)
    }

    /// The work of one density, in units of an event's cost: an exponential, and a dot product for the mean
    /// and for each axis.
    pub fn cost(&self) -> f64 {
        12.0 + (1 + self.axes.len()) as f64 * (4.0 + 0.5 * self.mean.len() as f64)
    }
}

/// The directions, with their variances, whose eigenvalues lie outside the range that noise explains in
/// `size` points (Marchenko and Pastur). With too few points to tell, the only axis is along `outward`.
fn principal_axes(centred: &[Vec<f64>], size: f64, outward: &[f64]) -> Vec<(Vec<f64>, f64)> {
    let dimension = outward.len();
    let noise = (dimension as f64 / size).sqrt();
    let eigen = (noise < MOST_NOISE && dimension <= MOST_VARIABLES)
        .then(|| covariance(centred).try_symmetric_eigen(EIGEN_TOLERANCE, EIGEN_SWEEPS * dimension));
    match eigen.flatten() {
        Some(eigen) => {
            let mut values: Vec<f64> = eigen.eigenvalues.iter().copied().collect();
            values.sort_by(f64::total_cmp);
            let [low, high] =
                [LOWER_EDGE - noise, UPPER_EDGE + noise].map(|edge| edge * edge * values[dimension / 2]);
            let columns = (0..dimension).filter(|&i| !(low..=high).contains(&eigen.eigenvalues[i]));
            columns
                .map(|i| (eigen.eigenvectors.column(i).iter().copied().collect(), eigen.eigenvalues[i]))
                .collect()
        }
        None if dimension > FEW_VARIABLES && norm(outward) > 1.0 => {
            let direction = scaled(outward, 1.0 / norm(outward));
            let variance =
                centred.iter().map(|offset| dot(offset, &direction)).map(|along| along * along).sum();
            vec![(direction, variance)]
        }
        None => Vec::new(),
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
