//! The hot path: formulas as a graph, compiled over blocks of samples, and random numbers.

mod graph;
mod joint;
mod op;

pub use graph::{Graph, Node, NodeId};
pub use joint::Joint;
pub use op::{Binary, Unary};
