//! A `find`: the target, each mode's limit, the one that governs, and the rounding.

use super::document::{Step, words};
use super::inequality::{Trials, logarithmic_ratio};
use super::linear::units_remark;
use super::margin::{MAX_MODES, Margin};
use super::math::{self, GIVEN_DIGITS, Math, letter, number, pf, relation, row};
use super::probability::{shown, tail};
use crate::model::{Candidates, Goal, ModeId, Model, Sense};
use crate::sheet::{Measure, excerpt};
use crate::solve::{Design, NoDesign, Results, Working, show};
use crate::units;

pub fn step(model: &Model, written: &Results, design: &Result<Design, NoDesign>) -> Option<Step> {
    let goal = model.problem.goal.as_ref()?;
    let name = math::name(&model.problem.constants[goal.constant].name);
    let mut step = Step::new("Design");
    let bound = match (goal.system, written.modes.len()) {
        (_, 1) => "",
        (true, _) => " for the modes together",
        (false, _) => " for each mode",
    };
    let sense = words(if goal.sense == Sense::Min { "least" } else { "greatest" });
    step.say("Find the {} {} that meets the target{}:", &[sense, name.clone().into(), words(bound)]);
    let limit = math::printed(&units::number(goal.pf, GIVEN_DIGITS));
    let at_most = match model.sheet.find()?.measure {
        Measure::Pf => vec![limit, tail(goal.beta)],
        Measure::Beta => vec![tail(goal.beta), number(goal.pf)],
        Measure::Reliability => {
            vec![
                relation(math::count(1), '−', math::printed(&units::number(1.0 - goal.pf, 14))),
                limit,
                tail(goal.beta),
            ]
        }
    };
    step.show(relation(pf(), '≤', math::chain(at_most)));
    step.say("That is {}.", &[relation(letter("β"), '≥', number(goal.beta)).into()]);
    match design {
        Ok(design) => {
            limits(&mut step, model, goal, written, design, &name);
            rounding(&mut step, model, goal, design, &name);
        }
        Err(reason) => step.tell(&reason.describe(&model.problem)),
    }
    Some(step)
}

fn limits(step: &mut Step, model: &Model, goal: &Goal, written: &Results, design: &Design, name: &Math) {
    let (modes, unit) = (&design.results.modes, &model.problem.constants[goal.constant].unit);
    let limit = |si: f64| {
        let (sign, limit) = show::safe_limit(&model.problem, goal, design, si);
        relation(name.clone(), sign, math::quantity(limit * unit.factor, unit, design.digits))
    };
    let is_normal = |mode: ModeId| matches!(modes[mode].estimate.working, Working::Normal { .. });
    let trials =
        modes.keys().any(is_normal).then(|| Trials::new(model, goal.constant, design.continuous)).flatten();
    let shown_modes = modes.keys().filter(|&mode| mode.index() < MAX_MODES || mode == design.governing);
    for mode in shown_modes {
        let (margin, title) =
            (Margin::new(model, Some(mode)), if modes.len() > 1 { modes[mode].name.as_str() } else { "" });
        let Some(root) = design.limits[mode] else {
            step.say("“{}” sets no limit on {}.", &[words(&excerpt(&modes[mode].name)), name.clone().into()]);
            continue;
        };
        let at = |function: Math| row(vec![function, math::brackets(name.clone())]);
        let mut sides = vec![at(letter("β"))];
        let mut remark = vec![words("(solved numerically)")];
        if is_normal(mode) {
            sides = vec![math::fraction(math::mean_of(&margin.symbol), math::sd_of(&margin.symbol))];
            if let Some(ratio) =
                trials.as_ref().and_then(|trials| trials.ratio(mode, name, unit, &margin.unit))
            {
                sides.push(ratio);
                remark = units_remark(vec![(name.clone(), unit)]);
            }
        } else if let Working::Lognormal { moments, .. } = written.modes[mode].estimate.working {
            let value = model.problem.constants[goal.constant].value / unit.factor;
            if let Some(ratio) = logarithmic_ratio(moments, value, root / unit.factor, goal.beta, name) {
                sides.push(ratio);
                remark = units_remark(vec![(name.clone(), unit)]);
            }
        }
        let inequality = relation(math::chain(sides), '≥', number(goal.beta));
        step.show_with(title, relation(inequality, '⇒', limit(root)), remark);
    }
    step.left_out(modes.len().saturating_sub(MAX_MODES + usize::from(design.governing.index() >= MAX_MODES)));
    let (governing, overall) = (words(&excerpt(&modes[design.governing].name)), limit(design.continuous));
    let is_a_mode_limit = design.limits[design.governing].is_some_and(|root| limit(root) == overall);
    if goal.system && modes.len() > 1 {
        step.say(
            "Together the modes need {}, where “{}” is the most likely of them.",
            &[overall.into(), governing],
        );
    } else if !is_a_mode_limit {
        step.say("Within the range that is allowed, the target is met for {}.", &[overall.into()]);
    } else if modes.len() > 1 {
        step.say("“{}” governs: {}.", &[governing, overall.into()]);
    }
}

fn rounding(step: &mut Step, model: &Model, goal: &Goal, design: &Design, name: &Math) {
    let unit = &model.problem.constants[goal.constant].unit;
    let at = |si: f64| relation(name.clone(), '=', math::quantity(si, unit, GIVEN_DIGITS));
    let chosen = at(show::design_number(&model.problem, design) * unit.factor);
    let way = words(if goal.sense == Sense::Min { "up" } else { "down" });
    match goal.candidates {
        Candidates::Continuous => return,
        Candidates::Step(size) if size == 1.0 && unit.symbol.is_empty() => {
            step.say("Rounding {} to a whole number gives {}. As a check:", &[way, chosen.into()]);
        }
        Candidates::Step(size) => {
            let size = math::quantity(size, unit, GIVEN_DIGITS);
            step.say(
                "Rounding {} to a multiple of {} gives {}. As a check:",
                &[way, size.into(), chosen.into()],
            );
        }
        Candidates::Among(_) => {
            step.say("The next size {} in the list is {}. As a check:", &[way, chosen.into()])
        }
    }
    let other = design.other_way.as_ref().map(|other| (other.0, &other.1));
    let tried: Vec<(f64, &Results)> = [(design.value, &design.results)].into_iter().chain(other).collect();
    step.table(
        vec![name.clone().into(), pf().into(), letter("β").into(), words("Target")],
        tried.len(),
        &|index| {
            let (value, results) = tried[index];
            let estimate =
                if goal.system { &results.system } else { &results.modes[results.most_likely()].estimate };
            let cells = [
                math::quantity(value, unit, GIVEN_DIGITS),
                shown(&show::pf(estimate)),
                shown(&show::beta(estimate)),
            ];
            cells
                .into_iter()
                .map(Into::into)
                .chain([words(if index == 0 { "met" } else { "not met" })])
                .collect()
        },
    );
}
