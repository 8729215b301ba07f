//! From the values of a sheet's names to its problem: modes, correlation, labels and units.

use std::collections::HashMap;
use std::sync::Arc;

use typed_index_collections::TiVec;

use super::display::{Palette, first_unit};
use super::lowering::Lowering;
use super::scope::Scope;
use super::value::Value;
use super::{Constant, Mode, Model, Plot, Problem, Quantity, Role, Settings, Sides, Variable, nataf};
use crate::kernel::{Graph, Joint, Node, NodeId};
use crate::sheet::{self, Correlation, ExprId, Fail, Line, Sheet, Span, Statement, excerpt};
use crate::units::Unit;

/// The quantities that could be worked out, and the model if all of them could.
pub fn model(
    lowering: &mut Lowering,
    sheet: &Arc<Sheet>,
    scope: &Arc<Scope>,
) -> (Vec<Quantity>, Option<Model>) {
    if scope.definitions.is_empty() && sheet.lines.iter().any(|line| !line.statement.names().is_empty()) {
        return (Vec::new(), None);
    }
    let palette = Palette::new(sheet);
    let known = quantities(lowering, &palette);
    let quantities: Vec<Quantity> = known.iter().flatten().cloned().collect();
    let mut model = Model {
        text: lowering.text.into(),
        sheet: sheet.clone(),
        problem: Problem {
            graph: Graph::default(),
            variables: TiVec::new(),
            joint: Joint::default(),
            correlations: Vec::new(),
            constants: quantities
                .iter()
                .filter(|quantity| quantity.constant.is_some())
                .map(constant)
                .collect(),
            modes: TiVec::new(),
            goal: None,
            settings: Settings::default(),
            origins: Vec::new(),
            divisors: Vec::new(),
        },
        warnings: Vec::new(),
        title: None,
        notes: Vec::new(),
        figure: None,
        plots: Vec::new(),
        constants: (0..known.len())
            .filter(|&index| known[index].as_ref().is_some_and(|one| one.constant.is_some()))
            .collect(),
        quantities: quantities.clone(),
        scope: scope.clone(),
    };
    let mut seen = HashMap::new();
    for (index, line) in sheet.lines.iter().enumerate() {
        let once = add_line(&mut model, lowering, line, &known, &palette);
        let first = once.map(|keyword| (keyword, *seen.entry(keyword).or_insert(index)));
        if let Some((keyword, first)) = first.filter(|first| first.1 != index) {
            let message = format!(
                "A sheet has only one `{keyword}` line, and there is already one on line {}.",
                first + 1
            );
            let error = sheet::Diagnostic::error(line.code, message);
            lowering.fail::<()>(error.with_fix("Make this one a comment", Span::at(line.code.start), "# "));
        }
    }
    let problem = problem(&model, lowering).filter(|_| quantities.len() == known.len());
    (quantities, problem.map(|problem| Model { problem, ..model }))
}

fn constant(quantity: &Quantity) -> Constant {
    Constant {
        name: quantity.name.clone(),
        description: quantity.description.clone(),
        unit: quantity.written.clone(),
        value: quantity.value,
        given: matches!(quantity.role, Role::Given),
    }
}

/// Adds what a line says, apart from its nodes. Gives its keyword if a sheet may have only one such line.
fn add_line(
    model: &mut Model,
    lowering: &mut Lowering,
    line: &Line,
    known: &[Option<Quantity>],
    palette: &Palette,
) -> Option<&'static str> {
    match &line.statement {
        Statement::Title(title) => {
            model.title = Some(title.text.clone()).filter(|title| !title.is_empty());
            return Some("title");
        }
        Statement::Figure(figure) => {
            model.figure = Some(figure.text.clone());
            return Some("figure");
        }
        Statement::Samples(samples, _) => {
            model.problem.settings.samples = *samples;
            return Some("samples");
        }
        Statement::Seed(seed, _) => {
            model.problem.settings.seed = *seed;
            return Some("seed");
        }
        Statement::Find(find) => {
            model.problem.goal = lowering.goal(find, known);
            return Some("find");
        }
        Statement::Note(note) => model.notes.push(note.text.clone()),
        Statement::Fail(fail) => model.problem.modes.push(mode(lowering, fail, known, palette)),
        Statement::Plot(line) => model.plots.extend(plot(lowering, line, known, palette)),
        _ => {}
    }
    None
}

