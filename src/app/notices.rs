//! Short messages at the foot of the page.

use std::time::Duration;

use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::prelude::*;

use super::effects::on_window_event;
use super::state::State;
use super::widgets::{Icon, Message, icon};

/// A notice stays long enough to be seen, and then to be read slowly: about 140 words a minute.
const TIME_TO_NOTICE: Duration = Duration::from_secs(3);
const TIME_PER_CHARACTER: Duration = Duration::from_millis(70);

#[component]
pub fn Notices() -> impl IntoView {
    let notices = State::get().notices;
    let list = NodeRef::<html::Div>::new();
    let follow_dialogs = move || drop(list.get_untracked().and_then(|list| move_to_front(&list)));
    // A dialog takes the focus as it opens. Its closing does not bubble.
    on_window_event(ev::focusin, move |_| follow_dialogs());
    let on_close = Closure::<dyn Fn()>::new(follow_dialogs).into_js_value();
    window().add_event_listener_with_callback_and_bool("close", on_close.unchecked_ref(), true).ok();
    Effect::new(move || {
        notices.track();
        follow_dialogs();
    });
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
        <div class="notices" role="status" node_ref=list>
            <For each=move || notices.get() key=String::clone children=notice />
        </div>
    }
}

/// Puts the notices inside the topmost dialog, or back on the page. Outside a modal dialog they would be dimmed and
/// covered, and could be neither pressed nor read aloud, whatever their `z-index`.
fn move_to_front(list: &web_sys::Element) -> Option<web_sys::Node> {
    let layers = document().query_selector_all(".app, dialog[open]").ok()?;
    let front = layers.get(layers.length().checked_sub(1)?)?;
    (list.parent_node().as_ref() != Some(&front)).then(|| front.append_child(list).ok())?
}
