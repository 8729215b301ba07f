//! The numbers of each column, with an account of every row that gave none.

use std::collections::BTreeMap;

use super::grid::{Cell, Grid};
use super::heading::{self, Heading};
use super::layout::{Layout, list};
use super::numeral::Numeral;
use crate::sheet::excerpt;

/// A value this many robust standard deviations from the median gets a warning.
const OUTLYING: f64 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// The header, or "column 2" if there is none.
    pub title: String,
    /// The header without its unit.
    pub label: String,
    /// For the variable in a sheet.
    pub name: String,
    /// As a sheet writes it, or empty.
    pub unit: String,
    pub values: Result<Vec<f64>, Unreadable>,
    /// The rows left out, and whatever had to be assumed.
    pub warnings: Vec<String>,
    /// Its place in the file, from 1.
    position: usize,
    /// It numbers the specimens.
    is_index: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unreadable {
    pub message: String,
    /// Stating the decimal mark would settle it.
    pub needs_decimal: bool,
}

/// The index of the column that `wanted` names or numbers, or without it of the only one that could be meant.
pub fn choose(columns: &[Column], wanted: Option<&str>) -> Result<usize, String> {
    let wanted = wanted.map(|wanted| wanted.split_whitespace().collect::<Vec<_>>().join(" "));
    let tests: &[&dyn Fn(&Column) -> bool] = match &wanted {
        None => &[&|column| !column.is_index, &|_| true],
        Some(wanted) => &[
            &|column| column.title == *wanted,
            &|column| column.label == *wanted || column.name == *wanted,
            &|column| {
                [&column.title, &column.label].iter().any(|text| text.to_lowercase() == wanted.to_lowercase())
            },
            &|column| wanted.parse() == Ok(column.position),
        ],
    };
    let matches = |test: &&dyn Fn(&Column) -> bool| {
        (0..columns.len()).filter(|&i| test(&columns[i])).collect::<Vec<_>>()
    };
    let found = tests.iter().map(matches).find(|found| !found.is_empty()).unwrap_or_default();
    if let [only] = found[..] {
        return Ok(only);
    }
    let titles: Vec<String> = columns.iter().take(30).map(|column| format!("`{}`", column.title)).collect();
    let cause = match wanted {
        Some(wanted) if found.is_empty() => format!("No column of numbers is called `{wanted}`."),
        Some(wanted) => format!("More than one column is called `{wanted}`: give its number instead."),
        None => "There is more than one column of numbers.".to_string(),
    };
    Err(format!("{cause} The columns are {}.", titles.join(", ")))
}

/// The column to show first: one with a unit, and not one that numbers the specimens.
pub fn likeliest(columns: &[Column]) -> usize {
    (0..columns.len()).min_by_key(|&i| (columns[i].is_index, columns[i].unit.is_empty())).unwrap_or(0)
}

/// A cell that holds a number, and its row.
type Entry<'a> = (u32, Cell<'a>, Numeral<'a>);

/// The columns that hold mostly numbers, from left to right.
pub fn read(grid: &Grid, layout: &Layout, decimal: Option<char>) -> Vec<Column> {
    let mut cells: BTreeMap<usize, Vec<(u32, Cell)>> = BTreeMap::new();
    // Without a header, the values in a single row are one sample.
    let one_row = layout.rows.len() == 1 && layout.headers.is_empty();
    let mut marks = [false; 2];
    for row in &layout.rows {
        for cell in row.cells() {
            cells.entry(if one_row { 0 } else { cell.column }).or_default().push((row.number, cell));
            if let Some(mark) = Numeral::read(cell.text).filter(|_| !cell.stored).and_then(Numeral::mark) {
                marks[usize::from(mark == ',')] = true;
            }
        }
    }
    let elsewhere = match marks {
        [true, false] => Some('.'),
        [false, true] => Some(','),
        _ => None,
    };
    let reader = Reader { layout, delimiter: grid.delimiter, decimal, elsewhere };
    cells.iter().filter_map(|(&column, cells)| reader.column(column, cells)).collect()
}

struct Reader<'a> {
    layout: &'a Layout<'a>,
    delimiter: Option<u8>,
    /// The decimal mark that the user stated.
    decimal: Option<char>,
    /// The decimal mark that the table as a whole shows.
    elsewhere: Option<char>,
}

