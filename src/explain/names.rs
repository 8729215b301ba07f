//! Names as a textbook sets them.

use crate::sheet::{excerpt, greek};

/// A name's base, with Greek letters for their names, and its subscript: `tau_ab` is τ and ab, `P1` is P and 1.
pub fn split_name(name: &str) -> (String, String) {
    let primes = "′".repeat(name.matches('\'').count().min(3));
    let name = excerpt(&name.replace('\'', ""));
    let (base, index) = match name.split_once('_') {
        Some((base, index)) if !base.is_empty() && !index.is_empty() => (base, index),
        Some(_) => (name.as_str(), ""),
        None => name.split_at(implied_subscript(&name)),
    };
    let lettered = |word: &str| greek::letter(word).map_or_else(|| word.into(), String::from);
    let index = if index.is_empty() {
        String::new()
    } else {
        index.split('_').map(lettered).collect::<Vec<_>>().join(",")
    };
    (lettered(base) + &primes, index)
}

/// Where the subscript starts in a name with no underscore.
fn implied_subscript(name: &str) -> usize {
    let word = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let Some(first) = word.chars().next().filter(|_| greek::letter(word).is_none()) else {
        return word.len();
    };
    let rest = &word[first.len_utf8()..];
    let is_lower = rest.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_index = match rest.len() {
        _ if first == 'Δ' || matches!(word, "dT" | "dK" | "dL" | "dx") => false,
        _ if matches!(rest, "max" | "min" | "cr") => true,
        1 => is_lower || first.is_lowercase(),
        2 => is_lower && (first == 'S' || greek::name(first).is_some()),
        _ => false,
    };
    if is_index { first.len_utf8() } else { word.len() }
}
