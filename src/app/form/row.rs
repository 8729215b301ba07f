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
    Method,
    Modes,
    /// Edited as a whole line.
    Other,
}

impl Kind {
    /// Whether a sheet has at most one such line.
    pub fn is_single(self) -> bool {
        matches!(self, Self::Goal | Self::Title | Self::Figure | Self::Method | Self::Modes)
    }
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
    /// The text is a number such as `0,54`, which the sheet gets with a point.
    has_decimal_comma: bool,
}

impl Piece {
    fn written(&self) -> String {
        match (self.text.is_empty(), self.has_decimal_comma) {
            (true, _) => String::new(),
            (false, true) => [&self.lead, &self.text.replace(',', "."), self.trail].concat(),
            (false, false) => [&self.lead, &self.text, self.trail].concat(),
        }
    }
}

/// Whether `text` is one number whose comma can only be a decimal one. That of `15,000` may not be, so the sheet
/// gets it as typed, and asks which was meant.
fn has_decimal_comma(text: &str) -> bool {
    let Some((whole, rest)) = text.trim().trim_start_matches(['-', '−', '+']).split_once(',') else {
        return false;
    };
    let decimals = rest.bytes().take_while(u8::is_ascii_digit).count();
    let could_be_thousands = decimals == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    whole.bytes().all(|byte| byte.is_ascii_digit()) && !rest.contains([',', '.']) && !could_be_thousands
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
    last_edited: Option<Role>,
}

impl FormRow {
    /// What a field is called, within its row.
    pub fn field_name(&self, role: Role) -> &'static str {
        match (role, self.kind) {
            (Role::Argument(index), _) => {
                self.parameters.get(index).copied().flatten().map_or("parameter", Parameter::name)
            }
            (Role::Text, Kind::Constant) => "Value",
            (Role::Text, Kind::Formula) => "Formula",
            (Role::Text, Kind::Unknown) => "Unknowns",
            (Role::Text, Kind::Equation) => "Equation",
            (Role::Text, Kind::Mode) if self.has(Role::Sign) => "Left side",
            (Role::Text, Kind::Mode) => "Condition",
            (Role::Text, Kind::Goal) => "Target",
            (Role::Text, Kind::Title) => "Title",
            (Role::Text, Kind::Note) => "Note",
            (Role::Text, Kind::Figure) => "Drawing",
            (Role::Text, Kind::Method) => "Method",
            (Role::Text, Kind::Modes) => "How the modes relate",
            (Role::Text, _) => "Text",
            (Role::Name, Kind::Goal) => "Constant to find",
            (Role::Name, _) => "Name",
            (Role::Family, _) => "Family",
            (Role::Unit, _) => "Unit",
            (Role::Label, _) => "Label",
            (Role::Sign, Kind::Goal) => "Measure",
            (Role::Sign, _) => "Comparison",
            (Role::Right, _) => "Right side",
            (Role::Description, _) => "Description",
            (Role::Sense, _) => "Smallest or largest",
            (Role::Integer | Role::Sizes, _) => "Allowed values",
            (Role::SizeList, _) => "Sizes",
            (Role::Low, _) => "Lower limit",
            (Role::High, _) => "Upper limit",
            (Role::System, _) => "What the target binds",
            (Role::Fixed | Role::Close, _) => "Entry",
        }
    }

    /// Each piece's role, and the span of its text in a line that starts at `start`.
    pub fn spans(&self, start: usize) -> impl Iterator<Item = (Role, Span)> {
        let mut at = start;
        self.pieces.iter().filter(|piece| !piece.text.is_empty()).map(move |piece| {
            let start = at + piece.lead.len();
            at = start + piece.text.len() + piece.trail.len();
            (piece.role, Span::new(start, start + piece.text.len()))
        })
    }

    /// The field to blame for an error at `offset` in this row's `line`. A parser notices an unclosed bracket or
    /// a missing value only further on, so then it is the field that was edited last.
    pub fn faulty_field(&self, line: &Line, offset: usize) -> Role {
        let is_missing = |role| self.get(role).is_empty() && !matches!(role, Role::Description | Role::Label);
        let is_broken = matches!(line.statement, Statement::Broken(_));
        // An error about a whole distribution starts at its family.
        let holds = |(role, span): &(Role, Span)| {
            !matches!(role, Role::Fixed | Role::Family | Role::Close)
                && (span.start..=span.end).contains(&offset)
        };
        // A result that cannot be shown in its unit has most likely come from the wrong formula.
        let at_fault = |(role, _): (Role, Span)| {
            if (self.kind, role) == (Kind::Formula, Role::Unit) && self.last_edited != Some(role) {
                Role::Text
            } else {
                role
            }
        };
        (self.last_edited.filter(|&role| is_broken || is_missing(role)))
            .or_else(|| self.spans(line.span.start).find(holds).map(at_fault))
            .or(self.last_edited)
            .unwrap_or(Role::Fixed)
    }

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
        let is_number = matches!(
            (role, self.kind),
            (Role::Argument(_) | Role::Low | Role::High, _) | (Role::Text, Kind::Constant | Kind::Goal)
        );
        self.last_edited = Some(role);
        if let Some(piece) = self.pieces.iter_mut().find(|piece| piece.role == role) {
            piece.text = text.replace(is_forbidden, if role == Role::Label { "'" } else { " " });
            piece.has_decimal_comma = is_number && has_decimal_comma(text);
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
            Statement::Method(word) => cut.words(word, Kind::Method),
            Statement::Modes(word) => cut.words(word, Kind::Modes),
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
        Self {
            id,
            kind,
            source: line.span.of(text).into(),
            parameters,
            pieces: cut.pieces,
            last_edited: None,
        }
    }
}

fn join(pieces: &[Piece]) -> String {
    pieces.iter().map(Piece::written).collect()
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
        self.pieces.push_mut(Piece {
            role,
            lead: lead.into(),
            text: text.into(),
            trail: "",
            has_decimal_comma: false,
        })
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
            ("X ~ Normal(1, 2)", Role::Argument(0), "0,540", "X ~ Normal(0.540, 2)"),
            ("X ~ Normal(1, 2)", Role::Argument(0), "-1,5e3", "X ~ Normal(-1.5e3, 2)"),
            ("X ~ Normal(1, 2)", Role::Argument(0), "15,000", "X ~ Normal(15,000, 2)"),
            ("c = 1", Role::Text, "max(1,5)", "c = max(1,5)"),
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
