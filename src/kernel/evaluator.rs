//! Formulas at many points of standard normal space.

use super::program::{BLOCK, Program};
use super::sources::compile_from_normals;
use super::{Graph, Joint, NodeId};

/// Agrees with [`Graph::values`] at [`Joint::physical`] to about 1e-10 in `u`. A point's values do not
/// depend on the other points, nor on earlier calls.
#[derive(Clone, Debug)]
pub struct Evaluator {
    program: Program,
    dimension: usize,
    outputs: usize,
}

impl Evaluator {
    pub fn new(graph: &Graph, outputs: &[NodeId], joint: &Joint) -> Self {
        let program = compile_from_normals(graph, outputs, joint);
        Self { program, dimension: joint.dimension(), outputs: outputs.len() }
    }

    /// `u` holds the points one after another, and `out` gets each point's outputs one after another.
    pub fn eval(&mut self, u: &[f64], out: &mut [f64]) {
        let (dimension, outputs) = (self.dimension, self.outputs);
        if outputs == 0 {
            return;
        }
        for (block, out) in out.chunks_mut(BLOCK * outputs).enumerate() {
            let points = out.len() / outputs;
            let u = &u[block * BLOCK * dimension..][..points * dimension];
            self.program.run(
                points,
                &mut |variable, column| {
                    column
                        .iter_mut()
                        .zip(u.chunks_exact(dimension))
                        .for_each(|(to, point)| *to = point[variable]);
                    // Padding repeats the first point, so that it never needs a slow path of its own.
                    column[points..].fill(u[variable]);
                },
                &mut |index, column| {
                    out.chunks_exact_mut(outputs).zip(column).for_each(|(to, &value)| to[index] = value);
                },
            );
        }
    }
}
