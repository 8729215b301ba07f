//! The formulas that every method ends with: pf, Φ and its inverse.

use super::document::Step;
use super::math::{self, Math, call, chain, number, pf, row};
use crate::solve::{Estimate, show};

/// A formatted result, which may be a bound such as "< 3×10⁻⁷".
pub fn shown(result: &str) -> Math {
    if result.contains(' ') { math::result(row(Vec::new()), result) } else { math::printed(result) }
}

/// `pf = sides… = result`
pub fn show_pf(step: &mut Step, sides: Vec<Math>, estimate: &Estimate) {
    step.show(math::result(chain([vec![pf()], sides].concat()), &show::pf(estimate)));
}

/// Φ⁻¹(p)
pub fn normal_quantile(probability: Math) -> Math {
    row(vec![math::power(Math::Function("Φ"), number(-1.0)), math::brackets(probability)])
}

/// Φ(−β)
pub fn tail(beta: f64) -> Math {
    call("Φ", number(-beta))
}
