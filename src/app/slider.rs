//! Sliders, which rewrite one number of the sheet.

use leptos::html;
use leptos::prelude::*;
use web_sys::{HtmlInputElement, PointerEvent};

use super::knob::{Knob, knob};
use super::state::State;
use crate::sheet::{Edit, Span};
use crate::units::plain;

/// How far a finger moves, in CSS pixels, before its direction counts. The browser decides on a scroll as soon.
const TOUCH_SLOP: i32 = 16;

/// A browser moves a slider to wherever a finger lands, before it knows whether that finger will scroll the page.
/// So a touch changes nothing until it has moved along the slider, or has ended as a tap.
#[derive(Clone, Copy, PartialEq)]
enum Touch {
    None,
    Undecided { x: i32, y: i32 },
    Dragging,
    Scrolling,
}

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
    let touch = StoredValue::new(Touch::None);
    let value_before_touch = StoredValue::new(String::new());
    let put_back = move || {
        drop(input.get_untracked().inspect(|input| input.set_value(&value_before_touch.read_value())))
    };
    let is_held = move || matches!(touch.get_value(), Touch::Undecided { .. } | Touch::Scrolling);
    let on_input = move |_| {
        if is_held() {
            return put_back();
        }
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
        let input = event_target::<HtmlInputElement>(&event);
        let at = |end: String| end.parse() == Ok(input.value_as_number());
        if !is_held() && input.value_as_number() != 0.0 && (at(input.min()) || at(input.max())) {
            write();
            place(false);
        }
    };
    let on_down = move |event: PointerEvent| {
        state.undo.write().set_dragging(true);
        value_before_touch.set_value(event_target_value(&event));
        touch.set_value(match event.pointer_type().as_str() {
            "touch" => Touch::Undecided { x: event.client_x(), y: event.client_y() },
            _ => Touch::None,
        });
    };
    let on_move = move |event: PointerEvent| {
        if let Touch::Undecided { x, y } = touch.get_value()
            && (event.client_x() - x).abs() > TOUCH_SLOP.max((event.client_y() - y).abs())
        {
            touch.set_value(Touch::Dragging);
        }
    };
    let on_up = move |_| {
        state.undo.write().set_dragging(false);
        touch.set_value(Touch::None);
    };
    // The browser has taken the touch for a scroll.
    let on_cancel = move |_| {
        if touch.get_value() == Touch::Dragging {
            put_back();
            write();
        }
        state.undo.write().set_dragging(false);
        touch.update_value(|touch| {
            *touch = if *touch == Touch::None { Touch::None } else { Touch::Scrolling }
        });
    };
    // The browser may still move the slider as the finger lifts, after this event.
    let on_lift = move |_| {
        request_animation_frame(move || {
            touch.try_update_value(|touch| {
                *touch = if *touch == Touch::Scrolling { Touch::None } else { *touch }
            });
        });
    };
    view! {
        <input
            type="range"
            node_ref=input
            hidden=move || knob.read().is_none()
            on:input=on_input
            on:change=on_change
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=on_up
            on:pointercancel=on_cancel
            on:touchend=on_lift
            on:touchcancel=on_lift
        />
    }
}
