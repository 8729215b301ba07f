//! The syntax tree. Every part keeps its span, so that an edit changes nothing else.

use std::ops::Index;

use super::{Class, Function, Span};
use crate::units::Unit;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// Every line of the text, blank ones too.
    pub lines: Vec<Line>,
    /// The nodes of all formulas, in post-order. A pass over a formula is then a loop, and needs no recursion.
    pub exprs: Vec<Expr>,
    /// What to colour, in order.
    pub classes: Vec<(Span, Class)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// Without its end.
    pub span: Span,
    /// Without the comment and the spaces around.
    pub code: Span,
    /// From the `#`.
    pub comment: Option<Span>,
    pub statement: Statement,
}

impl Line {
    /// The comment's words.
    pub fn description<'a>(&self, text: &'a str) -> &'a str {
        self.comment.map_or("", |comment| comment.of(text).trim_start_matches('#').trim())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// Nothing, or only a comment.
    Blank,
    Title(Word),
    Note(Word),
    Figure(Word),
    Samples(u64, Span),
    Seed(u64, Span),
    /// `method: fosm`
    Method(Word),
    /// `modes: alternatives`
    Modes(Word),
    Formula(Formula),
    Random(Random),
    Unknown(Unknown),
    Equation(Equation),
    Plot(Plot),
    Correlation(Correlation),
    Fail(Fail),
    Find(Find),
    /// A line with a syntax error. The names it would define still exist, so that their uses are no errors.
    Broken(Vec<Word>),
}

impl Statement {
    /// The names that it defines.
    pub fn names(&self) -> &[Word] {
        match self {
            Self::Formula(Formula { name, .. }) | Self::Random(Random { name, .. }) => {
                std::slice::from_ref(name)
            }
            Self::Unknown(Unknown { names, .. }) | Self::Broken(names) => names,
            _ => &[],
        }
    }

    /// The unit after a distribution or a list of unknowns, and the one to show a definition in.
    pub fn units(&self) -> [Option<&WrittenUnit>; 2] {
        match self {
            Self::Formula(formula) => [None, formula.display.as_ref()],
            Self::Random(random) => [random.unit.as_ref(), random.display.as_ref()],
            Self::Unknown(unknown) => [unknown.unit.as_ref(), None],
            _ => [None, None],
        }
    }

