//! Errors in `correlation` lines.

use derive_more::Display;

use crate::numeric::Interval;
use crate::units::number;

#[derive(Clone, Debug, PartialEq, Display)]
pub enum CorrelationError {
    #[display("Only random variables, defined with `~`, have a correlation, and `{_0}` is not one.")]
    NotAVariable(String),
    #[display("A correlation must be between −1 and 1.")]
    OutOfRange,
    #[display("A correlation is between two different variables, not one and itself.")]
    WithItself,
    #[display("This correlation is given twice: it is already on line {line}.")]
    GivenTwice { line: usize },
    #[display(
        "A correlation of {} makes `{second}` a function of `{first}`, not a variable of its own. Define it by a \
         formula, or use a value such as {}.",
        number(*rho, 1), number(0.999 * rho, 3)
    )]
    Perfect { first: String, second: String, rho: f64 },
    #[display(
        "With their distributions, `{first}` and `{second}` cannot have a correlation of {}. The reachable range is {} to {}.",
        number(*rho, 4), rounded_inwards(reachable.low), rounded_inwards(reachable.high)
    )]
    Unreachable { first: String, second: String, rho: f64, reachable: Interval },
    #[display(
        "`{_0}` has an infinite variance, so it has no correlation with anything. Give it a lighter tail, or a `max=`."
    )]
    InfiniteVariance(String),
    #[display("The distribution of `{_0}` is too skewed for a correlation to be computed.")]
    TooSkewed(String),
    #[display(
        "The correlations of {} cannot all hold: {}.{}",
        listed(names),
        if *only_in_normal_space {
            "with these distributions, the matrix that they need in normal space is not positive definite"
        } else {
            "their matrix is not positive definite"
        },
        if *has_unstated_pairs { " A pair with no line counts as 0." } else { "" }
    )]
    Contradictory { names: Vec<String>, only_in_normal_space: bool, has_unstated_pairs: bool },
}

/// To three decimals, towards zero, so that the limit shown can be used.
fn rounded_inwards(limit: f64) -> String {
    number(libm::trunc(limit * 1e3 * (1.0 - 1e-9)) / 1e3, 3)
}

/// "`a`, `b` and `c`". Of a long list, the last few and a count of the rest.
fn listed(names: &[String]) -> String {
    const MOST_SHOWN: usize = 8;
    let left_out = if names.len() > MOST_SHOWN { names.len() - MOST_SHOWN + 1 } else { 0 };
    let mut items: Vec<String> = names[left_out..].iter().map(|name| format!("`{name}`")).collect();
    items.extend((left_out > 0).then(|| format!("{left_out} others")));
    let last = items.pop().unwrap_or_default();
    format!("{} and {last}", items.join(", "))
}
