//! The sheet's errors and warnings, with their one-click fixes.

use leptos::prelude::*;

use super::state::State;
use super::widgets::Message;
use crate::model::Diagnostic;

/// The rest are only counted: a long list is slow to draw, and often follows from its first error.
const MAX_SHOWN: usize = 30;

/// All of them, or those of one `line`. `reveal` is given the offset of one whose place is clicked.
#[component]
pub fn Diagnostics(
    #[prop(optional)] line: Option<Memo<usize>>,
    #[prop(optional)] reveal: Option<Callback<usize>>,
) -> impl IntoView {
    let state = State::get();
    let found = Memo::new(move |_| {
        let (reading, line) = (state.reading.read(), line.map(|line| line.get()));
        let mut found = (reading.diagnostics.iter()).filter(|diagnostic| {
            line.is_none_or(|line| reading.sheet.line_at(diagnostic.span.start) == line)
        });
        let placed =
            |diagnostic: &Diagnostic| (diagnostic.clone(), diagnostic.position(&state.text.read_untracked()));
        (found.by_ref().take(MAX_SHOWN).map(placed).collect::<Vec<_>>(), found.count())
    });
    let item = move |(diagnostic, (number, column)): (Diagnostic, (usize, usize))| {
        let (class, offset) =
            (if diagnostic.is_error() { "error" } else { "warning" }, diagnostic.span.start);
        let place = format!("Line {number}, column {column}");
        let place = line.is_none().then(|| match reveal {
            Some(reveal) => {
                view! { <button class="place" on:click=move |_| reveal.run(offset)>{place}</button> }
                    .into_any()
            }
            None => view! { <span class="place">{place}</span> }.into_any(),
        });
        let message = diagnostic.message();
        let fixes = diagnostic.fixes.into_iter().map(|fix| {
            let apply = move |_| {
                state.apply(&fix.edits, None);
                reveal.inspect(|reveal| reveal.run(offset));
            };
            view! { <button class="small" on:click=apply><Message text=fix.label /></button> }
        });
        view! {
            <div class=class>
                {place} <Message text=message /> <div class="fixes">{fixes.collect_view()}</div>
            </div>
        }
    };
    let list = move || {
        let (found, more) = found.get();
        let more = (more > 0).then(|| view! { <p class="muted">{format!("And {more} more.")}</p> });
        (found.into_iter().map(item).collect_view(), more)
    };
    view! { <div class="diagnostics">{list}</div> }
}
