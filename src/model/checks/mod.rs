//! Checks for sheets that are valid, but most likely do not say what was meant. Each file is one pass over the
//! finished terms, and changes nothing.

mod angles;
mod bare_numbers;
mod comments;
mod conditions;
mod conversions;
mod hertz;
mod notation;
mod parameters;
mod squared_sizes;
mod temperatures;
mod unused;

use std::collections::HashSet;

use super::cause::Diagnostic;
use super::compile::Arguments;
use super::template::TermId;
use super::units::Typed;
use crate::sheet::MAX_DIAGNOSTICS;

pub fn run(typed: Typed, variables: &[Arguments]) -> Vec<Diagnostic> {
    let (bare_numbers, temperatures) = (bare_numbers::Pass::new(typed), temperatures::Pass::new(typed));
    let hertz = hertz::Pass::new(typed);
    // A term gets the warning of the first of these that has one.
    let checks: [&dyn Fn(TermId) -> Option<Diagnostic>; 8] = [
        &|term| conversions::check(typed, term),
        &|term| hertz.check(term),
        &|term| temperatures.check(term),
        &|term| angles::check(typed, term),
        &|term| bare_numbers.check(term),
        &|term| comments::check(typed, term),
        &|term| conditions::check(typed, term),
        &|term| notation::check(typed, term),
    ];
    let sound_terms = typed.units.keys().filter(|&term| typed.units[term].is_some());
    let in_terms = sound_terms.filter_map(|term| checks.iter().find_map(|check| check(term)));
    // A part that several formulas use is blamed once.
    let mut places = HashSet::new();
    let in_terms = in_terms
        .filter(|warning| places.insert((warning.span.start, warning.span.end)))
        .take(MAX_DIAGNOSTICS);
    let in_sizes = typed.units.iter().all(Option::is_some).then(|| squared_sizes::check(typed)).flatten();
    let in_variables = variables.iter().flat_map(|arguments| parameters::check(typed, arguments));
    in_terms.chain(in_variables).chain(notation::check_lines(typed.source)).chain(in_sizes).collect()
}

pub use unused::check as unused_names;
