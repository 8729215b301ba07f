//! Commas that were meant as part of a number: `15,000` and `0,35`.

use super::diagnostic::{Diagnostic, SyntaxError};
use super::{Edit, Span};

/// The digits between two thousands separators.
pub const GROUP_DIGITS: usize = 3;

/// A comma with a digit directly before it and directly after it.
pub struct TightComma {
    offset: usize,
    /// The number that it would be part of.
    number: Span,
    /// It has the form of a thousands separator.
    pub thousands: bool,
    /// The digits after it start with a zero that no number of its own would have, as in `000` or `03`.
    pub padded: bool,
}

/// The comma at `offset`, if it could be part of a number.
pub fn tight_comma(text: &str, offset: usize) -> Option<TightComma> {
    let digit = |c: char| c.is_ascii_digit();
    let (head, tail) = (&text[..offset], text[offset..].strip_prefix(',')?);
    let (outside, beyond) = (head.trim_end_matches(digit), tail.trim_start_matches(digit));
    let (before, after) = (&head[outside.len()..], &tail[..tail.len() - beyond.len()]);
    // The digits of `x1` and of `2.5` cannot take a further comma.
    if before.is_empty()
        || after.is_empty()
        || outside.ends_with(|c| c == '.' || super::lexer::continues_name(c))
    {
        return None;
    }
    let is_valid_group = !before.starts_with('0') || (before.len() == GROUP_DIGITS && outside.ends_with(','));
    Some(TightComma {
        offset,
        number: Span::new(outside.len(), text.len() - beyond.len()),
        thousands: after.len() == GROUP_DIGITS && before.len() <= GROUP_DIGITS && is_valid_group,
        padded: after.len() > 1 && after.starts_with('0'),
    })
}

/// The error for the commas within `span` that sit inside numbers, if there are any.
pub fn comma_in_number(text: &str, span: Span) -> Option<Diagnostic<SyntaxError>> {
    let offsets = span.of(text).match_indices(',').map(|(offset, _)| span.start + offset);
    let commas: Vec<TightComma> = offsets.filter_map(|offset| tight_comma(text, offset)).collect();
    let first = commas.first()?;
    // All the groups of `1,250,000` are one number.
    let joined = commas.windows(2).take_while(|pair| pair[1].number.start < pair[0].number.end).count();
    let number = first.number.to(commas[joined].number);
    let written = super::excerpt(number.of(text));
    let replace = |with: &str| -> Vec<Edit> {
        commas.iter().map(|comma| Edit::new(Span::new(comma.offset, comma.offset + 1), with)).collect()
    };
    let is_thousands = commas.iter().all(|comma| comma.thousands);
    let cause = SyntaxError::CommaInNumber { written: written.clone(), is_thousands };
    let mut error = Diagnostic::new(number, cause);
    if is_thousands {
        error = error.with_edits(&format!("Write `{}`", written.replace(',', "")), replace(""));
    }
    if commas.windows(2).all(|pair| pair[0].number.end <= pair[1].number.start) {
        error = error.with_edits(&format!("Write `{}`", written.replace(',', ".")), replace("."));
    }
    Some(error)
}
