//! Edits for the form and the sliders. Each changes only what it must, so comments and layout stay.

use super::lexer::continues_name;
use super::{Edit, ExprId, ExprKind, Sheet, Span, Statement};

/// What to write after a number or a distribution to give it this unit: " mm", or " [m]" where the sheet
/// has an `m` of its own.
pub fn unit_text(sheet: &Sheet, symbol: &str) -> String {
    let words: Vec<&str> = symbol.split(|c| !continues_name(c)).collect();
    let clashes =
        sheet.lines.iter().flat_map(|line| line.statement.names()).any(|name| words.contains(&&*name.text));
    match symbol {
        "" | "%" => symbol.into(),
        _ if clashes || symbol.starts_with(['1', '(', '√']) => format!(" [{symbol}]"),
        _ => format!(" {symbol}"),
    }
}

/// A number as it stands in a formula, which a slider can rewrite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    /// Its sign and digits, without its unit.
    pub span: Span,
    /// As written, in its own unit.
    pub value: f64,
}

impl Literal {
    /// The number that a formula is, as in `1.7 in`, `-3` and `5/16 in`.
    pub fn of(sheet: &Sheet, formula: ExprId) -> Option<Self> {
        let (value, _) = sheet.literal(formula)?;
        let (whole, digits) = (sheet[sheet.ungrouped(formula)].span, sheet[sheet[formula].first].span);
        let is_simple =
            sheet.parts(sheet.ungrouped(formula)).all(|part| !matches!(sheet[part].kind, ExprKind::Group(_)));
        is_simple.then_some(Self { span: whole.to(digits), value })
    }
}

/// The parts of a sheet, in the order in which new lines are placed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Title,
    Notes,
    Settings,
    RandomVariables,
    Correlations,
    Constants,
    Unknowns,
    Equations,
    Formulas,
    Plots,
    FailureModes,
    Goal,
}

fn section(statement: &Statement, sheet: &Sheet) -> Option<Section> {
    Some(match statement {
        Statement::Blank | Statement::Broken(_) => return None,
        Statement::Title(_) => Section::Title,
        Statement::Note(_) => Section::Notes,
        Statement::Figure(_)
        | Statement::Samples(..)
        | Statement::Seed(..)
        | Statement::Method(_)
        | Statement::Modes(_) => Section::Settings,
        Statement::Random(_) => Section::RandomVariables,
        Statement::Correlation(_) => Section::Correlations,
        Statement::Formula(formula) => {
            let is_name = |part: ExprId| matches!(&sheet[part].kind, ExprKind::Name(name) if super::built_in(name).is_none());
            if sheet.parts(formula.formula).any(is_name) { Section::Formulas } else { Section::Constants }
        }
        Statement::Unknown(_) => Section::Unknowns,
        Statement::Equation(_) => Section::Equations,
        Statement::Plot(_) => Section::Plots,
        Statement::Fail(_) => Section::FailureModes,
        Statement::Find(_) => Section::Goal,
    })
}

/// Adds a line after the last of its kind, or else where its kind belongs.
pub fn insert_line(text: &str, sheet: &Sheet, line: &str) -> Edit {
    let new = super::parser::parse(line).0;
    let wanted =
        new.lines.first().and_then(|line| section(&line.statement, &new)).unwrap_or(Section::Formulas);
    let line_ends =
        sheet.lines.iter().filter_map(|line| Some((section(&line.statement, sheet)?, line.span.end)));
    let end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    match line_ends.filter(|entry| entry.0 <= wanted).max() {
        Some((_, after)) => Edit::new(Span::at(after), &format!("{end}{line}")),
        None => Edit::new(
            Span::at(sheet.lines.first().map_or(0, |first| first.span.start)),
            &format!("{line}{end}"),
        ),
    }
}

/// Removes the line with this index, and its line end.
pub fn remove_line(sheet: &Sheet, index: usize) -> Edit {
    let line = sheet.lines[index].span;
    let span = match (sheet.lines.get(index + 1), index.checked_sub(1)) {
        (Some(next), _) => Span::new(line.start, next.span.start),
        (None, Some(before)) => Span::new(sheet.lines[before].span.end, line.end),
        (None, None) => line,
    };
    Edit::new(span, "")
}
