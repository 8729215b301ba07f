//! What is known of a formula once it is in the graph.

use crate::kernel::NodeId;
use crate::sheet::{ExprId, WrittenUnit};
use crate::units::Dimension;

#[derive(Clone, Copy, Debug)]
pub struct Value {
    /// For a condition, its margin.
    pub node: NodeId,
    pub dimension: Dimension,
    pub is_condition: bool,
    /// A literal 0, which fits any dimension.
    pub is_zero: bool,
    /// It uses a random variable, even if only in a branch that is not taken.
    pub is_random: bool,
    /// The part that is undefined or infinite whatever the variables are.
    pub undefined: Option<ExprId>,
    pub marks: Marks,
}

/// What the units that were written say beyond their dimension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// The power of angle: 1 for an angle or a speed of rotation.
    pub angle: i8,
    pub percent: bool,
    /// Another unit with no dimension has scaled it, as in `500 ppm`, `2 mm/m` and the square of an angle.
    pub scaled: bool,
    /// For a temperature, a bit for each of [`SCALES`] that went into it.
    pub scales: u8,
    /// Its angle was given in revolutions.
    pub turns: bool,
    /// It is a product with π as a factor.
    pub pi: bool,
    /// 1 where it counts cycles, as `50 Hz` and `omega / (2*pi)` do. π and `rev` take 1 off, so `2*pi*f` has 0.
    pub cycles: i8,
    /// It is a frequency and a root, as `sqrt(k/m)` is: radians a second, though no unit says so.
    pub natural: bool,
    /// The power of a bare 180 in it: 1 after `180/pi`, and −1 after `pi/180`.
    pub degrees: i8,
}

pub const SCALES: [&str; 3] = ["K", "°C", "°F"];

impl Marks {
    pub fn of(written: &WrittenUnit) -> Self {
        let symbol = written.unit.symbol.to_lowercase();
        let scale = usize::from(symbol.ends_with(['c', '℃'])) + 2 * usize::from(symbol.ends_with(['f', '℉']));
        Self {
            angle: written.angle,
            percent: symbol == "%",
            scaled: written.unit.dimension.is_none()
                && written.angle == 0
                && symbol != "%"
                && written.unit.factor != 1.0,
            scales: if written.unit.dimension == Dimension::TEMPERATURE { 1 << scale } else { 0 },
            turns: symbol.starts_with("rpm") || symbol.starts_with("rev"),
            cycles: i8::from(symbol.ends_with("hz") || symbol.starts_with("cycle"))
                - i8::from(symbol == "rev"),
            ..Self::default()
        }
    }

    /// The marks of a sum, or of a choice between two values.
    pub fn either(self, other: Self) -> Self {
        Self {
            angle: if self.angle == 0 { other.angle } else { self.angle },
            percent: self.percent || other.percent,
            scaled: self.scaled || other.scaled,
            scales: self.scales | other.scales,
            turns: self.turns || other.turns,
            pi: false,
            cycles: self.cycles.max(other.cycles),
            natural: self.natural || other.natural,
            degrees: self.degrees.max(other.degrees),
        }
    }

    /// The marks of a product (`power` 1) or a quotient (−1) that has this dimension.
    pub fn times(self, other: Self, power: i8, dimension: Dimension) -> Self {
        let sum = |a: i8, b: i8| a.saturating_add(b.saturating_mul(power));
        let degrees = sum(self.degrees, other.degrees);
        let cycles = if may_hold_a_turn(dimension) { sum(self.cycles, other.cycles) } else { 0 };
        // After `180/pi`, an angle is a plain number of degrees.
        let angle = if degrees == 1 && cycles == 1 { 0 } else { sum(self.angle, other.angle) };
        Self {
            angle,
            percent: dimension.is_none()
                && if power > 0 { self.percent != other.percent } else { self.percent && !other.percent },
            scaled: dimension.is_none()
                && if power > 0 { self.scaled || other.scaled } else { self.scaled && !other.scaled },
            scales: if dimension == Dimension::TEMPERATURE { self.scales | other.scales } else { 0 },
            turns: angle == 1 && (self.turns || other.turns),
            pi: self.pi || (other.pi && power > 0),
            cycles,
            natural: false,
            degrees,
        }
    }
}

/// Whether a π in such a quantity may stand for half a turn. In an area or a torque it comes from a round section.
pub fn may_hold_a_turn(dimension: Dimension) -> bool {
    [Dimension::NONE, Dimension::LENGTH, Dimension::TIME, Dimension::FREQUENCY].contains(&dimension)
}

impl Value {
    pub fn plain(node: NodeId) -> Self {
        Self {
            node,
            dimension: Dimension::NONE,
            is_condition: false,
            is_zero: false,
            is_random: false,
            undefined: None,
            marks: Marks::default(),
        }
    }

    /// A plain number that is worked out from `operands`.
    pub fn from(node: NodeId, operands: &[Self]) -> Self {
        Self {
            is_random: operands.iter().any(|operand| operand.is_random),
            undefined: operands.iter().find_map(|operand| operand.undefined),
            ..Self::plain(node)
        }
    }

    pub fn fits(&self, dimension: Dimension) -> bool {
        self.is_zero || self.dimension == dimension
    }

    /// The marks of a power or a root of it, which has this dimension.
    pub fn raised_marks(&self, dimension: Dimension) -> Marks {
        Marks {
            scaled: self.dimension.is_none() && (self.marks.scaled || self.marks.angle != 0),
            natural: dimension == Dimension::FREQUENCY && self.dimension != Dimension::TIME,
            ..Marks::default()
        }
    }

    /// Whether a unit of this dimension that is stated elsewhere goes to it. None may go to it twice.
    pub fn takes_unit(&self, dimension: Dimension) -> bool {
        self.is_bare_for(dimension) && !(dimension.is_none() && self.marks.scaled)
    }

    /// Whether it is a plain number where this dimension is expected, and not an angle or a percentage.
    pub fn is_bare_for(&self, dimension: Dimension) -> bool {
        self.dimension.is_none() && !(dimension.is_none() && (self.marks.angle != 0 || self.marks.percent))
    }
}
