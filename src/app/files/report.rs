//! The printed report. It exists only while the browser prints, in place of the rest of the page.

use leptos::prelude::*;
use leptos::{ev, html};

use super::export::EXPORT_PIXEL_RATIO;
use crate::app::address::link_to;
use crate::app::answer::Answer;
use crate::app::charts::{self, Shown};
use crate::app::effects::on_window_event;
use crate::app::problem::ProblemStatement;
use crate::app::solution::Solution;
use crate::app::state::State;
use crate::app::widgets::append;
use crate::link::View;
use crate::units::number;

/// Two charts stand side by side on the paper.
const CHART_WIDTH: f64 = 420.0;

/// A longer link is printed as a few words that lead to it.
const MAX_PRINTED_LINK: usize = 2000;

#[component]
pub fn PrintedReport() -> impl IntoView {
    let (state, owner) = (State::get(), Owner::new());
    // Dropping the handle takes the report off the page.
    let mounted = StoredValue::new_local(None);
    // The browser lays the paper out as soon as the listener returns, which is before any effect would run.
    on_window_event(ev::beforeprint, move |_| {
        let Some(body) = document().body() else { return };
        let (figures, record) = (NodeRef::new(), NodeRef::new());
        let report = move || untrack(|| report(state, figures, record));
        mounted.set_value(Some(owner.with(|| leptos::mount::mount_to(body, report))));
        figures.get_untracked().inspect(|parent| untrack(|| add_charts(parent)));
        record.get_untracked().inspect(|parent| add_record(state, parent));
    });
    on_window_event(ev::afterprint, move |_| mounted.set_value(None));
}

fn report(state: State, figures: NodeRef<html::Div>, record: NodeRef<html::Dl>) -> AnyView {
    view! {
        <article class="report">
            <h1>{state.title()}</h1>
            <ProblemStatement />
            <h2>"Answer"</h2>
            // The form gives the copy's radio buttons their own group, so they do not clear the page's.
            <form><Answer /></form>
            <div class="report-charts" class:stale=!state.current() node_ref=figures />
            <h2>"Worked solution"</h2>
            <Solution />
            <section>
                <h2>"Sheet"</h2>
                <pre>{state.text.get()}</pre>
            </section>
            <section>
                <h2>"To repeat this result"</h2>
                <dl class="record" node_ref=record />
            </section>
        </article>
    }
    .into_any()
}

fn add_charts(parent: &web_sys::Element) {
    let shown = charts::visible();
    for Shown { chart, size } in &shown {
        let figure = append(parent, "figure", "", "");
        append(&figure, "figcaption", "", &chart.title);
        let canvas = charts::light_canvas(chart, [CHART_WIDTH, size[1].min(CHART_WIDTH)], EXPORT_PIXEL_RATIO);
        figure.append_child(&canvas).ok();
    }
}

fn add_record(state: State, list: &web_sys::Element) {
    let add = |term: &str, text: &str| {
        append(list, "dt", "", term);
        append(list, "dd", "", text)
    };
    if let Some(answer) = state.answer.get_untracked().filter(|_| untrack(|| state.current())) {
        if let Ok(report) = &answer.report {
            let system = &report.results.system;
            let modes = report.results.modes.iter().map(|mode| (mode.name.as_str(), &mode.estimate));
            let is_system = report.results.modes.len() > 1 && !answer.model.problem.settings.alternatives;
            let several = is_system.then_some(("System", system));
            let is_doubted = !crate::solve::doubts(&answer.model, report).is_empty();
            let method = |(name, estimate): (&str, &crate::solve::Estimate)| {
                let trust = if is_doubted { crate::solve::Doubt::BADGE } else { estimate.trust.key() };
                format!("{name}: {} (trust: {trust})", estimate.method.title())
            };
            add("Method", &modes.chain(several).map(method).collect::<Vec<_>>().join("\n"));
        }
        let settings = answer.model.problem.settings;
        add("Seed", &settings.seed.to_string());
        add("Monte Carlo samples", &number(settings.samples as f64, 12));
    }
    add("Version", concat!("Pfail ", env!("CARGO_PKG_VERSION")));
    let link = link_to(state, View::Full);
    let words = if link.len() > MAX_PRINTED_LINK { "Open this problem" } else { &link };
    append(&add("Link", ""), "a", "", words).set_attribute("href", &link).ok();
}
