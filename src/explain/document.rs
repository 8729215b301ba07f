//! The parts of a worked solution.

use super::math::Math;

/// Stands before each doubt.
pub const CHECK_THE_MODEL: &str = "Check the model.";

/// The most rows of a table, and the most formulas of a step: about a printed page.
pub const MAX_ROWS: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub title: String,
    pub statement: String,
    /// The last is the answer.
    pub steps: Vec<Step>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub title: String,
    pub(super) blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Paragraph(Vec<Inline>),
    /// A displayed formula, under its caption. The remark says which units its numbers are in.
    Equation {
        caption: String,
        math: Math,
        remark: Vec<Inline>,
    },
    /// The first row is the head.
    Table(Vec<Vec<Inline>>),
    /// Names a part of a step.
    Heading(String),
    /// What only some readers want. The page shows it on request.
    Fold(Step),
    Answer(String),
    /// A reason to think that the sheet does not mean what its author meant.
    Doubt(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Inline {
    /// Plain text, which every form escapes.
    Words(String),
    Math(Math),
}

pub fn words(text: &str) -> Inline {
    Inline::Words(text.into())
}

impl From<Math> for Inline {
    fn from(math: Math) -> Self {
        Self::Math(math)
    }
}

impl Step {
    pub(super) fn new(title: &str) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    /// Adds a paragraph in which each `{}` is one of `parts`.
    pub(super) fn say(&mut self, template: &'static str, parts: &[Inline]) {
        let mut paragraph = Vec::new();
        for (index, piece) in template.split("{}").enumerate() {
            paragraph.push(words(piece));
            paragraph.extend(parts.get(index).cloned());
        }
        self.blocks.push(Block::Paragraph(paragraph));
    }

    pub(super) fn tell(&mut self, text: &str) {
        self.blocks.push(Block::Paragraph(vec![words(text)]));
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(super) fn fold(&mut self, inner: Self) {
        self.blocks.extend((!inner.blocks.is_empty()).then_some(Block::Fold(inner)));
    }

    /// Says which units the last formula is in.
    pub(super) fn remark(&mut self, units: Vec<Inline>) {
        if let Some(Block::Equation { remark, .. }) = self.blocks.last_mut() {
            *remark = units;
        }
    }

    pub(super) fn show(&mut self, math: Math) {
        self.show_with("", math, Vec::new());
    }

    pub(super) fn show_with(&mut self, caption: &str, math: Math, remark: Vec<Inline>) {
        let caption = crate::sheet::excerpt(caption);
        // A caption reads as a heading, unless it opens with a symbol such as `x` or `kN`.
        let opens_with_word = caption.bytes().take_while(u8::is_ascii_lowercase).count() > 2;
        let caption = if opens_with_word { caption[..1].to_uppercase() + &caption[1..] } else { caption };
        self.blocks.push(Block::Equation { caption, math, remark });
    }

    /// Adds a table of the first rows of `count`, and says how many are left out.
    pub(super) fn table(&mut self, head: Vec<Inline>, count: usize, row: &dyn Fn(usize) -> Vec<Inline>) {
        if count > 0 {
            self.blocks
                .push(Block::Table([head].into_iter().chain((0..count.min(MAX_ROWS)).map(row)).collect()));
            self.left_out(count.saturating_sub(MAX_ROWS));
        }
    }

    pub(super) fn left_out(&mut self, count: usize) {
        if count > 0 {
            self.tell(&format!("{count} more like these are left out."));
        }
    }
}
