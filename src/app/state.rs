//! What the page knows. The sheet's text is the only source: everything else follows from it.

use std::sync::Arc;

use leptos::prelude::*;
use typed_index_collections::TiVec;

use super::undo_stack::UndoStack;
use crate::link::{LinkError, View};
use crate::model::{ModeId, Model, Reading};
use crate::sheet::{self, Edit, Statement};
use crate::solve::{self, Doubt, Method, ModeResult, Progress, Report};
use crate::worker::{Event, Failure, Handle, Job, Outcome, Pool, Run, Simulation};

/// A report, with the model that it is about.
pub struct Answer {
    pub model: Arc<Model>,
    pub report: Result<Report, Failure>,
}

impl Answer {
    fn doubts(&self) -> Vec<Doubt> {
        self.report.as_ref().map(|report| solve::doubts(&self.model, report)).unwrap_or_default()
    }
}

/// The work that belongs to the current model. Dropping it cancels it.
#[derive(Default)]
struct Work {
    solver: Option<Handle>,
    simulation: Option<Simulation>,
}

#[derive(Clone, Copy)]
pub struct State {
    /// Changed only by [`Self::edit`], [`Self::load`], undo and redo.
    pub text: RwSignal<String>,
    /// The parse and diagnostics of `text`. Its model has been moved to `model`.
    pub reading: RwSignal<Arc<Reading>>,
    /// The last sheet of this problem that had no error. It may have no modes.
    pub model: RwSignal<Option<Arc<Model>>>,
    /// The sheet has an error, so `model` and all that follows from it are out of date.
    pub broken: RwSignal<bool>,
    /// The latest answer. While `solving`, it belongs to an earlier model.
    pub answer: RwSignal<Option<Arc<Answer>>>,
    /// The doubts about `answer`.
    pub doubts: Memo<Vec<Doubt>>,
    /// A worker is finding the answer to `model`.
    pub solving: RwSignal<bool>,
    pub progress: RwSignal<Option<Progress>>,
    /// The results of the modes of `model`, never of an earlier one. Exact ones are here at once.
    pub modes: RwSignal<TiVec<ModeId, Option<ModeResult>>>,
    /// The Monte Carlo run of `model`, never of an earlier one.
    pub run: RwSignal<Option<Run>>,
    /// The mode that the user picked for the charts.
    pub chosen_mode: RwSignal<Option<ModeId>>,
    /// The mode to show: the one picked, or else the most likely.
    pub mode: Memo<ModeId>,
    /// Where the modes are alternatives, the one on show. Its results then stand in place of the system's.
    pub case: Memo<Option<ModeId>>,
    /// That of the `method:` line of `model`.
    pub method: Memo<Method>,
    /// Counts up each time that another problem is opened.
    pub opened: RwSignal<u32>,
    pub view: RwSignal<View>,
    pub dark: RwSignal<bool>,
    /// Why the address holds no problem to show.
    pub link_error: RwSignal<Option<LinkError>>,
    pub notices: RwSignal<Vec<String>>,
    pub undo: RwSignal<UndoStack>,
    /// The name of the form's field that holds the first error, while the form shows it.
    pub faulty_field: RwSignal<Option<String>>,
    /// Set to an offset in the sheet, to have the form or the editor go there.
    pub revealed: RwSignal<usize>,
    pool: StoredValue<Pool, LocalStorage>,
    work: StoredValue<Work, LocalStorage>,
}

