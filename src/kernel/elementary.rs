//! `exp`, `ln`, `pow`, `hypot`, `sin` and `cos` over columns.
//!
//! Wasm has no vector form of these, and those of `wide` round differently where there is a fused
//! multiply-add. For `exp` and `ln`, a table takes the leading bits and a short series the rest (Tang's method).

use std::array::from_fn;
use std::f64::consts::{FRAC_1_PI, LN_2, SQRT_2};
use std::sync::LazyLock;

use super::Binary;
use super::simd::{Affine, Bits, CmpGe, CmpLt, Pair, from_bits, map_guarded, round_to_bits, to_bits};

/// The bits that index each table.
const EXP_BITS: u64 = 10;
const LN_BITS: u64 = 8;
/// `exp` measures its argument in steps of this size: one for each entry of its table.
const STEP: f64 = LN_2 / (1 << EXP_BITS) as f64;
const TWO_TO_52: f64 = (1_u64 << 52) as f64;

/// The bits of `exp(j·STEP)`, less those that `j` itself adds when it is shifted into the exponent.
static POWERS: LazyLock<[u64; 1 << EXP_BITS]> = LazyLock::new(|| {
    from_fn(|j| libm::exp2(j as f64 / (1 << EXP_BITS) as f64).to_bits() - ((j as u64) << (52 - EXP_BITS)))
});

/// The bits of the logarithms from 1 to 2. From 1.5 up they are of half the number, so that nothing cancels
/// just under 1.
static LOGARITHMS: LazyLock<[u64; 1 << LN_BITS]> = LazyLock::new(|| {
    from_fn(|j| {
        let x = 1.0 + j as f64 / (1 << LN_BITS) as f64;
        libm::log(if x < 1.5 { x } else { x / 2.0 }).to_bits()
    })
});

#[inline(always)]
fn look_up<const N: usize>(table: &[u64; N], index: Bits) -> Bits {
    let [a, b] = index.to_array();
    Bits::new([table[a as usize % N], table[b as usize % N]])
}

/// `exp(steps·STEP)`, and the lanes where that is valid.
#[inline(always)]
fn exp_of_steps(powers: &[u64; 1 << EXP_BITS], steps: Pair) -> (Pair, Pair) {
    // The square's coefficient also stands in for the fourth power, as closely as it can within half a step.
    const SQUARE: f64 = STEP * STEP * (0.5 + (SQRT_2 - 1.0) * STEP * STEP / 48.0);
    let (bits, whole) = round_to_bits(steps);
    let rest = steps - whole;
    let power = from_bits(look_up(powers, bits) + (bits << (52 - EXP_BITS)));
    let series = ((rest * (STEP * STEP * STEP / 6.0) + SQUARE) * rest + STEP) * rest;
    (power + power * series, steps.abs().cmp_lt(Pair::splat(660.0 / STEP)))
}

/// `ln x`, and the lanes where that is valid.
#[inline(always)]
fn ln_of(logarithms: &[u64; 1 << LN_BITS], x: Pair) -> (Pair, Pair) {
    let leading = (to_bits(x) + Bits::splat(1 << (51 - LN_BITS))) >> (52 - LN_BITS);
    let centre = from_bits(leading << (52 - LN_BITS));
    let r = (x - centre) / centre;
    let biased = (leading + Bits::splat(1 << (LN_BITS - 1))) >> LN_BITS;
    let exponent = (from_bits(biased) | Pair::splat(TWO_TO_52)) - (TWO_TO_52 + 1023.0);
    let square = r * r;
    let series = r + square * (r * (1.0 / 3.0) - 0.5 + square * (r * 0.2 - 0.25 - square * (1.0 / 6.0)));
    (exponent * LN_2 + from_bits(look_up(logarithms, leading)) + series, is_moderate(x))
}

/// Positive, and far from both underflow and overflow.
#[inline(always)]
fn is_moderate(x: Pair) -> Pair {
    x.cmp_ge(Pair::splat(1e-290)) & x.cmp_lt(Pair::splat(1e290))
}

/// `exp(scale·x + shift)`: a lognormal variable in one pass. Beyond its own two ulps, the error is that of
/// rounding the argument.
#[inline(never)]
pub fn exp(out: &mut [f64], x: &[f64], Affine { scale, shift }: Affine) {
    let (powers, in_steps) = (&*POWERS, Affine { scale: scale / STEP, shift: shift / STEP });
    map_guarded(out, [x], |[x]| exp_of_steps(powers, in_steps.at(x)), |[x]| libm::exp(x * scale + shift));
}

#[inline(never)]
pub fn ln(out: &mut [f64], x: &[f64]) {
    let logarithms = &*LOGARITHMS;
    map_guarded(out, [x], |[x]| ln_of(logarithms, x), |[x]| libm::log(x));
}

/// As `exp(y·ln x)`, whose error in ulps grows with the logarithm of the result.
#[inline(never)]
pub fn pow(out: &mut [f64], x: &[f64], y: &[f64]) {
    let (logarithms, powers) = (&*LOGARITHMS, &*POWERS);
    map_guarded(
        out,
        [x, y],
        #[inline(always)]
        |[x, y]| {
            let (logarithm, positive) = ln_of(logarithms, x);
            let (value, in_range) = exp_of_steps(powers, y * (1.0 / STEP) * logarithm);
            (value, positive & in_range)
        },
        |[x, y]| Binary::Pow.apply(x, y),
    );
}

#[inline(never)]
pub fn hypot(out: &mut [f64], x: &[f64], y: &[f64]) {
    let fast = |[x, y]: [Pair; 2]| ((x * x + y * y).sqrt(), is_moderate(x * x + y * y));
    map_guarded(out, [x, y], fast, |[x, y]| Binary::Hypot.apply(x, y));
}

/// `sin(x + half_turns·π)` for 0 or ½ half turns, and the lanes where that is valid.
#[inline(always)]
fn sine_of(x: Pair, half_turns: f64) -> (Pair, Pair) {
    // Cody and Waite's reduction: the first two parts of π are short, so their multiples are exact.
    const PI_PARTS: [u64; 3] = [0x4009_21FB_5440_0000, 0x3DE0_B461_1A60_0000, 0x3BB3_198A_2E03_7073];
    // Taylor's coefficients, from the 3rd power to the 21st.
    const SERIES: [f64; 10] = {
        let (mut series, mut k) = ([-1.0 / 6.0; 10], 1);
        while k < 10 {
            series[k] = -series[k - 1] / ((2 * k + 2) * (2 * k + 3)) as f64;
            k += 1;
        }
        series
    };
    let (bits, whole) = round_to_bits(x * FRAC_1_PI + half_turns);
    let r = PI_PARTS.into_iter().fold(x, |r, part| r - (whole - half_turns) * f64::from_bits(part));
    let square = r * r;
    let series = SERIES[..9].iter().rev().fold(Pair::splat(SERIES[9]), |sum, &term| sum * square + term);
    // Rounding must not take it past 1, where `acos` is undefined.
    let sine = (r + r * square * series).fast_min(Pair::ONE).fast_max(-Pair::ONE);
    (sine ^ from_bits(bits << 63), x.abs().cmp_lt(Pair::splat(1e5)))
}

#[inline(never)]
pub fn sin(out: &mut [f64], x: &[f64]) {
    map_guarded(out, [x], |[x]| sine_of(x, 0.0), |[x]| libm::sin(x));
}

#[inline(never)]
pub fn cos(out: &mut [f64], x: &[f64]) {
    map_guarded(out, [x], |[x]| sine_of(x, 0.5), |[x]| libm::cos(x));
}
