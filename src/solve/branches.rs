//! An event taken apart into smooth branches: at its `and` and `or`, and at the kinks that `min`, `max`, `abs`
//! and `if` put into a comparison.
//!
//! The failure region is a union of branches, each of which is where all of its constraints are below
//! zero. A search that follows the whole formula's slope sees only the branch that is lowest at its start;
//! a search on each branch sees them all.

use crate::kernel::{Binary, Comparison, EventTree, Folded, Graph, Node, NodeId, Unary, Undefined};
use crate::numeric::Interval;

/// Past this many branches, or this many constraints in one, a kink stays inside its branch. Each branch costs
/// a search, and their number can double with each kink.
const MOST_BRANCHES: usize = 1024;
const MOST_CONSTRAINTS: usize = 256;
/// These bound the memory that a very large sheet can take, to some tens of megabytes.
const MOST_NEW_NODES: usize = 200_000;
const MOST_TERMS: usize = 2_000_000;

/// A part of a piecewise formula: the greatest or least of `terms`, wherever all `guards` are below zero.
#[derive(Clone, Default)]
struct Piece {
    terms: Vec<NodeId>,
    guards: Vec<NodeId>,
}

/// A node in two equal forms: a min over pieces of a max over terms, and a max of mins. Negation swaps them.
type Forms = [Vec<Piece>; 2];

pub struct Branches {
    /// The constraints of each branch.
    pub all: Vec<Vec<NodeId>>,
    /// The branches make up the failure region exactly. Otherwise they are only places to look.
    pub is_exact: bool,
}

struct Splitter<'a> {
    graph: &'a mut Graph,
    typical: Vec<f64>,
    is_exact: bool,
}

/// `typical` is a point at which the factors of a product have their usual signs.
pub fn split(graph: &mut Graph, event: &EventTree, typical: &[f64]) -> Branches {
    let margin = event.margin(graph);
    let mut splitter = Splitter { typical: graph.values(typical), graph, is_exact: true };
    let kinked = splitter.kinks(&event.differences());
    // Each gate as a margin and as a union of pieces. One with too many pieces stays whole.
    let (_, pieces) = event.fold(|gate: Folded<(NodeId, Vec<Piece>)>| {
        let graph = &mut *splitter.graph;
        let (margin, pieces) = match gate {
            Folded::Compare(comparison @ Comparison { difference, relation }) => {
                let [mut pieces, _] = kinked[difference.index()].clone().unwrap_or_else(|| whole(difference));
                for term in pieces.iter_mut().flat_map(|piece| &mut piece.terms) {
                    *term = Comparison { difference: *term, relation }.margin(graph);
                }
                (comparison.margin(graph), pieces)
            }
            Folded::Any(inputs) => {
                let (margins, pieces): (Vec<_>, Vec<_>) = inputs.into_iter().unzip();
                (graph.fold(Binary::Or, &margins), pieces.concat())
            }
            Folded::All(inputs) => {
                let (margins, pieces): (Vec<_>, Vec<_>) = inputs.into_iter().unzip();
                let both = |a: Vec<Piece>, b: Vec<Piece>| product(&a, &b, &mut |a, b| [a, b].concat());
                (graph.fold(Binary::And, &margins), pieces.into_iter().reduce(both).unwrap_or_default())
            }
        };
        (margin, within_limit(pieces, margin))
    });
    let (is_exact, mut dropped_a_formula) = (splitter.is_exact, false);
    let mut all: Vec<Vec<NodeId>> = Vec::new();
    for piece in pieces {
        let mut constraints = [piece.terms, piece.guards].concat();
        constraints.sort_unstable();
        constraints.dedup();
        constraints.retain(|&id| !graph.as_constant(id).is_some_and(super::event::fails));
        let is_random = |id: &NodeId| graph.as_constant(*id).is_none();
        if !constraints.iter().all(is_random) {
            dropped_a_formula |= constraints.iter().any(is_random);
        } else if !all.contains(&constraints) {
            all.push(constraints);
        }
    }
    // A `max` that a constant rules out still fails wherever one of its formulas is undefined.
    let anywhere = vec![Interval::spanning(f64::MIN, f64::MAX); typical.len()];
    let hides_failure =
        dropped_a_formula && graph.enclose(margin, &anywhere, 0).undefined != Undefined::Nowhere;
    Branches { all, is_exact: is_exact && !hides_failure }
}

fn whole(id: NodeId) -> Forms {
    let pieces = vec![Piece { terms: vec![id], guards: Vec::new() }];
    [pieces.clone(), pieces]
}

/// Makes one piece's terms from those of two.
type Join<'a> = dyn FnMut(&[NodeId], &[NodeId]) -> Vec<NodeId> + 'a;

/// Every piece of `a` joined with every piece of `b`. Empty if there would be too many.
fn product(a: &[Piece], b: &[Piece], terms: &mut Join) -> Vec<Piece> {
    if a.len() * b.len() > MOST_BRANCHES {
        return Vec::new();
    }
    let mut join = |a: &Piece, b: &Piece| {
        let guards = [&a.guards[..], &b.guards].concat();
        (a.terms.len() * b.terms.len() + guards.len() <= MOST_CONSTRAINTS)
            .then(|| Piece { terms: terms(&a.terms, &b.terms), guards })
    };
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| join(a, b)).collect::<Option<_>>().unwrap_or_default()
}