    /// Its formulas, from left to right.
    pub fn formulas(&self) -> Vec<ExprId> {
        let ends = |between: (ExprId, ExprId)| [between.0, between.1];
        match self {
            Self::Formula(formula) => vec![formula.formula],
            Self::Random(random) => random.arguments.iter().map(|argument| argument.value).collect(),
            Self::Equation(equation) => vec![equation.left, equation.right],
            Self::Plot(plot) => [plot.quantity].into_iter().chain(ends(plot.between)).collect(),
            Self::Correlation(correlation) => vec![correlation.value],
            Self::Fail(fail) => vec![fail.condition],
            Self::Find(find) => {
                let limits = find.between.into_iter().flat_map(ends);
                find.step
                    .into_iter()
                    .chain(find.among.iter().copied())
                    .chain(limits)
                    .chain([find.target])
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

/// A name, or a stretch of plain text. A label's span takes in its quotes, and its text does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WrittenUnit {
    pub unit: Unit,
    /// With its square brackets, if it has them.
    pub span: Span,
    /// The power of angle in it: 1 for `deg` and `rpm`, −1 for `N*m/rad`.
    pub angle: i8,
}

/// `name = formula -> display`
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub name: Word,
    pub formula: ExprId,
    pub display: Option<WrittenUnit>,
}

/// `name ~ Family(arguments) unit -> display`
#[derive(Clone, Debug, PartialEq)]
pub struct Random {
    pub name: Word,
    pub family: Word,
    pub arguments: Vec<Argument>,
    /// From the family to the closing bracket.
    pub call: Span,
    pub unit: Option<WrittenUnit>,
    pub display: Option<WrittenUnit>,
}

impl Random {
    /// Whether it is `N(mean, variance)`, the textbooks' notation for a normal distribution.
    pub fn is_textbook(&self) -> bool {
        self.family.text.eq_ignore_ascii_case("N")
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub name: Option<Word>,
    pub value: ExprId,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unknown {
    pub names: Vec<Word>,
    pub unit: Option<WrittenUnit>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub label: Option<Word>,
    pub left: ExprId,
    pub right: ExprId,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub quantity: ExprId,
    pub over: Word,
    pub between: (ExprId, ExprId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Correlation {
    pub names: [Word; 2],
    pub value: ExprId,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fail {
    pub label: Option<Word>,
    pub condition: ExprId,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Find {
    /// `max`, not `min`.
    pub greatest: bool,
    pub integer: bool,
    pub name: Word,
    pub step: Option<ExprId>,
    pub among: Vec<ExprId>,
    pub between: Option<(ExprId, ExprId)>,
    pub system: bool,
    pub measure: Measure,
    pub target: ExprId,
}

/// What a target is stated in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Pf,
    Reliability,
    Beta,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(pub usize);

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The first node of its subtree. The subtree is every node from that one to this one.
    pub first: ExprId,
}

impl Expr {
    pub fn unit(&self) -> Option<&WrittenUnit> {
        if let ExprKind::WithUnit(_, written) = &self.kind { Some(written) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// A number without its unit. A fraction of an inch, such as `5/16`, is one number.
    Number(f64),
    Name(String),
    WithUnit(ExprId, Box<WrittenUnit>),
    /// In round brackets.
    Group(ExprId),
    Negate(ExprId),
    Binary(Operator, ExprId, ExprId),
    /// In `a < x < b`, the left operand is itself a comparison.
    Compare(Comparison, ExprId, ExprId),
    Call(Function, Vec<ExprId>),
    /// A call to an unknown function, or with the wrong arguments. The error has been reported.
    /// Its arguments are still checked.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison {
    pub greater: bool,
    pub or_equal: bool,
}

impl Index<ExprId> for Sheet {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }
}

impl Sheet {
    /// Every part of a formula, operands first and the formula itself last.
    pub fn parts(&self, id: ExprId) -> impl DoubleEndedIterator<Item = ExprId> + ExactSizeIterator + use<> {
        (self[id].first.0..id.0 + 1).map(ExprId)
    }

    /// What is inside any round brackets.
    pub fn ungrouped(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Group(inner) = self[id].kind {
            id = inner;
        }
        id
    }

    /// The value and unit of a formula that is only a number, with or without a sign and a unit.
    pub fn literal(&self, mut id: ExprId) -> Option<(f64, Option<&WrittenUnit>)> {
        let (mut sign, mut unit) = (1.0, None);
        loop {
            id = match &self[id].kind {
                ExprKind::Number(value) => return Some((sign * value, unit)),
                ExprKind::Group(inner) => *inner,
                ExprKind::Negate(inner) => {
                    sign = -sign;
                    *inner
                }
                ExprKind::WithUnit(inner, written) if unit.is_none() => {
                    unit = Some(&**written);
                    *inner
                }
                _ => return None,
            };
        }
    }

    /// The base of a formula that is written as a square, and any unit after it, as in `6^2 MPa`.
    pub fn square(&self, id: ExprId) -> Option<(ExprId, Option<&WrittenUnit>)> {
        let (id, unit) = match &self[self.ungrouped(id)].kind {
            ExprKind::WithUnit(inner, unit) => (*inner, Some(&**unit)),
            _ => (id, None),
        };
        match self[self.ungrouped(id)].kind {
            ExprKind::Binary(Operator::Power, base, power) if self.literal(power) == Some((2.0, None)) => {
                Some((base, unit))
            }
            _ => None,
        }
    }

    /// Every unit that is written: those after a distribution or an arrow, then those in formulas.
    pub fn units(&self) -> impl Iterator<Item = &WrittenUnit> {
        let stated = self.lines.iter().flat_map(|line| line.statement.units()).flatten();
        stated.chain(self.exprs.iter().filter_map(Expr::unit))
    }

    /// Whether a `plot` runs over this constant, so that its given value is only a placeholder.
    pub fn is_plotted_over(&self, name: &str) -> bool {
        self.lines
            .iter()
            .any(|line| matches!(&line.statement, Statement::Plot(plot) if plot.over.text == name))
    }

    /// The condition of each `fail` line.
    pub fn conditions(&self) -> impl Iterator<Item = ExprId> {
        self.lines.iter().filter_map(|line| match &line.statement {
            Statement::Fail(fail) => Some(fail.condition),
            _ => None,
        })
    }

    /// The stress and the strength of a condition that is one comparison.
    pub fn sides(&self, condition: ExprId) -> Option<(ExprId, ExprId)> {
        match self[self.ungrouped(condition)].kind {
            ExprKind::Compare(_, left, _) if matches!(self[left].kind, ExprKind::Compare(..)) => None,
            ExprKind::Compare(how, left, right) => {
                Some(if how.greater { (left, right) } else { (right, left) })
            }
            _ => None,
        }
    }

    pub fn find(&self) -> Option<&Find> {
        self.lines
            .iter()
            .find_map(|line| if let Statement::Find(find) = &line.statement { Some(find) } else { None })
    }

    /// The index of the line that holds this offset.
    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.span.start <= offset).saturating_sub(1)
    }
}
