//! What the solvers return: plain values, in SI units, that cross from a worker to the page.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::{CheckMethod, DoubtCauses, Method, NoDesign, ReportWarning, SormRefusal, Trust, Warning};
use crate::model::{ConstantId, ModeId, VariableId};
use crate::numeric::Interval;

/// One probability of failure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// With [`Trust::Bound`], the one-sided 95% upper bound. An exact pf is 0 either because failure is
    /// impossible (`beta` is infinite) or because it is too small for a double (`beta` is finite).
    pub pf: f64,
    pub beta: f64,
    /// Never [`Method::Auto`].
    pub method: Method,
    pub trust: Trust,
    /// The 95% interval, if the method has one.
    pub interval: Option<Interval>,
    pub evaluations: u64,
    pub working: Working,
    /// How a sampling method's estimate settled.
    pub trace: Vec<TracePoint>,
    /// The other methods that `auto` checked this against.
    pub checks: Vec<Check>,
    /// [`Report::warnings`] repeats these with their mode.
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TracePoint {
    pub evaluations: u64,
    /// Zero until the first failure.
    pub pf: f64,
    pub interval: Interval,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub method: CheckMethod,
    pub pf: f64,
    pub interval: Interval,
    pub agrees: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moments {
    pub mean: f64,
    pub sd: f64,
}

/// `constant + Σ coefficient·X`, over variables `X`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Linear {
    pub constant: f64,
    pub terms: Vec<(VariableId, f64)>,
}

/// How a method reached its number: what the worked solution prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Working {
    /// Nothing random decides the outcome: pf is 0 or 1.
    Certain {
        /// `None` where the margin is random, and only its sign is certain.
        margin: Option<f64>,
    },
    /// The margin is linear in normal variables.
    Normal {
        margin: Linear,
        moments: Moments,
    },
    /// ln(strength / stress) is normal: `log_margin` is linear in the logarithms of the lognormal
    /// variables (in SI units) and in the normal variables themselves.
    Lognormal {
        log_margin: Linear,
        moments: Moments,
    },
    /// One variable: the mode fails on these stretches of it.
    Threshold {
        variable: VariableId,
        stretches: Vec<Interval>,
    },
    /// Two independent variables: the probability that `inner` causes failure, integrated over `outer`.
    Interference {
        outer: VariableId,
        inner: VariableId,
        relative_error: f64,
    },
    /// A union of independent parts with exact pf: 1 − Π(1 − pf).
    Independent {
        parts: Vec<f64>,
    },
    /// A union of parts with exact pf, whose bounds meet.
    Bounds,
    /// The margin's tangent at the mean.
    Fosm {
        tangent: Linear,
        moments: Moments,
    },
    /// Nearest first.
    Form {
        points: Vec<DesignPoint>,
    },
    Sorm {
        points: Vec<DesignPoint>,
        curvatures: Vec<f64>,
        breitung: Formula,
        hohenbichler: Formula,
    },
    /// The modes' first- or second-order results, joined as a series system of planes.
    Series,
    Crude {
        samples: u64,
        failures: u64,
    },
    Importance {
        points: Vec<DesignPoint>,
        samples: u64,
        failures: u64,
        cov: f64,
    },
    Subset {
        runs: usize,
        samples_per_level: usize,
        levels: Vec<Level>,
        cov: f64,
    },
}

impl Working {
    /// Nearest first, if the method searches for them.
    pub fn design_points(&self) -> Option<&[DesignPoint]> {
        match self {
            Self::Form { points } | Self::Sorm { points, .. } | Self::Importance { points, .. } => {
                Some(points)
            }
            Self::Certain { .. }
            | Self::Normal { .. }
            | Self::Lognormal { .. }
            | Self::Threshold { .. }
            | Self::Interference { .. }
            | Self::Independent { .. }
            | Self::Bounds
            | Self::Fosm { .. }
            | Self::Series
            | Self::Crude { .. }
            | Self::Subset { .. } => None,
        }
    }
}

/// A second-order pf, or why its formula does not apply.
pub type Formula = Result<f64, SormRefusal>;

/// One level of the first subset run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Level {
    pub threshold: f64,
    /// The share of the level's samples under the threshold.
    pub probability: f64,
}

