//! Why a `find` has no answer, or has one that needs care, and the sentences for each case.
//!
//! A number here is a value of the design constant, in SI units.

use serde::{Deserialize, Serialize};

use super::grid::End;
use crate::model::{Goal, ModeId, Problem, Sense};
use crate::solve::show::{self, DESIGN_DIGITS};
use crate::solve::{Design, Estimate, NoAnswer, Stretch, SubjectWarning};
use crate::units::number;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum DesignWarning {
    /// About the results at the design's value.
    AtDesign(SubjectWarning),
    /// The target is met from the first allowed value on.
    Unlimited,
    /// The target is met right up to where a size changes sign.
    AtZeroSize,
    /// The limit is set by the other reading of a pole, so pf as written is under the target there.
    ByOtherReading,
    PassedOver(PassedOver),
    /// A size is negative at the answer, because it is at the written value.
    NegativeSize,
    /// The design lists other acceptable stretches.
    OtherStretches,
    /// This value, on the safe side of the design, misses the target.
    MissedAgainAt(f64),
}

/// A value that meets the target as the formulas are written, and yet is no design.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PassedOver {
    /// It misses the target under the other reading of a pole.
    Pole(f64),
    /// A size inside a divisor has changed sign.
    Size(f64),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum NoDesign {
    /// The method has no answer at the value that the search found.
    Method(NoAnswer),
    /// The target is met all the way to this open end of the range.
    Unbounded(End),
    /// Each value that the search found failed its final check.
    Unconfirmed,
    /// No allowed value meets the target.
    OutOfReach {
        shortfall: Shortfall,
        best: Option<Result<Box<Best>, NoAnswer>>,
        passed_over: Option<PassedOver>,
    },
}

/// What does meet the target, where no allowed value does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shortfall {
    /// This stretch, which holds no step or listed value.
    Needs(Stretch),
    /// The written value, which is outside the range.
    WrittenIsOutside,
    /// The written value, but only under the reading as written.
    WrittenIsPastPole,
    /// Nothing that was tried.
    Everywhere,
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
    /// Towards zero, where the search stops.
    Zero,
    Infinite {
        on_safe_side: bool,
    },
}

struct Words<'a> {
    problem: &'a Problem,
    goal: &'a Goal,
    name: &'a str,
    /// "least" or "greatest".
    extreme: &'static str,
    /// "smaller" or "larger": the way that the `find` pushes.
    further: &'static str,
    /// The opposite way.
    safer: &'static str,
}

impl<'a> Words<'a> {
    fn of(problem: &'a Problem, goal: &'a Goal) -> Self {
        let (extreme, further, safer) = match goal.sense {
            Sense::Min => ("least", "smaller", "larger"),
            Sense::Max => ("greatest", "larger", "smaller"),
        };
        Self { problem, goal, name: &problem.constants[goal.constant].name, extreme, further, safer }
    }

    fn value(&self, si: f64, digits: usize) -> String {
        show::trial_value(self.problem, self.goal, si, digits)
    }

    fn written(&self) -> String {
        let constant = &self.problem.constants[self.goal.constant];
        show::as_written(&constant.unit, constant.value)
    }

    fn passed_over(&self, passed: PassedOver) -> String {
        let (value, reason) = match passed {
            PassedOver::Pole(value) => {
                (value, "they meet the target only by counting what lies past a pole as safe")
            }
            PassedOver::Size(value) => (value, "a size in a divisor has changed sign there"),
        };
        format!(
            "Values such as {} = {} were passed over: {reason}.",
            self.name,
            self.value(value, DESIGN_DIGITS)
        )
    }

    /// What to do about a search that stopped at zero.
    fn past_zero(&self) -> String {
        let is_negative = self.problem.constants[self.goal.constant].value < 0.0;
        let sign = if is_negative { "positive" } else { "negative" };
        format!("The search stopped at zero: if {} can be {sign}, give a range with `between`.", self.name)
    }
}

