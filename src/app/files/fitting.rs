//! What the fit dialog knows: the data, the user's choices, the fits, and pf under each.

use std::sync::Arc;

use leptos::prelude::*;

use crate::app::state::State;
use crate::model::Model;
use crate::sheet::{self, Edit, Statement, edit};
use crate::solve::{Method, show};
use crate::worker::files::{self, Call, Fitted, Reply, Request, Table};
use crate::worker::{Event, Handle, Job, Outcome};

/// This outlives the dialog, so closing the dialog loses no data.
#[derive(Clone, Copy)]
pub struct Fitting {
    pub state: State,
    pub open: RwSignal<bool>,
    /// What was pasted.
    pub text: RwSignal<String>,
    /// The name of the file that is read in its place, or empty.
    pub file: RwSignal<String>,
    /// The variable or constant to replace, or empty for a new variable.
    pub target: RwSignal<String>,
    /// None while there is no data.
    pub table: RwSignal<Option<Result<Arc<Table>, String>>>,
    /// `table` is of earlier data or choices.
    pub busy: RwSignal<bool>,
    /// The fit in the charts.
    pub shown: RwSignal<usize>,
    /// The sheet's pf under each fit, or why it has none. Empty without a variable to replace.
    pub trials: RwSignal<Vec<Result<String, String>>>,
    inputs: StoredValue<Inputs, LocalStorage>,
}

#[derive(Default)]
struct Inputs {
    data: Vec<u8>,
    column: Option<usize>,
    decimal: Option<char>,
    /// The user has chosen the target, so the column's header no longer selects it.
    target_chosen: bool,
    call: Call,
    solving: Vec<Handle>,
}

impl Fitting {
    pub fn new(state: State) -> Self {
        Self {
            state,
            open: RwSignal::new(false),
            text: RwSignal::default(),
            file: RwSignal::default(),
            target: RwSignal::default(),
            table: RwSignal::new(None),
            busy: RwSignal::new(false),
            shown: RwSignal::new(0),
            trials: RwSignal::default(),
            inputs: StoredValue::new_local(Inputs::default()),
        }
    }

    /// Takes new data from the named file, or pasted data if `file` is empty.
    pub fn load(self, file: String, data: Vec<u8>) {
        if self.inputs.is_disposed() {
            return;
        }
        if !file.is_empty() {
            self.text.set(String::new());
            self.inputs.write_value().target_chosen = false;
        }
        self.file.set(file);
        self.open.set(true);
        self.inputs.update_value(|inputs| (inputs.data, inputs.column, inputs.decimal) = (data, None, None));
        self.fit();
    }

    pub fn choose_column(self, column: Option<usize>) {
        self.inputs.update_value(|inputs| (inputs.column, inputs.target_chosen) = (column, false));
        self.fit();
    }

    pub fn choose_decimal(self, mark: char) {
        self.inputs.write_value().decimal = Some(mark);
        self.fit();
    }

    pub fn choose_target(self, name: String) {
        self.inputs.write_value().target_chosen = true;
        self.target.set(name);
        self.fit();
    }

    /// The sheet's variables and given constants, each with its unit.
    pub fn targets(self) -> Vec<(String, String)> {
        let Some(model) = self.state.model.get_untracked() else { return Vec::new() };
        let variables = model.problem.variables.iter().map(|variable| (&variable.name, &variable.unit));
        let constants = model.problem.constants.iter().filter(|constant| constant.given);
        let all = variables.chain(constants.map(|constant| (&constant.name, &constant.unit)));
        all.map(|(name, unit)| (name.clone(), unit.symbol.clone())).collect()
    }

    /// The unit of the target, which data without one is taken to be in.
    pub fn target_unit(self) -> String {
        let target = self.target.get_untracked();
        self.targets().into_iter().find(|(name, _)| *name == target).unwrap_or_default().1
    }

