//! Each failure mode from its margin to its probability, and the modes together.

use super::document::{Block, Step, words};
use super::formula::{substituted, symbolic, term};
use super::margin::{MAX_MODES, Margin};
use super::math::{self, Math, chain, number, pf, relation, row, symbol};
use super::probability::{normal_quantile, shown};
use super::unknown::Unknown;
use super::working::working;
use crate::model::{ModeId, Model, Problem};
use crate::numeric::Interval;
use crate::sheet::{ExprId, excerpt};
use crate::solve::{Results, Trust, Working, show};

pub fn steps(model: &Model, results: &Results) -> Vec<Step> {
    let (count, likeliest) = (results.modes.len(), results.most_likely());
    let conditions = results.modes.keys().zip(model.sheet.conditions());
    let last = ModeId::from(MAX_MODES - 1);
    let shown = conditions.filter(|&(mode, _)| mode < last || mode == likeliest.max(last));
    let mut steps: Vec<Step> =
        shown.map(|(mode, condition)| one_mode(model, results, mode, condition)).collect();
    if count > 1 {
        let problem = &model.problem;
        steps.push(if problem.settings.alternatives {
            comparison(results)
        } else {
            system(problem, results)
        });
    }
    steps
}

/// What a `fail` line is called.
pub fn kind(problem: &Problem) -> &'static str {
    if problem.settings.alternatives { "Case" } else { "Mode" }
}

/// "Mode 2: Pin B", or `only` in place of the number where there is one mode.
pub fn title(model: &Model, results: &Results, mode: ModeId, condition: ExprId, only: &str) -> String {
    let result = &results.modes[mode];
    let is_labelled = result.name != excerpt(model.sheet[condition].span.of(&model.text));
    let mut title = if results.modes.len() > 1 {
        format!("{} {}", kind(&model.problem), mode.index() + 1)
    } else {
        only.into()
    };
    title.extend(is_labelled.then(|| format!(": {}", excerpt(&result.name))));
    title
}

/// Says what failure is, and gives the sides of the margin's definition: its symbol, names, and then numbers.
pub fn define_margin(
    step: &mut Step,
    model: &Model,
    unknown: Option<&Unknown>,
    margin: &Margin,
    condition: ExprId,
) -> Vec<Math> {
    let mut definition = vec![margin.symbol.clone()];
    let written = symbolic(model, condition).map_or_else(|| words("the sheet's condition holds"), Into::into);
    let negative = relation(margin.symbol.clone(), '<', math::count(0)).into();
    match model.sheet.sides(condition) {
        Some((stress, strength)) => {
            let is_zero = |side| model.sheet.literal(side).is_some_and(|literal| literal.0 == 0.0);
            if is_zero(stress) || is_zero(strength) {
                step.say("Failure is {}, that is {}, where the margin is", &[written, negative]);
            } else {
                step.say("Failure is {}, that is {}, where the margin is strength minus stress:", &[written, negative]);
            }
            let sets: [&dyn Fn(ExprId) -> Option<Math>; 2] = [&|side| symbolic(model, side), &|side| substituted(model, unknown, side)];
            for set in sets {
                let sides = [(false, strength), (true, stress)].into_iter().filter(|side| !is_zero(side.1));
                let terms = sides.map(|(less, side)| set(side).map(|side| (less, if less { term(side) } else { side })));
                definition.extend(terms.collect::<Option<_>>().map(math::sum));
            }
        }
        None => step.say(
            "Failure is {}. Each comparison has a margin, and the mode's margin {} is the least of them for “or” and \
             the greatest for “and”.",
            &[written, margin.symbol.clone().into()],
        ),
    }
    definition
}

fn one_mode(model: &Model, results: &Results, mode: ModeId, condition: ExprId) -> Step {
    let (result, margin) = (&results.modes[mode], Margin::new(&model.problem, Some(mode)));
    let mut step = Step::new(&title(model, results, mode, condition, "Probability of failure"));
    let definition = define_margin(&mut step, model, None, &margin, condition);
    working(&mut step, &margin, definition, &result.estimate);
    let mut index = vec![symbol("β")];
    if !matches!(result.estimate.working, Working::Normal { .. }) {
        index.push(row(vec![Math::Minus, normal_quantile(pf())]));
    }
    let mut summary = vec![
        words("The reliability index is "),
        math::result(chain(index), &show::beta(&result.estimate)).into(),
    ];
    if let Some(factor) = result.safety_factor {
        summary.extend([words(", and the safety factor at the means is "), number(factor).into()]);
    }
    summary.push(words("."));
    step.blocks.push(Block::Paragraph(summary));
    step
}

fn each_result(step: &mut Step, kind: &str, results: &Results) {
    step.table(vec![words(kind), pf().into(), symbol("β").into()], results.modes.len(), &|index| {
        let mode = &results.modes[ModeId::from(index)];
        vec![
            words(&excerpt(&mode.name)),
            shown(&show::pf(&mode.estimate)).into(),
            shown(&show::beta(&mode.estimate)).into(),
        ]
    });
}

fn comparison(results: &Results) -> Step {
    let mut step = Step::new("The cases compared");
    step.tell(
        "The cases are alternatives, not parts of one system, so their probabilities are not combined.",
    );
    each_result(&mut step, "Case", results);
    step
}

pub fn system(problem: &Problem, results: &Results) -> Step {
    let mut step = Step::new("The modes together");
    each_result(&mut step, "Mode", results);
    let likeliest = &results.modes[results.most_likely()];
    if likeliest.estimate.trust != Trust::Bound {
        step.say("The most likely mode is “{}”.", &[words(&excerpt(&likeliest.name))]);
    }
    let margin = Margin::new(problem, None);
    step.say(
        "The part fails if any mode does, so its margin {} is the least of theirs.",
        &[margin.symbol.clone().into()],
    );
    if let Some(bounds) = &results.bounds {
        let between =
            |Interval { low, high }: Interval| relation(relation(number(low), '≤', pf()), '≤', number(high));
        step.show_with("Simple bounds", between(bounds.simple), Vec::new());
        if let Some(ditlevsen) = bounds.ditlevsen.filter(|&pair| between(pair) != between(bounds.simple)) {
            step.show_with("Ditlevsen's bounds, from the modes in pairs", between(ditlevsen), Vec::new());
        }
    }
    working(&mut step, &margin, Vec::new(), &results.system);
    step
}
