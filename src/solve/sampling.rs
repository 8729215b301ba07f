//! What the sampling methods share: their budget, their random streams and their failing points.

use super::event::Event;
use super::{Activity, Progress, Stage, TracePoint};
use crate::kernel::{Evaluator, Stream};
use crate::numeric::{dot, norm};

/// Up to this many events each get a whole budget. More share that total, so that the wait stays the same.
const FULL_BUDGET_EVENTS: f64 = 3.0;
/// The least share of a budget that an event gets: past a hundred events, the wait grows instead.
const LEAST_SCALE: f64 = 0.03;
/// Each thread needs its own compiled evaluator, and a batch has too few jobs to keep more of them busy.
const MOST_THREADS: usize = 8;
/// Starting points are picked from about this many failures, which keeps the sort cheap.
const MOST_CANDIDATES: usize = 500;
/// Starts in closer directions than this tend to reach the same design point.
const COS_30_DEGREES: f64 = 0.866;
/// A term under e⁻³⁰ ≈ 10⁻¹³ of the largest is not worth its exponential.
const LN_NEGLIGIBLE: f64 = -30.0;

/// Keeps each method's random numbers apart from the others', and from crude Monte Carlo's.
#[derive(Clone, Copy)]
pub enum Purpose {
    Starts = 101,
    Undefined,
    Balance,
    Subset,
    Annealing,
    Importance,
    Sizes,
}

/// The work that a method may do, and the seed and threads that it does it with. Work is counted in units of
/// [`Event::cost`], so the answer does not depend on the machine.
#[derive(Clone, Copy)]
pub struct Budget {
    pub seed: u64,
    pub threads: usize,
    /// Scales every budget: below 1 when many modes share the time, above it for a second attempt.
    pub scale: f64,
    /// A second attempt draws new numbers.
    pub attempt: u64,
    /// The most samples that a method may draw, as the user set it.
    pub most_samples: u64,
}

impl Budget {
    pub fn stream(&self, purpose: Purpose, chunk: u64) -> Stream {
        Stream::new(self.seed, purpose as u64 | self.attempt << 16, chunk)
    }

    /// The budget for each of `count` events, so that a sheet of many modes still answers soon.
    pub fn shared_by(&self, count: usize) -> Self {
        Self { scale: self.scale * (FULL_BUDGET_EVENTS / count as f64).clamp(LEAST_SCALE, 1.0), ..*self }
    }

    /// How many evaluations of this `cost` fit in `work`.
    pub fn affords(&self, work: f64, cost: f64) -> usize {
        (self.scale * work / cost) as usize
    }

    /// An evaluator for each thread.
    pub fn evaluators(&self, event: &Event) -> Vec<MarginEvaluator> {
        vec![MarginEvaluator::new(event); self.threads.clamp(1, MOST_THREADS)]
    }
}

/// Tells the caller what is running, and how its estimate stands.
pub struct ProgressReporter<'a>(pub &'a mut dyn FnMut(Progress));

impl ProgressReporter<'_> {
    pub fn report(&mut self, activity: Activity, event: &Event, point: Option<TracePoint>) {
        let subject = Some(event.subject.name(event.problem).into());
        (self.0)(Progress { stage: Stage { activity, subject }, point });
    }
}

/// Evaluates an event's margin at points of standard normal space, which lie one after another in a slice.
#[derive(Clone)]
pub struct MarginEvaluator {
    evaluator: Evaluator,
    pub dimension: usize,
    pub evaluations: u64,
}

impl MarginEvaluator {
    pub fn new(event: &Event) -> Self {
        Self {
            evaluator: Evaluator::new(&event.graph, &[event.margin], &event.joint),
            dimension: event.dimension(),
            evaluations: 0,
        }
    }

    pub fn margins(&mut self, points: &[f64]) -> Vec<f64> {
        let mut margins = vec![0.0; points.len() / self.dimension];
        self.evaluator.eval(points, &mut margins);
        self.evaluations += margins.len() as u64;
        margins
    }

    /// Normal points about the origin, with standard deviation `spread`.
    pub fn draw(&self, stream: &mut Stream, count: usize, spread: f64) -> Vec<f64> {
        let mut points = vec![0.0; count * self.dimension];
        stream.fill_normal(&mut points);
        points.iter_mut().for_each(|u| *u *= spread);
        points
    }
}

/// Failing points, weighted to stand for the distribution of failures.
#[derive(Clone, Default)]
pub struct Failures {
    pub points: Vec<f64>,
    pub ln_weights: Vec<f64>,
}

impl Failures {
    pub fn even(points: Vec<f64>, dimension: usize) -> Self {
        Self { ln_weights: vec![0.0; points.len() / dimension], points }
    }

