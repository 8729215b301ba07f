//! A temperature in °C or °F where an absolute one is needed, and scales that are mixed.
//!
//! A sheet reads every temperature as a difference, so 550 °C is 550 K. That is right in `alpha * dT`, and wrong
//! in an Arrhenius law, in radiation and in the gas law.

use std::ops::RangeInclusive;

use typed_index_collections::TiVec;

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::template::{Operation, TermId};
use crate::model::units::{TEMPERATURE_SCALES, Typed};
use crate::sheet::{self, Edit, Function, Operator, edit, excerpt, greek};
use crate::units::{Dimension, plain};

/// The bits of °C and °F among the scales, and absolute zero on each in kelvins.
const OFFSETS: [(u8, f64, &str); 2] = [(2, 273.15, "K"), (4, 459.67 * 5.0 / 9.0, "degF")];
/// The bit of kelvins.
const KELVINS: u8 = 1;
/// In kelvins. Machines and structures are warmer than this, and most differences are smaller.
const LARGEST_DIFFERENCE: f64 = 200.0;
/// The readings, in °C or °F, that a room or the weather gives.
const AMBIENT_DEGREES: RangeInclusive<f64> = 11.0..=99.0;
/// In SI units: the molar gas constant, that of air, and Boltzmann's.
const GAS_CONSTANTS: [f64; 3] = [8.314, 287.05, 1.381e-23];

pub struct Pass<'a> {
    typed: Typed<'a>,
    /// For each term, a factor of it that is a reading on the Celsius or Fahrenheit scale.
    readings: TiVec<TermId, Option<TermId>>,
}

/// Whether a name such as `dT`, `ΔT` or `T_rise` says that it is a difference.
fn names_a_difference(name: &str) -> bool {
    let name = name.chars().map(greek::spell).collect::<String>().to_lowercase();
    ["dt", "d_t", "dtheta"].iter().any(|start| name.starts_with(start))
        || ["delta", "rise", "diff", "drop", "range", "change", "swing", "lmtd"]
            .iter()
            .any(|word| name.contains(word))
}

impl<'a> Pass<'a> {
    pub fn new(typed: Typed<'a>) -> Self {
        let mut pass = Self { typed, readings: TiVec::new() };
        for term in typed.units.keys() {
            pass.readings.push(typed.units[term].and_then(|_| pass.reading_in(term)));
        }
        pass
    }

    fn is_temperature(&self, term: TermId) -> bool {
        self.typed.of(term).dimension == Dimension::TEMPERATURE
    }

    fn is_on_shifted_scale(&self, term: TermId) -> bool {
        self.is_temperature(term)
            && OFFSETS.iter().any(|offset| self.typed.of(term).hints.temperature_scales & offset.0 != 0)
    }

    /// Whether `a + b` adds absolute zero to a reading.
    fn makes_absolute(&self, a: TermId, b: TermId) -> bool {
        let adds = |reading: TermId, shift: TermId| {
            let (scales, shift) =
                (self.typed.of(reading).hints.temperature_scales, self.typed.binding.value(shift));
            OFFSETS.iter().any(|offset| {
                scales & offset.0 != 0 && shift.is_some_and(|shift| (shift - offset.1).abs() < 0.5)
            })
        };
        adds(a, b) || adds(b, a)
    }

    fn reading_in(&self, term: TermId) -> Option<TermId> {
        let (typed, of) = (self.typed, |operand: TermId| self.readings[operand]);
        // The fix goes on the outermost temperature, in the formula that misuses it.
        let outermost =
            |inner: Option<TermId>| if self.is_temperature(term) { inner.map(|_| term) } else { inner };
        match typed.template.terms[term].operation {
            Operation::WithUnit(..) | Operation::Variable(_) | Operation::Solution(_) => {
                self.is_on_shifted_scale(term).then_some(term)
            }
            Operation::Definition(definition, _)
                if names_a_difference(&typed.source.name(definition).text) =>
            {
                None
            }
            Operation::Same(a) | Operation::Definition(_, a) | Operation::Negate(a) => outermost(of(a)),
            Operation::Binary(Operator::Add, a, b) if !self.makes_absolute(a, b) => {
                outermost(of(a).or(of(b)))
            }
            // One reading less another is a difference.
            Operation::Binary(Operator::Subtract, a, b) => outermost(of(a).filter(|_| of(b).is_none())),
            // A coefficient of expansion shows that the temperature beside it is a difference.
            Operation::Binary(Operator::Multiply, a, b) => outermost(of(a).or(of(b))).filter(|_| {
                typed.of(term).dimension.engineering_powers()[4] != 0.0 || self.has_entropy(a, b)
            }),
            Operation::Binary(Operator::Divide, a, b) if !self.is_temperature(b) => outermost(of(a)),
            Operation::Call(Function::Min | Function::Max | Function::If | Function::Abs, ref arguments) => {
                outermost(arguments.iter().find_map(|&argument| of(argument)))
            }
            _ => None,
        }
    }

    /// Whether a factor is an energy for each kelvin, or for each kelvin and kilogram, as a gas constant is.
    fn has_entropy(&self, a: TermId, b: TermId) -> bool {
        let entropy = Dimension::MOMENT / Dimension::TEMPERATURE;
        [a, b]
            .iter()
            .any(|&factor| [entropy, entropy / Dimension::MASS].contains(&self.typed.of(factor).dimension))
    }

    pub fn check(&self, term: TermId) -> Option<Diagnostic> {
        self.as_absolute(term).or_else(|| self.mixed_scales(term))
    }

