//! The results as a JSON document. Its keys are promised: add to them, and never change one.
//!
//! Each struct is one object, with its keys in order. An `Option` is `null` when it is `None`, unless it is
//! flattened or skipped: then its keys are left out. A number that is not finite is `null` too.

use serde::Serialize;

use super::{
    Design, DesignPoint, Doubt, Estimate, ModeResult, Moments, Report, Results, SystemBounds, Working, show,
};
use crate::dist::normal;
use crate::model::{Candidates, Goal, Mode, Model, Problem};
use crate::numeric::Interval;

const VERSION: u32 = 1;

pub fn json(model: &Model, report: &Report) -> String {
    let problem = &model.problem;
    let design = report.design.as_ref().and_then(|design| design.as_ref().ok());
    let doubts = super::doubts(model, report);
    let messages = doubts.iter().map(|doubt| doubt.message.clone());
    let document = Document {
        version: VERSION,
        results: ResultsJson::new(problem, &report.results),
        design: problem
            .goal
            .as_ref()
            .zip(design)
            .map(|(goal, design)| DesignJson::new(problem, goal, design)),
        doubts: doubts.iter().map(DoubtJson::new).collect(),
        warnings: messages.chain(super::warnings(model, report)).collect(),
    };
    serde_json::to_string_pretty(&document).expect("every key is a string")
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    #[serde(flatten)]
    results: ResultsJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    design: Option<DesignJson<'a>>,
    doubts: Vec<DoubtJson<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct DoubtJson<'a> {
    kind: &'static str,
    line: usize,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pf: Option<f64>,
}

impl<'a> DoubtJson<'a> {
    fn new(doubt: &'a Doubt) -> Self {
        let pf = doubt.other_reading.as_ref().map(|other| other.pf);
        Self { kind: doubt.kind.key(), line: doubt.line, message: &doubt.message, pf }
    }
}

#[derive(Serialize)]
struct ResultsJson<'a> {
    modes: Vec<ModeJson<'a>>,
    system: SystemJson<'a>,
    most_likely: &'a str,
}

impl<'a> ResultsJson<'a> {
    fn new(problem: &'a Problem, results: &'a Results) -> Self {
        let modes = problem.modes.iter().zip(&results.modes);
        Self {
            modes: modes.map(|(mode, result)| ModeJson::new(problem, mode, result)).collect(),
            system: SystemJson {
                estimate: EstimateJson::new(problem, &results.system),
                bounds: results.bounds.as_ref().map(BoundsJson::new),
            },
            most_likely: &results.modes[results.most_likely()].name,
        }
    }
}

#[derive(Serialize)]
struct SystemJson<'a> {
    #[serde(flatten)]
    estimate: EstimateJson<'a>,
    #[serde(flatten)]
    bounds: Option<BoundsJson<'a>>,
}

#[derive(Serialize)]
struct BoundsJson<'a> {
    simple_bounds: [f64; 2],
    ditlevsen_bounds: Option<[f64; 2]>,
    mode_correlation: &'a [Vec<f64>],
}

impl<'a> BoundsJson<'a> {
    fn new(bounds: &'a SystemBounds) -> Self {
        Self {
            simple_bounds: bounds.simple.ends(),
            ditlevsen_bounds: bounds.ditlevsen.map(Interval::ends),
            mode_correlation: &bounds.correlation,
        }
    }
}

#[derive(Serialize)]
struct ModeJson<'a> {
    name: &'a str,
    #[serde(flatten)]
    estimate: EstimateJson<'a>,
    #[serde(flatten)]
    sides: Option<SidesJson<'a>>,
}

#[derive(Serialize)]
struct SidesJson<'a> {
    unit: &'a str,
    stress: Option<MomentsJson>,
    strength: Option<MomentsJson>,
    margin: Option<MomentsJson>,
    safety_factor: Option<f64>,
}

#[derive(Serialize)]
struct MomentsJson {
    mean: f64,
    sd: f64,
}

impl<'a> ModeJson<'a> {
    fn new(problem: &'a Problem, mode: &'a Mode, result: &'a ModeResult) -> Self {
        let sides = mode.sides.as_ref().map(|sides| {
            let factor = sides.unit.factor;
            let shown = |Moments { mean, sd }| MomentsJson { mean: mean / factor, sd: sd / factor };
            SidesJson {
                unit: &sides.unit.symbol,
                stress: result.stress.map(shown),
                strength: result.strength.map(shown),
                margin: result.margin.map(shown),
                safety_factor: result.safety_factor,
            }
        });
        Self { name: &result.name, estimate: EstimateJson::new(problem, &result.estimate), sides }
    }
}

