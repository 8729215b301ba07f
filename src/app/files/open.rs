//! Opening a sheet or a data file, by the picker or by dropping it on the page.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen_futures::JsFuture;
use web_sys::{DragEvent, File, HtmlInputElement};

use super::fit::FitDialog;
use super::fitting::Fitting;
use crate::app::address;
use crate::app::effects::on_window_event;
use crate::app::state::State;
use crate::app::widgets::{Dialog, Menu};
use crate::worker::files::{self, Reply, Request};

const DATA_FILES: &str = ".csv,.tsv,.xlsx,.xlsm,.xls,.dat";

#[component]
pub fn Open() -> impl IntoView {
    let fitting = Fitting::new(State::get());
    let picker = NodeRef::<html::Input>::new();
    let pick = move || drop(picker.get_untracked().inspect(|picker| picker.click()));
    let picked = move |event| {
        let input: HtmlInputElement = event_target(&event);
        open(fitting, input.files().and_then(|files| files.get(0)));
        // So that the same file can be picked again.
        input.set_value("");
    };
    // Dragged text is left to the editor.
    let with_files = |event: &DragEvent| {
        let carried = event.data_transfer().filter(|carried| carried.types().includes(&"Files".into(), 0));
        carried.inspect(|_| event.prevent_default())
    };
    on_window_event(ev::dragover, move |event| drop(with_files(&event)));
    on_window_event(ev::drop, move |event| {
        let Some(files) = with_files(&event).and_then(|carried| carried.files()) else { return };
        if files.length() > 1 {
            fitting.state.notify("Only the first of the files is opened.");
        }
        open(fitting, files.get(0));
    });
    view! {
        <Menu label="Open">
            <button on:click=move |_| pick()>"Open a file…"</button>
            <button on:click=move |_| fitting.open.set(true)>"Fit a variable to test data…"</button>
        </Menu>
        // With any `accept`, iOS greys out .pf files, as it does not know their type.
        <input type="file" hidden node_ref=picker on:change=picked />
        <Dialog title="Fit a variable to test data" open=fitting.open>
            <FitDialog fitting pick=Callback::new(move |()| pick()) />
        </Dialog>
    }
}

fn open(fitting: Fitting, file: Option<File>) {
    let Some(file) = file else { return };
    let (state, name) = (fitting.state, file.name());
    let refusal = format!("{name} cannot be opened.");
    let refuse = move |reason: &str| state.notify(&format!("{refusal} {reason}"));
    if file.size() > files::MOST_BYTES as f64 {
        return refuse(&format!("It is too large: the limit is {} MB.", files::MOST_BYTES >> 20));
    }
    leptos::task::spawn_local(async move {
        let Ok(buffer) = JsFuture::from(file.array_buffer()).await else {
            return refuse("The browser could not read it.");
        };
        let bytes = Uint8Array::new(&buffer).to_vec();
        let lower = name.to_ascii_lowercase();
        // Every sheet defines something, and a column of numbers does not.
        let is_sheet = lower.ends_with(".pf")
            || (!DATA_FILES.split(',').any(|end| lower.ends_with(end))
                && fitting.open.try_get_untracked() != Some(true)
                && bytes.iter().any(|byte| b"~=".contains(byte)));
        if !is_sheet {
            return fitting.load(name, bytes);
        }
        let opened = move |reply| match reply {
            Reply::Text(text) => {
                fitting.open.try_set(false);
                address::open(state, &text);
            }
            Reply::Refused(reason) => refuse(&reason),
            Reply::Table(_) => {}
        };
        files::ask(&Request::Decode(&bytes), Box::new(opened));
    });
}
