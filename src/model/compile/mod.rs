//! A sheet's lines to a template. Each formula goes through three passes before the next one starts, since
//! later lines need its units and its value: it is lowered to terms, bound to values, and given units.

mod arguments;
mod equations;
mod variable;

pub use variable::{Argument, Arguments};

use super::bind::Binding;
use super::cause::{CorrelationError, Log, Purpose};
use super::lower::{Kind, lower};
use super::scope::DefinitionId;
use super::source::Source;
use super::template::{CorrelationTerms, Operation, Template, Term, TermId};
use super::units::{Typed, UnitTable, Units};
use crate::sheet::{Correlation, ExprId, Span, Statement, Word, excerpt};

pub struct Compiler<'a> {
    pub source: Source<'a>,
    pub template: Template,
    pub binding: Binding<'a>,
    units: UnitTable,
    /// The arguments of each `~` line, as far as they could be read.
    pub arguments: Vec<Arguments<'a>>,
    pub log: Log,
}

impl<'a> Compiler<'a> {
    /// Compiles all that the problem needs. `values` replace those of their definitions.
    pub fn run(source: Source<'a>, values: &'a [(DefinitionId, f64)], log: Log) -> Self {
        let scope = source.scope;
        let mut compiler = Self {
            source,
            template: Template {
                definitions: vec![None; scope.definitions.len()].into(),
                ..Template::default()
            },
            binding: Binding::new(source, values, &[]),
            units: UnitTable::new(),
            arguments: Vec::new(),
            log,
        };
        let in_order = |needs_equations: bool| {
            scope
                .order
                .iter()
                .copied()
                .filter(move |&id| scope.definitions[id].needs_equations == needs_equations)
        };
        in_order(false).for_each(|definition| compiler.define(definition));
        compiler.equations();
        in_order(true).for_each(|definition| compiler.define(definition));
        for condition in source.sheet.conditions() {
            let term = compiler.formula(condition, Kind::Condition);
            compiler.template.formulas.extend(term);
            compiler.template.modes.push(term);
        }
        for line in &source.sheet.lines {
            if let Statement::Correlation(correlation) = &line.statement {
                let terms = compiler.correlation(correlation, line.code);
                compiler.template.correlations.extend(terms);
            }
        }
        compiler.template.sizes = compiler.typed().sizes_in_divisors();
        compiler.template.has_units = compiler.units.iter().flatten().any(|units| !units.dimension.is_none());
        compiler.template.problem_terms = compiler.template.terms.len();
        compiler
    }

    pub fn typed(&self) -> Typed<'_> {
        let Self { source, template, binding, units, log, .. } = self;
        Typed { source: *source, template, binding, units, offers_fixes: !log.is_full() }
    }

    /// Runs a formula through the passes.
    pub fn formula(&mut self, formula: ExprId, kind: Kind) -> Option<TermId> {
        let Template { terms, definitions, .. } = &mut self.template;
        let whole = lower(self.source, formula, kind, &|name| definitions[name], terms, &mut self.log);
        // The parts of a formula with an error are checked too.
        while self.units.len() < self.template.terms.len() {
            let term = self.units.next_key();
            self.binding.bind_next(&self.template).ok()?;
            let is_sound = self.template.terms[term]
                .operation
                .operands()
                .iter()
                .all(|&operand| self.units[operand].is_some());
            let units = is_sound.then(|| self.typed().infer(term)).and_then(|units| self.log.ok(units));
            self.template.assumptions.extend(units.and_then(|_| self.typed().assumption(term)));
            self.units.push(units);
        }
        let whole = whole.filter(|&term| self.units[term].is_some())?;
        self.log.ok(self.binding.check_defined(&self.template, whole)).map(|()| whole)
    }

    /// A formula of the problem that must be a value.
    fn value(&mut self, formula: ExprId) -> Option<TermId> {
        self.formula(formula, Kind::Value).inspect(|&term| self.template.formulas.push(term))
    }

    /// The SI value of a term that must not be random.
    pub fn constant(&mut self, term: TermId, purpose: Purpose) -> Option<f64> {
        self.log.ok(self.binding.constant(&self.template, term, purpose))
    }

    /// Adds a term that stands for a whole line, and has the units that the line states.
    fn push(&mut self, operation: Operation, span: Span, units: Units) -> Option<TermId> {
        let term = self.template.terms.push_and_get_key(Term { operation, expr: None, span });
        if let Err(errors) = self.binding.bind_next(&self.template) {
            self.template.terms.pop();
            self.log.extend(errors);
            return None;
        }
        self.units.push(Some(units));
        Some(term)
    }

    fn define(&mut self, definition: DefinitionId) {
        let written = match self.source.statement(definition) {
            Statement::Formula(formula) => self.value(formula.formula),
            Statement::Random(random) => self.variable(definition, random),
            _ => return,
        };
        self.template.definitions[definition] = written.and_then(|written| {
            let (units, error) = self.typed().defined(definition, written);
            self.log.extend(error);
            self.push(Operation::Definition(definition, written), self.source.name(definition).span, units)
        });
    }

    /// The definition of a name outside a formula.
    pub fn look_up(&mut self, name: &Word) -> Option<DefinitionId> {
        let Source { text, sheet, scope } = self.source;
        let found = scope.find(&name.text);
        if found.is_none() && !self.log.is_full() {
            self.log.push(scope.undefined(text, sheet, &name.text, name.span));
        }
        found
    }

    fn correlation(&mut self, correlation: &Correlation, span: Span) -> Option<CorrelationTerms> {
        let value =
            self.value(correlation.value).filter(|&term| self.constant(term, Purpose::Correlation).is_some());
        let [first, second] = correlation.names.each_ref().map(|name| {
            let definition = self.look_up(name)?;
            let term = self.template.definitions[definition]?;
            match self.source.statement(definition) {
                Statement::Random(_) => Some(term),
                _ => self.log.error(name.span, CorrelationError::NotAVariable(excerpt(&name.text))),
            }
        });
        self.log.ok(self.typed().check_plain(value?, Purpose::Correlation))?;
        Some(CorrelationTerms {
            variables: [first?, second?],
            value: value?,
            span,
            second_name: correlation.names[1].span,
        })
    }
}
