//! `exp`, `ln`, `pow`, `hypot`, `sin` and `cos` over columns.
//!
//! Wasm has no vector form of these, and those of `wide` round differently where there is a fused
//! multiply-add. For `exp` and `ln`, a table takes the leading bits and a short series the rest.
//!
//! - P. T. P. Tang (1989), "Table-driven implementation of the exponential function in IEEE floating-point
//!   arithmetic", ACM Transactions on Mathematical Software 15(2), 144–157.
//! - P. T. P. Tang (1990), "Table-driven implementation of the logarithm function in IEEE floating-point
//!   arithmetic", ACM Transactions on Mathematical Software 16(4), 378–400.
//! - W. J. Cody and W. Waite (1980), Software Manual for the Elementary Functions, Prentice-Hall.

use std::array::from_fn;
use std::f64::consts::{FRAC_1_PI, LN_2, SQRT_2};
use std::sync::LazyLock;

use super::Binary;
use super::simd::{Affine, Bits, CmpGe, CmpLt, Pair, from_bits, hoisted, map_guarded, rounding, to_bits};

/// The bits that index each table. At 8 kB and 2 kB they stay in the first-level cache, and leave series of
/// only three and six terms.
const EXP_BITS: u64 = 10;
const LN_BITS: u64 = 8;
/// `exp` measures its argument in steps of this size: one for each entry of its table.
const STEP: f64 = LN_2 / (1 << EXP_BITS) as f64;
const TWO_TO_52: f64 = (1_u64 << 52) as f64;
const EXPONENT_BIAS: f64 = 1023.0;

// Outside the following ranges a value goes through `libm`.

/// Within this, `exp` and its last correction are both far from overflow and underflow.
const EXP_REACH: f64 = 660.0;
/// Between these, rounding up to a table entry cannot overflow, and a sum of squares has all of its digits.
const MODERATE: [f64; 2] = [1e-290, 1e290];
/// Within this, the number of half turns times a 33-bit part of π is exact.
const SINE_REACH: f64 = 1e5;

/// The bits of `exp(j·STEP)`, less `j` shifted to just below the exponent. A look-up adds the whole number of
/// steps, shifted likewise, which restores those bits and sets the exponent in one addition.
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

/// A function of a pair, which gives its values and the lanes where they are valid.
trait Guarded: Fn(Pair) -> (Pair, Pair) {}

impl<F: Fn(Pair) -> (Pair, Pair)> Guarded for F {}

/// `exp(steps·STEP)`: a table entry for the whole steps, times a cubic in the rest.
#[inline(always)]
fn exp_of_steps() -> impl Guarded {
    // Taylor's coefficient, plus the minimax fit of the omitted fourth power by a square over half a step.
    const SQUARE: f64 = STEP * STEP * (0.5 + (SQRT_2 - 1.0) * STEP * STEP / 48.0);
    let (powers, round) = (&*POWERS, rounding());
    let [c1, c2, c3, reach] = hoisted([STEP, SQUARE, STEP * STEP * STEP / 6.0, EXP_REACH / STEP]);
    #[inline(always)]
    move |steps| {
        let (bits, whole) = round(steps);
        let power = from_bits(look_up(powers, bits) + (bits << (52 - EXP_BITS)));
        let rest = steps - whole;
        (power + power * (((rest * c3 + c2) * rest + c1) * rest), steps.abs().cmp_lt(reach))
    }
}

/// `ln x = exponent·ln 2 + ln(entry) + ln(1 + r)`, where the table's entry is the nearest to the mantissa.
#[inline(always)]
fn logarithm() -> impl Guarded {
    let (logarithms, is_moderate) = (&*LOGARITHMS, moderate_lanes());
    let [half_entry, half_table] = hoisted([1 << (51 - LN_BITS), 1 << (LN_BITS - 1)].map(f64::from_bits));
    let [whole, bias, ln_2] = hoisted([TWO_TO_52, TWO_TO_52 + EXPONENT_BIAS, LN_2]);
    let [c2, c3, c4, c5, c6] = hoisted([0.5, 1.0 / 3.0, 0.25, 0.2, 1.0 / 6.0]);
    #[inline(always)]
    move |x| {
        let leading = (to_bits(x) + to_bits(half_entry)) >> (52 - LN_BITS);
        let centre = from_bits(leading << (52 - LN_BITS));
        let r = (x - centre) / centre;
        let exponent = (from_bits((leading + to_bits(half_table)) >> LN_BITS) | whole) - bias;
        let square = r * r;
        let series = r + square * (r * c3 - c2 + square * (r * c5 - c4 - square * c6));
        (exponent * ln_2 + from_bits(look_up(logarithms, leading)) + series, is_moderate(x))
    }
}

