//! How each kind of row is laid out.

use leptos::prelude::*;

use super::field::{RowHandle, options};
use super::layout::{description, line, word};
use super::number::number;
use super::row::{Kind, Role};
use super::{goal, typeset, variable};
use crate::app::diagnostics::Diagnostics;
use crate::app::slider::Slider;
use crate::app::value;
use crate::gallery::FIGURES;
use crate::model::{Method, Reading};
use crate::solve::show;

pub fn entry(row: RowHandle) -> AnyView {
    let fields = match row.row.read_untracked().kind {
        Kind::Random => variable::fields(row),
        Kind::Goal => goal::fields(row),
        Kind::Constant => vec![
            line(vec![row.name(), description(row), row.remove()]),
            line(vec![
                word("="),
                number(row, Role::Text),
                row.unit("no unit"),
                view! { <Slider line=row.line.into() index=0 /> }.into_any(),
            ]),
        ],
        Kind::Formula => vec![
            line(vec![row.name(), description(row), result(row), row.remove()]),
            line(vec![word("="), row.text(Role::Text, "formula"), row.unit("auto")]),
        ],
        Kind::Unknown => vec![
            line(vec![word("Solve for"), row.text(Role::Text, "formula"), row.unit("no unit"), row.remove()]),
            line(vec![result(row)]),
        ],
        Kind::Equation => vec![
            line(vec![row.text(Role::Label, "description"), row.remove()]),
            line(vec![row.text(Role::Text, "formula")]),
        ],
        Kind::Mode => {
            vec![
                line(vec![row.text(Role::Label, "description title"), own_pf(row), row.remove()]),
                condition(row),
            ]
        }
        Kind::Title => vec![line(vec![word("Title"), row.text(Role::Text, "wide"), row.remove()])],
        Kind::Note => vec![line(vec![word("Note"), note(row), row.remove()])],
        Kind::Figure => {
            let figures = FIGURES
                .iter()
                .map(|(name, _)| (name.to_string(), name.replace('-', " ")))
                .collect::<Vec<_>>();
            vec![line(vec![word("Drawing"), row.choice(Role::Text, figures.into()), row.remove()])]
        }
        Kind::Method => {
            let methods = options(&Method::ALL.map(|method| (method.key(), method.title())));
            vec![line(vec![word("Answer by"), row.choice(Role::Text, methods.into()), row.remove()])]
        }
        Kind::Modes => {
            let relations =
                options(&[("alternatives", "cases to compare"), ("series", "parts of one system")]);
            vec![line(vec![word("The modes are"), row.choice(Role::Text, relations.into()), row.remove()])]
        }
        Kind::Other | Kind::Blank => vec![line(vec![row.text(Role::Text, "formula"), row.remove()])],
    };
    name_faulty_field(row);
    view! { <div class="entry">{fields} <Diagnostics line=row.line /></div> }.into_any()
}

/// Tells the answer's status what the field with the first error is called, while it is in this row.
fn name_faulty_field(row: RowHandle) {
    let faulty = Memo::new(move |_| Some(row.field_label(row.faulty_field()?).get()));
    let named = row.state.faulty_field;
    Effect::new(move || {
        let Some(label) = faulty.get() else { return };
        named.set(Some(label.clone()));
        // Another row may have taken over already.
        on_cleanup(move || named.update(|named| drop(named.take_if(|named| *named == label))));
    });
}

/// The line's computed value.
fn result(row: RowHandle) -> AnyView {
    let shown =
        move |form: fn(&Reading, usize) -> Option<String>| form(&row.state.reading.read(), row.line.get());
    let markup = move || typeset::results(&shown(value::in_brief).unwrap_or_default());
    view! { <span class="result" title=move || shown(value::in_full) inner_html=markup /> }.into_any()
}

/// The pf of one of several modes. A phone shows it here, since the table of modes is in another pane.
fn own_pf(row: RowHandle) -> AnyView {
    let pf = move || {
        let answer = row.state.answer.get().filter(|_| row.state.current())?;
        let modes = &answer.report.as_ref().ok()?.results.modes;
        let mode = modes.iter().nth(row.place_among(Kind::Mode))?;
        // Beside a design, the pf at the written value would need a label of its own.
        (modes.len() > 1 && answer.model.problem.goal.is_none())
            .then(|| format!("pf {}", show::pf(&mode.estimate)))
    };
    view! { <span class="result own-pf">{pf}</span> }.into_any()
}

fn condition(row: RowHandle) -> AnyView {
    let compares = Memo::new(move |_| row.row.read().has(Role::Sign));
    let signs = [(">", ">"), ("<", "<"), (">=", "≥"), ("<=", "≤")];
    (move || match compares.get() {
        true => line(vec![
            word("Fails if"),
            row.text(Role::Text, "formula"),
            row.choice(Role::Sign, options(&signs).into()),
            row.text(Role::Right, "formula"),
        ]),
        false => line(vec![word("Fails if"), row.text(Role::Text, "formula")]),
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
