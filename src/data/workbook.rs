//! The worksheets of an xlsx file.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::grid::{Grid, MOST_CELLS};

/// A zip archive can unpack to a thousand times its size.
const MOST_UNPACKED: u64 = 256 << 20;
const MOST_SHEETS: usize = 200;

pub fn read(bytes: &[u8]) -> Result<Vec<Grid>, String> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    if names.len() > MOST_SHEETS {
        return Err(too_large());
    }
    let (mut grids, mut count) = (Vec::new(), 0);
    for name in names {
        let mut grid = Grid::default();
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            count += 1;
            if count > MOST_CELLS {
                return Err(too_large());
            }
            let (row, column) = cell.get_position();
            let mut push =
                |text: &str, stored| grid.push(row.saturating_add(1), column as usize, text, stored);
            match cell.get_value() {
                DataRef::Int(value) => push(&value.to_string(), true),
                DataRef::Float(value) => push(&format!("{value:?}"), true),
                DataRef::String(text) => push(text, false),
                DataRef::SharedString(text) => push(text, false),
                DataRef::Bool(value) => push(if *value { "TRUE" } else { "FALSE" }, false),
                DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                    push("a date", false)
                }
                DataRef::Error(error) => push(&error.to_string(), false),
                DataRef::Empty => Ok(()),
            }?;
        }
        grid.name = name;
        grids.push(grid);
    }
    Ok(grids)
}

/// Unpacks everything once and counts, since the sizes that an archive states need not be true.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = MOST_UNPACKED;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn too_large() -> String {
    "The workbook is too large: the limits are 256 MB unpacked, 200 worksheets and ten million cells. Save the \
     column to fit as CSV."
        .to_string()
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("This is not an xlsx workbook, or it is damaged ({cause}). Save it as xlsx or CSV.")
}
