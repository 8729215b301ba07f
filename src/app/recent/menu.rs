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
        let labels = labels(&entries);
        let note =
            if entries.is_empty() { "Problems that you edit are kept here" } else { "Kept in this browser" };
        view! {
            <div class="menu-heading">{note}</div>
            {entries.into_iter().zip(labels).map(|(entry, label)| row(state, entry, label)).collect_view()}
        }
    };
    view! { <Menu label="Recent">{rows()}</Menu> }
}

/// The most lines of a sheet that its entry quotes.
const MAX_QUOTED: usize = 2;

struct Label {
    title: String,
    /// The lines that best tell it from the other entries with this title, the rarest first.
    lines: Vec<String>,
}

fn labels(entries: &[Entry]) -> Vec<Label> {
    let read = |entry: &Entry| {
        let sheet = sheet::parse(&entry.text).0;
        let words =
            |line: &sheet::Line| line.code.of(&entry.text).split_whitespace().collect::<Vec<_>>().join(" ");
        Label {
            title: title_of(&sheet),
            lines: sheet.lines.iter().map(words).filter(|line| !line.is_empty()).collect(),
        }
    };
    let whole: Vec<Label> = entries.iter().map(read).collect();
    let label = |own: &Label| {
        let namesakes: Vec<_> = whole.iter().filter(|other| other.title == own.title).collect();
        let holders = |line: &String| namesakes.iter().filter(|other| other.lines.contains(line)).count();
        let mut counted: Vec<_> = own.lines.iter().map(|line| (holders(line), line)).collect();
        counted.retain(|(holders, _)| *holders < namesakes.len());
        counted.sort_by_key(|(holders, _)| *holders);
        let lines = counted.into_iter().take(MAX_QUOTED).map(|(_, line)| sheet::excerpt(line)).collect();
        Label { title: own.title.clone(), lines }
    };
    whole.iter().map(label).collect()
}

fn row(state: State, entry: Entry, Label { title, lines }: Label) -> impl IntoView {
    let text = entry.text.clone();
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
                {lines.into_iter().map(|line| view! { <code>{line}</code> }).collect_view()}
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
