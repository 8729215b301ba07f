//! A template and values for its parameters to a graph, in which all that is constant is folded.
//!
//! Reading a sheet binds each term as it is made, since a dimension can depend on a value. A sweep, a design
//! search and a sensitivity bind the finished template again, with no parsing, names or checks.

mod correlation;
mod elimination;
mod equations;
mod event;
mod formula;
mod singularities;
mod variable;

use typed_index_collections::TiVec;

pub use correlation::Distributions;
pub use event::comparison_spans;
pub use variable::RandomVariable;

use super::cause::{self, Diagnostic, FormulaError, Purpose};
use super::scope::DefinitionId;
use super::source::Source;
use super::template::{Operation, Template, TermId};
use crate::kernel::{Graph, NodeId};
use crate::sheet::excerpt;

/// What a term has become.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    /// For a condition, its margin.
    pub node: NodeId,
    pub varies: Varies,
    /// The part that is undefined or infinite whatever the variables are.
    undefined: Option<TermId>,
}

/// What a term's formula uses, even if only in a branch that is not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Varies {
    Never,
    WithVariables,
    /// It is part of the equations, before they are solved.
    WithUnknowns,
}

#[derive(Clone)]
pub struct Binding<'a> {
    source: Source<'a>,
    /// SI values that replace those of their definitions.
    values: &'a [(DefinitionId, f64)],
    /// The variables of an earlier binding. Most values leave them as they are, and some are slow to fit.
    earlier: &'a [RandomVariable],
    pub graph: Graph,
    pub terms: TiVec<TermId, Bound>,
    /// In the order of the graph's variables.
    pub variables: Vec<RandomVariable>,
    solved: Option<equations::Solved>,
}

impl<'a> Binding<'a> {
    pub fn new(source: Source<'a>, values: &'a [(DefinitionId, f64)], earlier: &'a [RandomVariable]) -> Self {
        let (graph, terms) = (Graph::default(), TiVec::new());
        Self { source, values, earlier, graph, terms, variables: Vec::new(), solved: None }
    }

    /// Binds the first `count` terms of a finished template. `None` if the values make the sheet invalid.
    pub fn complete(mut self, template: &Template, count: usize) -> Option<Self> {
        while self.terms.len() < count {
            self.bind_next(template).ok()?;
        }
        template.formulas.iter().all(|&formula| self.terms[formula].undefined.is_none()).then_some(self)
    }

    /// Binds the first term that is not bound yet. Only a variable or the equations can fail.
    pub fn bind_next(&mut self, template: &Template) -> Result<(), Vec<Diagnostic>> {
        let id = self.terms.next_key();
        let bound = match template.terms[id].operation {
            Operation::Variable(ref variable) => {
                self.variable(template, id, variable).map_err(|error| vec![error])?
            }
            Operation::Solution(place) => self.solution(template, place)?,
            // With the unknowns at zero, each equation's sides differ by what its unknowns must make up.
            Operation::Unknown(_) => Bound::of(self.graph.constant(0.0), Varies::WithUnknowns),
            Operation::Definition(definition, written) => {
                match self.values.iter().find(|entry| entry.0 == definition) {
                    Some(&(_, value)) => Bound::of(self.graph.constant(value), Varies::Never),
                    None => self.terms[written],
                }
            }
            ref operation => self.formula(id, operation),
        };
        self.terms.push(bound);
        Ok(())
    }

    pub fn node(&self, term: TermId) -> NodeId {
        self.terms[term].node
    }

    pub fn is_random(&self, term: TermId) -> bool {
        self.terms[term].varies != Varies::Never
    }

    /// The SI value of a term that is not random.
    pub fn value(&self, term: TermId) -> Option<f64> {
        self.graph.as_constant(self.node(term)).filter(|_| !self.is_random(term))
    }

    /// The SI value of a term that must not be random.
    pub fn constant(&self, template: &Template, term: TermId, purpose: Purpose) -> Result<f64, Diagnostic> {
        let span = template.terms[term].span;
        self.value(term).ok_or_else(|| {
            cause::at(
                span,
                FormulaError::NotConstant { purpose, formula: excerpt(span.of(self.source.text)) },
            )
        })
    }
}

impl Bound {
    fn of(node: NodeId, varies: Varies) -> Self {
        Self { node, varies, undefined: None }
    }

    pub fn is_undefined(self) -> bool {
        self.undefined.is_some()
    }
}
