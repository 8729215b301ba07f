//! Sums of powers of a design's unknown, such as `15000 − 78750/n`: their arithmetic, and how they are set.

use super::math::{self, Math, brackets, number};

/// Exponents this close are one exponent: a cube root leaves rounding error in them.
const SAME_EXPONENT: f64 = 1e-9;
/// A sum below this share of its two terms is what rounding left of zero.
const CANCELLED: f64 = 1e-11;
/// The highest power of a sum that is multiplied out.
const HIGHEST_POWER: f64 = 4.0;

/// `coefficient·x^exponent`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power {
    pub coefficient: f64,
    pub exponent: f64,
}

/// The terms are not zero, and the highest power comes first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PowerSum(Vec<Power>);

pub fn is_same_exponent(a: f64, b: f64) -> bool {
    (a - b).abs() < SAME_EXPONENT
}

impl PowerSum {
    pub fn term(coefficient: f64, exponent: f64) -> Self {
        Self::gathered([Power { coefficient, exponent }])
    }

    pub fn constant(value: f64) -> Self {
        Self::term(value, 0.0)
    }

    fn gathered(terms: impl IntoIterator<Item = Power>) -> Self {
        let mut sum: Vec<Power> = Vec::new();
        for Power { coefficient, exponent } in terms {
            let exponent =
                if is_same_exponent(exponent, exponent.round()) { exponent.round() } else { exponent };
            match sum.iter_mut().find(|like| is_same_exponent(like.exponent, exponent)) {
                Some(like) if (like.coefficient + coefficient).abs() < CANCELLED * coefficient.abs() => {
                    like.coefficient = 0.0
                }
                Some(like) => like.coefficient += coefficient,
                None => {
                    let place = sum.partition_point(|higher| higher.exponent > exponent);
                    sum.insert(place, Power { coefficient, exponent });
                }
            }
        }
        sum.retain(|term| term.coefficient != 0.0);
        Self(sum)
    }

    pub fn terms(&self) -> &[Power] {
        &self.0
    }

    pub fn as_constant(&self) -> Option<f64> {
        match self.0[..] {
            [] => Some(0.0),
            [Power { coefficient, exponent: 0.0 }] => Some(coefficient),
            _ => None,
        }
    }

    pub fn lowest_exponent(&self) -> f64 {
        self.0.last().map_or(0.0, |term| term.exponent)
    }

    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().map(|term| term.coefficient * libm::pow(x, term.exponent)).sum()
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::gathered(self.0.iter().chain(&other.0).copied())
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(-1.0))
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.times(&Self::constant(factor))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::gathered(self.0.iter().flat_map(|a| {
            other.0.iter().map(|b| Power {
                coefficient: a.coefficient * b.coefficient,
                exponent: a.exponent + b.exponent,
            })
        }))
    }

    /// `None` where the result is no sum of powers, as with `1/(w − x)`. A root takes `x` to be positive.
    pub fn raised(&self, power: f64) -> Option<Self> {
        match self.0[..] {
            [Power { coefficient, exponent }] => Some(libm::pow(coefficient, power))
                .filter(|raised| raised.is_finite())
                .map(|raised| Self::term(raised, exponent * power)),
            _ if power.fract() == 0.0 && (0.0..=HIGHEST_POWER).contains(&power) => {
                Some((0..power as u32).fold(Self::constant(1.0), |product, _| product.times(self)))
            }
            _ => None,
        }
    }

    /// Its terms for [`set`], each multiplying `factor`.
    pub fn each_times(&self, factor: Option<&Math>) -> Vec<(Power, Option<Math>)> {
        self.0.iter().map(|&term| (term, factor.cloned())).collect()
    }

    pub fn math(&self, unknown: &Math) -> Math {
        set(self.each_times(None), unknown)
    }
}

/// `x`, `x³` or `x^1.5`
pub fn power_of(unknown: &Math, exponent: f64) -> Math {
    if exponent == 1.0 { unknown.clone() } else { math::power(unknown.clone(), number(exponent)) }
}

/// Terms of the form `coefficient·factor·x^exponent`, gathered by their power of the unknown, as in
/// `S − (0.14 P + 0.08 Q)/d³`.
pub fn set(terms: Vec<(Power, Option<Math>)>, unknown: &Math) -> Math {
    let mut exponents: Vec<f64> = Vec::new();
    for (term, _) in &terms {
        if !exponents.iter().any(|&seen| is_same_exponent(seen, term.exponent)) {
            exponents.push(term.exponent);
        }
    }
    let mut parts = Vec::new();
    for exponent in exponents {
        let like = terms.iter().filter(|(term, _)| is_same_exponent(term.exponent, exponent));
        let mut group: Vec<(bool, Math)> = like
            .map(|(term, factor)| (term.coefficient < 0.0, scaled(term.coefficient.abs(), factor)))
            .collect();
        if exponent == 0.0 {
            parts.extend(group);
            continue;
        }
        let is_subtracted = group.iter().all(|term| term.0);
        group.iter_mut().for_each(|term| term.0 &= !is_subtracted);
        let (count, power) = (group.len(), power_of(unknown, exponent.abs()));
        let whole = match math::sum(group) {
            sum if exponent < 0.0 => math::fraction(sum, power),
            sum if sum == math::count(1) => power,
            sum => math::product(if count > 1 { brackets(sum) } else { sum }, power),
        };
        parts.push((is_subtracted, whole));
    }
    // A sum opens with something added, as in strength minus stress.
    if let Some(first) = parts.iter().position(|part| !part.0) {
        parts[..=first].rotate_right(1);
    }
    math::sum(parts)
}

fn scaled(size: f64, factor: &Option<Math>) -> Math {
    match (number(size), factor) {
        (size, None) => size,
        (size, Some(factor)) if size == math::count(1) => factor.clone(),
        (size, Some(factor)) => math::product(size, factor.clone()),
    }
}
