//! Temperatures on different scales in one sum or ratio.

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::template::{Operation, TermId};
use crate::model::units::{TEMPERATURE_SCALES, Typed};
use crate::sheet::{Function, Operator};

pub fn check(typed: Typed, term: TermId) -> Option<Diagnostic> {
    let operands = match typed.template.terms[term].operation {
        ref operation @ (Operation::Call(Function::Min | Function::Max, _)
        | Operation::Binary(Operator::Add | Operator::Subtract | Operator::Divide, ..)
        | Operation::Compare(..)) => operation.operands(),
        _ => return None,
    };
    let scales = || operands.iter().map(|&operand| typed.of(operand).hints.temperature_scales);
    let all = scales().fold(0, |all, scales| all | scales);
    // An operand that mixes scales has had its own warning.
    if all.count_ones() < 2 || scales().any(|scales| scales.count_ones() > 1) {
        return None;
    }
    let names = TEMPERATURE_SCALES.into_iter().enumerate().filter(|(bit, _)| all >> bit & 1 == 1);
    Some(cause::at(typed.span(term), Warning::MixedTemperatureScales(names.map(|(_, name)| name).collect())))
}
