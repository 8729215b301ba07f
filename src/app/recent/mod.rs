//! No lost work: every edit is saved, and a problem that is only opened never replaces one.

mod menu;
mod shelf;

use std::sync::LazyLock;

use js_sys::Reflect;
use leptos::prelude::*;
use web_sys::Storage;

pub use self::menu::Recent;
pub use self::shelf::storage;
use self::shelf::{Entry, Refusal};
use super::state::State;
use crate::link::View;

/// In the tab's own storage: the sheet on show. The address lags a moment behind the keyboard.
const ON_SHOW: &str = "pfail.v1.on-show";

/// The problem that had been edited last when the page was opened.
pub fn last_edited() -> Option<String> {
    static TEXT: LazyLock<Option<String>> = LazyLock::new(|| Some(shelf::entries().into_iter().next()?.text));
    TEXT.clone()
}

#[derive(Default)]
struct Saved {
    /// The count of problems opened, when this one was.
    opened: Option<u32>,
    entry: Option<Entry>,
    refusal: Option<Refusal>,
}

/// Saves each edit from now on. The address must have been opened already.
pub fn follow(state: State) {
    // A page that is framed in a course's notes is not the reader's own work.
    if state.view.get_untracked() == View::Embed {
        return;
    }
    let before_reload =
        tab_storage().filter(|_| was_reloaded()).and_then(|storage| storage.get_item(ON_SHOW).ok()?);
    if let Some(text) =
        before_reload.filter(|text| !text.is_empty() && state.link_error.get_untracked().is_none())
    {
        state.edit(text, None);
    }
    let mut saved = Saved::default();
    Effect::new(move || {
        let (text, opened) = (state.text.get(), Some(state.opened.get()));
        // An earlier text must not outlive a failure to write this one.
        tab_storage()
            .map(|storage| storage.set_item(ON_SHOW, &text).or_else(|_| storage.remove_item(ON_SHOW)));
        if saved.opened != opened {
            saved.opened = opened;
            saved.entry = shelf::entries().into_iter().find(|entry| entry.text == text);
        } else if !text.trim().is_empty() {
            saved.save(state, &text);
        }
    });
}

impl Saved {
    fn save(&mut self, state: State, text: &str) {
        let result = shelf::save(text, self.entry.as_ref());
        let refusal = result.as_ref().err().copied();
        // Once is enough: a notice at each key would make the page unusable.
        match refusal.filter(|_| refusal != self.refusal) {
            Some(Refusal::Blocked) => state.notify(
                "This browser blocks storage, so your edits are not saved in it. To keep them, use Share or Export.",
            ),
            Some(Refusal::Full) => state.notify(
                "This browser's storage is full, so your edits are not saved in it. Delete some problems under \
                 Recent, or use Share or Export.",
            ),
            None => {}
        }
        self.refusal = refusal;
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