/// The forms of `min(a, b)`.
fn least([a_min, a_max]: Forms, [b_min, b_max]: Forms) -> Forms {
    [[a_min, b_min].concat(), product(&a_max, &b_max, &mut |a, b| [a, b].concat())]
}

fn swapped([first, second]: Forms) -> Forms {
    [second, first]
}

/// `pieces`, or `id` whole where they are too many, or were too many to make.
fn within_limit(pieces: Vec<Piece>, id: NodeId) -> Vec<Piece> {
    if pieces.is_empty() || pieces.len() > MOST_BRANCHES {
        vec![Piece { terms: vec![id], guards: Vec::new() }]
    } else {
        pieces
    }
}

impl Splitter<'_> {
    /// The forms of each node that `roots` need, if it has a kink that can be taken out.
    fn kinks(&mut self, roots: &[NodeId]) -> Vec<Option<Forms>> {
        let needed = self.graph.needed_by(roots);
        let (mut forms, mut terms) = (vec![None; needed.len()], 0);
        for id in self.graph.ids().filter(|id| needed[id.index()]) {
            if self.graph.nodes().len() < needed.len() + MOST_NEW_NODES && terms < MOST_TERMS {
                forms[id.index()] = self.forms(id, &forms);
                terms += forms[id.index()]
                    .iter()
                    .flatten()
                    .flatten()
                    .map(|piece| piece.terms.len())
                    .sum::<usize>();
            }
        }
        forms
    }

    /// `None` for a node that is best left whole.
    fn forms(&mut self, id: NodeId, known: &[Option<Forms>]) -> Option<Forms> {
        let kinked = |id: NodeId| known[id.index()].is_some();
        let of = |id: NodeId| known[id.index()].clone().unwrap_or_else(|| whole(id));
        let forms = match self.graph.node(id) {
            Node::Binary(Binary::Min | Binary::Or, a, b) => least(of(a), of(b)),
            Node::Binary(Binary::Max | Binary::And, a, b) => swapped(least(swapped(of(a)), swapped(of(b)))),
            Node::Unary(Unary::Abs, a) => swapped(least(swapped(of(a)), swapped(self.negated(of(a))))),
            Node::Select(condition, a, b) => {
                let [holds, _] = of(condition);
                let [fails, _] = self.negated(of(condition));
                let (a, b) = (of(a), of(b));
                self.is_exact = false;
                [0, 1].map(|form| {
                    let (a, b) = (guarded(&a[form], &holds), guarded(&b[form], &fails));
                    if a.is_empty() || b.is_empty() { Vec::new() } else { [a, b].concat() }
                })
            }
            node if !node.operands().any(kinked) => return None,
            Node::Unary(Unary::Neg, a) => self.negated(of(a)),
            Node::Unary(op @ Unary::OrEqual, a) => {
                self.mapped(of(a), true, &|graph, term| graph.unary(op, term))
            }
            Node::Unary(op @ (Unary::Sqrt | Unary::Cbrt | Unary::Exp | Unary::Ln | Unary::Log10), a) => {
                // A term may be undefined where the whole is not, as in sqrt(max(x, 0)).
                self.is_exact = false;
                self.mapped(of(a), true, &|graph, term| graph.unary(op, term))
            }
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                let (a, b) = (of(a), if op == Binary::Sub { swapped(of(b)) } else { of(b) });
                let mut sums = |a: &[NodeId], b: &[NodeId]| -> Vec<NodeId> {
                    let pairs = a.iter().flat_map(|&a| b.iter().map(move |&b| (a, b)));
                    pairs.map(|(a, b)| self.graph.binary(op, a, b)).collect()
                };
                [0, 1].map(|form| product(&a[form], &b[form], &mut sums))
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if !kinked(b) => {
                self.is_exact &= self.graph.as_constant(b).is_some();
                self.mapped(of(a), self.typical[b.index()] >= 0.0, &|graph, term| graph.binary(op, term, b))
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if !kinked(a) => {
                self.is_exact &= op == Binary::Mul && self.graph.as_constant(a).is_some();
                let rising = (self.typical[a.index()] >= 0.0) == (op == Binary::Mul);
                self.mapped(of(b), rising, &|graph, term| graph.binary(op, a, term))
            }
            _ => return None,
        };
        Some(forms.map(|form| within_limit(form, id)))
    }

    fn negated(&mut self, forms: Forms) -> Forms {
        self.mapped(forms, false, &|graph, term| graph.unary(Unary::Neg, term))
    }

    /// The forms of a monotonic function of a node.
    fn mapped(&mut self, mut forms: Forms, rising: bool, f: &dyn Fn(&mut Graph, NodeId) -> NodeId) -> Forms {
        forms
            .iter_mut()
            .flatten()
            .flat_map(|piece| &mut piece.terms)
            .for_each(|term| *term = f(self.graph, *term));
        if rising { forms } else { swapped(forms) }
    }
}

/// Each of `pieces`, limited to where one of `conditions` is below zero.
fn guarded(pieces: &[Piece], conditions: &[Piece]) -> Vec<Piece> {
    let as_guard =
        |piece: &Piece| Piece { terms: Vec::new(), guards: [&piece.terms[..], &piece.guards].concat() };
    product(pieces, &conditions.iter().map(as_guard).collect::<Vec<_>>(), &mut |terms, _| terms.to_vec())
}
