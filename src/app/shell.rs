//! The page's frame, and which view fills it.

use leptos::prelude::*;

use super::classroom::{Exercise, Present};
use super::files::PrintedReport;
use super::header::Header;
use super::notices::Notices;
use super::state::State;
use super::workbench::Workbench;
use super::{address, offline, recent, theme, undo};
use crate::gallery::{EXAMPLES, NEW};
use crate::link::{LinkError, View};

/// Replaces the loading screen of `index.html` with the app.
pub fn start() {
    mount_to_body(App);
    // Removed last, so that the loader still has somewhere to report a crash during the mount.
    document().get_element_by_id("splash").inspect(|splash| splash.remove());
}

#[component]
fn App() -> impl IntoView {
    let state = State::provide();
    theme::follow(state);
    address::follow(state, recent::last_edited);
    recent::follow(state);
    offline::start(state);
    undo::listen(state);
    let title = Memo::new(move |_| state.title());
    Effect::new(move || document().set_title(&format!("{} · Pfail", title.read())));

    let shown = Memo::new(move |_| state.link_error.get().map_or(Ok(state.view.get()), Err));
    let class = move || match shown.get() {
        Ok(View::Present) => "app present",
        Ok(View::Embed) => "app present embed",
        _ => "app",
    };
    let busy = move || (state.solving.get() && !state.broken.get()).to_string();
    view! {
        <div class=class data-busy=busy>
            {move || match shown.get() {
                Ok(View::Full) => view! { <Header /> <Workbench /> <PrintedReport /> }.into_any(),
                Ok(View::Present) => view! { <Present embedded=false /> }.into_any(),
                Ok(View::Embed) => view! { <Present embedded=true /> }.into_any(),
                Ok(View::Exercise(exercise)) => view! { <Exercise exercise /> }.into_any(),
                Err(error) => view! { <BadLink error /> }.into_any(),
            }}
            <Notices />
        </div>
    }
}

/// Shown in place of any problem, so that nobody takes another for the one that they were sent.
#[component]
fn BadLink(error: LinkError) -> impl IntoView {
    let state = State::get();
    view! {
        <main class="card bad-link">
            <h1>"This link cannot be opened"</h1>
            <p role="alert">{error.to_string()}</p>
            <div class="row">
                <button class="primary" on:click=move |_| address::open(state, EXAMPLES[0].text)>"Open an example"</button>
                <button on:click=move |_| address::open(state, NEW)>"Start a new problem"</button>
            </div>
        </main>
    }
}