/// A locally nearest point of the limit state. Its vectors run over all of the problem's variables.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DesignPoint {
    /// Negative where the origin fails.
    pub beta: f64,
    /// Each variable's own standard normal value, Φ⁻¹(F(x)).
    pub z: Vec<f64>,
    pub x: Vec<f64>,
    /// Unit vector of importance: positive for a load, negative for a resistance. Its squares sum to 1.
    pub alpha: Vec<f64>,
    /// The point lies where two branches of the limit state meet.
    pub on_kink: bool,
    /// The search that found it, from its start. Kept for the nearest point only.
    pub iterations: Vec<Iteration>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Iteration {
    pub z: Vec<f64>,
    pub x: Vec<f64>,
    pub margin: f64,
    /// The distance from the origin of standard normal space.
    pub distance: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModeResult {
    pub name: String,
    pub estimate: Estimate,
    /// Exact moments, where that quantity is linear in the variables.
    pub stress: Option<Moments>,
    pub strength: Option<Moments>,
    pub margin: Option<Moments>,
    /// Strength over stress with every variable at its mean, where both are positive.
    pub safety_factor: Option<f64>,
}

/// Bounds on a series system from its modes' pf.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SystemBounds {
    pub simple: Interval,
    /// There when every mode is one plane, or the method takes it for one.
    pub ditlevsen: Option<Interval>,
    /// The correlation of the modes' margins, linearised at their design points. Empty without them.
    pub correlation: Vec<Vec<f64>>,
}

/// The results at one set of values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub modes: TiVec<ModeId, ModeResult>,
    pub system: Estimate,
    /// There with two modes or more.
    pub bounds: Option<SystemBounds>,
}

impl Results {
    /// The mode that is most likely to fail.
    pub fn most_likely(&self) -> ModeId {
        most_likely(&mut self.modes.iter())
    }
}

pub fn most_likely(modes: &mut dyn Iterator<Item = &ModeResult>) -> ModeId {
    // A bound says only that nothing was seen, so any real estimate comes before it.
    let ranks = modes.map(|mode| (mode.estimate.trust == Trust::Bound, mode.estimate.beta)).enumerate();
    ranks
        .min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        .map_or(0, |(index, _)| index)
        .into()
}

/// The answer to a `find`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// The allowed value to use.
    pub value: f64,
    /// Where the target is just met.
    pub continuous: f64,
    /// The significant digits to round `continuous` to: more than 4 where fewer would step over its window.
    pub digits: usize,
    /// The mode that sets the limit; for a system target, the most likely one at `value`.
    pub governing: ModeId,
    /// Each mode's own continuous limit, if it sets one.
    pub limits: TiVec<ModeId, Option<f64>>,
    /// The results at `value`.
    pub results: Results,
    /// The next allowed value on the unsafe side, and the results there.
    pub other_way: Option<(f64, Results)>,
    /// The nearest other stretches of the constant that meet the target, in increasing order.
    pub other_stretches: Vec<Stretch>,
}

/// A range of a design's constant that meets the target.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stretch {
    /// `None` where it runs out to zero, a full turn or infinity.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// A round value inside it, to write into the sheet.
    pub value: f64,
    /// The significant digits to round its ends to.
    pub digits: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// At the values written in the sheet.
    pub results: Results,
    /// There with a `find`.
    pub design: Option<Result<Design, NoDesign>>,
    /// The solvers' warnings. The sheet's own are with the model.
    pub warnings: Vec<ReportWarning>,
    /// [`super::doubts`] puts these into words.
    pub doubts: DoubtCauses,
}

/// What matters to one mode, to first order at its nearest design point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sensitivity {
    pub point: DesignPoint,
    pub variables: TiVec<VariableId, VariableSensitivity>,
    /// dβ/dc for the given constants.
    pub constants: Vec<(ConstantId, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VariableSensitivity {
    /// α², which sums to 1 over the variables.
    pub importance: f64,
    /// Design value over mean for a load, mean over design value for a resistance.
    pub partial_factor: Option<f64>,
    pub beta_by_mean: Option<f64>,
    pub beta_by_sd: Option<f64>,
}
