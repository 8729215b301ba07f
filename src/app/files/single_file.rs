//! The whole app as one file, with a problem inside.

use leptos::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::download::{file_name, save};
use crate::app::state::State;
use crate::link::View;
use crate::worker::host;

/// Saves a file that opens the sheet in this view.
pub fn save_single_file(state: State, view: View) {
    let (sheet, name) = (state.text.get_untracked(), file_name(&untrack(|| state.title()), "html"));
    state.notify(PREPARING);
    leptos::task::spawn_local(async move {
        let blank = JsFuture::from(host::blank_single_file()).await.ok().and_then(|text| text.as_string());
        state.notices.write().retain(|notice| notice != PREPARING);
        match blank.and_then(|blank| with_problem(&blank, &sheet, view)) {
            Some(page) => save(&name, &page),
            None => state.notify(
                "The file could not be made, as `pfail.html` could not be downloaded from this site. \
                 Check the connection, and try again.",
            ),
        }
    });
}

/// The site has to download the blank file first, which takes a while on a slow connection.
const PREPARING: &str = "Making the file…";

/// None if `blank` is some other page, such as the login page of a course's site.
fn with_problem(blank: &str, sheet: &str, view: View) -> Option<String> {
    let (head, body) = blank.split_once("<body>").filter(|(head, _)| head.contains("data-single-file"))?;
    let (settings, sheet) = (escape(&view.suffix()), escape(sheet));
    Some(format!(
        r#"{head}<body><div id="packed-problem" hidden data-settings="{settings}">{sheet}</div>{body}"#
    ))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
