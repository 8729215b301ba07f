//! One pass from the syntax tree to a graph. It runs again, unchanged, for each trial value of a constant.

use super::scope::Scope;
use super::value::{Marks, Value, may_hold_a_turn};
use super::variable::Read;
use super::{MAX_DIAGNOSTICS, conversions, names};
use crate::kernel::{Graph, NodeId};
use crate::sheet::{Diagnostic, ExprId, Sheet, Span, Statement, Word, WrittenUnit, excerpt};

/// A value that is `None` has an error behind it, which has been reported once and is not again.
pub struct Lowering<'a> {
    pub text: &'a str,
    pub sheet: &'a Sheet,
    pub scope: &'a Scope,
    pub graph: Graph,
    /// For each expression.
    pub values: Vec<Option<Value>>,
    /// For each definition.
    pub defined: Vec<Option<Value>>,
    /// In the order of the graph's variables.
    pub variables: Vec<Read>,
    /// The operations that can be undefined.
    pub origins: Vec<(NodeId, ExprId)>,
    pub divisors: Vec<NodeId>,
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// Definitions, and the SI values that stand in for theirs.
    replaced: Vec<(usize, f64)>,
}

impl<'a> Lowering<'a> {
    /// Works out every definition.
    pub fn run(text: &'a str, sheet: &'a Sheet, scope: &'a Scope, replaced: &[(usize, f64)]) -> Self {
        let mut lowering = Self {
            text,
            sheet,
            scope,
            graph: Graph::default(),
            values: vec![None; sheet.exprs.len()],
            defined: vec![None; scope.definitions.len()],
            variables: Vec::new(),
            origins: Vec::new(),
            divisors: Vec::new(),
            diagnostics: Vec::new(),
            errors: 0,
            replaced: replaced.to_vec(),
        };
        let order =
            |waits: bool| scope.order.iter().filter(move |&&index| scope.definitions[index].waits == waits);
        order(false).for_each(|&index| lowering.define(index));
        lowering.solve_equations();
        order(true).for_each(|&index| lowering.define(index));
        lowering
    }

    pub fn statement(&self, definition: usize) -> &'a Statement {
        &self.sheet.lines[self.scope.definitions[definition].line].statement
    }

    pub fn define(&mut self, definition: usize) {
        let (value, display) = match self.statement(definition) {
            Statement::Formula(formula) => (self.number(formula.formula), &formula.display),
            Statement::Random(random) => (self.variable(definition, random), &random.display),
            _ => return,
        };
        self.defined[definition] = value.map(|mut value| {
            if let Some(display) = display {
                self.check_display(definition, &mut value, display);
            }
            if let Some(&(_, number)) = self.replaced.iter().find(|entry| entry.0 == definition) {
                (value.node, value.is_random) = (self.graph.constant(number), false);
            }
            value.marks.pi &= may_hold_a_turn(value.dimension);
            Value { is_zero: false, ..value }
        });
    }

    fn check_display(&mut self, definition: usize, value: &mut Value, display: &WrittenUnit) {
        let wanted = display.unit.dimension;
        if value.fits(wanted) {
            value.dimension = wanted;
            let shown = Marks::of(display);
            let clash = conversions::clash(value.marks, shown, wanted);
            self.diagnostics.extend(clash.map(|message| Diagnostic::warning(display.span, message)));
            value.marks.cycles = if shown.cycles == 1 { 1 } else { value.marks.cycles };
            // Asking to see `T*L/(G*J)` in degrees says that it is an angle.
            value.marks.angle = if display.angle == 0 { value.marks.angle } else { display.angle };
        } else {
            self.wrong_display(definition, value, display);
        }
    }

    /// Reports an error, and gives the `None` that stands for it.
    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors += 1;
        self.diagnostics.push(error);
        None
    }

    pub fn error<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.fail(Diagnostic::error(span, message))
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors will not be shown, and so are worth no search for a fix.
    pub fn is_swamped(&self) -> bool {
        self.errors > MAX_DIAGNOSTICS
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.sheet[id].span
    }

    pub fn quote(&self, id: ExprId) -> String {
        excerpt(self.span(id).of(self.text))
    }

    /// The definition of a name outside a formula.
    pub fn look_up(&mut self, name: &Word) -> Option<usize> {
        let found = self.scope.find(&name.text);
        if found.is_none() && !self.is_swamped() {
            return self.fail(names::undefined(self.text, self.sheet, self.scope, &name.text, name.span));
        }
        found
    }

    /// A formula that must not be random, and its SI value. `role` names it in the error.
    pub fn constant(&mut self, id: ExprId, role: &str) -> Option<(Value, f64)> {
        let value = self.number(id)?;
        match self.graph.as_constant(value.node).filter(|_| !value.is_random) {
            Some(number) => Some((value, number)),
            None => self.error(
                self.span(id),
                format!("{role} must be a constant, but `{}` is random.", self.quote(id)),
            ),
        }
    }
}
