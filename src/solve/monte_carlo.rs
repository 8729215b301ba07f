//! The bookkeeping of a crude Monte Carlo run: which samples come next, merging them in order, and the trace.
//!
//! The run hands out batches, and the caller has them counted wherever it likes: on threads or in web workers.
//! Each chunk has its own random streams, so the counts do not depend on the batches' sizes or on their timing.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::TracePoint;
use super::estimate::crude_point;
use super::event::Subject;
use crate::kernel::{CHUNK, Counter, STRIDE, Tally};

/// A fine trace starts at about a hundred samples, where an estimate is still visibly rough.
const FIRST_FINE_CHECKPOINT: u64 = 12 * STRIDE;

/// Where the trace has its points. Both are evenly spread on a log scale, and the same on any machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checkpoints {
    /// At whole chunks, 20% apart or more. For a finished result, which keeps a trace for each mode.
    Coarse,
    /// 25% apart within the first chunk, then at whole chunks 10% apart. For a run that is watched.
    Fine,
}

impl Checkpoints {
    /// The sample counts, in increasing order.
    fn samples(self) -> impl Iterator<Item = u64> {
        let first = match self {
            Self::Coarse => CHUNK,
            Self::Fine => FIRST_FINE_CHECKPOINT,
        };
        std::iter::successors(Some(first), move |&last| match (self, last) {
            (Self::Coarse, _) => last.checked_add(last / 5)?.checked_next_multiple_of(CHUNK),
            (Self::Fine, ..CHUNK) => Some((last + last / 4).next_multiple_of(STRIDE).min(CHUNK)),
            (Self::Fine, _) => last.checked_add(last / 10 + 1)?.checked_next_multiple_of(CHUNK),
        })
    }

    fn contains(self, samples: u64) -> bool {
        self.samples().find(|&checkpoint| checkpoint >= samples) == Some(samples)
    }
}

/// Consecutive samples to count, from the start of a chunk.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Batch {
    from: u64,
    /// The checkpoints inside the batch, then its end.
    marks: Vec<u64>,
}

impl Batch {
    pub fn is_first(&self) -> bool {
        self.from == 0
    }

    pub fn whole_chunks(&self) -> u64 {
        (self.end() - self.from) / CHUNK
    }

    /// The tally from the batch's start to each checkpoint in it, and to its end.
    pub fn count(&self, counter: &mut Counter, seed: u64) -> Vec<Tally> {
        counter.count_to_marks(seed, self.from, &self.marks)
    }

    fn end(&self) -> u64 {
        self.marks.last().copied().unwrap_or(self.from)
    }
}

/// What a run has counted, with no gap, from its first sample.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub tally: Tally,
    /// The tally at each checkpoint so far.
    history: Vec<Tally>,
}

impl Counts {
    pub fn samples(&self) -> u64 {
        self.tally.samples
    }

    /// `None` before the first samples, or if there is no such mode.
    pub fn failures(&self, subject: Subject) -> Option<u64> {
        failures_in(&self.tally, subject)
    }

    /// The estimate at each checkpoint, and the latest one.
    pub fn trace(&self, subject: Subject) -> Vec<TracePoint> {
        let earlier = self.history.iter().filter(|tally| tally.samples < self.samples());
        let point = |tally: &Tally| Some(crude_point(failures_in(tally, subject)?, tally.samples));
        earlier.chain([&self.tally]).filter_map(point).collect()
    }
}

fn failures_in(tally: &Tally, subject: Subject) -> Option<u64> {
    let failures = match subject {
        Subject::Mode(mode) => *tally.failures.get(mode.index())?,
        Subject::System => tally.system,
    };
    (tally.samples > 0).then_some(failures)
}

pub struct MonteCarlo {
    checkpoints: Checkpoints,
    counts: Counts,
    /// The batches that are handed out and not yet merged, in order, with their tallies once those are back.
    pending: VecDeque<(Batch, Option<Vec<Tally>>)>,
}

impl MonteCarlo {
    pub fn new(checkpoints: Checkpoints) -> Self {
        Self { checkpoints, counts: Counts::default(), pending: VecDeque::new() }
    }

    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    pub fn pending_batches(&self) -> usize {
        self.pending.len()
    }

    /// The samples that are counted, or handed out to be.
    pub fn scheduled(&self) -> u64 {
        self.pending.back().map_or(self.counts.samples(), |(batch, _)| batch.end())
    }

    /// The next `chunks` chunks (one at least), cut short at `limit` samples. `None` once the limit is reached.
    /// Call [`Self::resume`] before raising the limit.
    pub fn next_batch(&mut self, chunks: u64, limit: u64) -> Option<Batch> {
        let from = self.scheduled();
        if from >= limit {
            return None;
        }
        let end = limit.min(from + chunks.max(1) * CHUNK);
        let inside =
            self.checkpoints.samples().skip_while(|&mark| mark <= from).take_while(|&mark| mark < end);
        let batch = Batch { from, marks: inside.chain([end]).collect() };
        self.pending.push_back((batch.clone(), None));
        Some(batch)
    }

