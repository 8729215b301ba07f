//! Random bits: Doty-Humphrey's SFC64 generator, four at a time.

use super::simd::{Bits, GROUP, Pair, from_bits, groups_mut};

/// Steele, Lea and Flood's SplitMix64, which turns related keys into unrelated states. It also serves the
/// rare draws that are made one at a time.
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
        open_unit(Bits::splat(self.bits())).to_array()[0]
    }
}

/// The top 52 bits as a number in [1, 2), times `power_of_two`.
#[inline(always)]
pub fn fraction(bits: Bits, power_of_two: f64) -> Pair {
    from_bits(bits >> 12) | Pair::splat(power_of_two)
}

/// The top 52 bits as a number strictly between 0 and 1.
#[inline(always)]
pub fn open_unit(bits: Bits) -> Pair {
    fraction(bits, 1.0) - (1.0 - f64::EPSILON / 2.0)
}

/// Two vectors of two generators each: one would leave the processor waiting on its last step.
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
        // Hides `c + (c << 3)` from the compiler, which would make it a multiplication: seven instructions.
        let zero = std::hint::black_box(Bits::splat(0));
        for group in groups_mut(out) {
            for pair in 0..GROUP / 2 {
                let [a, b, c] = states[pair % 2];
                let bits = a + b + counter;
                states[pair % 2] = [b ^ (b >> 11), c + ((c << 3) ^ zero), ((c << 24) | (c >> 40)) + bits];
                group[pair] = shape(bits).to_array();
                if pair % 2 == 1 {
                    counter = counter + Bits::splat(1);
                }
            }
        }
        *self = Self { states, counter };
    }
}
