//! Drop-down lists that pick one of the problem's modes, variables or constants.

use leptos::prelude::*;

use super::state::State;
use super::widgets::Select;
use crate::model::ModeId;

/// A labelled list of `names` by their index. It is hidden while there is no choice.
pub fn picker<Id: Copy + From<usize> + Into<usize> + Send + Sync + 'static>(
    label: &'static str,
    names: Signal<Vec<(Id, String)>>,
    value: Signal<Id>,
    pick: Callback<Id>,
) -> impl IntoView {
    let options = Signal::derive(move || {
        names.get().into_iter().map(|(index, name)| (index.into().to_string(), name)).collect::<Vec<_>>()
    });
    view! {
        <label class="picker" hidden=move || options.read().len() < 2>
            <span>{label}</span>
            <Select
                label=label
                options
                value=Signal::derive(move || value.get().into().to_string())
                pick=Callback::new(move |index: String| pick.run(index.parse().unwrap_or(0).into()))
            />
        </label>
    }
}

pub fn mode_names(state: State) -> Vec<(ModeId, String)> {
    let model = state.model.get();
    model
        .iter()
        .flat_map(|model| model.problem.modes.iter_enumerated())
        .map(|(id, mode)| (id, mode.name.clone()))
        .collect()
}

pub fn mode_name(state: State, mode: Option<ModeId>) -> Option<String> {
    Some(state.model.get()?.problem.modes.get(mode?)?.name.clone())
}

/// Picks the mode that every chart shows.
pub fn mode_picker(state: State) -> impl IntoView {
    let pick = Callback::new(move |mode| state.chosen_mode.set(Some(mode)));
    picker("Failure mode", Signal::derive(move || mode_names(state)), state.mode.into(), pick)
}
