//! A field for a number: a tap selects it, and a touch screen gets a keypad with the signs that its own lacks.

use leptos::prelude::*;
use leptos::tachys::html::style::style;
use leptos::{attr, ev, html};

use super::field::RowHandle;
use super::row::Role;
use crate::app::widgets::focus;

/// Each key's face, what it types, and its name.
const KEYS: [(&str, &str, &str); 3] =
    [("−", "-", "Minus"), ("×10ⁿ", "e", "Exponent"), ("%", "%", "Per cent")];

/// The characters that fit in the field's usual width. It grows only for more, so a slider beside it stays still.
const USUAL_LENGTH: usize = 7;

pub fn number(row: RowHandle, role: Role) -> AnyView {
    let input = NodeRef::<html::Input>::new();
    let text = Memo::new(move |_| row.get(role));
    let (has_focus, wants_letters) = (RwSignal::new(false), RwSignal::new(false));
    let has_keypad = Memo::new(move |_| !wants_letters.get() && text.read().chars().all(is_on_keypad));
    let select = move || drop(input.get_untracked().inspect(|input| input.select()));
    // The press that gives the focus then places the caret, so its click selects again.
    let is_first_press = StoredValue::new(false);

    let type_in = move |typed: &str| {
        let Some(input) = input.get_untracked() else { return };
        let [start, end] =
            [input.selection_start(), input.selection_end()].map(|at| at.ok().flatten().unwrap_or(0));
        input.set_range_text_with_start_and_end(typed, start, end).ok();
        let caret = start + typed.len() as u32;
        input.set_selection_range(caret, caret).ok();
        row.set(&[(role, &input.value())]);
    };
    let use_letters = move |_| {
        let Some(input) = input.get_untracked() else { return };
        // A keyboard changes only when the field takes the focus, and only during the tap itself.
        input.blur().ok();
        wants_letters.set(true);
        input.set_input_mode("text");
        focus(&input);
    };
    let keys = move || {
        let keys = KEYS.map(|(face, typed, name)| {
            view! { <button tabindex="-1" aria-label=name on:click=move |_| type_in(typed)>{face}</button> }
        });
        view! {
            // The field keeps the focus, and so its keypad.
            <span class="keys" on:mousedown=|event: ev::MouseEvent| event.prevent_default()>
                {keys}
                <button tabindex="-1" title="Letters, for a formula or a unit" on:click=use_letters>"abc"</button>
            </span>
        }
    };
    let width = move || {
        let length = text.read().chars().count();
        (length > USUAL_LENGTH).then(|| format!("{}ch", length + 2))
    };
    let field = row
        .input(role, "value", input)
        .add_any_attr(attr::inputmode(move || if has_keypad.get() { "decimal" } else { "text" }))
        .add_any_attr(style(("width", width)))
        .add_any_attr(ev::on(ev::pointerdown, move |_| is_first_press.set_value(!has_focus.get_untracked())))
        .add_any_attr(ev::on(ev::focus, move |_| {
            has_focus.set(true);
            select();
        }))
        .add_any_attr(ev::on(ev::click, move |_| {
            if std::mem::take(&mut *is_first_press.write_value()) {
                select();
            }
        }))
        .add_any_attr(ev::on(ev::blur, move |_| {
            has_focus.try_set(false);
            wants_letters.try_set(false);
        }));
    let has_keys = Memo::new(move |_| has_focus.get() && has_keypad.get());
    (field, move || has_keys.get().then(keys)).into_any()
}

fn is_on_keypad(c: char) -> bool {
    c.is_ascii_digit() || ".,+-eE%".contains(c)
}
