//! The worked solution, whole or a step at a time.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use super::effects::debounce;
use super::state::{Answer, State};
use crate::explain;

/// Typesetting takes several frames, so it waits until edits have paused for this long.
const TYPESET_DELAY: Duration = Duration::from_millis(150);

/// `as_written` leaves out a `find`, and works out pf at the values in the sheet.
#[component]
pub fn Solution(#[prop(optional)] as_written: bool) -> impl IntoView {
    steps(RwSignal::new(usize::MAX), as_written)
}

/// For an exercise: only the first step shows until the student asks for the next.
#[component]
pub fn SteppedSolution(as_written: bool) -> impl IntoView {
    steps(RwSignal::new(1), as_written)
}

/// The answer to typeset, which lags behind `state.answer` during a drag.
fn answer_to_show(state: State) -> RwSignal<Option<Arc<Answer>>> {
    let shown = RwSignal::new(state.answer.get_untracked());
    let follow = move || drop(shown.try_set(state.answer.get_untracked()));
    Effect::new(move || {
        if is_behind(shown, state) {
            debounce(TYPESET_DELAY, follow);
        }
    });
    shown
}

fn is_behind(shown: RwSignal<Option<Arc<Answer>>>, state: State) -> bool {
    shown.read().as_ref().map(Arc::as_ptr) != state.answer.read().as_ref().map(Arc::as_ptr)
}

fn steps(revealed: RwSignal<usize>, as_written: bool) -> AnyView {
    let state = State::get();
    let is_stepped = revealed.get_untracked() < usize::MAX;
    let answer = answer_to_show(state);
    let is_behind = Memo::new(move |_| is_behind(answer, state));
    // Each step's title and markup. After an edit, only the steps that differ are rendered again.
    let all = Memo::new(move |_| {
        let answer = answer.get();
        let solution = answer.as_ref().and_then(|answer| {
            let mut report = answer.report.clone().ok()?;
            report.design.take_if(|_| as_written);
            Some(explain::solution(&answer.model, &report))
        });
        let steps = solution.into_iter().flat_map(|solution| solution.steps);
        steps.map(|step| (explain::html(&step), step.title)).collect::<Vec<_>>()
    });
    let shown = move || all.read().iter().take(revealed.get()).cloned().enumerate().collect::<Vec<_>>();
    let step = |(_, (body, title)): (usize, (String, String))| view! { <li><h3>{title}</h3><div inner_html=body /></li> };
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
        <div class="solution" class:pending=is_behind class:stale=move || !state.current()>
            <p class="muted" hidden=move || !all.read().is_empty()>"The worked solution appears here once there is an answer."</p>
            <ol aria-live=is_stepped.then_some("polite")><For each=shown key=Clone::clone children=step /></ol>
            {next}
        </div>
    }
    .into_any()
}
