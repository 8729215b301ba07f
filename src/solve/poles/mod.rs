//! The other reading of a formula with a pole: past it, the verdict that held on the way goes on holding.
//!
//! Interval arithmetic first rules out each divisor that keeps its sign. For the rest, the formulas are tried
//! on both sides of a place where it is zero. Where the verdict flips, the other reading stops the divisor
//! just short of zero.

mod crossing;
mod edge;
mod flip;

use std::collections::BTreeMap;

use edge::{Edge, Factor};
use flip::{Flip, FlipTest};

use super::event::{Event, Subject};
use crate::dist::normal;
use crate::kernel::{Comparison, EventTree, Graph, NodeId};
use crate::model::{Divisor, Mode, ModeId, Problem};
use crate::numeric::Interval;

/// The share of pf by which the two readings must differ to raise a doubt.
pub(super) const SHARE_OF_PF: f64 = 0.05;
/// A pole less likely than this is never reached in practice, however much smaller pf is.
pub(super) const LEAST_PROBABILITY: f64 = 1e-15;
/// Nor does one matter whose first-order probability is under this share of pf. That is a fiftieth of what
/// raises a doubt, to allow for curvature.
const NEGLIGIBLE_SHARE: f64 = 1e-3;
/// The most places that are tested, nearest first: each costs passes over all the formulas.
const MOST_TESTED: usize = 64;
/// Besides their medians, the variables outside a divisor are tried this many standard deviations out.
const SPREAD: f64 = 2.5;
/// Where a load starts, as a share of its mean. At zero itself, formulas are often undefined.
const NO_LOAD: f64 = 1e-6;

/// A place where a divisor changes sign and the system's verdict flips.
pub(super) struct Pole {
    /// Its place in [`Problem::divisors`].
    pub divisor: usize,
    pub positive_on_the_way: bool,
    /// The divisor's sign tells the two sides apart. That of a cosine does not, a turn further on.
    pub sign_tells: bool,
    /// If the means are past the pole, the name of the load that carries them there.
    pub load: Option<String>,
    /// Of being past it, to first order.
    pub probability: f64,
    flip: Flip,
    /// Its own, and then those of the divisors inside its divisor.
    edges: Vec<Edge>,
    quotients: Vec<NodeId>,
}

/// The same problem with each mode under the other reading, or `None` where no pole can matter.
///
/// With a `find`, what matters is judged against its target.
pub fn other_reading(problem: &Problem) -> Option<Problem> {
    let formulas = Formulas::of(problem);
    let poles = formulas.poles(problem.goal.as_ref().map_or(0.0, |goal| goal.pf));
    (!poles.is_empty()).then(|| formulas.held_at(&poles))
}

/// A problem's formulas, unfolded if the means may be past a pole.
pub(super) struct Formulas<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    divisors: &'a [Divisor],
    system: EventTree,
    /// The variables' means, and then the constants.
    means: Vec<f64>,
}

/// A factor, with the places in [`Formulas::divisors`] of those that hold it.
type Shared = (Factor, Vec<usize>);

impl Pole {
    pub fn fails_on_the_way(&self) -> bool {
        self.flip.fails_on_the_way
    }
}

