//! Crude Monte Carlo over the pool: batches of chunks, merged in order as they come back.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use super::process::{after, now};
use super::{Event, Handle, Job, Outcome, Pool, Run, Status};
use crate::kernel::{CHUNK, STRIDE, Tally};
use crate::model::Model;
use crate::solve::cost_of_sample;

/// The work that a run does unasked, in the units of [`cost_of_sample`]: some seconds of one core.
const UNASKED_WORK: f64 = 1e10;
/// The work of a run's first batch: so little that its chart can follow a slider.
const PREVIEW_WORK: f64 = 8e6;
/// The other batches wait this long. During a drag they would be thrown away, and take the page's core.
const REST_MS: i32 = 50;
/// Short enough to stop promptly, and long enough to hide the cost of the messages.
const BATCH_SECONDS: f64 = 0.04;
/// Each update redraws a chart, on a core that a worker could use. On its log scale a run moves less and less,
/// so the wait is half the time so far, between these.
const UPDATE_SECONDS: [f64; 2] = [0.1, 0.25];
const FIRST_CHECKPOINT: u64 = 12 * STRIDE;

/// A run in progress. Dropping it ends the run, and no more updates arrive.
pub struct Simulation(Rc<RefCell<Progress>>);

struct Batch {
    marks: Vec<u64>,
    tallies: Option<Vec<Tally>>,
    _handle: Handle,
}

struct Progress {
    this: Weak<RefCell<Progress>>,
    pool: Pool,
    text: String,
    on_update: Rc<dyn Fn(Run)>,
    run: Run,
    /// Where the run ends or pauses.
    limit: u64,
    /// In order, and not yet merged.
    batches: VecDeque<Batch>,
    batch_chunks: u64,
    /// Only the first batch may be sent.
    is_resting: bool,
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
        let run = Run {
            target,
            tally: Tally::default(),
            checkpoints: Vec::new(),
            seconds: 0.0,
            status: Status::Running,
        };
        let simulation = Self(Rc::new_cyclic(|this| {
            RefCell::new(Progress {
                this: this.clone(),
                pool: pool.clone(),
                text: model.text.clone(),
                on_update: Rc::new(on_update),
                run,
                limit,
                batches: VecDeque::new(),
                batch_chunks: (PREVIEW_WORK / cost) as u64 / CHUNK,
                is_resting: true,
                last_update: now(),
            })
        }));
        simulation.0.borrow_mut().send_batch();
        let this = Rc::downgrade(&simulation.0);
        after(REST_MS, Box::new(move || drop(this.upgrade().inspect(|this| this.borrow_mut().wake()))));
        simulation
    }

    /// The run as it stands.
    pub fn run(&self) -> Run {
        self.0.borrow().run.clone()
    }

    pub fn stop(&self) -> Run {
        let mut progress = self.0.borrow_mut();
        if progress.run.status == Status::Running {
            progress.end(Status::Stopped);
        }
        progress.run.clone()
    }

    /// Goes on to the sheet's full count, whatever it costs. A finished run starts again.
    pub fn resume(&self) -> Run {
        let mut progress = self.0.borrow_mut();
        let run = &mut progress.run;
        if run.tally.samples == run.target || !run.tally.samples.is_multiple_of(CHUNK) {
            (run.tally, run.checkpoints, run.seconds) = (Tally::default(), Vec::new(), 0.0);
        }
        run.status = Status::Running;
        progress.batches.clear();
        progress.is_resting = false;
        progress.limit = progress.run.target;
        progress.last_update = now();
        progress.send_batches();
        progress.run.clone()
    }
}

/// The checkpoints depend on nothing else, so the trace is the same on any machine.
fn checkpoints() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(FIRST_CHECKPOINT), |&last| match last {
        ..CHUNK => Some((last + last / 4).next_multiple_of(STRIDE).min(CHUNK)),
        _ => last.checked_add(last / 10)?.checked_add(1)?.checked_next_multiple_of(CHUNK),
    })
}

