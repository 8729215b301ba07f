//! The Export menu.

use leptos::prelude::*;

use super::download::{download, file_name, save};
use super::single_file::save_single_file;
use crate::app::charts::{self, Shown};
use crate::app::state::State;
use crate::app::widgets::Menu;
use crate::worker::files::{self, Format, Reply, Request};

/// A chart is exported at least this wide, however narrow the screen.
const MIN_EXPORT_WIDTH: f64 = 640.0;

/// Pixels of a PNG, and of a printed chart, for each of the chart's own.
pub const EXPORT_PIXEL_RATIO: f64 = 3.0;

const DOCUMENTS: [(&str, Format, &str); 4] = [
    ("Solution as Markdown", Format::Markdown, "md"),
    ("Solution as LaTeX", Format::Latex, "tex"),
    ("Results as JSON", Format::Json, "json"),
    ("Results as CSV", Format::Csv, "csv"),
];

#[component]
pub fn Export() -> impl IntoView {
    let state = State::get();
    view! { <Menu label="Export">{items(state)}</Menu> }
}

fn items(state: State) -> Vec<AnyView> {
    let button = |label: &'static str, name: Option<String>, action: Box<dyn Fn()>| {
        view! { <button aria-label=name on:click=move |_| action()>{label}</button> }.into_any()
    };
    let save_sheet = move || save(&file_name(&state.title(), "pf"), &state.text.read_untracked());
    let save_page = move || save_single_file(state, state.view.get_untracked());
    let mut items = vec![
        button("Print, or save as PDF…", None, Box::new(|| drop(window().print()))),
        button("Sheet as .pf", None, Box::new(save_sheet)),
        button("Pfail and this problem, as one .html file", None, Box::new(save_page)),
    ];
    for (label, format, extension) in DOCUMENTS {
        items.push(button(label, None, Box::new(move || document_of(state, format, extension))));
    }
    for Shown { chart, size } in charts::visible() {
        let (title, size) = (chart.title.clone(), [size[0].max(MIN_EXPORT_WIDTH), size[1]]);
        let [png, svg] = [("PNG", "png"), ("SVG", "svg")].map(|(label, extension)| {
            let (chart, name) = (chart.clone(), file_name(&title, extension));
            let action = move || match extension {
                _ if !is_current(state) => {}
                "svg" => save_reply(state, &Request::Svg(chart.clone(), size), name.clone()),
                _ => download(
                    &name,
                    &charts::light_canvas(&chart, size, EXPORT_PIXEL_RATIO).to_data_url().unwrap_or_default(),
                ),
            };
            button(label, Some(format!("{title} as {label}")), Box::new(action))
        });
        items.push(view! { <div class="menu-chart"><span>{title}</span> {png} {svg}</div> }.into_any());
    }
    items
}

/// A file must never hold the results of an earlier sheet.
fn is_current(state: State) -> bool {
    if state.broken.get_untracked() {
        state.notify("The sheet has an error. Mend it, and then export.");
    } else if state.solving.get_untracked() {
        state.notify("The answer is still being worked out. Export when it is there.");
    }
    untrack(|| state.current())
}

fn document_of(state: State, format: Format, extension: &str) {
    if !is_current(state) {
        return;
    }
    let answer = state.answer.get_untracked();
    match answer.as_ref().and_then(|answer| Some((&answer.model.text, answer.report.clone().ok()?))) {
        Some((sheet, report)) => {
            let request = Request::Export { format, sheet, report: Box::new(report) };
            save_reply(state, &request, file_name(&state.title(), extension));
        }
        None => state.notify("There is no answer to export."),
    }
}

fn save_reply(state: State, request: &Request, name: String) {
    let on_reply = move |reply| match reply {
        Reply::Text(text) => save(&name, &text),
        Reply::Refused(reason) => state.notify(&reason),
        Reply::Table(_) => {}
    };
    files::ask(request, Box::new(on_reply));
}