impl<'a> Formulas<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let (graph, divisors) = match &problem.unfolded {
            Some(unfolded) => (&unfolded.graph, &unfolded.divisors),
            None => (&problem.graph, &problem.divisors),
        };
        let means = problem.joint.marginals.iter().map(|marginal| {
            Some(marginal.mean()).filter(|mean| mean.is_finite()).unwrap_or_else(|| marginal.at_normal(0.0))
        });
        let means = means.chain(problem.constants.iter().map(|constant| constant.value)).collect();
        Self { problem, graph, divisors, system: EventTree::any(problem.modes.iter().map(event)), means }
    }

    /// Those that could matter beside a probability of `pf`, likeliest first.
    pub fn poles(&self, pf: f64) -> Vec<Pole> {
        let factors = self.factors();
        if factors.is_empty() {
            return Vec::new();
        }
        let reach = normal::isf((NEGLIGIBLE_SHARE * pf).max(LEAST_PROBABILITY));
        let mut ranges = self.problem.joint.ranges(reach);
        ranges.extend(self.means[ranges.len()..].iter().map(|&constant| Interval::point(constant)));
        let (enclosures, at_means) = (self.graph.enclosures(&ranges), self.graph.values(&self.means));
        let within_reach = |factor: Factor| {
            let (value, range) = (at_means[factor.node.index()], enclosures[factor.node.index()].value);
            factor.edges(value, value).into_iter().filter(move |edge| !edge.is_clear_of(range))
        };
        let (mut poles, mut reached) = (Vec::new(), Vec::new());
        for shared @ (factor, _) in &factors {
            if let Some(pole) = self.passed(shared, at_means[factor.node.index()]) {
                poles.push(pole);
                continue;
            }
            for edge in within_reach(*factor) {
                let gap = self.gap(edge);
                let crossings = crossing::nearest(&gap, reach);
                if !crossings.is_empty() {
                    reached.push((shared, edge, gap, crossings));
                }
            }
        }
        reached.sort_by(|a, b| a.3[0].distance.total_cmp(&b.3[0].distance));
        for (shared, edge, gap, crossings) in reached.into_iter().take(MOST_TESTED) {
            let points = self.backgrounds().flat_map(|background| {
                let gap = &gap;
                crossings
                    .iter()
                    .map(move |crossing| crossing.sides.each_ref().map(|side| placed(&background, gap, side)))
            });
            let probability = normal::sf(crossings[0].distance);
            poles.extend(self.pole(shared, edge, points).map(|pole| Pole { probability, ..pole }));
        }
        // Past zero, a divisor such as `1 - P/Pe` could come back by way of infinity, as `Pe` changes sign too.
        for pole in &mut poles {
            let inside = self.graph.needed_by(&[pole.edges[0].node]);
            let is_inside = |place: &usize| inside[self.divisors[*place].quotient.index()];
            for (factor, _) in factors.iter().filter(|(_, places)| places.iter().any(is_inside)) {
                pole.edges.extend(within_reach(*factor));
            }
        }
        poles
    }

    fn factors(&self) -> Vec<Shared> {
        let needed = self.graph.needed_by(&self.system.differences());
        let mut all: BTreeMap<Factor, Vec<usize>> = BTreeMap::new();
        for (place, divisor) in self.divisors.iter().enumerate().filter(|(_, by)| needed[by.quotient.index()])
        {
            for factor in edge::factors(self.graph, divisor.node) {
                all.entry(factor).or_default().push(place);
            }
        }
        all.into_iter().collect()
    }

    /// The pole that the means are past: a load raised from zero fails the part, and then turns it safe there.
    fn passed(&self, shared @ (factor, _): &Shared, at_means: f64) -> Option<Pole> {
        self.problem.unfolded.as_ref()?;
        let mut own = Graph::default();
        let node = self.graph.copy_into(&mut own, &[factor.node], Graph::var)[0];
        own.variables_of(&[node]).into_iter().find_map(|load| {
            let raised = |share: f64| {
                let mut x = self.means.clone();
                x[load] *= share;
                x
            };
            let value = |share: f64| own.values(&raised(share))[node.index()];
            let edge =
                factor.edges(value(NO_LOAD), at_means).into_iter().find(|edge| edge.gap(at_means) < 0.0)?;
            let shares = crossing::first_zero(&mut |share| edge.gap(value(share)))?;
            let pole = self.pole(shared, edge, [shares.map(raised)].into_iter())?;
            let (unloaded, loaded) = (self.graph.values(&raised(NO_LOAD)), self.graph.values(&self.means));
            let starts_safe =
                |&comparison: &Comparison| !flip::occurs(comparison, unloaded[comparison.difference.index()]);
            let sign_tells =
                (loaded[self.divisors[pole.divisor].node.index()] > 0.0) != pole.positive_on_the_way;
            (pole.fails_on_the_way() && pole.flip.comparisons.iter().any(starts_safe)).then(|| Pole {
                load: Some(self.name(load).into()),
                sign_tells,
                ..pole
            })
        })
    }

    /// From the first pair of `points`, on the two sides of the edge, at which the verdict flips.
    fn pole(
        &self,
        (_, places): &Shared,
        edge: Edge,
        points: impl Iterator<Item = [Vec<f64>; 2]>,
    ) -> Option<Pole> {
        let quotients: Vec<NodeId> = places.iter().map(|&place| self.divisors[place].quotient).collect();
        let test = FlipTest::new(self.graph, &self.system, edge, &quotients);
        let mut flips = points.filter_map(|points| Some((test.between(&points)?, points)));
        let (mut flip, points) = flips.next()?;
        for comparison in flips.flat_map(|(other, _)| other.comparisons) {
            if !flip.comparisons.contains(&comparison) {
                flip.comparisons.push(comparison);
            }
        }
        let [before, past] = points.map(|x| self.graph.values(&x));
        let is_positive = |values: &[f64], place: usize| values[self.divisors[place].node.index()] > 0.0;
        let divisor =
            *places.iter().find(|&&place| is_positive(&before, place) != is_positive(&past, place))?;
        let positive_on_the_way = is_positive(&before, divisor);
        Some(Pole {
            divisor,
            positive_on_the_way,
            sign_tells: true,
            load: None,
            probability: 1.0,
            flip,
            edges: vec![edge],
            quotients,
        })
    }

    /// Points for the variables outside a divisor. They decide the sign of what it divides, which may be
    /// zero at the medians.
    fn backgrounds(&self) -> impl Iterator<Item = Vec<f64>> {
        // With a frequency of zero all move together, and with the others no two do.
        [(0.0, 0.0), (SPREAD, 0.0), (-SPREAD, 0.0), (SPREAD, 2.0), (-SPREAD, 2.0)].into_iter().map(
            |(spread, frequency)| {
                let mut x = self.means.clone();
                for (index, marginal) in self.problem.joint.marginals.iter().enumerate() {
                    x[index] = marginal.at_normal(spread * libm::cos(frequency * index as f64));
                }
                x
            },
        )
    }

    /// The event of being past the edge.
    fn gap(&self, edge: Edge) -> Event<'a> {
        let mut graph = Graph::default();
        let node = self.folded(self.graph, &[edge.node], &mut graph)[0];
        let gap = edge.gap_node(&mut graph, node);
        Event::of(self.problem, Subject::System, &graph, &EventTree::below_zero(gap))
    }

    /// Copies `roots` into a graph over the problem's variables.
    fn folded(&self, source: &Graph, roots: &[NodeId], into: &mut Graph) -> Vec<NodeId> {
        source.copy_into(into, roots, |graph, index| {
            if index < self.problem.variables.len() {
                graph.var(index)
            } else {
                graph.constant(self.means[index])
            }
        })
    }

    fn name(&self, index: usize) -> &str {
        match index.checked_sub(self.problem.variables.len()) {
            Some(constant) => &self.problem.constants.raw[constant].name,
            None => &self.problem.variables.raw[index].name,
        }
    }

    /// Each comparison that flips at the pole: its mode, and its place there.
    pub fn comparisons(&self, pole: &Pole) -> Vec<(ModeId, usize)> {
        let of_mode = |(id, mode)| {
            let places = event(mode).comparisons().enumerate();
            places
                .filter(|(_, comparison)| pole.flip.comparisons.contains(comparison))
                .map(move |(place, _)| (id, place))
        };
        self.problem.modes.iter_enumerated().flat_map(of_mode).collect()
    }

    /// The problem with each comparison held at the poles where it flips.
    pub fn held_at(&self, poles: &[Pole]) -> Problem {
        let (mut source, mut other) =
            (self.graph.clone(), Problem { unfolded: None, ..self.problem.clone() });
        for mode in &mut other.modes {
            let mut differences = mode.event.differences();
            for (difference, comparison) in differences.iter_mut().zip(event(mode).comparisons()) {
                let own = || poles.iter().filter(|pole| pole.flip.comparisons.contains(&comparison));
                let edges: Vec<Edge> = own().flat_map(|pole| &pole.edges).copied().collect();
                if !edges.is_empty() {
                    let quotients: Vec<NodeId> = own().flat_map(|pole| &pole.quotients).copied().collect();
                    let held = edge::held(&mut source, &[comparison.difference], &edges, &quotients);
                    *difference = self.folded(&source, &held, &mut other.graph)[0];
                }
            }
            mode.unfolded_event = None;
            if differences != mode.event.differences() {
                mode.event = mode.event.with_differences(differences);
                (mode.margin, mode.sides) = (mode.event.margin(&mut other.graph), None);
            }
        }
        other
    }
}

/// The mode's event in [`Formulas::graph`].
fn event(mode: &Mode) -> &EventTree {
    mode.unfolded_event.as_ref().unwrap_or(&mode.event)
}

/// `background`, with the event's own variables at `values`.
fn placed(background: &[f64], event: &Event, values: &[f64]) -> Vec<f64> {
    let mut x = background.to_vec();
    event.variables.iter().zip(values).for_each(|(variable, &value)| x[variable.index()] = value);
    x
}
