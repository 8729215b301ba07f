//! Checks for sheets that are valid, but most likely do not say what was meant. Each file is one pass over the
//! finished terms, and changes nothing.

mod angles;
mod conversions;
mod notation;
mod parameters;
mod temperatures;

use super::cause::Diagnostic;
use super::compile::Arguments;
use super::template::TermId;
use super::units::Typed;
use crate::sheet::MAX_DIAGNOSTICS;

/// A term gets the warning of the first of these that has one.
const TERM_CHECKS: [fn(Typed, TermId) -> Option<Diagnostic>; 4] =
    [conversions::check, temperatures::check, angles::check, notation::check];

pub fn run(typed: Typed, variables: &[Arguments]) -> Vec<Diagnostic> {
    let sound_terms = typed.units.keys().filter(|&term| typed.units[term].is_some());
    let in_terms = sound_terms.filter_map(|term| TERM_CHECKS.iter().find_map(|check| check(typed, term)));
    let in_variables = variables.iter().flat_map(|arguments| parameters::check(typed, arguments));
    in_terms.take(MAX_DIAGNOSTICS).chain(in_variables).chain(notation::check_lines(typed.source)).collect()
}
