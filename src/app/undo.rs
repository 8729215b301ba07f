//! The sheet's earlier and later texts, for undo and redo in either view.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use super::state::State;
use super::widgets::{Icon, icon, is_dialog_open};
use crate::link::View;

/// Edits from one source that follow each other within this many milliseconds are one step.
const PAUSE: f64 = 1000.0;
const MAX_STEPS: usize = 200;

#[derive(Default)]
pub struct Undo {
    earlier: Vec<String>,
    later: Vec<String>,
    last_edit: Option<(String, f64)>,
    dragging: bool,
}

impl Undo {
    pub fn record(&mut self, before: String, source: Option<&str>, now: f64) {
        let last = std::mem::replace(&mut self.last_edit, source.map(|source| (source.into(), now)));
        if !last.is_some_and(|(last, time)| {
            Some(last.as_str()) == source && (self.dragging || now - time < PAUSE)
        }) {
            if self.earlier.len() == MAX_STEPS {
                self.earlier.remove(0);
            }
            self.earlier.push(before);
        }
        self.later.clear();
    }

    /// A drag is a step of its own, however long it rests.
    pub fn set_dragging(&mut self, dragging: bool) {
        self.dragging = dragging;
        self.last_edit.take_if(|_| dragging);
    }

    pub fn can_step(&self, back: bool) -> bool {
        !if back { &self.earlier } else { &self.later }.is_empty()
    }

    /// The text before `current`, or the one after it.
    pub fn step(&mut self, current: String, back: bool) -> Option<String> {
        let (from, to) =
            if back { (&mut self.earlier, &mut self.later) } else { (&mut self.later, &mut self.earlier) };
        let text = from.pop()?;
        to.push(current);
        self.last_edit = None;
        Some(text)
    }
}

/// Takes over the usual keys: a field's own undo knows nothing of the sliders or the other view.
pub fn listen(state: State) {
    window_event_listener(ev::keydown, move |event| {
        let key = event.key().to_lowercase();
        // A name that is being typed is not yet in the sheet.
        let is_renaming = || {
            let field = event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok());
            field.is_some_and(|field| field.class_name() == "name" && field.value() != field.default_value())
        };
        if (event.ctrl_key() || event.meta_key())
            && !event.alt_key()
            && (key == "z" || key == "y")
            && !matches!(state.view.get_untracked(), View::Exercise(_))
            && !is_dialog_open()
            && !is_renaming()
        {
            event.prevent_default();
            state.step(key == "z" && !event.shift_key());
        }
    });
}

#[component]
pub fn UndoButtons() -> impl IntoView {
    let state = State::get();
    [("Undo", icon::UNDO, true), ("Redo", icon::REDO, false)].map(|(label, path, back)| {
        let disabled = move || !state.undo.read().can_step(back);
        view! {
            <button class="quiet" aria-label=label title=label disabled=disabled on:click=move |_| state.step(back)>
                <Icon path />
            </button>
        }
    })
}
