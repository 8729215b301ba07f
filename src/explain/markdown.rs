//! The solution as Markdown with LaTeX formulas. Text from the sheet never becomes markup.

use super::document::{Block, CHECK_THE_MODEL, Inline, Solution};
use super::latex::{display, inlines};

pub fn markdown(solution: &Solution) -> String {
    let mut paragraphs = vec![format!("# {}", escape(&solution.title)), opening(&solution.statement)];
    for (index, step) in solution.steps.iter().enumerate() {
        paragraphs.push(format!("## {}. {}", index + 1, escape(&step.title)));
        paragraphs.extend(step.blocks.iter().flat_map(block));
    }
    paragraphs.extend(solution.warnings.iter().map(|warning| format!("> Warning. {}", escape(warning))));
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n") + "\n"
}

fn block(one: &Block) -> Vec<String> {
    match one {
        Block::Paragraph(parts) => vec![inlines(parts, escape)],
        Block::Heading(text) => vec![format!("### {}", escape(text))],
        Block::Answer(sentence) => vec![format!("**{}**", escape(sentence))],
        Block::Doubt(sentence) => vec![format!("> **{CHECK_THE_MODEL}** {}", escape(sentence))],
        Block::Equation { caption, math, remark } => {
            vec![opening(caption), format!("$$\n{}\n$$", display(math)), inlines(remark, escape)]
        }
        Block::Table(rows) => vec![table(rows)],
        Block::Fold(inner) => {
            let start = format!("<details><summary>{}</summary>", escape(&inner.title));
            [start]
                .into_iter()
                .chain(inner.blocks.iter().flat_map(block))
                .chain(["</details>".into()])
                .collect()
        }
    }
}

fn table(rows: &[Vec<Inline>]) -> String {
    let line = |cells: &Vec<Inline>| {
        format!("| {} |", cells.chunks(1).map(|cell| inlines(cell, escape)).collect::<Vec<_>>().join(" | "))
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    lines.insert(1, format!("|{}", "---|".repeat(rows[0].len())));
    lines.join("\n")
}

/// Text that starts a paragraph, where a dash or a number would start a list.
fn opening(text: &str) -> String {
    let mut escaped = escape(text.trim());
    let digits = escaped.bytes().take_while(u8::is_ascii_digit).count();
    let marks: &[&str] = if digits == 0 { &["-", "+", "="] } else { &[". ", ") "] };
    if marks.iter().any(|mark| escaped[digits..].starts_with(mark)) {
        escaped.insert(digits, '\\');
    }
    escaped
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        // Not every reader takes a backslash before these.
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '$' | '~' | '{' | '}' => format!("\\{c}"),
        c if c.is_control() => " ".into(),
        c => c.into(),
    });
    escaped.collect::<String>().replace("://", "\\://")
}