/// For each definition, its quantity if it could be worked out.
fn quantities(lowering: &Lowering, palette: &Palette) -> Vec<Option<Quantity>> {
    let (sheet, scope) = (lowering.sheet, lowering.scope);
    let means: Vec<f64> = lowering.variables.iter().map(|read| read.distribution.mean()).collect();
    let sizes = lowering.graph.values(&means);
    // A stress is best shown in the unit of the strength that it is compared with.
    let mut rivals = vec![None; scope.definitions.len()];
    for (a, b) in sheet.conditions().filter_map(|condition| sheet.sides(condition)) {
        for (side, rival) in [(a, b), (b, a)] {
            scope.referents[side.0].into_iter().for_each(|index| rivals[index] = Some(rival));
        }
    }
    let mut known: Vec<Option<Quantity>> = vec![None; scope.definitions.len()];
    for &index in &scope.order {
        let (Some(value), definition) = (lowering.defined[index], &scope.definitions[index]) else {
            continue;
        };
        let (line, size) = (&sheet.lines[definition.line], sizes[value.node.index()]);
        let role = match (&line.statement, lowering.graph.node(value.node)) {
            (Statement::Unknown(_), _) => Role::Unknown,
            (Statement::Random(_), Node::Var(variable)) => {
                let read = &lowering.variables[variable];
                Role::Variable(Box::new(read.distribution.clone()), read.parameters.clone())
            }
            (Statement::Formula(_), _) if definition.uses.is_empty() => Role::Given,
            _ => Role::Derived,
        };
        let [trailing, display] = line.statement.units().map(|written| written.map(|written| &written.unit));
        let named = |part: ExprId| known[scope.referents[part.0]?].as_ref().map(|quantity| &quantity.written);
        let near = |formula: ExprId| first_unit(sheet, formula, value.dimension, &named);
        // A plain number has a unit only if it is still an angle or a percentage.
        let may_have_unit = !value.is_bare_for(value.dimension)
            || line.statement.formulas().first().is_some_and(|&first| sheet.literal(first).is_some());
        let is_scatter = |formula: &ExprId| {
            value.dimension.is_none()
                && !value.marks.percent
                && near(*formula).is_some_and(|unit| unit.symbol == "%")
        };
        let own = line
            .statement
            .formulas()
            .into_iter()
            .filter(|formula| !is_scatter(formula))
            .find_map(near)
            .filter(|_| may_have_unit);
        let is_as_written = matches!(role, Role::Given | Role::Variable(..));
        let unit = match display.or(trailing).or(own.filter(|_| is_as_written)) {
            Some(unit) => unit.clone(),
            None => {
                palette.choose(&value, size, rivals[index].filter(|_| may_have_unit).and_then(near).or(own))
            }
        };
        known[index] = Some(Quantity {
            name: definition.name.text.clone(),
            description: line.description(lowering.text).into(),
            line: definition.line,
            written: trailing.or(own.filter(|_| is_as_written || display.is_none())).unwrap_or(&unit).clone(),
            unit,
            role,
            value: size,
            is_random: value.is_random,
            node: value.node,
            constant: None,
        });
    }
    let constants =
        known.iter_mut().flatten().filter(|one| !one.is_random && !matches!(one.role, Role::Unknown));
    constants.enumerate().for_each(|(index, quantity)| quantity.constant = Some(index.into()));
    known
}