impl Progress {
    fn wake(&mut self) {
        if std::mem::take(&mut self.is_resting) && self.run.status == Status::Running {
            // The clock does not count a rest.
            if self.batches.is_empty() {
                self.last_update = now();
            }
            self.send_batches();
        }
    }

    fn send_batches(&mut self) {
        let workers = self.pool.size();
        // Three a worker: one running, one sent ahead, and one ready to go. Those that are back and wait for
        // a slower one have a limit too, so that memory stays level.
        while !self.is_resting
            && self.sent() < self.limit
            && self.batches.iter().filter(|batch| batch.tallies.is_none()).count() < 3 * workers
            && self.batches.len() < 64 * workers
        {
            self.send_batch();
        }
    }

    /// The samples that are counted, or on their way.
    fn sent(&self) -> u64 {
        self.batches.back().and_then(|batch| batch.marks.last()).map_or(self.run.tally.samples, |&end| end)
    }

    fn send_batch(&mut self) {
        let from = self.sent();
        // Batches shrink towards the end, so that the workers finish together.
        let share = (self.limit - from) / CHUNK / (2 * self.pool.size() as u64);
        let end = self.limit.min(from + self.batch_chunks.min(share).max(1) * CHUNK);
        let between = checkpoints().skip_while(|&mark| mark <= from).take_while(|&mark| mark < end);
        let marks: Vec<u64> = between.chain([end]).collect();
        let this = self.this.clone();
        let job = Job::Count { from, marks: marks.clone() };
        let handle = self.pool.run(&self.text, &job, move |event| Self::heard(&this, from, end, event));
        self.batches.push_back(Batch { marks, tallies: None, _handle: handle });
    }

    fn heard(this: &Weak<RefCell<Self>>, from: u64, end: u64, event: Event) {
        let Some(this) = this.upgrade() else { return };
        let mut progress = this.borrow_mut();
        match event {
            Event::Done(Outcome::Count(tallies), seconds) => {
                // The clock may be too coarse for a short batch, so growth is gradual.
                let growth = (BATCH_SECONDS / seconds).min(4.0);
                progress.batch_chunks = (((end - from) / CHUNK) as f64 * growth) as u64;
                progress.merge(end, tallies);
            }
            Event::Failed(reason) => progress.end(Status::Failed(reason)),
            _ => return,
        }
        let wait = (progress.run.seconds / 2.0).clamp(UPDATE_SECONDS[0], UPDATE_SECONDS[1]);
        if from == 0 || progress.run.status != Status::Running || now() - progress.last_update >= wait {
            progress.clock();
            let (on_update, run) = (progress.on_update.clone(), progress.run.clone());
            drop(progress);
            on_update(run);
        }
    }

    fn merge(&mut self, end: u64, tallies: Vec<Tally>) {
        if let Some(batch) = self.batches.iter_mut().find(|batch| batch.marks.last() == Some(&end)) {
            batch.tallies = Some(tallies);
        }
        while let Some(batch) = self.batches.pop_front_if(|batch| batch.tallies.is_some()) {
            let before = std::mem::take(&mut self.run.tally);
            for mut tally in batch.tallies.into_iter().flatten() {
                tally.merge(&before);
                if checkpoints().find(|&mark| mark >= tally.samples) == Some(tally.samples) {
                    self.run.checkpoints.push(tally.clone());
                }
                self.run.tally = tally;
            }
        }
        match self.run.tally.samples {
            samples if samples == self.run.target => self.end(Status::Finished),
            samples if samples == self.limit => self.end(Status::Paused),
            _ => self.send_batches(),
        }
    }

    fn end(&mut self, status: Status) {
        self.clock();
        self.batches.clear();
        self.run.status = status;
    }

    fn clock(&mut self) {
        let time = now();
        self.run.seconds += time - std::mem::replace(&mut self.last_update, time);
    }
}
