//! The address bar: it follows the sheet, and the sheet follows Back, Forward and pasted links.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::state::State;
use crate::gallery::EXAMPLES;
use crate::link::{self, View};

/// The address waits this long for the sheet to rest. Packing it would delay the answer to a slider, and Safari
/// throws after 100 changes of the address in 30 seconds.
const REST: Duration = Duration::from_millis(350);

thread_local! {
    /// What the current entry of the history stands for. Its address may be in another form, or bare.
    static WRITTEN: RefCell<(String, View)> = RefCell::default();
    /// The next write starts a new entry.
    static LEFT: Cell<bool> = const { Cell::new(false) };
}

/// The whole address of the sheet in this view.
pub fn link_to(state: State, view: View) -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    format!("{page}#{}{}", link::encode(&state.text.read_untracked()), view.suffix())
}

/// Opens what the address holds, and keeps the two in step from then on.
pub fn follow(state: State) {
    arrive(state);
    window_event_listener(ev::popstate, move |_| arrive(state));
    // A reload by key or button must find the last keystrokes in the address.
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "F5" || event.key() == "r" && (event.ctrl_key() || event.meta_key()) {
            write(state);
        }
    });
    window_event_listener(ev::blur, move |_| write(state));
    Effect::new(move |waiting: Option<Option<TimeoutHandle>>| {
        state.text.track();
        state.view.track();
        waiting.flatten().inspect(TimeoutHandle::clear);
        if LEFT.get() {
            write(state);
        }
        set_timeout_with_handle(move || write(state), REST).ok()
    });
}

/// Keeps the present sheet and view for Back.
pub fn leave(state: State) {
    // A bare address opens whatever was edited last, which may soon be another problem.
    if window().location().hash().is_ok_and(|fragment| fragment.is_empty()) {
        WRITTEN.take();
    }
    write(state);
    LEFT.set(true);
}

/// Changes to another view, as a new entry of the history.
pub fn go_to(state: State, view: View) {
    leave(state);
    state.view.set(view);
}

/// What a bare address opens.
fn first_sheet() -> String {
    super::recent::last_edited().unwrap_or_else(|| EXAMPLES[0].text.into())
}

fn arrive(state: State) {
    let fragment = window().location().hash().unwrap_or_default();
    let link = match fragment.as_str() {
        "" => Ok(link::Link { text: first_sheet(), view: View::Full }),
        _ => link::decode(&fragment),
    };
    let (text, view) = link.as_ref().map_or(("", View::Full), |link| (&link.text, link.view));
    if *state.text.read_untracked() != text {
        state.load(text);
    }
    state.view.set(view);
    state.link_error.set(link.err());
    WRITTEN.set((state.text.get_untracked(), view));
    LEFT.set(false);
}

fn is_behind(state: State) -> bool {
    WRITTEN.with_borrow(|(text, view)| {
        *state.text.read_untracked() != *text || state.view.get_untracked() != *view
    })
}

fn write(state: State) {
    let new_entry = LEFT.replace(false);
    let Some(history) = window().history().ok().filter(|_| is_behind(state)) else { return };
    let view = state.view.get_untracked();
    let address = link_to(state, view);
    let written = if new_entry {
        history.push_state_with_url(&JsValue::NULL, "", Some(&address))
    } else {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&address))
    };
    if written.is_ok() {
        WRITTEN.set((state.text.get_untracked(), view));
    }
}
