//! Warnings for slips that dimensions cannot catch: a unit converted by hand, and radians taken for cycles.

use super::lowering::Lowering;
use super::value::Marks;
use crate::sheet::{Diagnostic, ExprId, ExprKind, Operator};
use crate::units::Dimension;

const RADIANS_FOR_CYCLES: &str = "This takes radians for cycles, and is out by 2π: `rpm`, `rev` and `sqrt(k/m)` \
    count radians, but `Hz` and a life count cycles. Divide by `1 rev` to get cycles, or multiply by it to get radians.";
const TURNS_TIMES_PI: &str = "A speed in `rpm` is already an angular speed, with its 2π and its 60: 60 rpm is \
    6.283 rad/s. Write the torque as `H/n` and the rim speed as `n*d/2`; `n / 1 rev` counts turns.";

/// The factors in books' formulas for power, in kW or hp, from torque and speed.
const POWER_FACTORS: [f64; 8] = [9.55, 9549.0, 9550.0, 9.55e6, 5252.0, 33_000.0, 63_000.0, 63_025.0];

/// Why two quantities of this dimension cannot stand for each other, if they cannot.
pub fn clash(a: Marks, b: Marks, dimension: Dimension) -> Option<&'static str> {
    [(a, b), (b, a)].into_iter().find_map(|(a, b)| {
        if dimension.is_none() && a.angle == 1 && b.degrees == 1 && b.cycles == 1 {
            return Some("`180/pi` converts this angle a second time. Leave it out: `-> deg` shows degrees.");
        }
        let miscounts = if dimension == Dimension::FREQUENCY {
            (a.angle == 1 || a.natural) && b.cycles == 1
        } else {
            dimension.is_none() && a.turns && b.angle == 0 && !b.pi && !b.natural
        };
        (miscounts && a.cycles < 1).then_some(RADIANS_FOR_CYCLES)
    })
}

impl Lowering<'_> {
    pub fn conversion(&self, id: ExprId) -> Option<Diagnostic> {
        let (operator, left, right) = match self.sheet[id].kind {
            ExprKind::Binary(operator, left, right) => (operator, left, right),
            ExprKind::Compare(_, left, right) => (Operator::Subtract, left, right),
            _ => return None,
        };
        let (a, b, result) = (self.values[left.0]?, self.values[right.0]?, self.values[id.0]?);
        let is_converted = |marks: Marks| marks.degrees == -1 && marks.pi && marks.angle == 1;
        let doubles = |speed: Marks, factor: Marks| speed.turns && !speed.pi && factor.pi;
        let by_hand = || self.by_hand(operator, left, right);
        let message = match operator {
            Operator::Add | Operator::Subtract if !a.is_zero && !b.is_zero => {
                clash(a.marks, b.marks, a.dimension)?
            }
            Operator::Multiply | Operator::Divide
                if is_converted(result.marks) && !is_converted(a.marks) && !is_converted(b.marks) =>
            {
                "This angle has a unit, so it needs no `pi/180`: that converts it a second time."
            }
            Operator::Multiply if doubles(a.marks, b.marks) || doubles(b.marks, a.marks) => TURNS_TIMES_PI,
            Operator::Multiply => by_hand().or_else(|| self.by_hand(operator, right, left))?,
            // A ratio of frequencies, or a life over a speed.
            Operator::Divide if b.dimension == Dimension::FREQUENCY => clash(a.marks, b.marks, a.dimension)?,
            Operator::Divide => by_hand()?,
            // A power of `n*t`, as in a bearing's rating. The square is a spring's energy.
            Operator::Power
                if a.dimension.is_none()
                    && a.marks.turns
                    && a.marks.cycles < 1
                    && self.sheet.square(id).is_none() =>
            {
                RADIANS_FOR_CYCLES
            }
            _ => return None,
        };
        Some(Diagnostic::warning(self.span(id), message))
    }

    /// A quantity that has a unit, times or over a number that books use to change units.
    fn by_hand(&self, operator: Operator, quantity: ExprId, factor: ExprId) -> Option<&'static str> {
        let (value, number) = (self.values[quantity.0]?, self.sheet.literal(factor)?);
        let has_dimension = |dimension: Dimension| value.dimension == dimension;
        let converts = match number {
            (_, Some(_)) => false,
            // With π, it has had a warning already.
            (60.0, _) => {
                if value.marks.turns {
                    !value.marks.pi
                } else {
                    has_dimension(Dimension::FREQUENCY)
                }
            }
            // `L/1000` is a limit of deflection, and `200*1000 MPa` is only a number.
            (1e3 | 1e6, _) => {
                !(value.dimension.is_none()
                    || self.sheet.literal(quantity).is_some()
                    || (operator == Operator::Divide && has_dimension(Dimension::LENGTH)))
            }
            (number, _) => !value.dimension.is_none() && POWER_FACTORS.contains(&number),
        };
        converts.then_some(
            "Units convert themselves, so a factor that converts them does it a second time. Leave the number \
             out, or give it a name if it is no conversion.",
        )
    }
}
