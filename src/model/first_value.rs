//! The error for a `find` whose constant is not defined, with first values in the units that the formulas need.
//!
//! Each usual kind of quantity is tried, and those that leave the sheet with the fewest faults are offered.

use super::cause::{self, Cause, Diagnostic, GoalError, NameError};
use super::units::{Palette, Units};
use crate::sheet::{self, Edit, ExprKind, Sheet, apply, edit, excerpt};
use crate::units::{Dimension, Unit};

/// Each trial reads the sheet, so a longer one gets the plain error.
const MOST_BYTES: usize = 20_000;
const MOST_OFFERED: usize = 3;
/// An error outweighs any likely number of warnings.
const WARNINGS_PER_ERROR: usize = 1000;

/// Puts one error in place of those that say that the constant is not defined. `read` gives a text's diagnostics.
pub fn explain(
    text: &str,
    sheet: &Sheet,
    diagnostics: &mut Vec<Diagnostic>,
    read: fn(&str) -> Vec<Diagnostic>,
) {
    let Some(find) = sheet.find().filter(|_| text.len() <= MOST_BYTES) else { return };
    let name = &find.name;
    let is_about_it = |diagnostic: &Diagnostic| {
        matches!(diagnostic.cause, Cause::Name(NameError::Undefined { .. } | NameError::UnitWithoutNumber(_)))
            && diagnostic.span.of(text) == name.span.of(text)
    };
    // A name that no formula uses is more likely misspelt.
    let is_used =
        sheet.exprs.iter().any(|expr| matches!(&expr.kind, ExprKind::Name(used) if *used == name.text));
    if !is_used || !diagnostics.iter().any(is_about_it) {
        return;
    }
    let allowed = find.among.last().copied().or(find.between.map(|ends| ends.1));
    let stated = allowed.and_then(|formula| sheet.literal(formula));
    let number = stated.map_or(10.0, |literal| literal.0);
    let units = stated
        .and_then(|literal| literal.1)
        .map_or_else(|| usual_units(sheet), |written| vec![written.unit.clone()]);
    let trial = |unit: &Unit| -> (usize, String, Edit) {
        let line = format!("{} = {number}{}", name.text, edit::unit_text(sheet, &unit.symbol));
        let edit = edit::insert_line(text, sheet, &line);
        let faults = read(&apply(text, std::slice::from_ref(&edit)));
        (faults.iter().map(|fault| if fault.is_error() { WARNINGS_PER_ERROR } else { 1 }).sum(), line, edit)
    };
    let trials: Vec<_> = units.iter().map(trial).collect();
    let fewest = trials.iter().map(|trial| trial.0).min();
    // An angle fits wherever a plain number does, so where that does, it is offered alone.
    let count = if stated.is_none_or(|literal| literal.1.is_none()) && Some(trials[0].0) == fewest {
        1
    } else {
        MOST_OFFERED
    };
    let best = trials.into_iter().filter(|trial| Some(trial.0) == fewest).take(count);
    let error = cause::at(name.span, GoalError::NoFirstValue(excerpt(&name.text)));
    let error =
        best.fold(error, |error, (_, line, edit)| error.with_edits(&format!("Add `{line}`"), vec![edit]));
    diagnostics.retain(|diagnostic| !is_about_it(diagnostic));
    let place = diagnostics.partition_point(|other| other.span < error.span);
    diagnostics.insert(place, error);
}

/// No unit, then a unit for each kind of quantity that designs ask for, if the sheet uses units.
fn usual_units(sheet: &Sheet) -> Vec<Unit> {
    let palette = Palette::new(sheet);
    let (length, force) = (Dimension::LENGTH, Dimension::FORCE);
    let dimensions = [
        length,
        length.pow(2.0),
        length.pow(3.0),
        length.pow(4.0),
        force,
        force / length,
        Dimension::STRESS,
        Dimension::MOMENT,
        Dimension::POWER,
        Dimension::MASS,
        Dimension::TIME,
        Dimension::TEMPERATURE,
        length / Dimension::TIME,
    ];
    let sized =
        dimensions.map(|dimension| palette.choose(Units { dimension, ..Units::default() }, 0.0, None));
    let others = sized.into_iter().chain(["deg", "rpm"].into_iter().filter_map(sheet::unit));
    let has_units = sheet.units().any(|written| !written.unit.dimension.is_none());
    let is_offered = |unit: &Unit| has_units || unit.dimension.is_none();
    let mut units: Vec<Unit> = [Unit::default()].into_iter().chain(others.filter(is_offered)).collect();
    units.dedup();
    units
}