    /// Takes what [`Batch::count`] gave. It enters the counts once every earlier batch has.
    pub fn merge(&mut self, batch: &Batch, tallies: Vec<Tally>) {
        if let Some((_, slot)) = self.pending.iter_mut().find(|(pending, _)| pending == batch) {
            *slot = Some(tallies);
        }
        while let Some((_, Some(tallies))) = self.pending.pop_front_if(|(_, tallies)| tallies.is_some()) {
            let before = self.counts.tally.clone();
            for mut tally in tallies {
                tally.merge(&before);
                if self.checkpoints.contains(tally.samples) {
                    self.counts.history.push(tally.clone());
                }
                self.counts.tally = tally;
            }
        }
    }

    /// Prepares to go on from the counts, forgetting the pending batches. A chunk's streams cannot be entered
    /// in the middle, so a run that ended inside a chunk starts again.
    pub fn resume(&mut self) {
        self.pending.clear();
        if !self.counts.samples().is_multiple_of(CHUNK) {
            self.restart();
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.checkpoints);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::solve::counter;
    use crate::testing::assert_close;

    const SEED: u64 = 7;

    fn two_modes() -> Counter {
        counter(&Model::of("x ~ Normal(0, 1)\nfail when x > 1\nfail when x < -2").problem)
    }

    fn batches(run: &mut MonteCarlo, chunks: u64, limit: u64) -> Vec<Batch> {
        std::iter::from_fn(|| run.next_batch(chunks, limit)).collect()
    }

    fn count_all(run: &mut MonteCarlo, batches: &[Batch]) {
        let mut counter = two_modes();
        batches.iter().for_each(|batch| run.merge(batch, batch.count(&mut counter, SEED)));
    }

    fn finished(checkpoints: Checkpoints, chunks: u64, limit: u64) -> MonteCarlo {
        let mut run = MonteCarlo::new(checkpoints);
        let all = batches(&mut run, chunks, limit);
        count_all(&mut run, &all);
        run
    }

    #[test]
    fn the_counts_are_the_sum_of_the_chunks_and_estimate_pf() {
        let (mut counter, mut expected) = (two_modes(), Tally::default());
        for (chunk, samples) in [(0, CHUNK), (1, CHUNK), (2, 1000)] {
            expected.merge(&counter.count(SEED, chunk, samples));
        }
        for checkpoints in [Checkpoints::Coarse, Checkpoints::Fine] {
            let counts = finished(checkpoints, 2, expected.samples).counts;
            assert_eq!(counts.tally, expected);
            // Φ(−1), and Φ(−1) + Φ(−2). The tolerance is about four standard errors.
            for (subject, pf) in [(Subject::Mode(0.into()), 0.158_655), (Subject::System, 0.181_405)] {
                assert_close(counts.trace(subject).last().unwrap().pf, pf, 0.025, "pf");
            }
        }
    }

    #[test]
    fn batches_of_any_size_may_come_back_in_any_order() {
        let limit = 4 * CHUNK + 5;
        let mut run = MonteCarlo::new(Checkpoints::Fine);
        let mut all = batches(&mut run, 1, limit);
        all.reverse();
        let (first, later) = all.split_last().unwrap();
        count_all(&mut run, later);
        assert_eq!((run.counts.failures(Subject::System), run.pending_batches()), (None, 5));
        count_all(&mut run, std::slice::from_ref(first));
        assert_eq!(run.pending_batches(), 0);
        assert_eq!(run.counts, finished(Checkpoints::Fine, 3, limit).counts);
    }

    #[test]
    fn a_resumed_run_ends_as_an_unbroken_one_does() {
        for (stop, kept) in [(CHUNK, CHUNK), (CHUNK + 100, 0)] {
            let mut run = finished(Checkpoints::Fine, 1, stop);
            run.resume();
            assert_eq!(run.counts.samples(), kept);
            // These are lost, as when the user stops a run.
            batches(&mut run, 1, 2 * CHUNK);
            run.resume();
            let rest = batches(&mut run, 2, 3 * CHUNK);
            count_all(&mut run, &rest);
            assert_eq!(run.counts, finished(Checkpoints::Fine, 1, 3 * CHUNK).counts);
        }
    }

    #[test]
    fn the_trace_has_each_checkpoint_once_and_then_the_latest_count() {
        let samples = |limit: u64| -> Vec<u64> {
            let trace = finished(Checkpoints::Coarse, 4, limit).counts.trace(Subject::System);
            trace.iter().map(|point| point.evaluations).collect()
        };
        assert_eq!(samples(9 * CHUNK), [1, 2, 3, 4, 5, 6, 8, 9].map(|chunks| chunks * CHUNK));
        assert_eq!(samples(2 * CHUNK), [CHUNK, 2 * CHUNK]);
        assert_eq!(samples(10), [10]);
    }
}
