mod drawing;
mod values;

use super::chart::{Chart, Mark};
use crate::gallery::EXAMPLES;
use crate::model::Model;

fn example(id: &str) -> Model {
    Model::of(EXAMPLES.iter().find(|example| example.id == id).unwrap().text)
}

fn mark<'a>(chart: &'a Chart, name: &str) -> &'a Mark {
    chart.panels.iter().flat_map(|panel| &panel.marks).find(|mark| mark.name.starts_with(name)).unwrap()
}

fn labels(chart: &Chart) -> Vec<&str> {
    chart.panels.iter().flat_map(|panel| &panel.labels).map(|label| label.text.as_str()).collect()
}
