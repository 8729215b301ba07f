//! A fast form of any marginal's map `x = F⁻¹(Φ(z))`: a polynomial on each short stretch of `z`.
//!
//! A piece is fitted when it is first needed, and checked against the marginal itself. It depends on its
//! stretch alone, so results do not depend on the order of the calls.
//!
//! The fit is interpolation at Chebyshev nodes: L. N. Trefethen (2013), Approximation Theory and
//! Approximation Practice, SIAM.

use std::f64::consts::PI;

use super::simd::{CmpLt, Pair, hoisted, map, rounding, transpose};
use crate::dist::Distribution;

/// Pieces in a unit of `z`: short enough for [`TERMS`] terms to meet [`TOLERANCE`] for the usual marginals.
/// Each piece is centred on a whole multiple of its width.
const PIECES_PER_UNIT: f64 = 8.0;
/// A power of two, and enough for pieces out to `REACH` either side of zero.
const SLOTS: usize = 1024;
/// Beyond this the normal tail underflows, and the marginal itself is asked.
const REACH: f64 = 38.0;
/// A polynomial's coefficients fill one 64-byte cache line.
const TERMS: usize = 8;
/// The error allowed, as a shift in `z`. It moves a probability by a few parts in 10⁹ at the most.
const TOLERANCE: f64 = 1e-10;
/// The relative error in `x` that is allowed besides, for the rounding of the fit and of the marginal.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Coefficients in rising order, for an argument from -½ to ½.
#[derive(Clone, Copy, Debug)]
struct Polynomial([Pair; TERMS / 2]);

#[derive(Clone, Copy, Debug)]
enum Piece {
    Direct(Polynomial),
    /// `x = end + sign·exp(p)`, for a tail that closes in on an end of the support, or grows very fast.
    Logarithmic {
        end: f64,
        sign: f64,
        p: Polynomial,
    },
    /// No polynomial is good enough here, as at a kink.
    Marginal,
}

#[derive(Clone, Debug)]
pub struct QuantileTable {
    marginal: Distribution,
    /// For each stretch, an index into the two lists below. Zero until it is fitted.
    slots: [u16; SLOTS],
    pieces: Vec<Piece>,
    /// What the vector loop evaluates: it gives NaN for every piece that is not direct.
    direct: Vec<Polynomial>,
}

/// Gives the slots of two values of `z`, and where they lie within their pieces.
#[inline(always)]
fn locator() -> impl Fn(Pair) -> ([usize; 2], Pair) {
    let ([per_unit], round) = (hoisted([PIECES_PER_UNIT]), rounding());
    move |z| {
        let (bits, whole) = round(z * per_unit);
        let [a, b] = bits.to_array();
        ([a as usize % SLOTS, b as usize % SLOTS], z * per_unit - whole)
    }
}

impl QuantileTable {
    pub fn new(marginal: Distribution) -> Self {
        Self {
            marginal,
            slots: [0; SLOTS],
            pieces: vec![Piece::Marginal],
            direct: vec![Polynomial::UNDEFINED],
        }
    }

    /// Maps a column of `z` to `x`. The columns are padded to whole groups, and the first `samples` values are real.
    #[inline(never)]
    pub fn apply(&mut self, out: &mut [f64], z: &[f64], samples: usize) {
        let [low, high] = self.marginal.support().ends();
        let (slots, direct) = (&self.slots, &self.direct[..]);
        let (locate, [reach]) = (locator(), hoisted([REACH]));
        let mut any_unfinished = Pair::ZERO;
        map(
            out,
            [z],
            #[inline(always)]
            |[z]| {
                let ([a, b], t) = locate(z);
                let x = Polynomial::both(&direct[usize::from(slots[a])], &direct[usize::from(slots[b])], t);
                let unfinished = x.is_nan() | !z.abs().cmp_lt(reach);
                any_unfinished |= unfinished;
                x.fast_max(Pair::splat(low)).fast_min(Pair::splat(high)) | unfinished
            },
        );
        if any_unfinished.any() {
            for (out, &z) in out[..samples].iter_mut().zip(z).filter(|(out, _)| out.is_nan()) {
                *out = self.scalar(z).clamp(low, high);
            }
        }
    }

