//! A compiled formula: a list of operations on columns of samples, and the loop that runs it.

use super::quantile::QuantileTable;
use super::simd::{Affine, CmpLt, GROUP, Pair, map};
use super::{Binary, Unary, elementary};

/// Samples in a column: enough to hide the cost of dispatch, and few enough to stay in the fastest cache.
pub const BLOCK: usize = 256;
/// The most terms in one fused linear combination.
pub const MAX_TERMS: usize = 4;

#[derive(Clone, Debug)]
pub enum Op {
    /// The column that the caller supplies for this variable.
    Source(usize),
    /// Hands its input to the caller as this output.
    Output(usize),
    Fill(f64),
    /// `Σ coefficient·input + constant`.
    Linear {
        coefficients: [f64; MAX_TERMS],
        constant: f64,
    },
    Exp(Affine),
    Square(Affine),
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
                Op::Fill(value) => out.fill(*value),
                Op::Linear { coefficients, constant } => match inputs.len() {
                    1 => linear(out, [input(0)], coefficients, *constant),
                    2 => linear(out, [input(0), input(1)], coefficients, *constant),
                    3 => linear(out, [input(0), input(1), input(2)], coefficients, *constant),
                    _ => linear(out, [input(0), input(1), input(2), input(3)], coefficients, *constant),
                },
                Op::Exp(affine) => elementary::exp(out, input(0), *affine),
                Op::Square(affine) => square(out, input(0), *affine),
                Op::Product(affines) => product(out, [input(0), input(1)], *affines),
                Op::Quotient(affines) => quotient(out, [input(0), input(1)], *affines),
                Op::Function(function) => function(out, input(0)),
                Op::FunctionOfTwo(function) => function(out, input(0), input(1)),
                Op::Quantile(table) => table.apply(out, input(0), samples),
                Op::Unary(op) => unary(*op, out, input(0)),
                Op::Binary(op) => binary(*op, out, [input(0), input(1)]),
                Op::Select => select(out, [input(0), input(1), input(2)]),
            }
        }
    }
}

/// Depth first from each output, the deepest input first: few columns are then alive at once, and a
/// variable is drawn just before it is used.
fn schedule(steps: &[Step]) -> Vec<usize> {
    let mut depths: Vec<usize> = Vec::with_capacity(steps.len());
    for step in steps {
        depths.push(step.inputs.iter().map(|&input| depths[input] + 1).max().unwrap_or(0));
    }
    let mut pending: Vec<usize> =
        (0..steps.len()).rev().filter(|&i| matches!(steps[i].op, Op::Output(_))).collect();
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

#[inline(never)]
fn linear<const N: usize>(
    out: &mut [f64],
    inputs: [&[f64]; N],
    coefficients: &[f64; MAX_TERMS],
    constant: f64,
) {
    let (coefficients, constant) = (coefficients.map(Pair::splat), Pair::splat(constant));
    // The constant comes last, so that terms which cancel do so exactly.
    map(out, inputs, |x| {
        (1..N).fold(coefficients[0] * x[0], |sum, k| sum + coefficients[k] * x[k]) + constant
    });
}

#[inline(never)]
fn square(out: &mut [f64], x: &[f64], affine: Affine) {
    map(out, [x], |[x]| affine.at(x) * affine.at(x));
}

#[inline(never)]
fn product(out: &mut [f64], inputs: [&[f64]; 2], [first, second]: [Affine; 2]) {
    map(out, inputs, |[a, b]| first.at(a) * second.at(b));
}

#[inline(never)]
fn quotient(out: &mut [f64], inputs: [&[f64]; 2], [first, second]: [Affine; 2]) {
    map(out, inputs, |[a, b]| first.at(a) / second.at(b));
}

#[inline(never)]
fn unary(op: Unary, out: &mut [f64], x: &[f64]) {
    match op {
        Unary::Abs => map(out, [x], |[x]| x.abs()),
        Unary::Sqrt => map(out, [x], |[x]| x.sqrt()),
        _ => out.iter_mut().zip(x).for_each(|(out, &x)| *out = op.apply(x)),
    }
}

#[inline(never)]
fn binary(op: Binary, out: &mut [f64], inputs: [&[f64]; 2]) {
    match op {
        Binary::Add => map(out, inputs, |[a, b]| a + b),
        Binary::Sub => map(out, inputs, |[a, b]| a - b),
        Binary::Mul => map(out, inputs, |[a, b]| a * b),
        Binary::Div => map(out, inputs, |[a, b]| a / b),
        // A comparison with NaN picks `b`, and a mask that holds is itself a NaN.
        Binary::Min => map(out, inputs, |[a, b]| a.cmp_lt(b).blend(a, b) | a.is_nan()),
        Binary::Max => map(out, inputs, |[a, b]| b.cmp_lt(a).blend(a, b) | a.is_nan()),
        _ => out.iter_mut().zip(inputs[0]).zip(inputs[1]).for_each(|((out, &a), &b)| *out = op.apply(a, b)),
    }
}

#[inline(never)]
fn select(out: &mut [f64], inputs: [&[f64]; 3]) {
    map(out, inputs, |[condition, a, b]| condition.cmp_lt(Pair::ZERO).blend(a, b) | condition.is_nan());
}
