//! Light or dark: as the system is set, until the user asks for the other.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::state::State;
use super::widgets::{Icon, icon};

pub fn follow(state: State) {
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
        let asked = query.clone();
        let update = move || state.dark.set(asked.matches());
        update();
        query.set_onchange(Some(Closure::<dyn Fn()>::new(update).into_js_value().unchecked_ref()));
    }
    Effect::new(move || {
        let theme = if state.dark.get() { "dark" } else { "light" };
        document().document_element().map(|root| root.set_attribute("data-theme", theme));
    });
}

#[component]
pub fn ThemeButton() -> impl IntoView {
    let dark = State::get().dark;
    let label = move || if dark.get() { "Use light colours" } else { "Use dark colours" };
    view! {
        <button class="quiet" aria-label=label title=label on:click=move |_| dark.update(|dark| *dark = !*dark)>
            <Icon path=icon::MOON />
        </button>
    }
}