#[derive(Serialize)]
struct EstimateJson<'a> {
    pf: f64,
    beta: f64,
    method: &'static str,
    trust: &'static str,
    interval: Option<[f64; 2]>,
    reliability: f64,
    evaluations: u64,
    #[serde(flatten)]
    working: Option<WorkingJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    design_points: Option<Vec<DesignPointJson<'a>>>,
}

/// The keys that only one method has.
#[derive(Serialize)]
#[serde(untagged)]
enum WorkingJson {
    Crude { samples: u64, failures: u64 },
    Sorm { breitung: Option<f64>, hohenbichler: Option<f64> },
}

impl<'a> EstimateJson<'a> {
    fn new(problem: &'a Problem, estimate: &Estimate) -> Self {
        let working = match estimate.working {
            Working::Crude { samples, failures } => Some(WorkingJson::Crude { samples, failures }),
            Working::Sorm { breitung, hohenbichler, .. } => {
                Some(WorkingJson::Sorm { breitung: breitung.ok(), hohenbichler: hohenbichler.ok() })
            }
            Working::Certain { .. }
            | Working::Normal { .. }
            | Working::Lognormal { .. }
            | Working::Threshold { .. }
            | Working::Interference { .. }
            | Working::Independent { .. }
            | Working::Bounds
            | Working::Fosm { .. }
            | Working::Form { .. }
            | Working::Series
            | Working::Importance { .. }
            | Working::Subset { .. } => None,
        };
        let point = |point| DesignPointJson::new(problem, point);
        Self {
            pf: estimate.pf,
            beta: estimate.beta,
            method: estimate.method.key(),
            trust: estimate.trust.key(),
            interval: estimate.interval.map(Interval::ends),
            reliability: normal::cdf(estimate.beta),
            evaluations: estimate.evaluations,
            working,
            design_points: estimate.working.design_points().map(|points| points.iter().map(point).collect()),
        }
    }
}

#[derive(Serialize)]
struct DesignPointJson<'a> {
    beta: f64,
    variables: Vec<VariableJson<'a>>,
}

#[derive(Serialize)]
struct VariableJson<'a> {
    name: &'a str,
    value: f64,
    unit: &'a str,
    importance: f64,
}

impl<'a> DesignPointJson<'a> {
    fn new(problem: &'a Problem, point: &DesignPoint) -> Self {
        let each = problem.variables.iter().zip(&point.x).zip(&point.alpha);
        let variables = each.map(|((variable, x), alpha)| VariableJson {
            name: &variable.name,
            value: x / variable.unit.factor,
            unit: &variable.unit.symbol,
            importance: alpha * alpha,
        });
        Self { beta: point.beta, variables: variables.collect() }
    }
}

#[derive(Serialize)]
struct DesignJson<'a> {
    name: &'a str,
    value: Size,
    continuous: f64,
    unit: &'a str,
    governing: &'a str,
    limits: Vec<Option<f64>>,
    #[serde(flatten)]
    results: ResultsJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    other_way: Option<OtherWayJson<'a>>,
    other_stretches: Vec<StretchJson>,
}

#[derive(Serialize)]
struct StretchJson {
    low: Option<Size>,
    high: Option<Size>,
    value: f64,
}

#[derive(Serialize)]
struct OtherWayJson<'a> {
    value: Size,
    #[serde(flatten)]
    results: ResultsJson<'a>,
}

/// A whole stock size is written without a decimal point.
#[derive(Serialize)]
#[serde(untagged)]
enum Size {
    Whole(i64),
    Real(f64),
}

impl<'a> DesignJson<'a> {
    fn new(problem: &'a Problem, goal: &Goal, design: &'a Design) -> Self {
        let constant = &problem.constants[goal.constant];
        let shown = |value: f64| value / constant.unit.factor;
        // A stock size must come back as it was written, not with the last bit that a change of unit leaves.
        let size = |value: f64| match show::rounded(shown(value), 13, f64::round) {
            _ if goal.candidates == Candidates::Continuous => Size::Real(shown(value)),
            whole if whole.fract() == 0.0 && whole.abs() < 1e15 => Size::Whole(whole as i64),
            size => Size::Real(size),
        };
        Self {
            name: &constant.name,
            value: size(design.value),
            continuous: shown(design.continuous),
            unit: &constant.unit.symbol,
            governing: &problem.modes[design.governing].name,
            limits: design.limits.iter().map(|limit| limit.map(shown)).collect(),
            results: ResultsJson::new(problem, &design.results),
            other_way: design.other_way.as_ref().map(|(value, there)| OtherWayJson {
                value: size(*value),
                results: ResultsJson::new(problem, there),
            }),
            other_stretches: (design.other_stretches.iter())
                .map(|stretch| StretchJson {
                    low: stretch.low.map(size),
                    high: stretch.high.map(size),
                    value: show::written_number(&constant.unit, stretch.value),
                })
                .collect(),
        }
    }
}
