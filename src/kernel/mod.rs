//! The hot path: formulas as a graph, compiled over blocks of samples, and random numbers.

mod arithmetic;
mod bits;
mod counter;
mod elementary;
mod evaluator;
mod event;
mod graph;
mod interval;
mod joint;
mod linearity;
mod lower;
mod op;
mod program;
mod quantile;
mod simd;
mod sources;
mod stream;
#[cfg(test)]
mod tests;
mod ziggurat;

pub use counter::{CHUNK, Counter, STRIDE, Tally};
pub use evaluator::Evaluator;
pub use event::{Comparison, EventTree, Folded, Gate, GateId, Relation};
pub use graph::{Graph, Node, NodeId};
pub use interval::Undefined;
pub use joint::Joint;
pub use linearity::Linearity;
pub use op::{Binary, Unary};
pub use stream::Stream;