/// Gives the lanes that are positive, and far from both underflow and overflow.
#[inline(always)]
fn moderate_lanes() -> impl Fn(Pair) -> Pair {
    let [least, most] = hoisted(MODERATE);
    move |x| x.cmp_ge(least) & x.cmp_lt(most)
}

/// `exp(scale·x + shift)`: a lognormal variable in one pass. Beyond its own two ulps, the error is that of
/// rounding the argument.
#[inline(never)]
pub fn exp(out: &mut [f64], x: &[f64], Affine { scale, shift }: Affine) {
    let (exp, in_steps) = (exp_of_steps(), Affine { scale: scale / STEP, shift: shift / STEP });
    map_guarded(out, [x], |[x]| exp(in_steps.at(x)), |[x]| libm::exp(x * scale + shift));
}

#[inline(never)]
pub fn ln(out: &mut [f64], x: &[f64]) {
    let ln = logarithm();
    map_guarded(out, [x], |[x]| ln(x), |[x]| libm::log(x));
}

/// As `exp(y·ln x)`, whose error in ulps grows with the logarithm of the result.
#[inline(never)]
pub fn pow(out: &mut [f64], x: &[f64], y: &[f64]) {
    let (ln, exp, [per_step]) = (logarithm(), exp_of_steps(), hoisted([1.0 / STEP]));
    map_guarded(
        out,
        [x, y],
        #[inline(always)]
        |[x, y]| {
            let (logarithm, positive) = ln(x);
            let (value, in_range) = exp(y * per_step * logarithm);
            (value, positive & in_range)
        },
        |[x, y]| Binary::Pow.apply(x, y),
    );
}

/// `√(x² + y²)`.
#[inline(never)]
pub fn hypot(out: &mut [f64], x: &[f64], y: &[f64]) {
    let is_moderate = moderate_lanes();
    let fast = |[x, y]: [Pair; 2]| ((x * x + y * y).sqrt(), is_moderate(x * x + y * y));
    map_guarded(out, [x, y], fast, |[x, y]| Binary::Hypot.apply(x, y));
}

/// `sin(x + half_turns·π)` for 0 or ½ half turns, by a series in `x` less the nearest multiple of π.
#[inline(always)]
fn sine(half_turns: f64) -> impl Guarded {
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
    let (pi_parts, terms, round) = (hoisted(PI_PARTS.map(f64::from_bits)), hoisted(SERIES), rounding());
    let [half_turns, per_pi, most, least, reach] = hoisted([half_turns, FRAC_1_PI, 1.0, -1.0, SINE_REACH]);
    #[inline(always)]
    move |x| {
        let (bits, whole) = round(x * per_pi + half_turns);
        let r = pi_parts.iter().fold(x, |r, &part| r - (whole - half_turns) * part);
        let square = r * r;
        let series = terms[..9].iter().rev().fold(terms[9], |sum, &term| sum * square + term);
        // Rounding must not take it past 1, where `acos` is undefined.
        let sine = (r + r * square * series).fast_min(most).fast_max(least);
        (sine ^ from_bits(bits << 63), x.abs().cmp_lt(reach))
    }
}

#[inline(never)]
pub fn sin(out: &mut [f64], x: &[f64]) {
    let sin = sine(0.0);
    map_guarded(out, [x], |[x]| sin(x), |[x]| libm::sin(x));
}

#[inline(never)]
pub fn cos(out: &mut [f64], x: &[f64]) {
    let cos = sine(0.5);
    map_guarded(out, [x], |[x]| cos(x), |[x]| libm::cos(x));
}
