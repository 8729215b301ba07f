//! Each name's role, its value at the means, and the unit to show it in.

use typed_index_collections::TiVec;

use super::Quantities;
use crate::kernel::Node;
use crate::model::quantity::{Quantity, Role};
use crate::model::scope::DefinitionId;
use crate::model::source::Source;
use crate::model::template::TermId;
use crate::model::units::{Palette, Typed, first_unit};
use crate::sheet::{ExprId, Statement};

pub fn all(typed: Typed, palette: &Palette) -> Quantities {
    let Typed { source, template, binding, .. } = typed;
    let means: Vec<f64> = binding.variables.iter().map(|variable| variable.distribution.mean()).collect();
    let at_means = binding.graph.values(&means);
    let compared_with = compared_with(source);
    let mut known: Quantities = vec![None; source.scope.definitions.len()].into();
    for &definition in &source.scope.order {
        let Some(term) = template.definitions[definition] else { continue };
        let index = source.scope.definitions[definition].line;
        let (line, units, node) = (&source.sheet.lines[index], typed.of(term), binding.node(term));
        let (role, value) = (role(typed, definition, term), at_means[node.index()]);

        let formulas = line.statement.formulas();
        let [trailing, display] = line.statement.units().map(|written| written.map(|written| &written.unit));
        let unit_of_name =
            |name: ExprId| known[source.scope.referent(name)?].as_ref().map(|quantity| &quantity.written);
        let unit_in = |formula: ExprId| first_unit(source.sheet, formula, units.dimension, &unit_of_name);
        // A plain number has a unit only if it is still an angle or a percentage.
        let may_have_unit = !units.is_bare_for(units.dimension)
            || formulas.first().is_some_and(|&first| source.sheet.literal(first).is_some());
        // The `%` in `cov=10%` is no unit of the variable.
        let allows_percent = !units.dimension.is_none() || units.hints.percent;
        let in_formula = (formulas.iter().filter_map(|&formula| unit_in(formula)))
            .find(|unit| allows_percent || unit.symbol != "%")
            .filter(|_| may_have_unit);
        let is_as_written = matches!(role, Role::Given | Role::Variable(..));
        let unit =
            display.or(trailing).or(in_formula.filter(|_| is_as_written)).cloned().unwrap_or_else(|| {
                // A stress is best shown in the unit of the strength that it is compared with.
                let of_other_side = compared_with[definition].filter(|_| may_have_unit).and_then(unit_in);
                palette.choose(units, value, of_other_side.or(in_formula))
            });
        known[definition] = Some(Quantity {
            name: source.name(definition).text.clone(),
            description: line.description(source.text).into(),
            line: index,
            written: trailing
                .or(in_formula.filter(|_| is_as_written || display.is_none()))
                .unwrap_or(&unit)
                .clone(),
            unit,
            role,
            value,
            is_random: binding.is_random(term),
            node,
            constant: None,
        });
    }
    let constants =
        known.iter_mut().flatten().filter(|one| !one.is_random && !matches!(one.role, Role::Unknown));
    constants.enumerate().for_each(|(index, quantity)| quantity.constant = Some(index.into()));
    known
}

fn role(typed: Typed, definition: DefinitionId, term: TermId) -> Role {
    match (typed.source.statement(definition), typed.binding.graph.node(typed.binding.node(term))) {
        (Statement::Unknown(_), _) => Role::Unknown,
        (Statement::Random(_), Node::Var(index)) => {
            let variable = &typed.binding.variables[index];
            Role::Variable(Box::new(variable.distribution.clone()), variable.parameters.clone())
        }
        (Statement::Formula(_), _) if typed.source.scope.definitions[definition].uses.is_empty() => {
            Role::Given
        }
        _ => Role::Derived,
    }
}

/// For each name that is one side of a mode, the other side.
fn compared_with(source: Source) -> TiVec<DefinitionId, Option<ExprId>> {
    let mut others: TiVec<DefinitionId, _> = vec![None; source.scope.definitions.len()].into();
    for (a, b) in source.sheet.conditions().filter_map(|condition| source.sheet.sides(condition)) {
        for (side, other) in [(a, b), (b, a)] {
            source.scope.referent(side).into_iter().for_each(|definition| others[definition] = Some(other));
        }
    }
    others
}
