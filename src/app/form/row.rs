//! A line of the sheet, cut into the pieces that the form edits.
//!
//! Joining the pieces gives the line back, spaces and comment included. A row keeps its pieces while a
//! half-typed field makes the line unreadable, so the field stays where it is.

use crate::app::diff::common_ends;
use crate::app::knob::{arguments, has_bare_variance};
use crate::dist::Parameter;
use crate::sheet::edit::Literal;
use crate::sheet::{ExprId, ExprKind, Find, Line, Measure, Sheet, Span, Statement, Word, WrittenUnit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Blank,
    Random,
    Constant,
    Formula,
    Unknown,
    Equation,
    Mode,
    Goal,
    Title,
    Note,
    Figure,
    /// Edited as a whole line.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// What no field edits.
    Fixed,
    Name,
    Family,
    Argument(usize),
    Close,
    Unit,
    /// The main field: a value, formula, condition, target or note.
    Text,
    Label,
    Sign,
    Right,
    Description,
    Sense,
    Integer,
    Sizes,
    SizeList,
    Low,
    High,
    System,
}

/// Written as `lead`, `text`, `trail`, or not at all if its text is empty.
#[derive(Clone, Debug, PartialEq)]
struct Piece {
    role: Role,
    lead: String,
    text: String,
    trail: &'static str,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FormRow {
    /// Stays with the row as lines are added and removed around it.
    pub id: usize,
    pub kind: Kind,
    /// The line as the sheet has it.
    pub source: String,
    /// What each argument of a distribution is.
    pub parameters: Vec<Option<Parameter>>,
    pieces: Vec<Piece>,
}

impl FormRow {
    pub fn get(&self, role: Role) -> &str {
        self.pieces.iter().find(|piece| piece.role == role).map_or("", |piece| &piece.text)
    }

    pub fn has(&self, role: Role) -> bool {
        self.pieces.iter().any(|piece| piece.role == role)
    }

    pub fn set(&mut self, role: Role, text: &str) {
        let is_forbidden = |c: char| {
            matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
                || role == Role::Label && matches!(c, '"' | '“' | '”')
        };
        if let Some(piece) = self.pieces.iter_mut().find(|piece| piece.role == role) {
            piece.text = text.replace(is_forbidden, if role == Role::Label { "'" } else { " " });
        }
        self.source = join(&self.pieces);
    }

    /// The line with another distribution in place of its own.
    pub fn with_call(&self, call: &str) -> String {
        let at = |role| self.pieces.iter().position(|piece| piece.role == role).unwrap_or(0);
        join(&self.pieces[..at(Role::Family)]) + call + &join(&self.pieces[at(Role::Close) + 1..])
    }

    pub fn read(text: &str, sheet: &Sheet, line: &Line, id: usize) -> Self {
        let mut cut = LineSplitter { text, sheet, at: line.span.start, pieces: Vec::new() };
        let mut parameters = Vec::new();
        let kind = match &line.statement {
            Statement::Blank => Kind::Blank,
            Statement::Title(words) => cut.words(words, Kind::Title),
            Statement::Note(words) => cut.words(words, Kind::Note),
            Statement::Figure(words) => cut.words(words, Kind::Figure),
            Statement::Random(random) => {
                cut.take(Role::Name, random.name.span);
                cut.take(Role::Family, random.family.span);
                for (index, (parameter, value)) in arguments(sheet, random).into_iter().enumerate() {
                    cut.take(Role::Argument(index), sheet[value].span).trail =
                        if has_bare_variance(random, index, value) { "^2" } else { "" };
                    parameters.push(parameter);
                }
                cut.take(Role::Close, Span::new(cut.at, random.call.end));
                cut.unit(" ", random.unit.as_ref());
                Kind::Random
            }
            Statement::Formula(formula) => {
                cut.take(Role::Name, formula.name.span);
                if let Some(number) = Literal::of(sheet, formula.formula) {
                    cut.take(Role::Text, number.span);
                    cut.unit(" ", sheet.literal(formula.formula).and_then(|literal| literal.1));
                    Kind::Constant
                } else {
                    cut.take(Role::Text, sheet[formula.formula].span);
                    cut.unit(" -> ", formula.display.as_ref());
                    Kind::Formula
                }
            }
            Statement::Unknown(unknown) => {
                cut.take(Role::Text, unknown.names[0].span.to(unknown.names[unknown.names.len() - 1].span));
                cut.unit(" -> ", unknown.unit.as_ref());
                // Brackets may stand without the arrow, but a bare unit may not.
                cut.pieces.last_mut().into_iter().for_each(|unit| unit.lead = " -> ".into());
                Kind::Unknown
            }
            Statement::Equation(equation) => {
                cut.label(line.code.start + "equation".len(), equation.label.as_ref());
                cut.take(Role::Text, sheet[equation.left].span.to(sheet[equation.right].span));
                Kind::Equation
            }
            Statement::Fail(fail) => {
                cut.label(line.code.start + "fail".len(), fail.label.as_ref());
                cut.condition(fail.condition);
                Kind::Mode
            }
            Statement::Find(find) => {
                cut.goal(line.code, find);
                Kind::Goal
            }
            _ => {
                cut.take(Role::Text, line.span);
                Kind::Other
            }
        };
        if !matches!(kind, Kind::Blank | Kind::Title | Kind::Note | Kind::Other) {
            cut.keep(line.code.end);
            let words = line.comment.map(|comment| {
                let words = comment.of(text).trim_start_matches('#').trim_start();
                Span::new(comment.end - words.len(), comment.end)
            });
            cut.optional(Role::Description, "    # ", words);
        }
        cut.keep(line.span.end);
        Self { id, kind, source: line.span.of(text).into(), parameters, pieces: cut.pieces }
    }
}

