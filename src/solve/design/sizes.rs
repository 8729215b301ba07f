//! Rules out a design in which a size inside a divisor has changed sign, as when a bore outgrows its tube.

use crate::kernel::{Binary, Graph, Node, NodeId};
use crate::model::{Mode, Problem};
use crate::units::Dimension;

/// A problem's quantities with every variable at its mean. Each list keeps its order when a constant changes.
#[derive(Default)]
pub struct AtMeans {
    pub divisors: Vec<f64>,
    pub sizes: Vec<f64>,
    /// Each mode's. An undefined one fails, so it is −∞.
    pub margins: Vec<f64>,
    /// Each mode's, if it compares a stress with a strength.
    stresses: Vec<Option<f64>>,
}

impl AtMeans {
    pub fn of(problem: &Problem) -> Self {
        let values = problem.graph.values(&problem.joint.means());
        let value = |node: NodeId| values[node.index()];
        let stresses = problem.modes.iter().map(|mode| stress(&problem.graph, mode));
        Self {
            divisors: problem.divisors.iter().map(|divisor| value(divisor.node)).collect(),
            sizes: problem.sizes.iter().copied().map(value).collect(),
            margins: problem.modes.iter().map(|mode| value(mode.margin).max(f64::NEG_INFINITY)).collect(),
            stresses: stresses.map(|stress| stress.map(value)).collect(),
        }
    }

    pub fn least_margin(&self) -> f64 {
        self.margins.iter().copied().reduce(f64::min).unwrap_or(f64::NEG_INFINITY)
    }
}

/// The stress of a comparison, or of a margin that is written as `R - S < 0` or `S - R > 0`.
fn stress(graph: &Graph, mode: &Mode) -> Option<NodeId> {
    let sides = mode.sides.as_ref()?;
    match (graph.node(sides.strength), graph.node(sides.stress)) {
        _ if !sides.general => Some(sides.stress),
        (Node::Binary(Binary::Sub, _, stress), _) | (_, Node::Binary(Binary::Sub, stress, _)) => Some(stress),
        _ => None,
    }
}

/// The signs that a design must keep.
pub struct Signs {
    written: AtMeans,
    /// Whether each size must keep its sign.
    sizes_count: Vec<bool>,
    /// For each mode, whether a divisor that turns its stress negative counts as a size.
    stresses_count: Vec<bool>,
}

impl Signs {
    /// `is_ranged` says that the sheet spells out the allowed values, with `between` or `among`.
    pub fn of(written: &Problem, is_ranged: bool) -> Self {
        // A range may cross a resonance, which reverses a force or a deflection. Units tell those from a stress.
        let is_stress =
            |mode: &Mode| mode.sides.as_ref().is_some_and(|sides| sides.unit.dimension == Dimension::STRESS);
        let counts = |mode| !is_ranged || !written.has_units || is_stress(mode);
        let stresses_count = written.modes.iter().map(counts).collect();
        let written = AtMeans::of(written);
        // With no range, the search may leave a first guess whose size is negative.
        let sizes_count = written.sizes.iter().map(|&size| is_ranged || size >= 0.0).collect();
        Self { written, sizes_count, stresses_count }
    }

    pub fn are_kept(&self, here: &AtMeans) -> bool {
        !(reversed_sizes(&self.written, here).any(|size| self.sizes_count[size])
            || reversed_stresses(&self.written, here).any(|mode| self.stresses_count[mode]))
    }

    /// Stops counting whatever has changed sign `here`.
    pub fn allow(&mut self, here: &AtMeans) {
        reversed_sizes(&self.written, here).for_each(|size| self.sizes_count[size] = false);
        reversed_stresses(&self.written, here).for_each(|mode| self.stresses_count[mode] = false);
    }
}

fn reversed_sizes(written: &AtMeans, here: &AtMeans) -> impl Iterator<Item = usize> {
    let pairs = here.sizes.iter().zip(&written.sizes).enumerate();
    pairs.filter(|&(_, (&now, &then))| are_opposite(now, then)).map(|(index, _)| index)
}

/// The modes whose stress has turned negative, if a divisor has changed sign too.
fn reversed_stresses(written: &AtMeans, here: &AtMeans) -> impl Iterator<Item = usize> {
    let is_past_pole =
        here.divisors.iter().zip(&written.divisors).any(|(&now, &then)| are_opposite(now, then));
    let pairs = here.stresses.iter().zip(&written.stresses).enumerate();
    let has_turned = |now: Option<f64>, then| now.is_some_and(|now| now < 0.0) && then > Some(0.0);
    pairs.filter(move |&(_, (&now, &then))| is_past_pole && has_turned(now, then)).map(|(index, _)| index)
}

/// A written zero counts as positive.
fn are_opposite(now: f64, written: f64) -> bool {
    if written < 0.0 { now > 0.0 } else { now < 0.0 }
}
