//! The pieces that every kind of row is laid out with.

use leptos::prelude::*;

use super::field::RowHandle;
use super::row::Role;

pub fn line(fields: Vec<AnyView>) -> AnyView {
    view! { <div class="fields">{fields}</div> }.into_any()
}

pub fn word(text: &'static str) -> AnyView {
    view! { <span class="word">{text}</span> }.into_any()
}

pub fn description(row: RowHandle) -> AnyView {
    row.text(Role::Description, "description")
}
