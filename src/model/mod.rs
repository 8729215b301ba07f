//! Syntax tree to a checked problem in SI units: names, dimensions, equations and correlation.

mod assemble;
mod conversions;
mod display;
mod elimination;
mod equations;
mod formula;
mod goal;
mod lints;
mod lowering;
mod mismatch;
mod names;
pub mod nataf;
mod problem;
mod quantity;
mod scope;
mod value;
mod variable;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use problem::{
    Candidates, Constant, ConstantId, Correlation, Goal, Mode, ModeId, Problem, Sense, Settings, Sides,
    Variable, VariableId,
};
pub use quantity::{Quantity, Role};

use typed_index_collections::TiVec;

use crate::kernel::NodeId;
use crate::numeric::Interval;
use crate::sheet::{self, Diagnostic, ExprId, MAX_DIAGNOSTICS, Sheet};
use crate::units::Unit;
use lowering::Lowering;
use scope::Scope;

/// All that reading a sheet gives, whether or not it has errors.
#[derive(Clone, Debug)]
pub struct Reading {
    /// There if the sheet has no errors.
    pub model: Option<Model>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Each name that could be worked out, in the order of the text.
    pub lines: Vec<Quantity>,
    pub sheet: Arc<Sheet>,
}

/// A sheet without errors. With no `fail` line, its problem has no modes.
#[derive(Clone, Debug)]
pub struct Model {
    pub text: String,
    pub sheet: Arc<Sheet>,
    pub problem: Problem,
    pub warnings: Vec<Diagnostic>,
    pub title: Option<String>,
    pub notes: Vec<String>,
    pub figure: Option<String>,
    pub plots: Vec<Plot>,
    /// Every name, in the order of the text.
    pub quantities: Vec<Quantity>,
    scope: Arc<Scope>,
    /// For each of the problem's constants, its place among the quantities.
    constants: TiVec<ConstantId, usize>,
}

/// A `plot` line: a diagram of a quantity against a constant.
#[derive(Clone, Debug)]
pub struct Plot {
    /// The name or formula, as written.
    pub name: String,
    pub description: String,
    pub unit: Unit,
    pub constant: ConstantId,
    pub range: Interval,
    formula: ExprId,
}

/// The text decides all the rest.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Model {
    pub fn read(text: &str) -> Reading {
        let (sheet, mut diagnostics) = sheet::parse(text);
        let sheet = Arc::new(sheet);
        let scope = Arc::new(Scope::new(text, &sheet, &mut diagnostics));
        let mut lowering = Lowering::run(text, &sheet, &scope, &[]);
        let (lines, model) = assemble::model(&mut lowering, &sheet, &scope);
        diagnostics.append(&mut lowering.diagnostics);
        lints::check(&lowering, &mut diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.dedup();
        let mut counts = [0, 0];
        diagnostics.retain(|diagnostic| {
            counts[usize::from(diagnostic.is_error())] += 1;
            counts[usize::from(diagnostic.is_error())] <= MAX_DIAGNOSTICS
        });
        let model =
            model.filter(|_| counts[1] == 0).map(|model| Self { warnings: diagnostics.clone(), ..model });
        Reading { model, diagnostics, lines, sheet }
    }

    /// The problem with one of its constants set to an SI value, or `None` if that makes the sheet invalid.
    pub fn with_constant(&self, index: ConstantId, value: f64) -> Option<Problem> {
        self.with_constants(&[(index, value)])
    }

    pub fn with_constants(&self, values: &[(ConstantId, f64)]) -> Option<Problem> {
        assemble::problem(self, &mut self.lower(values))
    }

    /// The problem with a plot's constant at `x`, and the plotted quantity in its graph.
    pub fn plot_at(&self, plot: usize, x: f64) -> Option<(Problem, NodeId)> {
        let plot = &self.plots[plot];
        let mut lowering = self.lower(&[(plot.constant, x)]);
        let node = lowering.number(plot.formula)?.node;
        Some((assemble::problem(self, &mut lowering)?, node))
    }

    fn lower(&self, values: &[(ConstantId, f64)]) -> Lowering<'_> {
        let replaced: Vec<_> = values.iter().map(|&(index, value)| (self.constants[index], value)).collect();
        Lowering::run(&self.text, &self.sheet, &self.scope, &replaced)
    }

    /// The place among the quantities of the one that a name in a formula refers to.
    pub fn referent(&self, name: ExprId) -> Option<usize> {
        self.scope.referents[name.0]
    }

    /// The places of the quantities, each after those that its definition uses.
    pub fn order(&self) -> &[usize] {
        &self.scope.order
    }

    #[cfg(test)]
    pub fn of(text: &str) -> Self {
        let Reading { model, diagnostics, .. } = Self::read(text);
        let rendered = diagnostics.iter().map(|diagnostic| diagnostic.render(text));
        model.unwrap_or_else(|| panic!("{}", rendered.collect::<Vec<_>>().join("\n")))
    }
}
