//! The keys and buttons for undo and redo.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use super::state::State;
use super::widgets::{Icon, icon, is_dialog_open};
use crate::link::View;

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
