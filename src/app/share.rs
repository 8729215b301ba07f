//! Share: copies the link, and offers the classroom's links beside it.

use leptos::prelude::*;

use super::address::link_to;
use super::files::QrCode;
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
    let link = link_to(state, View::Full);
    let long = (link.len() > LONG_LINK).then(|| {
        view! { <p class="warning">"Chat programs may cut a link this long. The .pf file, under Export, is safer."</p> }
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
        <Copyable label="Link" help="It holds the whole problem. Nothing is kept on a server." text=link status />
        {long}
        <h3>"For the classroom"</h3>
        <Copyable
            label="Present link"
            help="Large type, with the charts and sliders only."
            text=link_to(state, View::Present)
            status
        />
        <Copyable label="Embed code" help="The same, inside a course page." text=snippet status />
        <Copyable
            label="Exercise link"
            help="Results stay hidden until the student answers, or asks for the solution."
            text=Signal::derive(move || link_to(state, View::Exercise(exercise.get())))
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

#[component]
fn Copyable(
    label: &'static str,
    help: &'static str,
    #[prop(into)] text: Signal<String>,
    status: RwSignal<&'static str>,
) -> impl IntoView {
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    let is_link = !text.read_untracked().starts_with('<');
    view! {
        <div class="copyable">
            <p><b>{label}</b> " " <span class="muted">{help}</span></p>
            <input readonly aria-label=label prop:value=text on:focus=select />
            <div class="row">
                {is_link.then(|| view! { <QrCode label link=text /> })}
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