impl State {
    /// Makes the state, with an empty sheet, and puts it in context.
    pub fn provide() -> Self {
        let model = RwSignal::new(None::<Arc<Model>>);
        let answer = RwSignal::new(None::<Arc<Answer>>);
        let modes = RwSignal::new(TiVec::new());
        let chosen_mode = RwSignal::new(None);
        let mode = Memo::new(move |before| mode_to_show(&modes.read(), chosen_mode.get(), before.copied()));
        let settings = move || model.read().as_ref().map(|model| model.problem.settings).unwrap_or_default();
        let state = Self {
            text: RwSignal::default(),
            reading: RwSignal::new(Arc::new(Model::read(""))),
            model,
            broken: RwSignal::new(false),
            answer,
            doubts: Memo::new(move |_| answer.read().as_deref().map(Answer::doubts).unwrap_or_default()),
            solving: RwSignal::new(false),
            progress: RwSignal::new(None),
            modes,
            run: RwSignal::new(None),
            chosen_mode,
            mode,
            case: Memo::new(move |_| (settings().alternatives && modes.read().len() > 1).then(|| mode.get())),
            method: Memo::new(move |_| settings().method),
            opened: RwSignal::new(0),
            view: RwSignal::default(),
            dark: RwSignal::new(false),
            link_error: RwSignal::new(None),
            notices: RwSignal::default(),
            undo: RwSignal::default(),
            faulty_field: RwSignal::new(None),
            revealed: RwSignal::new(0),
            pool: StoredValue::new_local(Pool::default()),
            work: StoredValue::new_local(Work::default()),
        };
        provide_context(state);
        state
    }

    /// The state, in any component.
    pub fn get() -> Self {
        expect_context()
    }

    pub fn pool(self) -> Pool {
        self.pool.get_value()
    }

    /// Whether `answer` is to the sheet as it now stands. If not, show it with the class `stale`.
    pub fn current(self) -> bool {
        !self.broken.get() && !self.solving.get()
    }

    pub fn title(self) -> String {
        title_of(&self.reading.read().sheet)
    }

