//! No lost work: every edit is saved, and a problem that is only opened never replaces one.

mod menu;
mod store;

use std::sync::LazyLock;

use js_sys::Reflect;
use leptos::prelude::*;
use web_sys::Storage;

pub use self::menu::Recent;
pub use self::store::storage;
use self::store::{Entry, SaveError};
use super::state::State;
use crate::link::View;

/// The session storage key of the current sheet. A reload needs it, as the address is written after a delay.
const CURRENT_SHEET_KEY: &str = "pfail.v1.on-show";

/// The problem that had been edited last when the page was opened.
pub fn last_edited() -> Option<String> {
    static TEXT: LazyLock<Option<String>> = LazyLock::new(|| Some(store::entries().into_iter().next()?.text));
    TEXT.clone()
}

#[derive(Default)]
struct Saved {
    /// The value of `State::opened` for this problem.
    opened: Option<u32>,
    entry: Option<Entry>,
    error: Option<SaveError>,
}

/// Saves each edit from now on. The address must have been opened already.
pub fn follow(state: State) {
    // A page that is framed in a course's notes is not the reader's own work.
    if state.view.get_untracked() == View::Embed {
        return;
    }
    let before_reload = tab_storage()
        .filter(|_| was_reloaded())
        .and_then(|storage| storage.get_item(CURRENT_SHEET_KEY).ok()?);
    if let Some(text) =
        before_reload.filter(|text| !text.is_empty() && state.link_error.get_untracked().is_none())
    {
        state.edit(text, None);
    }
    let mut saved = Saved::default();
    Effect::new(move || {
        let (text, opened) = (state.text.get(), Some(state.opened.get()));
        // If the write fails, remove the old text, so that a reload does not restore it.
        tab_storage().map(|storage| {
            storage.set_item(CURRENT_SHEET_KEY, &text).or_else(|_| storage.remove_item(CURRENT_SHEET_KEY))
        });
        if saved.opened != opened {
            saved.opened = opened;
            saved.entry = store::entries().into_iter().find(|entry| entry.text == text);
        } else if !text.trim().is_empty() {
            saved.save(state, &text);
        }
    });
}

impl Saved {
    fn save(&mut self, state: State, text: &str) {
        let result = store::save(text, self.entry.as_ref());
        let error = result.as_ref().err().copied();
        // Report each error once: a notice at each key would make the page unusable.
        match error.filter(|_| error != self.error) {
            Some(SaveError::Blocked) => state.notify(
                "This browser blocks storage, so your edits are not saved in it. To keep them, use Share or Export.",
            ),
            Some(SaveError::Full) => state.notify(
                "This browser's storage is full, so your edits are not saved in it. Delete some problems under \
                 Recent, or use Share or Export.",
            ),
            None => {}
        }
        self.error = error;
        self.entry = result.ok().or(self.entry.take());
    }
}

fn tab_storage() -> Option<Storage> {
    window().session_storage().ok()?
}

fn was_reloaded() -> bool {
    let navigation =
        window().performance().map(|performance| performance.get_entries_by_type("navigation").get(0));
    navigation.is_some_and(|entry| Reflect::get(&entry, &"type".into()).is_ok_and(|kind| kind == "reload"))
}
