//! Runs every method on the current sheet, each in a worker, for the Methods tab.

use std::time::Duration;

use leptos::prelude::*;

use crate::app::state::State;
use crate::model::ModeId;
use crate::solve::{Estimate, Method, Results, Stage, TracePoint};
use crate::worker::{Event, Failure, Handle, Job, Outcome};

/// How long the sheet must rest before the methods start again, so that a drag does not queue them.
const REST: Duration = Duration::from_millis(300);

#[derive(Clone, PartialEq)]
pub enum Standing {
    Waiting,
    /// With what it is doing, and how that stage's estimate has gone so far.
    Running(Stage, Vec<TracePoint>),
    Stopped,
    /// Why it has no answer.
    Refused(Failure),
    /// With the seconds that it took.
    Done(Box<Results>, f64),
}

impl Standing {
    pub fn results(&self) -> Option<&Results> {
        match self {
            Self::Done(results, _) => Some(results),
            _ => None,
        }
    }

    /// The result for a mode, or for the system.
    pub fn estimate(&self, mode: Option<ModeId>) -> Option<&Estimate> {
        let results = self.results()?;
        mode.map_or(Some(&results.system), |mode| Some(&results.modes.get(mode)?.estimate))
    }
}

/// Crude Monte Carlo is not among these: the page's own run serves.
#[derive(Clone, Copy)]
pub struct Runs {
    state: State,
    standings: [RwSignal<Standing>; Method::ALL.len()],
    handles: StoredValue<[Option<Handle>; Method::ALL.len()], LocalStorage>,
}

impl Runs {
    /// Follows the sheet while the component lives. No standing is ever of an earlier sheet.
    pub fn new(state: State) -> Self {
        let standings = Method::ALL.map(|_| RwSignal::new(Standing::Waiting));
        let runs = Self { state, standings, handles: StoredValue::new_local(Default::default()) };
        let edits = StoredValue::new(0_u64);
        Effect::new(move || {
            state.model.track();
            runs.handles.set_value(Default::default());
            standings.iter().for_each(|standing| standing.set(Standing::Waiting));
            let edit = edits.get_value() + 1;
            edits.set_value(edit);
            let start = move || {
                if edits.try_get_value() == Some(edit) {
                    let wanted = |method: &Method| {
                        *method != Method::Mcs && *runs.of(*method).read_untracked() != Standing::Stopped
                    };
                    Method::ALL.into_iter().filter(wanted).for_each(|method| runs.start(method, false));
                }
            };
            set_timeout(start, if edit == 1 { Duration::ZERO } else { REST });
        });
        runs
    }

    pub fn of(self, method: Method) -> RwSignal<Standing> {
        self.standings[method as usize]
    }

    /// A run that the user `asked` for may take any time.
    pub fn start(self, method: Method, asked: bool) {
        let Some(model) = self.state.model.get_untracked() else { return };
        let standing = self.of(method);
        standing.set(Standing::Waiting);
        let heard = move |event| match event {
            Event::Progress(progress) => standing.update(|standing| match standing {
                Standing::Running(stage, trace) if *stage == progress.stage => trace.extend(progress.point),
                _ => *standing = Standing::Running(progress.stage, progress.point.into_iter().collect()),
            }),
            Event::Done(Outcome::Results(results), seconds) => standing.set(match *results {
                Ok(results) => Standing::Done(results.into(), seconds),
                Err(reason) => Standing::Refused(Failure::NoAnswer(reason)),
            }),
            Event::Failed(reason) => standing.set(Standing::Refused(reason)),
            Event::Done(..) => {}
        };
        let handle = self.state.pool().run(&model.text, &Job::Results(method), heard);
        if asked {
            handle.allow_any_time();
        }
        self.handles.write_value()[method as usize] = Some(handle);
    }

    pub fn stop(self, method: Method) {
        self.handles.write_value()[method as usize] = None;
        self.of(method).set(Standing::Stopped);
    }
}
