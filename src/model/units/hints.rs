//! What the written units say beyond their dimension: a degree and a percent are both plain numbers, and a
//! hertz and a radian a second are both frequencies.

use crate::sheet::WrittenUnit;
use crate::units::Dimension;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct UnitHints {
    /// The power of angle: 1 for an angle or a speed of rotation.
    pub angle: i8,
    pub percent: bool,
    /// Another unit with no dimension has scaled it, as in `500 ppm`, `2 mm/m` and the square of an angle.
    pub scaled: bool,
    /// For a temperature, a bit for each of [`TEMPERATURE_SCALES`] that went into it.
    pub temperature_scales: u8,
    /// Its angle was given in revolutions.
    pub in_revolutions: bool,
    /// It is a product with π as a factor.
    pub has_pi: bool,
    /// 1 where it counts cycles, as `50 Hz` and `omega / (2*pi)` do. π and `rev` take 1 off, so `2*pi*f` has 0.
    pub cycles: i8,
    /// It is a frequency and a root, as `sqrt(k/m)` is: radians a second, though no unit says so.
    pub natural_frequency: bool,
    /// The power of a bare 180 in it: 1 after `180/pi`, and −1 after `pi/180`.
    pub power_of_180: i8,
}

pub const TEMPERATURE_SCALES: [&str; 3] = ["K", "°C", "°F"];

impl UnitHints {
    pub fn of(written: &WrittenUnit) -> Self {
        let (symbol, dimension) = (written.unit.symbol.to_lowercase(), written.unit.dimension);
        let scale = usize::from(symbol.ends_with(['c', '℃'])) + 2 * usize::from(symbol.ends_with(['f', '℉']));
        Self {
            angle: written.angle,
            percent: symbol == "%",
            scaled: dimension.is_none() && written.angle == 0 && symbol != "%" && written.unit.factor != 1.0,
            temperature_scales: if dimension == Dimension::TEMPERATURE { 1 << scale } else { 0 },
            in_revolutions: symbol.starts_with("rpm") || symbol.starts_with("rev"),
            cycles: i8::from(symbol.ends_with("hz") || symbol.starts_with("cycle"))
                - i8::from(symbol == "rev"),
            ..Self::default()
        }
    }

    pub fn of_number(number: f64) -> Self {
        Self { power_of_180: i8::from(number == 180.0), ..Self::default() }
    }

    pub fn of_built_in(value: f64) -> Self {
        let is_pi = value == std::f64::consts::PI;
        Self { has_pi: is_pi, cycles: -i8::from(is_pi), ..Self::default() }
    }

    pub fn of_angle() -> Self {
        Self { angle: 1, ..Self::default() }
    }

    /// The hints of a sum, or of a choice between two values.
    pub fn either(self, other: Self) -> Self {
        Self {
            angle: if self.angle == 0 { other.angle } else { self.angle },
            percent: self.percent || other.percent,
            scaled: self.scaled || other.scaled,
            temperature_scales: self.temperature_scales | other.temperature_scales,
            in_revolutions: self.in_revolutions || other.in_revolutions,
            has_pi: false,
            cycles: self.cycles.max(other.cycles),
            natural_frequency: self.natural_frequency || other.natural_frequency,
            power_of_180: self.power_of_180.max(other.power_of_180),
        }
    }

    /// The hints of a product (`power` 1) or a quotient (−1) that has this dimension.
    pub fn times(self, other: Self, power: i8, dimension: Dimension) -> Self {
        let sum = |a: i8, b: i8| a.saturating_add(b.saturating_mul(power));
        let power_of_180 = sum(self.power_of_180, other.power_of_180);
        let cycles = if may_hold_a_turn(dimension) { sum(self.cycles, other.cycles) } else { 0 };
        // After `180/pi`, an angle is a plain number of degrees.
        let angle = if power_of_180 == 1 && cycles == 1 { 0 } else { sum(self.angle, other.angle) };
        let is_temperature = dimension == Dimension::TEMPERATURE;
        Self {
            angle,
            percent: dimension.is_none()
                && if power > 0 { self.percent != other.percent } else { self.percent && !other.percent },
            scaled: dimension.is_none()
                && if power > 0 { self.scaled || other.scaled } else { self.scaled && !other.scaled },
            temperature_scales: if is_temperature {
                self.temperature_scales | other.temperature_scales
            } else {
                0
            },
            in_revolutions: angle == 1 && (self.in_revolutions || other.in_revolutions),
            has_pi: self.has_pi || (other.has_pi && power > 0),
            cycles,
            natural_frequency: false,
            power_of_180,
        }
    }
}

/// Whether a π in such a quantity may stand for half a turn. In an area or a torque it comes from a round section.
pub fn may_hold_a_turn(dimension: Dimension) -> bool {
    [Dimension::NONE, Dimension::LENGTH, Dimension::TIME, Dimension::FREQUENCY].contains(&dimension)
}

/// What is known of a term's unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Units {
    pub dimension: Dimension,
    /// A literal 0, which fits any dimension.
    pub is_zero: bool,
    pub hints: UnitHints,
}

impl Units {
    pub fn new(dimension: Dimension, hints: UnitHints) -> Self {
        Self { dimension, is_zero: false, hints }
    }

    pub fn of(written: &WrittenUnit) -> Self {
        Self::new(written.unit.dimension, UnitHints::of(written))
    }

    pub fn fits(self, dimension: Dimension) -> bool {
        self.is_zero || self.dimension == dimension
    }

    /// The units of a power or a root of it, which has this dimension.
    pub fn raised_to(self, dimension: Dimension) -> Self {
        let hints = UnitHints {
            scaled: self.dimension.is_none() && (self.hints.scaled || self.hints.angle != 0),
            natural_frequency: dimension == Dimension::FREQUENCY && self.dimension != Dimension::TIME,
            ..UnitHints::default()
        };
        Self::new(dimension, hints)
    }

    /// Whether a unit of this dimension that is stated elsewhere, as after a distribution, applies to it.
    pub fn takes_unit(self, dimension: Dimension) -> bool {
        self.is_bare_for(dimension) && !(dimension.is_none() && self.hints.scaled)
    }

    /// Whether it is a plain number where this dimension is expected, and not an angle or a percentage.
    pub fn is_bare_for(self, dimension: Dimension) -> bool {
        self.dimension.is_none() && !(dimension.is_none() && (self.hints.angle != 0 || self.hints.percent))
    }
}
