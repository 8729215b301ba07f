//! The tabs under the answer. Apart from the main charts, only the one that is showing exists and does work.

mod design;
mod matters;
mod method_details;
mod method_runs;
mod methods;
mod plane;
mod table;

use leptos::prelude::*;

use super::charts::{Diagrams, MainCharts};
use super::solution::Solution;
use super::state::State;
use super::widgets::TabStrip;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Charts,
    Solution,
    Methods,
    Design,
    WhatMatters,
    Plane,
}

impl Tab {
    pub const ALL: [Self; 6] =
        [Self::Charts, Self::Solution, Self::Methods, Self::Design, Self::WhatMatters, Self::Plane];
}

/// In the order of [`Tab::ALL`].
const NAMES: [&str; Tab::ALL.len()] =
    ["Charts", "Worked solution", "Methods", "Design", "What matters", "Plane"];

/// `chosen` is an index into [`Tab::ALL`].
#[component]
pub fn Tabs(chosen: RwSignal<usize>) -> impl IntoView {
    let state = State::get();
    let tab = Memo::new(move |_| Tab::ALL[chosen.get()]);
    let shown = Memo::new(move |_| {
        let tab = tab.get();
        (tab == Tab::Solution || !state.modes.read().is_empty()).then_some(tab)
    });
    let panel = move || {
        // What was picked in one problem means nothing in the next.
        state.opened.track();
        let contents = match shown.get() {
            None => view! { <p class="muted">"Add a failure mode to see this."</p> }.into_any(),
            Some(Tab::Charts) => return None,
            Some(Tab::Solution) => view! { <Solution /> }.into_any(),
            Some(Tab::Methods) => view! { <methods::Methods /> }.into_any(),
            Some(Tab::Design) => view! { <design::DesignCurves /> }.into_any(),
            Some(Tab::WhatMatters) => view! { <matters::WhatMatters /> }.into_any(),
            Some(Tab::Plane) => view! { <plane::VariablePlane /> }.into_any(),
        };
        Some(
            view! { <div class="card panel" role="tabpanel" aria-label=move || NAMES[chosen.get()]>{contents}</div> },
        )
    };
    view! {
        <section class="depth" aria-label="In depth">
            <h2 class="visually-hidden">"In depth"</h2>
            <TabStrip label="In depth" names=&NAMES chosen />
            // Kept behind the other tabs, since Export and the printed report take their charts from here.
            <div class="main-charts" class:folded=move || tab.get() != Tab::Charts role="tabpanel" aria-label="Charts">
                <MainCharts />
                <Diagrams />
            </div>
            {panel}
        </section>
    }
}
