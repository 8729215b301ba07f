//! The heading of a chart's card.

use leptos::prelude::*;

use crate::plot::Chart;

/// A chart's title, with the mode that it names set apart. `fallback` stands in until there is a chart.
pub fn heading(chart: Memo<Option<Chart>>, fallback: &'static str) -> impl IntoView {
    let title =
        Memo::new(move |_| chart.read().as_ref().map_or(fallback.into(), |chart| chart.title.clone()));
    move || {
        let title = title.read();
        let (kind, subject) = title.split_once(": ").unwrap_or((&title, ""));
        view! { <h2>{kind.to_owned()} " " <span class="muted">{subject.to_owned()}</span></h2> }
    }
}
