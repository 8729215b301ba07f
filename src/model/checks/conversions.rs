//! Mistakes that dimensions cannot show: a unit converted by hand, and radians taken for cycles.

use crate::model::cause::{self, Conversion, Diagnostic, Warning};
use crate::model::template::{Operation, TermId};
use crate::model::units::{Typed, UnitHints};
use crate::sheet::Operator;
use crate::units::Dimension;

/// The factors in books' formulas for power, in kW or hp, from torque and speed.
const POWER_FACTORS: [f64; 8] = [9.55, 9549.0, 9550.0, 9.55e6, 5252.0, 33_000.0, 63_000.0, 63_025.0];

pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    let (span, conversion) = match typed.template.terms[term].operation {
        Operation::Binary(operator, a, b) => (typed.span(term), in_operation(typed, term, operator, a, b)?),
        Operation::Compare(_, a, b) => {
            (typed.span(term), in_operation(typed, term, Operator::Subtract, a, b)?)
        }
        Operation::Definition(definition, value) => {
            let [_, display] = typed.source.statement(definition).units();
            let display = display.filter(|display| typed.of(value).fits(display.unit.dimension))?;
            (display.span, clash(typed.of(value).hints, UnitHints::of(display), display.unit.dimension)?)
        }
        _ => return None,
    };
    Some(cause::at(span, Warning::Conversion(conversion)))
}

fn in_operation(
    typed: Typed,
    term: TermId,
    operator: Operator,
    left: TermId,
    right: TermId,
) -> Option<Conversion> {
    let (a, b) = (typed.of(left), typed.of(right));
    let has_pi_over_180 = |hints: UnitHints| hints.power_of_180 == -1 && hints.has_pi && hints.angle == 1;
    let is_rpm_times_pi =
        |speed: UnitHints, factor: UnitHints| speed.in_revolutions && !speed.has_pi && factor.has_pi;
    let is_square = || typed.literal(right) == Some((2.0, None));
    match operator {
        Operator::Add | Operator::Subtract if !a.is_zero && !b.is_zero => {
            clash(a.hints, b.hints, a.dimension)
        }
        Operator::Multiply | Operator::Divide
            if has_pi_over_180(typed.of(term).hints)
                && !has_pi_over_180(a.hints)
                && !has_pi_over_180(b.hints) =>
        {
            Some(Conversion::ToRadiansTwice)
        }
        Operator::Multiply if is_rpm_times_pi(a.hints, b.hints) || is_rpm_times_pi(b.hints, a.hints) => {
            Some(Conversion::RpmTimesPi)
        }
        Operator::Multiply => {
            by_hand(typed, operator, left, right).or_else(|| by_hand(typed, operator, right, left))
        }
        // A ratio of frequencies, or a life over a speed.
        Operator::Divide if b.dimension == Dimension::FREQUENCY => clash(a.hints, b.hints, a.dimension),
        Operator::Divide => by_hand(typed, operator, left, right),
        // A power of `n*t`, as in a bearing's rating. The square is a spring's energy.
        Operator::Power
            if a.dimension.is_none() && a.hints.in_revolutions && a.hints.cycles < 1 && !is_square() =>
        {
            Some(Conversion::RadiansForCycles)
        }
        _ => None,
    }
}

/// Why two quantities of this dimension cannot stand for each other, if they cannot.
fn clash(a: UnitHints, b: UnitHints, dimension: Dimension) -> Option<Conversion> {
    [(a, b), (b, a)].into_iter().find_map(|(a, b)| {
        if dimension.is_none() && a.angle == 1 && b.power_of_180 == 1 && b.cycles == 1 {
            return Some(Conversion::ToDegreesTwice);
        }
        let counts_differently = if dimension == Dimension::FREQUENCY {
            (a.angle == 1 || a.natural_frequency) && b.cycles == 1
        } else {
            dimension.is_none() && a.in_revolutions && b.angle == 0 && !b.has_pi && !b.natural_frequency
        };
        (counts_differently && a.cycles < 1).then_some(Conversion::RadiansForCycles)
    })
}

/// A quantity that has a unit, times or over a number that books use to change units.
fn by_hand(typed: Typed, operator: Operator, quantity: TermId, factor: TermId) -> Option<Conversion> {
    let (dimension, hints) = (typed.of(quantity).dimension, typed.of(quantity).hints);
    let converts = match typed.literal(factor)? {
        (_, Some(_)) => false,
        // With π, it has had a warning already.
        (60.0, _) if hints.in_revolutions => !hints.has_pi,
        (60.0, _) => dimension == Dimension::FREQUENCY,
        (3600.0, _) => [Dimension::TIME, Dimension::FREQUENCY].contains(&dimension),
        (25.4, _) => dimension == Dimension::LENGTH,
        (100.0, _) => hints.percent && operator == Operator::Divide,
        (57.29..=57.3, _) => hints.angle == 1 && operator == Operator::Divide,
        // `L/1000` is a limit of deflection, and `200*1000 MPa` is only a number.
        (1e3 | 1e6, _) => {
            let is_deflection_limit = operator == Operator::Divide && dimension == Dimension::LENGTH;
            !(dimension.is_none() || typed.literal(quantity).is_some() || is_deflection_limit)
        }
        (number, _) => !dimension.is_none() && POWER_FACTORS.contains(&number),
    };
    converts.then_some(Conversion::FactorFromBook)
}
