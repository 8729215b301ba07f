//! A mode's reliability index as a formula of the unknown, and the inequality that the target sets on it.

use super::Task;
use crate::explain::closed::log_combination;
use crate::explain::document::Step;
use crate::explain::first_order;
use crate::explain::linear::{WIDE_VARIANCE, units_remark};
use crate::explain::margin::Margin;
use crate::explain::math::{self, Math, chain, mean_of, number, relation, sd_of, squared, symbol};
use crate::explain::modes::{define_margin, title};
use crate::explain::power_sum::{self, PowerSum};
use crate::explain::tangent::Tangent;
use crate::explain::unknown::agree;
use crate::kernel::Binary;
use crate::model::{ModeId, VariableId};
use crate::sheet::ExprId;
use crate::solve::{self, Linear, Moments, Working};

/// β in terms of the unknown `x`, in the units that the solution shows.
pub enum Index {
    /// `mean / √variance`: exact for a normal margin, and otherwise first-order.
    Moments { mean: PowerSum, variance: PowerSum },
    /// `(intercept + slope·ln x) / sd`, for a lognormal mode.
    Logarithmic { intercept: f64, slope: f64, sd: f64 },
}

/// Whether the margin is linear in normal variables, so that its moments give β exactly.
pub fn is_normal(task: &Task, mode: ModeId) -> bool {
    let is_normal = |term: &(VariableId, f64)| task.problem.marginal(term.0).as_normal().is_some();
    solve::linear(task.problem, task.problem.modes[mode].margin)
        .is_some_and(|linear| linear.terms.iter().all(is_normal))
}

/// The index is `None` where it is no sum of powers of the unknown.
pub fn step(task: &Task, mode: ModeId, condition: ExprId) -> (Step, Option<Index>) {
    let (unknown, margin) = (task.unknown, Margin::new(task.problem, Some(mode)));
    let mut step = Step::new(&title(unknown.model, task.results, mode, condition, "Margin"));
    let mut definition = define_margin(&mut step, unknown.model, Some(unknown), &margin, condition);
    let found = tangent(task, &margin, condition).filter(|_| unknown.is_in(condition));
    let is_normal = is_normal(task, mode);
    let mut remark = Vec::new();
    if let Some((tangent, _)) = found.as_ref().filter(|_| is_normal) {
        definition.extend(unknown.linear(tangent, &margin.unit, &|variable| Some(name(task, variable))));
        remark = unknown.remark(&margin.symbol, &margin.unit, tangent);
    }
    if definition.len() > 1 {
        step.show_with("", chain(definition), remark);
    }
    let Some((tangent, variance)) = found else {
        let sentence = if unknown.is_in(condition) {
            "No simple formula gives its reliability index in terms of {}, so values are tried in turn."
        } else {
            "It does not depend on {}."
        };
        step.say(sentence, &[unknown.name.clone().into()]);
        return (step, None);
    };
    if let Working::Lognormal { log_margin, moments } = &task.results.modes[mode].estimate.working
        && let Some(index) = logarithmic(&mut step, task, &margin, &tangent, log_margin, *moments)
    {
        return (step, Some(index));
    }
    let mean = tangent.mean.scaled(1.0 / margin.unit.factor);
    show_mean(&mut step, task, &margin, &tangent, &mean, is_normal);
    let sd = show_sd(&mut step, task, &margin, &tangent, &variance);
    show_inequality(&mut step, task, &margin.symbol, mean.math(&unknown.name), sd);
    (step, Some(Index::Moments { mean, variance }))
}

fn name(task: &Task, variable: VariableId) -> Math {
    math::name(&task.problem.variables[variable].name)
}

