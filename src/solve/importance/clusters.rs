//! Covering failing points with a few normal distributions, by weighted k-means.

use super::gaussian::Gaussian;
use crate::numeric::{add_scaled, distance_squared, scaled};
use crate::solve::sampling::{Failures, effective_size, resample};

const MOST_POINTS: usize = 4000;
const ROUNDS: usize = 5;

/// Up to `most` components with their shares. `independent` is the share of the points that count as independent.
pub fn cover(failures: &Failures, most: usize, independent: f64) -> Vec<(Gaussian, f64)> {
    if failures.is_empty() {
        return Vec::new();
    }
    let (points, weights) = thinned(failures);
    let size = independent * effective_size(&weights);
    let count = ((size / (12 * points[0].len() + 10) as f64) as usize).clamp(1, most);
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

/// The points that matter, with the few largest weights cut down so that they cannot rule a fit.
pub fn thinned(failures: &Failures) -> (Vec<&[f64]>, Vec<f64>) {
    let mut order = failures.ln_weights.clone();
    let rank = (0.5 * (order.len() as f64).sqrt()) as usize;
    let cap = *order.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
    let weights: Vec<f64> =
        failures.ln_weights.iter().map(|ln_weight| libm::exp((ln_weight - cap).min(0.0))).collect();
    let picks = resample(&weights, MOST_POINTS, 0.5);
    picks.chunk_by(|a, b| a == b).map(|same| (failures.point(same[0]), same.len() as f64)).unzip()
}

/// As k-means++, but taking the median of each draw so that no random numbers are needed.
fn first_centres(points: &[&[f64]], weights: &[f64], count: usize) -> Vec<Vec<f64>> {
    let mut centres = vec![points[resample(weights, 1, 0.5)[0]].to_vec()];
    while centres.len() < count {
        let pull = |(point, weight): (&&[f64], &f64)| {
            let square = nearest(&centres, point).1;
            weight * square * square
        };
        let pulls: Vec<f64> = points.iter().zip(weights).map(pull).collect();
        centres.push(points[resample(&pulls, 1, 0.5)[0]].to_vec());
    }
    centres
}

fn nearest(centres: &[Vec<f64>], point: &[f64]) -> (usize, f64) {
    let distances = centres.iter().map(|centre| distance_squared(centre, point)).enumerate();
    distances.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}