/// The unit to show formulas of one dimension in. The earlier ones have the first say.
fn unit_for(
    lowering: &Lowering,
    formulas: &[ExprId],
    value: &Value,
    known: &[Option<Quantity>],
    palette: &Palette,
) -> Unit {
    let named =
        |part: ExprId| known[lowering.scope.referents[part.0]?].as_ref().map(|quantity| &quantity.unit);
    let exact = |&formula: &ExprId| {
        named(formula).or(lowering.sheet.literal(formula).and_then(|literal| Some(&literal.1?.unit)))
    };
    let near =
        formulas.iter().find_map(|&formula| first_unit(lowering.sheet, formula, value.dimension, &named));
    match formulas.iter().find_map(exact) {
        Some(unit) => unit.clone(),
        None => palette.choose(value, 0.0, near.filter(|_| !value.is_bare_for(value.dimension))),
    }
}

/// A mode's labels. [`problem`] fills in its nodes.
fn mode(lowering: &mut Lowering, fail: &Fail, known: &[Option<Quantity>], palette: &Palette) -> Mode {
    let counts = (lowering.origins.len(), lowering.divisors.len());
    let is_sound = lowering.condition(fail.condition).is_some();
    lowering.origins.truncate(counts.0);
    lowering.divisors.truncate(counts.1);
    let pending = lowering.graph.constant(0.0);
    let sides = lowering.sheet.sides(fail.condition).filter(|_| is_sound).and_then(|(stress, strength)| {
        let common = lowering.alike(&[stress, strength], "compare")?;
        let is_zero = |side: ExprId| lowering.sheet.literal(side).is_some_and(|literal| literal.0 == 0.0);
        Some(Sides {
            stress: pending,
            strength: pending,
            stress_text: lowering.quote(stress),
            strength_text: lowering.quote(strength),
            unit: unit_for(lowering, &[strength, stress], &common, known, palette),
            general: is_zero(stress) || is_zero(strength),
        })
    });
    let label = fail.label.as_ref().map(|label| label.text.clone()).filter(|label| !label.is_empty());
    Mode { name: label.unwrap_or_else(|| lowering.quote(fail.condition)), margin: pending, sides }
}

fn plot(
    lowering: &mut Lowering,
    line: &sheet::Plot,
    known: &[Option<Quantity>],
    palette: &Palette,
) -> Option<Plot> {
    let value = lowering.number(line.quantity);
    let (constant, over) = lowering.varied(&line.over, known, "plot")?;
    let range = lowering.range(line.between, over)?;
    let named = lowering.scope.referents[line.quantity.0].and_then(|index| known[index].as_ref());
    Some(Plot {
        name: lowering.quote(line.quantity),
        description: named.map(|quantity| quantity.description.clone()).unwrap_or_default(),
        unit: unit_for(lowering, &[line.quantity], &value?, known, palette),
        constant,
        range,
        formula: line.quantity,
    })
}

/// The model's problem, with the nodes and values of this lowering.
pub fn problem(model: &Model, lowering: &mut Lowering) -> Option<Problem> {
    let (sheet, labels) = (lowering.sheet, &model.problem);
    let mut modes = TiVec::new();
    for (condition, mode) in sheet.conditions().zip(&labels.modes) {
        let Some(margin) = lowering.condition(condition) else { continue };
        let node = |side: ExprId| lowering.values[side.0].map_or(margin.node, |value| value.node);
        let sides = mode.sides.clone().zip(sheet.sides(condition));
        let sides = sides.map(|(sides, (stress, strength))| Sides {
            stress: node(stress),
            strength: node(strength),
            ..sides
        });
        modes.push(Mode { name: mode.name.clone(), margin: margin.node, sides });
    }
    let (pairs, joint) = joint(model, lowering)?;
    if lowering.has_errors()
        || modes.len() < labels.modes.len()
        || lowering.defined.iter().any(Option::is_none)
    {
        return None;
    }
    let variables = lowering.variables.iter().map(|read| &model.quantities[read.definition]);
    let value = |&definition: &usize| {
        lowering.defined[definition].and_then(|value| lowering.graph.as_constant(value.node))
    };
    let constants = labels.constants.iter().zip(model.constants.iter().map(value));
    let is_random = |origin: &&(NodeId, ExprId)| lowering.graph.as_constant(origin.0).is_none_or(f64::is_nan);
    let origin = |&(node, id): &(NodeId, ExprId)| {
        (node, format!("`{}` on line {}", lowering.quote(id), sheet.line_at(lowering.span(id).start) + 1))
    };
    Some(Problem {
        variables: variables
            .map(|one| Variable {
                name: one.name.clone(),
                description: one.description.clone(),
                unit: one.unit.clone(),
            })
            .collect(),
        joint,
        correlations: pairs.iter().map(super::Correlation::from_entry).collect(),
        constants: constants
            .map(|(old, value)| Constant { value: value.unwrap_or(old.value), ..old.clone() })
            .collect(),
        modes,
        goal: labels.goal.clone(),
        settings: labels.settings,
        origins: lowering.origins.iter().filter(is_random).map(origin).collect(),
        divisors: std::mem::take(&mut lowering.divisors),
        graph: std::mem::take(&mut lowering.graph),
    })
}

