//! The text editor: a plain text area, so that typing, selecting and assistive tools work as they do
//! anywhere, laid over a coloured copy of its text.

mod completion;
mod overlay;

use leptos::html;
use leptos::prelude::*;
use web_sys::{HtmlTextAreaElement, KeyboardEvent};

use self::completion::{Completion, complete};
use super::diagnostics::Diagnostics;
use super::diff::common_ends;
use super::state::State;
use super::widgets::focus;
use crate::sheet::Edit;

const HINT: &str = "Tab completes a word. Help has the syntax.";

#[component]
pub fn Editor() -> impl IntoView {
    let state = State::get();
    let (area, lines) = (NodeRef::<html::Textarea>::new(), NodeRef::<html::Div>::new());
    let caret_line = RwSignal::new(None);
    let completion = RwSignal::new(None::<Completion>);
    // The suggestion that the arrow keys have reached.
    let active = RwSignal::new(None::<usize>);

    Effect::new(move |drawn: Option<Vec<overlay::Line>>| {
        let (Some(area), Some(lines)) = (area.get(), lines.get()) else { return Vec::new() };
        let (text, reading) = (state.text.read(), state.reading.read());
        if show(&area, &text) {
            completion.set(None);
        }
        overlay::draw(&lines, &drawn.unwrap_or_default(), &text, &reading)
    });

    area.on_load(|area| drop(area.set_attribute("autocorrect", "off")));

    let caret = move || area.get_untracked().map_or(0, |area| caret_of(&area));
    let follow_caret = move || caret_line.set(Some(state.reading.read_untracked().sheet.line_at(caret())));
    let reveal = move |offset: usize| {
        let Some(area) = area.get_untracked() else { return };
        let text = state.text.get_untracked();
        show(&area, &text);
        let at = text.get(..offset).unwrap_or(&text).encode_utf16().count() as u32;
        area.set_selection_range(at, at).ok();
        focus(&area);
        follow_caret();
    };
    state.on_reveal(move |offset| request_animation_frame(move || reveal(offset)));
    let suggest = move || {
        active.set(None);
        completion.set(complete(
            &state.text.read_untracked(),
            &state.reading.read_untracked().sheet,
            caret(),
        ));
    };
    let accept = move |index: usize| {
        let Some(Completion { span, mut items }) = completion.write().take() else { return };
        let item = items.swap_remove(index);
        state.apply(&[Edit::new(span, &item.insert)], None);
        reveal(span.start + item.caret);
    };
    let on_input = move |event| {
        state.edit(event_target_value(&event), Some("editor"));
        follow_caret();
        suggest();
    };
    let on_key = move |event: KeyboardEvent| {
        let Some(count) = completion.read_untracked().as_ref().map(|completion| completion.items.len())
        else {
            return;
        };
        match (event.key().as_str(), active.get_untracked()) {
            _ if event.is_composing() => return,
            ("ArrowDown", at) => active.set(Some(at.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", Some(at)) => active.set(Some((at + count - 1) % count)),
            ("Tab", at) if !event.shift_key() => accept(at.unwrap_or(0)),
            ("Enter", Some(at)) => accept(at),
            ("Escape", _) => completion.set(None),
            ("ArrowUp" | "ArrowLeft" | "ArrowRight" | "Home" | "End", _) => return completion.set(None),
            _ => return,
        }
        event.prevent_default();
    };

    let suggestions = move || {
        let Completion { span, items } = completion.get()?;
        let (top, column) = overlay::below(&*lines.get_untracked()?, state, span.start)?;
        let items = items.into_iter().enumerate().map(|(index, item)| {
            // On mousedown, not click, so that the text area keeps the focus.
            let pick = move |event: leptos::ev::MouseEvent| {
                event.prevent_default();
                accept(index);
            };
            let selected = move || (active.get() == Some(index)).to_string();
            view! {
                <div role="option" id=format!("suggestion-{index}") aria-selected=selected on:mousedown=pick>
                    <code>{item.word}</code> " " <span>{item.detail}</span>
                </div>
            }
        });
        Some(view! {
            <div
                class="suggestions"
                id="suggestions"
                role="listbox"
                aria-label="Suggestions"
                style:top=format!("{top}px")
                style=("--column", column.to_string())
            >
                {items.collect_view()}
            </div>
        })
    };
    let line_value = move || {
        let line = caret_line.get()?;
        Some(format!("Line {}: {}", line + 1, super::value::in_full(&state.reading.read(), line)?))
    };
    view! {
        <div class="editor">
            <div class="editor-scroll">
                <div class="editor-text">
                    <div class="overlay" node_ref=lines aria-hidden="true" />
                    <textarea
                        node_ref=area
                        aria-label="Sheet"
                        aria-describedby="line-value"
                        aria-autocomplete="list"
                        aria-controls=move || completion.read().is_some().then_some("suggestions")
                        aria-activedescendant=move || {
                            active.get().filter(|_| completion.read().is_some()).map(|at| format!("suggestion-{at}"))
                        }
                        spellcheck="false"
                        autocapitalize="off"
                        autocomplete="off"
                        on:input=on_input
                        on:keydown=on_key
                        on:keyup=move |_| follow_caret()
                        on:click=move |_| {
                            completion.set(None);
                            follow_caret();
                        }
                        on:blur=move |_| drop(completion.try_set(None))
                    />
                    {suggestions}
                </div>
            </div>
            <div class="editor-foot">
                <p id="line-value">{move || line_value().unwrap_or_else(|| HINT.into())}</p>
                <Diagnostics reveal=Callback::new(reveal) />
            </div>
        </div>
    }
}

/// The caret's offset in bytes. A text area counts in UTF-16.
fn caret_of(area: &HtmlTextAreaElement) -> usize {
    let mut left = area.selection_start().ok().flatten().unwrap_or(0) as usize;
    let before = |c: &char| left.checked_sub(c.len_utf16()).map(|rest| left = rest).is_some();
    area.value().chars().take_while(before).map(char::len_utf8).sum()
}

/// Puts in text that was changed from elsewhere, with the caret after the change. Says whether there was any.
fn show(area: &HtmlTextAreaElement, text: &str) -> bool {
    let shown = area.value();
    if shown != text {
        let [old, new] = [&shown, text].map(|text| text.encode_utf16().collect::<Vec<_>>());
        let (_, end) = common_ends(old.len(), new.len(), &|a, b| old[a] == new[b]);
        let caret = if old.is_empty() { 0 } else { (new.len() - end) as u32 };
        area.set_value(text);
        area.set_selection_range(caret, caret).ok();
    }
    shown != text
}
