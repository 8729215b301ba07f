//! What the sampling methods share: their budget, their random streams and their failing points.

use super::event::Event;
use super::{Activity, Progress, Stage, TracePoint};
use crate::kernel::{Evaluator, Stream};
use crate::numeric::{dot, norm};

/// Keeps each method's random numbers apart from the others', and from crude Monte Carlo's.
#[derive(Clone, Copy)]
pub enum Purpose {
    Starts = 101,
    Undefined,
    Balance,
    Subset,
    Annealing,
    Importance,
}

/// How hard to try. Work is counted in units of [`Event::cost`], so the answer does not depend on the machine.
#[derive(Clone, Copy)]
pub struct Effort {
    pub seed: u64,
    pub threads: usize,
    /// Scales every budget: below 1 when many modes share the time, above it for a second attempt.
    pub scale: f64,
    /// A second attempt draws new numbers.
    pub attempt: u64,
    /// The most samples that a method may draw, as the user set it.
    pub most_samples: u64,
}

impl Effort {
    pub fn stream(&self, purpose: Purpose, chunk: u64) -> Stream {
        Stream::new(self.seed, purpose as u64 | self.attempt << 16, chunk)
    }

    /// The effort for each of `count` events, so that a sheet of many modes still answers soon.
    pub fn shared_by(&self, count: usize) -> Self {
        Self { scale: self.scale * (3.0 / count as f64).clamp(0.03, 1.0), ..*self }
    }

    /// How many evaluations of this `cost` fit in `work`.
    pub fn affords(&self, work: f64, cost: f64) -> usize {
        (self.scale * work / cost) as usize
    }

    /// A probe for each thread.
    pub fn probes(&self, event: &Event) -> Vec<Probe> {
        vec![Probe::new(event); self.threads.clamp(1, 8)]
    }
}

/// Tells the caller what is running, and how its estimate stands.
pub struct Reporter<'a>(pub &'a mut dyn FnMut(Progress));

impl Reporter<'_> {
    pub fn report(&mut self, activity: Activity, event: &Event, point: Option<TracePoint>) {
        let subject = Some(event.subject.name(event.problem).into());
        (self.0)(Progress { stage: Stage { activity, subject }, point });
    }
}

/// Evaluates an event's margin at points of standard normal space, which lie one after another in a slice.
#[derive(Clone)]
pub struct Probe {
    evaluator: Evaluator,
    pub dimension: usize,
    pub evaluations: u64,
}

impl Probe {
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

    /// A few of the points, near the origin and in different directions.
    pub fn scouts(&self, count: usize) -> Vec<Vec<f64>> {
        let mut points: Vec<&[f64]> =
            (0..self.len()).step_by(self.len() / 500 + 1).map(|i| self.point(i)).collect();
        points.sort_by(|a, b| norm(a).total_cmp(&norm(b)));
        spread_out(points.into_iter(), count)
    }
}

/// The first `count` points that each lie at least 30° from all those taken before.
pub fn spread_out<'a>(points: impl Iterator<Item = &'a [f64]>, count: usize) -> Vec<Vec<f64>> {
    let mut taken: Vec<Vec<f64>> = Vec::new();
    for point in points {
        if taken.len() < count
            && taken.iter().all(|other| dot(point, other) < 0.866 * norm(point) * norm(other))
        {
            taken.push(point.to_vec());
        }
    }
    taken
}

/// ln Σ exp(term), without overflow.
pub fn ln_sum(terms: &[f64]) -> f64 {
    let most = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let shares = terms.iter().map(|term| term - most).filter(|&gap| gap > -30.0);
    most + libm::log(shares.map(libm::exp).sum())
}

/// Kish's effective number of points.
pub fn effective_size(weights: &[f64]) -> f64 {
    let total: f64 = weights.iter().sum();
    total * total / dot(weights, weights)
}

/// Systematic resampling: `count` indices, each about as often as its weight says. `offset` is uniform.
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
