//! Help: the syntax on one screen, and what the results mean.

use leptos::prelude::*;

use super::widgets::{Dialog, TabStrip};

const PAGES: [&str; 2] = [include_str!("help/syntax.html"), include_str!("help/results.html")];
const NAMES: [&str; 2] = ["Writing a sheet", "Reading the results"];

#[component]
pub fn Help() -> impl IntoView {
    let (open, chosen) = (RwSignal::new(false), RwSignal::new(0));
    view! {
        <button class="quiet" on:click=move |_| open.set(true)>"Help"</button>
        <Dialog title="Help" open>
            <TabStrip label="Topic" names=&NAMES chosen />
            <div
                class="help"
                role="tabpanel"
                tabindex="0"
                aria-label=move || NAMES[chosen.get()]
                inner_html=move || PAGES[chosen.get()]
            />
        </Dialog>
    }
}