    /// The offset of the sheet's first error.
    pub fn first_error(self) -> Option<usize> {
        let reading = self.reading.read();
        reading.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).map(|error| error.span.start)
    }

    /// Calls `go` with the offset, each time that a place in the sheet is asked for.
    pub fn on_reveal(self, go: impl Fn(usize) + 'static) {
        Effect::watch(move || self.revealed.get(), move |&offset, _, _| go(offset), false);
    }

    /// Shows a short message at the foot of the page.
    pub fn notify(self, message: &str) {
        self.notices.update(|notices| {
            notices.retain(|notice| notice != message);
            notices.push(message.into());
        });
    }

    /// Replaces the problem, its undo history and its results. `address::open` also adds an entry for Back.
    pub(super) fn load(self, text: &str) {
        self.link_error.set(None);
        self.undo.set(UndoStack::default());
        self.chosen_mode.set(None);
        self.model.set(None);
        self.opened.update(|count| *count += 1);
        self.solve();
        // A text area holds only line feeds, and the editor's positions must be the sheet's.
        self.read(text.replace("\r\n", "\n").replace('\r', "\n"));
    }

    /// Changes the sheet. A quick run of edits from one `source`, such as a drag, is one step to undo.
    pub fn edit(self, text: String, source: Option<&str>) {
        let before = self.text.get_untracked();
        if text != before {
            self.undo.write().record(before, source, js_sys::Date::now());
            self.read(text);
        }
    }

    pub fn apply(self, edits: &[Edit], source: Option<&str>) {
        let text = sheet::apply(&self.text.read_untracked(), edits);
        self.edit(text, source);
    }

    /// Undoes the last edit, or redoes the last one undone.
    pub fn step(self, back: bool) {
        let text = self.undo.write().step(self.text.get_untracked(), back);
        if let Some(text) = text {
            self.read(text);
        }
    }

    /// Writes the `method:` line, so that links and files hold the choice. The automatic one needs no line.
    pub fn use_method(self, method: Method) {
        let sheet = self.reading.read_untracked().sheet.clone();
        let written = sheet.lines.iter().enumerate().find_map(|(index, line)| match &line.statement {
            Statement::Method(word) => Some((index, word.span)),
            _ => None,
        });
        let edit = match (written, method) {
            (None, Method::Auto) => return,
            (None, _) => sheet::edit::insert_line(
                &self.text.read_untracked(),
                &sheet,
                &format!("method: {}", method.key()),
            ),
            (Some((index, _)), Method::Auto) => sheet::edit::remove_line(&sheet, index),
            (Some((_, span)), _) => Edit::new(span, method.key()),
        };
        self.apply(&[edit], None);
    }

    pub fn stop_sampling(self) {
        self.run.set(self.work.read_value().simulation.as_ref().map(Simulation::stop));
    }

    pub fn resume_sampling(self) {
        self.run.set(self.work.read_value().simulation.as_ref().map(Simulation::resume));
    }

    /// Gives up on the answer that a worker is looking for. [`Self::solve_again`] starts again.
    pub fn stop_solving(self) {
        self.finish(Err(Failure::Stopped));
        self.work.write_value().solver = None;
    }

    fn read(self, text: String) {
        let mut reading = Model::read(&text);
        let model = reading.model.take();
        self.text.set(text);
        self.reading.set(Arc::new(reading));
        set_if_changed(self.broken, model.is_none());
        match model {
            Some(model) => {
                self.model.set(Some(Arc::new(model)));
                self.solve();
            }
            None => self.stop_sampling(),
        }
    }

    /// Starts on `model`, in place of any earlier work.
    pub fn solve(self) {
        self.work.set_value(Work::default());
        self.progress.set(None);
        let Some(model) = self.model.get_untracked().filter(|model| !model.problem.modes.is_empty()) else {
            self.answer.set(None);
            self.modes.set(TiVec::new());
            self.run.set(None);
            set_if_changed(self.solving, false);
            return;
        };
        let (pool, method) = (self.pool(), model.problem.settings.method);
        let instant = (method == Method::Auto).then(|| solve::instant(&model));
        let (modes, report) = instant.map_or_else(
            || (vec![None; model.problem.modes.len()].into(), None),
            |found| (found.modes, found.report),
        );
        self.modes.set(modes);
        let solver = match report {
            Some(report) => {
                self.finish(Ok(report));
                None
            }
            None => {
                set_if_changed(self.solving, true);
                Some(pool.run(&model.text, &Job::Solve(method), move |event| self.on_solver_event(event)))
            }
        };
        let simulation = Simulation::start(&pool, &model, move |run| self.run.set(Some(run)));
        self.run.set(Some(simulation.run()));
        self.work.set_value(Work { solver, simulation: Some(simulation) });
    }

    /// Solves again at the user's request, with no time limit.
    pub fn solve_again(self) {
        self.solve();
        self.work.read_value().solver.iter().for_each(Handle::allow_any_time);
    }

    fn on_solver_event(self, event: Event) {
        match event {
            Event::Progress(progress) => self.progress.set(Some(progress)),
            Event::Done(Outcome::Solve(report), _) => self.finish(report.map_err(Failure::NoAnswer)),
            Event::Failed(reason) => self.finish(Err(reason)),
            Event::Done(..) => {}
        }
    }

    fn finish(self, report: Result<Report, Failure>) {
        let Some(model) = self.model.get_untracked() else { return };
        if let Ok(report) = &report {
            let modes: TiVec<_, _> = report.results.modes.iter().cloned().map(Some).collect();
            // The charts need not be drawn again for results that they already had.
            if *self.modes.read_untracked() != modes {
                self.modes.set(modes);
            }
        }
        self.answer.set(Some(Arc::new(Answer { model, report })));
        self.progress.set(None);
        set_if_changed(self.solving, false);
    }
}

/// Setting a signal reruns everything that reads it, even if the value is the same.
fn set_if_changed(signal: RwSignal<bool>, value: bool) {
    if signal.get_untracked() != value {
        signal.set(value);
    }
}

pub fn title_of(sheet: &sheet::Sheet) -> String {
    let title = sheet.lines.iter().find_map(|line| match &line.statement {
        Statement::Title(title) if !title.text.is_empty() => Some(title.text.clone()),
        _ => None,
    });
    title.unwrap_or_else(|| "Untitled problem".into())
}

/// While some results are pending, the same mode stays on show, so that the charts do not jump during a drag.
fn mode_to_show(
    modes: &TiVec<ModeId, Option<ModeResult>>,
    chosen: Option<ModeId>,
    before: Option<ModeId>,
) -> ModeId {
    let most_likely =
        modes.iter().all(Option::is_some).then(|| solve::most_likely(&mut modes.iter().flatten()));
    [chosen, most_likely, before]
        .into_iter()
        .flatten()
        .find(|&mode| mode.index() < modes.len())
        .unwrap_or(0.into())
}
