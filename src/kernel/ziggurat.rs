//! Marsaglia and Tsang's ziggurat, for normal, exponential and Gumbel variates.
//!
//! The density is covered by layers of equal area. A draw picks a layer and a point along it, and is done
//! if the point lies under the layer above: 99% of the time or more. Otherwise it is tested against the
//! density itself, or, in the base layer, drawn from the tail.
//!
//! - G. Marsaglia and W. W. Tsang (2000), "The ziggurat method for generating random variables", Journal of
//!   Statistical Software 5(8), 1–7.
//! - G. Marsaglia (1964), "Generating a variable from the tail of the normal distribution", Technometrics
//!   6(1), 101–102.

use std::f64::consts::{E, FRAC_1_SQRT_2, FRAC_PI_2};
use std::marker::PhantomData;
use std::sync::LazyLock;

use libm::{erfc, exp, expm1, log, log1p};

use super::bits::{SplitMix, Spread};
use super::simd::{CmpLt, GROUP, Group, Pair, everywhere, groups_mut, to_bits, transpose};

/// More than the usual 256, since one rejection slows a whole group of eight. The widths still take only 8 kB.
const LAYERS: usize = 1024;

/// A stack this close to a height of 1 has reached the peak, to the rounding of a thousand sums.
const PEAK_TOLERANCE: f64 = 1e-9;

pub static NORMAL: LazyLock<Ziggurat<Normal>> = LazyLock::new(Ziggurat::new);
pub static EXPONENTIAL: LazyLock<Ziggurat<Exponential>> = LazyLock::new(Ziggurat::new);
pub static GUMBEL: LazyLock<Ziggurat<Gumbel>> = LazyLock::new(Ziggurat::new);

/// A density that is scaled to a peak of 1, at zero.
pub trait Density {
    /// Where each tail begins. Each gets a stack of layers. The values are those for which all layers have the
    /// same area and the stacks fill the table, as the test below checks.
    const TAILS: &[f64];
    /// Where a point may lie, as a share of its layer's width: signed, if one stack serves both sides.
    const ALONG_LAYER: Spread;

    fn at(x: f64) -> f64;
    /// Where the density is `height`, on the way from `outer` to the peak.
    fn width(height: f64, outer: f64) -> f64;
    fn area_beyond(tail: f64) -> f64;
    fn draw_beyond(tail: f64, spare: &mut SplitMix) -> f64;
    /// Whether `x` is nearer to the peak than the width `above`.
    fn is_under(x: Pair, above: Pair) -> Pair;
}

/// `exp(−x²/2)`. One stack serves both sides.
pub struct Normal;

impl Density for Normal {
    const TAILS: &[f64] = &[4.038_849_846_109_505];
    const ALONG_LAYER: Spread = Spread::SIGNED_UNIT;

    fn at(x: f64) -> f64 {
        exp(-0.5 * x * x)
    }

    fn width(height: f64, _: f64) -> f64 {
        (-2.0 * log(height)).sqrt()
    }

    fn area_beyond(tail: f64) -> f64 {
        FRAC_PI_2.sqrt() * erfc(tail * FRAC_1_SQRT_2)
    }

    /// By Marsaglia's rejection method.
    fn draw_beyond(tail: f64, spare: &mut SplitMix) -> f64 {
        loop {
            let x = -log(spare.uniform()) / tail;
            if -2.0 * log(spare.uniform()) > x * x {
                return tail + x;
            }
        }
    }

    #[inline(always)]
    fn is_under(x: Pair, above: Pair) -> Pair {
        x.abs().cmp_lt(above)
    }
}

/// `exp(−x)`.
pub struct Exponential;

impl Density for Exponential {
    const TAILS: &[f64] = &[9.256_164_544_265_544];
    const ALONG_LAYER: Spread = Spread::OPEN_UNIT;

    fn at(x: f64) -> f64 {
        exp(-x)
    }

    fn width(height: f64, _: f64) -> f64 {
        -log(height)
    }

    fn area_beyond(tail: f64) -> f64 {
        exp(-tail)
    }

    fn draw_beyond(tail: f64, spare: &mut SplitMix) -> f64 {
        tail - log(spare.uniform())
    }

    #[inline(always)]
    fn is_under(x: Pair, above: Pair) -> Pair {
        x.cmp_lt(above)
    }
}

/// `exp(1 − x − exp(−x))`, of the largest value. The widths of its left stack are negative.
pub struct Gumbel;

impl Density for Gumbel {
    const TAILS: &[f64] = &[9.253, -2.314_632_688_663_133];
    const ALONG_LAYER: Spread = Spread::OPEN_UNIT;

    fn at(x: f64) -> f64 {
        exp(-x - expm1(-x))
    }

    /// By Newton's method, which closes in from outside since `-ln(density)` is convex.
    fn width(height: f64, outer: f64) -> f64 {
        /// Ample, since the start is the width of the layer below.
        const STEPS: usize = 12;
        let depth = -log(height);
        (0..STEPS).fold(outer, |x, _| {
            let slope = -expm1(-x);
            x - (x - slope - depth) / slope
        })
    }

    fn area_beyond(tail: f64) -> f64 {
        E * if tail > 0.0 { -expm1(-exp(-tail)) } else { exp(-exp(-tail)) }
    }

    /// By inversion.
    fn draw_beyond(tail: f64, spare: &mut SplitMix) -> f64 {
        let share = spare.uniform() * Self::area_beyond(tail) / E;
        -log(-if tail > 0.0 { log1p(-share) } else { log(share) })
    }

    #[inline(always)]
    fn is_under(x: Pair, above: Pair) -> Pair {
        x.abs().cmp_lt(above.abs())
    }
}

