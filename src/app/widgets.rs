//! Small parts that the whole page shares.

use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

use super::effects::on_window_event;

/// Line drawings on a grid of 24 by 24.
pub mod icon {
    pub const CLOSE: &str = "M6 6l12 12M18 6L6 18";
    pub const DOWN: &str = "M7 10l5 5 5-5";
    pub const UNDO: &str = "M9 14L4 9l5-5M4 9h10a5.5 5.5 0 0 1 0 11h-3";
    pub const REDO: &str = "M15 14l5-5-5-5M20 9H10a5.5 5.5 0 0 0 0 11h3";
    pub const MOON: &str = "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z";
    pub const PLUS: &str = "M12 5v14M5 12h14";
}

#[component]
pub fn Icon(path: &'static str) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=path />
        </svg>
    }
}

/// A name of the sheet, set as a textbook would: `tau_ab` as τ with a subscript.
#[component]
pub fn Name(#[prop(into)] name: String) -> impl IntoView {
    let (base, subscript) = crate::explain::split_name(&name);
    view! { <var>{base} <sub>{subscript}</sub></var> }
}

/// A button that turns something on and off.
#[component]
pub fn Toggle(
    label: &'static str,
    #[prop(optional)] title: Option<&'static str>,
    on: RwSignal<bool>,
) -> impl IntoView {
    view! {
        <button class="small" title=title aria-pressed=move || on.get().to_string() on:click=move |_| on.update(|on| *on = !*on)>
            {label}
        </button>
    }
}

/// A header button that drops down its children. They are built each time that it opens, and a click on
/// a button among them closes it.
#[component]
pub fn Menu(label: &'static str, children: ChildrenFn) -> impl IntoView {
    let open = RwSignal::new(false);
    let (menu, button) = (NodeRef::<html::Div>::new(), NodeRef::<html::Button>::new());
    let close = move || {
        open.set(false);
        button.get_untracked().inspect(|button| focus(button));
    };
    let close_if_outside = move |target: Option<web_sys::EventTarget>| {
        let inside = |menu: web_sys::HtmlDivElement| menu.contains(target.as_ref().and_then(JsCast::dyn_ref));
        if open.get_untracked() && !menu.get_untracked().is_some_and(inside) {
            open.set(false);
        }
    };
    on_window_event(ev::pointerdown, move |event| close_if_outside(event.target()));
    on_window_event(ev::focusin, move |event| close_if_outside(event.target()));
    let on_key = move |event: KeyboardEvent| match event.key().as_str() {
        "Escape" if open.get_untracked() => close(),
        "ArrowDown" | "ArrowUp" if open.get_untracked() => {
            menu.get_untracked().inspect(|menu| drop(focus_neighbour(menu, "button", &event)));
        }
        _ => {}
    };
    let on_click = move |event: ev::MouseEvent| {
        if event_target::<Element>(&event).closest("button").is_ok_and(|button| button.is_some()) {
            close();
        }
    };
    view! {
        <div class="menu" node_ref=menu on:keydown=on_key>
            <button
                class="quiet"
                node_ref=button
                aria-expanded=move || open.get().to_string()
                on:click=move |_| open.update(|open| *open = !*open)
            >
                {label}
                <Icon path=icon::DOWN />
            </button>
            {move || open.get().then(|| view! { <div class="menu-items" on:click=on_click>{children()}</div> })}
        </div>
    }
}

/// A modal dialog. Its children are built each time that it opens.
#[component]
pub fn Dialog(title: &'static str, open: RwSignal<bool>, children: ChildrenFn) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move || match (dialog.get(), open.get()) {
        (Some(dialog), true) => drop(dialog.show_modal()),
        (Some(dialog), false) => dialog.close(),
        (None, _) => {}
    });
    view! {
        <dialog node_ref=dialog aria-label=title on:close=move |_: ev::Event| open.set(false)>
            <div class="dialog-head">
                <h2>{title}</h2>
                <button class="quiet" aria-label="Close" on:click=move |_| open.set(false)>
                    <Icon path=icon::CLOSE />
                </button>
            </div>
            {move || open.get().then(|| children())}
        </dialog>
    }
}

