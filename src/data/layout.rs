//! Finds the table in a grid: its header under any title, its rows of data, and what is neither.

use std::collections::BTreeMap;

use super::grid::{Grid, Row};
use super::header::{Header, MOST_PREAMBLE, is_rule, is_word};
use super::heading::Heading;
use super::numeral::is_number;
use crate::sheet::excerpt;

const MOST_ROWS: usize = 1_000_000;

/// What marks a row of statistics in its first cell. The first [`UNMISTAKABLE`] also count in any other cell,
/// and as the first word of a longer label.
#[rustfmt::skip]
const SUMMARIES: [&str; 31] = [
    "mean", "average", "avg", "total", "totals", "subtotal", "grand total", "sum", "stdev", "std dev", "stddev",
    "standard deviation", "std deviation", "variance", "mittelwert", "summe", "moyenne",
    "median", "media", "count", "n", "sd", "std", "cov", "cv", "min", "minimum", "max", "maximum", "range", "#",
];
const UNMISTAKABLE: usize = 17;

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
    let (mut header, mut notes) = (Header::read(&all[..first], &key), grid.notes.clone());

    // The first numbers may be a testing machine's settings, with the real header further down.
    let labels = (first + 1..all.len().min(first + MOST_PREAMBLE)).filter(|&i| is_label(&all[i]));
    let settled = header.as_ref().is_some_and(Header::has_unit);
    for label in labels.filter(|_| !settled) {
        let next = (label..all.len()).find(|&i| is_data(&all[i])).unwrap_or(all.len());
        let Some(mut later) = Header::read(&all[label..next], &key) else { continue };
        let is_widest = all[..label].iter().all(|row| row.width() < all[label].width());
        let set_apart = all[label].cells().len() > 1 && (follows_blank(&all, label) || is_widest);
        let repeats = header.as_ref().is_some_and(|header| header.names == later.names);
        if all.len() - next > label - first && (later.has_unit() || set_apart) && !repeats {
            notes.push(format!(
                "The rows above the header in row {} are not read as data.",
                all[label].number
            ));
            later.end += label;
            (first, header) = (next, Some(later));
            break;
        }
    }
    // Rows under the header that have no number are reported with the rest.
    let Header { names: headers, end: start, doubt } = header.unwrap_or_else(|| {
        let is_title = |row: &Row| row.cells().all(is_word);
        let end = all[..first].iter().rposition(is_title).map_or(0, |title| title + 1);
        Header { names: BTreeMap::new(), end, doubt: None }
    });
    notes.extend(doubt);

    let repeats_header = |row: Row| all[..start].iter().rev().take(2).any(|&header| same_cells(header, row));
    let is_set_apart =
        |i: usize| follows_blank(&all, i) && all[i].cells().len() > 1 && all[i].cells().all(is_word);
    let heads_another_quantity = |row: Row| {
        let mut cells = row.cells().filter(|cell| key.contains(&cell.column));
        cells.any(|cell| {
            let heading = Heading::read(cell.text);
            heading.unit.is_some()
                && headers.get(&cell.column).is_some_and(|own| Heading::read(own) != heading)
        })
    };
    let starts_table = |&i: &usize| {
        !headers.is_empty()
            && is_label(&all[i])
            && (is_set_apart(i) || heads_another_quantity(all[i]))
            && !repeats_header(all[i])
            && all.get(i + 1).is_some_and(is_data)
    };
    let end = (first + 1..all.len()).find(starts_table).unwrap_or(all.len());
    if let Some(row) = all.get(end) {
        notes.push(format!("Row {} starts another table, which is not read.", row.number));
    }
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

fn follows_blank(rows: &[Row], index: usize) -> bool {
    rows[index].number - rows[index - 1].number > 1
}

fn same_cells(a: Row, b: Row) -> bool {
    a.cells().map(|cell| cell.text).eq(b.cells().map(|cell| cell.text))
}

/// Leaves out rows such as `Mean` and those commented out, unless so many start that way that it is a label.
fn drop_summaries(rows: &mut Vec<Row>) -> Option<String> {
    let summary = |row: &Row| {
        let find = |among: &[&str], text: &str| {
            let label = text.split(['(', '[']).next().unwrap_or(text);
            let word = label.trim_end_matches([':', '=', '%', ' ']).replace('.', "");
            among.iter().position(|summary| summary.eq_ignore_ascii_case(&word))
        };
        let first = row.first().text;
        let is_comment = first.starts_with('#') && row.cells().len() > 1;
        let words = first.split(' ').take(1).chain(row.cells().map(|cell| cell.text));
        let mut words = words.filter(|text| text.starts_with(char::is_alphabetic));
        find(&SUMMARIES, if is_comment { "#" } else { first })
            .or_else(|| words.find_map(|text| find(&SUMMARIES[..UNMISTAKABLE], text)))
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