fn join(pieces: &[Piece]) -> String {
    let written = pieces.iter().filter(|piece| !piece.text.is_empty());
    written.flat_map(|piece| [&piece.lead, &piece.text, piece.trail]).collect()
}

/// One row for each line. Unchanged lines keep their rows, and a line that a draft wrote gets that draft.
pub fn reconcile(old: &[FormRow], drafts: &[FormRow], text: &str, sheet: &Sheet) -> Vec<FormRow> {
    let lines = &sheet.lines;
    let (start, end) =
        common_ends(old.len(), lines.len(), &|row, line| old[row].source == lines[line].span.of(text));
    let mut next_id = old.iter().chain(drafts).map(|row| row.id).max().unwrap_or(0);
    let row = |(index, line): (usize, &Line)| {
        // With as many lines as before, each is taken for an edit of the one that was in its place.
        let before = match index {
            _ if index < start || old.len() == lines.len() => old.get(index),
            _ if index >= lines.len() - end => old.get(index + old.len() - lines.len()),
            _ => None,
        };
        let id = before.map_or_else(|| (next_id += 1, next_id).1, |row| row.id);
        let writes_line = |row: &&FormRow| row.id == id && row.source == line.span.of(text);
        let kept = drafts
            .iter()
            .rfind(writes_line)
            .or(before.filter(writes_line).filter(|row| row.kind != Kind::Other));
        kept.cloned().unwrap_or_else(|| FormRow::read(text, sheet, line, id))
    };
    lines.iter().enumerate().map(row).collect()
}

/// Cuts a line into pieces from left to right.
struct LineSplitter<'a> {
    text: &'a str,
    sheet: &'a Sheet,
    at: usize,
    pieces: Vec<Piece>,
}

