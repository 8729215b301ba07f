//! The closed forms: a normal margin, a lognormal one, and one variable against its thresholds.

use super::document::{Step, words};
use super::linear::{Combination, Term};
use super::margin::{MAX_MODES, Margin};
use super::math::{self, DIGITS, Math, call, mean_of, number, relation, row, sd_of, symbol};
use super::probability::{show_pf, tail};
use crate::model::{Correlation, Problem, VariableId};
use crate::numeric::Interval;
use crate::solve::{Estimate, Linear, Moments};
use crate::units::Unit;

/// A constant below this is what rounding leaves when the units' logarithms cancel.
const NEGLIGIBLE_LOG: f64 = 1e-12;

pub fn from_moments(
    step: &mut Step,
    sum: &Combination,
    symbol: &Math,
    moments: Moments,
    correlations: &[Correlation],
    estimate: &Estimate,
) {
    let mean = math::quantity(moments.mean, sum.unit, DIGITS);
    step.show(math::chain([vec![mean_of(symbol)], sum.means().into(), vec![mean]].concat()));
    sum.show_sd(step, symbol, moments.sd, correlations);
    let failure = call("Pr", relation(symbol.clone(), '<', math::count(0)));
    show_pf(step, [vec![failure], standardised(symbol, moments, sum.unit, estimate)].concat(), estimate);
}

/// `Φ(−μ/σ)` with symbols, with numbers, and with their ratio.
pub fn standardised(symbol: &Math, moments: Moments, unit: &Unit, estimate: &Estimate) -> Vec<Math> {
    let below = |mean: Math, sd: Math| call("Φ", row(vec![Math::Minus, math::fraction(mean, sd)]));
    vec![
        below(mean_of(symbol), sd_of(symbol)),
        below(number(moments.mean / unit.factor), number(moments.sd / unit.factor)),
        tail(estimate.beta),
    ]
}

pub fn lognormal(
    step: &mut Step,
    margin: &Margin,
    log_margin: &Linear,
    moments: Moments,
    estimate: &Estimate,
) {
    let (plain, ratio) = (Unit::default(), symbol("Λ"));
    let sum = log_combination(step, margin, log_margin, &plain);
    step.show_with("", relation(ratio.clone(), '=', sum.formula()), sum.remark(&ratio));
    from_moments(step, &sum, &ratio, moments, &log_correlations(margin.problem), estimate);
}

/// The correlations of the lognormal variables' logarithms.
pub fn log_correlations(problem: &Problem) -> Vec<Correlation> {
    problem.joint.correlations().iter().map(Correlation::from_entry).collect()
}

/// Introduces the variables' logarithms and Λ, and gives Λ as their sum.
pub fn log_combination<'a>(
    step: &mut Step,
    margin: &Margin<'a>,
    log_margin: &Linear,
    plain: &'a Unit,
) -> Combination<'a> {
    let problem = margin.problem;
    let mut sum = Combination::new(problem, log_margin, plain);
    let mut logs = Vec::new();
    for (term, &(variable, power)) in sum.terms.iter_mut().zip(&log_margin.terms) {
        let Some((log_mean, log_sd)) = problem.marginal(variable).as_lognormal() else { continue };
        // The solver's logarithms are of SI values.
        let shift = libm::log(term.unit.factor);
        sum.constant += power * shift;
        let of = |sign: &'static str, value: f64| {
            (math::subscript(symbol(sign), term.symbol.clone()), number(value))
        };
        let (mean, sd) = (of("λ", log_mean - shift), of("ζ", log_sd));
        logs.push(vec![term.symbol.clone().into(), mean.1.clone().into(), sd.1.clone().into()]);
        let symbol = math::logarithm(&term.symbol);
        *term = Term { variable, coefficient: power, symbol, unit: term.unit, mean, sd };
    }
    if sum.constant.abs() < NEGLIGIBLE_LOG {
        sum.constant = 0.0;
    }
    let cov = math::fraction(symbol("σ"), symbol("μ"));
    let zeta = relation(
        math::squared(symbol("ζ")),
        '=',
        call("ln", relation(math::count(1), '+', math::squared(cov))),
    );
    let half = relation(math::squared(symbol("ζ")), '/', math::count(2));
    let lambda = relation(symbol("λ"), '=', relation(call("ln", symbol("μ")), '−', half));
    step.say(
        "The logarithm of a lognormal variable is normal, with variance {} and mean {}:",
        &[zeta.into(), lambda.into()],
    );
    step.table(vec![words("Variable"), symbol("λ").into(), symbol("ζ").into()], logs.len(), &|index| {
        logs[index].clone()
    });

    step.say(
        "The logarithm {} of the ratio of the margin's two terms is negative just where {} is. It is a sum of normal variables:",
        &[symbol("Λ").into(), margin.symbol.clone().into()],
);
    sum
}

pub fn threshold(
    step: &mut Step,
    problem: &Problem,
    variable: VariableId,
    stretches: &[Interval],
    estimate: &Estimate,
) {
    let (name, unit) = (math::name(&problem.variables[variable].name), &problem.variables[variable].unit);
    let [least, most] = problem.marginal(variable).support().ends();
    let distribution = math::subscript(symbol("F"), name.clone());
    let at = |x: f64| math::quantity(x, unit, DIGITS);
    let below = |x: f64| row(vec![distribution.clone(), math::brackets(at(x))]);
    let (mut events, mut terms) = (Vec::new(), Vec::new());
    for &Interval { low, high } in stretches.iter().take(MAX_MODES) {
        let event = match (low > least, high < most) {
            (true, true) => relation(relation(at(low), '<', name.clone()), '<', at(high)),
            (true, false) => relation(name.clone(), '>', at(low)),
            (false, true) => relation(name.clone(), '<', at(high)),
            (false, false) => continue,
        };
        events.push(call("Pr", event));
        terms.push((false, if high < most { below(high) } else { math::count(1) }));
        terms.extend((low > least).then(|| (true, below(low))));
    }
    if events.is_empty() || stretches.len() > MAX_MODES {
        step.say(
            "Only {} is random here, so its range and its distribution decide the result:",
            &[name.into()],
        );
        return show_pf(step, Vec::new(), estimate);
    }
    step.say(
        "Only {} is random here, so the result follows from its distribution function {}:",
        &[name.into(), distribution.into()],
    );
    show_pf(step, vec![math::joined(events, '+'), math::sum(terms)], estimate);
}
