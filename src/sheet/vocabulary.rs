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

/// The units that `word` may stand for, the likeliest first. A slip in a prefix would change a value a
/// thousandfold, so only the case of the letters and known other spellings count.
pub fn possible_units(word: &str) -> Vec<&'static str> {
    let lower = word.to_lowercase();
    match lower.as_str() {
        "c" | "celsius" => vec!["degC"],
        "f" | "fahrenheit" => vec!["degF"],
        "kelvin" | "degk" => vec!["K"],
        "lbin" | "inlb" | "lbfin" => vec!["lb*in"],
        "lbft" | "ftlb" | "lbfft" | "ftlbs" => vec!["lb*ft"],
        "m2" => vec!["m^2"],
        "m3" => vec!["m^3"],
        "m4" => vec!["m^4"],
        "s2" => vec!["s^2"],
        "percent" => vec!["%"],
        "pound" | "pounds" => vec!["lb", "lbm"],
        "t" | "ton" | "tons" => vec!["tonne", "tf", "short_ton"],
        "second" | "secs" => vec!["s"],
        "minute" | "mins" => vec!["min"],
        "kilo" | "kilos" | "kgs" => vec!["kg", "kgf"],
        _ => {
            let is_spelling = |named: &units::NamedUnit| {
                let symbol = named.symbol.to_lowercase();
                let is_plural = symbol.len() > 1 && lower.strip_suffix('s') == Some(&symbol);
                symbol == lower
                    || is_plural
                    || [&lower, &format!("{lower}s")]
                        .map(String::as_str)
                        .contains(&&*named.name.replace("metre", "meter"))
                    || named.name.strip_suffix('s') == Some(&lower)
                    || named.name == lower
            };
            let mut found: Vec<units::NamedUnit> = units::all().filter(is_spelling).collect();
            // A capital M is never a slip for milli.
            found.retain(|named| {
                !(word.starts_with('M') && named.name.starts_with("milli")) || named.reserved
            });
            found.dedup_by_key(|named| named.name);
            // The first release's units are the common ones.
            found.sort_by_key(|named| !named.reserved);
            found.into_iter().map(|named| named.symbol).collect()
        }
    }
}

/// Whether `word` is `known` with one slip of the fingers. Names such as `Su` and `Sy`, or `tau_xy` and
/// `tau_xz`, differ as little, and are different things: a short name, a digit and the last letter do not count.
pub fn is_typing_slip(word: &str, known: &str) -> bool {
    const SHORTEST: usize = 4;
    let (word, known): (Vec<char>, Vec<char>) = (word.chars().collect(), known.chars().collect());
    let shared = word.iter().zip(&known).take_while(|(a, b)| a == b).count();
    let is_subscript = word[..shared].contains(&'_') && known.len() - shared <= 2;
    let is_last = shared + 1 == word.len() && word.len() == known.len();
    let has_digit = [word.get(shared), known.get(shared)].into_iter().flatten().any(char::is_ascii_digit);
    (SHORTEST..=MAX_COMPARED_BYTES).contains(&word.len().max(known.len()))
        && !(is_subscript || is_last || has_digit)
        && strsim::osa_distance(&String::from_iter(&word), &String::from_iter(&known)) == 1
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