impl Reader<'_> {
    fn column(&self, index: usize, cells: &[(u32, Cell)]) -> Option<Column> {
        let entries: Vec<Entry> =
            cells.iter().filter_map(|&(row, cell)| Some((row, cell, Numeral::read(cell.text)?))).collect();
        let with_digits =
            cells.iter().filter(|(_, cell)| cell.text.contains(|c: char| c.is_ascii_digit())).count();
        if 2 * entries.len() <= with_digits || 10 * entries.len() < cells.len() {
            return None;
        }
        let header = self.layout.headers.get(&index);
        let heading = header.map(|header| Heading::read(header)).unwrap_or_default();
        let mut warnings = self.layout.notes.clone();
        warnings.extend(self.skipped(cells, &entries));
        let unit = common_unit(&heading, &entries);
        if let (Some(unknown), Ok("")) = (&heading.unknown, unit.as_deref()) {
            warnings.push(format!("`{unknown}` in the header is not a known unit, so the line has none."));
        }
        if let Some(factor) = heading.factor() {
            warnings.push(format!(
                "`{factor}` in the header is not applied: the values are taken as they stand."
            ));
        }
        warnings.extend(unit.as_ref().ok().and_then(|unit| doubtful_unit(unit, &heading, &entries)));
        let values = unit.clone().and_then(|_| self.values(&entries, &mut warnings));
        if let Ok(values) = &values {
            warnings.extend(outliers(values, &entries));
            warnings.extend(unlabelled_mean(values, &entries));
        }
        let label = heading.label.to_lowercase();
        let last_word = label.trim_end_matches('.').rsplit([' ', '_']).next().unwrap_or_default();
        let counts =
            |values: &Vec<f64>| values.len() > 2 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let numbering =
            ["#", "id", "no", "nr", "number", "specimen", "sample", "coupon", "test", "row", "index"];
        Some(Column {
            title: header.cloned().unwrap_or_else(|| format!("column {}", index + 1)),
            name: heading.name(),
            is_index: heading.unit.is_none()
                && (numbering.contains(&last_word) || values.as_ref().is_ok_and(counts)),
            label: heading.label,
            unit: unit.unwrap_or_default(),
            values,
            warnings,
            position: index + 1,
        })
    }

    fn skipped(&self, cells: &[(u32, Cell)], entries: &[Entry]) -> Option<String> {
        let has_row = |row: u32| cells.binary_search_by_key(&row, |cell| cell.0).is_ok();
        let text = cells
            .iter()
            .filter(|(_, cell)| entries.len() < cells.len() && Numeral::read(cell.text).is_none());
        let mut skipped: Vec<(u32, &str)> = text.map(|(row, cell)| (*row, cell.text)).collect();
        let censored = skipped.iter().any(|(_, text)| text.starts_with(['<', '>', '≤', '≥']));
        // Only as many rows are looked at as could be listed: a wide table may have a million short ones.
        let empty = self.layout.rows.len().saturating_sub(cells.len());
        let count = skipped.len() + empty;
        skipped.extend(
            self.layout
                .rows
                .iter()
                .filter(|row| !has_row(row.number))
                .take(empty.min(20))
                .map(|row| (row.number, "")),
        );
        skipped.sort_unstable();
        let listed = list((0..count).map(|i| skipped.get(i).copied().unwrap_or_default()))?;
        let rows = if count == 1 {
            "1 row has no number and is".to_string()
        } else {
            format!("{count} rows have no number and are")
        };
        let bias = if censored { " Leaving out run-outs and other limits biases the fit." } else { "" };
        Some(format!("{rows} left out: {listed}.{bias}"))
    }

    fn values(&self, entries: &[Entry], warnings: &mut Vec<String>) -> Result<Vec<f64>, Unreadable> {
        let with = |mark| -> Result<Vec<f64>, &Entry> {
            entries
                .iter()
                .map(|entry| entry.2.with(if entry.1.stored { '.' } else { mark }).ok_or(entry))
                .collect()
        };
        let cite = |entry: &Entry| format!("`{}` in row {}", excerpt(entry.1.text), entry.0);
        let refuse = |message| Err(Unreadable { message, needs_decimal: false });
        let (point, comma) = match (with('.'), with(','), self.decimal) {
            (Err(a), Err(b), _) => {
                return refuse(format!(
                    "The column mixes decimal marks: {} has a comma, and {} a point.",
                    cite(a),
                    cite(b)
                ));
            }
            (Err(entry), _, Some('.')) => {
                return refuse(format!("{} is not a number with a decimal point.", cite(entry)));
            }
            (_, Err(entry), Some(',')) => {
                return refuse(format!("{} is not a number with a decimal comma.", cite(entry)));
            }
            (Ok(values), Err(_), _) | (Err(_), Ok(values), _) => return Ok(values),
            (Ok(point), Ok(comma), _) => (point, comma),
        };
        let Some(at) = (0..point.len()).find(|&i| point[i] != comma[i]) else { return Ok(point) };
        // Every mark in the column has three digits after it, as in 1.250 or 15,000.
        let spread = |values: &[f64]| {
            let sizes = || values.iter().map(|value| value.abs());
            sizes().fold(0.0, f64::max) / sizes().fold(f64::INFINITY, f64::min)
        };
        let doubtful = self.delimiter == Some(b';') || spread(&point) > 100.0 * spread(&comma);
        let usual = !doubtful && (self.delimiter == Some(b',') || !entries[at].1.text.contains(','));
        match self.decimal.or(self.elsewhere).or(usual.then_some('.')) {
            Some(mark) => {
                let values = if mark == ',' { comma } else { point };
                if self.decimal.or(self.elsewhere).is_none() && entries[at].1.text.contains(',') {
                    warnings.push(format!("{} is read as {}.", cite(&entries[at]), values[at]));
                }
                Ok(values)
            }
            None => Err(Unreadable {
                message: format!(
                    "{} is {} with a decimal point, and {} with a decimal comma. Nothing in the data tells which.",
                    cite(&entries[at]),
                    point[at],
                    comma[at]
                ),
                needs_decimal: true,
            }),
        }
    }
}

