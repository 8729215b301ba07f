//! The worked solution as data, and its MathML, LaTeX and Markdown forms.
//!
//! Every result in it comes from the solver's [`Report`]. Its size is bounded, whatever the sheet's.

mod closed;
mod conclusion;
mod design;
mod document;
mod formula;
mod givens;
mod html;
mod inequality;
mod latex;
mod linear;
mod markdown;
mod math;
mod modes;
mod names;
mod sampling;
mod search;

#[cfg(test)]
mod tests;

pub use conclusion::conclusion;
pub use document::{Solution, Step};
pub use html::html;
pub use latex::latex;
pub use markdown::markdown;
pub use names::split_name;

use crate::model::Model;
use crate::solve::Report;
use document::Block;

/// The most rows of a table, and the most formulas of a step.
const MAX_ROWS: usize = 40;

pub fn solution(model: &Model, report: &Report) -> Solution {
    let mut steps = givens::steps(model);
    steps.extend(modes::steps(model, &report.results));
    steps.extend(report.design.as_ref().and_then(|design| design::step(model, &report.results, design)));
    let mut answer = Step::new("Answer");
    answer.blocks.push(Block::Answer(conclusion(model, report)));
    steps.push(answer);
    steps.retain(|step| !step.blocks.is_empty());
    Solution {
        title: model.title.clone().unwrap_or_else(|| "Worked solution".into()),
        statement: model.notes.join(" "),
        steps,
        warnings: crate::solve::warnings(model, report),
    }
}
