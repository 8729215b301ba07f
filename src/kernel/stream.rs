//! Reproducible streams of random variates.

use super::bits::{Generator, SplitMix, Spread};
use super::simd::{GROUP, from_bits};
use super::ziggurat::{EXPONENTIAL, GUMBEL, NORMAL};

/// Values made at a time. At 8 kB, their bits stay in the first-level cache until they become variates.
const BATCH: usize = 1024;

/// What a stream can draw directly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variate {
    Normal,
    /// Strictly between 0 and 1.
    Uniform,
    /// With a mean of 1, and never 0.
    Exponential,
    /// Of the largest value, with a location of 0 and a scale of 1.
    Gumbel,
}

/// Variates are made eight at a time, and a fill drops those that it has no room for. So a sequence is the same
/// however it is cut up, provided that each fill but the last is a multiple of eight.
#[derive(Clone, Debug)]
pub struct Stream {
    generator: Generator,
    /// For the rare draws that a ziggurat's quick test does not settle.
    spare: SplitMix,
}

impl Stream {
    /// Streams that differ in any of the three numbers are independent. Purposes from 2⁶³ up are those of
    /// crude Monte Carlo.
    pub fn new(seed: u64, purpose: u64, chunk: u64) -> Self {
        let mut spare = SplitMix::keyed([seed, purpose, chunk]);
        Self { generator: Generator::new(&mut spare), spare }
    }

    pub fn fill_normal(&mut self, out: &mut [f64]) {
        self.fill(Variate::Normal, out);
    }

    /// Strictly between 0 and 1.
    pub fn fill_uniform(&mut self, out: &mut [f64]) {
        self.fill(Variate::Uniform, out);
    }

    pub(super) fn fill(&mut self, variate: Variate, out: &mut [f64]) {
        let (whole, rest) = out.split_at_mut(out.len() / GROUP * GROUP);
        whole.chunks_mut(BATCH).for_each(|batch| self.fill_groups(variate, batch));
        if !rest.is_empty() {
            let mut group = [0.0; GROUP];
            self.fill_groups(variate, &mut group);
            rest.copy_from_slice(&group[..rest.len()]);
        }
    }

    #[inline(never)]
    fn fill_groups(&mut self, variate: Variate, out: &mut [f64]) {
        if variate == Variate::Uniform {
            let spread = Spread::OPEN_UNIT.hoisted();
            self.generator.fill(out, |bits| spread.of(bits));
        } else {
            self.generator.fill(out, from_bits);
        }
        match variate {
            Variate::Uniform => {}
            Variate::Normal => NORMAL.transform(out, &mut self.spare),
            Variate::Exponential => EXPONENTIAL.transform(out, &mut self.spare),
            Variate::Gumbel => GUMBEL.transform(out, &mut self.spare),
        }
    }
}
