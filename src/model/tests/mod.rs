//! The sheet language, from text to problem.

mod contract;
mod conversions;
mod limits;
mod messages;
mod properties;
mod students;

use super::{Model, Quantity};

fn quantity<'a>(model: &'a Model, name: &str) -> &'a Quantity {
    model.quantities.iter().find(|quantity| quantity.name == name).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{what}: {found}, not {expected}");
}

fn errors(text: &str) -> Vec<String> {
    let diagnostics = Model::read(text).diagnostics;
    diagnostics.iter().filter(|one| one.is_error()).map(|error| error.summary(text)).collect()
}
