//! The width of text, estimated: measuring it in the page would force a layout in every frame.

use super::typeset::{SUBSCRIPT, runs};

/// The size of a subscript, in ems.
pub const SUBSCRIPT_SIZE: f64 = 0.78;

/// A little more than `text` takes in the widest of the usual system fonts, of size `em`.
pub fn width(text: &str, em: f64) -> f64 {
    let advance = |c: char| match c {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '·' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '/' | '-' | '²' | '³' | '¹' | '⁰' | '⁴'..='⁹' => 0.41,
        'c' | 's' | 'z' | '⁻' | '_' | '*' => 0.54,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' => 0.98,
        '×' | '−' | '=' | '<' | '>' | '≥' | '≤' | '+' | '±' | '^' => 0.84,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.1,
        _ => 0.64,
    };
    let size = |is_lowered| if is_lowered { SUBSCRIPT_SIZE } else { 1.0 };
    runs(text).map(|(run, is_lowered)| run.chars().map(advance).sum::<f64>() * size(is_lowered)).sum::<f64>()
        * em
}

/// `text`, cut short with an ellipsis if it is wider than `room`.
pub fn fit(text: &str, room: f64, em: f64) -> String {
    if width(text, em) <= room {
        return text.into();
    }
    let mut used = width("…", em);
    let fits = |c: &char| {
        used += width(c.encode_utf8(&mut [0; 4]), em);
        used <= room
    };
    let kept: String = text.chars().take_while(fits).collect();
    let is_lowered = kept.matches(SUBSCRIPT).count() % 2 == 1;
    kept.chars().chain(is_lowered.then_some(SUBSCRIPT)).chain(['…']).collect()
}
