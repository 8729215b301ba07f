//! The doubts under the headline: signs that the sheet may not mean what its author meant.

use leptos::prelude::*;

use super::labels::Pf;
use crate::app::state::State;
use crate::app::widgets::Message;
use crate::solve::{Doubt, Report, show};

#[component]
pub fn Doubts() -> impl IntoView {
    let state = State::get();
    let list = move || {
        let answer = state.answer.get()?;
        let report = answer.report.as_ref().ok()?;
        Some(state.doubts.get().into_iter().map(|each| doubt(state, report, each)).collect_view())
    };
    view! { <div class:stale=move || !state.current()>{list}</div> }
}

fn doubt(state: State, report: &Report, doubt: Doubt) -> AnyView {
    // The other reading is at the design, if there is one, and so must this one be.
    let (place, results) = match &report.design {
        Some(Ok(design)) => ("At the design, with", &design.results),
        _ => ("With", &report.results),
    };
    let readings = doubt.other_reading.map(|other| {
        let [written, other] = [&results.system, &other].map(|estimate| show::relation(&show::pf(estimate)));
        view! {
            <ul>
                <li>{place} " the formula as written: " <b><Pf /> {written}</b></li>
                <li>"If the verdict before the pole holds past it: " <b><Pf /> {other}</b></li>
            </ul>
        }
    });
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
            {readings}
            <div class="fixes">
                {fixes.collect_view()}
                <button class="small go-to" on:click=reveal>{format!("Go to line {}", doubt.line)}</button>
            </div>
        </div>
    }
    .into_any()
}
