//! Errors in `unknown` and `equation` lines.

use derive_more::Display;

#[derive(Clone, Debug, PartialEq, Display)]
pub enum EquationError {
    #[display("This sheet has too many unknowns: the limit is 200.")]
    TooManyUnknowns,
    #[display("This sheet has too many equations: the limit is 200.")]
    TooManyEquations,
    #[display("This distribution depends on an unknown, while the equations depend on it: a cycle.")]
    CycleThroughDistribution,
    #[display("This equation has nothing to solve for. List its unknowns, as in `unknown F_A, F_B -> kN`.")]
    NoUnknowns,
    #[display(
        "An unknown has a random coefficient here. Equations must be linear in the unknowns, with coefficients \
         that are not random: solve this one by hand, and write the result as a formula."
    )]
    RandomCoefficient,
    #[display(
        "This equation is non-linear in its unknowns. Equations must be linear: an unknown may be multiplied or \
         divided only by constants."
    )]
    NonLinear,
    #[display("This equation is contradictory: no unknown is left in it, and its sides differ.")]
    SidesDiffer,
    /// With the equations on these lines.
    #[display(
        "The equations are contradictory: this one cannot hold together with {} {}. Check the signs and the moment arms.",
        if _0.len() == 1 { "the one on line" } else { "those on lines" },
        _0.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
    )]
    Contradicts(Vec<usize>),
    #[display(
        "Too few equations to find `{}`: the sheet has {} but {}{}{}. It needs {}.",
        free.join("`, `"),
        count(*unknowns, "unknown"),
        if *rank > 0 { "only " } else { "" },
        count(*rank, if rank < equations { "independent equation" } else { "equation" }),
        if rank < equations { ", as the rest only repeat what others say" } else { "" },
        count(unknowns - rank, "more equation")
    )]
    TooFew { free: Vec<String>, unknowns: usize, equations: usize, rank: usize },
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
