//! A speed in hertz where a law of mechanics needs radians a second, so that a 2π is lost.

use std::f64::consts::TAU;

use typed_index_collections::TiVec;

use crate::model::cause::{self, Conversion, Diagnostic, Warning};
use crate::model::functions::{UnitRule, meaning};
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::Operator;
use crate::units::Dimension;

/// A product with more factors than this is no law of mechanics, and is not checked.
const MOST_FACTORS: usize = 40;

pub struct Pass<'a> {
    typed: Typed<'a>,
    /// Whether each term is a factor of a larger product. A 2π may stand anywhere in it, so only the whole is checked.
    is_factor: TiVec<TermId, bool>,
}

/// A factor of a product, and its power.
type Factor = (TermId, f64);

impl<'a> Pass<'a> {
    pub fn new(typed: Typed<'a>) -> Self {
        let mut pass = Self { typed, is_factor: vec![false; typed.units.len()].into() };
        for term in typed.units.keys() {
            pass.parts(term).into_iter().for_each(|(part, _)| pass.is_factor[part] = true);
        }
        pass
    }

    /// The factors that a term is written as. A name has none.
    fn parts(&self, term: TermId) -> Vec<Factor> {
        let terms = &self.typed.template.terms;
        match terms[term].operation {
            Operation::Binary(Operator::Multiply, a, b) => vec![(a, 1.0), (b, 1.0)],
            Operation::Binary(Operator::Divide, a, b) => vec![(a, 1.0), (b, -1.0)],
            Operation::Binary(Operator::Power, base, exponent) => {
                self.typed.literal(exponent).map(|literal| (base, literal.0)).into_iter().collect()
            }
            Operation::Same(a) | Operation::Negate(a) if terms[a].expr.is_some() => vec![(a, 1.0)],
            _ => Vec::new(),
        }
    }

    fn factors(&self, product: TermId) -> Option<Vec<Factor>> {
        let (mut factors, mut open) = (Vec::new(), vec![(product, 1.0)]);
        while let Some((term, power)) = open.pop() {
            match self.parts(term) {
                _ if factors.len() + open.len() > MOST_FACTORS => return None,
                parts if parts.is_empty() => factors.push((term, power)),
                parts => open.extend(parts.into_iter().map(|(part, own)| (part, own * power))),
            }
        }
        Some(factors)
    }

    pub fn check(&self, term: TermId) -> Option<Diagnostic> {
        let typed = self.typed;
        let (product, is_angle) = match typed.template.terms[term].operation {
            Operation::Call(function, ref arguments) if meaning(function).units == UnitRule::OfAngle => {
                (arguments[0], true)
            }
            _ if !self.is_factor[term] && !self.parts(term).is_empty() => (term, false),
            _ => return None,
        };
        let factors = self.factors(product)?;
        let is_hertz = |term: TermId| {
            typed.of(term).dimension == Dimension::FREQUENCY && typed.of(term).hints.cycles == 1
        };
        let is_turn = |&(term, _): &Factor| {
            let hints = typed.of(term).hints;
            hints.has_pi
                || hints.cycles < 0
                || typed.binding.value(term).is_some_and(|value| (value / TAU - 1.0).abs() < 1e-3)
        };
        let &(speed, _) =
            factors.iter().find(|factor| is_hertz(factor.0)).filter(|_| !factors.iter().any(is_turn))?;
        let power: f64 = factors.iter().filter(|factor| is_hertz(factor.0)).map(|factor| factor.1).sum();
        let has = |dimension: Dimension, sign: f64| {
            factors.iter().any(|&(term, own)| {
                typed.of(term).dimension == dimension && own * sign > 0.0 && !self.is_energy(term)
            })
        };
        let needs_radians = match power.abs() {
            // Torque times speed, power over speed, or a phase.
            1.0 => is_angle || has(Dimension::MOMENT, power) || has(Dimension::POWER, -power),
            // An acceleration, as in `m * r * f^2`.
            2.0 => true,
            _ => false,
        };
        needs_radians.then(|| {
            let turns = format!("({} * 1 rev)", typed.span(speed).of(typed.source.text));
            let warning = cause::at(typed.span(speed), Warning::Conversion(Conversion::HertzForRadians));
            warning.with_fix("It counts turns or cycles: put in the 2π", typed.span(speed), &turns)
        })
    }

    /// Whether it is written or shown in joules. Energy a cycle times a frequency is a power, with no 2π.
    fn is_energy(&self, term: TermId) -> bool {
        let typed = self.typed;
        let line = typed.template.terms[term].expr.and_then(|name| typed.source.definition_of(name));
        let literal = line
            .and_then(|line| typed.source.sheet.literal(*line.formulas().first()?))
            .or(typed.literal(term));
        let stated = line.into_iter().flat_map(|line| line.units()).flatten();
        stated
            .chain(literal.and_then(|literal| literal.1))
            .any(|written| written.unit.symbol.ends_with(['J', 'h']))
    }
}
