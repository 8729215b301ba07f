//! `unknown` and `equation` lines to a system of the template.

use typed_index_collections::TiVec;

use super::Compiler;
use crate::model::cause::{self, Combination, EquationError};
use crate::model::scope::DefinitionId;
use crate::model::template::{EquationTerms, Operation, System};
use crate::model::units::Units;
use crate::sheet::{Equation, Line, Span, Statement};

/// The work of elimination grows with the cube of this.
const MAX_EQUATIONS: usize = 200;

impl Compiler<'_> {
    /// Gives the unknowns their values, if the equations allow it.
    pub(super) fn equations(&mut self) -> Option<()> {
        let source = self.source;
        let lines: Vec<(Span, &Equation)> = (source.sheet.lines.iter())
            .filter_map(|line| match &line.statement {
                Statement::Equation(equation) => Some((line.code, equation)),
                _ => None,
            })
            .collect();
        let is_unknown =
            |&definition: &DefinitionId| matches!(source.statement(definition), Statement::Unknown(_));
        let unknowns: Vec<DefinitionId> = source.scope.definitions.keys().filter(is_unknown).collect();
        if let Some(&extra) = unknowns.get(MAX_EQUATIONS) {
            return self.log.error(source.name(extra).span, EquationError::TooManyUnknowns);
        } else if let Some(extra) = lines.get(MAX_EQUATIONS) {
            return self.log.error(extra.0, EquationError::TooManyEquations);
        } else if lines.is_empty() && unknowns.is_empty() {
            return Some(());
        }

        let start = self.template.terms.next_key();
        self.define_unknowns(&unknowns, Operation::Unknown);
        self.define_used_by(&lines);
        let equations: Vec<EquationTerms> =
            lines.iter().filter_map(|&(span, equation)| self.equation(span, equation)).collect();
        // These definitions are compiled again, with the solution in place of the unknowns.
        for (term, definition) in self.template.definitions.iter_mut().zip(&source.scope.definitions) {
            term.take_if(|_| definition.needs_equations);
        }
        let system =
            System { unknowns: unknowns.clone(), terms: start..self.template.terms.next_key(), equations };

        let may_lack_a_line = source.sheet.lines.iter().any(|line| self.may_belong_to_system(line));
        if unknowns.is_empty() && !may_lack_a_line {
            self.log.extend(
                system.equations.iter().map(|equation| cause::at(equation.span, EquationError::NoUnknowns)),
            );
        } else if may_lack_a_line || system.equations.len() < lines.len() {
            // What is there cannot be solved, but each equation can be checked.
            self.log.extend(self.binding.coefficients(&self.template, &system).err().into_iter().flatten());
        } else {
            self.template.system = Some(system);
            return self.define_unknowns(&unknowns, Operation::Solution);
        }
        None
    }

    fn define_unknowns(
        &mut self,
        unknowns: &[DefinitionId],
        operation: fn(usize) -> Operation,
    ) -> Option<()> {
        for (place, &unknown) in unknowns.iter().enumerate() {
            let [unit, _] = self.source.statement(unknown).units();
            let units = unit.map(Units::of).unwrap_or_default();
            self.template.definitions[unknown] =
                Some(self.push(operation(place), self.source.name(unknown).span, units)?);
        }
        Some(())
    }

    /// Compiles, in terms of the unknowns, the definitions that the equations use.
    fn define_used_by(&mut self, lines: &[(Span, &Equation)]) {
        let (sheet, scope) = (self.source.sheet, self.source.scope);
        let mut is_used: TiVec<DefinitionId, bool> = vec![false; scope.definitions.len()].into();
        let sides = lines.iter().flat_map(|(_, equation)| [equation.left, equation.right]);
        sides.flat_map(|side| scope.used_by(sheet, side)).for_each(|used| is_used[used] = true);
        for &definition in scope.order.iter().rev() {
            if is_used[definition] {
                scope.definitions[definition].uses.iter().for_each(|&used| is_used[used] = true);
            }
        }
        for &definition in
            scope.order.iter().filter(|&&id| is_used[id] && scope.definitions[id].needs_equations)
        {
            if matches!(self.source.statement(definition), Statement::Random(_)) {
                self.log.push(cause::at(
                    self.source.name(definition).span,
                    EquationError::CycleThroughDistribution,
                ));
            } else {
                self.define(definition);
            }
        }
    }

    fn equation(&mut self, span: Span, equation: &Equation) -> Option<EquationTerms> {
        let (left, right) = self.value(equation.left).zip(self.value(equation.right))?;
        self.log.ok(self.typed().alike(&[left, right], Combination::Equate))?;
        Some(EquationTerms { left, right, span })
    }

    /// Whether a line with an error of its own may have been meant as an equation, or as a list of unknowns.
    fn may_belong_to_system(&self, line: &Line) -> bool {
        match &line.statement {
            Statement::Broken(names) => names
                .first()
                .is_none_or(|name| name.span.start > line.code.start || name.text.starts_with("eq")),
            Statement::Formula(formula) => (self.source.scope.find(&formula.name.text))
                .is_some_and(|first| matches!(self.source.statement(first), Statement::Unknown(_))),
            _ => false,
        }
    }
}
