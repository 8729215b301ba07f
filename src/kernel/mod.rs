//! The hot path: formulas as a graph, compiled over blocks of samples, and random numbers.

mod arithmetic;
mod bits;
mod counter;
#[cfg(test)]
mod dice;
mod elementary;
mod evaluator;
mod graph;
mod interval;
mod joint;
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
#[cfg(test)]
pub use dice::Dice;
pub use evaluator::Evaluator;
pub use graph::{Graph, Node, NodeId};
pub use interval::Undefined;
pub use joint::Joint;
pub use op::{Binary, Unary};
pub use stream::Stream;
