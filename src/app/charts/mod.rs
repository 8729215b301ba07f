//! The charts on the page.

mod canvas;
mod convergence;
mod densities;
mod diagrams;
mod heading;
mod live_job;
mod small_densities;
mod view;

pub use canvas::{Shown, light_canvas, visible};
pub use convergence::{Sampling, count, crude_chart};
pub use densities::ModeDensities;
pub use diagrams::Diagrams;
pub use live_job::LiveJob;
pub use small_densities::SmallDensities;
pub use view::ChartView;

use leptos::prelude::*;

use super::state::State;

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
