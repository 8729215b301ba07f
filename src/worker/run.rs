//! What a crude Monte Carlo run has found so far.

use super::Failure;
use crate::kernel::Tally;
use crate::model::ModeId;
use crate::solve::{Estimate, TracePoint, crude_estimate, crude_point};

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Running,
    Finished,
    /// By the user. It can be resumed.
    Stopped,
    /// It has done as much as a run does unasked. It can be resumed.
    Paused,
    /// It can be resumed, to try again.
    Failed(Failure),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The samples that the sheet asks for.
    pub target: u64,
    pub tally: Tally,
    /// The tally at sample counts that are evenly spread on a log scale.
    pub checkpoints: Vec<Tally>,
    /// Time on the clock while it ran.
    pub seconds: f64,
    pub status: Status,
}

/// Throughout, a `mode` of `None` is the system.
impl Run {
    /// Its first samples are on their way.
    pub fn is_starting(&self) -> bool {
        self.status == Status::Running && self.tally.samples == 0
    }

    /// None before the first samples.
    pub fn failures(&self, mode: Option<ModeId>) -> Option<u64> {
        failures_of(&self.tally, mode)
    }

    pub fn estimate(&self, mode: Option<ModeId>) -> Option<Estimate> {
        Some(crude_estimate(self.failures(mode)?, self.tally.samples))
    }

    /// How the estimate settled, up to the latest tally.
    pub fn trace(&self, mode: Option<ModeId>) -> Vec<TracePoint> {
        let earlier = self.checkpoints.iter().filter(|tally| tally.samples < self.tally.samples);
        let point = |tally: &Tally| Some(crude_point(failures_of(tally, mode)?, tally.samples));
        earlier.chain([&self.tally]).filter_map(point).collect()
    }
}

fn failures_of(tally: &Tally, mode: Option<ModeId>) -> Option<u64> {
    mode.map_or(Some(tally.system), |mode| tally.failures.get(mode.index()).copied())
        .filter(|_| tally.samples > 0)
}
