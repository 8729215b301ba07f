//! The doubts under the headline: signs that the sheet may not mean what its author meant.

use leptos::prelude::*;

use crate::app::state::State;
use crate::app::widgets::Message;
use crate::solve::Doubt;

#[component]
pub fn Doubts() -> impl IntoView {
    let state = State::get();
    let list = move || state.doubts.get().into_iter().map(|each| doubt(state, each)).collect_view();
    view! { <div class:stale=move || !state.current()>{list}</div> }
}

/// The message of a pole gives the pf of both readings.
fn doubt(state: State, doubt: Doubt) -> AnyView {
    // A fix's edits fit only the text that the answer is to.
    let fixes = doubt.fixes.into_iter().map(|fix| {
        view! {
            <button class="small" disabled=move || !state.current() on:click=move |_| state.apply(&fix.edits, None)>
                <Message text=fix.label />
            </button>
        }
    });
    let reveal = move |_| {
        let reading = state.reading.get_untracked();
        let line = reading.sheet.lines.get(doubt.line.saturating_sub(1));
        state.revealed.set(line.map_or(0, |line| line.code.start));
    };
    view! {
        <div class="warning model-doubt">
            <Message text=doubt.message />
            <div class="fixes">
                {fixes.collect_view()}
                <button class="small go-to" on:click=reveal>{format!("Go to line {}", doubt.line)}</button>
            </div>
        </div>
    }
    .into_any()
}
