//! The densities of a mode's margin, stress and strength: from formulas where there are some, else from samples.

use serde::{Deserialize, Serialize};

use super::density::bare_density;
use super::density_table::DensityTable;
use super::importance::{WeightedValue, weighted_values};
use super::sensitivity::design_points;
use crate::kernel::NodeId;
use crate::model::{ModeId, Problem};

/// A failing tail is cut short if its table ends above this share of the density at zero.
const TAIL_CUT_SHARE: f64 = 0.2;
/// How many times as many samples are then drawn.
const RETRY_EFFORT: usize = 8;

/// Gives the weighted values of some nodes, or `None` if sampling is not wanted.
type Sampler<'a> = dyn Fn(&[NodeId]) -> Option<Vec<Vec<WeightedValue>>> + 'a;

/// In the unit of the mode's comparison, or in SI units if it has several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModeDensities {
    pub margin: DensityTable,
    /// Stress and strength, where the mode compares two quantities.
    pub sides: Option<[DensityTable; 2]>,
    /// Whether any of them comes from samples.
    pub sampled: bool,
}

impl ModeDensities {
    /// Quick, and `None` unless formulas give every density.
    pub fn of_formulas(problem: &Problem, mode: ModeId) -> Option<Self> {
        Self::new(problem, mode, &|_| None)
    }

    /// `None` if there is no such mode.
    pub fn of(problem: &Problem, mode: ModeId) -> Option<Self> {
        let points = design_points(problem, mode).unwrap_or_default();
        let with_effort = |effort| {
            Self::new(problem, mode, &|nodes| Some(weighted_values(problem, nodes, &points, effort)))
        };
        // If most failures lie far from the design points, only more plain samples reach the tail.
        let quick = with_effort(1)?;
        if quick.is_tail_cut_short() { with_effort(RETRY_EFFORT) } else { Some(quick) }
    }

    fn is_tail_cut_short(&self) -> bool {
        let margin = &self.margin;
        let is_short = |&[x, density]: &[f64; 2]| x >= 0.0 || density > TAIL_CUT_SHARE * margin.density(0.0);
        self.sampled && margin.median > 0.0 && margin.points.first().is_some_and(is_short)
    }

    fn new(problem: &Problem, mode: ModeId, sample: &Sampler) -> Option<Self> {
        let mode = problem.modes.get(mode)?;
        let factor = mode.sides.as_ref().map_or(1.0, |sides| sides.unit.factor);
        let compared = mode.sides.iter().filter(|sides| !sides.general);
        let mut nodes = vec![mode.margin];
        nodes.extend(compared.flat_map(|sides| [sides.stress, sides.strength]));
        let by_formula = |&node: &NodeId| match problem.graph.as_constant(node) {
            Some(value) => Some(DensityTable::fixed(value / factor)),
            None => bare_density(problem, node).map(|density| DensityTable::of_formula(&density, factor)),
        };
        let known: Vec<Option<DensityTable>> = nodes.iter().map(by_formula).collect();
        let unknown: Vec<NodeId> =
            nodes.iter().zip(&known).filter(|(_, table)| table.is_none()).map(|(&node, _)| node).collect();
        let samples = if unknown.is_empty() { Vec::new() } else { sample(&unknown)? };
        let mut sampled = samples.into_iter().map(|values| DensityTable::of_samples(values, factor));
        let mut tables = known.into_iter().filter_map(|table| table.or_else(|| sampled.next()));
        let margin = tables.next()?;
        let sides = tables.next().zip(tables.next()).map(Into::into);
        Some(Self { margin, sides, sampled: !unknown.is_empty() })
    }
}
