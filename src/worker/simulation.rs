//! Crude Monte Carlo over the pool: sends a [`MonteCarlo`] run's batches to the workers, and paces the updates.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::job::{Event, Job, Outcome};
use super::pool::{Handle, Pool};
use super::process::{after, now};
use super::run::{Run, Status};
use crate::kernel::{CHUNK, Tally};
use crate::model::Model;
use crate::solve::{Batch, Checkpoints, MonteCarlo, cost_of_sample};

/// The work after which a run pauses for the user, in the units of [`cost_of_sample`]: some seconds of one core.
const UNASKED_WORK: f64 = 1e10;
/// The work of a run's first batch: so little that its chart can follow a slider.
const PREVIEW_WORK: f64 = 8e6;
/// The other batches wait this long. During a drag they would be thrown away, and take the page's core.
const PREVIEW_MS: i32 = 50;
/// Short enough to stop promptly, and long enough to hide the cost of the messages.
const BATCH_SECONDS: f64 = 0.04;
/// The clock may be too coarse to time a short batch, so the next is at most this many times as large.
const MOST_GROWTH: f64 = 4.0;
/// For each worker: one batch running, one sent ahead, and one ready to go.
const SENT_PER_WORKER: usize = 3;
/// Batches that are back wait for any slower one before them. This limit keeps their memory level.
const PENDING_PER_WORKER: usize = 64;
/// Each update redraws a chart, on a core that a worker could use. On its log scale a run moves less and less,
/// so the wait is half the time so far, between these.
const SHORTEST_UPDATE_SECONDS: f64 = 0.1;
const LONGEST_UPDATE_SECONDS: f64 = 0.25;

/// A run in progress. Dropping it ends the run, and no more updates arrive.
pub struct Simulation(Rc<RefCell<Dispatcher>>);

struct Dispatcher {
    this: Weak<RefCell<Dispatcher>>,
    pool: Pool,
    text: String,
    on_update: Rc<dyn Fn(Run)>,
    monte_carlo: MonteCarlo,
    /// The samples that the sheet asks for.
    target: u64,
    /// Where the run ends or pauses.
    limit: u64,
    status: Status,
    /// The batches that are not back yet. Dropping a handle cancels its job.
    sent: Vec<(Batch, Handle)>,
    batch_chunks: u64,
    /// Only the first batch may be sent.
    is_previewing: bool,
    seconds: f64,
    last_update: f64,
}

impl Simulation {
    /// Starts the sheet's run. `on_update` is called after the first batch, a few times a second and at the end,
    /// but never during a call to one of these methods.
    pub fn start(pool: &Pool, model: &Model, on_update: impl Fn(Run) + 'static) -> Self {
        let (target, cost) = (model.problem.settings.samples, cost_of_sample(&model.problem));
        let limit = match (UNASKED_WORK / cost) as u64 {
            affordable if affordable >= target => target,
            affordable @ ..CHUNK => affordable.max(1),
            affordable => affordable / CHUNK * CHUNK,
        };
        let simulation = Self(Rc::new_cyclic(|this| {
            RefCell::new(Dispatcher {
                this: this.clone(),
                pool: pool.clone(),
                text: model.text.clone(),
                on_update: Rc::new(on_update),
                monte_carlo: MonteCarlo::new(Checkpoints::Fine),
                target,
                limit,
                status: Status::Running,
                sent: Vec::new(),
                batch_chunks: (PREVIEW_WORK / cost) as u64 / CHUNK,
                is_previewing: true,
                seconds: 0.0,
                last_update: now(),
            })
        }));
        simulation.0.borrow_mut().send_batch();
        let this = Rc::downgrade(&simulation.0);
        after(
            PREVIEW_MS,
            Box::new(move || drop(this.upgrade().inspect(|this| this.borrow_mut().end_preview()))),
        );
        simulation
    }

    /// The run as it stands.
    pub fn run(&self) -> Run {
        self.0.borrow().run()
    }