    pub fn len(&self) -> usize {
        self.ln_weights.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ln_weights.is_empty()
    }

    pub fn point(&self, index: usize) -> &[f64] {
        let dimension = self.points.len() / self.len();
        &self.points[index * dimension..][..dimension]
    }

    pub fn push(&mut self, point: &[f64], ln_weight: f64) {
        self.points.extend_from_slice(point);
        self.ln_weights.push(ln_weight);
    }

    pub fn append(&mut self, other: &Self) {
        self.points.extend_from_slice(&other.points);
        self.ln_weights.extend_from_slice(&other.ln_weights);
    }

    /// The weights, scaled to sum to 1.
    pub fn weights(&self) -> Vec<f64> {
        let total = ln_sum(&self.ln_weights);
        self.ln_weights.iter().map(|ln_weight| libm::exp(ln_weight - total)).collect()
    }

    /// Starts for FORM's search: a few of the points, near the origin and in different directions.
    pub fn starting_points(&self, count: usize) -> Vec<Vec<f64>> {
        let mut points: Vec<&[f64]> =
            (0..self.len()).step_by(self.len() / MOST_CANDIDATES + 1).map(|i| self.point(i)).collect();
        points.sort_by(|a, b| norm(a).total_cmp(&norm(b)));
        spread_out(points.into_iter(), count)
    }
}

/// The first `count` points that each lie at least 30° from all those taken before.
pub fn spread_out<'a>(points: impl Iterator<Item = &'a [f64]>, count: usize) -> Vec<Vec<f64>> {
    let mut taken: Vec<Vec<f64>> = Vec::new();
    for point in points {
        if taken.len() < count
            && taken.iter().all(|other| dot(point, other) < COS_30_DEGREES * norm(point) * norm(other))
        {
            taken.push(point.to_vec());
        }
    }
    taken
}

/// ln Σ exp(term), without overflow.
pub fn ln_sum(terms: &[f64]) -> f64 {
    let most = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let shares = terms.iter().map(|term| term - most).filter(|&gap| gap > LN_NEGLIGIBLE);
    most + libm::log(shares.map(libm::exp).sum())
}

/// Kish's effective sample size, (Σw)² / Σw².
pub fn effective_size(weights: &[f64]) -> f64 {
    let total: f64 = weights.iter().sum();
    total * total / dot(weights, weights)
}

/// Systematic resampling: `count` indices, each as often as its weight says, to within one. `offset` is
/// uniform on (0, 1). G. Kitagawa, "Monte Carlo filter and smoother for non-Gaussian nonlinear state space
/// models", Journal of Computational and Graphical Statistics 5 (1996), 1–25.
pub fn resample(weights: &[f64], count: usize, offset: f64) -> Vec<usize> {
    let spacing = weights.iter().sum::<f64>() / count as f64;
    let (mut index, mut reached) = (0, weights[0]);
    let pick = |k: usize| {
        while reached < (k as f64 + offset) * spacing && index + 1 < weights.len() {
            index += 1;
            reached += weights[index];
        }
        index
    };
    (0..count).map(pick).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn logarithms_are_summed_beyond_the_range_of_a_double() {
        for offset in [-2000.0, 0.0, 2000.0] {
            let terms = [1.0, 2.0, 5.0].map(|term| offset + libm::log(term));
            assert_close(ln_sum(&terms) - offset, libm::log(8.0), 1e-12, "sum");
        }
    }

    #[test]
    fn the_effective_size_discounts_uneven_weights() {
        assert_eq!(effective_size(&[0.5; 8]), 8.0);
        assert_close(effective_size(&[3.0, 1.0, 0.0]), 1.6, 1e-15, "16 / 10");
    }

    #[test]
    fn starting_points_are_the_nearest_in_each_direction() {
        let failures = Failures::even(vec![5.0, 1.0, 0.0, -4.0, 3.0, 0.0, -6.0, 0.0], 2);
        assert_eq!(failures.starting_points(9), [[3.0, 0.0], [0.0, -4.0], [-6.0, 0.0]]);
        assert_eq!(failures.starting_points(1), [[3.0, 0.0]]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn resampling_gives_each_index_its_share_to_within_one(
            mut weights in prop::collection::vec(prop_oneof![Just(0.0), 0.0..10.0_f64], 0..20),
            count in 1..200_usize,
            offset in 1e-9..1.0_f64,
        ) {
            weights.insert(weights.len() / 2, 1.0);
            let (picks, total) = (resample(&weights, count, offset), weights.iter().sum::<f64>());
            prop_assert_eq!(picks.len(), count);
            for (index, weight) in weights.iter().enumerate() {
                let times = picks.iter().filter(|&&pick| pick == index).count();
                prop_assert!((times as f64 - count as f64 * weight / total).abs() < 1.0);
            }
        }
    }
}
