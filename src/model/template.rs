//! The problem with its constants left open: a graph with parameters.
//!
//! A term is one *use* of an expression, so the same formula can be here many times with different operands.
//! Nothing is folded or shared, and each term knows the text that it came from. `bind` turns a template and
//! values for its parameters into the folded graph that the solvers work on.

use std::ops::Range;

use typed_index_collections::TiVec;

use super::problem::ModeId;
use super::scope::DefinitionId;
use crate::dist::{Family, Parameter};
use crate::index::index_type;
use crate::sheet::{Comparison, ExprId, Function, Operator, Span};

index_type! {
    /// A term's place in its template. Its operands come before it.
    pub struct TermId;
}

pub type Terms = TiVec<TermId, Term>;

#[derive(Clone, Debug)]
pub struct Term {
    pub operation: Operation,
    /// The expression that it is a use of. The value of a whole line has none.
    pub expr: Option<ExprId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Number(f64),
    /// `pi` or `e`.
    BuiltIn(f64),
    /// A name or round brackets.
    Same(TermId),
    /// A unit after a value, with its size in SI units.
    WithUnit(TermId, f64),
    Negate(TermId),
    Binary(Operator, TermId, TermId),
    Compare(Comparison, TermId, TermId),
    Call(Function, Vec<TermId>),
    /// The value of a name. Each is a parameter: a value bound to the definition replaces the written one.
    Definition(DefinitionId, TermId),
    Variable(Box<VariableTerms>),
    /// The unknown with this place in the [`System`], as it stands in the equations.
    Unknown(usize),
    /// The same unknown, once the equations are solved.
    Solution(usize),
}

impl Operation {
    pub fn operands(&self) -> Vec<TermId> {
        match self {
            Self::Number(_) | Self::BuiltIn(_) | Self::Unknown(_) | Self::Solution(_) => Vec::new(),
            Self::Same(a) | Self::WithUnit(a, _) | Self::Negate(a) | Self::Definition(_, a) => vec![*a],
            Self::Binary(_, a, b) | Self::Compare(_, a, b) => vec![*a, *b],
            Self::Call(_, arguments) => arguments.clone(),
            Self::Variable(variable) => variable.parameters.iter().map(|parameter| parameter.value).collect(),
        }
    }
}

/// A `~` line.
#[derive(Clone, Debug)]
pub struct VariableTerms {
    pub definition: DefinitionId,
    pub family: Family,
    /// In the order written.
    pub parameters: Vec<ParameterTerm>,
}

#[derive(Clone, Debug)]
pub struct ParameterTerm {
    pub parameter: Parameter,
    pub value: TermId,
    /// From the value as written to the parameter in SI units, in order.
    pub adjustments: Vec<Adjustment>,
    /// The whole argument, with its name.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Adjustment {
    /// From the base of a square to a standard deviation.
    Magnitude,
    /// From a variance to a standard deviation.
    SquareRoot,
    Times(f64),
    Over(f64),
    Plus(f64),
}

/// The `unknown` and `equation` lines.
#[derive(Clone, Debug)]
pub struct System {
    pub unknowns: Vec<DefinitionId>,
    /// The terms from the first [`Operation::Unknown`] to the last equation.
    pub terms: Range<TermId>,
    pub equations: Vec<EquationTerms>,
}

#[derive(Clone, Copy, Debug)]
pub struct EquationTerms {
    pub left: TermId,
    pub right: TermId,
    /// The whole line.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct CorrelationTerms {
    pub variables: [TermId; 2],
    pub value: TermId,
    /// The whole line, and the second name in it.
    pub span: Span,
    pub second_name: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Template {
    pub terms: Terms,
    /// The term that is each name's value. `None` where its line has an error.
    pub definitions: TiVec<DefinitionId, Option<TermId>>,
    pub system: Option<System>,
    /// Each mode's condition. `None` where it has an error.
    pub modes: TiVec<ModeId, Option<TermId>>,
    pub correlations: Vec<CorrelationTerms>,
    /// Whole formulas of the problem. Values that leave one undefined in every sample are invalid.
    pub formulas: Vec<TermId>,
    /// See [`super::Problem::sizes`].
    pub sizes: Vec<TermId>,
    pub has_units: bool,
    /// How many of the terms the problem needs. The rest belong to `plot` and `find` lines.
    pub problem_terms: usize,
    /// The values that this template was checked for: the exponent of a length decides a dimension.
    /// Where one of them changes, the sheet needs a new template.
    pub assumptions: Vec<(TermId, f64)>,
}

impl Template {
    /// What is inside any round brackets.
    pub fn ungrouped(&self, mut term: TermId) -> TermId {
        while let Operation::Same(inner) = self.terms[term].operation {
            term = inner;
        }
        term
    }

    /// The stress and the strength of a condition that is one comparison.
    pub fn sides(&self, condition: TermId) -> Option<(TermId, TermId)> {
        match self.terms[self.ungrouped(condition)].operation {
            Operation::Compare(how, left, right) => {
                Some(if how.greater { (left, right) } else { (right, left) })
            }
            _ => None,
        }
    }

    /// The term for `expr`, which is a part of the formula that ends with `whole`.
    pub fn part(&self, whole: TermId, expr: ExprId) -> Option<TermId> {
        self.terms[..=whole].rposition(|term| term.expr == Some(expr))
    }
}
