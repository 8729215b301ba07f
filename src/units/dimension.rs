//! Powers of length, mass, time and temperature, and their names in an engineer's words.

use std::ops::{Div, Mul};

use super::{plain, superscript};

/// Exponents are real numbers: fracture toughness is a stress times the root of a length.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dimension([f64; 4]);

const NAMES: [(Dimension, &str); 24] = [
    (Dimension::NONE, "a plain number"),
    (Dimension::LENGTH, "a length"),
    (Dimension::MASS, "a mass"),
    (Dimension::TIME, "a time"),
    (Dimension::TEMPERATURE, "a temperature"),
    (Dimension::FORCE, "a force"),
    (Dimension::STRESS, "a stress"),
    (Dimension::MOMENT, "a moment or an energy"),
    (Dimension::POWER, "a power"),
    (Dimension::FREQUENCY, "a frequency or a speed of rotation"),
    (Dimension::new(2.0, 0.0, 0.0, 0.0), "an area"),
    (Dimension::new(3.0, 0.0, 0.0, 0.0), "a volume or a section modulus"),
    (Dimension::new(4.0, 0.0, 0.0, 0.0), "a second moment of area"),
    (Dimension::new(-1.0, 0.0, 0.0, 0.0), "one over a length"),
    (Dimension::new(1.0, 0.0, -1.0, 0.0), "a speed"),
    (Dimension::new(1.0, 0.0, -2.0, 0.0), "an acceleration"),
    (Dimension::new(0.0, 1.0, -2.0, 0.0), "a force per length"),
    (Dimension::new(-2.0, 1.0, -2.0, 0.0), "a force per volume"),
    (Dimension::new(3.0, 1.0, -2.0, 0.0), "a bending stiffness (force × area)"),
    (Dimension::new(-3.0, 1.0, 0.0, 0.0), "a density"),
    (Dimension::new(2.0, 1.0, 0.0, 0.0), "a moment of inertia"),
    (Dimension::new(3.0, 0.0, -1.0, 0.0), "a flow rate"),
    (Dimension::new(-0.5, 1.0, -2.0, 0.0), "a stress intensity"),
    (Dimension::new(0.0, 0.0, 0.0, -1.0), "one over a temperature"),
];

impl Dimension {
    pub const NONE: Self = Self::new(0.0, 0.0, 0.0, 0.0);
    pub const LENGTH: Self = Self::new(1.0, 0.0, 0.0, 0.0);
    pub const MASS: Self = Self::new(0.0, 1.0, 0.0, 0.0);
    pub const TIME: Self = Self::new(0.0, 0.0, 1.0, 0.0);
    pub const TEMPERATURE: Self = Self::new(0.0, 0.0, 0.0, 1.0);
    pub const FREQUENCY: Self = Self::new(0.0, 0.0, -1.0, 0.0);
    pub const FORCE: Self = Self::new(1.0, 1.0, -2.0, 0.0);
    pub const STRESS: Self = Self::new(-1.0, 1.0, -2.0, 0.0);
    pub const MOMENT: Self = Self::new(2.0, 1.0, -2.0, 0.0);
    pub const POWER: Self = Self::new(2.0, 1.0, -3.0, 0.0);

    pub const fn new(length: f64, mass: f64, time: f64, temperature: f64) -> Self {
        Self([length, mass, time, temperature])
    }

    pub fn is_none(self) -> bool {
        self == Self::NONE
    }

    pub fn pow(self, exponent: f64) -> Self {
        Self(self.0.map(|power| power * exponent))
    }

    /// The powers of force, mass, length, time and temperature. Force replaces mass where that brings the
    /// power of time nearer to zero: a stress is force × length⁻², not mass × length⁻¹ × time⁻².
    pub fn engineering_powers(self) -> [f64; 5] {
        let [length, mass, time, temperature] = self.0;
        if (time + 2.0 * mass).abs() < time.abs() {
            [mass, 0.0, length - mass, time + 2.0 * mass, temperature]
        } else {
            [0.0, mass, length, time, temperature]
        }
    }

    /// Such as "a stress", or "a force² × length".
    pub fn words(self) -> String {
        if let Some((_, name)) = NAMES.iter().find(|(dimension, _)| *dimension == self) {
            return (*name).into();
        }
        let factors =
            ["force", "mass", "length", "time", "temperature"].iter().zip(self.engineering_powers());
        let factors = factors.filter(|(_, power)| power.abs() > EXPONENT_TOLERANCE).map(|(base, power)| {
            match plain(power, 4).as_str() {
                "1" => (*base).into(),
                power if power.contains('.') => format!("{base}^{power}"),
                power => format!("{base}{}", superscript(power)),
            }
        });
        format!("a {}", factors.collect::<Vec<String>>().join(" × "))
    }
}

/// Exponents this close are equal. It absorbs rounding, as in `(x^(1/3))^3`, and still tells 0.333 from 1/3.
const EXPONENT_TOLERANCE: f64 = 1e-9;

impl PartialEq for Dimension {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(a, b)| (a - b).abs() < EXPONENT_TOLERANCE)
    }
}

impl Mul for Dimension {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|base| self.0[base] + other.0[base]))
    }
}

impl Div for Dimension {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.pow(-1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_and_powers_cancel() {
        assert_eq!(Dimension::STRESS.pow(1.0 / 3.0).pow(3.0), Dimension::STRESS);
        assert_ne!(Dimension::STRESS.pow(0.333).pow(3.0), Dimension::STRESS);
    }

    #[test]
    fn every_dimension_has_words() {
        assert_eq!((Dimension::FORCE / Dimension::LENGTH.pow(2.0)).words(), "a stress");
        assert_eq!((Dimension::FORCE.pow(2.0) / Dimension::LENGTH).words(), "a force² × length⁻¹");
        assert_eq!((Dimension::MASS * Dimension::LENGTH.pow(0.5)).words(), "a mass × length^0.5");
    }
}
