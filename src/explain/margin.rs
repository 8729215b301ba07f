//! The symbol and the unit of a margin.

use super::math::{self, Math, call, relation};
use crate::kernel::NodeId;
use crate::model::{ModeId, Problem};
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
    /// There for a mode that is one comparison.
    pub node: Option<NodeId>,
}

impl<'a> Margin<'a> {
    /// `mode` is `None` for the system.
    pub fn new(problem: &'a Problem, mode: Option<ModeId>) -> Self {
        let symbol = math::symbol("Y");
        let index = mode.filter(|_| problem.modes.len() > 1).map(|mode| math::count(mode.index() as u64 + 1));
        let symbol = index.map_or(symbol.clone(), |index| math::subscript(symbol, index));
        let unit = mode.and_then(|mode| problem.modes[mode].sides.as_ref()).map(|sides| sides.unit.clone());
        Self {
            problem,
            symbol,
            is_compound: unit.is_none(),
            is_system: mode.is_none(),
            node: mode.filter(|_| unit.is_some()).map(|mode| problem.modes[mode].margin),
            unit: unit.unwrap_or_default(),
        }
    }

    pub fn failure(&self) -> Math {
        call("Pr", relation(self.symbol.clone(), '<', math::count(0)))
    }
}
