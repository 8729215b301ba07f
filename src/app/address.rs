//! The address bar: it follows the sheet, and the sheet follows Back, Forward and pasted links.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::effects::debounce;
use super::state::State;
use crate::gallery::EXAMPLES;
use crate::link::{self, Link, LinkError, View};
use crate::worker::host;

/// The address is written this long after the last edit. Compressing the sheet at every step would slow a drag, and
/// Safari throws after 100 changes of the address in 30 seconds.
const WRITE_DELAY: Duration = Duration::from_millis(350);

thread_local! {
    /// The sheet and view of the current history entry. Its address may encode them differently, or have no fragment.
    static WRITTEN: RefCell<(String, View)> = RefCell::default();
    /// The next write starts a new entry.
    static NEEDS_NEW_ENTRY: Cell<bool> = const { Cell::new(false) };
}

/// The whole address of the sheet in this view.
pub fn link_to(state: State, view: View) -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    format!("{page}#{}{}", link::encode(&state.text.read_untracked()), view.suffix())
}

/// Whether the page is on a disk or on this computer's own server, so that its links open nowhere else.
pub fn is_local() -> bool {
    let location = window().location();
    let (protocol, host) = (location.protocol().unwrap_or_default(), location.hostname().unwrap_or_default());
    let is_loopback = ["localhost", "127.0.0.1", "[::1]"].contains(&host.as_str());
    is_loopback || !["http:", "https:"].contains(&protocol.as_str())
}

/// Opens what the address holds, and keeps the two in step from then on. An address with no fragment opens
/// the problem inside the single file, or the sheet that `last_edited` gives, or else the first example.
pub fn follow(state: State, last_edited: fn() -> Option<String>) {
    read(state, last_edited);
    window_event_listener(ev::popstate, move |_| read(state, last_edited));
    // A reload by key or button must find the last keystrokes in the address.
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "F5" || event.key() == "r" && (event.ctrl_key() || event.meta_key()) {
            write(state);
        }
    });
    window_event_listener(ev::blur, move |_| write(state));
    Effect::new(move || {
        state.text.track();
        state.view.track();
        if NEEDS_NEW_ENTRY.get() {
            write(state);
        }
        debounce(WRITE_DELAY, move || write(state));
    });
}

/// Opens another problem, as a new entry of the history.
pub fn open(state: State, text: &str) {
    leave(state);
    state.load(text);
}

/// Saves the current sheet and view in the history, so that Back returns to them.
fn leave(state: State) {
    // An address with no fragment opens whatever was edited last, which may soon be another problem.
    if window().location().hash().is_ok_and(|fragment| fragment.is_empty()) {
        WRITTEN.take();
    }
    write(state);
    NEEDS_NEW_ENTRY.set(true);
}

/// Changes to another view, as a new entry of the history.
pub fn go_to(state: State, view: View) {
    leave(state);
    state.view.set(view);
}

fn read(state: State, last_edited: fn() -> Option<String>) {
    let fragment = window().location().hash().unwrap_or_default();
    let link = match fragment.as_str() {
        "" => packed_problem().unwrap_or_else(|| {
            Ok(Link { text: last_edited().unwrap_or_else(|| EXAMPLES[0].text.into()), view: View::Full })
        }),
        _ => link::decode(&fragment),
    };
    let (text, view) = link.as_ref().map_or(("", View::Full), |link| (&link.text, link.view));
    if *state.text.read_untracked() != text {
        state.load(text);
    }
    state.view.set(view);
    state.link_error.set(link.err());
    WRITTEN.set((state.text.get_untracked(), view));
    NEEDS_NEW_ENTRY.set(false);
}

/// The problem that was exported in this file. It is read as a link is, with the same limits.
fn packed_problem() -> Option<Result<Link, LinkError>> {
    let [sheet, settings] = host::packed_problem()?.try_into().ok()?;
    Some(link::decode(&(link::encode(&sheet) + &settings)))
}

fn is_out_of_date(state: State) -> bool {
    WRITTEN.with_borrow(|(text, view)| {
        *state.text.read_untracked() != *text || state.view.get_untracked() != *view
    })
}

fn write(state: State) {
    let new_entry = NEEDS_NEW_ENTRY.replace(false);
    let Some(history) = window().history().ok().filter(|_| is_out_of_date(state)) else { return };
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
