//! The sheet's `plot` lines.

use leptos::prelude::*;

use super::heading::heading;
use super::live_job::LiveJob;
use super::view::ChartView;
use crate::app::state::State;
use crate::plot::{Data, Request};
use crate::worker::Job;

#[component]
pub fn Diagrams() -> impl IntoView {
    let state = State::get();
    let count = Memo::new(move |_| state.model.read().as_ref().map_or(0, |model| model.plots.len()));
    let live_job = LiveJob::new(Box::new(move || {
        Some((state.model.get().filter(|model| !model.plots.is_empty())?, Job::Chart(Request::Diagrams)))
    }));
    let diagram = move |index: usize| {
        let chart = Memo::new(move |_| match live_job.reply.read().as_ref()?.data()? {
            Data::Diagrams(charts) => charts.get(index).cloned(),
            _ => None,
        });
        view! {
            <div class="chart-card">
                {heading(chart, "Diagram")}
                <ChartView chart pending=live_job.pending.into() class="diagram" />
            </div>
        }
    };
    move || {
        (count.get() > 0).then(|| {
            view! {
                <section class="card" aria-label="Diagrams">
                    <div class="chart-pair">{(0..count.get()).map(diagram).collect_view()}</div>
                    {live_job.failure()}
                </section>
            }
        })
    }
}
