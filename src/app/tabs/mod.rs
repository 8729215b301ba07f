//! The tabs under the charts. Only the one that is showing exists, so the others do no work.

mod design;
mod matters;
mod method_details;
mod method_runs;
mod methods;
mod plane;
mod table;

use leptos::prelude::*;

use super::solution::Solution;
use super::state::State;
use super::widgets::TabStrip;

const NAMES: &[&str] = &["Worked solution", "Methods", "Design", "What matters", "Plane"];

#[component]
pub fn Tabs() -> impl IntoView {
    let state = State::get();
    let chosen = RwSignal::new(0);
    let has_modes = Memo::new(move |_| !state.modes.read().is_empty());
    let shown = Memo::new(move |_| Some(chosen.get()).filter(|&tab| tab == 0 || has_modes.get()));
    let panel = move || {
        // What was picked in one problem means nothing in the next.
        state.opened.track();
        match shown.get() {
            None => view! { <p class="muted">"Add a failure mode to see this."</p> }.into_any(),
            Some(0) => view! { <Solution /> }.into_any(),
            Some(1) => view! { <methods::Methods /> }.into_any(),
            Some(2) => view! { <design::DesignCurves /> }.into_any(),
            Some(3) => view! { <matters::WhatMatters /> }.into_any(),
            Some(_) => view! { <plane::VariablePlane /> }.into_any(),
        }
    };
    view! {
        <section class="card depth" aria-label="In depth">
            <h2 class="visually-hidden">"In depth"</h2>
            <TabStrip label="In depth" names=NAMES chosen />
            <div role="tabpanel" aria-label=move || NAMES[chosen.get()]>{panel}</div>
        </section>
    }
}
