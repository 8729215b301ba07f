//! A given number or a variable that nothing uses, such as a correlation written as `rho_ab = 0.5`.

use typed_index_collections::TiVec;

use crate::model::cause::{self, Diagnostic, Warning};
use crate::model::scope::DefinitionId;
use crate::model::source::Source;
use crate::sheet::{MAX_DIAGNOSTICS, Statement, Word, excerpt};

pub fn check(source: Source) -> Vec<Diagnostic> {
    let (sheet, scope) = (source.sheet, source.scope);
    let mut is_used: TiVec<DefinitionId, bool> = vec![false; scope.definitions.len()].into();
    for statement in sheet.lines.iter().map(|line| &line.statement) {
        // A correlation alone does not make a variable matter.
        let varied = match statement {
            Statement::Find(find) => scope.find(&find.name.text),
            Statement::Plot(plot) => scope.find(&plot.over.text),
            _ => None,
        };
        let in_formulas = statement.formulas().into_iter().flat_map(|formula| scope.used_by(sheet, formula));
        in_formulas.chain(varied).for_each(|used| is_used[used] = true);
    }
    let unused = scope.definitions.keys().filter(|&definition| !is_used[definition]);
    let has_modes = sheet.conditions().next().is_some();
    unused.filter_map(|definition| warning(source, definition, has_modes)).take(MAX_DIAGNOSTICS).collect()
}

/// A formula may be there only to be read, and so may any name in a sheet with no modes.
fn warning(source: Source, definition: DefinitionId, has_modes: bool) -> Option<Diagnostic> {
    let name = source.name(definition);
    let unused = || cause::at(name.span, Warning::Unused(excerpt(&name.text)));
    match source.statement(definition) {
        Statement::Formula(line) if matches!(name.text.as_str(), "samples" | "seed") => {
            let sign = name.span.gap(source.span(line.formula));
            Some(cause::at(name.span, Warning::SettingAsConstant(name.text.clone())).with_fix(
                "Make it the setting",
                sign,
                ": ",
            ))
        }
        Statement::Formula(line) if has_modes && source.sheet.literal(line.formula).is_some() => {
            Some(correlated(source, name).into_iter().fold(unused(), |warning, (a, b)| {
                warning.offering(name.span, &format!("correlation({a}, {b})"))
            }))
        }
        Statement::Random(_) if has_modes => Some(unused()),
        _ => None,
    }
}

/// The two variables that a name such as `rho_ab` or `ρ_a_b` spells.
fn correlated<'a>(source: Source, name: &'a Word) -> Option<(&'a str, &'a str)> {
    let pair = ["rho", "ρ", "corr", "r"]
        .iter()
        .find_map(|start| name.text.strip_prefix(start))?
        .trim_start_matches('_');
    let is_variable = |name: &str| {
        source.scope.find(name).is_some_and(|one| matches!(source.statement(one), Statement::Random(_)))
    };
    let cuts = pair.char_indices().map(|(cut, _)| (&pair[..cut], pair[cut..].trim_start_matches('_')));
    cuts.into_iter().find(|&(a, b)| a != b && is_variable(a) && is_variable(b))
}
