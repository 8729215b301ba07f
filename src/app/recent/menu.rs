//! The menu of recent problems.

use js_sys::{Date, JSON};
use leptos::ev;
use leptos::prelude::*;

use super::store::{self, Entry};
use crate::app::address;
use crate::app::state::{State, title_of};
use crate::app::widgets::{Icon, Menu, icon};
use crate::sheet;

#[component]
pub fn Recent() -> impl IntoView {
    let state = State::get();
    let rows = move || {
        let entries = store::entries();
        let note =
            if entries.is_empty() { "Problems that you edit are kept here" } else { "Kept in this browser" };
        view! {
            <div class="menu-heading">{note}</div>
            {entries.into_iter().map(|entry| row(state, entry)).collect_view()}
        }
    };
    view! { <Menu label="Recent">{rows()}</Menu> }
}

fn row(state: State, entry: Entry) -> impl IntoView {
    let (title, text) = (title_of(&sheet::parse(&entry.text).0), entry.text.clone());
    let edited = time_of(&entry);
    // It takes two presses, since nothing brings a deleted problem back.
    let is_confirming = RwSignal::new(false);
    let label = format!("Delete {title}");
    let delete = move |event: ev::MouseEvent| {
        if is_confirming.get_untracked() {
            store::delete(&entry);
            state.notify("Deleted from the recent problems.");
        } else {
            event.stop_propagation();
            is_confirming.set(true);
        }
    };
    view! {
        <div class="recent">
            <button class="quiet" on:click=move |_| address::open(state, &text)>
                <span>{title}</span>
                <small class="muted">{edited}</small>
            </button>
            <button class="quiet" aria-label=move || (!is_confirming.get()).then(|| label.clone()) on:click=delete>
                {move || if is_confirming.get() { "Delete for good".into_any() } else { view! { <Icon path=icon::CLOSE /> }.into_any() }}
            </button>
        </div>
    }
}

fn time_of(entry: &Entry) -> String {
    let style = JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
    Date::new(&(entry.edited as f64).into()).to_locale_string("default", &style).into()
}
