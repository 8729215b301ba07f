//! Finds the table in a grid: its header under any title, its rows of data, and what is neither.

use std::collections::BTreeMap;

use super::grid::{Cell, Grid, Row};
use super::heading::{Heading, bracketed, unit};
use super::numeral::is_number;
use crate::sheet::excerpt;

const MOST_ROWS: usize = 1_000_000;

/// A testing machine lists its settings, some of them numbers, in at most this many rows above the header.
const MOST_SETTINGS: usize = 100;

/// What a row of statistics under the data starts with.
#[rustfmt::skip]
const SUMMARIES: [&str; 30] = [
    "mean", "average", "avg", "median", "total", "totals", "subtotal", "grand total", "sum", "count", "n", "sd",
    "std", "stdev", "std dev", "stddev", "standard deviation", "variance", "cov", "cv", "min", "minimum", "max",
    "maximum", "range", "mittelwert", "summe", "moyenne", "media", "#",
];

pub struct Layout<'a> {
    /// By column. Empty if there is no header.
    pub headers: BTreeMap<usize, String>,
    pub rows: Vec<Row<'a>>,
    /// One for each kind of row that was left out.
    pub notes: Vec<String>,
}

/// `None` if the grid holds no numbers.
pub fn find(grid: &Grid) -> Result<Option<Layout<'_>>, String> {
    let all = grid.rows();
    let key = numeric_columns(&all);
    let is_data =
        |row: &Row| key.iter().any(|&column| row.get(column).is_some_and(|cell| is_number(cell.text)));
    let is_label =
        |row: &Row| !is_data(row) && key.iter().all(|&column| row.get(column).is_some_and(is_word));
    let Some(mut first) = all.iter().position(is_data) else { return Ok(None) };
    let (mut headers, mut notes) = (read_headers(&all[..first], &key), grid.notes.clone());

    let later = (first + 1..all.len().min(first + MOST_SETTINGS)).filter(|&i| is_label(&all[i]));
    let has_unit =
        |headers: &BTreeMap<usize, String>| headers.values().any(|h| Heading::read(h).unit.is_some());
    for label in later {
        let next = (label..all.len()).find(|&i| is_data(&all[i])).unwrap_or(all.len());
        let candidate = read_headers(&all[..next], &key);
        let set_apart = all[label].cells().len() > 1
            && (follows_blank(&all, label)
                || all[..label].iter().all(|row| row.width() < all[label].width()));
        if all.len() - next > label - first
            && !has_unit(&headers)
            && (has_unit(&candidate) || set_apart)
            && candidate != headers
        {
            notes.push(format!(
                "The rows above the header in row {} are not read as data.",
                all[label].number
            ));
            (first, headers) = (next, candidate);
            break;
        }
    }

    let repeats_header =
        |row: &Row| all[..first].iter().rev().take(2).any(|header| same_cells(*header, *row));
    let starts_table = |&i: &usize| {
        follows_blank(&all, i)
            && all[i].cells().len() > 1
            && is_label(&all[i])
            && !repeats_header(&all[i])
            && all.get(i + 1).is_some_and(is_data)
            && all[i].cells().all(is_word)
            && !headers.is_empty()
    };
    let end = (first + 1..all.len()).find(starts_table).unwrap_or(all.len());
    if let Some(row) = all.get(end) {
        notes.push(format!("Row {} starts another table, which is not read.", row.number));
    }
    // Rows under the header that have no number are reported with the rest.
    let header_rows =
        |row: &Row| row.cells().any(|cell| headers.get(&cell.column).is_some_and(|h| h.contains(cell.text)));
    let start = if headers.is_empty() {
        first
    } else {
        all[..first].iter().rposition(header_rows).map_or(first, |i| i + 1)
    };
    let mut rows = all[start..end].to_vec();
    rows.retain(|row| !row.cells().all(|cell| is_rule(cell.text)));
    notes.extend(drop_summaries(&mut rows));
    if rows.len() > MOST_ROWS {
        return Err("There are too many rows: the limit is a million.".to_string());
    }
    check_alignment(grid.delimiter, &headers, &rows)?;
    Ok(Some(Layout { headers, rows, notes }))
}

/// The commonest set of columns that hold a row's numbers, judged from rows spread through the grid.
fn numeric_columns(rows: &[Row]) -> Vec<usize> {
    let mut counts: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
    for row in rows.iter().step_by(1 + rows.len() / 2000) {
        let columns = row.cells().filter(|cell| is_number(cell.text)).map(|cell| cell.column);
        *counts.entry(columns.collect()).or_default() += 1;
    }
    let commonest =
        counts.into_iter().max_by_key(|(columns, count)| (!columns.is_empty(), *count, columns.len()));
    commonest.map(|(columns, _)| columns).unwrap_or_default()
}

/// Text that could name a column, unlike a number or a mark for a missing one.
fn is_word(cell: Cell) -> bool {
    let missing =
        ["na", "n/a", "nan", "null", "none", "#n/a"].iter().any(|m| m.eq_ignore_ascii_case(cell.text));
    !missing && !is_number(cell.text) && !is_rule(cell.text) && cell.text != "-"
}

