//! Places in the sheet's text.

/// A range of bytes, on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The empty span where text is inserted.
    pub const fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// From the start of this span to the end of `last`.
    pub const fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// The text between this span and a later one.
    pub const fn gap(self, next: Self) -> Self {
        Self::new(self.end, next.start)
    }

    pub const fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }
}

/// Each line without its end, whichever convention ends it. A byte-order mark belongs to no line.
pub fn line_spans(text: &str) -> Vec<Span> {
    let mut start = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut lines = Vec::new();
    for (offset, end) in text.match_indices(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']) {
        if offset >= start {
            lines.push(Span::new(start, offset));
            start = offset + if text[offset..].starts_with("\r\n") { 2 } else { end.len() };
        }
    }
    lines.push(Span::new(start, text.len()));
    lines
}

/// A quotation of this many characters identifies its place, and keeps a message to a line or two.
const EXCERPT_CHARACTERS: usize = 60;

/// The start of `text`, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((cut, _)) => format!("{}…", text[..cut].trim_end()),
        None => text.into(),
    }
}
