//! First-order moments: the hand method for a margin that is not linear, or whose variables are not normal.

use super::closed::standardised;
use super::document::{Step, words};
use super::linear::{Combination, MAX_TERMS, units_remark};
use super::margin::Margin;
use super::math::{self, DIGITS, Math, mean_of, number, relation, row};
use crate::kernel::NodeId;
use crate::model::Problem;
use crate::solve::{self, Estimate, Linear, Method, Moments, Working, show};

/// A quantity's tangent at the means, and the tangent's moments. `None` where it is flat or undefined there.
pub fn tangent(problem: &Problem, node: NodeId) -> Option<(Linear, Moments)> {
    let means = problem.joint.means();
    let (linear, moments) =
        solve::tangent(problem, &problem.graph, node, &means, &problem.graph.values(&means));
    (moments.mean.is_finite() && moments.sd.is_normal()).then_some((linear, moments))
}

/// Works a mode by hand before a method that needs a computer does, and gives the result.
pub fn by_hand(step: &mut Step, margin: &Margin) -> Option<Estimate> {
    let (tangent, moments) = tangent(margin.problem, margin.node?)?;
    let working = Working::Fosm { tangent: tangent.clone(), moments };
    let estimate = Estimate::from_beta(Method::Fosm, moments.mean / moments.sd, working);
    step.heading("By hand: first-order moments");
    show_working(step, margin, &tangent, moments, &estimate);
    Some(estimate)
}

pub fn introduce(step: &mut Step, margin: &Margin) {
    step.say(
        "The first-order second-moment method (FOSM) replaces {} by its tangent at the means, and takes that to be \
         normal. The slopes at the means are",
        &[margin.symbol.clone().into()],
    );
}

/// ∂Y/∂X
pub fn derivative(of: &Math, by: &Math) -> Math {
    let partial = |symbol: &Math| row(vec![Math::Function("∂"), symbol.clone()]);
    math::fraction(partial(of), partial(by))
}

pub fn show_working(
    step: &mut Step,
    margin: &Margin,
    tangent: &Linear,
    moments: Moments,
    estimate: &Estimate,
) {
    let (symbol, sum) = (&margin.symbol, Combination::new(margin.problem, tangent, &margin.unit));
    introduce(step, margin);
    for term in sum.terms.iter().take(MAX_TERMS) {
        let units = units_remark(vec![(symbol.clone(), sum.unit), (term.symbol.clone(), term.unit)]);
        step.show_with("", relation(derivative(symbol, &term.symbol), '=', number(term.coefficient)), units);
    }
    step.left_out(sum.terms.len().saturating_sub(MAX_TERMS));
    step.tell("The mean is the margin with each variable at its mean. Each slope scales its variable's standard deviation:");
    step.show(relation(mean_of(symbol), '=', math::quantity(moments.mean, sum.unit, DIGITS)));
    sum.show_sd(step, symbol, moments.sd, &margin.problem.correlations);
    let sides = math::chain(standardised(symbol, moments, sum.unit, estimate));
    step.show(math::result(relation(math::pf(), '≈', sides), &show::pf(estimate)));
}

/// Says how far a hand method's result is from the trusted one, and why.
pub fn compare(step: &mut Step, trusted: &Estimate, by_hand: &Estimate) {
    let result = math::result(math::pf(), &show::pf(by_hand));
    let why = solve::why_differs(trusted, by_hand);
    step.say("{} gave {}. {}", &[words(by_hand.method.title()), result.into(), words(&why)]);
}