/// A line drawn under a header.
fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|c| "-=:+ ".contains(c))
}

fn follows_blank(rows: &[Row], index: usize) -> bool {
    rows[index].number - rows[index - 1].number > 1
}

fn same_cells(a: Row, b: Row) -> bool {
    a.cells().map(|cell| cell.text).eq(b.cells().map(|cell| cell.text))
}

/// From the rows above the data: the nearest that names most of the `key` columns, with any row of units.
fn read_headers(above: &[Row], key: &[usize]) -> BTreeMap<usize, String> {
    let named = |row: &Row| key.iter().filter(|&&column| row.get(column).is_some_and(is_word)).count();
    let is_unit =
        |text: &str| text == "-" || bracketed(text).is_some_and(|b| b.0.is_empty()) || unit(text).is_some();
    let mut above = &above[above.len().saturating_sub(MOST_SETTINGS)..];
    let mut units = None;
    if let [.., names, last] = above
        && named(last) > 0
        && named(names) >= named(last)
        && key.iter().filter_map(|&column| last.get(column)).all(|cell| is_unit(cell.text))
    {
        units = Some(*last);
        above = &above[..above.len() - 1];
    }
    let score = |row: &&Row| (named(row), !row.first().text.starts_with("# "));
    let Some(header) = above.iter().max_by_key(score).filter(|row| 2 * named(row) >= key.len()) else {
        return BTreeMap::new();
    };
    // One cell above several columns is a title.
    if header.cells().len() == 1 && key.len() > 1 {
        return BTreeMap::new();
    }
    let title = |cell: Cell| {
        let name = cell
            .text
            .strip_prefix("# ")
            .unwrap_or(cell.text)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        match units.and_then(|row| row.get(cell.column)) {
            Some(unit) if bracketed(unit.text).is_some() => format!("{name} {}", unit.text),
            Some(unit) => format!("{name} ({})", unit.text),
            None => name,
        }
    };
    header.cells().map(|cell| (cell.column, title(cell))).collect()
}

/// Leaves out rows such as `Mean` and those commented out, unless so many start that way that it is a label.
fn drop_summaries(rows: &mut Vec<Row>) -> Option<String> {
    let summary = |row: &Row| {
        let text = row.first().text;
        let word = if text.starts_with('#') && row.cells().len() > 1 {
            "#"
        } else {
            text.trim_end_matches([':', '.', '=', ' '])
        };
        let word = word.replace('.', "");
        SUMMARIES.iter().position(|summary| summary.eq_ignore_ascii_case(&word))
    };
    let mut counts = [0; SUMMARIES.len()];
    rows.iter().filter_map(summary).for_each(|word| counts[word] += 1);
    let most = (rows.len() / 5).max(1);
    let dropped: Vec<Row> =
        rows.extract_if(.., |row| summary(row).is_some_and(|word| counts[word] <= most)).collect();
    let listed = list(dropped.iter().map(|row| (row.number, row.first().text)))?;
    Some(format!("Left out as a summary or a comment: {listed}."))
}

/// A cell in the wrong column would be a wrong number that nobody sees.
fn check_alignment(
    delimiter: Option<u8>,
    headers: &BTreeMap<usize, String>,
    rows: &[Row],
) -> Result<(), String> {
    let has_number = |row: &&Row| row.cells().any(|cell| is_number(cell.text));
    let Some(width) = headers.keys().next_back().map(|last| last + 1) else { return Ok(()) };
    let (odd, advice) = match delimiter {
        None => return Ok(()),
        Some(b' ') => (
            rows.iter().filter(has_number).find(|row| row.width() != width),
            "Separate the columns with tabs or commas, so that an empty cell or a space in a name can be told.",
        ),
        Some(b',') => (
            rows.iter().filter(has_number).find(|row| row.width() > width),
            "A comma inside a number or a remark splits it in two: put such cells in quotes, and name every column.",
        ),
        Some(_) => {
            (rows.first().filter(|_| rows.iter().all(|row| row.width() > width)), "Give every column a name.")
        }
    };
    odd.map_or(Ok(()), |row| {
        Err(format!("Row {} has {} cells, and the header has {width}. {advice}", row.number, row.width()))
    })
}

/// "row 4 (`n/a`), row 9 (empty) and 3 more", or `None` for no rows.
pub fn list<'a>(rows: impl ExactSizeIterator<Item = (u32, &'a str)>) -> Option<String> {
    const LISTED: usize = 8;
    let more =
        rows.len().checked_sub(LISTED).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    let one = |(number, text): (u32, &str)| match text {
        "" => format!("row {number} (empty)"),
        _ => format!("row {number} (`{}`)", excerpt(text)),
    };
    let listed: Vec<String> = rows.take(LISTED).map(one).collect();
    (!listed.is_empty()).then(|| listed.join(", ") + &more.unwrap_or_default())
}
