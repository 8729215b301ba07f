//! The computed value of a line of the sheet, as text.

use crate::dist::Distribution;
use crate::model::{Quantity, Reading};
use crate::units::Unit;

/// The names that a line defines. Only a line of unknowns has more than one.
fn on_line(reading: &Reading, line: usize) -> &[Quantity] {
    let before = |line: usize| reading.lines.partition_point(|quantity| quantity.line < line);
    &reading.lines[before(line)..before(line.saturating_add(1))]
}

fn describe(reading: &Reading, line: usize, form: fn(&Quantity) -> String) -> Option<String> {
    match on_line(reading, line) {
        [] => None,
        [only] => Some(form(only)),
        several => {
            let named = several.iter().map(|quantity| format!("{} = {}", quantity.name, form(quantity)));
            Some(named.collect::<Vec<_>>().join(", "))
        }
    }
}

/// For a narrow column.
pub fn in_brief(reading: &Reading, line: usize) -> Option<String> {
    describe(reading, line, |quantity| match quantity.distribution() {
        Some(_) => format!("mean {}", quantity.short().replace(" ± ", ", sd ")),
        None => quantity.short(),
    })
}

pub fn in_full(reading: &Reading, line: usize) -> Option<String> {
    describe(reading, line, Quantity::reading)
}

/// A random variable's distribution, and the unit that it was written in.
pub fn distribution(reading: &Reading, line: usize) -> Option<(&Distribution, &Unit)> {
    let quantity = on_line(reading, line).first()?;
    Some((quantity.distribution()?, &quantity.written))
}