/// The unit of the header and of the cells that have one, which must be the same.
fn common_unit(heading: &Heading, entries: &[Entry]) -> Result<String, Unreadable> {
    let (mut common, mut checked) = (heading.unit.clone(), "");
    for (row, cell, numeral) in entries.iter().filter(|entry| !entry.2.unit.is_empty()) {
        if numeral.unit == checked {
            continue;
        }
        let text = excerpt(cell.text);
        let message = match (heading::unit(numeral.unit), &common) {
            (None, _) => format!("`{text}` in row {row} has something after its number that is not a unit."),
            (Some(unit), Some(other)) if unit != *other => {
                format!(
                    "`{text}` in row {row} is not in {other}, as the column is. Convert the values to one unit."
                )
            }
            (unit, _) => {
                (common, checked) = (unit, numeral.unit);
                continue;
            }
        };
        return Err(Unreadable { message, needs_decimal: false });
    }
    Ok(common.unwrap_or_default())
}

/// A warning, if some values may not be in the column's unit.
fn doubtful_unit(unit: &str, heading: &Heading, entries: &[Entry]) -> Option<String> {
    let is_fraction = |entry: &Entry| entry.1.stored && entry.2.point.is_some_and(|value| value.abs() <= 1.0);
    if unit == "%" && entries.iter().all(is_fraction) {
        return Some(
            "No value is above 1%. A cell that is formatted as a percentage holds 21% as 0.21: if these are, \
             take the `%` off the line."
                .to_string(),
        );
    }
    let (row, cell, _) = entries.iter().find(|entry| !entry.2.unit.is_empty())?;
    (heading.unit.is_none() && entries.iter().any(|entry| entry.2.unit.is_empty())).then(|| {
        format!(
            "Values with no unit are taken to be in {unit}, as `{}` in row {row} is. Put the unit in the header.",
            excerpt(cell.text)
        )
    })
}

/// Codes for a missing value, such as 0 and −999, and slips of the decimal mark look like this.
fn outliers(values: &[f64], entries: &[Entry]) -> Option<String> {
    let median = |mut values: Vec<f64>| {
        let middle = values.len() / 2;
        *values.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    let centre = median(values.to_vec());
    let spread = 1.4826 * median(values.iter().map(|value| (value - centre).abs()).collect());
    let far = |&i: &usize| spread > 0.0 && values.len() > 4 && (values[i] - centre).abs() > OUTLYING * spread;
    let rows: Vec<_> = (0..values.len()).filter(far).map(|i| (entries[i].0, entries[i].1.text)).collect();
    Some(format!(
        "Far from the other values, but kept: {}. Check for a typing error.",
        list(rows.into_iter())?
    ))
}

/// A spreadsheet's average under the data, with no label or one in any language, would shrink the scatter.
/// It is told from a value that happens to be central by having more decimals than any above it.
fn unlabelled_mean(values: &[f64], entries: &[Entry]) -> Option<String> {
    /// Other statistics may follow the mean.
    const LAST: usize = 8;
    let decimals = |value: f64| value.to_string().split_once('.').map_or(0, |parts| parts.1.len());
    let is_mean = |&i: &usize| {
        let (above, places) = (&values[..i], decimals(values[i]));
        let rounding = 0.501 * libm::pow(0.1, places as f64) + 1e-12 * values[i].abs();
        (above.iter().sum::<f64>() / i as f64 - values[i]).abs() <= rounding
            && above.iter().all(|&value| decimals(value) < places)
    };
    let (row, cell, _) = entries[(values.len().saturating_sub(LAST).max(3)..values.len()).find(is_mean)?];
    Some(format!(
        "`{}` in row {row} is the mean of the values above it, but is kept. Remove any rows of statistics.",
        excerpt(cell.text)
    ))
}
