//! Random bits: four SFC64 generators side by side, seeded by SplitMix64.
//!
//! SFC64 is C. Doty-Humphrey's "small fast chaotic" generator, from the PractRand test suite. It needs only
//! additions, shifts and exclusive ors, which wasm does quickly on vectors, and its counter makes the period at
//! least 2⁶⁴. The shifts of 11, 3 and 24 bits are part of its definition.
//!
//! G. L. Steele, D. Lea and C. H. Flood (2014), "Fast splittable pseudorandom number generators", Proceedings of
//! OOPSLA 2014, 453–472.

use super::simd::{Bits, GROUP, Pair, from_bits, groups_mut, hoisted, to_bits};

/// SplitMix64, which turns related keys into unrelated states. It also serves the rare draws that are made one
/// at a time.
#[derive(Clone, Debug)]
pub struct SplitMix(u64);

impl SplitMix {
    pub fn keyed(key: [u64; 3]) -> Self {
        key.into_iter().fold(Self(0), |mut state, word| Self(Self(state.bits() ^ word).bits()))
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    pub fn uniform(&mut self) -> f64 {
        Spread::OPEN_UNIT.of_one(self.bits())
    }
}

/// Maps the top 52 bits of a word to a uniform variate. They become the mantissa of a double between `width`
/// and `2·width`, from which `offset` is subtracted.
#[derive(Clone, Copy)]
pub struct Spread {
    /// A power of two.
    width: Pair,
    offset: Pair,
}

impl Spread {
    /// Strictly between 0 and 1.
    pub const OPEN_UNIT: Self = Self::new(1.0, 1.0 - f64::EPSILON / 2.0);
    /// From -1 to 1.
    pub const SIGNED_UNIT: Self = Self::new(2.0, 3.0);

    const fn new(width: f64, offset: f64) -> Self {
        Self { width: Pair::new([width; 2]), offset: Pair::new([offset; 2]) }
    }

    #[inline(always)]
    pub fn of(self, bits: Bits) -> Pair {
        (from_bits(bits >> 12) | self.width) - self.offset
    }

    #[inline(always)]
    pub fn of_one(self, bits: u64) -> f64 {
        self.of(Bits::splat(bits)).to_array()[0]
    }

    /// For a loop, as in [`hoisted`].
    #[inline(always)]
    pub fn hoisted(self) -> Self {
        std::hint::black_box(self)
    }
}

/// Two vectors of two generators each. With one vector, each step would have to wait for the one before.
#[derive(Clone, Debug)]
pub struct Generator {
    states: [[Bits; 3]; 2],
    counter: Bits,
}

impl Generator {
    pub fn new(seeds: &mut SplitMix) -> Self {
        let mut word = || Bits::new([seeds.bits(), seeds.bits()]);
        Self { states: [[word(), word(), word()], [word(), word(), word()]], counter: Bits::splat(1) }
    }

    /// Fills the whole groups of `out` with what `shape` makes of fresh bits.
    #[inline(always)]
    pub fn fill(&mut self, out: &mut [f64], shape: impl Fn(Bits) -> Pair) {
        let Self { mut states, mut counter } = *self;
        // The hidden zero keeps the compiler from turning `c + (c << 3)` into a 64-bit vector multiplication,
        // which takes seven instructions.
        let [zero, one] = hoisted([0, 1].map(f64::from_bits)).map(to_bits);
        for group in groups_mut(out) {
            for pair in 0..GROUP / 2 {
                let [a, b, c] = states[pair % 2];
                let bits = a + b + counter;
                states[pair % 2] = [b ^ (b >> 11), c + ((c << 3) ^ zero), ((c << 24) | (c >> 40)) + bits];
                group[pair] = shape(bits).to_array();
                if pair % 2 == 1 {
                    counter += one;
                }
            }
        }
        *self = Self { states, counter };
    }
}
