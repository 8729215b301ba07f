//! A compiled formula: a list of operations on columns of samples, and the loop that runs it.

use super::arithmetic::{self, Linear, Squares};
use super::quantile::QuantileTable;
use super::simd::{Affine, GROUP};
use super::{Binary, Unary, elementary};

/// Samples in a column: enough to hide the cost of dispatch, and few enough to stay in the fastest cache.
pub const BLOCK: usize = 256;

#[derive(Clone, Debug)]
pub enum Op {
    /// The column that the caller supplies for this variable.
    Source(usize),
    /// Hands its input to the caller as this output.
    Output(usize),
    /// Hands a linear combination of its inputs to the caller as this output, if some sample may fail.
    Margin(usize, Linear),
    Fill(f64),
    Linear(Linear),
    Exp(Affine),
    Power(Affine, u8),
    Squares(Squares),
    RootOfSquares(Squares),
    Product([Affine; 2]),
    Quotient([Affine; 2]),
    /// A vector function from [`elementary`].
    Function(fn(&mut [f64], &[f64])),
    FunctionOfTwo(fn(&mut [f64], &[f64], &[f64])),
    Quantile(Box<QuantileTable>),
    /// These three give the same values as the plain evaluator.
    Unary(Unary),
    Binary(Binary),
    Select,
}

/// An operation on the results of earlier steps.
#[derive(Clone, Debug)]
pub struct Step {
    pub op: Op,
    pub inputs: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Instruction {
    op: Op,
    /// Registers.
    inputs: Vec<usize>,
    target: usize,
}

/// Aligned so that no vector straddles two cache lines.
#[derive(Clone, Debug)]
#[repr(align(64))]
struct Column([f64; BLOCK]);

#[derive(Clone, Debug)]
pub struct Program {
    instructions: Vec<Instruction>,
    registers: Vec<Column>,
}

/// Runs the body with the `count` inputs as an array, so that each count has a loop of its own.
macro_rules! with_inputs {
    ($count:expr, $input:ident, |$all:ident| $body:expr) => {
        with_inputs!($count, $input, $all, $body, 1, 2, 3, 4)
    };
    ($count:expr, $input:ident, $all:ident, $body:expr, $($size:literal),*) => {
        match $count {
            $($size => {
                let $all: [&[f64]; $size] = std::array::from_fn($input);
                $body
            })*
            _ => unreachable!("a combination has from one to four terms"),
        }
    };
}

impl Program {
    /// Orders the steps that the outputs need, and gives each a register that is free again after its last use.
    pub fn new(steps: Vec<Step>) -> Self {
        let order = schedule(&steps);
        let mut uses = vec![0_usize; steps.len()];
        order.iter().flat_map(|&step| &steps[step].inputs).for_each(|&input| uses[input] += 1);
        let mut steps: Vec<Option<Step>> = steps.into_iter().map(Some).collect();
        let mut register_of = vec![0; steps.len()];
        let (mut free, mut registers) = (Vec::new(), 0);
        let mut instructions = Vec::with_capacity(order.len());
        for (index, Step { op, mut inputs }) in order.into_iter().filter_map(|i| Some((i, steps[i].take()?)))
        {
            let target = free.pop().unwrap_or(registers);
            registers = registers.max(target + 1);
            register_of[index] = target;
            if uses[index] == 0 {
                free.push(target);
            }
            for input in &mut inputs {
                uses[*input] -= 1;
                if uses[*input] == 0 {
                    free.push(register_of[*input]);
                }
                *input = register_of[*input];
            }
            instructions.push(Instruction { op, inputs, target });
        }
        Self { instructions, registers: vec![Column([0.0; BLOCK]); registers] }
    }

    /// The variables that the program asks for.
    pub fn sources(&self) -> impl Iterator<Item = usize> {
        self.instructions.iter().filter_map(|instruction| match instruction.op {
            Op::Source(variable) => Some(variable),
            _ => None,
        })
    }

    /// Runs on `samples` samples, at most [`BLOCK`]. The columns that `source` fills and `output` reads are
    /// padded to whole groups, with values that mean nothing.
    pub fn run(
        &mut self,
        samples: usize,
        source: &mut dyn FnMut(usize, &mut [f64]),
        output: &mut dyn FnMut(usize, &[f64]),
    ) {
        let padded = samples.next_multiple_of(GROUP);
        for Instruction { op, inputs, target } in &mut self.instructions {
            let (below, rest) = self.registers.split_at_mut(*target);
            let (out, above) = rest.split_at_mut(1);
            let out = &mut out[0].0[..padded];
            let input = |k: usize| {
                let column = below.get(inputs[k]).unwrap_or_else(|| &above[inputs[k] - *target - 1]);
                &column.0[..padded]
            };
            match op {
                Op::Source(variable) => source(*variable, out),
                Op::Output(index) => output(*index, input(0)),
                Op::Margin(index, margin) => {
                    if !with_inputs!(inputs.len(), input, |all| margin.is_plainly_safe(all)) {
                        with_inputs!(inputs.len(), input, |all| margin.apply(out, all));
                        output(*index, out);
                    }
                }
                Op::Fill(value) => out.fill(*value),
                Op::Linear(sum) => with_inputs!(inputs.len(), input, |all| sum.apply(out, all)),
                Op::Exp(affine) => elementary::exp(out, input(0), *affine),
                Op::Power(base, exponent) => arithmetic::power(out, input(0), *base, *exponent),
                Op::Squares(squares) => squares.apply(out, [input(0), input(1)]),
                Op::RootOfSquares(squares) => squares.root(out, [input(0), input(1)]),
                Op::Product(affines) => arithmetic::product(out, [input(0), input(1)], *affines),
                Op::Quotient(affines) => arithmetic::quotient(out, [input(0), input(1)], *affines),
                Op::Function(function) => function(out, input(0)),
                Op::FunctionOfTwo(function) => function(out, input(0), input(1)),
                Op::Quantile(table) => table.apply(out, input(0), samples),
                Op::Unary(op) => arithmetic::unary(*op, out, input(0)),
                Op::Binary(op) => arithmetic::binary(*op, out, [input(0), input(1)]),
                Op::Select => arithmetic::select(out, [input(0), input(1), input(2)]),
            }
        }
    }
}

/// The order of the steps: depth first from each output, the deepest input first. Few columns are then in use
/// at once, and a variable is drawn just before it is needed.
///
/// This follows R. Sethi and J. D. Ullman (1970), "The generation of optimal code for arithmetic expressions",
/// Journal of the ACM 17(4), 715–728, with depth in place of their count of registers.
fn schedule(steps: &[Step]) -> Vec<usize> {
    let mut depths: Vec<usize> = Vec::with_capacity(steps.len());
    for step in steps {
        depths.push(step.inputs.iter().map(|&input| depths[input] + 1).max().unwrap_or(0));
    }
    let mut pending: Vec<usize> =
        (0..steps.len()).rev().filter(|&i| matches!(steps[i].op, Op::Output(_) | Op::Margin(..))).collect();
    let (mut order, mut done) = (Vec::new(), vec![false; steps.len()]);
    while let Some(&step) = pending.last() {
        match steps[step].inputs.iter().filter(|&&input| !done[input]).max_by_key(|&&input| depths[input]) {
            Some(&input) => pending.push(input),
            None => {
                done[step] = true;
                order.extend(pending.pop());
            }
        }
    }
    order
}