pub struct Ziggurat<D> {
    /// Each layer's width, from a stack's base up. The base's is stretched to hold the tail's area. NaN
    /// ends a stack, and fails every test.
    widths: [f64; LAYERS + 1],
    /// Where each layer's floor is. A stack's last layer may reach above the peak.
    heights: [f64; LAYERS + 1],
    density: PhantomData<D>,
}

impl<D: Density> Ziggurat<D> {
    fn new() -> Self {
        let (mut widths, mut heights) = ([f64::NAN; LAYERS + 1], [0.0; LAYERS + 1]);
        let mut layer = 0;
        for &tail in D::TAILS {
            let area = tail.abs() * D::at(tail) + D::area_beyond(tail);
            widths[layer] = (area / D::at(tail)).copysign(tail);
            let (mut width, mut height) = (tail, D::at(tail));
            loop {
                layer += 1;
                (widths[layer], heights[layer]) = (width, height);
                height += area / width.abs();
                if height > 1.0 - PEAK_TOLERANCE {
                    break;
                }
                width = D::width(height, width);
            }
            heights[layer + 1] = height.max(1.0);
            layer += 2;
        }
        Self { widths, heights, density: PhantomData }
    }

    /// A layer's width and that of the one above, in one load.
    #[inline(always)]
    fn widths(&self, layer: usize) -> Pair {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&self.widths[layer..layer + 2]))
    }

    /// From bits 2 to 11. The point uses the 52 above them, so the two are independent.
    #[inline(always)]
    fn layer(bits: u64) -> usize {
        (bits as usize >> 2) % LAYERS
    }

    /// The points that two draws of bits pick, and the lanes where they pass the quick test.
    #[inline(always)]
    fn points(&self, bits: [f64; 2], along: Spread) -> (Pair, Pair) {
        let [a, b] = [Self::layer(bits[0].to_bits()), Self::layer(bits[1].to_bits())];
        let [width, above] = transpose(self.widths(a), self.widths(b));
        let x = along.of(to_bits(Pair::new(bits))) * width;
        (x, D::is_under(x, above))
    }

    /// Turns the whole groups of a column of random bits into variates.
    pub fn transform(&self, column: &mut [f64], spare: &mut SplitMix) {
        let mut rest = groups_mut(column);
        while let Some(stop) = self.transform_until_rejected(rest) {
            self.transform_rejected(&mut rest[stop], spare);
            rest = &mut rest[stop + 1..];
        }
    }

    /// Stops at the first group that needs more than the quick test, and leaves its bits in place.
    #[inline(never)]
    fn transform_until_rejected(&self, groups: &mut [Group]) -> Option<usize> {
        let along = D::ALONG_LAYER.hoisted();
        for (index, group) in groups.iter_mut().enumerate() {
            let mut values = *group;
            let mut inside = everywhere();
            for pair in 0..GROUP / 2 {
                let (x, is_under) = self.points(group[pair], along);
                inside &= is_under;
                values[pair] = x.to_array();
            }
            if inside.move_mask() != 0b11 {
                return Some(index);
            }
            *group = values;
        }
        None
    }

    /// The lanes to redo are found as bits of a mask, since a branch on each would be mispredicted.
    #[inline(always)]
    fn transform_rejected(&self, group: &mut Group, spare: &mut SplitMix) {
        let (bits, mut rejected) = (*group, u8::MAX);
        for pair in 0..GROUP / 2 {
            let (x, is_under) = self.points(bits[pair], D::ALONG_LAYER);
            group[pair] = x.to_array();
            rejected ^= (is_under.move_mask() as u8) << (2 * pair);
        }
        while rejected != 0 {
            let lane = rejected.trailing_zeros() as usize;
            group.as_flattened_mut()[lane] = self.scalar(bits.as_flattened()[lane].to_bits(), spare);
            rejected &= rejected - 1;
        }
    }

    /// One variate by the full method, starting from these bits.
    fn scalar(&self, mut bits: u64, spare: &mut SplitMix) -> f64 {
        loop {
            let layer = Self::layer(bits);
            let [width, above] = self.widths(layer).to_array();
            let x = D::ALONG_LAYER.of_one(bits) * width;
            if x.abs() < above.abs() {
                return x;
            }
            let (low, high) = (self.heights[layer], self.heights[layer + 1]);
            if low == 0.0 {
                return D::draw_beyond(above, spare).copysign(x);
            }
            if low + spare.uniform() * (high - low) < D::at(x) {
                return x;
            }
            bits = spare.bits();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    /// `gaps` are the slots that end a stack.
    fn check<D: Density>(Ziggurat { widths, heights, .. }: &Ziggurat<D>, gaps: &[usize]) {
        assert_eq!((0..=LAYERS).filter(|&slot| widths[slot].is_nan()).collect::<Vec<_>>(), gaps);
        let area = |layer: usize| widths[layer].abs() * (heights[layer + 1] - heights[layer]);
        for layer in (0..LAYERS).filter(|layer| !gaps.contains(layer)) {
            assert_close(area(layer), area(0), 1e-9, &format!("the area of layer {layer}"));
            if heights[layer] != 0.0 {
                assert_close(
                    D::at(widths[layer]),
                    heights[layer],
                    1e-13,
                    &format!("the corner of layer {layer}"),
                );
            }
        }
    }

    #[test]
    fn layers_of_equal_area_fill_each_table_and_meet_the_density() {
        check(&NORMAL, &[LAYERS]);
        check(&EXPONENTIAL, &[LAYERS]);
        // The stacks' sizes are from mpmath.
        check(&GUMBEL, &[646, LAYERS]);
    }
}
