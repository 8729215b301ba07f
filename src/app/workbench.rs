//! The full view: the problem beside its results, or on a phone one pane at a time under the answer.

use leptos::context::Provider;
use leptos::ev;
use leptos::prelude::*;

use super::answer::{Answer, AnswerStrip};
use super::charts::{ModeDensities, SmallDensities};
use super::effects::on_window_event;
use super::problem::Problem;
use super::state::State;
use super::tabs::{Tab, Tabs};

/// Where `style/shell.css` shows one pane at a time.
const NARROW: &str = "(width < 860px)";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pane {
    Problem,
    Charts,
    Solution,
}

impl Pane {
    fn name(self) -> &'static str {
        match self {
            Self::Problem => "Problem",
            Self::Charts => "Charts",
            Self::Solution => "Solution",
        }
    }

    fn of(tab: Tab) -> Self {
        match tab {
            Tab::Solution | Tab::Methods => Self::Solution,
            Tab::Charts | Tab::Design | Tab::WhatMatters | Tab::Plane => Self::Charts,
        }
    }
}

#[component]
pub fn Workbench() -> impl IntoView {
    // Unlike `provide_context`, this ends with the workbench, so that the next view cannot find it disposed.
    view! { <Provider value=ModeDensities::new(State::get())><Panes /></Provider> }
}

#[component]
fn Panes() -> impl IntoView {
    let state = State::get();
    let (tab, on_problem) = (RwSignal::new(0), RwSignal::new(true));
    let pane =
        Memo::new(move |_| if on_problem.get() { Pane::Problem } else { Pane::of(Tab::ALL[tab.get()]) });
    // Another problem starts at its statement, and an error is mended in the problem's pane.
    Effect::new(move || {
        state.opened.track();
        state.revealed.track();
        on_problem.set(true);
    });

    let problem_scroll = StoredValue::new(0.0);
    let show = move |wanted: Pane| {
        if on_problem.get_untracked() {
            problem_scroll.set_value(window().scroll_y().unwrap_or(0.0));
        }
        on_problem.set(wanted == Pane::Problem);
        match wanted {
            Pane::Problem => {}
            Pane::Charts => tab.set(Tab::Charts as usize),
            Pane::Solution => tab.set(Tab::Solution as usize),
        }
        let top = if wanted == Pane::Problem { problem_scroll.get_value() } else { 0.0 };
        request_animation_frame(move || window().scroll_to_with_x_and_y(0.0, top));
    };
    let buttons = [Pane::Problem, Pane::Charts, Pane::Solution].map(|each| {
        let current = move || (pane.get() == each).to_string();
        view! { <button aria-current=current on:click=move |_| show(each)>{each.name()}</button> }
    });

    let is_narrow = narrow_screen();
    let is_small =
        Memo::new(move |_| is_narrow.get() && (on_problem.get() || Tab::ALL[tab.get()] != Tab::Charts));
    view! {
        <main class="workbench" data-pane=move || pane.get().name()>
            <Problem />
            <div class="results">
                <Answer>{move || is_small.get().then(SmallDensities)}</Answer>
                <Tabs chosen=tab />
            </div>
            <AnswerStrip />
            <nav class="panes" aria-label="Panes">{buttons}</nav>
        </main>
    }
}

fn narrow_screen() -> RwSignal<bool> {
    let matches = || window().match_media(NARROW).ok().flatten().is_some_and(|query| query.matches());
    let is_narrow = RwSignal::new(matches());
    on_window_event(ev::resize, move |_| is_narrow.set(matches()));
    is_narrow
}
