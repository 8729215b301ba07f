//! Crude Monte Carlo: every mode and the system from the same samples.

use super::estimate::crude_point;
use super::event::{Event, Subject, counter};
use super::monte_carlo::{Batch, Checkpoints, MonteCarlo};
use super::sampling::{Budget, ProgressReporter};
use super::{Activity, Estimate, Method, Progress, Stage, crude_estimate, undefined};
use crate::kernel::{CHUNK, Counter};
use crate::model::Problem;
use crate::numeric::parallel_map;

/// Chunks are counted in waves, with a report of progress after each. A wave adds a third to the run, so the
/// reports are evenly spread on a log scale. The limit keeps them coming during a long run.
const SHORTEST_WAVE: u64 = 2;
const LONGEST_WAVE: u64 = 256;

/// A run on this machine's threads, which can be extended.
pub struct Crude<'a> {
    problem: &'a Problem,
    /// One for each thread.
    counters: Vec<Counter>,
    seed: u64,
    run: MonteCarlo,
}

impl<'a> Crude<'a> {
    pub fn new(problem: &'a Problem, budget: &Budget) -> Self {
        let counters = vec![counter(problem); budget.threads.max(1)];
        Self { problem, counters, seed: budget.seed, run: MonteCarlo::new(Checkpoints::Coarse) }
    }

    pub fn samples(&self) -> u64 {
        self.run.counts().samples()
    }

    pub fn failures(&self, subject: Subject) -> u64 {
        self.run.counts().failures(subject).unwrap_or(0)
    }

    pub fn extend_to(&mut self, total: u64, reporter: &mut ProgressReporter) {
        if total > self.samples() {
            self.run.resume();
        }
        let seed = self.seed;
        while self.samples() < total {
            let chunks = (self.samples() / CHUNK / 3).clamp(SHORTEST_WAVE, LONGEST_WAVE);
            let wave: Vec<Batch> = (0..chunks).map_while(|_| self.run.next_batch(1, total)).collect();
            let count = |counter: &mut Counter, index: u64| wave[index as usize].count(counter, seed);
            let tallies = parallel_map(&mut self.counters, 0..wave.len() as u64, count);
            wave.iter().zip(tallies).for_each(|(batch, tallies)| self.run.merge(batch, tallies));
            (reporter.0)(Progress {
                stage: Stage { activity: Activity::Method(Method::Mcs), subject: None },
                point: Some(crude_point(self.failures(Subject::System), self.samples())),
            });
        }
    }

    pub fn estimate(&self, subject: Subject) -> Estimate {
        let mut estimate = crude_estimate(self.failures(subject), self.samples());
        estimate.trace = self.run.counts().trace(subject);
        if let Subject::Mode(mode) = subject
            && let Some(&count @ 1..) = self.run.counts().tally.undefined.get(mode.index())
        {
            let event = Event::new(self.problem, subject);
            let share = count as f64 / self.samples() as f64;
            estimate.warnings.extend(undefined::warning(
                &event,
                share,
                0.0,
                undefined::example(&event).as_deref(),
            ));
        }
        estimate
    }
}
