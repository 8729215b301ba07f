//! Small problems in standard normal space, for the solvers' unit tests.

use super::event::{Event, Subject};
use super::sampling::Budget;
use crate::model::Model;

pub const BUDGET: Budget = Budget { seed: 1, threads: 1, scale: 1.0, attempt: 0, most_samples: 10_000_000 };

/// One mode that fails when `condition` holds, over the standard normals `x`, `y` and `z`.
pub fn standard_normals(condition: &str) -> Model {
    Model::of(&format!("x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nz ~ Normal(0, 1)\nfail when {condition}"))
}

/// Its coordinates are the variables that the condition uses.
pub fn event(model: &Model) -> Event<'_> {
    Event::new(&model.problem, Subject::System)
}
