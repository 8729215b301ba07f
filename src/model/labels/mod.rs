//! What a sheet says beside its arithmetic: names, descriptions, units to show, the `find` and the diagrams.
//! None of it changes when a constant is varied.

mod goal;
mod quantities;
mod settings;

use std::collections::HashMap;

use typed_index_collections::TiVec;

use super::cause::{self, Combination, NameError, VariedBy};
use super::compile::Compiler;
use super::lower::Kind;
use super::problem::{ConstantId, Goal, ModeId, Settings};
use super::quantity::Quantity;
use super::scope::DefinitionId;
use super::template::TermId;
use super::units::{Palette, Typed, Units, first_unit};
use crate::numeric::Interval;
use crate::sheet::{self, ExprId, Fail, Line, Span, Statement};
use crate::units::Unit;

/// Each definition's quantity, if it could be worked out.
pub type Quantities = TiVec<DefinitionId, Option<Quantity>>;

#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub title: Option<String>,
    pub notes: Vec<String>,
    pub plots: Vec<Plot>,
    pub modes: TiVec<ModeId, ModeLabels>,
    pub goal: Option<Goal>,
    pub settings: Settings,
}

#[derive(Clone, Debug)]
pub struct ModeLabels {
    pub name: String,
    pub sides: Option<SideLabels>,
}

/// See [`super::Sides`].
#[derive(Clone, Debug)]
pub struct SideLabels {
    pub stress_text: String,
    pub strength_text: String,
    pub unit: Unit,
    pub general: bool,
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
    pub(super) term: TermId,
}

pub fn read(compiler: &mut Compiler) -> (Quantities, Labels) {
    let sheet = compiler.source.sheet;
    let palette = Palette::new(sheet);
    let quantities = quantities::all(compiler.typed(), &palette);
    let mut reader = Reader { compiler, quantities: &quantities, palette };
    let (mut labels, mut first_lines) = (Labels::default(), HashMap::new());
    for (index, line) in sheet.lines.iter().enumerate() {
        let Some(keyword) = reader.line(line, &mut labels) else { continue };
        let first = *first_lines.entry(keyword).or_insert(index);
        if first != index {
            let error = cause::at(line.code, NameError::RepeatedLine { keyword, line: first + 1 });
            reader.compiler.log.push(error.with_fix(
                "Make this one a comment",
                Span::at(line.code.start),
                "# ",
            ));
        }
    }
    (quantities, labels)
}

struct Reader<'r, 'a> {
    compiler: &'r mut Compiler<'a>,
    quantities: &'r Quantities,
    palette: Palette<'a>,
}

impl<'r> Reader<'r, '_> {
    fn typed(&self) -> Typed<'_> {
        self.compiler.typed()
    }

    /// Adds what a line says. Gives its keyword if a sheet may have only one such line.
    fn line(&mut self, line: &Line, labels: &mut Labels) -> Option<&'static str> {
        match &line.statement {
            Statement::Title(title) => {
                labels.title = Some(title.text.clone()).filter(|title| !title.is_empty());
                return Some("title");
            }
            Statement::Figure(_) => return Some("figure"),
            Statement::Samples(samples, _) => {
                labels.settings.samples = *samples;
                return Some("samples");
            }
            Statement::Seed(seed, _) => {
                labels.settings.seed = *seed;
                return Some("seed");
            }
            Statement::Method(name) => {
                labels.settings.method = self.compiler.log.ok(settings::method(name)).unwrap_or_default();
                return Some("method");
            }
            Statement::Modes(name) => {
                labels.settings.alternatives =
                    self.compiler.log.ok(settings::are_alternatives(name)).unwrap_or_default();
                return Some("modes");
            }
            Statement::Find(find) => {
                labels.goal = self.goal(find);
                return Some("find");
            }
            Statement::Note(note) => labels.notes.push(note.text.clone()),
            Statement::Fail(fail) => labels.modes.push(self.mode(fail, labels.modes.next_key())),
            Statement::Plot(plot) => labels.plots.extend(self.plot(plot)),
            _ => {}
        }
        None
    }

    /// The quantity of an expression that is a name.
    fn named(&self, name: ExprId) -> Option<&'r Quantity> {
        self.quantities[self.compiler.source.scope.referent(name)?].as_ref()
    }

    /// The unit to show formulas in that all have these `units`. The earlier ones have the first say.
    fn unit_for(&self, formulas: &[ExprId], units: Units) -> Unit {
        let sheet = self.compiler.source.sheet;
        let unit_of_name = |name: ExprId| self.named(name).map(|quantity| &quantity.unit);
        let own =
            |&formula: &ExprId| unit_of_name(formula).or_else(|| Some(&sheet.literal(formula)?.1?.unit));
        formulas.iter().find_map(own).cloned().unwrap_or_else(|| {
            let near = formulas
                .iter()
                .find_map(|&formula| first_unit(sheet, formula, units.dimension, &unit_of_name));
            self.palette.choose(units, 0.0, near.filter(|_| !units.is_bare_for(units.dimension)))
        })
    }

    fn mode(&self, fail: &Fail, mode: ModeId) -> ModeLabels {
        let label = fail.label.as_ref().map(|label| label.text.clone()).filter(|label| !label.is_empty());
        let name = label.unwrap_or_else(|| self.compiler.source.quote(fail.condition));
        ModeLabels { name, sides: self.sides(fail, mode) }
    }

    fn sides(&self, fail: &Fail, mode: ModeId) -> Option<SideLabels> {
        let typed = self.typed();
        let (stress, strength) = typed.template.sides(typed.template.modes[mode]?)?;
        let units = typed.alike(&[stress, strength], Combination::Compare).ok()?;
        let written = typed.source.sheet.sides(fail.condition)?;
        let is_zero = |side: TermId| matches!(typed.literal(side), Some((0.0, _)));
        Some(SideLabels {
            stress_text: typed.quote(stress),
            strength_text: typed.quote(strength),
            unit: self.unit_for(&[written.1, written.0], units),
            general: is_zero(stress) || is_zero(strength),
        })
    }

    fn plot(&mut self, line: &sheet::Plot) -> Option<Plot> {
        let term = self.compiler.formula(line.quantity, Kind::Value);
        let (constant, over) = self.varied(&line.over, VariedBy::Plot)?;
        let range = self.range(line.between, over)?;
        Some(Plot {
            name: self.compiler.source.quote(line.quantity),
            description: self
                .named(line.quantity)
                .map(|quantity| quantity.description.clone())
                .unwrap_or_default(),
            unit: self.unit_for(&[line.quantity], self.typed().of(term?)),
            constant,
            range,
            term: term?,
        })
    }
}
