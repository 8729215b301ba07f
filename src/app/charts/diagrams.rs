//! The sheet's `plot` lines.

use leptos::prelude::*;

use super::{ChartView, Follow, heading};
use crate::app::state::State;
use crate::plot::{Data, Request};
use crate::worker::Job;

#[component]
pub fn Diagrams() -> impl IntoView {
    let state = State::get();
    let count = Memo::new(move |_| state.model.read().as_ref().map_or(0, |model| model.plots.len()));
    let follow = Follow::new(Box::new(move || {
        Some((state.model.get().filter(|model| !model.plots.is_empty())?, Job::Chart(Request::Diagrams)))
    }));
    let diagram = move |index: usize| {
        let chart = Memo::new(move |_| match follow.reply.read().as_ref()?.data()? {
            Data::Diagrams(charts) => charts.get(index).cloned(),
            _ => None,
        });
        view! {
            <div class="chart-card">
                {heading(chart, "Diagram")}
                <ChartView chart pending=follow.pending.into() class="diagram" />
            </div>
        }
    };
    move || {
        (count.get() > 0).then(|| {
            view! {
                <section class="card" aria-label="Diagrams">
                    <div class="chart-pair">{(0..count.get()).map(diagram).collect_view()}</div>
                    {follow.failure()}
                </section>
            }
        })
    }
}
