//! The warning that a limit state is undefined for some samples, with the formula that causes it.

use super::Warning;
use super::event::{Event, margins};
use crate::kernel::{Node, Stream};
use crate::model::Quotation;

/// A smaller share of pf changes no digit that is shown.
const NEGLIGIBLE_SHARE: f64 = 1e-6;
/// The work of looking for an undefined point. If none turns up, the warning only lacks its formula.
const SEARCH_WORK: f64 = 2e7;
/// Every other try is widened, by up to this many more standard deviations, to reach a rare region.
const EXTRA_SPREAD: f64 = 3.0;

/// `share` is the probability that the event's margin is undefined, and `at` a point `u` where it is.
pub fn warning(event: &Event, share: f64, pf: f64, at: Option<&[f64]>) -> Option<Warning> {
    if share <= NEGLIGIBLE_SHARE * pf {
        return None;
    }
    Some(Warning::Undefined { formula: at.and_then(|u| culprit(event, u)), share })
}

/// A point where the margin is undefined, for a method that only counts them.
pub fn example(event: &Event) -> Option<Vec<f64>> {
    let mut stream = Stream::new(0, super::sampling::Purpose::Undefined as u64, 0);
    let mut u = vec![0.0; event.dimension()];
    let tries = (SEARCH_WORK / event.cost()) as usize;
    (0..tries).find_map(|attempt| {
        stream.fill_normal(&mut u);
        let wider = crate::numeric::scaled(
            &u,
            if attempt % 2 == 0 { 1.0 } else { 1.0 + EXTRA_SPREAD * attempt as f64 / tries as f64 },
        );
        event.margin_at(&event.joint.physical(&wider)).is_nan().then_some(wider)
    })
}

/// Follows the undefined value down to the operation that made it.
fn culprit(event: &Event, u: &[f64]) -> Option<Quotation> {
    let problem = event.problem;
    let values = problem.graph.values(&problem.joint.physical(&event.lift(u)));
    let undefined = |id: &crate::kernel::NodeId| values[id.index()].is_nan();
    let mut id = margins(problem, event.subject).into_iter().find(undefined)?;
    loop {
        let operand = match problem.graph.node(id) {
            Node::Select(condition, ..) if undefined(&condition) => Some(condition),
            Node::Select(condition, a, b) => Some(if values[condition.index()] < 0.0 { a } else { b }),
            node => node.operands().find(undefined),
        };
        match operand {
            Some(operand) => id = operand,
            None => {
                return problem
                    .origins
                    .iter()
                    .find(|origin| origin.node == id)
                    .map(|origin| problem.quote(origin.span));
            }
        }
    }
}
