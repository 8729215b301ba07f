//! A formula to terms. This pass knows what is a value and what is a condition, and nothing of units.
//!
//! It keeps no state between calls, so a formula can be lowered again with other terms for its names.

use super::cause::{FormulaError, Log};
use super::scope::DefinitionId;
use super::source::Source;
use super::template::{Operation, Term, TermId, Terms};
use crate::sheet::{Comparison, ExprId, ExprKind, Function, Operator, built_in};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Value,
    Condition,
}

/// Adds the terms of `formula`, which must be of this `kind`. `names` gives the term that each name stands for.
pub fn lower(
    source: Source,
    formula: ExprId,
    kind: Kind,
    names: &dyn Fn(DefinitionId) -> Option<TermId>,
    terms: &mut Terms,
    log: &mut Log,
) -> Option<TermId> {
    let first = source.sheet[formula].first;
    let mut lowering = Lowering { source, names, terms, log, first, parts: Vec::new() };
    for part in source.sheet.parts(formula) {
        let lowered = lowering.part(part);
        lowering.parts.push(lowered);
    }
    lowering.operand(formula, kind)
}

struct Lowering<'a> {
    source: Source<'a>,
    names: &'a dyn Fn(DefinitionId) -> Option<TermId>,
    terms: &'a mut Terms,
    log: &'a mut Log,
    /// The formula's first part, and what each part from that one on has become.
    first: ExprId,
    parts: Vec<Option<(TermId, Kind)>>,
}

impl Lowering<'_> {
    fn lowered(&self, part: ExprId) -> Option<(TermId, Kind)> {
        self.parts[part.0 - self.first.0]
    }

    fn operand(&mut self, part: ExprId, wanted: Kind) -> Option<TermId> {
        let (term, kind) = self.lowered(part)?;
        let error = match wanted {
            _ if kind == wanted => return Some(term),
            Kind::Value => FormulaError::NotAValue,
            Kind::Condition => FormulaError::NotACondition,
        };
        self.log.error(self.source.span(part), error(self.source.quote(part)))
    }

    fn push(&mut self, part: ExprId, operation: Operation, kind: Kind) -> (TermId, Kind) {
        (
            self.terms.push_and_get_key(Term { operation, expr: Some(part), span: self.source.span(part) }),
            kind,
        )
    }

    fn part(&mut self, part: ExprId) -> Option<(TermId, Kind)> {
        let operation = match &self.source.sheet[part].kind {
            ExprKind::Number(number) => Operation::Number(*number),
            ExprKind::Name(name) => match self.source.scope.referent(part) {
                Some(definition) => Operation::Same((self.names)(definition)?),
                None => Operation::BuiltIn(built_in(name)?),
            },
            ExprKind::WithUnit(inner, written) => {
                Operation::WithUnit(self.operand(*inner, Kind::Value)?, written.unit.factor)
            }
            ExprKind::Group(inner) => {
                let (term, kind) = self.lowered(*inner)?;
                return Some(self.push(part, Operation::Same(term), kind));
            }
            ExprKind::Negate(inner) => Operation::Negate(self.operand(*inner, Kind::Value)?),
            &ExprKind::Binary(operator, a, b) => {
                let kind = if matches!(operator, Operator::And | Operator::Or) {
                    Kind::Condition
                } else {
                    Kind::Value
                };
                let (a, b) = self.operand(a, kind).zip(self.operand(b, kind))?;
                return Some(self.push(part, Operation::Binary(operator, a, b), kind));
            }
            &ExprKind::Compare(how, left, right) => return self.compare(part, how, left, right),
            ExprKind::Call(function, arguments) => self.call(*function, arguments)?,
            ExprKind::Invalid => return None,
        };
        Some(self.push(part, operation, Kind::Value))
    }

    fn compare(
        &mut self,
        part: ExprId,
        how: Comparison,
        left: ExprId,
        right: ExprId,
    ) -> Option<(TermId, Kind)> {
        // `a < x < b` is `a < x and x < b`.
        let (earlier, left) = match self.source.sheet[left].kind {
            ExprKind::Compare(first, _, middle) if first.greater == how.greater => {
                (Some(self.lowered(left)?.0), middle)
            }
            ExprKind::Compare(..) => {
                return self.log.error(self.source.span(part), FormulaError::ComparisonsBothWays);
            }
            _ => (None, left),
        };
        let (left, right) = self.operand(left, Kind::Value).zip(self.operand(right, Kind::Value))?;
        let last = self.push(part, Operation::Compare(how, left, right), Kind::Condition);
        Some(earlier.map_or(last, |earlier| {
            self.push(part, Operation::Binary(Operator::And, earlier, last.0), Kind::Condition)
        }))
    }

    fn call(&mut self, function: Function, arguments: &[ExprId]) -> Option<Operation> {
        let kind =
            |place: usize| if function == Function::If && place == 0 { Kind::Condition } else { Kind::Value };
        // Each argument is checked, even after one with an error.
        let terms: Vec<Option<TermId>> = arguments
            .iter()
            .enumerate()
            .map(|(place, &argument)| self.operand(argument, kind(place)))
            .collect();
        Some(Operation::Call(function, terms.into_iter().collect::<Option<_>>()?))
    }
}
