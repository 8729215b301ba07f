//! A fast form of any marginal's map `x = F⁻¹(Φ(z))`: a polynomial on each short stretch of `z`.
//!
//! A piece is fitted when it is first needed, and checked against the marginal itself. It depends on its
//! stretch alone, so results do not depend on the order of the calls.

use std::f64::consts::PI;

use crate::dist::Distribution;

const PIECES_PER_UNIT: f64 = 8.0;
const REACH: f64 = 38.0;
const PIECES: usize = (2.0 * REACH * PIECES_PER_UNIT) as usize;
const TERMS: usize = 8;
/// The error allowed, as a shift in `z`. It moves a probability by a few parts in 10⁹ at the most.
const TOLERANCE: f64 = 1e-10;

/// Coefficients in rising order, for an argument from -1 to 1.
#[derive(Clone, Debug)]
struct Polynomial([f64; TERMS]);

#[derive(Clone, Debug)]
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
    pieces: Vec<Option<Box<Piece>>>,
}

impl QuantileTable {
    pub fn new(marginal: Distribution) -> Self {
        Self { marginal, pieces: vec![None; PIECES] }
    }

    #[inline(never)]
    pub fn apply(&mut self, out: &mut [f64], z: &[f64]) {
        let (low, high) = self.marginal.support();
        for (out, &z) in out.iter_mut().zip(z) {
            let place = (z + REACH) * PIECES_PER_UNIT;
            if !(0.0..PIECES as f64).contains(&place) {
                *out = self.marginal.at_normal(z);
                continue;
            }
            let index = place as u32;
            let middle = (f64::from(index) + 0.5) / PIECES_PER_UNIT - REACH;
            let t = (z - middle) * (2.0 * PIECES_PER_UNIT);
            let piece = self.pieces[index as usize].get_or_insert_with(|| fit(&self.marginal, middle));
            let x = match &**piece {
                Piece::Direct(p) => p.at(t),
                Piece::Logarithmic { end, sign, p } => end + sign * libm::exp(p.at(t)),
                Piece::Marginal => self.marginal.at_normal(z),
            };
            *out = if x < low {
                low
            } else if x > high {
                high
            } else {
                x
            };
        }
    }
}

#[cold]
fn fit(marginal: &Distribution, middle: f64) -> Box<Piece> {
    let exact = |t: f64| marginal.at_normal(middle + t / (2.0 * PIECES_PER_UNIT));
    // Chebyshev nodes. Their error peaks at both ends and in the middle, where it is checked.
    let nodes: [f64; TERMS] = std::array::from_fn(|k| -libm::cos(PI * (k as f64 + 0.5) / TERMS as f64));
    let values = nodes.map(exact);
    let checks = [-1.0, 0.0, 1.0].map(|t| (t, exact(t)));
    let least_slope = (1..TERMS)
        .map(|k| (values[k] - values[k - 1]) / (nodes[k] - nodes[k - 1]) * (2.0 * PIECES_PER_UNIT))
        .fold(f64::INFINITY, f64::min);
    let is_close = |at: &dyn Fn(f64) -> f64| {
        let allowed = |x: f64| TOLERANCE * least_slope.max(0.0) + 8.0 * f64::EPSILON * x.abs();
        checks.iter().all(|&(t, x)| x.is_finite() && (at(t) - x).abs() <= allowed(x))
    };

    let direct = Polynomial::through(&nodes, values);
    if is_close(&|t| direct.at(t)) {
        return Box::new(Piece::Direct(direct));
    }
    let (low, high) = marginal.support();
    let (end, sign) = if high - values[0] < values[0] - low { (high, -1.0) } else { (low, 1.0) };
    let p = Polynomial::through(&nodes, values.map(|x| libm::log(sign * (x - end))));
    if is_close(&|t| end + sign * libm::exp(p.at(t))) {
        return Box::new(Piece::Logarithmic { end, sign, p });
    }
    Box::new(Piece::Marginal)
}

impl Polynomial {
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
        Self(c)
    }

    /// Estrin's scheme, whose steps do not wait on each other.
    #[inline(always)]
    fn at(&self, t: f64) -> f64 {
        let (c, square) = (&self.0, t * t);
        let upper = (c[4] + c[5] * t) + square * (c[6] + c[7] * t);
        c[0] + (c[1] * t + square * (c[2] + c[3] * t) + square * square * upper)
    }
}
