//! A checked problem: all that a solver needs, in SI units.

use std::sync::Arc;

use typed_index_collections::TiVec;

use super::method::Method;
use crate::dist::Distribution;
use crate::index::index_type;
use crate::kernel::{EventTree, Graph, Joint, NodeId};
use crate::numeric::Interval;
use crate::sheet::{Span, excerpt, line_spans};
use crate::units::{Dimension, Unit};

index_type! {
    /// One of [`Problem::modes`].
    pub struct ModeId;
}

index_type! {
    /// One of [`Problem::constants`].
    pub struct ConstantId;
}

index_type! {
    /// One of [`Problem::variables`]. Its `index` is its place in a point of the whole problem.
    pub struct VariableId;
}

#[derive(Clone, Debug)]
pub struct Problem {
    /// The sheet, for messages that quote it.
    pub text: Arc<str>,
    pub graph: Graph,
    /// In the order of `joint.marginals` and of the graph's variables. One with no scatter is a constant.
    pub variables: TiVec<VariableId, Variable>,
    pub joint: Joint,
    /// Pearson correlations of the variables themselves, as the sheet states them.
    pub correlations: Vec<Correlation>,
    pub constants: TiVec<ConstantId, Constant>,
    pub modes: TiVec<ModeId, Mode>,
    pub goal: Option<Goal>,
    pub settings: Settings,
    /// Every operation that can be undefined: roots, logarithms, powers, divisions, `asin` and `acos`.
    pub origins: Vec<Origin>,
    /// Every divisor, base of a negative power and cosine under a `tan`, in an order that depends on the
    /// sheet's text alone. Where one changes sign, a search over a constant has crossed a pole.
    pub divisors: Vec<Divisor>,
    /// There only where the means may be past a pole.
    pub unfolded: Option<Arc<Unfolded>>,
    /// Each length, area or second moment that stands inside a divisor, named or not, in an order that depends
    /// on the text alone. A real part has none with the wrong sign.
    pub sizes: Vec<NodeId>,
    /// Whether any quantity has a dimension. If none has, sizes cannot be told from other numbers.
    pub has_units: bool,
}

impl Problem {
    pub fn marginal(&self, variable: VariableId) -> &Distribution {
        &self.joint.marginals[variable.index()]
    }

    pub fn quote(&self, span: Span) -> Quotation {
        let line = line_spans(&self.text).partition_point(|line| line.start <= span.start);
        Quotation { text: excerpt(span.of(&self.text)), line }
    }
}

/// The text that a node came from.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub node: NodeId,
    pub span: Span,
}

/// The formulas with each given constant as one more variable, so that any load can be raised from zero.
/// The constants are numbered after the random variables, in the order of [`Problem::constants`].
#[derive(Debug)]
pub struct Unfolded {
    pub graph: Graph,
    /// In the order of [`Problem::divisors`].
    pub divisors: Vec<Divisor>,
}

/// What a formula divides by.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    pub node: NodeId,
    /// The division, the power or the `tan`.
    pub quotient: NodeId,
    pub kind: DivisorKind,
    /// The divisor's text, without its brackets. For a `tan` it is the angle's.
    pub span: Span,
    pub division: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DivisorKind {
    /// What follows a `/`, or the base of a negative power.
    Written,
    /// The cosine under a `tan`.
    Cosine,
    /// The sign of the equations' determinant. Both spans are the first equation's.
    Determinant,
}

/// A piece of the sheet, with the number of its line.
#[derive(Clone, Debug, PartialEq, derive_more::Display, serde::Serialize, serde::Deserialize)]
#[display("`{text}` on line {line}")]
pub struct Quotation {
    pub text: String,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Correlation {
    pub first: VariableId,
    pub second: VariableId,
    pub rho: f64,
}

impl Correlation {
    /// From an entry `(row, column, value)` of the whole problem's correlation matrix.
    pub fn from_entry(&(row, column, rho): &(usize, usize, f64)) -> Self {
        Self { first: row.into(), second: column.into(), rho }
    }

    pub fn entry(&self) -> (usize, usize, f64) {
        (self.first.index(), self.second.index(), self.rho)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub description: String,
    pub unit: Unit,
}

/// A name that is not random. Those that are `given` hold no other name, and get sliders and sensitivities.
#[derive(Clone, Debug)]
pub struct Constant {
    pub name: String,
    pub description: String,
    /// The unit it was written in.
    pub unit: Unit,
    pub value: f64,
    pub given: bool,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    pub event: EventTree,
    /// The same in the graph of [`Problem::unfolded`].
    pub unfolded_event: Option<EventTree>,
    /// The condition's text.
    pub span: Span,
    /// The text of each of the event's comparisons. Those of a chain, such as `a < x < b`, have the whole chain's.
    pub comparison_spans: Vec<Span>,
    /// The event as one number: the mode fails where this is below zero or undefined.
    pub margin: NodeId,
    /// There for a single comparison.
    pub sides: Option<Sides>,
}

/// The two sides of a comparison: the margin is strength minus stress.
#[derive(Clone, Debug)]
pub struct Sides {
    pub stress: NodeId,
    pub strength: NodeId,
    pub stress_span: Span,
    pub strength_span: Span,
    pub stress_text: String,
    pub strength_text: String,
    /// The unit to show both in.
    pub unit: Unit,
    /// One side is a literal zero, as in `g < 0`: there is a margin, but no stress or safety factor.
    pub general: bool,
}

impl Sides {
    /// Whether "stress" and "strength" are fair words for them. A deflection or a gap is a demand on a capacity.
    pub fn are_stresses(&self) -> bool {
        [Dimension::NONE, Dimension::STRESS].contains(&self.unit.dimension)
    }
}

/// A `find` line.
#[derive(Clone, Debug)]
pub struct Goal {
    pub constant: ConstantId,
    pub sense: Sense,
    pub candidates: Candidates,
    /// Both ends are allowed.
    pub between: Option<Interval>,
    /// The target binds the union of the modes, not each one.
    pub system: bool,
    /// The target, both ways.
    pub pf: f64,
    pub beta: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Min,
    Max,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Candidates {
    Continuous,
    /// Whole multiples of this. `integer` is a step of one of the constant's unit.
    Step(f64),
    /// In increasing order.
    Among(Vec<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub samples: u64,
    pub seed: u64,
    pub method: Method,
    /// The modes are cases to compare, not parts of one system.
    pub alternatives: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { samples: 10_000_000, seed: 1, method: Method::Auto, alternatives: false }
    }
}
