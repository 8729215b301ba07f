//! The steps of a worked solution, in order.

use super::conclusion::conclusion;
use super::document::{Block, Solution, Step};
use super::unknown::Unknown;
use super::{design, givens, modes, symbols};
use crate::model::Model;
use crate::solve::{self, Doubt, Report, show};

pub fn solution(model: &Model, report: &Report) -> Solution {
    let mut steps = match model.problem.goal.as_ref().zip(report.design.as_ref()) {
        Some((goal, found)) => {
            let near =
                found.as_ref().map_or(model.problem.constants[goal.constant].value, |design| design.value);
            let unknown = Unknown::new(model, goal.constant, near);
            [givens::steps(model, Some(&unknown)), design::steps(&unknown, goal, report, found)].concat()
        }
        None => [givens::steps(model, None), modes::steps(model, &report.results)].concat(),
    };
    let mut answer = Step::new("Answer");
    answer.blocks.push(Block::Answer(conclusion(model, report)));
    answer
        .blocks
        .extend(solve::doubts(model, report).iter().map(|doubt| Block::Doubt(in_words(doubt, report))));
    steps.push(answer);
    symbols::keep_apart(model, &mut steps);
    steps.retain(|step| !step.blocks.is_empty());
    Solution {
        title: model.title.clone().unwrap_or_else(|| "Worked solution".into()),
        statement: model.notes.join(" "),
        steps,
        warnings: solve::warnings(model, report),
    }
}

fn in_words(doubt: &Doubt, report: &Report) -> String {
    let pieces =
        doubt.message.split('`').zip(["", "“", "”"].into_iter().chain(["“", "”"].into_iter().cycle()));
    let mut text = format!("Line {}: ", doubt.line)
        + &pieces.flat_map(|(piece, quote)| [quote, piece]).collect::<String>();
    if let Some(other) = &doubt.other_reading {
        let design = report.design.as_ref().and_then(|design| design.as_ref().ok());
        let written = &design.map_or(&report.results, |design| &design.results).system;
        text += &format!(
            " As written, {}. With the other reading, {}.",
            show::pf_equals(written),
            show::pf_equals(other)
        );
    }
    text
}
