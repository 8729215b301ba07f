//! The charts on the page.

mod canvas;
mod convergence;
mod densities;
mod diagrams;
mod follow;
mod view;

pub use canvas::{Shown, light_canvas, visible};
pub use convergence::{Sampling, count, crude_chart};
pub use diagrams::Diagrams;
pub use follow::Follow;
pub use view::ChartView;

use leptos::prelude::*;

use super::state::State;
use crate::plot::Chart;

/// A chart's title, with the mode that it names set apart. `fallback` stands in until there is a chart.
fn heading(chart: Memo<Option<Chart>>, fallback: &'static str) -> impl IntoView {
    let title =
        Memo::new(move |_| chart.read().as_ref().map_or(fallback.into(), |chart| chart.title.clone()));
    move || {
        let title = title.read();
        let (kind, subject) = title.split_once(": ").unwrap_or((&title, ""));
        view! { <h2>{kind.to_owned()} " " <span class="muted">{subject.to_owned()}</span></h2> }
    }
}

/// Stress against strength, and the Monte Carlo run beside it.
#[component]
pub fn MainCharts() -> impl IntoView {
    let state = State::get();
    let has_modes = Memo::new(move |_| !state.modes.read().is_empty());
    move || {
        has_modes.get().then(|| {
            view! {
                <div class="chart-pair">
                    <densities::DensityCard />
                    <convergence::ConvergenceCard />
                </div>
            }
        })
    }
}
