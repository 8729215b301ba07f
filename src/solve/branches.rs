//! A limit state with `min`, `max`, `abs` or `if`, taken apart into smooth branches.
//!
//! The failure region is a union of branches, each of which is where all of its constraints are below
//! zero. A search that follows the whole formula's slope sees only the branch that is lowest at its start;
//! a search on each branch sees them all.

use crate::kernel::{Binary, Graph, Node, NodeId, Unary, Undefined};
use crate::numeric::Interval;

/// Past this many, the kinks stay inside the branches.
const MOST_BRANCHES: usize = 1024;
const MOST_CONSTRAINTS: usize = 256;
const MOST_NEW_NODES: usize = 200_000;

/// Where every guard is below zero, the extreme of the terms.
#[derive(Clone, Default)]
struct Piece {
    terms: Vec<NodeId>,
    guards: Vec<NodeId>,
}

/// A node's value both as the least over pieces of the greatest term, and as the greatest of the least.
type Forms = [Vec<Piece>; 2];

pub struct Branches {
    /// The constraints of each branch.
    pub all: Vec<Vec<NodeId>>,
    /// The branches make up the failure region exactly. Otherwise they are only places to look.
    pub faithful: bool,
}

struct Splitter<'a> {
    graph: &'a mut Graph,
    typical: Vec<f64>,
    faithful: bool,
}

/// Splits the event that `margin` is below zero. `typical` is a point at which factors have their usual sign.
pub fn split(graph: &mut Graph, margin: NodeId, typical: &[f64]) -> Branches {
    let needed = graph.needed_by(&[margin]);
    let node_limit = needed.len() + MOST_NEW_NODES;
    let mut splitter = Splitter { typical: graph.values(typical), graph, faithful: true };
    let mut forms: Vec<Option<Forms>> = vec![None; margin.index() + 1];
    let mut stored = 0;
    for id in splitter.graph.ids().filter(|id| needed[id.index()]) {
        if splitter.graph.nodes().len() < node_limit && stored < 10 * MOST_NEW_NODES {
            forms[id.index()] = splitter.forms(id, &forms);
            stored +=
                forms[id.index()].iter().flatten().flatten().map(|piece| piece.terms.len()).sum::<usize>();
        }
    }
    let [pieces, _] = forms[margin.index()].take().unwrap_or_else(|| whole(margin));
    let (faithful, mut dropped_a_formula) = (splitter.faithful, false);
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
    // A branch that a constant rules out still fails wherever one of its formulas is undefined.
    let anywhere = vec![Interval::spanning(f64::MIN, f64::MAX); typical.len()];
    let hides_failure =
        dropped_a_formula && graph.enclose(margin, &anywhere, 0).undefined != Undefined::Nowhere;
    Branches { all, faithful: faithful && !hides_failure }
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

impl Splitter<'_> {
    /// `None` for a node that is best left whole.
    fn forms(&mut self, id: NodeId, known: &[Option<Forms>]) -> Option<Forms> {
        let kinked = |id: NodeId| known[id.index()].is_some();
        let of = |id: NodeId| known[id.index()].clone().unwrap_or_else(|| whole(id));
        let mut forms = match self.graph.node(id) {
            Node::Binary(Binary::Min, a, b) => least(of(a), of(b)),
            Node::Binary(Binary::Max, a, b) => swapped(least(swapped(of(a)), swapped(of(b)))),
            Node::Unary(Unary::Abs, a) => swapped(least(swapped(of(a)), swapped(self.negated(of(a))))),
            Node::Select(condition, a, b) => {
                let [holds, _] = of(condition);
                let [fails, _] = self.negated(of(condition));
                let (a, b) = (of(a), of(b));
                self.faithful = false;
                [0, 1].map(|form| {
                    let (a, b) = (guarded(&a[form], &holds), guarded(&b[form], &fails));
                    if a.is_empty() || b.is_empty() { Vec::new() } else { [a, b].concat() }
                })
            }
            node if !node.operands().any(kinked) => return None,
            Node::Unary(Unary::Neg, a) => self.negated(of(a)),
            Node::Unary(op @ (Unary::Sqrt | Unary::Cbrt | Unary::Exp | Unary::Ln | Unary::Log10), a) => {
                // A term may be undefined where the whole is not, as in sqrt(max(x, 0)).
                self.faithful = false;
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
                self.faithful &= self.graph.as_constant(b).is_some();
                self.mapped(of(a), self.typical[b.index()] >= 0.0, &|graph, term| graph.binary(op, term, b))
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if !kinked(a) => {
                self.faithful &= op == Binary::Mul && self.graph.as_constant(a).is_some();
                let rising = (self.typical[a.index()] >= 0.0) == (op == Binary::Mul);
                self.mapped(of(b), rising, &|graph, term| graph.binary(op, a, term))
            }
            _ => return None,
        };
        for (form, fallback) in forms.iter_mut().zip(whole(id)) {
            if form.is_empty() || form.len() > MOST_BRANCHES {
                *form = fallback;
            }
        }
        Some(forms)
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
