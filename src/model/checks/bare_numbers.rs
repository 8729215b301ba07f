//! A number with no unit beside a quantity in degrees, percent or microstrain. The dimensions agree, but the
//! number is read in radians, or as a plain ratio.

use typed_index_collections::TiVec;

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::functions::{UnitRule, meaning};
use crate::model::template::{Operation, TermId};
use crate::model::units::Typed;
use crate::sheet::{ExprId, Function, Operator, Span, Statement, WrittenUnit, edit};
use crate::units::plain;

pub struct Pass<'a> {
    typed: Typed<'a>,
    /// For each term with no dimension, the unit that its author thinks of it in, if that is not 1.
    scales: TiVec<TermId, Option<&'a WrittenUnit>>,
}

/// A term that is written as a number with no unit, or is a name for one or for a variable with none.
struct Bare {
    /// The formula that is the number. A variable has none.
    literal: Option<(ExprId, f64)>,
    /// Where a unit would go.
    end: usize,
}

fn scale(written: &WrittenUnit) -> Option<&WrittenUnit> {
    Some(written).filter(|written| written.unit.dimension.is_none() && written.unit.factor != 1.0)
}

fn is_percent(written: &WrittenUnit) -> bool {
    written.unit.symbol == "%"
}

impl<'a> Pass<'a> {
    pub fn new(typed: Typed<'a>) -> Self {
        let mut pass = Self { typed, scales: TiVec::new() };
        for term in typed.units.keys() {
            let is_plain = typed.units[term].is_some_and(|units| units.dimension.is_none());
            pass.scales.push(is_plain.then(|| pass.scale_of(term)).flatten());
        }
        pass
    }

    fn scale_of(&self, term: TermId) -> Option<&'a WrittenUnit> {
        let (typed, of) = (self.typed, |operand: TermId| self.scales[operand]);
        match typed.template.terms[term].operation {
            Operation::WithUnit(..) => scale(typed.written_unit(term)?),
            Operation::Same(a) | Operation::Negate(a) => of(a),
            Operation::Definition(definition, value) => match typed.source.statement(definition).units() {
                [_, Some(written)] | [Some(written), None] => scale(written),
                [None, None] => of(value),
            },
            // From its first parameter, since a `cov=10%` is no unit of the variable.
            Operation::Variable(ref variable) => {
                let first =
                    variable.parameters.iter().find(|one| one.parameter.kind() == crate::dist::Kind::Unit);
                of(first?.value)
            }
            Operation::Solution(place) => {
                scale(typed.source.statement(typed.template.system.as_ref()?.unknowns[place]).units()[0]?)
            }
            // `1 - loss` and `1 + strain` are plain ratios.
            Operation::Binary(Operator::Add | Operator::Subtract, a, b) => {
                of(a).or(of(b)).filter(|_| self.bare(a).is_none() && self.bare(b).is_none())
            }
            Operation::Binary(Operator::Multiply, a, b) => {
                self.scaled_by(a, b).or_else(|| self.scaled_by(b, a))
            }
            Operation::Binary(Operator::Divide, a, b) => self.scaled_by(a, b),
            Operation::Call(function, ref arguments) if meaning(function).units == UnitRule::Same => {
                arguments.iter().find_map(|&argument| of(argument))
            }
            _ => None,
        }
    }

    /// The scale of `quantity` times or over `factor`. A percentage in a product is most often only a factor.
    fn scaled_by(&self, quantity: TermId, factor: TermId) -> Option<&'a WrittenUnit> {
        let (typed, written) = (self.typed, self.scales[quantity]?);
        let is_factor = self.scales[factor].is_none_or(is_percent) && !typed.of(factor).hints.has_pi;
        let is_quantity =
            !is_percent(written) || (typed.literal(quantity).is_none() && typed.literal(factor).is_some());
        (is_factor && is_quantity && !(is_percent(written) && self.scales[factor].is_some()))
            .then_some(written)
    }

    fn bare(&self, term: TermId) -> Option<Bare> {
        let source = self.typed.source;
        let written = source.sheet.ungrouped(self.typed.template.terms[term].expr?);
        let number = |formula: ExprId| match source.sheet.literal(formula)? {
            (value, None) if value != 0.0 => {
                Some(Bare { literal: Some((formula, value)), end: source.span(formula).end })
            }
            _ => None,
        };
        match source.definition_of(written) {
            None => number(written),
            Some(Statement::Formula(line)) if line.display.is_none() => number(line.formula),
            Some(Statement::Random(line))
                if line.unit.is_none() && line.display.is_none() && self.scales[term].is_none() =>
            {
                let is_stated =
                    line.arguments.iter().all(|argument| source.sheet.literal(argument.value).is_some());
                (is_stated && self.typed.of(term).hints.angle == 0)
                    .then_some(Bare { literal: None, end: line.call.end })
            }
            Some(_) => None,
        }
    }

    pub fn check(&self, term: TermId) -> Option<Diagnostic> {
        let (operands, is_sum) = match self.typed.template.terms[term].operation {
            Operation::Compare(_, a, b) => (vec![a, b], false),
            Operation::Binary(Operator::Add | Operator::Subtract, a, b) => (vec![a, b], true),
            Operation::Call(Function::Min | Function::Max, ref arguments) => (arguments.clone(), false),
            _ => return None,
        };
        // A written percentage is only another way to write a number: `ratio > 80%` and `1 + 5%` are sound.
        let is_number = |operand: TermId, written: &WrittenUnit| {
            let source = self.typed.source;
            let name = self.typed.template.terms[operand].expr.and_then(|name| source.definition_of(name));
            let is_named = matches!(name, Some(Statement::Formula(line)) if source.sheet.literal(line.formula).is_some());
            is_percent(written) && (is_named || self.typed.literal(operand).is_some())
        };
        let (other, written) = operands
            .iter()
            .find_map(|&one| Some((one, self.scales[one].filter(|unit| !is_number(one, unit))?)))?;
        let (operand, bare) = operands.iter().find_map(|&one| Some((one, self.bare(one)?)))?;
        let is_angle = written.angle == 1;
        if is_sum && !is_angle && bare.literal.is_none_or(|(_, value)| value == 1.0) {
            return None;
        }
        Some(self.warning(operand, &bare, other, written))
    }

    fn warning(&self, operand: TermId, bare: &Bare, other: TermId, written: &WrittenUnit) -> Diagnostic {
        let (typed, unit, end) = (self.typed, &written.unit, Span::at(bare.end));
        let cause = Warning::BareNumber {
            bare: typed.quote(operand),
            other: typed.quote(other),
            unit: Box::new(unit.clone()),
            value: bare.literal.map(|literal| literal.1),
            is_angle: written.angle == 1,
        };
        let unit_text = edit::unit_text(typed.source.sheet, &unit.symbol);
        let warning = cause::at(typed.span(operand), cause).with_fix(
            &format!("It is in {}", unit.symbol),
            end,
            &unit_text,
        );
        match bare.literal {
            _ if written.angle == 1 => warning.with_fix("It is in radians", end, " rad"),
            Some((formula, value)) => {
                let converted = format!("{}{unit_text}", plain(value / unit.factor, 12));
                warning.with_fix(
                    &format!("It is a plain ratio, `{converted}`"),
                    typed.source.span(formula),
                    &converted,
                )
            }
            None => warning.with_fix("It is a plain ratio", end, &format!(" -> {}", unit.symbol)),
        }
    }
}
