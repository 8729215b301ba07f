//! What a worker can be asked, and what comes back. A request carries its sheet, so any worker can take it.

use serde::{Deserialize, Serialize};

use super::failure::Failure;
use crate::kernel::Tally;
use crate::model::ModeId;
use crate::plot;
use crate::solve::{Batch, Method, NoAnswer, Progress, Report, Results, Sensitivity};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// The whole report, with the `find`.
    Solve(Method),
    /// One method's results at the values written in the sheet.
    Results(Method),
    Sensitivity {
        mode: ModeId,
    },
    Chart(plot::Request),
    /// A part of a crude Monte Carlo run.
    Count(Batch),
}

/// Each variant answers the [`Job`] of the same name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    Solve(Box<Result<Report, NoAnswer>>),
    Results(Box<Result<Results, NoAnswer>>),
    Sensitivity(Result<Sensitivity, NoAnswer>),
    Chart(Option<plot::Data>),
    Count(Vec<Tally>),
}

/// Any number of `Progress` events, then one of the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    Progress(Progress),
    /// With the seconds that the worker spent on it.
    Done(Outcome, f64),
    /// The job could not be run.
    Failed(Failure),
}