    /// One value that the vector loop could not give. Fits its piece if that is new.
    fn scalar(&mut self, z: f64) -> f64 {
        if z.is_nan() || z.abs() >= REACH {
            return self.marginal.at_normal(z);
        }
        let ([slot, _], t) = locator()(Pair::splat(z));
        let t = t.to_array()[0];
        if self.slots[slot] == 0 {
            let piece = fit(&self.marginal, z - t / PIECES_PER_UNIT);
            self.slots[slot] = self.pieces.len() as u16;
            self.pieces.push(piece);
            self.direct.push(if let Piece::Direct(p) = piece { p } else { Polynomial::UNDEFINED });
        }
        match &self.pieces[usize::from(self.slots[slot])] {
            Piece::Direct(p) => p.at(t),
            Piece::Logarithmic { end, sign, p } => end + sign * libm::exp(p.at(t)),
            Piece::Marginal => self.marginal.at_normal(z),
        }
    }
}

/// The quickest kind of piece that is accurate on the stretch around `middle`.
#[cold]
fn fit(marginal: &Distribution, middle: f64) -> Piece {
    let exact = |t: f64| marginal.at_normal(middle + t / PIECES_PER_UNIT);
    // Chebyshev nodes. Their error peaks at both ends and in the middle, where it is checked.
    let nodes: [f64; TERMS] = std::array::from_fn(|k| -0.5 * libm::cos(PI * (k as f64 + 0.5) / TERMS as f64));
    let values = nodes.map(exact);
    let checks = [-0.5, 0.0, 0.5].map(|t| (t, exact(t)));
    let least_slope = (1..TERMS)
        .map(|k| (values[k] - values[k - 1]) / (nodes[k] - nodes[k - 1]) * PIECES_PER_UNIT)
        .fold(f64::INFINITY, f64::min);
    let is_close = |at: &dyn Fn(f64) -> f64| {
        let allowed = |x: f64| TOLERANCE * least_slope.max(0.0) + ROUNDING * x.abs();
        checks.iter().all(|&(t, x)| x.is_finite() && (at(t) - x).abs() <= allowed(x))
    };

    let direct = Polynomial::through(&nodes, values);
    if is_close(&|t| direct.at(t)) {
        return Piece::Direct(direct);
    }
    let [low, high] = marginal.support().ends();
    let (end, sign) = if high - values[0] < values[0] - low { (high, -1.0) } else { (low, 1.0) };
    let p = Polynomial::through(&nodes, values.map(|x| libm::log(sign * (x - end))));
    if is_close(&|t| end + sign * libm::exp(p.at(t))) {
        return Piece::Logarithmic { end, sign, p };
    }
    Piece::Marginal
}

impl Polynomial {
    const UNDEFINED: Self = Self([Pair::new([f64::NAN; 2]); TERMS / 2]);

    /// By Newton's divided differences, multiplied out.
    fn through(nodes: &[f64; TERMS], mut c: [f64; TERMS]) -> Self {
        for order in 1..TERMS {
            for k in (order..TERMS).rev() {
                c[k] = (c[k] - c[k - 1]) / (nodes[k] - nodes[k - order]);
            }
        }
        for node in (0..TERMS - 1).rev() {
            for k in node..TERMS - 1 {
                c[k] -= nodes[node] * c[k + 1];
            }
        }
        Self(std::array::from_fn(|k| Pair::new([c[2 * k], c[2 * k + 1]])))
    }

    /// Two polynomials, each at its own argument. The even and the odd terms of each take a lane.
    #[inline(always)]
    fn both(first: &Self, second: &Self, t: Pair) -> Pair {
        let halves = |Self(c): &Self, square: Pair| c[0] + square * (c[1] + square * (c[2] + square * c[3]));
        let squares = transpose(t * t, t * t);
        let [even, odd] = transpose(halves(first, squares[0]), halves(second, squares[1]));
        even + t * odd
    }

    fn at(&self, t: f64) -> f64 {
        Self::both(self, self, Pair::splat(t)).to_array()[0]
    }
}
