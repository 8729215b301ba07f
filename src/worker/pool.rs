//! The page's workers: started on demand, given jobs in order, and replaced when they crash or are stuck.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use wasm_bindgen::prelude::*;

use super::failure::Failure;
use super::job::{Event, Job};
use super::process::{Process, after, now};

/// How often busy workers are checked. The limits below are counted in these ticks.
const TICK_MS: i32 = 100;
/// How long a worker may go on with a job that nobody wants. Most end sooner than a restart would.
const GRACE_SECONDS: f64 = 0.3;
/// How long a worker may load or work without a word. One that the browser ends says nothing.
const SILENT_SECONDS: f64 = 120.0;
/// How long a job runs unless the user has asked for it whatever it takes.
const UNASKED_SECONDS: f64 = 30.0;
/// A hidden tab's timers may fire only once a minute. A gap much longer than that means that the computer slept.
const SLEEP_SECONDS: f64 = 90.0;
const LOAD_ATTEMPTS: u32 = 3;
/// Each worker has its own copy of the program and its memory.
const MAX_WORKERS: usize = 16;
/// With more cores than this, one is left to the page.
const FEW_CORES: usize = 4;

#[derive(Clone)]
pub struct Pool(Rc<RefCell<Workers>>);

/// A job in progress. Dropping it cancels the job, and no more of its events arrive.
#[must_use]
pub struct Handle(Rc<Task>);

struct Task {
    request: Vec<u8>,
    /// A batch of samples: it is soon over, and gives way to other jobs.
    is_batch: bool,
    is_wanted: Cell<bool>,
    has_crashed: Cell<bool>,
    seconds_left: Cell<f64>,
    on_event: Box<dyn Fn(Event)>,
}

struct Slot {
    id: u32,
    process: Process,
    is_ready: bool,
    /// The running job, then the one sent ahead so that the worker never waits for the page.
    tasks: VecDeque<Rc<Task>>,
    silent_seconds: f64,
    /// None until a tick finds that the running job is not wanted.
    unwanted_seconds: Option<f64>,
}

#[derive(Default)]
struct Workers {
    this: Weak<RefCell<Workers>>,
    size: usize,
    slots: Vec<Slot>,
    waiting: VecDeque<Rc<Task>>,
    started: u32,
    failed_loads: u32,
    is_ticking: bool,
    /// The time up to which the slots have been charged.
    clock: f64,
    /// Delivered once nothing is borrowed, since a callback may start or cancel jobs.
    events: Vec<(Rc<Task>, Event)>,
}

impl Default for Pool {
    fn default() -> Self {
        let cores = web_sys::window().map_or(1, |window| window.navigator().hardware_concurrency() as usize);
        let size = if cores > FEW_CORES { cores - 1 } else { cores }.clamp(1, MAX_WORKERS);
        Self(Rc::new_cyclic(|this| RefCell::new(Workers { this: this.clone(), size, ..Workers::default() })))
    }
}

impl Pool {
    /// The most workers that run at once.
    pub fn size(&self) -> usize {
        self.0.borrow().size
    }

    /// Runs a job on a sheet. Events never arrive during this call.
    pub fn run(&self, text: &str, job: &Job, on_event: impl Fn(Event) + 'static) -> Handle {
        self.submit(text, job, Box::new(on_event))
    }

    fn submit(&self, text: &str, job: &Job, on_event: Box<dyn Fn(Event)>) -> Handle {
        let is_batch = matches!(job, Job::Count(_));
        let task = Rc::new(Task {
            request: postcard::to_allocvec(&(text, job)).expect_throw("jobs are plain data"),
            is_batch,
            // A simulation keeps its own limit.
            seconds_left: Cell::new(if is_batch { f64::INFINITY } else { UNASKED_SECONDS }),
            is_wanted: Cell::new(true),
            has_crashed: Cell::new(false),
            on_event,
        });
        let mut workers = self.0.borrow_mut();
        workers.charge_time();
        let first_batch = workers.waiting.iter().position(|other| other.is_batch && !task.is_batch);
        let place = first_batch.unwrap_or(workers.waiting.len());
        workers.waiting.insert(place, task.clone());
        workers.dispatch();
        Handle(task)
    }
}

impl Handle {
    /// Lifts the limit that keeps a link from starting minutes of work.
    pub fn allow_any_time(&self) {
        self.0.seconds_left.set(f64::INFINITY);
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.0.is_wanted.set(false);
    }
}

/// Every callback from the browser goes through here: it applies `change`, then delivers the events.
fn update(workers: &Weak<RefCell<Workers>>, change: &mut dyn FnMut(&mut Workers)) {
    let Some(workers) = workers.upgrade() else { return };
    let events = {
        let mut workers = workers.borrow_mut();
        workers.charge_time();
        change(&mut workers);
        workers.dispatch();
        std::mem::take(&mut workers.events)
    };
    for (task, event) in events {
        if task.is_wanted.get() {
            (task.on_event)(event);
        }
    }
}

