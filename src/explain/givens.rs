//! From what is given to the stresses: variables, constants, equilibrium and derived quantities.

use super::document::{Inline, MAX_ROWS, Step, words};
use super::formula::{substituted, symbolic, value_of};
use super::linear::Combination;
use super::math::{self, DIGITS, Math, chain};
use super::unknown::Unknown;
use crate::dist::{Family, Parameter};
use crate::model::{Correlation, Model, Quantity, Role};
use crate::sheet::{ExprId, ExprKind, Statement, excerpt};
use crate::solve;

/// With a design's `unknown`, nothing is worked out at the value that the sheet gives it.
pub fn steps(model: &Model, unknown: Option<&Unknown>) -> Vec<Step> {
    let lines = &model.sheet.lines;
    let last_equation = lines.iter().rposition(|line| matches!(line.statement, Statement::Equation(_)));
    let ordered = model.order().iter().map(|&index| &model.quantities[index]);
    let derived = ordered.filter(|quantity| matches!(quantity.role, Role::Derived));
    let (before, after): (Vec<_>, Vec<_>) = derived.partition(|quantity| Some(quantity.line) < last_equation);
    vec![
        given(model, unknown),
        formulas(model, unknown, "Loads and geometry", &before),
        equilibrium(model, unknown),
        formulas(model, unknown, "Derived quantities", &after),
    ]
}

fn given(model: &Model, unknown: Option<&Unknown>) -> Step {
    let mut step = Step::new("Given");
    let variables: Vec<&Quantity> =
        model.quantities.iter().filter(|one| one.distribution().is_some()).collect();
    let constants: Vec<&Quantity> =
        model.quantities.iter().filter(|one| matches!(one.role, Role::Given)).collect();
    let described = |rows: &[&Quantity], mut cells: Vec<Inline>, description: &str| {
        cells
            .extend(rows.iter().any(|one| !one.description.is_empty()).then(|| words(&excerpt(description))));
        cells
    };
    let head = ["Variable", "Distribution"]
        .map(words)
        .into_iter()
        .chain(["μ", "σ"].map(|sign| math::symbol(sign).into()));
    step.table(described(&variables, head.collect(), "Meaning"), variables.len(), &|index| {
        described(&variables, variable_row(variables[index], unknown), &variables[index].description)
    });
    step.table(
        described(&constants, ["Constant", "Value"].map(words).into(), "Meaning"),
        constants.len(),
        &|index| {
            let constant = constants[index];
            let is_sought = unknown.is_some_and(|unknown| unknown.decides(constant));
            let value = if is_sought { words("to be found") } else { value_of(constant).into() };
            described(&constants, vec![math::name(&constant.name).into(), value], &constant.description)
        },
    );
    let problem = &model.problem;
    step.table(
        vec![words("Correlated variables"), math::symbol("ρ").into()],
        problem.correlations.len(),
        &|index| {
            let Correlation { first, second, rho } = problem.correlations[index];
            let names = [first, second].map(|variable| math::name(&problem.variables[variable].name));
            vec![math::joined(names.into(), ',').into(), math::number(rho).into()]
        },
    );
    if variables.len() > 1 {
        step.tell(if problem.correlations.is_empty() {
            "The random variables are independent."
        } else {
            "The other pairs are independent."
        });
    }
    step
}

fn variable_row(quantity: &Quantity, unknown: Option<&Unknown>) -> Vec<Inline> {
    let Role::Variable(distribution, parameters) = &quantity.role else { return Vec::new() };
    let family = distribution.family();
    let is_moment = |parameter| matches!(parameter, Parameter::Mean | Parameter::Sd | Parameter::Cov);
    let others = parameters.iter().filter(|entry| distribution.is_truncated() || !is_moment(entry.0));
    let others: Vec<String> = others
        .map(|&(one, value)| {
            format!("{} {}", one.name().replace('_', " "), quantity.parameter(one, value, DIGITS))
        })
        .collect();
    let name = if family == Family::Tolerance { "Normal" } else { family.name() };
    if let Some(unknown) = unknown.filter(|unknown| unknown.decides(quantity)) {
        let moments = unknown.variable_of(quantity).and_then(|variable| unknown.moments(variable));
        let shown = |which: usize| {
            let Some(moment) = moments.map(|both| both[which].scaled(1.0 / quantity.unit.factor)) else {
                return words("varies");
            };
            let set = moment.math(&unknown.name);
            match moment.terms() {
                _ if moment.as_constant().is_some() => math::with_unit(set, &quantity.unit),
                // The unknown brings its own unit.
                [_] if unknown.unit.symbol == quantity.unit.symbol => set,
                _ => math::with_unit(math::brackets(set), &quantity.unit),
            }
            .into()
        };
        return vec![math::name(&quantity.name).into(), words(name), shown(0), shown(1)];
    }
    let truncated = if distribution.is_truncated() { ", truncated" } else { "" };
    let label =
        if others.is_empty() { name.into() } else { format!("{name}{truncated} ({})", others.join(", ")) };
    let shown = |si: f64| math::with_unit(math::moment(si / quantity.unit.factor), &quantity.unit).into();
    vec![
        math::name(&quantity.name).into(),
        words(&label),
        shown(distribution.mean()),
        shown(distribution.sd()),
    ]
}

