//! The sentence that answers the question.

use crate::model::{Model, Problem, Sense};
use crate::sheet::{Measure, excerpt};
use crate::solve::{Estimate, ModeResult, Report, Results, Trust, show};
use crate::units::number;

/// Outside this range, odds such as "1 in 400" say nothing that pf does not.
const WORTH_ODDS: std::ops::Range<f64> = 1e-15..0.995;

/// The most alternatives that the sentence lists.
const MOST_CASES: usize = 3;

pub fn conclusion(model: &Model, report: &Report) -> String {
    let (problem, results) = (&model.problem, &report.results);
    let (Some(goal), Some(find), Some(design)) = (&problem.goal, model.sheet.find(), &report.design) else {
        return format!("The {}.", probability(problem, results));
    };
    let constant = &problem.constants[goal.constant];
    let name = excerpt(&constant.name);
    let Ok(design) = design else {
        return format!(
            "No value of {name} was found that meets the target. As the sheet stands, the {}.",
            probability(problem, results)
        );
    };
    let whose = match (results.modes.len(), goal.system) {
        (1, _) => "the",
        (_, true) => "the system's",
        (_, false) if problem.settings.alternatives => "each case's",
        (_, false) => "each mode's",
    };
    let target = match find.measure {
        Measure::Pf => format!("probability of failure at or below {}", number(goal.pf, 6)),
        Measure::Reliability => format!("reliability at or above {}%", number(100.0 - 100.0 * goal.pf, 14)),
        Measure::Beta => format!("reliability index at or above {}", number(goal.beta, 6)),
    };
    let described = if constant.description.is_empty() {
        name
    } else {
        format!("{name} ({})", excerpt(&constant.description))
    };
    let limit = if goal.sense == Sense::Min { "must be at least" } else { "may be at most" };
    let governing = excerpt(&design.results.modes[design.governing].name);
    let governs = if results.modes.len() > 1 && !goal.system {
        format!("; “{governing}” governs")
    } else {
        String::new()
    };
    format!("To keep {whose} {target}, {described} {limit} {}{governs}.", show::design_value(problem, design))
}

/// A clause that follows "the".
fn probability(problem: &Problem, results: &Results) -> String {
    if problem.settings.alternatives && results.modes.len() > 1 {
        return cases(results);
    }
    let system = &results.system;
    let is_plain = system.trust != Trust::Bound && WORTH_ODDS.contains(&system.pf);
    let odds = if is_plain { format!(", or {}", show::odds(system.pf)) } else { String::new() };
    let likeliest = &results.modes[results.most_likely()];
    let mode =
        if results.modes.len() > 1 && likeliest.estimate.trust != Trust::Bound && likeliest.estimate.pf > 0.0
        {
            format!(
                "; the most likely mode is “{}”, at {}",
                excerpt(&likeliest.name),
                in_words(&likeliest.estimate)
            )
        } else {
            String::new()
        };
    let verb = if system.trust == Trust::Estimate { "is estimated at" } else { "is" };
    format!("probability of failure {verb} {}{odds}{mode}", in_words(system))
}

/// Every case's probability or, of many, the least and the greatest.
fn cases(results: &Results) -> String {
    let case = |mode: &ModeResult| format!("{} for “{}”", in_words(&mode.estimate), excerpt(&mode.name));
    let safest = results.modes.iter().max_by(|a, b| a.estimate.beta.total_cmp(&b.estimate.beta));
    if let Some(safest) = safest.filter(|_| results.modes.len() > MOST_CASES) {
        let riskiest = &results.modes[results.most_likely()];
        return format!("probability of failure runs from {} to {}", case(safest), case(riskiest));
    }
    let mut each: Vec<String> = results.modes.iter().map(case).collect();
    let last = each.pop().unwrap_or_default();
    format!("probability of failure is {} and {last}", each.join(", "))
}

fn in_words(estimate: &Estimate) -> String {
    show::pf(estimate).replace('<', "less than").replace('>', "more than")
}
