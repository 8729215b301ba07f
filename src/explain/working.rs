//! How a method got from a margin to its probability: one arm for each kind of [`Working`].

use super::closed::{from_moments, lognormal, threshold};
use super::document::Step;
use super::linear::Combination;
use super::margin::{MAX_MODES, Margin};
use super::math::{self, DIGITS, Math, call, chain, letter, number, relation, row};
use super::probability::show_pf;
use super::{sampling, search};
use crate::solve::{Estimate, Working, show};
use crate::units;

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
            step.say(
                "FOSM replaces {} by its tangent at the means, and takes that to be normal:",
                &[symbol.clone().into()],
            );
            let combination = Combination::new(problem, tangent, &margin.unit);
            step.show_with(
                "",
                relation(symbol.clone(), '≈', combination.formula()),
                combination.remark(&symbol),
            );
            from_moments(step, &combination, &symbol, *moments, &problem.correlations, estimate);
        }
        Working::Lognormal { log_margin, moments } => lognormal(step, margin, log_margin, *moments, estimate),
        Working::Threshold { variable, stretches } => {
            threshold(step, problem, *variable, stretches, estimate)
        }
        Working::Interference { outer, inner, relative_error } => {
            let [outer, inner] =
                [outer, inner].map(|&variable| math::name(&problem.variables[variable].name));
            step.say(
                "With two independent variables, the chance that {} causes failure is averaged over the density of {}. \
                 This is the interference integral, worked out by quadrature to a relative error under {}.",
                &[inner.into(), outer.clone().into(), math::printed(&units::number(show::rounded(relative_error.max(1e-15), 1, f64::ceil), 1)).into()],
            );
            let given = relation(relation(symbol, '<', math::count(0)), '∣', outer.clone());
            let density = math::subscript(letter("f"), outer.clone());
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
        Working::Importance { points, samples, failures, cov } => {
            sampling::importance(step, margin, points, *samples, *failures, *cov, estimate)
        }
        Working::Subset { runs, samples_per_level, levels, cov } => {
            sampling::subset(step, margin, *runs, *samples_per_level, levels, *cov, estimate)
        }
    }
    sampling::checks(step, estimate);
}
