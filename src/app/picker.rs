//! Drop-down lists that pick one of the problem's modes, variables or constants.

use leptos::prelude::*;

use super::state::State;
use super::widgets::Select;

/// A labelled list of `names` by their index. It is hidden while there is no choice.
pub fn picker(
    label: &'static str,
    names: Signal<Vec<(usize, String)>>,
    value: Signal<usize>,
    pick: Callback<usize>,
) -> impl IntoView {
    let options = Signal::derive(move || {
        names.get().into_iter().map(|(index, name)| (index.to_string(), name)).collect::<Vec<_>>()
    });
    view! {
        <label class="picker" hidden=move || options.read().len() < 2>
            <span>{label}</span>
            <Select
                label=label
                options
                value=Signal::derive(move || value.get().to_string())
                pick=Callback::new(move |index: String| pick.run(index.parse().unwrap_or(0)))
            />
        </label>
    }
}

pub fn mode_names(state: State) -> Vec<(usize, String)> {
    let model = state.model.get();
    model.iter().flat_map(|model| &model.problem.modes).map(|mode| mode.name.clone()).enumerate().collect()
}

/// Picks the mode that every chart shows.
pub fn mode_picker(state: State) -> impl IntoView {
    let pick = Callback::new(move |mode| state.chosen_mode.set(Some(mode)));
    picker("Failure mode", Signal::derive(move || mode_names(state)), state.mode.into(), pick)
}
