//! Crude Monte Carlo: every mode and the system from the same samples.

use super::estimate::crude_point;
use super::event::{Event, Subject, counter};
use super::sampling::{Effort, Reporter};
use super::{Activity, Estimate, Method, Progress, Stage, TracePoint, crude_estimate, undefined};
use crate::kernel::{CHUNK, Counter, Tally};
use crate::model::Problem;
use crate::numeric::parallel_map;

/// Chunks between reports of progress, at most.
const LONGEST_WAVE: u64 = 256;

/// A run that can be extended.
pub struct Crude<'a> {
    problem: &'a Problem,
    counters: Vec<Counter>,
    seed: u64,
    tally: Tally,
    history: Vec<Tally>,
}

impl<'a> Crude<'a> {
    pub fn new(problem: &'a Problem, effort: &Effort) -> Self {
        let counters = vec![counter(problem); effort.threads.max(1)];
        Self { problem, counters, seed: effort.seed, tally: Tally::default(), history: Vec::new() }
    }

    pub fn samples(&self) -> u64 {
        self.tally.samples
    }

    pub fn failures(&self, subject: Subject) -> u64 {
        failures_in(&self.tally, subject)
    }

    pub fn extend_to(&mut self, total: u64, reporter: &mut Reporter) {
        if total > self.samples() && !self.samples().is_multiple_of(CHUNK) {
            // A part of a chunk cannot be continued.
            (self.tally, self.history) = (Tally::default(), Vec::new());
        }
        let seed = self.seed;
        while self.samples() < total {
            let first = self.samples() / CHUNK;
            let end = (first + (first / 3).clamp(2, LONGEST_WAVE)).min(total.div_ceil(CHUNK));
            let count = |counter: &mut Counter, chunk: u64| {
                counter.count(seed, chunk, CHUNK.min(total - chunk * CHUNK))
            };
            for tally in parallel_map(&mut self.counters, first..end, count) {
                self.tally.merge(&tally);
                if self
                    .history
                    .last()
                    .is_none_or(|last| self.tally.samples >= last.samples + last.samples / 5)
                {
                    self.history.push(self.tally.clone());
                }
            }
            (reporter.0)(Progress {
                stage: Stage { activity: Activity::Method(Method::Mcs), subject: None },
                point: Some(crude_point(self.tally.system, self.samples())),
            });
        }
    }

    pub fn estimate(&self, subject: Subject) -> Estimate {
        let mut estimate = crude_estimate(self.failures(subject), self.samples());
        let earlier = self.history.iter().filter(|tally| tally.samples < self.samples());
        let point = |tally: &Tally| -> TracePoint { crude_point(failures_in(tally, subject), tally.samples) };
        estimate.trace = earlier.chain([&self.tally]).map(point).collect();
        if let Subject::Mode(mode) = subject
            && let Some(&count @ 1..) = self.tally.undefined.get(mode.index())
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

fn failures_in(tally: &Tally, subject: Subject) -> u64 {
    match subject {
        Subject::Mode(mode) => tally.failures.get(mode.index()).copied().unwrap_or(0),
        Subject::System => tally.system,
    }
}
