//! The cells of a file or worksheet that are not empty, held compactly and within limits.

pub const MOST_CELLS: usize = 10_000_000;
const MOST_COLUMNS: usize = 1000;

/// No header or number is longer than this, and a workbook can repeat one long text in every cell.
const MOST_CELL_CHARACTERS: usize = 200;
const MOST_TEXT: usize = 200 << 20;

#[derive(Default)]
pub struct Grid {
    /// The worksheet's name.
    pub name: String,
    /// What separates the cells, if they came from text with more than one column.
    pub delimiter: Option<u8>,
    /// What the reader had to assume.
    pub notes: Vec<String>,
    text: String,
    cells: Vec<Slot>,
    /// Each row's number as its user sees it, and the index of its first cell.
    rows: Vec<(u32, u32)>,
}

struct Slot {
    start: u32,
    length: u16,
    column: u16,
    stored: bool,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub column: usize,
    pub text: &'a str,
    /// A workbook stored this as a number, so its point is a decimal point.
    pub stored: bool,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub number: u32,
    text: &'a str,
    slots: &'a [Slot],
}

impl Grid {
    /// Adds a cell after those added so far. A blank one is left out.
    pub fn push(&mut self, row: u32, column: usize, text: &str, stored: bool) -> Result<(), String> {
        let text = text.char_indices().nth(MOST_CELL_CHARACTERS).map_or(text, |(end, _)| &text[..end]);
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}'));
        if text.is_empty() {
            return Ok(());
        }
        if column >= MOST_COLUMNS {
            return Err(format!("Row {row} has more than 1,000 columns. Put one value in each row."));
        }
        if self.cells.len() == MOST_CELLS || self.text.len() > MOST_TEXT {
            return Err(
                "The table is too large: the limit is ten million cells. Save only the column to fit.".into(),
            );
        }
        let before =
            self.rows.last().zip(self.cells.last()).map(|(row, cell)| (row.0, usize::from(cell.column)));
        if before >= Some((row, column)) {
            return Err(format!("The file is damaged: the cells of row {row} are out of order."));
        }
        if before.is_none_or(|(last, _)| last != row) {
            self.rows.push((row, self.cells.len() as u32));
        }
        let start = self.text.len() as u32;
        self.text.extend(text.chars().map(narrow));
        let length = (self.text.len() as u32 - start) as u16;
        self.cells.push(Slot { start, length, column: column as u16, stored });
        Ok(())
    }

    /// The rows that are not blank.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let ends = self.rows.iter().skip(1).map(|row| row.1 as usize).chain([self.cells.len()]);
        let row = |(&(number, first), end)| Row {
            number,
            text: &self.text,
            slots: &self.cells[first as usize..end],
        };
        self.rows.iter().zip(ends).map(row).collect()
    }
}

/// East Asian keyboards type full-width forms of the ASCII characters.
fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xFEE0) as u8) } else { c }
}

impl<'a> Row<'a> {
    /// From left to right. There is at least one.
    pub fn cells(self) -> impl ExactSizeIterator<Item = Cell<'a>> + DoubleEndedIterator {
        self.slots.iter().map(move |slot| self.cell(slot))
    }

    pub fn first(self) -> Cell<'a> {
        self.cell(&self.slots[0])
    }

    /// The count of columns up to the last cell.
    pub fn width(self) -> usize {
        self.cells().next_back().map_or(0, |cell| cell.column + 1)
    }

    pub fn get(self, column: usize) -> Option<Cell<'a>> {
        let found = self.slots.binary_search_by_key(&column, |slot| slot.column.into());
        found.ok().map(|index| self.cell(&self.slots[index]))
    }

    fn cell(self, slot: &Slot) -> Cell<'a> {
        let text = &self.text[slot.start as usize..][..slot.length.into()];
        Cell { column: slot.column.into(), text, stored: slot.stored }
    }
}
