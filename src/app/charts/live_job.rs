//! Keeps a worker's result up to date with the sheet, at the pace that the worker can manage.

use std::sync::Arc;

use leptos::prelude::*;

use crate::app::state::State;
use crate::model::Model;
use crate::plot::Data;
use crate::worker::{Event, Handle, Job, Outcome};

/// A job younger than this many milliseconds may finish though the sheet has changed. If each move of
/// a slider cancelled the last, nothing would be drawn until the drag ended.
const GRACE_PERIOD_MS: f64 = 250.0;

/// Browsers round their clocks, so a timer can seem to fire a little early.
const TIMER_SLACK_MS: u64 = 10;

type WantedJob = (Arc<Model>, Job);

/// A job's outcome for one model, or why the worker failed.
pub struct Reply {
    pub model: Arc<Model>,
    pub job: Job,
    pub outcome: Result<Outcome, String>,
}

impl Reply {
    pub fn data(&self) -> Option<&Data> {
        match &self.outcome {
            Ok(Outcome::Chart(data)) => data.as_ref(),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Work {
    /// With the time that it was sent.
    running: Option<(Handle, f64)>,
    next: Option<WantedJob>,
}

#[derive(Clone, Copy)]
pub struct LiveJob {
    /// The latest reply about this problem.
    pub reply: RwSignal<Option<Reply>>,
    /// A newer reply is on its way.
    pub pending: RwSignal<bool>,
    state: State,
    work: StoredValue<Work, LocalStorage>,
}

impl LiveJob {
    /// Runs whatever job `want` asks for, each time that its signals change, while the component lives.
    pub fn new(want: Box<dyn Fn() -> Option<WantedJob>>) -> Self {
        let state = State::get();
        let work = StoredValue::new_local(Work::default());
        let live_job = Self { reply: RwSignal::new(None), pending: RwSignal::new(false), state, work };
        Effect::new(move |opened_before: Option<u32>| {
            let (opened, want) = (state.opened.get(), want());
            if want.is_none() || opened_before != Some(opened) {
                work.set_value(Work::default());
                if live_job.reply.read_untracked().is_some() {
                    live_job.reply.set(None);
                }
            }
            live_job.pending.set(want.is_some());
            work.write_value().next = want;
            let waited = work.read_value().running.as_ref().map(|running| js_sys::Date::now() - running.1);
            match waited {
                Some(waited) if waited < GRACE_PERIOD_MS => {
                    live_job.cancel_if_overdue_after(GRACE_PERIOD_MS - waited)
                }
                _ => live_job.start_next(),
            }
            opened
        });
        live_job
    }

    /// Cancels the running job after `delay` milliseconds, if it is then overdue and another is waiting.
    fn cancel_if_overdue_after(self, delay: f64) {
        let overdue = |work: &Work| {
            work.next.is_some()
                && work
                    .running
                    .as_ref()
                    .is_some_and(|running| js_sys::Date::now() - running.1 >= GRACE_PERIOD_MS)
        };
        let check = move || {
            if self.work.try_with_value(overdue) == Some(true) {
                self.start_next();
            }
        };
        set_timeout(check, std::time::Duration::from_millis(delay as u64 + TIMER_SLACK_MS));
    }

    fn start_next(self) {
        let next = self.work.write_value().next.take();
        let running = next.map(|(model, job)| {
            let (asked, text) = (job.clone(), model.text.clone());
            let on_event = move |event| {
                let outcome = match event {
                    Event::Progress(_) => return,
                    Event::Done(outcome, _) => Ok(outcome),
                    Event::Failed(reason) => Err(reason.to_string()),
                };
                self.reply.set(Some(Reply { model: model.clone(), job: asked.clone(), outcome }));
                self.start_next();
            };
            (self.state.pool().run(&text, &job, on_event), js_sys::Date::now())
        });
        self.pending.set(running.is_some());
        self.work.write_value().running = running;
    }

    /// Says why there is no result, if the worker could not give one.
    pub fn failure(self) -> impl IntoView {
        move || {
            let reason = self.reply.read().as_ref()?.outcome.as_ref().err()?.clone();
            Some(view! { <p class="warning">{reason}</p> })
        }
    }
}
