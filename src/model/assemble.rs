//! A bound template and the sheet's labels to the problem that the solvers get.

use std::sync::Arc;

use typed_index_collections::TiVec;

use super::bind::{Binding, Distributions, comparison_spans};
use super::labels::{Labels, SideLabels};
use super::problem::{Constant, Mode, Problem, Sides, Unfolded, Variable};
use super::quantity::{Quantity, Role};
use super::scope::DefinitionId;
use super::template::Template;

/// `None` if the template has a mode or a definition with an error.
pub fn problem(
    text: &Arc<str>,
    labels: &Labels,
    quantities: &TiVec<DefinitionId, Quantity>,
    template: &Template,
    mut binding: Binding,
    distributions: &Distributions,
) -> Option<Problem> {
    let divisors = binding.divisors(template);
    let given = |name: DefinitionId| {
        quantities[name].constant.filter(|_| matches!(quantities[name].role, Role::Given))
    };
    let mut unfolded = binding
        .may_be_past_a_pole(template, &divisors, &distributions.joint)
        .then(|| binding.unfolded(template, &given));
    let mut modes = TiVec::new();
    for (condition, labels) in template.modes.iter().zip(&labels.modes) {
        let condition = (*condition)?;
        let sides = labels.sides.clone().zip(template.sides(condition));
        let sides =
            sides.map(|(SideLabels { stress_text, strength_text, unit, general }, (stress, strength))| {
                Sides {
                    stress: binding.node(stress),
                    strength: binding.node(strength),
                    stress_span: template.terms[stress].span,
                    strength_span: template.terms[strength].span,
                    stress_text,
                    strength_text,
                    unit,
                    general,
                }
            });
        modes.push(Mode {
            name: labels.name.clone(),
            event: binding.event(template, condition),
            unfolded_event: unfolded.as_mut().map(|unfolded| unfolded.event(template, condition)),
            span: template.terms[condition].span,
            comparison_spans: comparison_spans(template, condition),
            margin: binding.node(condition),
            sides,
        });
    }
    let mut constants = TiVec::new();
    for (definition, quantity) in
        quantities.iter_enumerated().filter(|(_, quantity)| quantity.constant.is_some())
    {
        constants.push(Constant {
            name: quantity.name.clone(),
            description: quantity.description.clone(),
            unit: quantity.written.clone(),
            // A variable with no scatter at the written values may have some here.
            value: binding.value(template.definitions[definition]?).unwrap_or(quantity.value),
            given: matches!(quantity.role, Role::Given),
        });
    }
    let variables = distributions.variables.iter().map(|variable| {
        let Quantity { name, description, unit, .. } = &quantities[variable.definition];
        Variable { name: name.clone(), description: description.clone(), unit: unit.clone() }
    });
    Some(Problem {
        text: text.clone(),
        variables: variables.collect(),
        joint: distributions.joint.clone(),
        correlations: distributions.correlations.clone(),
        constants,
        modes,
        goal: labels.goal.clone(),
        settings: labels.settings,
        origins: binding.origins(template),
        sizes: template.sizes.iter().map(|&size| binding.node(size)).collect(),
        has_units: template.has_units,
        divisors,
        unfolded: unfolded.map(|mut unfolded| {
            Arc::new(Unfolded { divisors: unfolded.divisors(template), graph: unfolded.graph })
        }),
        graph: binding.graph,
    })
}
