//! Handing a file to the browser to save.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

/// In characters. Most file systems allow 255 bytes, and a character takes up to four.
const MAX_FILE_STEM: usize = 60;

/// The browser does not say when a download has read its data, so that is kept for this long.
const BLOB_LIFETIME: Duration = Duration::from_secs(60);

/// The title's first words, without the characters that some file systems refuse.
pub fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").to_ascii_lowercase().chars().take(MAX_FILE_STEM).collect();
    format!("{}.{extension}", if stem.is_empty() { "problem" } else { &stem })
}

pub fn save(name: &str, text: &str) {
    // With a text type, some browsers add ".txt" to the name.
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let blob = Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &options);
    let Ok(address) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) else { return };
    download(name, &address);
    set_timeout(move || drop(Url::revoke_object_url(&address)), BLOB_LIFETIME);
}

pub fn download(name: &str, address: &str) {
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(address);
        anchor.set_download(name);
        anchor.click();
    }
}
