//! The coloured copy of the text, with its underlines and each line's value.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use crate::app::diff::common_ends;
use crate::app::state::State;
use crate::app::value;
use crate::app::widgets::append;
use crate::model::Diagnostic;
use crate::model::Reading;
use crate::sheet::{Class, Span};

/// Per line. Each character is tested against each of them, so this bounds the time for a long line.
const MAX_UNDERLINES: usize = 20;

#[derive(Default, PartialEq)]
pub struct Line {
    /// Stretches of text, each with its classes of colour and of underline.
    runs: Vec<(String, [&'static str; 2])>,
    value: String,
    flag: &'static str,
}

/// Changes the lines that differ from `drawn`, and gives what is drawn now.
pub fn draw(parent: &Element, drawn: &[Line], text: &str, reading: &Reading) -> Vec<Line> {
    let lines = lines(text, reading);
    let (start, end) = common_ends(drawn.len(), lines.len(), &|old, new| drawn[old] == lines[new]);
    let mut next = parent.children().item(start as u32);
    let mut old = drawn[start..drawn.len() - end].iter();
    let mut remove = |next: &mut Option<Element>, keep: Option<&Line>| {
        let (line, element) = (old.next()?, next.take()?);
        *next = element.next_element_sibling();
        if keep != Some(line) {
            element.remove();
        }
        Some(keep == Some(line))
    };
    for line in &lines[start..lines.len() - end] {
        if remove(&mut next, Some(line)) != Some(true) {
            let element = append(parent, "div", line.flag, "");
            for (text, classes) in &line.runs {
                append(&element, "span", classes.join(" ").trim(), text);
            }
            append(&element, "i", "", &line.value);
            parent.insert_before(&element, next.as_deref()).ok();
        }
    }
    while remove(&mut next, None).is_some() {}
    lines
}

/// Where a list goes that belongs at this offset: the foot of its line in pixels, and its column.
pub fn below(parent: &Element, state: State, offset: usize) -> Option<(i32, usize)> {
    let reading = state.reading.read_untracked();
    let index = reading.sheet.line_at(offset);
    let element: HtmlElement = parent.children().item(index as u32)?.unchecked_into();
    let before = Span::new(reading.sheet.lines.get(index)?.span.start, offset);
    Some((
        element.offset_top() + element.offset_height(),
        before.of(&state.text.read_untracked()).chars().count(),
    ))
}

fn lines(text: &str, reading: &Reading) -> Vec<Line> {
    let sheet = &reading.sheet;
    if sheet.lines.is_empty() {
        // The sheet is too large to parse. Show it uncoloured, so that the user can shorten it.
        return vec![Line { runs: vec![(format!("{text} "), [""; 2])], ..Line::default() }];
    }
    let mut marks: Vec<Vec<&Diagnostic>> = vec![Vec::new(); sheet.lines.len()];
    for diagnostic in &reading.diagnostics {
        marks[sheet.line_at(diagnostic.span.start)].push(diagnostic);
    }
    let flag =
        |mark: Option<&&Diagnostic>| mark.map_or("", |mark| if mark.is_error() { "bad" } else { "doubt" });
    let mut classes = sheet.classes.iter().peekable();
    let line = |(index, (line, marks)): (usize, (&crate::sheet::Line, Vec<&Diagnostic>))| {
        let mut runs: Vec<(String, [&str; 2])> = Vec::new();
        for (offset, character) in line.span.of(text).char_indices() {
            let at = line.span.start + offset;
            while classes.next_if(|(span, _)| span.end <= at).is_some() {}
            let colour =
                classes.peek().filter(|(span, _)| span.start <= at).map_or("", |(_, class)| colour(*class));
            // Something missing has an empty span: the character before it takes the underline.
            let covers = |span: Span| {
                (span.start..span.end).contains(&at) || span == Span::at(at + character.len_utf8())
            };
            let style = [colour, flag(marks.iter().take(MAX_UNDERLINES).find(|mark| covers(mark.span)))];
            match runs.last_mut() {
                Some((run, last)) if *last == style => run.push(character),
                _ => runs.push((character.into(), style)),
            }
        }
        let flag = flag(marks.iter().find(|mark| mark.is_error()).or(marks.first()));
        Line { runs, value: value::in_brief(reading, index).unwrap_or_default(), flag }
    };
    sheet.lines.iter().zip(marks).enumerate().map(line).collect()
}

fn colour(class: Class) -> &'static str {
    match class {
        Class::Comment => "comment",
        Class::Keyword => "keyword",
        Class::Text => "label",
        Class::Number => "digits",
        Class::Unit => "unit",
        Class::Definition => "definition",
        Class::Function | Class::Family | Class::Parameter => "function",
        Class::Name | Class::Operator => "",
    }
}
