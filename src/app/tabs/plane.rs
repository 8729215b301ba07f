//! The Plane tab: two variables against each other, and FORM's search step by step.

use leptos::prelude::*;

use super::table::note;
use crate::app::charts::{ChartView, LiveJob};
use crate::app::picker::{mode_picker, picker};
use crate::app::state::State;
use crate::app::widgets::Toggle;
use crate::model::VariableId;
use crate::plot::plane::{Plane, View};
use crate::plot::{Data, Request};
use crate::units::number;
use crate::worker::Job;

#[component]
pub fn VariablePlane() -> impl IntoView {
    let state = State::get();
    let names = Memo::new(move |_| {
        let model = state.model.get();
        model
            .iter()
            .flat_map(|model| model.problem.variables.iter_enumerated())
            .map(|(id, variable)| (id, variable.name.clone()))
            .collect::<Vec<_>>()
    });
    let enough = Memo::new(move |_| names.read().len() >= 2);
    move || {
        if enough.get() {
            view! { <Drawing names /> }.into_any()
        } else {
            note("A plane needs two random variables. The stress and strength chart shows all there is to one.".into())
        }
    }
}

#[component]
fn Drawing(names: Memo<Vec<(VariableId, String)>>) -> impl IntoView {
    let state = State::get();
    let (picked, standard, step) = (RwSignal::new(None), RwSignal::new(false), RwSignal::new(None::<usize>));
    let live_job = LiveJob::new(Box::new(move || {
        let view = View { mode: state.mode.get(), variables: picked.get(), standard: standard.get() };
        Some((state.model.get()?, Job::Chart(Request::Plane(view))))
    }));
    let plane: Memo<Option<Box<Plane>>> =
        Memo::new(move |_| match live_job.reply.read().as_ref()?.data()? {
            Data::Plane(plane) => Some(plane.clone()),
            _ => None,
        });
    let steps = Memo::new(move |_| plane.read().as_ref().map_or(0, |plane| plane.search.len()));
    let shown_step = move || step.get().zip(steps.get().checked_sub(1)).map(|(step, last)| step.min(last));
    let chart = Memo::new(move |_| Some(plane.read().as_ref()?.chart(shown_step())));

    let pair = move || {
        let valid =
            picked.get().filter(|pair: &[VariableId; 2]| pair[0].max(pair[1]).index() < names.read().len());
        valid.or_else(|| Some(plane.read().as_ref()?.variables)).unwrap_or([0, 1].map(VariableId::from))
    };
    let axis = move |label: &'static str, axis: usize| {
        let pick = move |variable: VariableId| {
            let mut pair = untrack(pair);
            if pair[1 - axis] == variable {
                pair.swap(0, 1);
            }
            pair[axis] = variable;
            picked.set(Some(pair));
        };
        picker(label, names.into(), Signal::derive(move || pair()[axis]), Callback::new(pick))
    };
    // Stepping on from the last iteration puts the search away, and stepping back from there returns to it.
    let advance = move |forward: bool| {
        let states = steps.get_untracked() + 1;
        let now = untrack(shown_step).map_or(0, |step| step + 1);
        step.set(((now + if forward { 1 } else { states - 1 }) % states).checked_sub(1));
    };
    let progress = move || {
        let Some(step) = shown_step() else {
            return Some("Step through FORM's search for the design point.".to_owned());
        };
        let distance = number(plane.read().as_ref()?.search.get(step)?.1, 4);
        let name =
            if step == 0 { "Start".into() } else { format!("Iteration {step} of {}", steps.get() - 1) };
        Some(format!("{name}: {distance} from the origin of standard normal space."))
    };
    view! {
        <div class="row">
            {mode_picker(state)}
            {axis("Across", 0)}
            {axis("Up", 1)}
            <Toggle label="Standard normal space" on=standard />
        </div>
        <ChartView chart pending=live_job.pending.into() class="plane" />
        {live_job.failure()}
        <div class="row stepper" hidden=move || steps.get() == 0>
            <button class="small" on:click=move |_| advance(false)>"Previous"</button>
            <button class="small" on:click=move |_| advance(true)>"Next"</button>
            <span role="status">{progress}</span>
        </div>
        {move || Some(note(plane.read().as_ref()?.caption.clone()))}
    }
}
