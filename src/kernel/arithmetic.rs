//! Arithmetic over columns of samples. Each function is one pass over memory, so fused operations save time.

use bytemuck::cast;
use wide::u8x16;

use super::simd::{Affine, CmpLt, Pair, for_each, map};
use super::{Binary, Unary};

/// The most terms in one linear combination. Each count has a loop of its own, so more would add code.
pub const MAX_TERMS: usize = 4;

/// `Σ coefficient·input + constant`.
#[derive(Clone, Debug)]
pub struct Linear {
    pub coefficients: [f64; MAX_TERMS],
    pub constant: f64,
}

impl Linear {
    #[inline(always)]
    fn formula<const N: usize>(&self) -> impl Fn([Pair; N]) -> Pair + use<N> {
        let (coefficients, constant) = (self.coefficients.map(Pair::splat), Pair::splat(self.constant));
        // The constant comes last, so that terms which cancel do so exactly.
        move |x| (1..N).fold(coefficients[0] * x[0], |sum, k| sum + coefficients[k] * x[k]) + constant
    }

    #[inline(never)]
    pub fn apply<const N: usize>(&self, out: &mut [f64], inputs: [&[f64]; N]) {
        map(out, inputs, self.formula());
    }

    /// A quick test that no value of the combination is negative or undefined, as in most blocks. It may say no
    /// for a block that is safe. A double's top byte holds its sign and seven bits of its exponent, so it is under
    /// 0x7F only if the double is positive or +0, and finite.
    #[inline(never)]
    pub fn is_plainly_safe<const N: usize>(&self, inputs: [&[f64]; N]) -> bool {
        let (margin, mut most) = (self.formula(), u8x16::splat(0));
        for_each(inputs[0].len(), inputs, |_, _, x| most = most.max(cast(margin(x))));
        cast::<_, [u64; 2]>(most).iter().all(|bits| bits >> 56 < 0x7F)
    }
}

/// `sum(bases[0](a)², bases[1](b)²)`: two squares combined, as in a resultant or von Mises' stress.
#[derive(Clone, Debug)]
pub struct Squares {
    pub bases: [Affine; 2],
    pub sum: Linear,
}

impl Squares {
    #[inline(always)]
    fn formula(&self) -> impl Fn([Pair; 2]) -> Pair + use<> {
        let ([first, second], sum) = (self.bases, self.sum.formula());
        move |[a, b]| sum([first.at(a) * first.at(a), second.at(b) * second.at(b)])
    }

    #[inline(never)]
    pub fn apply(&self, out: &mut [f64], inputs: [&[f64]; 2]) {
        map(out, inputs, self.formula());
    }

    #[inline(never)]
    pub fn root(&self, out: &mut [f64], inputs: [&[f64]; 2]) {
        let squares = self.formula();
        map(out, inputs, |x| squares(x).sqrt());
    }
}

/// `base(x)` to the power 2, 3 or 4, as in a section's area, modulus and second moment.
#[inline(never)]
pub fn power(out: &mut [f64], x: &[f64], base: Affine, exponent: u8) {
    let square = |x: Pair| base.at(x) * base.at(x);
    match exponent {
        2 => map(out, [x], |[x]| square(x)),
        3 => map(out, [x], |[x]| square(x) * base.at(x)),
        _ => map(out, [x], |[x]| square(x) * square(x)),
    }
}

/// `first(a)·second(b)`.
#[inline(never)]
pub fn product(out: &mut [f64], inputs: [&[f64]; 2], [first, second]: [Affine; 2]) {
    map(out, inputs, |[a, b]| first.at(a) * second.at(b));
}

/// `first(a) / second(b)`.
#[inline(never)]
pub fn quotient(out: &mut [f64], inputs: [&[f64]; 2], [first, second]: [Affine; 2]) {
    map(out, inputs, |[a, b]| first.at(a) / second.at(b));
}

#[inline(never)]
pub fn unary(op: Unary, out: &mut [f64], x: &[f64]) {
    match op {
        Unary::Abs => map(out, [x], |[x]| x.abs()),
        Unary::Sqrt => map(out, [x], |[x]| x.sqrt()),
        _ => out.iter_mut().zip(x).for_each(|(out, &x)| *out = op.apply(x)),
    }
}

#[inline(never)]
pub fn binary(op: Binary, out: &mut [f64], inputs: [&[f64]; 2]) {
    match op {
        Binary::Add => map(out, inputs, |[a, b]| a + b),
        Binary::Sub => map(out, inputs, |[a, b]| a - b),
        Binary::Mul => map(out, inputs, |[a, b]| a * b),
        Binary::Div => map(out, inputs, |[a, b]| a / b),
        // NaN must pass through. A NaN in `b` is picked, since the comparison is false. One in `a` gives a mask
        // of all ones, which is a NaN too.
        Binary::Min => map(out, inputs, |[a, b]| a.cmp_lt(b).blend(a, b) | a.is_nan()),
        Binary::Max => map(out, inputs, |[a, b]| b.cmp_lt(a).blend(a, b) | a.is_nan()),
        // The side that is defined stands for both if it decides the outcome.
        Binary::And => map(out, inputs, |[a, b]| {
            let greater = (b.cmp_lt(a) | b.is_nan()).blend(a, b);
            greater.cmp_lt(Pair::ZERO).blend(greater | a.is_nan() | b.is_nan(), greater)
        }),
        Binary::Or => map(out, inputs, |[a, b]| {
            let lesser = (a.cmp_lt(b) | b.is_nan()).blend(a, b);
            lesser.cmp_lt(Pair::ZERO).blend(lesser, lesser | a.is_nan() | b.is_nan())
        }),
        _ => out.iter_mut().zip(inputs[0]).zip(inputs[1]).for_each(|((out, &a), &b)| *out = op.apply(a, b)),
    }
}

/// `a` where the condition is below zero, `b` where it is not, and NaN where it is undefined.
#[inline(never)]
pub fn select(out: &mut [f64], inputs: [&[f64]; 3]) {
    map(out, inputs, |[condition, a, b]| condition.cmp_lt(Pair::ZERO).blend(a, b) | condition.is_nan());
}
