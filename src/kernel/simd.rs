//! Loops over columns of doubles, two lanes at a time.
//!
//! Two lanes is what wasm has. Only operations that IEEE 754 rounds exactly are used, with no fused
//! multiply-add, so every platform gives the same bits.

use bytemuck::cast;
pub use wide::{CmpGe, CmpLt, f64x2 as Pair, u64x2 as Bits};

/// Columns are padded to whole groups. A group is one iteration of an unrolled loop.
pub const GROUP: usize = 8;
pub type Group = [[f64; 2]; GROUP / 2];

#[inline(always)]
pub fn groups(column: &[f64]) -> &[Group] {
    column.as_chunks().0.as_chunks().0
}

#[inline(always)]
pub fn groups_mut(column: &mut [f64]) -> &mut [Group] {
    column.as_chunks_mut().0.as_chunks_mut().0
}

#[inline(always)]
pub fn to_bits(x: Pair) -> Bits {
    cast(x)
}

#[inline(always)]
pub fn from_bits(bits: Bits) -> Pair {
    cast(bits)
}

/// A mask that is true in both lanes.
#[inline(always)]
pub fn everywhere() -> Pair {
    from_bits(Bits::splat(u64::MAX))
}

/// Constants for a loop, hidden from the optimiser so that they stay in registers. Chromium's V8 would
/// otherwise build each one again at every iteration, in three or four instructions.
#[inline(always)]
pub fn hoisted<const N: usize>(values: [f64; N]) -> [Pair; N] {
    std::hint::black_box(values.map(Pair::splat))
}

/// Gives the nearest whole number to a value under 2⁵¹: in the low bits of an integer, and as a double.
#[inline(always)]
pub fn rounding() -> impl Fn(Pair) -> (Bits, Pair) {
    // Doubles near 1.5·2⁵² are one apart, so adding that rounds away the fraction.
    let [shift] = hoisted([(3_u64 << 51) as f64]);
    move |x| (to_bits(x + shift), x + shift - shift)
}

/// `[a₀, b₀]` and `[a₁, b₁]`.
#[inline(always)]
pub fn transpose(a: Pair, b: Pair) -> [Pair; 2] {
    // Left to itself, the compiler takes the lanes through scalar registers in wasm.
    #[cfg(target_arch = "wasm32")]
    {
        use std::arch::wasm32::i64x2_shuffle;
        [cast(i64x2_shuffle::<0, 2>(cast(a), cast(b))), cast(i64x2_shuffle::<1, 3>(cast(a), cast(b)))]
    }
    #[cfg(not(target_arch = "wasm32"))]
    {
        let ([a0, a1], [b0, b1]) = (a.to_array(), b.to_array());
        [Pair::new([a0, b0]), Pair::new([a1, b1])]
    }
}

/// `scale·x + shift`, which an operation applies to its input on the way in, to save a pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine {
    pub scale: f64,
    pub shift: f64,
}

impl Affine {
    pub const IDENTITY: Self = Self { scale: 1.0, shift: 0.0 };

    #[inline(always)]
    pub fn at(self, x: Pair) -> Pair {
        x * self.scale + self.shift
    }
}

/// Calls `f(group, pair, values)` for each pair of the first `size` samples, with its values in all `inputs`.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "the same index serves every column")]
pub fn for_each<const N: usize>(
    size: usize,
    inputs: [&[f64]; N],
    mut f: impl FnMut(usize, usize, [Pair; N]),
) {
    let mut columns: [&[Group]; N] = [&[]; N];
    for k in 0..N {
        columns[k] = &groups(inputs[k])[..size / GROUP];
    }
    for group in 0..size / GROUP {
        for pair in 0..GROUP / 2 {
            let mut values = [Pair::ZERO; N];
            for k in 0..N {
                values[k] = Pair::new(columns[k][group][pair]);
            }
            f(group, pair, values);
        }
    }
}

/// Sets each pair of `out` to `f` of the pairs at the same place in `inputs`.
#[inline(always)]
pub fn map<const N: usize>(out: &mut [f64], inputs: [&[f64]; N], mut f: impl FnMut([Pair; N]) -> Pair) {
    let out = groups_mut(out);
    for_each(
        out.len() * GROUP,
        inputs,
        #[inline(always)]
        |group, pair, values| out[group][pair] = f(values).to_array(),
    );
}

/// Like [`map`], for a `fast` formula that also gives a mask of the lanes where it is valid. The others
/// go through `plain`, so a value never depends on its neighbours.
#[inline(always)]
pub fn map_guarded<const N: usize>(
    out: &mut [f64],
    inputs: [&[f64]; N],
    fast: impl Fn([Pair; N]) -> (Pair, Pair),
    plain: impl Fn([f64; N]) -> f64,
) {
    let mut all_valid = everywhere();
    map(
        out,
        inputs,
        #[inline(always)]
        |values| {
            let (value, valid) = fast(values);
            all_valid &= valid;
            value
        },
    );
    if !all_valid.all() {
        for (index, out) in out.iter_mut().enumerate() {
            let values = inputs.map(|column| column[index]);
            if !fast(values.map(Pair::splat)).1.all() {
                *out = plain(values);
            }
        }
    }
}