/// The margin's tangent, and its variance in the margin's unit. Both must agree with the solver's own numbers.
fn tangent(task: &Task, margin: &Margin, condition: ExprId) -> Option<(Tangent, PowerSum)> {
    let unknown = task.unknown;
    // A variable whose scatter is zero at one of the two values is a constant there, and shifts the others' indices.
    (task.problem.variables.len() == unknown.model.problem.variables.len()).then_some(())?;
    let (stress, strength) = unknown.model.sheet.sides(condition)?;
    let tangent = unknown.tangent(strength)?.binary(Binary::Sub, &unknown.tangent(stress)?)?;
    let mut variance = PowerSum::default();
    for &index in tangent.slopes.keys() {
        variance = variance.plus(&part(task, margin, &tangent, index.into())?.raised(2.0)?);
    }
    for (_, product) in covariances(task, margin, &tangent) {
        variance = variance.plus(&product);
    }
    let Moments { mean, sd } = first_order::tangent(task.problem, margin.node?)?.1;
    let holds = agree(tangent.mean.at(unknown.near) + sd, mean + sd)
        && agree(variance.at(unknown.near).sqrt() * margin.unit.factor, sd);
    holds.then_some((tangent, variance))
}

/// A variable's part of the margin's standard deviation: its slope times its own.
fn part(task: &Task, margin: &Margin, tangent: &Tangent, variable: VariableId) -> Option<PowerSum> {
    let sd = &task.unknown.moments(variable)?[1];
    Some(tangent.slopes.get(&variable.index())?.times(sd).scaled(1.0 / margin.unit.factor))
}

/// What each correlated pair adds to the variance: as it is set, with whether it is subtracted, and its value.
fn covariances(task: &Task, margin: &Margin, tangent: &Tangent) -> Vec<((bool, Math), PowerSum)> {
    let pairs = task.problem.correlations.iter().filter_map(|pair| {
        let [a, b] = [part(task, margin, tangent, pair.first)?, part(task, margin, tangent, pair.second)?];
        let factors = [&a, &b].map(|part| math::brackets(part.math(&task.unknown.name)));
        let product =
            factors.into_iter().fold(math::product(math::count(2), number(pair.rho.abs())), math::product);
        Some(((pair.rho < 0.0, product), a.times(&b).scaled(2.0 * pair.rho)))
    });
    pairs.collect()
}

fn show_mean(
    step: &mut Step,
    task: &Task,
    margin: &Margin,
    tangent: &Tangent,
    mean: &PowerSum,
    is_normal: bool,
) {
    let (unknown, unit) = (task.unknown, &margin.unit);
    let mut sides = vec![unknown.function(mean_of(&margin.symbol))];
    if is_normal {
        step.say(
            "{} is linear in normal variables, so it is normal too, with",
            &[margin.symbol.clone().into()],
        );
        let value = |variable: VariableId| {
            let mean = unknown.moments(variable)?[0].as_constant()?;
            Some(math::guarded(math::moment(mean / task.problem.variables[variable].unit.factor)))
        };
        sides.extend(unknown.linear(tangent, unit, &|variable| Some(mean_of(&name(task, variable)))));
        sides.extend(unknown.linear(tangent, unit, &value));
    } else {
        first_order::introduce(step, margin);
        for variable in tangent.slopes.keys().map(|&index| VariableId::from(index)) {
            let derivative = first_order::derivative(&margin.symbol, &name(task, variable));
            step.show(relation(derivative, '=', unknown.slope(tangent, variable, unit).math(&unknown.name)));
        }
        step.remark(unknown.remark(&margin.symbol, unit, tangent));
        step.tell("The mean is the margin with each variable at its mean. Each slope scales its variable's standard deviation:");
    }
    sides.push(mean.math(&unknown.name));
    step.show(chain(sides));
}

