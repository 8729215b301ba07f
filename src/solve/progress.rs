//! What a solver is doing while it runs.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Method, TracePoint};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub stage: Stage,
    /// The running estimate, while a sampling method has one.
    pub point: Option<TracePoint>,
}

/// It displays as, for example, "Importance sampling: Bolt shear".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub activity: Activity,
    /// The name of the mode, or of the system. `None` where all are worked on at once.
    pub subject: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Activity {
    Method(Method),
    Annealing,
    DesignPointSearch,
    DesignScan,
    OtherReading,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.activity {
            Activity::Method(method) => method.title(),
            Activity::Annealing => "Annealed sampling",
            Activity::DesignPointSearch => "Design points",
            Activity::DesignScan => "Scanning the design",
            Activity::OtherReading => "Looking past a pole",
        })?;
        self.subject.iter().try_for_each(|subject| write!(f, ": {subject}"))
    }
}