impl LineSplitter<'_> {
    fn push(&mut self, role: Role, lead: &str, text: &str) -> &mut Piece {
        self.pieces.push_mut(Piece { role, lead: lead.into(), text: text.into(), trail: "" })
    }

    fn keep(&mut self, end: usize) {
        if end > self.at {
            self.push(Role::Fixed, "", Span::new(self.at, end).of(self.text));
            self.at = end;
        }
    }

    fn take(&mut self, role: Role, span: Span) -> &mut Piece {
        self.keep(span.start);
        self.at = span.end;
        self.push(role, "", span.of(self.text))
    }

    /// A piece whose lead, such as ` -> `, is removed with it when it is emptied.
    fn optional(&mut self, role: Role, usual_lead: &str, span: Option<Span>) {
        let lead = span.map_or(usual_lead, |span| Span::new(self.at, span.start).of(self.text));
        self.push(role, lead, span.map_or("", |span| span.of(self.text)));
        self.at = span.map_or(self.at, |span| span.end);
    }

    fn unit(&mut self, usual_lead: &str, unit: Option<&WrittenUnit>) {
        self.optional(Role::Unit, usual_lead, unit.map(|unit| unit.span));
    }

    fn words(&mut self, words: &Word, kind: Kind) -> Kind {
        self.take(Role::Text, words.span);
        kind
    }

    fn label(&mut self, keyword_end: usize, label: Option<&Word>) {
        self.keep(keyword_end);
        self.push(Role::Label, " \"", label.map_or("", |label| &label.text)).trail = "\"";
        self.at = label.map_or(self.at, |label| label.span.end);
    }

    fn condition(&mut self, id: ExprId) {
        let sheet = self.sheet;
        match sheet[id].kind {
            ExprKind::Compare(_, left, right) if !matches!(sheet[left].kind, ExprKind::Compare(..)) => {
                let (left, right) = (sheet[left].span, sheet[right].span);
                let gap = left.gap(right).of(self.text);
                let start = right.start - gap.trim_start().len();
                self.take(Role::Text, left);
                self.take(Role::Sign, Span::new(start, start + gap.trim().len()));
                self.take(Role::Right, right);
            }
            _ => _ = self.take(Role::Text, sheet[id].span),
        }
    }

    /// A goal's clauses have a fixed order, so an edit rewrites the whole goal in that order.
    fn goal(&mut self, code: Span, find: &Find) {
        let (text, sheet) = (self.text, self.sheet);
        let source = |id: ExprId| sheet[id].span.of(text);
        let among: Vec<&str> = find.among.iter().map(|&id| source(id)).collect();
        let (sizes, list) = match find.step {
            Some(step) => ("step", source(step).to_string()),
            None => (if among.is_empty() { "" } else { "among" }, among.join(", ")),
        };
        let (low, high) = find.between.map_or(("", ""), |(low, high)| (source(low), source(high)));
        let measure = match find.measure {
            Measure::Pf => "pf <=",
            Measure::Reliability => "reliability >=",
            Measure::Beta => "beta >=",
        };
        self.keep(code.start + "find".len());
        for (role, lead, text) in [
            (Role::Sense, " ", if find.greatest { "max" } else { "min" }),
            (Role::Integer, " ", if find.integer { "integer" } else { "" }),
            (Role::Name, " ", &find.name.text),
            (Role::Sizes, " ", sizes),
            (Role::SizeList, " ", &list),
            (Role::Low, " between ", low),
            (Role::High, " and ", high),
            (Role::Fixed, " ", "for"),
            (Role::System, " ", if find.system { "system" } else { "" }),
            (Role::Sign, " ", measure),
            (Role::Text, " ", source(find.target)),
        ] {
            self.push(role, lead, text);
        }
        self.at = code.end;
    }
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;
    use crate::gallery::EXAMPLES;
    use crate::sheet::parse;

    fn rows(text: &str) -> Vec<FormRow> {
        reconcile(&[], &[], text, &parse(text).0)
    }

    #[test]
    fn the_pieces_of_every_example_join_to_its_lines() {
        for row in EXAMPLES.iter().flat_map(|example| rows(example.text)) {
            assert_eq!(join(&row.pieces), row.source);
        }
    }

    #[test]
    fn an_edit_changes_its_own_piece_only() {
        for (line, role, text, edited) in [
            ("P  ~ N(350, 30^2) psi   # load", Role::Argument(1), "45", "P  ~ N(350, 45^2) psi   # load"),
            ("U ~ N(0, 1)", Role::Argument(1), "3", "U ~ N(0, 3^2)"),
            ("d = 1/4 in # bolt", Role::Unit, "", "d = 1/4 # bolt"),
            ("d = -3 # bolt", Role::Description, "", "d = -3"),
            ("S = F / A", Role::Unit, "MPa", "S = F / A -> MPa"),
            ("fail when S>R # why", Role::Label, "A \"B\"", "fail \"A 'B'\" when S>R # why"),
            (
                "find min d for pf < 1e-4 # aim",
                Role::Integer,
                "integer",
                "find min integer d for pf <= 1e-4 # aim",
            ),
            ("note: one", Role::Text, "two\nfail", "note: two fail"),
        ] {
            let mut row = rows(line).remove(0);
            row.set(role, text);
            assert_eq!(row.source, edited);
        }
    }

    #[test]
    fn a_row_outlives_an_unreadable_line_and_a_line_added_above() {
        let before = rows("a = 1\nS = a * 2");
        let mut draft = before[1].clone();
        draft.set(Role::Text, "a * (");
        let (broken, longer) = ("a = 1\nS = a * (", "a = 1\nb = 2\nS = a * (");
        let during = reconcile(&before, &[draft.clone()], broken, &parse(broken).0);
        let after = reconcile(&during, &[], longer, &parse(longer).0);
        assert_eq!([&during[1], &after[2]], [&draft; 2]);
        assert!(before.iter().all(|row| row.id != after[1].id));
    }
}
