//! Marsaglia and Tsang's ziggurat, for normal and exponential variates.
//!
//! The density is covered by layers of equal area. A draw picks a layer and a point along it, and is done
//! if the point lies under the layer above: over 99% of the time.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use std::sync::LazyLock;

use super::bits::{SplitMix, Spread};
use super::simd::{CmpLt, GROUP, Group, Pair, everywhere, groups_mut, to_bits, transpose};

const LAYERS: usize = 1024;

pub static NORMAL: LazyLock<Ziggurat<true>> = LazyLock::new(Ziggurat::new);
pub static EXPONENTIAL: LazyLock<Ziggurat<false>> = LazyLock::new(Ziggurat::new);

pub struct Ziggurat<const IS_NORMAL: bool> {
    /// Each layer's width, from the base up. The base's is stretched to hold the tail's area.
    widths: [f64; LAYERS + 1],
    /// The density at each width.
    heights: [f64; LAYERS + 1],
}

impl<const IS_NORMAL: bool> Ziggurat<IS_NORMAL> {
    /// Where the tail begins: the value for which the top layer ends at the density's peak.
    const TAIL: f64 = if IS_NORMAL { 4.038_849_846_109_505 } else { 9.256_164_544_265_544 };

    const ALONG_LAYER: Spread = if IS_NORMAL { Spread::SIGNED_UNIT } else { Spread::OPEN_UNIT };

    fn density(x: f64) -> f64 {
        libm::exp(if IS_NORMAL { -0.5 * x * x } else { -x })
    }

    fn new() -> Self {
        let base = Self::density(Self::TAIL);
        let tail = if IS_NORMAL { FRAC_PI_2.sqrt() * libm::erfc(Self::TAIL * FRAC_1_SQRT_2) } else { base };
        let area = Self::TAIL * base + tail;
        let (mut widths, mut heights) = ([0.0; LAYERS + 1], [1.0; LAYERS + 1]);
        (widths[0], heights[0]) = (area / base, 0.0);
        (widths[1], heights[1]) = (Self::TAIL, base);
        for layer in 2..LAYERS {
            heights[layer] = heights[layer - 1] + area / widths[layer - 1];
            let depth = -libm::log(heights[layer]);
            widths[layer] = if IS_NORMAL { (2.0 * depth).sqrt() } else { depth };
        }
        Self { widths, heights }
    }

    /// A layer's width and that of the one above, in one load.
    #[inline(always)]
    fn widths(&self, layer: usize) -> Pair {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&self.widths[layer..layer + 2]))
    }

    /// From bits that the point does not use.
    #[inline(always)]
    fn layer(bits: u64) -> usize {
        (bits as usize >> 2) % LAYERS
    }

    /// Turns the whole groups of a column of random bits into variates.
    pub fn shape(&self, column: &mut [f64], spare: &mut SplitMix) {
        let mut rest = groups_mut(column);
        while let Some(stop) = self.shape_until_rejected(rest) {
            for value in rest[stop].as_flattened_mut() {
                *value = self.one(value.to_bits(), spare);
            }
            rest = &mut rest[stop + 1..];
        }
    }

    /// Stops at the first group that needs more than the quick test, and leaves its bits in place.
    #[inline(never)]
    fn shape_until_rejected(&self, groups: &mut [Group]) -> Option<usize> {
        let along = Self::ALONG_LAYER.hoisted();
        for (index, group) in groups.iter_mut().enumerate() {
            let mut values = *group;
            let mut inside = everywhere();
            for pair in 0..GROUP / 2 {
                let (a, b) = (Self::layer(group[pair][0].to_bits()), Self::layer(group[pair][1].to_bits()));
                let [width, above] = transpose(self.widths(a), self.widths(b));
                let x = along.of(to_bits(Pair::new(group[pair]))) * width;
                inside &= (if IS_NORMAL { x.abs() } else { x }).cmp_lt(above);
                values[pair] = x.to_array();
            }
            if inside.move_mask() != 0b11 {
                return Some(index);
            }
            *group = values;
        }
        None
    }

    fn one(&self, mut bits: u64, spare: &mut SplitMix) -> f64 {
        loop {
            let layer = Self::layer(bits);
            let [width, above] = self.widths(layer).to_array();
            let x = Self::ALONG_LAYER.of_one(bits) * width;
            if x.abs() < above {
                return x;
            }
            if layer == 0 {
                return (Self::TAIL + Self::beyond_tail(spare)).copysign(x);
            }
            let (low, high) = (self.heights[layer], self.heights[layer + 1]);
            if low + spare.uniform() * (high - low) < Self::density(x) {
                return x;
            }
            bits = spare.bits();
        }
    }

    /// How far past its start a draw from the tail lies. The normal's is Marsaglia's rejection method.
    fn beyond_tail(spare: &mut SplitMix) -> f64 {
        let mut exponential = || -libm::log(spare.uniform());
        if !IS_NORMAL {
            return exponential();
        }
        loop {
            let x = exponential() / Self::TAIL;
            if 2.0 * exponential() > x * x {
                return x;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_layer_has_the_same_area_as_the_base() {
        for (widths, heights) in [(NORMAL.widths, NORMAL.heights), (EXPONENTIAL.widths, EXPONENTIAL.heights)]
        {
            let area = |layer: usize| widths[layer] * (heights[layer + 1] - heights[layer]);
            let (base, top) = (area(0), area(LAYERS - 1));
            assert!((top / base - 1.0).abs() < 1e-9, "{top} against {base}");
        }
    }
}
