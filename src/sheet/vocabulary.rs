//! The built-in constants, and suggestions for a misspelt word.

use std::f64::consts::{E, PI};

use crate::units;

/// The value of a constant that needs no definition.
pub fn built_in(name: &str) -> Option<f64> {
    match name {
        "pi" | "π" => Some(PI),
        "e" => Some(E),
        _ => None,
    }
}

/// Longer words are not compared, since the edit distance takes time quadratic in their length.
const MAX_COMPARED_BYTES: usize = 40;
/// A suggestion may differ by one edit in this many characters. With more, unrelated names would match.
const CHARACTERS_PER_EDIT: usize = 3;
/// A shorter word is one edit from many unit symbols, so it may differ from its suggestion only in case.
const MIN_MISSPELT_UNIT_BYTES: usize = 3;
/// No unit's symbol is longer, so a longer word is taken for a description.
const MAX_MISSPELT_UNIT_BYTES: usize = 11;
/// The most names that one word is split into, and the most characters in each but the last. They keep the
/// search small, and cover products such as `πdtS`.
const MAX_FACTORS: usize = 4;
const MAX_FACTOR_CHARACTERS: usize = 8;

/// The candidate that `word` is most likely a misspelling of, by edit distance. Case and underscores only
/// break ties.
pub fn nearest<'a>(word: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| text.replace('_', "").to_lowercase();
    let folded = fold(word);
    let length = folded.chars().count();
    let allowed = if length < 2 { 0 } else { length.div_ceil(CHARACTERS_PER_EDIT) };
    let candidates = candidates.filter(|candidate| candidate.len().max(word.len()) <= MAX_COMPARED_BYTES);
    let scored = candidates.filter_map(|candidate| {
        let distance = strsim::osa_distance(&folded, &fold(candidate));
        (distance <= allowed).then(|| ((distance, strsim::osa_distance(word, candidate)), candidate))
    });
    scored.min_by_key(|entry| entry.0).map(|entry| entry.1)
}

/// The unit that `word` is most likely a misspelling of.
pub fn nearest_unit(word: &str) -> Option<&'static str> {
    match word.to_lowercase().as_str() {
        "c" | "celsius" => Some("degC"),
        "f" | "fahrenheit" => Some("degF"),
        "lbin" | "inlb" | "lbfin" => Some("lb*in"),
        "lbft" | "ftlb" | "lbfft" | "ftlbs" => Some("lb*ft"),
        "m2" => Some("m^2"),
        "m3" => Some("m^3"),
        "m4" => Some("m^4"),
        "s2" => Some("s^2"),
        "percent" => Some("%"),
        "pound" | "pounds" => Some("lb"),
        lower => {
            let allowed = usize::from(lower.len() >= MIN_MISSPELT_UNIT_BYTES);
            let symbols = units::all().map(|named| named.symbol);
            let is_near = |symbol: &&str| {
                lower.len() <= MAX_MISSPELT_UNIT_BYTES
                    && strsim::osa_distance(lower, &symbol.to_lowercase()) <= allowed
            };
            nearest(word, &mut symbols.filter(is_near))
        }
    }
}

/// The known names that make up `word`, if it is a product written without `*`, as in `EI` or `πd`.
pub fn factors<'a>(word: &'a str, is_defined: &dyn Fn(&str) -> bool) -> Option<Vec<&'a str>> {
    fn split<'a>(word: &'a str, is_known: &dyn Fn(&str) -> bool, most: usize) -> Option<Vec<&'a str>> {
        if is_known(word) {
            return Some(vec![word]);
        }
        let cuts = word.char_indices().skip(1).take(if most > 1 { MAX_FACTOR_CHARACTERS } else { 0 });
        let mut parts = cuts.map(|(cut, _)| word.split_at(cut)).filter(|(head, _)| is_known(head));
        parts.find_map(|(head, tail)| Some([vec![head], split(tail, is_known, most - 1)?].concat()))
    }
    split(word, &|name| is_defined(name) || matches!(name, "pi" | "π"), MAX_FACTORS)
}
