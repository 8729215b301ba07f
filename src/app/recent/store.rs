//! The user's problems in the browser's storage.
//!
//! Each has a key of its own, `pfail.v1.problem.<id>`, so no tab ever rewrites a list that another holds.
//! The value is the time of the last edit in milliseconds since 1970, a line feed, and the sheet.

use leptos::prelude::window;
use web_sys::Storage;

const PREFIX: &str = "pfail.v1.problem.";

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    key: String,
    pub edited: u64,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveError {
    Blocked,
    Full,
}

/// None where the browser blocks it.
pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn read(storage: &Storage, key: String) -> Option<Entry> {
    let value = storage.get_item(&key).ok()??;
    let (edited, text) = value.split_once('\n')?;
    Some(Entry { key, edited: edited.parse().ok()?, text: text.into() })
}

/// The latest first. What cannot be read is left alone: it may be a later release's.
pub fn entries() -> Vec<Entry> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let mut entries: Vec<Entry> = Vec::new();
    for entry in keys.filter(|key| key.starts_with(PREFIX)).filter_map(|key| read(&storage, key)) {
        entries.insert(entries.partition_point(|other| other.edited > entry.edited), entry);
    }
    entries
}

/// Saves `text` in place of `earlier`. If another tab has changed that entry since, both versions are kept.
pub fn save(text: &str, earlier: Option<&Entry>) -> Result<Entry, SaveError> {
    let storage = storage().ok_or(SaveError::Blocked)?;
    let edited = js_sys::Date::now() as u64;
    let own = earlier.filter(|entry| read(&storage, entry.key.clone()).as_ref() == Some(entry));
    let new_key = || format!("{PREFIX}{edited}-{}", (js_sys::Math::random() * 1e9) as u32);
    let key = own.map_or_else(new_key, |entry| entry.key.clone());
    storage.set_item(&key, &format!("{edited}\n{text}")).map_err(|_| SaveError::Full)?;
    Ok(Entry { key, edited, text: text.into() })
}

pub fn delete(entry: &Entry) {
    storage().map(|storage| storage.remove_item(&entry.key));
}
