//! The units of a term, from those of its operands.

use super::hints::may_hold_a_turn;
use super::{Typed, UnitHints, Units};
use crate::model::cause::{Combination, Diagnostic, Purpose};
use crate::model::functions::{UnitRule, meaning};
use crate::model::scope::DefinitionId;
use crate::model::template::{Operation, TermId};
use crate::sheet::{Function, Operator};
use crate::units::Dimension;

/// Beyond this, the powers of a dimension would lose the precision that comparing them needs.
const LARGEST_EXPONENT: f64 = 1000.0;

impl Typed<'_> {
    /// The units of a term whose operands all have theirs.
    pub fn of(self, term: TermId) -> Units {
        self.units[term].unwrap_or_default()
    }

    /// For a term of a formula, whose operands all have units. A condition counts as a plain number.
    pub fn infer(self, term: TermId) -> Result<Units, Diagnostic> {
        match self.template.terms[term].operation {
            Operation::Number(number) => Ok(Units {
                dimension: Dimension::NONE,
                is_zero: number == 0.0,
                hints: UnitHints::of_number(number),
            }),
            Operation::BuiltIn(value) => Ok(Units::new(Dimension::NONE, UnitHints::of_built_in(value))),
            Operation::Same(a) | Operation::Negate(a) => Ok(self.of(a)),
            Operation::WithUnit(inner, _) => match self.written_unit(term) {
                Some(written) if self.of(inner).dimension.is_none() => Ok(Units::of(written)),
                Some(written) => Err(self.second_unit(inner, written)),
                None => unreachable!("this term comes from a written unit"),
            },
            Operation::Binary(operator, a, b) => match operator {
                Operator::Add => self.alike(&[a, b], Combination::Add),
                Operator::Subtract => self.alike(&[a, b], Combination::Subtract),
                Operator::Multiply => Ok(self.product(a, 1, b)),
                Operator::Divide => Ok(self.product(a, -1, b)),
                Operator::Power => self.power(a, b),
                Operator::And | Operator::Or => Ok(Units::default()),
            },
            Operation::Compare(_, a, b) => {
                self.alike(&[a, b], Combination::Compare).map(|_| Units::default())
            }
            Operation::Call(function, ref arguments) => self.call(function, arguments),
            Operation::Definition(..)
            | Operation::Variable(_)
            | Operation::Unknown(_)
            | Operation::Solution(_) => {
                unreachable!("these have the units that their lines state")
            }
        }
    }

    /// Checks that values can be added, compared or chosen between, and gives what they have in common.
    pub fn alike(self, terms: &[TermId], how: Combination) -> Result<Units, Diagnostic> {
        let first = terms.iter().copied().find(|&term| !self.of(term).is_zero).unwrap_or(terms[0]);
        let Units { dimension, is_zero, .. } = self.of(first);
        if let Some(&other) = terms.iter().find(|&&term| !self.of(term).fits(dimension)) {
            return Err(self.unlike(how, first, other));
        }
        let hints = terms.iter().fold(UnitHints::default(), |hints, &term| hints.either(self.of(term).hints));
        Ok(Units { dimension, is_zero, hints })
    }

    /// Checks that a term has no dimension.
    pub fn check_plain(self, term: TermId, purpose: Purpose) -> Result<(), Diagnostic> {
        if self.of(term).dimension.is_none() { Ok(()) } else { Err(self.not_plain(term, purpose)) }
    }

    /// `left · right^power`, with a power of 1 or −1.
    fn product(self, left: TermId, power: i8, right: TermId) -> Units {
        let (mut a, mut b) = (self.of(left), self.of(right));
        let dimension = a.dimension * b.dimension.pow(f64::from(power));
        // In `10% * x` the percentage is only a factor.
        a.hints.percent &= self.literal(left).is_none();
        b.hints.percent &= self.literal(right).is_none();
        // A ratio of speeds, or of powers, is no count of turns and no angle.
        a.hints.in_revolutions &= power > 0 || b.dimension.is_none();
        let [_, _, _, power_of_time, _] = a.dimension.engineering_powers();
        if power < 0 && dimension.is_none() && power_of_time < 0.0 {
            (a.hints.angle, b.hints.angle) = (0, 0);
        }
        Units::new(dimension, a.hints.times(b.hints, power, dimension))
    }

    fn power(self, base: TermId, exponent: TermId) -> Result<Units, Diagnostic> {
        self.check_plain(exponent, Purpose::Exponent)?;
        let units = self.of(base);
        let dimension = match self.binding.value(exponent) {
            // An undefined exponent gets an error of its own.
            _ if units.dimension.is_none() || self.binding.terms[exponent].is_undefined() => Dimension::NONE,
            Some(power) if power.abs() <= LARGEST_EXPONENT => units.dimension.pow(power),
            _ => return Err(self.varying_exponent(base, exponent)),
        };
        Ok(units.raised_to(dimension))
    }

    /// The term and the value that the dimension of `term` depends on, if it depends on one.
    pub fn assumption(self, term: TermId) -> Option<(TermId, f64)> {
        let Operation::Binary(Operator::Power, base, exponent) = self.template.terms[term].operation else {
            return None;
        };
        let matters = !self.of(base).dimension.is_none() && self.literal(exponent).is_none();
        Some((exponent, self.binding.value(exponent).filter(|_| matters)?))
    }

    fn call(self, function: Function, arguments: &[TermId]) -> Result<Units, Diagnostic> {
        let plain = |hints| {
            self.check_plain(arguments[0], Purpose::Argument(function))
                .map(|()| Units::new(Dimension::NONE, hints))
        };
        match meaning(function).units {
            UnitRule::Same if function == Function::If => self.alike(&arguments[1..], Combination::Choose),
            UnitRule::Same if function.arity() == Some(1) => Ok(self.of(arguments[0])),
            UnitRule::Same => self.alike(arguments, Combination::Combine),
            UnitRule::Root(power) => {
                Ok(self.of(arguments[0]).raised_to(self.of(arguments[0]).dimension.pow(power)))
            }
            UnitRule::Plain | UnitRule::OfAngle => plain(UnitHints::default()),
            UnitRule::ToAngle => plain(UnitHints::of_angle()),
            UnitRule::SidesToAngle => self
                .alike(arguments, Combination::Combine)
                .map(|_| Units::new(Dimension::NONE, UnitHints::of_angle())),
        }
    }

    /// The units of a name whose value is `written`, and the error in its `-> unit` if that has one.
    pub fn defined(self, definition: DefinitionId, written: TermId) -> (Units, Option<Diagnostic>) {
        let (mut units, mut error) = (self.of(written), None);
        if let [_, Some(display)] = self.source.statement(definition).units() {
            if units.fits(display.unit.dimension) {
                if UnitHints::of(display).cycles == 1 {
                    units.hints.cycles = 1;
                }
                // Asking to see `T*L/(G*J)` in degrees says that it is an angle.
                if display.angle != 0 {
                    units.hints.angle = display.angle;
                }
            } else {
                error = Some(self.cannot_show(definition, written, display));
            }
            // Even if it is wrong, the unit says what was meant, so the lines that use this name need no errors.
            units.dimension = display.unit.dimension;
        }
        units.hints.has_pi &= may_hold_a_turn(units.dimension);
        (Units { is_zero: false, ..units }, error)
    }
}