type Pair = (usize, usize, f64);

fn joint(model: &Model, lowering: &mut Lowering) -> Option<(Vec<Pair>, Joint)> {
    let (mut pairs, mut spans, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    for (index, line) in lowering.sheet.lines.iter().enumerate() {
        let Statement::Correlation(correlation) = &line.statement else { continue };
        let Some((a, b, rho)) = pair(lowering, correlation) else { continue };
        let first = *seen.entry((a.min(b), a.max(b))).or_insert(index);
        if first == index {
            pairs.push((a, b, rho));
            spans.push(line.code);
        } else {
            lowering.error::<()>(
                line.code,
                format!("This correlation is given twice: it is already on line {}.", first + 1),
            );
        }
    }
    // Fitting the copula is slow, and most constants leave the variables as they are.
    let is_same = |read: &super::variable::Read| matches!(model.quantities.get(read.definition).map(|old| &old.role), Some(Role::Variable(_, old)) if *old == read.parameters);
    let old = &model.problem;
    if old.correlations.iter().map(super::Correlation::entry).eq(pairs.iter().copied())
        && lowering.variables.len() == old.variables.len()
        && lowering.variables.iter().all(is_same)
    {
        return Some((pairs, old.joint.clone()));
    }
    let names =
        lowering.variables.iter().map(|read| lowering.scope.definitions[read.definition].name.text.as_str());
    let marginals = lowering.variables.iter().map(|read| read.distribution.clone()).collect();
    match nataf::joint(&names.collect::<Vec<_>>(), marginals, &pairs) {
        Ok(joint) => Some((pairs, joint)),
        Err(error) => {
            lowering.error(*error.pair.map_or(spans.last(), |pair| spans.get(pair))?, error.message)
        }
    }
}

/// `None` also where one of the two has no scatter, and so nothing to correlate.
fn pair(lowering: &mut Lowering, correlation: &Correlation) -> Option<Pair> {
    let rho = lowering.constant(correlation.value, "A correlation");
    let [a, b] = correlation.names.each_ref().map(|name| {
        let definition = lowering.look_up(name)?;
        let value = lowering.defined[definition]?;
        if !matches!(lowering.statement(definition), Statement::Random(_)) {
            let message = format!(
                "Only random variables, defined with `~`, have a correlation, and `{}` is not one.",
                excerpt(&name.text)
            );
            return lowering.error(name.span, message);
        }
        if let Node::Var(index) = lowering.graph.node(value.node) { Some(index) } else { None }
    });
    let rho = rho?.1;
    lowering.check_plain(correlation.value, "A correlation")?;
    if rho.abs() > 1.0 {
        return lowering.error(lowering.span(correlation.value), "A correlation must be between −1 and 1.");
    } else if a? == b? {
        return lowering.error(
            correlation.names[1].span,
            "A correlation is between two different variables, not one and itself.",
        );
    }
    Some((a?, b?, rho))
}
