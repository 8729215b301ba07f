//! How each kind of row is laid out.

use leptos::prelude::*;

use super::field::{RowHandle, options};
use super::layout::{description, line, word};
use super::row::{Kind, Role};
use super::{goal, variable};
use crate::app::diagnostics::Diagnostics;
use crate::app::slider::Slider;
use crate::app::value;
use crate::gallery::FIGURES;
use crate::model::Reading;

pub fn entry(row: RowHandle) -> AnyView {
    let fields = match row.row.read_untracked().kind {
        Kind::Random => variable::fields(row),
        Kind::Goal => goal::fields(row),
        Kind::Constant => vec![
            line(vec![row.name(), description(row), row.remove()]),
            line(vec![
                word("="),
                row.text(Role::Text, "value", "Value"),
                row.unit("Unit", "no unit"),
                view! { <Slider line=row.line.into() index=0 /> }.into_any(),
            ]),
        ],
        Kind::Formula => vec![
            line(vec![row.name(), description(row), result(row), row.remove()]),
            line(vec![word("="), row.text(Role::Text, "formula", "Formula"), row.unit("Unit", "auto")]),
        ],
        Kind::Unknown => vec![
            line(vec![
                word("Solve for"),
                row.text(Role::Text, "formula", "Unknowns"),
                row.unit("Unit", "no unit"),
                row.remove(),
            ]),
            line(vec![result(row)]),
        ],
        Kind::Equation => vec![
            line(vec![row.text(Role::Label, "description", "Label"), row.remove()]),
            line(vec![row.text(Role::Text, "formula", "Equation")]),
        ],
        Kind::Mode => vec![
            line(vec![row.text(Role::Label, "description title", "Label"), row.remove()]),
            condition(row),
        ],
        Kind::Title => vec![line(vec![word("Title"), row.text(Role::Text, "wide", "Title"), row.remove()])],
        Kind::Note => vec![line(vec![word("Note"), note(row), row.remove()])],
        Kind::Figure => {
            let figures = FIGURES
                .iter()
                .map(|(name, _)| (name.to_string(), name.replace('-', " ")))
                .collect::<Vec<_>>();
            vec![line(vec![word("Drawing"), row.choice(Role::Text, "Drawing", figures.into()), row.remove()])]
        }
        Kind::Other | Kind::Blank => vec![line(vec![row.text(Role::Text, "formula", "Text"), row.remove()])],
    };
    view! { <div class="entry">{fields} <Diagnostics line=row.line /></div> }.into_any()
}

/// The line's computed value.
fn result(row: RowHandle) -> AnyView {
    let shown =
        move |form: fn(&Reading, usize) -> Option<String>| form(&row.state.reading.read(), row.line.get());
    view! { <span class="result" title=move || shown(value::in_full)>{move || shown(value::in_brief)}</span> }
        .into_any()
}

fn condition(row: RowHandle) -> AnyView {
    let compares = Memo::new(move |_| row.row.read().has(Role::Sign));
    let signs = [(">", ">"), ("<", "<"), (">=", "≥"), ("<=", "≤")];
    (move || match compares.get() {
        true => line(vec![
            word("Fails if"),
            row.text(Role::Text, "formula", "Left side"),
            row.choice(Role::Sign, "Comparison", options(&signs).into()),
            row.text(Role::Right, "formula", "Right side"),
        ]),
        false => line(vec![word("Fails if"), row.text(Role::Text, "formula", "Condition")]),
    })
    .into_any()
}

fn note(row: RowHandle) -> AnyView {
    view! {
        <textarea
            class="wide"
            rows="2"
            aria-label=row.label("Note")
            prop:value=move || row.get(Role::Text)
            on:input=move |event| row.set(&[(Role::Text, &event_target_value(&event))])
        />
    }
    .into_any()
}
