//! Sliders, which rewrite one number of the sheet.

use leptos::html;
use leptos::prelude::*;

use super::knob::{Knob, knob};
use super::state::State;
use crate::sheet::{Edit, Span};
use crate::units::plain;

/// A slider for the knob with this `index` on a line. It is hidden while the line has no such number.
#[component]
pub fn Slider(line: Signal<usize>, index: usize) -> impl IntoView {
    let state = State::get();
    let find = move || knob(&state.text.read_untracked(), &state.reading.read().sheet, line.get(), index);
    let knob = Memo::new(move |_| find().map(|(knob, _)| Knob { span: Span::default(), ..knob }));
    let input = NodeRef::<html::Input>::new();
    // The value that this slider wrote last. The range is not recentred while the slider itself changes the value.
    let written = StoredValue::new(f64::NAN);

    let place = move |moved_here: bool| {
        let (Some(input), Some(knob)) = (input.get_untracked(), knob.get_untracked()) else { return };
        if !moved_here {
            input.set_min(&plain(knob.range.min, 12));
            input.set_max(&plain(knob.range.max, 12));
            input.set_step(&plain(knob.range.step, 12));
            input.set_value(&plain(knob.value, 12));
        }
        input.set_attribute("aria-label", &format!("Slider for {}", knob.label())).ok();
        input.set_attribute("aria-valuetext", &knob.shown()).ok();
    };
    Effect::new(move || {
        input.track();
        place(knob.read().as_ref().is_some_and(|knob| knob.value == written.get_value()));
    });

    let write = move || {
        let (Some(input), Some((knob, square))) = (input.try_get_untracked().flatten(), untrack(find)) else {
            return;
        };
        let value = plain(input.value_as_number(), 12);
        written.set_value(value.parse().unwrap_or(f64::NAN));
        state.apply(&[Edit::new(knob.span, &(value + square))], Some(&knob.label()));
    };
    // The first move of a frame is answered at once, and any later ones together in the next frame.
    let moves = StoredValue::new(0);
    let on_input = move |_| {
        moves.update_value(|moves| *moves += 1);
        if moves.get_value() == 1 {
            write();
            request_animation_frame(move || {
                if moves.try_update_value(std::mem::take).is_some_and(|moves| moves > 1) {
                    write();
                }
            });
        }
    };
    // When the slider is released at an end, its range is centred on the new value.
    let on_change = move |event| {
        let input = event_target::<web_sys::HtmlInputElement>(&event);
        let at = |end: String| end.parse() == Ok(input.value_as_number());
        if input.value_as_number() != 0.0 && (at(input.min()) || at(input.max())) {
            write();
            place(false);
        }
    };
    let drag =
        move |event: web_sys::PointerEvent| state.undo.write().set_dragging(event.type_() == "pointerdown");
    view! {
        <input
            type="range"
            node_ref=input
            hidden=move || knob.read().is_none()
            on:input=on_input
            on:change=on_change
            on:pointerdown=drag
            on:pointerup=drag
            on:pointercancel=drag
        />
    }
}
