//! Timers and listeners that end with the effect or component that started them.

use std::time::Duration;

use leptos::ev::EventDescriptor;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// Call this in an effect. It runs `action` after `delay`, unless the effect runs again or is disposed first.
pub fn debounce(delay: Duration, action: impl FnOnce() + 'static) {
    if let Ok(timer) = set_timeout_with_handle(action, delay) {
        on_cleanup(move || timer.clear());
    }
}

/// Listens on the window for as long as the current component lives.
pub fn on_window_event<E>(event: E, handler: impl Fn(E::EventType) + 'static)
where
    E: EventDescriptor<EventType: JsCast> + 'static,
{
    let listener = window_event_listener(event, handler);
    on_cleanup(move || listener.remove());
}
