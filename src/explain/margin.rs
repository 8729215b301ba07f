//! The symbol and the unit of a margin.

use super::math::{self, Math, call, letter, relation};
use super::names::split_name;
use crate::model::{ModeId, Model, Problem};
use crate::units::Unit;

/// The most modes that are worked in full. Each takes about a page.
pub const MAX_MODES: usize = 12;

/// One mode's margin, or the system's.
pub struct Margin<'a> {
    pub problem: &'a Problem,
    pub symbol: Math,
    pub unit: Unit,
    /// It joins several comparisons, which may be of unlike quantities, so it has no unit to be shown in.
    pub is_compound: bool,
    pub is_system: bool,
}

impl<'a> Margin<'a> {
    /// Y, unless the sheet has a Y of its own. `mode` is `None` for the system.
    pub fn new(model: &'a Model, mode: Option<ModeId>) -> Self {
        let is_free = |letter: &&str| {
            model
                .quantities
                .iter()
                .all(|one| !one.name.starts_with(letter) || split_name(&one.name).0 != **letter)
        };
        let symbol = letter(["Y", "G", "Z", "W"].into_iter().find(is_free).unwrap_or("Υ"));
        let problem = &model.problem;
        let index = mode.filter(|_| problem.modes.len() > 1).map(|mode| math::count(mode.index() as u64 + 1));
        let symbol = index.map_or(symbol.clone(), |index| math::subscript(symbol, index));
        let unit = mode.and_then(|mode| problem.modes[mode].sides.as_ref()).map(|sides| sides.unit.clone());
        Self {
            problem,
            symbol,
            is_compound: unit.is_none(),
            is_system: mode.is_none(),
            unit: unit.unwrap_or_default(),
        }
    }

    pub fn failure(&self) -> Math {
        call("Pr", relation(self.symbol.clone(), '<', math::count(0)))
    }
}
