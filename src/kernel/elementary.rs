//! `exp`, `ln`, `pow` and `hypot` over columns.
//!
//! Wasm has no vector form of these, and those of `wide` round differently where there is a fused
//! multiply-add. Here a table takes the leading bits and a short series the rest (Tang's method).

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use super::Binary;
use super::simd::{Bits, CmpGe, CmpLt, Pair, from_bits, map_guarded, to_bits};

const ENTRIES: usize = 256;
/// The bits of a double's fraction that lie below those which index a table.
const LOW_BITS: u64 = 44;
/// ln 2 in two parts. The first is short, so that its multiples are exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3FE6_2E42_FEE0_0000);
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
const TWO_TO_52: f64 = (1_u64 << 52) as f64;

struct Tables {
    /// The bits of 2^(j/256), less those that `j` itself adds when it is shifted into the exponent.
    powers: [u64; ENTRIES],
    /// ln(1 + j/256), of half that number from 1.5 up, so that nothing cancels just under 1.
    logarithms: [f64; ENTRIES],
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let fraction = |j: usize| j as f64 / ENTRIES as f64;
    Tables {
        powers: std::array::from_fn(|j| libm::exp2(fraction(j)).to_bits() - ((j as u64) << LOW_BITS)),
        logarithms: std::array::from_fn(|j| {
            libm::log((1.0 + fraction(j)) * if j < ENTRIES / 2 { 1.0 } else { 0.5 })
        }),
    }
});

impl Tables {
    /// The value, and the lanes where it is valid.
    #[inline(always)]
    fn exp(&self, x: Pair) -> (Pair, Pair) {
        const STEPS: f64 = ENTRIES as f64;
        // Adding this rounds to a whole number, and leaves it in the low bits.
        const ROUND: f64 = 1.5 * TWO_TO_52;
        let shifted = x * (STEPS / LN_2) + ROUND;
        let (bits, steps) = (to_bits(shifted), shifted - ROUND);
        let r = x - steps * (LN_2_HIGH / STEPS) - steps * (LN_2_LOW / STEPS);
        let [a, b] = bits.to_array();
        let entries = Bits::new([self.powers[a as usize % ENTRIES], self.powers[b as usize % ENTRIES]]);
        let power = from_bits(entries + (bits << LOW_BITS));
        let series = r + r * r * ((r * (1.0 / 24.0) + 1.0 / 6.0) * r + 0.5);
        (power + power * series, x.abs().cmp_lt(Pair::splat(660.0)))
    }

    /// The value, and the lanes where it is valid.
    #[inline(always)]
    fn ln(&self, x: Pair) -> (Pair, Pair) {
        let leading = (to_bits(x) + Bits::splat(1 << (LOW_BITS - 1))) >> LOW_BITS;
        let centre = from_bits(leading << LOW_BITS);
        let r = (x - centre) / centre;
        let biased = (leading + Bits::splat(ENTRIES as u64 / 2)) >> (52 - LOW_BITS);
        let exponent = (from_bits(biased) | Pair::splat(TWO_TO_52)) - (TWO_TO_52 + 1023.0);
        let [a, b] = leading.to_array();
        let entries =
            Pair::new([self.logarithms[a as usize % ENTRIES], self.logarithms[b as usize % ENTRIES]]);
        let square = r * r;
        let series = (r * (1.0 / 3.0) - 0.5) + square * ((r * 0.2 - 0.25) - square * (1.0 / 6.0));
        ((exponent * LN_2 + entries) + (r + square * series), is_moderate(x))
    }
}

/// Positive, and far from both underflow and overflow.
#[inline(always)]
fn is_moderate(x: Pair) -> Pair {
    x.cmp_ge(Pair::splat(1e-290)) & x.cmp_lt(Pair::splat(1e290))
}

/// `exp(scale·x + shift)`: a lognormal variable in one pass.
pub fn exp(out: &mut [f64], x: &[f64], scale: f64, shift: f64) {
    let tables = &*TABLES;
    map_guarded(
        out,
        [x],
        #[inline(always)]
        |[x]| tables.exp(x * scale + shift),
        |[x]| libm::exp(x * scale + shift),
    );
}

pub fn ln(out: &mut [f64], x: &[f64]) {
    let tables = &*TABLES;
    map_guarded(
        out,
        [x],
        #[inline(always)]
        |[x]| tables.ln(x),
        |[x]| libm::log(x),
    );
}

/// As `exp(y·ln x)`, whose error in ulps grows with the logarithm of the result.
pub fn pow(out: &mut [f64], x: &[f64], y: &[f64]) {
    let tables = &*TABLES;
    map_guarded(
        out,
        [x, y],
        #[inline(always)]
        |[x, y]| {
            let (logarithm, positive) = tables.ln(x);
            let (value, in_range) = tables.exp(y * logarithm);
            (value, positive & in_range)
        },
        |[x, y]| Binary::Pow.apply(x, y),
    );
}

pub fn hypot(out: &mut [f64], x: &[f64], y: &[f64]) {
    map_guarded(
        out,
        [x, y],
        #[inline(always)]
        |[x, y]| {
            let square = x * x + y * y;
            (square.sqrt(), is_moderate(square))
        },
        |[x, y]| Binary::Hypot.apply(x, y),
    );
}
