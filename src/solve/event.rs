//! One failure event, cut down to the formulas and variables that it depends on.

use serde::{Deserialize, Serialize};

use crate::kernel::{Binary, Counter, EventTree, Graph, Joint, Node, NodeId};
use crate::model::{ModeId, Problem, VariableId};

/// The kernel does whole and half powers up to this by multiplying.
const LARGEST_CHEAP_POWER: f64 = 16.0;
/// Rough costs, in additions. They need only keep the waits for different sheets alike. Any other power, or
/// an `atan2`, is computed one sample at a time.
const GENERAL_POWER_COST: usize = 60;
/// Drawing a standard normal and mapping it to its variable.
const VARIABLE_COST: usize = 5;

/// What a result is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Mode(ModeId),
    System,
}

impl Subject {
    pub fn name(self, problem: &Problem) -> &str {
        match self {
            Self::Mode(index) => &problem.modes[index].name,
            Self::System => "System",
        }
    }
}

#[derive(Clone)]
pub struct Event<'a> {
    pub problem: &'a Problem,
    pub subject: Subject,
    pub graph: Graph,
    pub tree: EventTree,
    /// The event is this being below zero or undefined.
    pub margin: NodeId,
    pub joint: Joint,
    /// The event numbers its own variables from 0. This is each one's place in the problem.
    pub variables: Vec<VariableId>,
}

impl<'a> Event<'a> {
    pub fn new(problem: &'a Problem, subject: Subject) -> Self {
        let tree = match subject {
            Subject::Mode(mode) => &problem.modes[mode].event,
            Subject::System => &EventTree::any(problem.modes.iter().map(|mode| &mode.event)),
        };
        Self::of(problem, subject, &problem.graph, tree)
    }

    /// The event `tree`, whose nodes are in `source`, a graph over the problem's variables.
    pub fn of(problem: &'a Problem, subject: Subject, source: &Graph, tree: &EventTree) -> Self {
        let variables = source.variables_of(&tree.differences());
        let mut graph = Graph::default();
        let tree =
            tree.copy_into(source, &mut graph, |graph, i| graph.var(variables.partition_point(|&v| v < i)));
        let (margin, joint) = (tree.margin(&mut graph), problem.joint.subset(&variables));
        Self {
            problem,
            subject,
            graph,
            tree,
            margin,
            joint,
            variables: variables.into_iter().map(VariableId::from).collect(),
        }
    }

    /// Another event over the same variables. The nodes of `tree` are in `source`.
    pub fn with_tree(&self, source: &Graph, tree: &EventTree) -> Self {
        let mut graph = Graph::default();
        let tree = tree.copy_into(source, &mut graph, Graph::var);
        let margin = tree.margin(&mut graph);
        Self { graph, tree, margin, joint: self.joint.clone(), variables: self.variables.clone(), ..*self }
    }

    /// The event that this one does not occur.
    pub fn complement(&self) -> Self {
        let mut graph = self.graph.clone();
        let tree = self.tree.complement(&mut graph);
        self.with_tree(&graph, &tree)
    }

    /// The margin, in a graph over all of the problem's variables.
    pub fn in_problem_space(&self) -> (Graph, NodeId) {
        let mut graph = Graph::default();
        let margin = self
            .graph
            .copy_into(&mut graph, &[self.margin], |graph, i| graph.var(self.variables[i].index()))[0];
        (graph, margin)
    }

    pub fn dimension(&self) -> usize {
        self.variables.len()
    }

    /// The margin at the physical point `x`.
    pub fn margin_at(&self, x: &[f64]) -> f64 {
        self.graph.values(x)[self.margin.index()]
    }

    /// Whether the point `u` of standard normal space fails.
    pub fn fails_at(&self, u: &[f64]) -> bool {
        fails(self.margin_at(&self.joint.physical(u)))
    }

    /// The margin's gradient at the point `u` of standard normal space.
    pub fn slope_at(&self, u: &[f64]) -> Vec<f64> {
        let Self { graph, joint, .. } = self;
        let by_x = graph.gradient(self.margin, &graph.values(&joint.physical(u)), u.len());
        let each = by_x.iter().zip(&joint.marginals).zip(joint.correlate(u));
        joint.pull_back(&each.map(|((by_x, marginal), z)| by_x * marginal.slope(z)).collect::<Vec<_>>())
    }

    /// The work of one evaluation, in about a column operation on one sample. Budgets count these, not seconds.
    pub fn cost(&self) -> f64 {
        let mixing: usize = (0..self.dimension()).map(|i| self.joint.row(i).len()).sum();
        let cost = |node: &Node| match *node {
            Node::Binary(Binary::Pow, _, power)
                if self
                    .graph
                    .as_constant(power)
                    .is_some_and(|p| p.abs() <= LARGEST_CHEAP_POWER && (2.0 * p).fract() == 0.0) =>
            {
                1
            }
            Node::Binary(Binary::Pow | Binary::Atan2, ..) => GENERAL_POWER_COST,
            Node::Unary(op, _) => op.cost(),
            _ => 1,
        };
        (self.graph.nodes().iter().map(cost).sum::<usize>() + VARIABLE_COST * self.dimension() + mixing)
            as f64
    }

    /// The standard normal value of each of the problem's variables at `u`. One that the event does not
    /// use takes its most likely value given the others.
    pub fn widen(&self, u: &[f64]) -> Vec<f64> {
        let whole = &self.problem.joint;
        whole.correlate(&self.lift(u))
    }

    /// The point `u` in the standard normal space of the whole problem.
    pub fn lift(&self, u: &[f64]) -> Vec<f64> {
        let mut by_z = vec![0.0; self.problem.joint.dimension()];
        for (&variable, slope) in self.variables.iter().zip(self.joint.gradient_in_z(u)) {
            by_z[variable.index()] = slope;
        }
        self.problem.joint.pull_back(&by_z)
    }
}

pub fn margins(problem: &Problem, subject: Subject) -> Vec<NodeId> {
    match subject {
        Subject::Mode(index) => vec![problem.modes[index].margin],
        Subject::System => problem.modes.iter().map(|mode| mode.margin).collect(),
    }
}

/// Counts the failures of every mode.
pub fn counter(problem: &Problem) -> Counter {
    Counter::new(&problem.graph, &margins(problem, Subject::System), &problem.joint)
}

/// The [`Event::cost`] of a sample of every mode.
pub fn cost_of_sample(problem: &Problem) -> f64 {
    Event::new(problem, Subject::System).cost()
}

/// An undefined margin fails too.
pub fn fails(margin: f64) -> bool {
    margin < 0.0 || margin.is_nan()
}
