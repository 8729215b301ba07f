//! Light or dark: as the system is set, until the user asks for the other.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::MediaQueryList;

use super::recent::storage;
use super::state::State;
use super::widgets::{Icon, icon};

/// In the browser's storage, "light" or "dark", once the user has picked colours that were not the system's.
const CHOICE: &str = "pfail.v1.theme";

fn name(dark: bool) -> &'static str {
    if dark { "dark" } else { "light" }
}

fn system() -> Option<MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok()?
}

fn system_is_dark() -> bool {
    system().is_some_and(|query| query.matches())
}

fn choose(state: State, dark: bool) {
    state.dark.set(dark);
    storage().map(|storage| match dark == system_is_dark() {
        true => storage.remove_item(CHOICE),
        false => storage.set_item(CHOICE, name(dark)),
    });
}

pub fn follow(state: State) {
    // A choice outlasts a change of the system's colours, which printing also makes.
    let update = move || {
        let chosen = storage().and_then(|storage| storage.get_item(CHOICE).ok()?);
        state.dark.set(chosen.map_or_else(system_is_dark, |chosen| chosen == name(true)));
    };
    update();
    let changed = Closure::<dyn Fn()>::new(update).into_js_value();
    system().inspect(|query| query.set_onchange(Some(changed.unchecked_ref())));
    Effect::new(move || {
        let theme = name(state.dark.get());
        document().document_element().map(|root| root.set_attribute("data-theme", theme));
    });
}

#[component]
pub fn ThemeButton() -> impl IntoView {
    let state = State::get();
    let label = move || if state.dark.get() { "Use light colours" } else { "Use dark colours" };
    view! {
        <button class="quiet" aria-label=label title=label on:click=move |_| choose(state, !state.dark.get_untracked())>
            <Icon path=icon::MOON />
        </button>
    }
}
