//! Short messages at the foot of the page.

use std::time::Duration;

use leptos::prelude::*;

use super::state::State;
use super::widgets::{Icon, Message, icon};

/// A notice stays long enough to be seen, and then to be read slowly: about 140 words a minute.
const TIME_TO_NOTICE: Duration = Duration::from_secs(3);
const TIME_PER_CHARACTER: Duration = Duration::from_millis(70);

#[component]
pub fn Notices() -> impl IntoView {
    let notices = State::get().notices;
    let notice = move |message: String| {
        let lifetime = TIME_TO_NOTICE + TIME_PER_CHARACTER * message.len() as u32;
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
