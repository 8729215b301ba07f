//! Doubts: signs that the sheet may not mean what its author meant. Trust is about the arithmetic alone.

use super::{Estimate, Report};
use crate::model::Model;
use crate::sheet::diagnostic::Fix;

/// In the order in which doubts are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DoubtKind {
    Pole,
    Units,
    Implausible,
}

impl DoubtKind {
    /// The name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Pole => "pole",
            Self::Units => "units",
            Self::Implausible => "implausible",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub kind: DoubtKind,
    /// From 1.
    pub line: usize,
    /// Whole sentences, with text from the sheet between backticks.
    pub message: String,
    /// Each one settles the doubt.
    pub fixes: Vec<Fix>,
    /// For a pole, the system's result if the verdict on the way to it goes on holding. With a `find` it is at
    /// the answer.
    pub other_reading: Option<Estimate>,
}

impl Doubt {
    /// What stands in place of the trust while there is a doubt.
    pub const BADGE: &str = "check the model";
}

pub fn doubts(model: &Model, _report: &Report) -> Vec<Doubt> {
    let about_units = model.warnings.iter().filter(|warning| warning.cause.is_doubt()).map(|warning| Doubt {
        kind: DoubtKind::Units,
        line: warning.position(&model.text).0,
        message: warning.message(),
        fixes: warning.fixes.clone(),
        other_reading: None,
    });
    about_units.collect()
}
