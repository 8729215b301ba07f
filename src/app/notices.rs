//! Short messages at the foot of the page.

use std::time::Duration;

use leptos::prelude::*;

use super::state::State;
use super::widgets::{Icon, Message, icon};

#[component]
pub fn Notices() -> impl IntoView {
    let notices = State::get().notices;
    let notice = move |message: String| {
        // A long message takes longer to read.
        let lifetime = Duration::from_millis(3000 + 70 * message.len() as u64);
        let text = message.clone();
        let dismiss = move || notices.update(|notices| notices.retain(|notice| *notice != message));
        set_timeout(dismiss.clone(), lifetime);
        view! {
            <div class="notice">
                <span><Message text /></span>
                <button class="quiet" aria-label="Dismiss" on:click=move |_| dismiss()>
                    <Icon path=icon::CLOSE />
                </button>
            </div>
        }
    };
    view! {
        <div class="notices" role="status">
            <For each=move || notices.get() key=String::clone children=notice />
        </div>
    }
}