    pub fn stop(&self) -> Run {
        let mut dispatcher = self.0.borrow_mut();
        if dispatcher.status == Status::Running {
            dispatcher.end(Status::Stopped);
        }
        dispatcher.run()
    }

    /// Goes on to the sheet's full count, whatever it costs. A finished run starts again.
    pub fn resume(&self) -> Run {
        let mut dispatcher = self.0.borrow_mut();
        dispatcher.resume();
        dispatcher.run()
    }
}

impl Dispatcher {
    fn run(&self) -> Run {
        let counts = self.monte_carlo.counts().clone();
        Run { target: self.target, counts, seconds: self.seconds, status: self.status.clone() }
    }

    fn samples(&self) -> u64 {
        self.monte_carlo.counts().samples()
    }

    fn resume(&mut self) {
        self.sent.clear();
        if self.samples() == self.target {
            self.monte_carlo.restart();
        }
        self.monte_carlo.resume();
        if self.samples() == 0 {
            self.seconds = 0.0;
        }
        self.status = Status::Running;
        self.is_previewing = false;
        self.limit = self.target;
        self.last_update = now();
        self.send_batches();
    }

    fn end_preview(&mut self) {
        if std::mem::take(&mut self.is_previewing) && self.status == Status::Running {
            // Time spent idle does not count.
            if self.sent.is_empty() {
                self.last_update = now();
            }
            self.send_batches();
        }
    }

    fn send_batches(&mut self) {
        let workers = self.pool.size();
        while !self.is_previewing
            && self.monte_carlo.scheduled() < self.limit
            && self.sent.len() < SENT_PER_WORKER * workers
            && self.monte_carlo.pending_batches() < PENDING_PER_WORKER * workers
        {
            self.send_batch();
        }
    }

    fn send_batch(&mut self) {
        // Batches shrink towards the end, so that the workers finish together.
        let share = (self.limit - self.monte_carlo.scheduled()) / CHUNK / (2 * self.pool.size() as u64);
        let Some(batch) = self.monte_carlo.next_batch(self.batch_chunks.min(share), self.limit) else {
            return;
        };
        let (this, answered) = (self.this.clone(), batch.clone());
        let on_event = move |event| Self::on_event(&this, &answered, event);
        let handle = self.pool.run(&self.text, &Job::Count(batch.clone()), on_event);
        self.sent.push((batch, handle));
    }

    fn on_event(this: &Weak<RefCell<Self>>, batch: &Batch, event: Event) {
        let Some(this) = this.upgrade() else { return };
        let mut dispatcher = this.borrow_mut();
        match event {
            Event::Done(Outcome::Count(tallies), seconds) => dispatcher.receive(batch, tallies, seconds),
            Event::Failed(reason) => dispatcher.end(Status::Failed(reason)),
            _ => return,
        }
        let wait = (dispatcher.seconds / 2.0).clamp(SHORTEST_UPDATE_SECONDS, LONGEST_UPDATE_SECONDS);
        if batch.is_first() || dispatcher.status != Status::Running || now() - dispatcher.last_update >= wait
        {
            dispatcher.update_clock();
            let (on_update, run) = (dispatcher.on_update.clone(), dispatcher.run());
            drop(dispatcher);
            on_update(run);
        }
    }

    fn receive(&mut self, batch: &Batch, tallies: Vec<Tally>, seconds: f64) {
        self.batch_chunks = (batch.whole_chunks() as f64 * (BATCH_SECONDS / seconds).min(MOST_GROWTH)) as u64;
        self.sent.retain(|(other, _)| other != batch);
        self.monte_carlo.merge(batch, tallies);
        match self.samples() {
            samples if samples == self.target => self.end(Status::Finished),
            samples if samples == self.limit => self.end(Status::Paused),
            _ => self.send_batches(),
        }
    }

    fn end(&mut self, status: Status) {
        self.update_clock();
        self.sent.clear();
        self.status = status;
    }

    fn update_clock(&mut self) {
        let time = now();
        self.seconds += time - std::mem::replace(&mut self.last_update, time);
    }
}
