//! The results as plain text.

use crate::Answer;
use crate::model::{Problem, Sense};
use crate::numeric::Interval;
use crate::solve::{self, Design, Doubt, Estimate, Results, Trust, Working, show};
use crate::units::number;

/// One very long name must not pad every other line to its length.
const WIDEST_COLUMN: usize = 200;

pub fn report(Answer { model, report }: &Answer) -> String {
    let mut paragraphs: Vec<String> = model.title.iter().map(|title| format!("{title}\n")).collect();
    let doubts = solve::doubts(model, report);
    let in_doubt = !doubts.is_empty();
    paragraphs.push(results(&model.problem, &report.results, in_doubt));
    // The headline is the answer to the `find`, if there is one.
    let headline = paragraphs.len() - usize::from(!matches!(report.design, Some(Ok(_))));
    if let Some(Ok(found)) = &report.design {
        paragraphs.extend(design(&model.problem, found, in_doubt));
    }
    paragraphs[headline].extend(doubts.iter().map(doubt));
    let warnings: String =
        solve::warnings(model, report).iter().map(|warning| format!("warning: {warning}\n")).collect();
    paragraphs.extend((!warnings.is_empty()).then_some(warnings));
    paragraphs.join("\n")
}

fn doubt(Doubt { line, message, fixes, .. }: &Doubt) -> String {
    let fixes: String = fixes.iter().map(|fix| format!("  fix: {}\n", fix.label)).collect();
    format!("doubt: line {line}: {message}\n{fixes}")
}

/// Text from a sheet must not reach the terminal as an escape sequence.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

fn design(problem: &Problem, design: &Design, in_doubt: bool) -> Vec<String> {
    let Some(goal) = &problem.goal else { return Vec::new() };
    let constant = &problem.constants[goal.constant];
    let (name, value) = (&constant.name, show::design_value(problem, design));
    let extreme = if goal.sense == Sense::Min { "Least" } else { "Greatest" };
    let scope = if goal.system { "system " } else { "" };
    let governing = &problem.modes[design.governing].name;
    let heading = format!(
        "{extreme} {name} for {scope}pf ≤ {}: {value}, governed by {governing}\n",
        number(goal.pf, 3)
    );
    let limit = |limit: &Option<f64>| {
        limit.map_or("no limit".into(), |limit| {
            format!("{name} {}", show::limit(problem, goal, design, limit))
        })
    };
    let limits = problem
        .modes
        .iter()
        .zip(&design.limits)
        .map(|(mode, own)| vec![format!("  {}", mode.name), limit(own)]);
    let mut paragraphs = vec![heading + &table(limits.collect())];
    let at = |value: f64, there: &Results| {
        format!(
            "At {name} = {}\n{}",
            show::trial_value(problem, goal, value, design.digits),
            results(problem, there, in_doubt)
        )
    };
    paragraphs.push(at(design.value, &design.results));
    paragraphs.extend(design.other_way.iter().map(|(other, there)| at(*other, there)));
    paragraphs
}

fn results(problem: &Problem, results: &Results, in_doubt: bool) -> String {
    let mut rows = vec![["Mode", "pf", "beta", "Trust", "Method", "Notes"].map(String::from).into()];
    rows.extend(results.modes.iter().map(|mode| estimate_row(&mode.name, &mode.estimate, in_doubt)));
    // Cases to compare are not parts of a system, so their union means nothing.
    if results.modes.len() == 1 || problem.settings.alternatives {
        return table(rows);
    }
    rows.push(estimate_row("System", &results.system, in_doubt));
    format!("{}Most likely: {}\n", table(rows), results.modes[results.most_likely()].name)
}

fn estimate_row(name: &str, estimate: &Estimate, in_doubt: bool) -> Vec<String> {
    let formula =
        |formula: &solve::Formula| formula.as_ref().map_or("does not apply".into(), |pf| number(*pf, 3));
    let notes = match (&estimate.working, estimate.interval) {
        (Working::Sorm { breitung, hohenbichler, .. }, _) => {
            format!("Breitung {}, Hohenbichler {}", formula(breitung), formula(hohenbichler))
        }
        _ if estimate.trust == Trust::Bound => {
            format!("no failure in {} samples", number(estimate.evaluations as f64, 3))
        }
        (_, Some(Interval { low, high })) if estimate.trust != Trust::Exact => {
            format!("95% interval {} to {}", number(low, 3), number(high, 3))
        }
        _ => show::odds(estimate.pf),
    };
    vec![
        name.into(),
        show::pf(estimate),
        show::beta(estimate),
        if in_doubt { Doubt::BADGE } else { estimate.trust.key() }.into(),
        estimate.method.key().into(),
        notes,
    ]
}

/// Rows of cells in aligned columns.
pub fn table(rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> =
        (0..rows.first().map_or(0, Vec::len)).map(|column| width(column).min(WIDEST_COLUMN)).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        format!("{}\n", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