    /// Fits the data again, for the sheet as it now stands.
    pub fn fit(self) {
        if self.targets().iter().all(|(name, _)| *name != *self.target.read_untracked()) {
            self.target.set(String::new());
        }
        self.stop();
        let (unit, mut inputs) = (self.target_unit(), self.inputs.write_value());
        let blank = inputs.data.trim_ascii().is_empty() && self.file.read_untracked().is_empty();
        self.busy.set(!blank);
        if blank {
            return self.table.set(None);
        }
        let request =
            Request::Fit { data: &inputs.data, column: inputs.column, decimal: inputs.decimal, unit: &unit };
        inputs.call = files::ask(&request, Box::new(move |reply| self.on_reply(reply)));
    }

    /// Cancels the work under way.
    pub fn stop(self) {
        self.inputs.try_update_value(|inputs| {
            inputs.call.cancel();
            inputs.solving.clear();
        });
    }

    fn on_reply(self, reply: Reply) {
        let table = match reply {
            Reply::Table(table) => Ok(Arc::new(table)),
            Reply::Refused(reason) | Reply::Text(reason) => Err(reason),
        };
        if let (Ok(table), false) = (&table, self.inputs.read_value().target_chosen) {
            let (named, _) =
                self.targets().into_iter().find(|(name, _)| *name == table.name).unwrap_or_default();
            let changed = named != *self.target.read_untracked();
            self.target.set(named);
            if changed && table.unit.is_empty() {
                return self.fit();
            }
        }
        self.trials.set(Vec::new());
        if let (Ok(table), false) = (&table, self.target.read_untracked().is_empty()) {
            table.fits.iter().for_each(|fit| self.solve_with_fit(table, fit));
        }
        self.shown.set(0);
        self.table.set(Some(table));
        self.busy.set(false);
    }

    /// Adds the pf of the sheet with this fit to `trials`.
    fn solve_with_fit(self, table: &Table, fit: &Fitted) {
        let text = sheet::apply(&self.state.text.read_untracked(), &self.edits(table, fit).1);
        let reading = Model::read(&text);
        let index = self.trials.read_untracked().len();
        let trial = match (reading.model, reading.diagnostics.iter().find(|diagnostic| diagnostic.is_error()))
        {
            (None, error) => Err(error.map(|error| error.message()).unwrap_or_default()),
            (Some(model), _) if model.problem.modes.is_empty() => return,
            (Some(_), _) => {
                let on_event = move |event| {
                    self.trials.write()[index] = match event {
                        Event::Done(Outcome::Results(results), _) => results
                            .map(|results| show::pf(&results.system))
                            .map_err(|reason| reason.to_string()),
                        Event::Failed(reason) => Err(reason.to_string()),
                        _ => Ok("…".into()),
                    };
                };
                let handle = self.state.pool().run(&text, &Job::Results(Method::Auto), on_event);
                self.inputs.write_value().solving.push(handle);
                Ok("…".into())
            }
        };
        self.trials.write().push(trial);
    }

    /// The name for a new variable: the header's, unless the sheet has it already.
    pub fn free_name(self, name: &str) -> String {
        let reading = self.state.reading.read_untracked();
        let taken = |name: &String| {
            reading.sheet.lines.iter().flat_map(|line| line.statement.names()).any(|word| word.text == *name)
        };
        let mut names = (1..).map(|count| if count == 1 { name.into() } else { format!("{name}_{count}") });
        names.find(|name| !taken(name)).unwrap_or_default()
    }

    /// The `~` line, and the edits that write it. A line that it replaces keeps its comment.
    pub fn edits(self, table: &Table, fit: &Fitted) -> (String, Vec<Edit>) {
        let (text, reading) = (self.state.text.read_untracked(), self.state.reading.read_untracked());
        let target = self.target.get_untracked();
        let old = reading.sheet.lines.iter().find(|line| {
            matches!(line.statement, Statement::Random(_) | Statement::Formula(_) | Statement::Broken(_))
                && line.statement.names().iter().any(|word| word.text == target)
        });
        let name = if old.is_some() { target } else { self.free_name(&table.name) };
        let unit = if table.unit.is_empty() { &self.target_unit() } else { &table.unit };
        let line = format!("{name} ~ {}{}", fit.call, edit::unit_text(&reading.sheet, unit));
        let edits = match old {
            Some(old) => vec![Edit::new(old.code, &line)],
            None => vec![edit::insert_line(&text, &reading.sheet, &line)],
        };
        (line, edits)
    }
}
