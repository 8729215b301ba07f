//! The worked solution, whole or a step at a time.

use leptos::prelude::*;

use super::state::State;
use crate::explain;

#[component]
pub fn Solution() -> impl IntoView {
    steps(RwSignal::new(usize::MAX))
}

/// For an exercise: only the first step shows until the student asks for the next.
#[component]
pub fn SteppedSolution() -> impl IntoView {
    steps(RwSignal::new(1))
}

fn steps(revealed: RwSignal<usize>) -> AnyView {
    let state = State::get();
    let is_stepped = revealed.get_untracked() < usize::MAX;
    // Each step's title and markup. While a slider moves, only the steps that differ are set again.
    let all = Memo::new(move |_| {
        let answer = state.answer.get();
        let solution = answer
            .as_ref()
            .and_then(|answer| Some(explain::solution(&answer.model, answer.report.as_ref().ok()?)));
        let steps = solution.into_iter().flat_map(|solution| solution.steps);
        steps.map(|step| (explain::html(&step), step.title)).collect::<Vec<_>>()
    });
    let shown = move || {
        let step = |(body, title): &(String, String)| view! { <li><h3>{title.clone()}</h3><div inner_html=body.clone() /></li> };
        all.read().iter().take(revealed.get()).map(step).collect_view()
    };
    let is_finished = move || (1..=revealed.get()).contains(&all.read().len());
    // The button stays after the last step, so that the keyboard's focus is not lost.
    let next = is_stepped.then(|| {
        view! {
            <button class="primary" aria-disabled=move || is_finished().to_string() on:click=move |_| *revealed.write() += 1>
                {move || if is_finished() { "That was the last step" } else { "Next step" }}
            </button>
        }
    });
    view! {
        <div class="solution" class:stale=move || !state.current()>
            <p class="muted" hidden=move || !all.read().is_empty()>"The worked solution appears here once there is an answer."</p>
            <ol aria-live=is_stepped.then_some("polite")>{shown}</ol>
            {next}
        </div>
    }
    .into_any()
}
