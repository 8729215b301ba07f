//! How a method got from a margin to its probability: one arm for each kind of [`Working`].

use super::closed::{from_moments, lognormal, threshold};
use super::document::Step;
use super::linear::Combination;
use super::margin::{MAX_MODES, Margin};
use super::math::{self, DIGITS, Math, call, chain, number, relation, row};
use super::probability::show_pf;
use super::{first_order, sampling, search};
use crate::solve::{Estimate, Method, Working};

/// `definition` leads from the margin's symbol to its formula.
pub fn working(step: &mut Step, margin: &Margin, mut definition: Vec<Math>, estimate: &Estimate) {
    let (problem, symbol) = (margin.problem, margin.symbol.clone());
    let mut remark = Vec::new();
    if let Working::Normal { margin: linear, .. } = &estimate.working {
        let combination = Combination::new(problem, linear, &margin.unit);
        definition.push(combination.formula());
        remark = combination.remark(&symbol);
    } else if let Working::Certain { margin: Some(value) } = &estimate.working
        && definition.len() > 1
    {
        definition.push(math::quantity(*value, &margin.unit, DIGITS));
    }
    if definition.len() > 1 {
        step.show_with("", chain(definition), remark);
    }
    let by_hand = hand_methods(step, margin, estimate);
    match &estimate.working {
        Working::Certain { .. } => {
            step.tell("No random variable changes the outcome.");
            show_pf(step, Vec::new(), estimate);
        }
        Working::Normal { margin: linear, moments } => {
            step.say("{} is linear in normal variables, so it is normal too, with", &[symbol.clone().into()]);
            let combination = Combination::new(problem, linear, &margin.unit);
            from_moments(step, &combination, &symbol, *moments, &problem.correlations, estimate);
        }
        Working::Fosm { tangent, moments } => {
            first_order::show_working(step, margin, tangent, *moments, estimate)
        }
        Working::Lognormal { log_margin, moments } => lognormal(step, margin, log_margin, *moments, estimate),
        Working::Threshold { variable, stretches } => {
            threshold(step, problem, *variable, stretches, estimate)
        }
        Working::Interference { outer, inner, .. } => {
            let [outer, inner] =
                [outer, inner].map(|&variable| math::name(&problem.variables[variable].name));
            step.say(
                "With two independent variables, the chance that {} causes failure is averaged over the density of {}. \
                 This is the interference integral, worked out numerically:",
&[inner.into(), outer.clone().into()],
);
            let given = relation(relation(symbol, '<', math::count(0)), '∣', outer.clone());
            let density = math::subscript(math::symbol("f"), outer.clone());
            let integral = vec![
                Math::Sign('∫'),
                call("Pr", given),
                Math::Times,
                density,
                Math::Times,
                Math::Function("d"),
                outer,
            ];
            show_pf(step, vec![row(integral)], estimate);
        }
        Working::Independent { parts } => {
            step.tell(
                "Its parts share no variable, so it survives only if each of them does, independently:",
            );
            let survives = |&part: &f64| math::brackets(relation(math::count(1), '−', number(part)));
            let product = parts.iter().map(survives).reduce(|all, one| row(vec![all, Math::Sign('×'), one]));
            let product = product.filter(|_| parts.len() <= MAX_MODES);
            show_pf(
                step,
                product.map(|product| relation(math::count(1), '−', product)).into_iter().collect(),
                estimate,
            );
        }
        Working::Bounds => {
            step.tell("Each part has an exact probability, and the bounds on their union meet:");
            show_pf(step, Vec::new(), estimate);
        }
        Working::Series => {
            step.tell("Each mode is replaced by a plane at its design point, and the union of these gives");
            show_pf(step, Vec::new(), estimate);
        }
        Working::Form { points } => search::form(step, margin, points, estimate),
        Working::Sorm { points, curvatures, breitung, hohenbichler } => {
            let formulas = [("Breitung", *breitung), ("Hohenbichler", *hohenbichler)];
            search::sorm(step, margin, points, curvatures, &formulas, estimate)
        }
        Working::Crude { samples, failures } => sampling::crude(step, margin, *samples, *failures, estimate),
        Working::Importance { samples, failures, .. } => {
            sampling::importance(step, *samples, *failures, estimate)
        }
        Working::Subset { runs, samples_per_level, levels, .. } => {
            sampling::subset(step, margin, *runs, *samples_per_level, levels, estimate)
        }
    }
    by_hand.iter().for_each(|result| first_order::compare(step, estimate, result));
    step.fold(sampling::checks(estimate));
}

/// Where a mode's result needs a computer, first works it as a course does: by first-order moments, and by FORM
/// if the design point is known. Gives those results.
fn hand_methods(step: &mut Step, margin: &Margin, estimate: &Estimate) -> Vec<Estimate> {
    let method = match estimate.working {
        _ if margin.is_system => return Vec::new(),
        Working::Interference { .. } => "The interference integral",
        Working::Crude { .. } | Working::Importance { .. } | Working::Subset { .. } => {
            estimate.method.title()
        }
        _ => return Vec::new(),
    };
    let mut results: Vec<Estimate> = first_order::by_hand(step, margin).into_iter().collect();
    if let Some(points @ [nearest, ..]) = estimate.working.design_points() {
        let form = Estimate::from_beta(Method::Form, nearest.beta, Working::Form { points: points.to_vec() });
        step.heading("By hand: FORM");
        search::form(step, margin, points, &form);
        results.push(form);
    }
    if !results.is_empty() {
        step.heading(&format!("{method}: the result to use"));
    }
    results
}
