//! The sheet language, from text to problem.

mod contract;
mod conversions;
mod doubts;
mod limits;
mod messages;
mod parameters;
mod properties;
mod students;

use super::{Model, Quantity};
use crate::testing::assert_close;

fn quantity<'a>(model: &'a Model, name: &str) -> &'a Quantity {
    model.quantities.iter().find(|quantity| quantity.name == name).unwrap()
}

/// The files of `tests/messages/`.
const TOPICS: [&str; 6] = ["syntax", "names", "units", "distributions", "equations", "find"];

fn test_file(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .replace("\r\n", "\n")
}

/// The sheets on a topic, which blank lines separate.
fn wrong_sheets(topic: &str) -> Vec<String> {
    let file = test_file(&format!("messages/{topic}.txt"));
    file.split("\n\n").map(|sheet| format!("{}\n", sheet.trim_end_matches('\n'))).collect()
}

fn errors(text: &str) -> Vec<String> {
    let diagnostics = Model::read(text).diagnostics;
    diagnostics.iter().filter(|one| one.is_error()).map(|error| error.summary(text)).collect()
}
