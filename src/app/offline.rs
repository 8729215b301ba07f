//! Starts the service worker that keeps the site for use offline, and tells of a new release.

use std::time::Duration;

use js_sys::Reflect;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::ServiceWorkerContainer;

use super::state::State;
use crate::link::View;

/// The service worker downloads the whole site, so it waits to let the solver's worker load first.
const REGISTER_DELAY: Duration = Duration::from_secs(1);

pub fn start(state: State) {
    // There is no service worker over plain http, and asking for it throws in a sandboxed frame.
    let container =
        Reflect::get(&window().navigator(), &"serviceWorker".into()).ok().filter(JsValue::is_object);
    let Some(container) = container.filter(|_| state.view.get_untracked() != View::Embed) else { return };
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
