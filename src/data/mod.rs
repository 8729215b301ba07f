//! Files as people save them: text in any common encoding, tables of test data, and fits to that data.
//!
//! Bytes become a [`grid::Grid`] of cells, `layout` finds the table in it, `column` reads each column's
//! numbers, and `fit` ranks the families.

mod column;
mod delimited;
mod fit;
mod grid;
mod header;
mod heading;
mod layout;
mod likelihood;
mod numeral;
mod results;
mod text;
mod workbook;

#[cfg(test)]
mod tests;

pub use column::{Column, choose, likeliest};
pub use fit::{Fit, Ranking, rank};
pub use results::results_csv;
pub use text::decode;

/// The largest data file, in bytes.
pub const MOST_BYTES: usize = 64 << 20;

/// The columns of numbers in a CSV, TSV or xlsx file, or in pasted text. There is at least one.
///
/// `decimal` is the decimal mark, `.` or `,`, where the user has said which it is.
pub fn read(bytes: &[u8], decimal: Option<char>) -> Result<Vec<Column>, String> {
    if bytes.len() > MOST_BYTES {
        return Err(format!("The file is too large: the limit is {} MB.", MOST_BYTES >> 20));
    }
    let grids = match bytes {
        [b'P', b'K', 3, 4, ..] => workbook::read(bytes)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err("This is an old or password-protected workbook. Save it as xlsx or CSV.".to_string());
        }
        _ => vec![delimited::read(&decode(bytes)?, decimal)?],
    };
    let mut sheets = Vec::new();
    for grid in &grids {
        let columns =
            layout::find(grid)?.map(|layout| column::read(grid, &layout, decimal)).unwrap_or_default();
        if !columns.is_empty() {
            sheets.push((&grid.name, columns));
        }
    }
    if sheets.len() > 1 {
        for (name, columns) in &mut sheets {
            columns.iter_mut().for_each(|column| column.title = format!("{name}: {}", column.title));
        }
    }
    if sheets.is_empty() {
        return Err("There is no column of numbers here. Put one value in each row, under a header such as \
                    `Sy (MPa)`."
            .to_string());
    }
    Ok(sheets.into_iter().flat_map(|(_, columns)| columns).collect())
}
