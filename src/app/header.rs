//! The bar of menus.

use leptos::prelude::*;

use super::address;
use super::files::{Export, Open};
use super::help::Help;
use super::recent::Recent;
use super::share::Share;
use super::state::State;
use super::theme::ThemeButton;
use super::widgets::{Menu, focus_in};
use crate::gallery::{EXAMPLES, STARTERS};
use crate::link::View;

#[component]
pub fn Header() -> impl IntoView {
    let state = State::get();
    view! {
        <header class="header">
            <button class="skip" on:click=|_| drop(focus_in(document().document_element(), ".answer-top"))>"Skip to the answer"</button>
            <Brand />
            <nav aria-label="Problems">
                <Menu label="Examples">{examples(state)}</Menu>
                <Menu label="New">{starters(state)}</Menu>
                <Open />
                <Recent />
            </nav>
            <nav aria-label="This problem" class="end">
                <Share />
                <Export />
                <button class="quiet" on:click=move |_| address::go_to(state, View::Present)>"Present"</button>
                <Help />
                <ThemeButton />
            </nav>
        </header>
    }
}

#[component]
pub fn Brand() -> impl IntoView {
    view! { <span class="brand" inner_html=concat!(include_str!("../../static/icon.svg"), "Pfail") /> }
}

fn starters(state: State) -> impl IntoView {
    STARTERS
        .map(|(label, text)| view! { <button on:click=move |_| address::open(state, text)>{label}</button> })
}

fn examples(state: State) -> impl IntoView {
    let groups = EXAMPLES.chunk_by(|a, b| a.group == b.group).map(|group| {
        let items = group.iter().map(|example| {
            view! { <button on:click=move |_| address::open(state, example.text)>{example.title()}</button> }
        });
        view! {
            <div class="menu-heading">{group[0].group}</div>
            {items.collect_view()}
        }
    });
    groups.collect_view()
}
