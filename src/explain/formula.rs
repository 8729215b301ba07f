//! The sheet's formulas, typeset with their names or with the numbers put in.

use super::math::{self, DIGITS, GIVEN_DIGITS, Math, brackets, guarded, relation, row};
use super::unknown::Unknown;
use crate::model::{Model, Quantity, Role};
use crate::sheet::{ExprId, ExprKind, Function, Operator};
use crate::units;

/// A formula with more parts than this would fill pages. The limit also bounds the recursion here.
const MAX_PARTS: usize = 150;

#[derive(Clone, Copy)]
struct Setter<'a> {
    model: &'a Model,
    with_numbers: bool,
    /// It stays a symbol, and so does all that depends on it.
    unknown: Option<&'a Unknown<'a>>,
    /// Within a fraction or an exponent, a further fraction is set on one line.
    is_cramped: bool,
}

pub fn symbolic(model: &Model, id: ExprId) -> Option<Math> {
    Setter { model, with_numbers: false, unknown: None, is_cramped: false }.whole(id)
}

/// With each constant's value in place of its name.
pub fn substituted(model: &Model, unknown: Option<&Unknown>, id: ExprId) -> Option<Math> {
    Setter { model, with_numbers: true, unknown, is_cramped: false }.whole(id)
}

/// A constant's value with its unit: as it was given, or rounded if it was worked out.
pub fn value_of(quantity: &Quantity) -> Math {
    match quantity.role {
        Role::Given => math::quantity(quantity.value, &quantity.written, GIVEN_DIGITS),
        _ => math::quantity(quantity.value, &quantity.unit, DIGITS),
    }
}

/// In brackets if it is a sum, so that it can be subtracted.
pub fn term(value: Math) -> Math {
    let is_sum = value.parts().iter().any(|part| matches!(part, Math::Sign('+' | '−')));
    if is_sum { brackets(value) } else { guarded(value) }
}

impl Setter<'_> {
    fn whole(self, id: ExprId) -> Option<Math> {
        (self.model.sheet.parts(id).len() <= MAX_PARTS).then(|| self.bare(id))
    }

    /// Without brackets around the whole.
    fn bare(self, id: ExprId) -> Math {
        self.set(self.model.sheet.ungrouped(id))
    }

    fn cramped(self) -> Self {
        Self { is_cramped: true, ..self }
    }

    /// A number with a unit needs brackets beside another factor.
    fn factor(self, id: ExprId) -> Math {
        match self.set(id) {
            Math::Row(parts)
                if matches!(parts[..], [.., Math::Number(_), Math::Unit(_)]) && parts.len() <= 3 =>
            {
                brackets(Math::Row(parts))
            }
            other => other,
        }
    }

    fn set(self, id: ExprId) -> Math {
        match &self.model.sheet[id].kind {
            ExprKind::Number(value) => math::printed(&units::number(*value, GIVEN_DIGITS)),
            ExprKind::Name(name) => {
                match self.model.referent(id).map(|index| &self.model.quantities[index]) {
                    Some(known)
                        if self.with_numbers
                            && !known.is_random
                            && !matches!(known.role, Role::Unknown)
                            && !self.unknown.is_some_and(|unknown| unknown.is_in(id)) =>
                    {
                        value_of(known)
                    }
                    _ => math::name(name),
                }
            }
            ExprKind::WithUnit(inner, written) => math::with_unit(self.set(*inner), &written.unit),
            ExprKind::Group(_) => brackets(self.bare(id)),
            ExprKind::Negate(inner) => row(vec![Math::Minus, guarded(self.set(*inner))]),
            &ExprKind::Binary(operator, a, b) => self.binary(operator, a, b),
            &ExprKind::Compare(how, a, b) => {
                let sign = [['<', '≤'], ['>', '≥']][usize::from(how.greater)][usize::from(how.or_equal)];
                relation(self.set(a), sign, self.set(b))
            }
            ExprKind::Call(function, arguments) => self.call(*function, arguments),
            ExprKind::Invalid => Math::Sign('⋯'),
        }
    }

    fn binary(self, operator: Operator, a: ExprId, b: ExprId) -> Math {
        match operator {
            Operator::Add => relation(self.set(a), '+', guarded(self.set(b))),
            Operator::Subtract => relation(self.set(a), '−', guarded(self.set(b))),
            Operator::Multiply => math::product(self.factor(a), self.factor(b)),
            Operator::Divide if self.is_cramped => relation(self.factor(a), '/', guarded(self.factor(b))),
            Operator::Divide => math::fraction(self.cramped().bare(a), self.cramped().bare(b)),
            Operator::Power => math::power(self.set(a), self.cramped().bare(b)),
            Operator::And => row(vec![self.set(a), Math::Word("and"), self.set(b)]),
            Operator::Or => row(vec![self.set(a), Math::Word("or"), self.set(b)]),
        }
    }

    fn call(self, function: Function, arguments: &[ExprId]) -> Math {
        let inner = math::joined(arguments.iter().map(|&argument| self.bare(argument)).collect(), ',');
        match function {
            Function::Sqrt => Math::Root(2, inner.into()),
            Function::Cbrt => Math::Root(3, inner.into()),
            Function::Abs => Math::Fenced(['|', '|'], inner.into()),
            Function::Floor => Math::Fenced(['⌊', '⌋'], inner.into()),
            Function::Ceil => Math::Fenced(['⌈', '⌉'], inner.into()),
            Function::Hypot => math::root(math::joined(
                arguments.iter().map(|&argument| math::squared(self.bare(argument))).collect(),
                '+',
            )),
            Function::Log10 => {
                row(vec![math::subscript(Math::Function("log"), math::count(10)), brackets(inner)])
            }
            other => math::call(other.name(), inner),
        }
    }
}
