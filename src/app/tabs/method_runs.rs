//! MethodRuns every method on the current sheet, each in a worker, for the Methods tab.

use std::time::Duration;

use leptos::prelude::*;

use crate::app::effects::debounce;
use crate::app::state::State;
use crate::model::ModeId;
use crate::solve::{Estimate, Method, Results, Stage, TracePoint};
use crate::worker::{Event, Failure, Handle, Job, Outcome};

/// The methods start again this long after the last edit, so that a drag does not queue them.
const RESTART_DELAY: Duration = Duration::from_millis(300);

#[derive(Clone, PartialEq)]
pub enum RunStatus {
    Waiting,
    /// The current stage, and the trace of its estimate so far.
    Running(Stage, Vec<TracePoint>),
    Stopped,
    /// Why it has no answer.
    Refused(Failure),
    /// With the seconds that it took.
    Done(Box<Results>, f64),
}

impl RunStatus {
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
pub struct MethodRuns {
    state: State,
    statuses: [RwSignal<RunStatus>; Method::ALL.len()],
    handles: StoredValue<[Option<Handle>; Method::ALL.len()], LocalStorage>,
}

impl MethodRuns {
    /// Follows the sheet while the component lives. Every status is reset when the sheet changes.
    pub fn new(state: State) -> Self {
        let statuses = Method::ALL.map(|_| RwSignal::new(RunStatus::Waiting));
        let runs = Self { state, statuses, handles: StoredValue::new_local(Default::default()) };
        Effect::new(move |previous_run: Option<()>| {
            state.model.track();
            runs.handles.set_value(Default::default());
            statuses.iter().for_each(|status| status.set(RunStatus::Waiting));
            let start = move || {
                let wanted = |method: &Method| {
                    *method != Method::Mcs && *runs.of(*method).read_untracked() != RunStatus::Stopped
                };
                Method::ALL.into_iter().filter(wanted).for_each(|method| runs.start(method, false));
            };
            debounce(if previous_run.is_none() { Duration::ZERO } else { RESTART_DELAY }, start);
        });
        runs
    }

    pub fn of(self, method: Method) -> RwSignal<RunStatus> {
        self.statuses[method as usize]
    }

    /// A run that the user `asked` for may take any time.
    pub fn start(self, method: Method, asked: bool) {
        let Some(model) = self.state.model.get_untracked() else { return };
        let status = self.of(method);
        status.set(RunStatus::Waiting);
        let on_event = move |event| match event {
            Event::Progress(progress) => status.update(|status| match status {
                RunStatus::Running(stage, trace) if *stage == progress.stage => trace.extend(progress.point),
                _ => *status = RunStatus::Running(progress.stage, progress.point.into_iter().collect()),
            }),
            Event::Done(Outcome::Results(results), seconds) => status.set(match *results {
                Ok(results) => RunStatus::Done(results.into(), seconds),
                Err(reason) => RunStatus::Refused(Failure::NoAnswer(reason)),
            }),
            Event::Failed(reason) => status.set(RunStatus::Refused(reason)),
            Event::Done(..) => {}
        };
        let handle = self.state.pool().run(&model.text, &Job::Results(method), on_event);
        if asked {
            handle.allow_any_time();
        }
        self.handles.write_value()[method as usize] = Some(handle);
    }

    pub fn stop(self, method: Method) {
        self.handles.write_value()[method as usize] = None;
        self.of(method).set(RunStatus::Stopped);
    }
}
