//! The left column: the problem, as a form or as its sheet.

use leptos::prelude::*;

use super::editor::Editor;
use super::form::Form;
use super::state::State;
use super::undo::UndoButtons;
use super::widgets::TabStrip;
use crate::gallery;
use crate::sheet::Statement;

const VIEWS: [&str; 2] = ["Form", "Sheet"];

#[component]
pub fn Problem() -> impl IntoView {
    let state = State::get();
    let chosen = RwSignal::new(0);
    let as_text = Memo::new(move |_| chosen.get() == 1);
    view! {
        <section class="card problem" class:as-text=as_text aria-label="Problem">
            <div class="problem-head">
                <TabStrip label="View of the problem" names=&VIEWS chosen />
                <UndoButtons />
            </div>
            <div class="problem-body" role="tabpanel" aria-label=move || format!("{} view", VIEWS[chosen.get()])>
                {move || match as_text.get() {
                    true => view! { <Editor /> }.into_any(),
                    false => view! {
                        // On a phone the answer has no room for the title.
                        <p class="problem-title" aria-hidden="true">{move || state.title()}</p>
                        <ProblemStatement />
                        <Form />
                    }.into_any(),
                }}
            </div>
        </section>
    }
}

/// The drawing and the notes.
#[component]
pub fn ProblemStatement() -> impl IntoView {
    let state = State::get();
    let statement = Memo::new(move |_| {
        let (mut figure, mut notes) = (None, Vec::new());
        for line in &state.reading.read().sheet.lines {
            match &line.statement {
                Statement::Figure(name) => figure = gallery::figure(&name.text),
                Statement::Note(note) => notes.push(note.text.clone()),
                _ => {}
            }
        }
        (figure, notes)
    });
    move || {
        let (figure, notes) = statement.get();
        view! {
            <div class="statement">
                {figure.map(|svg| view! { <div inner_html=svg /> })}
                {notes.into_iter().map(|note| view! { <p>{note}</p> }).collect_view()}
            </div>
        }
    }
}