/// Gives the standard deviation as it was set last.
fn show_sd(step: &mut Step, task: &Task, margin: &Margin, tangent: &Tangent, variance: &PowerSum) -> Math {
    let unknown = task.unknown;
    // A part is squared, so it may as well be positive.
    let positive = |sum: PowerSum| sum.scaled(sum.at(unknown.near).signum());
    let (mut by_name, mut by_value) = (Vec::new(), Vec::new());
    for variable in tangent.slopes.keys().map(|&index| VariableId::from(index)) {
        let slope = positive(unknown.slope(tangent, variable, &margin.unit));
        by_name.push(power_sum::set(slope.each_times(Some(&sd_of(&name(task, variable)))), &unknown.name));
        by_value.extend(part(task, margin, tangent, variable).map(|part| positive(part).math(&unknown.name)));
    }
    let lead = unknown.function(sd_of(&margin.symbol));
    if let ([by_name], [by_value]) = (&by_name[..], &by_value[..]) {
        step.show(chain(vec![lead, by_name.clone(), by_value.clone()]));
        return by_value.clone();
    }
    let crossed: Vec<_> = covariances(task, margin, tangent).into_iter().map(|pair| pair.0).collect();
    let squares = |parts: Vec<Math>| {
        math::sum(parts.into_iter().map(|part| (false, squared(part))).chain(crossed.clone()).collect())
    };
    let sums = [squares(by_name), squares(by_value), variance.math(&unknown.name)];
    let sd = match variance.raised(0.5) {
        Some(single) => single.math(&unknown.name),
        None => math::root(sums[2].clone()),
    };
    if sums.iter().all(|sum| sum.width() < WIDE_VARIANCE) {
        step.show(chain([vec![lead], sums.map(math::root).into(), vec![sd.clone()]].concat()));
    } else {
        step.show(chain([vec![unknown.function(squared(sd_of(&margin.symbol)))], sums.into()].concat()));
        step.show(chain(vec![lead, sd.clone()]));
    }
    sd
}

fn show_inequality(step: &mut Step, task: &Task, of: &Math, mean: Math, sd: Math) {
    let is_own_target = !task.goal.system || task.results.modes.len() == 1;
    step.tell(if is_own_target {
        "The target is met where"
    } else {
        "This mode alone would meet the target where"
    });
    let ratios = [math::fraction(mean_of(of), sd_of(of)), math::fraction(mean, sd)];
    let index = chain([vec![task.unknown.function(symbol("β"))], ratios.into()].concat());
    step.show(relation(index, '≥', number(task.goal.beta)));
}

/// `intercept + slope·ln x`
pub fn logarithmic_sum(intercept: f64, slope: f64, unknown: &Math) -> Math {
    let mut terms = vec![logarithm(slope, unknown), (intercept < 0.0, number(intercept.abs()))];
    terms.rotate_left(usize::from(slope < 0.0));
    math::sum(terms)
}

fn logarithm(slope: f64, unknown: &Math) -> (bool, Math) {
    let logarithm = math::logarithm(unknown);
    (slope < 0.0, if slope.abs() == 1.0 { logarithm } else { math::product(number(slope.abs()), logarithm) })
}

/// For a margin whose two terms are each a power of the unknown times a product of lognormal variables.
fn logarithmic(
    step: &mut Step,
    task: &Task,
    margin: &Margin,
    tangent: &Tangent,
    log_margin: &Linear,
    moments: Moments,
) -> Option<Index> {
    let unknown = task.unknown;
    let [higher, lower] = tangent.mean.terms() else { return None };
    let is_fixed = |&index: &usize| {
        unknown.moments(index.into()).is_some_and(|both| both.iter().all(|one| one.as_constant().is_some()))
    };
    if unknown.near <= 0.0 || !tangent.slopes.keys().all(is_fixed) {
        return None;
    }
    let slope = (higher.exponent - lower.exponent) * higher.coefficient.signum();
    let at_near = slope * libm::log(unknown.near);
    let (plain, ratio) = (Default::default(), symbol("Λ"));
    let mut sum = log_combination(step, margin, log_margin, &plain);
    sum.constant -= at_near;
    let with_unknown = |rest: Math| {
        let (is_subtracted, term) = logarithm(slope, &unknown.name);
        relation(rest, if is_subtracted { '−' } else { '+' }, term)
    };
    let variables = sum.terms.iter().map(|term| (name(task, term.variable), term.unit));
    let units = units_remark(variables.chain([(unknown.name.clone(), unknown.unit)]).collect());
    step.show_with("", relation(ratio.clone(), '=', with_unknown(sum.formula())), units);
    let intercept = moments.mean - at_near;
    let mean = logarithmic_sum(intercept, slope, &unknown.name);
    step.show(chain(
        [vec![unknown.function(mean_of(&ratio))], sum.means().map(with_unknown).into(), vec![mean.clone()]]
            .concat(),
    ));
    sum.show_sd(step, &ratio, moments.sd, &crate::explain::closed::log_correlations(task.problem));
    show_inequality(step, task, &ratio, mean, number(moments.sd));
    Some(Index::Logarithmic { intercept, slope, sd: moments.sd })
}
