//! The worker's loop: one job at a time, in the order that they were sent.

use super::failure::Failure;
use super::job::{Event, Job, Outcome};
use super::process::{listen, now, reply};
use crate::kernel::Counter;
use crate::model::Model;
use crate::solve::{self, Options, Progress};

/// The least time between two reports of progress, in seconds. Each one redraws part of the page.
const PROGRESS_INTERVAL: f64 = 0.05;

/// The last sheet, kept because a simulation sends the same one many times a second.
struct Loaded {
    model: Model,
    counter: Option<Counter>,
}

pub fn serve() {
    let mut loaded: Option<Loaded> = None;
    listen(move |bytes| {
        let Ok((text, job)) = postcard::from_bytes::<(&str, Job)>(bytes) else {
            return reply(&Event::Failed(Failure::BadRequest));
        };
        if loaded.as_ref().is_none_or(|loaded| loaded.model.text != text) {
            loaded = Model::read(text).model.map(|model| Loaded { model, counter: None });
        }
        let start = now();
        reply(&match &mut loaded {
            Some(loaded) => Event::Done(loaded.run(job), now() - start),
            None => Event::Failed(Failure::BadSheet),
        });
    });
}

impl Loaded {
    fn run(&mut self, job: Job) -> Outcome {
        let model = &self.model;
        let options = |method| Options { method, threads: 1, ..Options::of(&model.problem) };
        let mut last_report = f64::NEG_INFINITY;
        let mut report = |progress: Progress| {
            if now() - last_report >= PROGRESS_INTERVAL {
                last_report = now();
                reply(&Event::Progress(progress));
            }
        };
        match job {
            Job::Solve(method) => {
                Outcome::Solve(Box::new(solve::solve(model, &options(method), &mut report)))
            }
            Job::Results(method) => {
                Outcome::Results(Box::new(solve::results(&model.problem, &options(method), &mut report)))
            }
            Job::Sensitivity { mode } => Outcome::Sensitivity(solve::sensitivity(model, mode)),
            Job::Chart(request) => Outcome::Chart(request.run(model, &mut report)),
            Job::Count(batch) => {
                let counter = self.counter.get_or_insert_with(|| solve::counter(&model.problem));
                Outcome::Count(batch.count(counter, model.problem.settings.seed))
            }
        }
    }
}
