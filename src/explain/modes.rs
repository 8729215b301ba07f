//! Each failure mode from its margin to its probability, and the modes together.

use super::closed::{from_moments, lognormal, threshold};
use super::document::{Step, words};
use super::formula::{substituted, symbolic, term};
use super::linear::Combination;
use super::math::{self, DIGITS, Math, call, chain, letter, number, pf, relation, row};
use super::{sampling, search};
use crate::model::{ModeId, Model, Problem};
use crate::numeric::Interval;
use crate::sheet::{ExprId, excerpt};
use crate::solve::{Estimate, Results, Trust, Working, show};
use crate::units::{self, Unit};

/// The most modes that are worked in full.
pub const MAX_MODES: usize = 12;

/// One mode's margin, or the system's.
pub struct Margin<'a> {
    pub problem: &'a Problem,
    pub symbol: Math,
    pub unit: Unit,
    /// It joins several comparisons, which may be of unlike quantities, so it has no unit to be shown in.
    pub is_compound: bool,
    pub is_system: bool,
    /// The steps from the symbol to its formula.
    definition: Vec<Math>,
}

impl<'a> Margin<'a> {
    /// Y, unless the sheet has a Y of its own. `mode` is `None` for the system.
    pub fn new(model: &'a Model, mode: Option<ModeId>) -> Self {
        let is_free = |letter: &&str| {
            model
                .quantities
                .iter()
                .all(|one| !one.name.starts_with(letter) || super::split_name(&one.name).0 != **letter)
        };
        let symbol = letter(["Y", "G", "Z", "W"].into_iter().find(is_free).unwrap_or("Υ"));
        let problem = &model.problem;
        let index = mode.filter(|_| problem.modes.len() > 1).map(|mode| math::count(mode.index() as u64 + 1));
        let symbol = index.map_or(symbol.clone(), |index| math::subscript(symbol, index));
        let unit = mode.and_then(|mode| problem.modes[mode].sides.as_ref()).map(|sides| sides.unit.clone());
        Self {
            problem,
            definition: vec![symbol.clone()],
            symbol,
            is_compound: unit.is_none(),
            is_system: mode.is_none(),
            unit: unit.unwrap_or_default(),
        }
    }

    pub fn failure(&self) -> Math {
        call("Pr", relation(self.symbol.clone(), '<', math::count(0)))
    }
}

pub fn steps(model: &Model, results: &Results) -> Vec<Step> {
    let (count, likeliest) = (results.modes.len(), results.most_likely());
    let conditions = results.modes.keys().zip(model.sheet.conditions());
    let last = ModeId::from(MAX_MODES - 1);
    let shown = conditions.filter(|&(mode, _)| mode < last || mode == likeliest.max(last));
    let mut steps: Vec<Step> =
        shown.map(|(mode, condition)| one_mode(model, results, mode, condition)).collect();
    steps.extend((count > 1).then(|| system(model, results)));
    steps
}

fn one_mode(model: &Model, results: &Results, mode: ModeId, condition: ExprId) -> Step {
    let result = &results.modes[mode];
    let is_labelled = result.name != excerpt(model.sheet[condition].span.of(&model.text));
    let mut title = if results.modes.len() > 1 {
        format!("Mode {}", mode.index() + 1)
    } else {
        "Probability of failure".into()
    };
    title.extend(is_labelled.then(|| format!(": {}", excerpt(&result.name))));
    let (mut step, mut margin) = (Step::new(&title), Margin::new(model, Some(mode)));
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
            for set in [symbolic, substituted] {
                let sides = [(false, strength), (true, stress)].into_iter().filter(|side| !is_zero(side.1));
                let terms = sides.map(|(less, side)| set(model, side).map(|side| (less, if less { term(side) } else { side })));
                margin.definition.extend(terms.collect::<Option<_>>().map(math::sum));
            }
        }
        None => step.say(
            "Failure is {}. Each comparison has a margin, and the mode's margin {} is the least of them for “or” and \
             the greatest for “and”.",
            &[written, margin.symbol.clone().into()],
        ),
    }
    working(&mut step, margin, &result.estimate);
    let mut index = vec![letter("β")];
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
    step.blocks.push(super::document::Block::Paragraph(summary));
    step
}

fn system(model: &Model, results: &Results) -> Step {
    let mut step = Step::new("The modes together");
    step.table(vec![words("Mode"), pf().into(), letter("β").into()], results.modes.len(), &|index| {
        let mode = &results.modes[ModeId::from(index)];
        vec![
            words(&excerpt(&mode.name)),
            shown(&show::pf(&mode.estimate)).into(),
            shown(&show::beta(&mode.estimate)).into(),
        ]
    });
    let likeliest = &results.modes[results.most_likely()];
    if likeliest.estimate.trust != Trust::Bound {
        step.say("The most likely mode is “{}”.", &[words(&excerpt(&likeliest.name))]);
    }
    let margin = Margin::new(model, None);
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
    working(&mut step, margin, &results.system);
    step
}

/// A formatted result, which may be a bound such as "< 3×10⁻⁷".
pub fn shown(result: &str) -> Math {
    if result.contains(' ') { math::result(row(Vec::new()), result) } else { math::printed(result) }
}

/// `pf = sides… = result`
pub fn show_pf(step: &mut Step, sides: Vec<Math>, estimate: &Estimate) {
    step.show(math::result(chain([vec![pf()], sides].concat()), &show::pf(estimate)));
}

/// Φ⁻¹(p)
pub fn normal_quantile(probability: Math) -> Math {
    row(vec![math::power(Math::Function("Φ"), number(-1.0)), math::brackets(probability)])
}

/// Φ(−β)
pub fn tail(beta: f64) -> Math {
    call("Φ", number(-beta))
}

fn working(step: &mut Step, mut margin: Margin, estimate: &Estimate) {
    let (problem, symbol) = (margin.problem, margin.symbol.clone());
    let mut definition = std::mem::take(&mut margin.definition);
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
        Working::Lognormal { log_margin, moments } => {
            lognormal(step, &margin, log_margin, *moments, estimate)
        }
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
        Working::Form { points } => search::form(step, &margin, points, estimate),
        Working::Sorm { points, curvatures, breitung, hohenbichler } => {
            let formulas = [("Breitung", *breitung), ("Hohenbichler", *hohenbichler)];
            search::sorm(step, &margin, points, curvatures, &formulas, estimate)
        }
        Working::Crude { samples, failures } => sampling::crude(step, &margin, *samples, *failures, estimate),
        Working::Importance { points, samples, failures, cov } => {
            sampling::importance(step, &margin, points, *samples, *failures, *cov, estimate)
        }
        Working::Subset { runs, samples_per_level, levels, cov } => {
            sampling::subset(step, &margin, *runs, *samples_per_level, levels, *cov, estimate)
        }
    }
    sampling::checks(step, estimate);
}
