//! Crude Monte Carlo: draws samples and counts the failures.

use serde::{Deserialize, Serialize};

use super::program::{BLOCK, Program};
use super::simd::{CmpGe, GROUP, Pair, groups};
use super::sources::compile_from_variates;
use super::stream::Variate;
use super::{Graph, Joint, NodeId, Stream};

/// Samples in a chunk. Each chunk has its own random streams, so chunks can be counted in any order.
/// It is large enough that seeding the streams costs little, and small enough to share a run between cores.
pub const CHUNK: u64 = 65_536;

/// A running count can be read at multiples of this many samples, since variates are drawn in groups.
pub const STRIDE: u64 = GROUP as u64;

/// A variable's stream has this purpose plus its index. Each has its own, so that editing one variable leaves
/// the others' samples as they were.
const FIRST_PURPOSE: u64 = 1 << 63;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub samples: u64,
    /// For each margin, the samples where it is below zero or undefined.
    pub failures: Vec<u64>,
    /// The samples where any margin fails.
    pub system: u64,
    /// For each margin, the failures where it is undefined.
    pub undefined: Vec<u64>,
}

impl Tally {
    pub fn merge(&mut self, other: &Self) {
        self.samples += other.samples;
        self.system += other.system;
        for (own, others) in [(&mut self.failures, &other.failures), (&mut self.undefined, &other.undefined)]
        {
            own.resize(own.len().max(others.len()), 0);
            own.iter_mut().zip(others).for_each(|(own, other)| *own += other);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Counter {
    program: Program,
    /// What is drawn for each variable.
    variates: Vec<Variate>,
    margins: usize,
}

impl Counter {
    pub fn new(graph: &Graph, margins: &[NodeId], joint: &Joint) -> Self {
        let (program, variates) = compile_from_variates(graph, margins, joint);
        Self { program, variates, margins: margins.len() }
    }

    /// Counts the first `samples` samples of a chunk, at most [`CHUNK`].
    #[cfg(test)]
    pub fn count(&mut self, seed: u64, chunk: u64, samples: u64) -> Tally {
        let (mut streams, mut tally) = (self.streams(seed, chunk), self.no_samples());
        self.add(&mut streams, samples, &mut tally);
        tally
    }

    /// The tallies from the sample `from`, which starts a chunk, up to each of the increasing `marks`. All
    /// but the last are multiples of [`STRIDE`].
    pub fn count_to_marks(&mut self, seed: u64, from: u64, marks: &[u64]) -> Vec<Tally> {
        let (mut streams, mut tally, mut at) = (Vec::new(), self.no_samples(), from);
        let up_to = |&mark: &u64| {
            while at < mark {
                if at.is_multiple_of(CHUNK) {
                    streams = self.streams(seed, at / CHUNK);
                }
                let samples = (mark - at).min(CHUNK - at % CHUNK);
                self.add(&mut streams, samples, &mut tally);
                at += samples;
            }
            tally.clone()
        };
        marks.iter().map(up_to).collect()
    }

    fn no_samples(&self) -> Tally {
        Tally { samples: 0, failures: vec![0; self.margins], system: 0, undefined: vec![0; self.margins] }
    }

    fn streams(&self, seed: u64, chunk: u64) -> Vec<Option<Stream>> {
        let mut streams = vec![None; self.variates.len()];
        for variable in self.program.sources() {
            streams[variable] = Some(Stream::new(seed, FIRST_PURPOSE + variable as u64, chunk));
        }
        streams
    }

    /// Adds the streams' next `samples` to `tally`.
    fn add(&mut self, streams: &mut [Option<Stream>], samples: u64, tally: &mut Tally) {
        tally.samples += samples;
        for start in (0..samples).step_by(BLOCK) {
            let size = (samples - start).min(BLOCK as u64) as usize;
            // A bit for each sample.
            let mut any_failed = [0_u64; BLOCK / 64];
            self.program.run(
                size,
                &mut |variable, column| {
                    if let Some(stream) = &mut streams[variable] {
                        stream.fill(self.variates[variable], column);
                    }
                },
                &mut |margin, column| {
                    let (failures, undefined) = mark_failures(column, size, &mut any_failed);
                    tally.failures[margin] += failures;
                    tally.undefined[margin] += undefined;
                },
            );
            tally.system += any_failed.iter().map(|bits| u64::from(bits.count_ones())).sum::<u64>();
        }
    }
}

/// Sets the bits of those of the first `size` samples that fail. Gives their count, and how many are undefined.
#[inline(never)]
fn mark_failures(margins: &[f64], size: usize, any_failed: &mut [u64]) -> (u64, u64) {
    let (mut failures, mut any_undefined) = (0, Pair::ZERO);
    for (word, (margins, any_failed)) in margins.chunks(64).zip(any_failed).enumerate() {
        let mut safe = 0;
        for group in groups(margins).iter().rev() {
            for &pair in group.iter().rev() {
                safe = safe << 2 | Pair::new(pair).cmp_ge(Pair::ZERO).move_mask() as u64;
                any_undefined |= Pair::new(pair).is_nan();
            }
        }
        let failed = !safe & u64::MAX >> (64 - (size - 64 * word).min(64));
        failures += u64::from(failed.count_ones());
        *any_failed |= failed;
    }
    let undefined =
        if any_undefined.any() { margins[..size].iter().filter(|x| x.is_nan()).count() } else { 0 };
    (failures, undefined as u64)
}
