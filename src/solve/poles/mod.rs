//! The other reading of a formula with a pole: past it, the verdict that held on the way goes on holding.

use crate::model::Problem;

/// The same problem with each mode under the other reading, or `None` where no pole can matter.
pub fn other_reading(_problem: &Problem) -> Option<Problem> {
    None // TRANSITION
}