    fn as_absolute(&self, term: TermId) -> Option<Diagnostic> {
        let typed = self.typed;
        let readings: Vec<TermId> =
            self.needing_absolute(term).into_iter().filter_map(|operand| self.readings[operand]).collect();
        let shift = |reading: TermId| {
            let scales = typed.of(reading).hints.temperature_scales;
            let &(_, offset, symbol) = OFFSETS.iter().find(|offset| scales & offset.0 != 0)?;
            Some(
                plain(offset / sheet::unit(symbol)?.factor, 6) + &edit::unit_text(typed.source.sheet, symbol),
            )
        };
        let absolute = |reading: TermId| {
            Some(format!("({} + {})", typed.span(reading).of(typed.source.text), shift(reading)?))
        };
        let edits =
            readings.iter().filter_map(|&reading| Some(Edit::new(typed.span(reading), &absolute(reading)?)));
        let &last = readings.last()?;
        let warning = cause::at(
            typed.span(last),
            Warning::NotAbsolute { formula: typed.quote(last), shift: shift(last)? },
        );
        Some(warning.with_edits(&format!("Write `{}`", excerpt(&absolute(last)?)), edits.collect()))
    }

    /// The operands of a term that make no sense on a scale with a shifted zero.
    fn needing_absolute(&self, term: TermId) -> Vec<TermId> {
        let typed = self.typed;
        let is_in_kelvins = |operand: TermId| {
            self.is_temperature(operand)
                && self.readings[operand].is_none()
                && typed.of(operand).hints.temperature_scales & KELVINS != 0
        };
        // What is taken from a reading may be a difference, but not one as large as an absolute temperature.
        let is_large =
            |operand: TermId| typed.binding.value(operand).is_none_or(|value| value > LARGEST_DIFFERENCE);
        match typed.template.terms[term].operation {
            // A fitted formula divides by a round number of degrees. A reading over 20 °C is the gas law.
            Operation::Binary(Operator::Divide, a, b)
                if self.is_on_shifted_scale(b)
                    && typed.literal(b).is_some_and(|(degrees, _)| {
                        self.readings[a].is_none() || !AMBIENT_DEGREES.contains(&degrees)
                    }) =>
            {
                Vec::new()
            }
            Operation::Binary(Operator::Divide, a, b)
                if self.readings[b].is_some() || (is_in_kelvins(b) && is_large(b)) =>
            {
                if self.is_temperature(a) && self.is_temperature(b) { vec![a, b] } else { vec![b] }
            }
            Operation::Binary(Operator::Subtract, a, b)
                if is_in_kelvins(a) || (is_in_kelvins(b) && is_large(b)) =>
            {
                vec![a, b]
            }
            Operation::Compare(_, a, b) if is_in_kelvins(a) || is_in_kelvins(b) => vec![a, b],
            Operation::Binary(Operator::Power, base, _) => vec![base],
            Operation::Call(Function::Sqrt, ref arguments) => arguments.clone(),
            Operation::Binary(Operator::Multiply, a, b) if self.needs_absolute(b) => vec![a],
            Operation::Binary(Operator::Multiply, a, b) if self.needs_absolute(a) => vec![b],
            _ => Vec::new(),
        }
    }

    /// Whether a temperature times this factor must be absolute: it holds a gas constant, or it is the
    /// `C + log10(t)` of the Larson–Miller parameter.
    fn needs_absolute(&self, factor: TermId) -> bool {
        let (typed, template) = (self.typed, self.typed.template);
        let is_gas_constant = |term: TermId| {
            let is_near =
                |value: f64| GAS_CONSTANTS.iter().any(|constant| (value / constant - 1.0).abs() < 2e-3);
            typed.of(term).dimension.engineering_powers()[4] == -1.0
                && typed.binding.value(term).is_some_and(is_near)
        };
        let is_logarithm =
            |term: TermId| matches!(template.terms[term].operation, Operation::Call(Function::Log10, _));
        match template.terms[template.ungrouped(factor)].operation {
            Operation::Binary(Operator::Add, a, b) => is_logarithm(a) || is_logarithm(b),
            Operation::Binary(Operator::Multiply, a, b) => is_gas_constant(a) || is_gas_constant(b),
            _ => is_gas_constant(factor),
        }
    }

    fn mixed_scales(&self, term: TermId) -> Option<Diagnostic> {
        let typed = self.typed;
        let (operands, is_sum) = match typed.template.terms[term].operation {
            Operation::Binary(Operator::Add, a, b) if self.makes_absolute(a, b) => return None,
            Operation::Binary(Operator::Add, a, b) => (vec![a, b], true),
            // A ratio of two differences, or of two absolute temperatures, is right on any scales.
            Operation::Binary(Operator::Divide, a, b) if self.readings[a].or(self.readings[b]).is_none() => {
                return None;
            }
            Operation::Binary(Operator::Subtract | Operator::Divide, a, b) | Operation::Compare(_, a, b) => {
                (vec![a, b], false)
            }
            Operation::Call(Function::Min | Function::Max, ref arguments) => (arguments.clone(), false),
            _ => return None,
        };
        let scales = || operands.iter().map(|&operand| typed.of(operand).hints.temperature_scales);
        let all = scales().fold(0, |all, scales| all | scales);
        // An operand that mixes scales has had its own warning, or has been made absolute.
        if all.count_ones() < 2 || scales().any(|scales| scales.count_ones() > 1) {
            return None;
        }
        let names = TEMPERATURE_SCALES.into_iter().enumerate().filter(|(bit, _)| all >> bit & 1 == 1);
        // A rise in kelvins may be added to a reading, and differences may be on any scales.
        let compares_reading =
            !is_sum && all & KELVINS == 0 && operands.iter().any(|&operand| self.readings[operand].is_some());
        Some(cause::at(
            typed.span(term),
            Warning::MixedTemperatureScales {
                scales: names.map(|(_, name)| name).collect(),
                compares_reading,
            },
        ))
    }
}
