//! The library's whole interface: a sheet in, an answer out.

use std::fmt;

use crate::model::Model;
use crate::solve::{self, Options, Report};

/// A solved sheet.
#[derive(Debug)]
pub struct Answer {
    pub(crate) model: Model,
    pub(crate) report: Report,
}

/// Why a sheet has no answer. It displays as the message that the command line prints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. For a sheet, the message has every error with its line and column.
    BadInput(String),
    /// The sheet is sound, but the method or its `find` has no answer.
    NoAnswer(String),
}

/// Solves a sheet, choosing the method.
///
/// ```
/// let answer = pfail::solve("R ~ Normal(80, 6) MPa\nS ~ Normal(50, 8) MPa\nfail when S > R")?;
/// assert!((answer.beta() - 3.0).abs() < 1e-12);
/// # Ok::<(), pfail::Error>(())
/// ```
///
/// # Errors
/// If the sheet is wrong, or its `find` cannot be met.
pub fn solve(sheet: &str) -> Result<Answer, Error> {
    solve_with(sheet, |options| options)
}

/// `adjust` may change the options that the sheet sets.
pub(crate) fn solve_with(sheet: &str, adjust: impl FnOnce(Options) -> Options) -> Result<Answer, Error> {
    let reading = Model::read(sheet);
    let Some(model) = reading.model else {
        let errors = reading.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        return Err(Error::BadInput(errors.map(|error| error.render(sheet)).collect::<Vec<_>>().join("\n")));
    };
    if model.problem.modes.is_empty() {
        let line = sheet.lines().count().max(1);
        return Err(Error::BadInput(format!(
            "error: line {line}, column 1: The sheet has no `fail` line. Say when the part fails, as in `fail when stress > strength`."
        )));
    }
    let options = adjust(Options::of(&model.problem));
    let report =
        solve::solve(&model, &options, &mut |_| {}).map_err(|reason| Error::NoAnswer(reason.to_string()))?;
    match &report.design {
        Some(Err(reason)) => {
            // A doubt is often why there is no answer.
            let doubts = solve::doubts(&model, &report).into_iter();
            let doubts = doubts.map(|doubt| format!("\ndoubt: line {}: {}", doubt.line, doubt.message));
            Err(Error::NoAnswer(reason.describe(&model.problem) + &doubts.collect::<String>()))
        }
        _ => Ok(Answer { model, report }),
    }
}

impl Answer {
    /// The probability that any mode fails, at the values written in the sheet. Where no failure was
    /// found it is an upper bound: [`Self::json`] has how far to trust it, and each mode's own result.
    pub fn pf(&self) -> f64 {
        self.report.results.system.pf
    }

    /// The reliability index, −Φ⁻¹(pf).
    pub fn beta(&self) -> f64 {
        self.report.results.system.beta
    }

    /// All the results, as `pfail solve --json` prints them.
    pub fn json(&self) -> String {
        solve::json(&self.model, &self.report)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Self::BadInput(message) | Self::NoAnswer(message)) = self;
        f.write_str(message.trim_end())
    }
}

impl std::error::Error for Error {}
