//! What a crude Monte Carlo run has found so far.

use super::failure::Failure;
use crate::model::ModeId;
use crate::solve::{Counts, Estimate, Subject, TracePoint, crude_estimate};

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Running,
    Finished,
    /// By the user. It can be resumed.
    Stopped,
    /// It has reached the limit on work that the user did not ask for. It can be resumed.
    Paused,
    /// It can be resumed, to try again.
    Failed(Failure),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The samples that the sheet asks for.
    pub target: u64,
    pub counts: Counts,
    /// Time on the clock while it ran.
    pub seconds: f64,
    pub status: Status,
}

/// Throughout, a `mode` of `None` is the system.
impl Run {
    /// Its first samples are on their way.
    pub fn is_starting(&self) -> bool {
        self.status == Status::Running && self.counts.samples() == 0
    }

    /// None before the first samples.
    pub fn failures(&self, mode: Option<ModeId>) -> Option<u64> {
        self.counts.failures(subject(mode))
    }

    pub fn estimate(&self, mode: Option<ModeId>) -> Option<Estimate> {
        Some(crude_estimate(self.failures(mode)?, self.counts.samples()))
    }

    /// How the estimate settled, up to the latest tally.
    pub fn trace(&self, mode: Option<ModeId>) -> Vec<TracePoint> {
        self.counts.trace(subject(mode))
    }
}

fn subject(mode: Option<ModeId>) -> Subject {
    mode.map_or(Subject::System, Subject::Mode)
}
