//! A link as a QR code that fills the screen, for a lecture hall.

use leptos::prelude::*;

use crate::app::widgets::Dialog;
use crate::worker::files::{self, Reply, Request};

/// A button that shows the code.
#[component]
pub fn QrCode(label: &'static str, link: Signal<String>) -> impl IntoView {
    let open = RwSignal::new(false);
    let reply = RwSignal::new(None);
    let show = move |_| {
        reply.set(None);
        open.set(true);
        files::ask(
            &Request::Qr(&link.read_untracked()),
            Box::new(move |received| drop(reply.try_set(Some(received)))),
        );
    };
    let code = move || match &*reply.read() {
        // Safe as markup: the worker draws this SVG, and it holds no text from the sheet.
        Some(Reply::Text(svg)) => view! { <div class="qr" inner_html=svg.clone() /> }.into_any(),
        Some(Reply::Refused(reason)) => {
            view! { <p class="error" role="alert">{reason.clone()}</p> }.into_any()
        }
        _ => view! { <div class="qr" /> }.into_any(),
    };
    view! {
        <button aria-label=format!("{label} as a QR code") on:click=show>"QR"</button>
        <Dialog title="Scan to open this problem" open>{code}</Dialog>
    }
}
