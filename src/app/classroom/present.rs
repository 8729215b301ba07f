//! Present and Embed: the answer, the charts and the sliders. Present adds the drawing, the statement and the modes.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::app::address::{go_to, link_to};
use crate::app::answer::{Answer, AnswerStrip};
use crate::app::charts::{Diagrams, MainCharts};
use crate::app::effects::on_window_event;
use crate::app::files::{Export, PrintedReport};
use crate::app::header::Brand;
use crate::app::knob::knob;
use crate::app::picker::mode_picker;
use crate::app::problem::ProblemStatement;
use crate::app::slider::Slider;
use crate::app::state::State;
use crate::app::theme::ThemeButton;
use crate::app::undo::UndoButtons;
use crate::app::widgets::{Name, is_dialog_open};
use crate::link::View;
use crate::sheet::Statement;

/// More would be too small to read in a lecture hall.
const MAX_SLIDERS: usize = 40;

#[component]
pub fn Present(embedded: bool) -> impl IntoView {
    let state = State::get();
    on_window_event(ev::keydown, move |event| {
        if event.key() == "Escape" && !embedded && !is_dialog_open() {
            go_to(state, View::Full);
        }
    });
    let controls = match embedded {
        // A frame has no room for the table of modes.
        true => view! { {mode_picker(state)} <UndoButtons /> <OpenInPfail /> }.into_any(),
        false => view! {
            <UndoButtons />
            <Export />
            <ThemeButton />
            <button class="quiet" on:click=move |_| go_to(state, View::Full)>"Exit"</button>
        }
        .into_any(),
    };
    let statement = (!embedded).then(|| {
        view! { <section class="card given" aria-label="Problem" tabindex="0"><ProblemStatement /></section> }
    });
    view! {
        <header class="header">
            <Brand />
            <nav class="end" aria-label="This problem">{controls}</nav>
        </header>
        <main class="stage">
            <Answer brief=embedded />
            <div class="side">{statement} <Sliders /></div>
            <div class="results">
                <MainCharts />
                <Diagrams />
            </div>
            <AnswerStrip />
        </main>
        <PrintedReport />
    }
}

/// The link from a frame to the full view, in a new tab.
#[component]
fn OpenInPfail() -> impl IntoView {
    let state = State::get();
    // Encoding the link is too slow for every step of a drag, so it is refreshed just before use.
    let link = RwSignal::new(link_to(state, View::Full));
    let refresh = move || link.set(link_to(state, View::Full));
    // A sandbox blocks a plain link without a word. Opening the tab from here shows whether it did.
    let open = move |event: ev::MouseEvent| {
        event.prevent_default();
        match window().open_with_url_and_target(&link_to(state, View::Full), "_blank") {
            Ok(Some(tab)) => drop(tab.set_opener(&JsValue::NULL)),
            _ => state.notify(
                "The page around this frame blocks new tabs. Copy the link's address instead, or ask the page's \
                 author to add `allow-popups` to the frame's sandbox.",
            ),
        }
    };
    view! {
        <a href=link target="_blank" rel="noopener" on:click=open on:pointerdown=move |_| refresh() on:focus=move |_| refresh()>
            "Open in Pfail"
        </a>
    }
}

#[component]
fn Sliders() -> impl IntoView {
    let state = State::get();
    // Each line that has knobs: its index, name and description, and which of its numbers they are.
    let lines = Memo::new(move |_| {
        let (reading, text) = (state.reading.read(), state.text.read());
        let sheet = &reading.sheet;
        let lines = sheet.lines.iter().enumerate().filter_map(|(index, line)| {
            let name = &line.statement.names().first()?.text;
            let count =
                if let Statement::Random(random) = &line.statement { random.arguments.len() } else { 1 };
            let knobs: Vec<usize> =
                (0..count).filter(|&at| knob(&text, sheet, index, at).is_some()).collect();
            (!knobs.is_empty() && !sheet.is_plotted_over(name))
                .then(|| (index, name.clone(), line.description(&text).to_string(), knobs))
        });
        let mut lines: Vec<_> = lines.take(MAX_SLIDERS).collect();
        // The design variable comes first.
        let asked = sheet.lines.iter().find_map(|line| match &line.statement {
            Statement::Find(find) => lines.iter().position(|line| line.1 == find.name.text),
            _ => None,
        });
        asked.inspect(|&asked| lines[..=asked].rotate_right(1));
        lines
    });
    let group = move |(line, name, description, knobs): (usize, String, String, Vec<usize>)| {
        let slider = move |index| {
            let knob = move || {
                knob(&state.text.read(), &state.reading.read().sheet, line, index).map(|found| found.0)
            };
            let label = untrack(knob).and_then(|knob| knob.parameter).map(|parameter| parameter.name());
            view! {
                <div class="knob">
                    <span><span class="muted">{label}</span> " " <b>{move || knob().map(|knob| knob.shown())}</b></span>
                    <Slider line=line.into() index />
                </div>
            }
        };
        view! {
            <div>
                <p><Name name /> " " <span class="muted">{description}</span></p>
                {knobs.into_iter().map(slider).collect_view()}
            </div>
        }
    };
    view! {
        <section class="card sliders" aria-label="Sliders" hidden=move || lines.read().is_empty()>
            <For each=move || lines.get() key=Clone::clone children=group />
        </section>
    }
}
