//! Text as a grid: finds what separates its columns, and splits it there.

use super::grid::Grid;
use super::heading::{bracketed, unit};
use super::numeral::{Numeral, is_number};

/// The lines that the separator is judged from.
const SAMPLE: usize = 300;
const LONGEST_LINE: usize = 100_000;

pub fn read(text: &str, decimal: Option<char>) -> Result<Grid, String> {
    let (stated, text) = stated_delimiter(text);
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE).collect();
    if text.lines().any(|line| line.len() > LONGEST_LINE) {
        return Err("A line is longer than 100,000 characters. Put one value in each row.".to_string());
    }
    let mut grid = Grid::default();
    grid.delimiter = stated.or_else(|| delimiter(&lines, decimal));
    let first_row = 1 + u32::from(stated.is_some());
    match grid.delimiter {
        Some(b' ') => {
            let aligned = lines.iter().all(|line| !has_digit(line) || line.trim().contains("  "));
            for (row, line) in (first_row..).zip(text.lines()) {
                for (column, word) in words(line, aligned).iter().enumerate() {
                    grid.push(row, column, unquoted(word), false)?;
                }
            }
        }
        Some(delimiter) => split(text, delimiter, first_row, &mut grid)?,
        None => {
            for (row, line) in (first_row..).zip(text.lines()) {
                grid.push(row, 0, unquoted(line.trim().trim_end_matches([',', ';'])), false)?;
            }
            let may_separate = |byte: u8| byte == b' ' || (byte == b',' && decimal.is_none());
            let is_gap = |three: &[u8]| {
                three[0].is_ascii_digit() && may_separate(three[1]) && three[2].is_ascii_digit()
            };
            let could_be_columns = |line: &&str| line.as_bytes().windows(3).any(is_gap) && is_number(line);
            if let Some(line) = lines.iter().map(|line| line.trim()).find(could_be_columns) {
                grid.notes.push(format!("`{line}` is read as one number, not as separate columns."));
            }
        }
    }
    Ok(grid)
}

/// Excel's `sep=;` line, and the text after it.
fn stated_delimiter(text: &str) -> (Option<u8>, &str) {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    match first.trim_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', delimiter] => (Some(*delimiter), rest),
        _ => (None, text),
    }
}

fn has_digit(line: &str) -> bool {
    line.bytes().any(|byte| byte.is_ascii_digit())
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

/// The pieces of one line between delimiters that are outside quotes.
fn fields(line: &str, delimiter: u8) -> Vec<&str> {
    let mut quoted = false;
    let pieces = line.split(|c| {
        quoted ^= c == '"' && line.matches('"').nth(1).is_some();
        !quoted && c == char::from(delimiter)
    });
    pieces.map(|piece| unquoted(piece.trim())).collect()
}

/// The pieces between spaces, or in `aligned` text between runs of them. A unit stays with what it follows.
fn words(line: &str, aligned: bool) -> Vec<String> {
    let pieces =
        if aligned && line.trim().contains("  ") { line.split("  ").collect() } else { fields(line, b' ') };
    let mut words: Vec<String> = Vec::new();
    for piece in pieces.into_iter().map(str::trim).filter(|piece| !piece.is_empty()) {
        let in_brackets = |text: &str| bracketed(text).is_some_and(|parts| parts.0.is_empty());
        match words.last_mut() {
            Some(last) if in_brackets(piece) && !last.ends_with([')', ']']) => {
                *last = format!("{last} {piece}")
            }
            Some(last)
                if !has_digit(piece)
                    && !last.ends_with(char::is_alphabetic)
                    && is_number(&format!("{last} {piece}")) =>
            {
                *last = format!("{last} {piece}")
            }
            _ => words.push(piece.into()),
        }
    }
    words
}

fn delimiter(lines: &[&str], decimal: Option<char>) -> Option<u8> {
    let with_digits: Vec<&str> = lines.iter().copied().filter(|line| has_digit(line)).collect();
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * with_digits.iter().filter(|line| test(line)).count() > with_digits.len()
    };
    let splits = |delimiter| {
        most(&|line| {
            let fields = fields(line, delimiter);
            fields.len() > 1 && fields.iter().any(|field| is_number(field))
        })
    };
    if let Some(delimiter) = [b'\t', b';', b'|'].into_iter().find(|&delimiter| splits(delimiter)) {
        return Some(delimiter);
    }
    if most(&|line| is_number(unquoted(line.trim()))) {
        // `1,350` and `1 350` are each one number, or two.
        let delimiter = [b',', b' '].into_iter().find(|&delimiter| splits(delimiter))?;
        return has_columns(lines, delimiter, decimal).then_some(delimiter);
    }
    // In `1,5 2,7` the commas are decimal marks.
    let spaced = |test: fn(&[String]) -> bool| most(&|line| test(&words(line, false)));
    if spaced(|words| words.len() > 1 && words.iter().all(|word| is_number(word) && !word.ends_with(','))) {
        return Some(b' ');
    }
    let commas_in_numbers = spaced(|words| {
        words.len() > 1 && words.iter().all(|w| !w.contains(',') || (is_number(w) && !w.ends_with(',')))
    });
    if splits(b',') && !commas_in_numbers {
        return Some(b',');
    }
    spaced(|words| words.len() > 1 && words.iter().any(|word| is_number(word))).then_some(b' ')
}

