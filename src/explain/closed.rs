//! The closed forms: a normal margin, a lognormal one, and one variable against its thresholds.

use super::document::{Step, words};
use super::linear::{Combination, Term};
use super::margin::{MAX_MODES, Margin};
use super::math::{self, DIGITS, Math, call, letter, mean_of, number, relation, row, sd_of};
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
    sum.show_moments(step, symbol, moments, correlations);
    let standardised = |mean: Math, sd: Math| call("Φ", row(vec![Math::Minus, math::fraction(mean, sd)]));
    let sides = vec![
        call("Pr", relation(symbol.clone(), '<', math::count(0))),
        standardised(mean_of(symbol), sd_of(symbol)),
        standardised(number(moments.mean / sum.unit.factor), number(moments.sd / sum.unit.factor)),
        tail(estimate.beta),
    ];
    show_pf(step, sides, estimate);
}

pub fn lognormal(
    step: &mut Step,
    margin: &Margin,
    log_margin: &Linear,
    moments: Moments,
    estimate: &Estimate,
) {
    let (problem, plain) = (margin.problem, Unit::default());
    let mut sum = Combination::new(problem, log_margin, &plain);
    let mut logs = Vec::new();
    for (term, &(variable, power)) in sum.terms.iter_mut().zip(&log_margin.terms) {
        let Some((log_mean, log_sd)) = problem.marginal(variable).as_lognormal() else { continue };
        // The solver's logarithms are of SI values.
        let shift = libm::log(term.unit.factor);
        sum.constant += power * shift;
        let of = |sign: &str, value: f64| (math::subscript(letter(sign), term.symbol.clone()), number(value));
        let (mean, sd) = (of("λ", log_mean - shift), of("ζ", log_sd));
        logs.push(vec![term.symbol.clone().into(), mean.1.clone().into(), sd.1.clone().into()]);
        let symbol = row(vec![Math::Function("ln"), Math::Times, term.symbol.clone()]);
        *term = Term { variable, coefficient: power, symbol, unit: term.unit, mean, sd };
    }
    if sum.constant.abs() < NEGLIGIBLE_LOG {
        sum.constant = 0.0;
    }
    let cov = math::fraction(letter("σ"), letter("μ"));
    let zeta = relation(
        math::squared(letter("ζ")),
        '=',
        call("ln", relation(math::count(1), '+', math::squared(cov))),
    );
    let half = relation(math::squared(letter("ζ")), '/', math::count(2));
    let lambda = relation(letter("λ"), '=', relation(call("ln", letter("μ")), '−', half));
    step.say(
        "The logarithm of a lognormal variable is normal, with variance {} and mean {}:",
        &[zeta.into(), lambda.into()],
    );
    step.table(vec![words("Variable"), letter("λ").into(), letter("ζ").into()], logs.len(), &|index| {
        logs[index].clone()
    });
    let symbol = letter("Λ");
    step.say(
        "The logarithm {} of the ratio of the margin's two terms is negative just where {} is. It is a sum of normal variables:",
        &[symbol.clone().into(), margin.symbol.clone().into()],
    );
    step.show_with("", relation(symbol.clone(), '=', sum.formula()), sum.remark(&symbol));
    let correlations: Vec<_> = problem.joint.correlations().iter().map(Correlation::from_entry).collect();
    from_moments(step, &sum, &symbol, moments, &correlations, estimate);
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
    let distribution = math::subscript(letter("F"), name.clone());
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