/// A strip of tabs. `chosen` is an index into `names`.
#[component]
pub fn TabStrip(
    label: &'static str,
    names: &'static [&'static str],
    chosen: RwSignal<usize>,
) -> impl IntoView {
    let on_key = |event: KeyboardEvent| {
        let strip = event_target::<Element>(&event).parent_element();
        strip.and_then(|strip| focus_neighbour(&strip, "button", &event)).inspect(|tab| tab.click());
    };
    let tabs = names.iter().enumerate().map(|(index, &name)| {
        view! {
            <button
                role="tab"
                aria-selected=move || (chosen.get() == index).to_string()
                tabindex=move || if chosen.get() == index { "0" } else { "-1" }
                on:click=move |_| chosen.set(index)
            >
                {name}
            </button>
        }
    });
    view! { <div class="tabs" role="tablist" aria-label=label on:keydown=on_key>{tabs.collect_view()}</div> }
}

/// A drop-down list of values with their labels. An option with no label heads the group that follows it.
#[component]
pub fn Select(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] options: Signal<Vec<(String, String)>>,
    value: Signal<String>,
    pick: Callback<String>,
) -> impl IntoView {
    let select = NodeRef::<html::Select>::new();
    let options = Memo::new(move |_| options.get());
    // Built by hand, as a form holds some thousands of options.
    Effect::new(move || {
        let Some(select) = select.get() else { return };
        select.set_text_content(None);
        let mut parent: Element = select.clone().into();
        for (value, label) in options.read().iter() {
            if label.is_empty() {
                parent = append(&select, "optgroup", "", "");
                parent.set_attribute("label", value).ok();
            } else {
                append(&parent, "option", "", label).set_attribute("value", value).ok();
            }
        }
        select.set_value(&value.read_untracked());
    });
    Effect::new(move || drop(select.get().inspect(|select| select.set_value(&value.read()))));
    view! { <select node_ref=select aria-label=label on:change=move |event| pick.run(event_target_value(&event)) /> }
}

/// A message in which text from the sheet stands between backticks.
#[component]
pub fn Message(#[prop(into)] text: String) -> impl IntoView {
    let parts = text.split('`').map(String::from).enumerate();
    parts
        .map(
            |(index, part)| {
                if index % 2 == 0 { part.into_any() } else { view! { <code>{part}</code> }.into_any() }
            },
        )
        .collect_view()
}

/// Adds an element that holds plain text to the end of `parent`.
pub fn append(parent: &web_sys::Node, tag: &str, class: &str, text: &str) -> Element {
    let element = document().create_element(tag).expect("the tag's name is valid");
    if !class.is_empty() {
        element.set_class_name(class);
    }
    element.set_text_content(Some(text));
    parent.append_child(&element).ok();
    element
}

pub fn focus(element: &Element) {
    element.unchecked_ref::<HtmlElement>().focus().ok();
}

/// Moves the focus to the first match of `selector` in `parent`, and gives that element.
pub fn focus_in(parent: Option<Element>, selector: &str) -> Option<Element> {
    parent?.query_selector(selector).ok()?.inspect(focus)
}

pub fn is_dialog_open() -> bool {
    document().query_selector("dialog[open]").is_ok_and(|open| open.is_some())
}

/// For an arrow key: moves the focus to the next or previous match of `selector`, and gives that element.
fn focus_neighbour(within: &Element, selector: &str, event: &KeyboardEvent) -> Option<HtmlElement> {
    let all = within.query_selector_all(selector).ok()?;
    let (count, active) = (all.length(), document().active_element()?);
    let at = (0..count).find(|&index| active.is_same_node(all.get(index).as_ref()))?;
    let next = match event.key().as_str() {
        "ArrowDown" | "ArrowRight" => at + 1,
        "ArrowUp" | "ArrowLeft" => at + count - 1,
        _ => return None,
    };
    event.prevent_default();
    let next: HtmlElement = all.get(next % count)?.unchecked_into();
    focus(&next);
    Some(next)
}