/// Whether lines that could each be one number are several columns instead.
fn has_columns(lines: &[&str], delimiter: u8, decimal: Option<char>) -> bool {
    let numeric = |line: &&str| is_number(unquoted(line.trim()));
    let rows: Vec<Vec<&str>> =
        lines.iter().copied().filter(numeric).map(|line| fields(line.trim(), delimiter)).collect();
    let width = rows[0].len();
    let unit_apart = |row: &Vec<&str>| row.iter().any(|field| Numeral::read(field).is_none());
    if rows.iter().any(|row| row.len() != width || unit_apart(row)) || decimal == Some(char::from(delimiter))
    {
        return false;
    }
    let numbered = rows.len() > 2 && (1..).zip(&rows).all(|(count, row)| row[0].parse() == Ok(count));
    let header =
        lines.iter().take_while(|line| !numeric(line)).last().map(|line| fields(line.trim(), delimiter));
    // `Sy, MPa` is one header, but `b,h` is two.
    let one_header = |names: &[&str]| names.len() == 2 && names[1].len() > 1 && unit(names[1]).is_some();
    let named = header.is_some_and(|names| delimiter == b',' && names.len() == width && !one_header(&names));
    numbered || named || (rows.len() == 1 && width > 2)
}

fn split(text: &str, delimiter: u8, first_row: u32, grid: &mut Grid) -> Result<(), String> {
    // The reader takes a quote for one only straight after the delimiter.
    let mark = char::from(delimiter);
    let text = text.replace(&format!("{mark} \""), &format!("{mark}\""));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let (mut row, mut start) = (first_row, 0);
    while reader.read_record(&mut record).map_err(|error| format!("This is not a table: {error}."))? {
        let end = reader.position().byte() as usize;
        let raw = text.as_bytes()[start..end].trim_ascii_start();
        let newlines = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count() as u32;
        row += newlines(&text.as_bytes()[start..end - raw.len()]);
        let delimiters = record.len() - 1;
        for (column, field) in record.iter().enumerate() {
            // A cell may hold line breaks, but not what look like whole rows.
            let is_row =
                |line: &str| line.matches(mark).count() == delimiters && line.split(mark).any(is_number);
            if field.lines().skip(1).any(is_row)
                || (end == text.len()
                    && field.ends_with('\n')
                    && raw.iter().filter(|&&b| b == b'"').count() % 2 == 1)
            {
                return Err(format!(
                    "Row {row} opens a quotation mark that it does not close, so the rows after it cannot be told \
                     apart. Remove the mark, or close it."
                ));
            }
            grid.push(row, column, field, false)?;
        }
        row += newlines(raw);
        start = end;
    }
    Ok(())
}
