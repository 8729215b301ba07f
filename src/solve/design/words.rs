//! Why a `find` has no answer, or has one that needs care, and the sentences for each case.
//!
//! A number here is a value of the design constant, in SI units.

use serde::{Deserialize, Serialize};

use crate::model::{Goal, ModeId, Problem, Sense};
use crate::solve::{Design, Estimate, NoAnswer, SubjectWarning, show};
use crate::units::{Unit, number};

/// The significant digits of a value in a sentence.
const DIGITS: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum DesignWarning {
    /// About the results at the design's value.
    AtDesign(SubjectWarning),
    /// Every allowed value meets the target.
    Unlimited,
    /// This value meets the target, but was passed over because it lies beyond a pole.
    BeyondPole(f64),
    NegativeDivisor {
        positive_at: f64,
    },
    /// This value, on the unsafe side of the design, meets the target too.
    AlsoMetAt(f64),
    /// This value, on the safe side of the design, misses the target.
    MissedAgainAt(f64),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum NoDesign {
    /// The method has no answer at the value that the search found.
    Method(NoAnswer),
    /// The target is met all the way to the open end of the range.
    Unbounded { towards_zero: bool },
    /// No allowed value meets the target.
    OutOfReach {
        /// The continuous limit, if there is one.
        needs: Option<f64>,
        best: Option<Result<Box<Best>, NoAnswer>>,
        /// As in [`DesignWarning::BeyondPole`].
        beyond_pole: Option<f64>,
    },
}

/// The allowed value that comes nearest to the target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Best {
    /// Of what the target binds.
    pub estimate: Estimate,
    /// The most likely mode there.
    pub mode: ModeId,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    At(f64),
    /// Without limit, in the direction that the `find` pushes.
    OpenStart,
    /// Without limit, in the opposite direction.
    OpenEnd,
}

struct Words<'a> {
    name: &'a str,
    unit: &'a Unit,
    /// "least" or "greatest".
    extreme: &'static str,
    /// "smaller" or "larger": the way that the `find` pushes.
    further: &'static str,
    /// The opposite way.
    back: &'static str,
}

impl<'a> Words<'a> {
    fn of(problem: &'a Problem, goal: &Goal) -> Self {
        let constant = &problem.constants[goal.constant];
        let (name, unit) = (&constant.name, &constant.unit);
        match goal.sense {
            Sense::Min => Self { name, unit, extreme: "least", further: "smaller", back: "larger" },
            Sense::Max => Self { name, unit, extreme: "greatest", further: "larger", back: "smaller" },
        }
    }

    fn beyond_pole(&self, value: f64) -> String {
        let (Self { name, further, .. }, at) = (self, self.unit.show(value, DIGITS));
        format!(
            "Values near {at} and {further} were passed over, since a divisor turns negative on the way. \
             If the formulas still hold there, write such a value for {name}."
        )
    }
}

impl DesignWarning {
    pub fn describe(&self, problem: &Problem, goal: &Goal, design: &Design) -> String {
        let words @ Words { name, unit, further, back, .. } = Words::of(problem, goal);
        // In a narrow window, four digits would not tell these values from each other.
        let digits = if design.digits > DIGITS { design.digits + 1 } else { DIGITS };
        let at = unit.show(design.value, digits);
        match *self {
            Self::AtDesign(ref warning) => format!("At {name} = {at}: {}", warning.describe(problem)),
            Self::Unlimited => {
                format!("The target does not limit {name}: {at} is simply the first value allowed.")
            }
            Self::BeyondPole(value) => words.beyond_pole(value),
            Self::NegativeDivisor { positive_at } => format!(
                "A divisor is negative at {name} = {at} but positive at {}: check that the formulas hold.",
                unit.show(positive_at, digits)
            ),
            Self::AlsoMetAt(value) => format!(
                "pf is not monotonic in {name}: some {further} values, such as {}, meet the target too. \
                 `between` limits the search.",
                unit.show(value, digits)
            ),
            Self::MissedAgainAt(value) => format!(
                "Not every {back} {name} is safe: {} misses the target again.",
                unit.show(value, digits)
            ),
        }
    }
}

impl NoDesign {
    /// Empty for a problem without a `find`.
    pub fn describe(&self, problem: &Problem) -> String {
        let Some(goal) = &problem.goal else { return String::new() };
        let words @ Words { name, unit, extreme, further, back } = Words::of(problem, goal);
        let target = format!("pf ≤ {}", number(goal.pf, 3));
        match self {
            Self::Method(reason) => reason.to_string(),
            Self::Unbounded { towards_zero } => {
                let other = if goal.sense == Sense::Min { "max" } else { "min" };
                let how = if *towards_zero {
                    "as it goes to zero".into()
                } else {
                    format!("however much {further} it gets")
                };
                format!(
                    "There is no {extreme} {name}: the target {target} is still met {how}. \
                     Did you mean `find {other}`? Otherwise give a range with `between`."
                )
            }
            Self::OutOfReach { needs, best, beyond_pole } => {
                let mut sentences = vec![match needs {
                    Some(limit) => format!(
                        "No allowed value of {name} reaches the target {target}: that needs {} or {back}.",
                        unit.show(*limit, DIGITS)
                    ),
                    None => format!("The target {target} is out of reach for any allowed value of {name}."),
                }];
                sentences.extend(best.as_ref().map(|best| match best {
                    Ok(best) => best.describe(problem, &words),
                    Err(reason) => reason.to_string(),
                }));
                sentences.extend(beyond_pole.map(|value| words.beyond_pole(value)));
                sentences.join(" ")
            }
        }
    }
}

impl Best {
    fn describe(&self, problem: &Problem, Words { name, unit, further, back, .. }: &Words) -> String {
        let place = match self.place {
            Place::At(value) => format!("at {name} = {}", unit.show(value, DIGITS)),
            Place::OpenStart => format!("however much {further} {name} gets"),
            Place::OpenEnd => format!("however much {back} {name} gets"),
        };
        let mode = &problem.modes[self.mode].name;
        let cause = if problem.modes.len() > 1 { format!(", set by \"{mode}\"") } else { String::new() };
        format!("The best is pf = {}{cause}, {place}.", show::pf(&self.estimate))
    }
}
