//! The parts of the page that the first answer does not need.
//!
//! A release build moves all the code that is reached only through [`build`] to a second file, which is
//! fetched once the answer is showing. That keeps the first download small as the page grows.

use leptos::prelude::*;
use leptos::wasm_split::SplitLoaderError;

use super::charts::{Diagrams, MainCharts};
use super::classroom::Exercise;
use super::editor::Editor;
use super::files::PrintedReport;
use super::header::{Files, Tools};
use super::tabs::Tabs;
use crate::link;

#[derive(Clone, Copy)]
pub enum Part {
    Charts,
    Editor,
    Exercise(link::Exercise),
    Files,
    Report,
    Tabs,
    Tools,
}

type Build = fn(Part) -> AnyView;

fn build(part: Part) -> AnyView {
    match part {
        Part::Charts => view! { <MainCharts /> <Diagrams /> }.into_any(),
        Part::Editor => view! { <Editor /> }.into_any(),
        Part::Exercise(exercise) => view! { <Exercise exercise /> }.into_any(),
        Part::Files => view! { <Files /> }.into_any(),
        Part::Report => view! { <PrintedReport /> }.into_any(),
        Part::Tabs => view! { <Tabs /> }.into_any(),
        Part::Tools => view! { <Tools /> }.into_any(),
    }
}

#[cfg(not(debug_assertions))]
#[leptos::wasm_split::wasm_split(later, fallible, wasm_split_path = leptos::wasm_split)]
fn fetch() -> Result<Build, SplitLoaderError> {
    Ok(build)
}

#[cfg(debug_assertions)]
async fn fetch() -> Result<Build, SplitLoaderError> {
    Ok(build)
}

#[derive(Clone, Copy)]
pub struct Loader {
    build: RwSignal<Option<Build>>,
    failed: RwSignal<bool>,
}

impl Loader {
    /// Puts the loader in context, and starts it after the first frame.
    pub fn provide() -> Self {
        let loader = Self { build: RwSignal::new(None), failed: RwSignal::new(false) };
        provide_context(loader);
        set_timeout(move || loader.load(), std::time::Duration::ZERO);
        loader
    }

    pub fn is_loading(self) -> bool {
        self.build.read().is_none() && !self.failed.get()
    }

    fn load(self) {
        self.failed.set(false);
        leptos::task::spawn_local(async move {
            match fetch().await {
                Ok(build) => self.build.set(Some(build)),
                Err(_) => self.failed.set(true),
            }
        });
    }
}

/// Shows a part once its code is here. A `quiet` one leaves a gap until then, and says nothing.
#[component]
pub fn Later(part: Part, #[prop(optional)] quiet: bool) -> impl IntoView {
    let loader: Loader = expect_context();
    move || match loader.build.get() {
        Some(build) => untrack(|| build(part)),
        None if quiet => ().into_any(),
        None if loader.failed.get() => view! {
            <div class="card awaited" role="alert">
                <p>"This part of Pfail could not be loaded. Check the connection, or reload the page."</p>
                <button on:click=move |_| loader.load()>"Try again"</button>
            </div>
        }
        .into_any(),
        None => view! { <div class="card awaited"><p>"Loading…"</p></div> }.into_any(),
    }
}
