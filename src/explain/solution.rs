//! The steps of a worked solution, in order.

use super::conclusion::conclusion;
use super::document::{Block, Solution, Step};
use super::{design, givens, modes};
use crate::model::Model;
use crate::solve::Report;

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