impl Workers {
    fn dispatch(&mut self) {
        self.waiting.retain(|task| task.is_wanted.get());
        let can_grow =
            |workers: &Self| workers.slots.len() < workers.size && workers.failed_loads < LOAD_ATTEMPTS;
        while !self.waiting.is_empty() {
            let has_room = |slot: &&mut Slot| {
                slot.is_ready && slot.tasks.len() < 2 && slot.tasks.iter().all(|task| task.is_batch)
            };
            let Some(slot) = self.slots.iter_mut().filter(has_room).min_by_key(|slot| slot.tasks.len())
            else {
                break;
            };
            slot.tasks.extend(self.waiting.pop_front().inspect(|task| slot.process.send(&task.request)));
        }
        while can_grow(self) && self.slots.iter().filter(|slot| !slot.is_ready).count() < self.waiting.len() {
            self.start_worker();
        }
        if self.slots.is_empty() && self.failed_loads >= LOAD_ATTEMPTS {
            self.events.extend(self.waiting.drain(..).map(|task| (task, Event::Failed(Failure::NotLoaded))));
            // The next job tries again: the network may be back.
            self.failed_loads = 0;
        }
        if !self.is_ticking && (!self.events.is_empty() || self.slots.iter().any(Slot::is_busy)) {
            self.schedule_tick();
        }
    }

    fn start_worker(&mut self) {
        self.started += 1;
        let (id, this) = (self.started, self.this.clone());
        let receive =
            move |bytes: Option<Vec<u8>>| update(&this, &mut |workers| workers.receive(id, bytes.as_deref()));
        match Process::start("worker", receive) {
            Some(process) => {
                let tasks = VecDeque::new();
                self.slots.push(Slot {
                    id,
                    process,
                    is_ready: false,
                    tasks,
                    silent_seconds: 0.0,
                    unwanted_seconds: None,
                });
            }
            None => self.failed_loads += 1,
        }
    }

    fn receive(&mut self, id: u32, message: Option<&[u8]>) {
        let Some(index) = self.slots.iter().position(|slot| slot.id == id) else { return };
        let slot = &mut self.slots[index];
        slot.silent_seconds = 0.0;
        if message.is_some_and(<[u8]>::is_empty) {
            slot.is_ready = true;
            self.failed_loads = 0;
            return;
        }
        match (message.and_then(|bytes| postcard::from_bytes(bytes).ok()), slot.tasks.front()) {
            (Some(event), Some(task)) => {
                let task = task.clone();
                if !matches!(event, Event::Progress(_)) {
                    slot.tasks.pop_front();
                    slot.unwanted_seconds = None;
                }
                self.events.push((task, event));
            }
            _ => self.crashed(index),
        }
    }

    /// The job that it was on gets one more try.
    fn crashed(&mut self, index: usize) {
        let slot = &mut self.slots[index];
        self.failed_loads += u32::from(!slot.is_ready);
        if let Some(task) = slot.tasks.pop_front_if(|task| task.has_crashed.replace(true)) {
            self.events.push((task, Event::Failed(Failure::Crashed)));
        }
        self.end_worker(index);
    }

    fn end_worker(&mut self, index: usize) {
        for task in self.slots.remove(index).tasks.into_iter().rev() {
            self.waiting.push_front(task);
        }
    }

    fn schedule_tick(&mut self) {
        let this = self.this.clone();
        self.is_ticking = true;
        after(TICK_MS, Box::new(move || update(&this, &mut Self::tick)));
    }

    /// Charges the time since the last call to what each worker is doing, so it comes before any change to that.
    /// Sleep is not charged, or a computer that woke would take its workers for dead.
    fn charge_time(&mut self) {
        let before = std::mem::replace(&mut self.clock, now());
        let elapsed = self.clock - before;
        if elapsed > SLEEP_SECONDS {
            return;
        }
        for slot in self.slots.iter_mut().filter(|slot| slot.is_busy()) {
            slot.silent_seconds += elapsed;
            slot.unwanted_seconds = slot.unwanted_seconds.map(|seconds| seconds + elapsed);
            if let Some(task) = slot.tasks.front() {
                task.seconds_left.update(|seconds| seconds - elapsed);
            }
        }
    }

    /// Ends the workers that have passed a time limit.
    fn tick(&mut self) {
        self.is_ticking = false;
        for index in (0..self.slots.len()).rev() {
            let slot = &mut self.slots[index];
            let is_unwanted = slot.tasks.front().is_some_and(|task| !task.is_wanted.get());
            if let Some(task) = slot.tasks.pop_front_if(|task| task.seconds_left.get() <= 0.0) {
                self.events.push((task, Event::Failed(Failure::TooLong)));
                self.end_worker(index);
            } else if is_unwanted && *slot.unwanted_seconds.get_or_insert(0.0) >= GRACE_SECONDS {
                self.end_worker(index);
            } else if slot.silent_seconds > SILENT_SECONDS {
                self.crashed(index);
            }
        }
    }
}

impl Slot {
    fn is_busy(&self) -> bool {
        !self.is_ready || !self.tasks.is_empty()
    }
}
