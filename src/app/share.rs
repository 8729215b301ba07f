//! Share: copies the link, and offers the classroom's links beside it.

use leptos::prelude::*;

use super::address::{is_local, link_to};
use super::files::{QrCode, save_single_file};
use super::state::State;
use super::widgets::{Dialog, Select};
use crate::link::{Exercise, Question, View};

/// Chat programs cut links at about this many characters.
const LONG_LINK: usize = 2000;

#[component]
pub fn Share() -> impl IntoView {
    let state = State::get();
    let open = RwSignal::new(false);
    let status = RwSignal::new("");
    let share = move |_| {
        open.set(true);
        copy(&link_to(state, View::Full), status, "The link is copied.");
    };
    view! {
        <button class="quiet" on:click=share>"Share"</button>
        <Dialog title="Share this problem" open>
            <Links status />
        </Dialog>
    }
}

#[component]
fn Links(status: RwSignal<&'static str>) -> impl IntoView {
    let state = State::get();
    let exercise = RwSignal::new(Exercise::default());
    let long = (link_to(state, View::Full).len() > LONG_LINK).then(|| {
        view! { <p class="warning">"Chat programs may cut a link this long. The .pf file, under Export, is safer."</p> }
    });
    let local = is_local().then(|| {
        view! {
            <p class="warning">
                "These links work only on this computer. For anyone else, press File and send that: it holds Pfail and the problem."
            </p>
        }
    });
    let snippet = format!(
        r#"<iframe src="{}" title="Pfail: an interactive problem" width="100%" height="720" style="border:0"></iframe>"#,
        link_to(state, View::Embed).replace('&', "&amp;").replace('"', "&quot;")
    );
    let has_goal = state.model.read_untracked().as_ref().is_some_and(|model| model.problem.goal.is_some());
    let mut questions = vec![("pf".into(), "the probability of failure".into()), ("beta".into(), "β".into())];
    if has_goal {
        questions.insert(0, ("design".into(), "the design".into()));
    }
    let asked = Signal::derive(move || {
        exercise.get().ask.unwrap_or(if has_goal { Question::Design } else { Question::Pf }).key().to_string()
    });
    let ask =
        move |key: String| exercise.write().ask = Question::ALL.into_iter().find(|ask| ask.key() == key);
    let tolerate = move |event: web_sys::Event| {
        if let Ok(percent @ 0.0..=100.0) = event_target_value(&event).parse() {
            exercise.write().tolerance = percent;
        }
    };
    view! {
        <p class="copied" role="status">{status}</p>
        {local}
        <Link label="Link" help="It holds the whole problem. Nothing is kept on a server." opens=View::Full status />
        {long}
        <h3>"For the classroom"</h3>
        <Link label="Present link" help="Large type for a projector, with sliders in place of the form." opens=View::Present status />
        <Copyable label="Embed code" help="The same, inside a course page." text=snippet status />
        <Link
            label="Exercise link"
            help="Results stay hidden until the student answers, or asks for the solution."
            opens=Signal::derive(move || View::Exercise(exercise.get()))
            status
        />
        <div class="row">
            "Ask for"
            <Select label="Question" options=questions value=asked pick=Callback::new(ask) />
            <label>
                "within "
                <input type="number" class="percent" min="0" max="100" step="any" value="2" on:input=tolerate />
                " %"
            </label>
        </div>
    }
}

/// The link to a view, which can also be handed out as a QR code or as a file.
#[component]
fn Link(
    label: &'static str,
    help: &'static str,
    #[prop(into)] opens: Signal<View>,
    status: RwSignal<&'static str>,
) -> impl IntoView {
    let state = State::get();
    let text = Signal::derive(move || link_to(state, opens.get()));
    view! {
        <Copyable label help text status>
            <QrCode label link=text />
            <button
                aria-label=format!("{label} as a file")
                title="Save Pfail and this problem as one .html file, which needs no network"
                on:click=move |_| save_single_file(state, opens.get_untracked())
            >
                "File"
            </button>
        </Copyable>
    }
}

/// The children are further buttons.
#[component]
fn Copyable(
    label: &'static str,
    help: &'static str,
    #[prop(into)] text: Signal<String>,
    status: RwSignal<&'static str>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    view! {
        <div class="copyable">
            <p><b>{label}</b> " " <span class="muted">{help}</span></p>
            <input readonly aria-label=label prop:value=text on:focus=select />
            <div class="row">
                {children.map(|children| children())}
                <button aria-label=format!("Copy {label}") on:click=move |_| copy(&text.get(), status, "Copied.")>
                    "Copy"
                </button>
            </div>
        </div>
    }
}

fn copy(text: &str, status: RwSignal<&'static str>, done: &'static str) {
    // There is no clipboard on a page that is served without HTTPS.
    let clipboard = window().navigator().clipboard();
    let writing = (!clipboard.is_undefined()).then(|| clipboard.write_text(text));
    status.set("");
    leptos::task::spawn_local(async move {
        let copied = match writing {
            Some(writing) => wasm_bindgen_futures::JsFuture::from(writing).await.is_ok(),
            None => false,
        };
        status.set(if copied {
            done
        } else {
            "The browser did not allow copying: select a link, and copy it."
        });
    });
}
