//! Picks the header from the rows above a table's first number.

use std::collections::BTreeMap;

use super::grid::{Cell, Row};
use super::heading::{Heading, bracketed, unit};
use super::numeral::is_number;
use crate::sheet::excerpt;

/// A title, or a testing machine's list of settings, takes at most this many rows above the header.
pub const MOST_PREAMBLE: usize = 100;

pub struct Header {
    /// By column, each with its unit.
    pub names: BTreeMap<usize, String>,
    /// The index of the row after it.
    pub end: usize,
    /// A note, if it could as well be a row of data whose number cannot be read.
    pub doubt: Option<String>,
}

impl Header {
    /// The row that best names the `key` columns, joined with any row of units under it.
    pub fn read(above: &[Row], key: &[usize]) -> Option<Self> {
        let words = |row: Row<'_>| -> Vec<String> {
            let cells = key.iter().filter_map(|&column| row.get(column));
            cells.filter(|&cell| is_word(cell)).map(|cell| cell.text.into()).collect()
        };
        let is_units = |row: Row| {
            let is_unit =
                |text: &str| bracketed(text).is_some_and(|parts| parts.0.is_empty()) || unit(text).is_some();
            !words(row).is_empty() && words(row).iter().all(|word| is_unit(word))
        };
        let under_names =
            |i: usize| i > 0 && is_units(above[i]) && words(above[i - 1]).len() >= words(above[i]).len();
        let has_units_row = |i: usize| i + 1 < above.len() && under_names(i + 1);
        let has_unit = |i: usize| {
            has_units_row(i) || words(above[i]).iter().any(|word| Heading::read(word).unit.is_some())
        };
        let has_digit =
            |i: usize| words(above[i]).iter().any(|word| word.contains(|c: char| c.is_ascii_digit()));
        // Of rows that do equally well, the nearest.
        let merit = |&i: &usize| {
            (words(above[i]).len(), has_unit(i), !has_digit(i), !above[i].first().text.starts_with("# "))
        };
        let candidates = above.len().saturating_sub(MOST_PREAMBLE)..above.len();
        let at = candidates.filter(|&i| !under_names(i)).max_by_key(merit)?;
        let (row, named) = (above[at], words(above[at]));
        // One cell above several columns is a title.
        if 2 * named.len() < key.len() || (row.cells().len() == 1 && key.len() > 1) {
            return None;
        }

        let units = has_units_row(at).then(|| above[at + 1]);
        let title = |cell: Cell| {
            let name = cell
                .text
                .strip_prefix("# ")
                .unwrap_or(cell.text)
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            match units.and_then(|row| row.get(cell.column)).map(|cell| cell.text) {
                None | Some("-") => name,
                Some(unit) if bracketed(unit).is_some() => format!("{name} {unit}"),
                Some(unit) => format!("{name} ({unit})"),
            }
        };
        let has_rival =
            at > 0 && above[at - 1].number + 1 == row.number && words(above[at - 1]).len() == named.len();
        let doubtful = !has_unit(at) && (has_rival || named[0].starts_with(|c: char| c.is_ascii_digit()));
        Some(Self {
            names: row.cells().map(|cell| (cell.column, title(cell))).collect(),
            end: at + 1 + usize::from(units.is_some()),
            doubt: doubtful
                .then(|| format!("Row {} (`{}`) is read as the header.", row.number, excerpt(&named[0]))),
        })
    }

    pub fn has_unit(&self) -> bool {
        self.names.values().any(|name| Heading::read(name).unit.is_some())
    }
}

/// Text that could name a column, unlike a number, a limit, or a mark for a missing value or an error.
pub fn is_word(cell: Cell) -> bool {
    let text = cell.text;
    let missing = ["-", "na", "n/a", "nan", "inf", "-inf", "null", "none", "#n/a"];
    let is_error = text.starts_with('#') && text.ends_with(['!', '?']);
    !(missing.iter().any(|mark| mark.eq_ignore_ascii_case(text))
        || is_error
        || is_rule(text)
        || is_number(text.trim_start_matches(['<', '>', '≤', '≥', '~', ' '])))
}

/// A line drawn across a table.
pub fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|c| "-=:+` ".contains(c))
}
