//! The doubt that a mode compares two things that no design would: its outcome is certain for a wrong reason.

use serde::{Deserialize, Serialize};

use super::{Doubt, DoubtKind};
use crate::kernel::{Binary, Node, NodeId, Relation, Stream, Unary};
use crate::model::{Mode, ModeId, Problem, Sides};
use crate::numeric::{norm, scaled};
use crate::sheet::diagnostic::{Edit, Fix};
use crate::sheet::excerpt;
use crate::solve::event::{Event, Subject};
use crate::solve::sampling::Purpose;
use crate::solve::{Estimate, Results, Trust};
use crate::units::number;

/// No target asks for a beta as large as this.
const CERTAIN_BETA: f64 = 8.0;
/// Nor has any design a factor of safety as large as this, but a slip of one prefix gives it.
const LARGEST_FACTOR: f64 = 1000.0;
/// Enough to give each side's sign and its size within a factor of about two, whatever its mean.
const SAMPLES: usize = 33;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Implausible {
    pub mode: ModeId,
    fails: bool,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Cause {
    OppositeSigns,
    /// The size of the stress over that of the strength.
    Ratio(f64),
}

pub fn modes(problem: &Problem, results: &Results) -> Vec<Implausible> {
    let mut samples = None;
    let judge = |(id, mode): (ModeId, &Mode)| {
        let sides = mode.sides.as_ref().filter(|sides| !sides.general)?;
        let estimate = &results.modes[id].estimate;
        if !is_certain(problem, id, estimate) {
            return None;
        }
        let samples = samples.get_or_insert_with(|| sampled(problem));
        let [stress, strength] = [sides.stress, sides.strength].map(|node| Typical::of(samples, node));
        let (stress, strength) = (stress?, strength?);
        let ratio = stress.size / strength.size;
        let cause = if !(1.0 / LARGEST_FACTOR..=LARGEST_FACTOR).contains(&ratio) {
            Cause::Ratio(ratio)
        } else if stress.sign * strength.sign < 0.0 && !is_one_of_two_limits(problem, sides) {
            Cause::OppositeSigns
        } else {
            return None;
        };
        Some(Implausible { mode: id, fails: estimate.beta < 0.0, cause })
    };
    problem.modes.iter_enumerated().filter_map(judge).collect()
}

fn is_certain(problem: &Problem, mode: ModeId, estimate: &Estimate) -> bool {
    let all_alike = estimate.trust == Trust::Bound || estimate.trust != Trust::Exact && estimate.pf == 1.0;
    if !all_alike {
        return estimate.beta.abs() > CERTAIN_BETA;
    }
    // Samples that all agree say little about beta, so look that far out along the margin's slope.
    let event = Event::new(problem, Subject::Mode(mode));
    let slope = event.slope_at(&vec![0.0; event.dimension()]);
    let far = |way: f64| scaled(&slope, way * CERTAIN_BETA / norm(&slope));
    !norm(&slope).is_normal()
        || [1.0, -1.0].into_iter().all(|way| event.fails_at(&far(way)) == (estimate.beta < 0.0))
}

/// Every node's value in each of a few samples. They do not follow the sheet's seed.
fn sampled(problem: &Problem) -> Vec<Vec<f64>> {
    let (mut stream, mut u) =
        (Stream::new(0, Purpose::Sizes as u64, 0), vec![0.0; problem.joint.dimension()]);
    let sample = |_| {
        stream.fill_normal(&mut u);
        problem.graph.values(&problem.joint.physical(&u))
    };
    (0..SAMPLES).map(sample).collect()
}

#[derive(Clone, Copy)]
struct Typical {
    /// The median of the absolute value.
    size: f64,
    /// 0 unless both quartiles have it.
    sign: f64,
}

impl Typical {
    /// `None` for a side that is mostly zero or undefined, and so has no size to compare.
    fn of(samples: &[Vec<f64>], node: NodeId) -> Option<Self> {
        let mut values: Vec<f64> = samples.iter().map(|values| values[node.index()]).collect();
        values.sort_by(f64::total_cmp);
        let sign = 0.5 * (values[SAMPLES / 4].signum() + values[3 * SAMPLES / 4].signum());
        values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        let size = values[SAMPLES / 2].abs();
        size.is_normal().then_some(Self { size, sign })
    }
}

/// Whether another mode limits one of the sides the other way, as with a strength in tension and one in
/// compression. The author has then thought about signs.
fn is_one_of_two_limits(problem: &Problem, sides: &Sides) -> bool {
    let negates = |a: NodeId, b: NodeId| problem.graph.node(a) == Node::Unary(Unary::Neg, b);
    let reverses = |a: NodeId, b: NodeId| match problem.graph.node(a) {
        Node::Binary(Binary::Sub, x, y) => problem.graph.node(b) == Node::Binary(Binary::Sub, y, x),
        _ => false,
    };
    let opposite = |a: NodeId, b: NodeId| negates(a, b) || negates(b, a) || reverses(a, b);
    let is_random = |node: NodeId| problem.graph.as_constant(node).is_none();
    problem.modes.iter().filter_map(|mode| mode.sides.as_ref()).any(|other| {
        is_random(sides.stress) && (other.strength == sides.stress || opposite(other.stress, sides.stress))
            || is_random(sides.strength)
                && (other.stress == sides.strength || opposite(other.strength, sides.strength))
    })
}

impl Implausible {
    /// `place` says where it was judged, if that is not at the written values.
    pub fn doubt(&self, problem: &Problem, place: &str) -> Option<Doubt> {
        let mode = problem.modes.get(self.mode)?;
        let sides = mode.sides.as_ref()?;
        let [stress, strength] = [sides.stress_span, sides.strength_span].map(|span| span.of(&problem.text));
        let outcome = if self.fails { "practically always fails" } else { "practically never fails" };
        let mut fixes = Vec::new();
        let (fact, advice) = match self.cause {
            Cause::OppositeSigns => {
                let (negative, positive) = if self.fails { (strength, stress) } else { (stress, strength) };
                // A limit that is written with a minus sign is negative on purpose.
                if !self.fails && !stress.starts_with(['-', '−']) {
                    let label = format!("Compare its size: `abs({})`", excerpt(stress));
                    fixes.push(Fix {
                        label,
                        edits: vec![Edit::new(sides.stress_span, &format!("abs({stress})"))],
                    });
                }
                (
                    format!("`{}` is negative and `{}` is positive", excerpt(negative), excerpt(positive)),
                    "Check the signs",
                )
            }
            Cause::Ratio(ratio) => {
                let (large, small) = if ratio > 1.0 { (stress, strength) } else { (strength, stress) };
                let factor = number(ratio.max(1.0 / ratio), 1);
                let fact =
                    format!("`{}` is about {factor} times the size of `{}`", excerpt(large), excerpt(small));
                (fact, "No design has such a factor: check the units and the brackets")
            }
        };
        let is_name = stress.chars().all(|c| c.is_alphanumeric() || c == '_');
        let relation = if mode.event.as_comparison()?.relation == Relation::AtMost { "<=" } else { "<" };
        let general = if is_name {
            format!("{strength} - {stress} {relation} 0")
        } else {
            format!("{strength} - ({stress}) {relation} 0")
        };
        fixes.push(Fix {
            label: format!("It is meant: write `{}`", excerpt(&general)),
            edits: vec![Edit::new(mode.span, &general)],
        });
        Some(Doubt {
            kind: DoubtKind::Implausible,
            line: problem.quote(mode.span).line,
            message: format!("{fact}{place}, so this mode {outcome}. {advice}."),
            fixes,
            other_reading: None,
        })
    }
}