fn equilibrium(model: &Model, unknown: Option<&Unknown>) -> Step {
    let mut step = Step::new("Equilibrium");
    let mut count: usize = 0;
    for (index, line) in model.sheet.lines.iter().enumerate() {
        let Statement::Equation(equation) = &line.statement else { continue };
        count += 1;
        if count > MAX_ROWS {
            continue;
        }
        let both = |set: &dyn Fn(ExprId) -> Option<Math>| {
            Some(math::relation(set(equation.left)?, '=', set(equation.right)?))
        };
        let label = equation.label.as_ref().map_or(line.description(&model.text), |label| &label.text);
        let Some((names, numbers)) =
            both(&|side| symbolic(model, side)).zip(both(&|side| substituted(model, unknown, side)))
        else {
            step.tell(&format!("The equation on line {} is too long to set out.", index + 1));
            continue;
        };
        step.show_with(
            label,
            if numbers == names { names } else { math::relation(names, '⇒', numbers) },
            Vec::new(),
        );
    }
    step.left_out(count.saturating_sub(MAX_ROWS));
    let unknowns: Vec<&Quantity> =
        model.quantities.iter().filter(|one| matches!(one.role, Role::Unknown)).collect();
    if !unknowns.is_empty() {
        step.tell(if count == 1 { "Solving it gives" } else { "Solving these together gives" });
        unknowns
            .iter()
            .take(MAX_ROWS)
            .for_each(|solved| show_quantity(&mut step, model, unknown, solved, Vec::new(), ""));
        step.left_out(unknowns.len().saturating_sub(MAX_ROWS));
    }
    step
}

fn formulas(model: &Model, unknown: Option<&Unknown>, title: &str, quantities: &[&Quantity]) -> Step {
    let mut step = Step::new(title);
    // The end of a long chain is nearer to the failure modes than its start.
    let skipped = quantities.len().saturating_sub(MAX_ROWS);
    if skipped > 0 {
        step.tell(&format!("These are the last {MAX_ROWS} of the sheet's {} formulas.", quantities.len()));
    }
    for quantity in &quantities[skipped..] {
        let mut sides = Vec::new();
        if let Statement::Formula(line) = &model.sheet.lines[quantity.line].statement {
            sides.extend(symbolic(model, line.formula));
            let is_plotted = model.plots.iter().any(|plot| plot.name == quantity.name);
            let names_axis = |part| {
                let constant = model.referent(part).and_then(|index| model.quantities[index].constant);
                matches!(model.sheet[part].kind, ExprKind::Name(_))
                    && model.plots.iter().any(|plot| Some(plot.constant) == constant)
            };
            // The value of a diagram at one arbitrary point says nothing.
            if is_plotted && !sides.is_empty() && model.sheet.parts(line.formula).any(names_axis) {
                step.show_with(
                    &quantity.description,
                    chain([vec![math::name(&quantity.name)], sides].concat()),
                    Vec::new(),
                );
                continue;
            }
            sides.extend(substituted(model, unknown, line.formula));
        }
        show_quantity(&mut step, model, unknown, quantity, sides, &quantity.description);
    }
    step
}

/// `name = sides… = result`, where the result is a value, or coefficients if the quantity is linear.
fn show_quantity(
    step: &mut Step,
    model: &Model,
    unknown: Option<&Unknown>,
    quantity: &Quantity,
    mut sides: Vec<Math>,
    caption: &str,
) {
    let (name, value) = (math::name(&quantity.name), value_of(quantity));
    if let Some(unknown) = unknown.filter(|unknown| unknown.decides(quantity)) {
        let (formula, remark) = unknown.formula_of(quantity).unzip();
        sides.extend(formula);
        if sides.is_empty() {
            return step.say(
                "{}, which is worked out anew for each {}.",
                &[name.into(), unknown.name.clone().into()],
            );
        }
        return step.show_with(caption, chain([vec![name], sides].concat()), remark.unwrap_or_default());
    }
    let linear = quantity.is_random.then(|| solve::linear(&model.problem, quantity.node));
    let mut remark = Vec::new();
    match linear {
        Some(Some(linear)) if !linear.terms.is_empty() => {
            let combination = Combination::new(&model.problem, &linear, &quantity.unit);
            sides.push(combination.formula());
            remark = combination.remark(&name);
        }
        Some(None) if sides.is_empty() => {
            sides.push(value);
            remark = vec![words("(with the variables at their means)")];
        }
        Some(None) if quantity.value.is_finite() => {
            remark = vec![words("("), value.into(), words(" at the means)")]
        }
        Some(None) => {}
        _ => sides.push(value),
    }
    sides.insert(0, name);
    step.show_with(caption, chain(sides), remark);
}
