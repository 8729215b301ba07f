//! Covering failing points with a few normal distributions, by weighted k-means.
//!
//! The largest weights are truncated, after E. L. Ionides, "Truncated importance sampling", Journal of
//! Computational and Graphical Statistics 17 (2008), 295–311. This touches only the fit, never the estimate.

use super::gaussian::Gaussian;
use crate::numeric::{add_scaled, distance_squared, scaled};
use crate::solve::sampling::{Failures, effective_size, resample};

/// The failures are resampled to this many. More would give a steadier fit, and a slower one.
const MOST_POINTS: usize = 4000;
/// Rounds of Lloyd's algorithm. The clusters only have to cover the points, so they need not converge.
const ROUNDS: usize = 5;
/// A cluster needs this many effective points for each variable, or its covariance is mostly noise.
const POINTS_PER_VARIABLE: usize = 12;
/// It needs this many more, whatever the dimension.
const POINTS_PER_CLUSTER: usize = 10;
/// Of n weights, this times √n are truncated. More would steady the fit, and bias it towards the last
/// density.
const TRUNCATED_PER_ROOT: f64 = 0.5;

/// Up to `most` components with their shares. `independent` is the share of the points that count as independent.
pub fn fit_clusters(failures: &Failures, most: usize, independent: f64) -> Vec<(Gaussian, f64)> {
    if failures.is_empty() {
        return Vec::new();
    }
    let (points, weights) = truncated(failures);
    let size = independent * effective_size(&weights);
    let count = ((size / (POINTS_PER_VARIABLE * points[0].len() + POINTS_PER_CLUSTER) as f64) as usize)
        .clamp(1, most);
    let mut centres = first_centres(&points, &weights, count);
    let mut members: Vec<Vec<usize>> = Vec::new();
    for _ in 0..ROUNDS {
        members = vec![Vec::new(); centres.len()];
        points.iter().enumerate().for_each(|(index, point)| members[nearest(&centres, point).0].push(index));
        members.retain(|cluster| cluster.iter().any(|&i| weights[i] > 0.0));
        let centre = |cluster: &Vec<usize>| {
            let mut sum = vec![0.0; points[0].len()];
            cluster.iter().for_each(|&i| add_scaled(&mut sum, weights[i], points[i]));
            scaled(&sum, 1.0 / cluster.iter().map(|&i| weights[i]).sum::<f64>())
        };
        centres = members.iter().map(centre).collect();
    }
    let total: f64 = weights.iter().sum();
    let fit = |cluster: &Vec<usize>| {
        let (points, weights): (Vec<&[f64]>, Vec<f64>) =
            cluster.iter().map(|&i| (points[i], weights[i])).unzip();
        (Gaussian::fit(&points, &weights, independent), weights.iter().sum::<f64>() / total)
    };
    members.iter().map(fit).collect()
}

/// A resample of the failures, after truncating the largest weights so that they cannot dominate a fit.
pub fn truncated(failures: &Failures) -> (Vec<&[f64]>, Vec<f64>) {
    let mut order = failures.ln_weights.clone();
    let rank = (TRUNCATED_PER_ROOT * (order.len() as f64).sqrt()) as usize;
    let cap = *order.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
    let weights: Vec<f64> =
        failures.ln_weights.iter().map(|ln_weight| libm::exp((ln_weight - cap).min(0.0))).collect();
    let picks = resample(&weights, MOST_POINTS, 0.5);
    picks.chunk_by(|a, b| a == b).map(|same| (failures.point(same[0]), same.len() as f64)).unzip()
}

/// As k-means++, but by the fourth power of the distance, which favours far regions. Each draw takes its
/// median, so that no random numbers are needed.
fn first_centres(points: &[&[f64]], weights: &[f64], count: usize) -> Vec<Vec<f64>> {
    let mut centres = vec![points[resample(weights, 1, 0.5)[0]].to_vec()];
    while centres.len() < count {
        let score = |(point, weight): (&&[f64], &f64)| {
            let square = nearest(&centres, point).1;
            weight * square * square
        };
        let scores: Vec<f64> = points.iter().zip(weights).map(score).collect();
        centres.push(points[resample(&scores, 1, 0.5)[0]].to_vec());
    }
    centres
}

fn nearest(centres: &[Vec<f64>], point: &[f64]) -> (usize, f64) {
    let distances = centres.iter().map(|centre| distance_squared(centre, point)).enumerate();
    distances.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}
