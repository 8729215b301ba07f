//! What the browser keeps between visits: the site, for use offline, and the saved problems.

use std::time::Duration;

use js_sys::{Promise, Reflect};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::ServiceWorkerContainer;

use super::recent::storage;
use super::state::State;
use crate::link::View;
use crate::worker::host;

/// The service worker downloads the whole site, so it waits to let the solver's worker load first.
const REGISTER_DELAY: Duration = Duration::from_secs(1);

/// In the browser's storage once the user has been told that Safari erases it.
const TOLD_OF_ERASURE: &str = "pfail.v1.told-of-erasure";

#[wasm_bindgen]
extern "C" {
    /// It throws over plain http, where there is no `navigator.storage`.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "storage"])]
    fn persist() -> Result<Promise, JsValue>;
}

pub fn start(state: State) {
    // A frame in a course's notes keeps nothing.
    if state.view.get_untracked() == View::Embed {
        return;
    }
    if !host::is_single_file() {
        keep_site(state);
    }
    let mut has_asked = false;
    Effect::new(move |opened_before: Option<u32>| {
        state.text.track();
        let opened = state.opened.get();
        // Until the first edit there is nothing to keep.
        if opened_before == Some(opened) && !std::mem::replace(&mut has_asked, true) {
            spawn_local(keep_problems(state));
        }
        opened
    });
}

/// Asks the browser not to clear its storage by itself. If Safari will not promise that, the user is told, once.
async fn keep_problems(state: State) {
    let navigator = window().navigator();
    // Firefox would interrupt the first edit with a question, and it clears storage only when the disk is full.
    if navigator.user_agent().is_ok_and(|agent| agent.contains("Firefox/")) {
        return;
    }
    if let Ok(request) = persist()
        && JsFuture::from(request).await.is_ok_and(|granted| granted.is_truthy())
    {
        return;
    }
    // Safari, and the other browsers of an iPhone or iPad, which are built on it.
    let is_webkit =
        Reflect::get(&navigator, &"vendor".into()).is_ok_and(|vendor| vendor == "Apple Computer, Inc.");
    if let Some(storage) = storage().filter(|_| is_webkit)
        && storage.get_item(TOLD_OF_ERASURE) == Ok(None)
        && storage.set_item(TOLD_OF_ERASURE, "yes").is_ok()
    {
        state.notify(
            "Your edits are saved under Recent, but Safari erases them after seven days without a visit. \
             To keep a problem, use Share or Export.",
        );
    }
}

/// Starts the service worker, and tells of a new release.
fn keep_site(state: State) {
    // There is no service worker over plain http, and asking for it throws in a sandboxed frame.
    let container =
        Reflect::get(&window().navigator(), &"serviceWorker".into()).ok().filter(JsValue::is_object);
    let Some(container) = container else { return };
    let container: ServiceWorkerContainer = container.unchecked_into();

    let mut had_release = container.controller().is_some();
    let on_change = Closure::<dyn FnMut()>::new(move || {
        if std::mem::replace(&mut had_release, true) {
            state.notify(
                "A new release of Pfail is ready. Reload the page to use it: your problem stays as it is.",
            );
        }
    });
    container.set_oncontrollerchange(Some(on_change.into_js_value().unchecked_ref()));
    // Without a service worker the page only lacks its offline copy, so a refusal is not reported.
    let register = async move { drop(JsFuture::from(container.register("service-worker.js")).await) };
    set_timeout(|| spawn_local(register), REGISTER_DELAY);
}