impl DesignWarning {
    pub fn describe(&self, problem: &Problem, goal: &Goal, design: &Design) -> String {
        let words @ Words { name, further, safer, .. } = Words::of(problem, goal);
        let at = show::design_value(problem, design);
        match *self {
            Self::AtDesign(ref warning) => format!("At {name} = {at}: {}", warning.describe(problem)),
            Self::Unlimited => {
                format!("The target does not limit {name}: {at} is simply the first value allowed.")
            }
            Self::AtZeroSize => {
                format!("The target does not limit {name}: past {at}, a size in a divisor changes sign.")
            }
            Self::ByOtherReading => format!(
                "A divisor can pass through zero, and what lies past that pole was counted as failure. So \
                 {further} values than {name} = {at} were passed over, though some meet the target as written."
            ),
            Self::PassedOver(passed) => words.passed_over(passed),
            Self::NegativeSize => format!(
                "A size in a divisor is negative at {name} = {at}, as it is at the written {}. If it should be \
                 positive, write a value at which it is.",
                words.written()
            ),
            Self::OtherStretches => {
                let each = design
                    .other_stretches
                    .iter()
                    .map(|stretch| show::stretch(&problem.constants[goal.constant].unit, stretch));
                format!(
                    "pf is not monotonic in {name}. The formulas also meet the target at {name} = {}.",
                    each.collect::<Vec<_>>().join(", and at ")
                )
            }
            Self::MissedAgainAt(value) => format!(
                "Not every {safer} {name} is safe: {} misses the target again.",
                words.value(value, design.digits)
            ),
        }
    }
}

impl NoDesign {
    /// Empty for a problem without a `find`.
    pub fn describe(&self, problem: &Problem) -> String {
        let Some(goal) = &problem.goal else { return String::new() };
        let words @ Words { name, extreme, further, .. } = Words::of(problem, goal);
        let target = format!("the target pf ≤ {}", number(goal.pf, 3));
        match self {
            Self::Method(reason) => reason.to_string(),
            Self::Unbounded(end) => {
                let other = if goal.sense == Sense::Min { "max" } else { "min" };
                let range = || "Otherwise give a range with `between`.".to_string();
                let (how, advice) = match end {
                    End::Zero => ("as it goes to zero".into(), words.past_zero()),
                    End::FullTurn => ("as it nears a full turn".into(), range()),
                    End::Infinite | End::Closed => (format!("however much {further} it gets"), range()),
                };
                format!(
                    "No {extreme} {name} was found: {target} is still met {how}. Did you mean `find {other}`? {advice}"
                )
            }
            Self::Unconfirmed => format!(
                "The search could not confirm a value of {name} for {target}: each one that it found missed the \
                 target when checked. Try more `samples:`, or a range with `between`."
            ),
            Self::OutOfReach { shortfall, best, passed_over } => {
                let mut sentences = vec![shortfall.describe(&words)];
                sentences.extend(best.as_ref().map(|best| match best {
                    Ok(best) => best.describe(&words),
                    Err(reason) => reason.to_string(),
                }));
                sentences.extend(passed_over.map(|passed| words.passed_over(passed)));
                sentences.join(" ")
            }
        }
    }
}

impl Shortfall {
    fn describe(&self, words @ Words { problem, goal, name, .. }: &Words) -> String {
        let target = format!("target pf ≤ {}", number(goal.pf, 3));
        match self {
            Self::Needs(stretch) => format!(
                "No allowed value of {name} reaches the {target}: that needs {}.",
                show::stretch(&problem.constants[goal.constant].unit, stretch)
            ),
            Self::WrittenIsOutside => format!(
                "The written {name} = {} meets the {target}, but it is outside the `between` range. The target is \
                 out of reach inside that range.",
                words.written()
            ),
            Self::WrittenIsPastPole => format!(
                "No allowed value of {name} meets the {target} once what lies past a pole counts as failure."
            ),
            Self::Everywhere => format!("The {target} is out of reach for any allowed value of {name}."),
        }
    }
}

impl Best {
    fn describe(&self, words @ Words { problem, name, further, safer, .. }: &Words) -> String {
        let mode = &problem.modes[self.mode].name;
        let cause = if problem.modes.len() > 1 { format!(", set by \"{mode}\"") } else { String::new() };
        let best = format!("The best is {}{cause}", show::pf_equals(&self.estimate));
        match self.place {
            Place::At(value) => format!("{best}, at {name} = {}.", words.value(value, DESIGN_DIGITS)),
            Place::Zero => format!("{best}, as {name} goes to zero. {}", words.past_zero()),
            Place::Infinite { on_safe_side } => {
                format!("{best}, however much {} {name} gets.", if on_safe_side { safer } else { further })
            }
        }
    }
}
