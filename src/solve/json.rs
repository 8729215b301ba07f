//! The results as a JSON document. Its keys are promised: add to them, and never change one.

use serde_json::{Map, Value, json};

use super::{Design, Estimate, Formula, ModeResult, Moments, Report, Results, Working, show};
use crate::dist::normal;
use crate::model::{Candidates, Mode, Model, Problem};

const VERSION: u32 = 1;

pub fn json(model: &Model, report: &Report) -> String {
    let problem = &model.problem;
    let mut document = object(json!({ "version": VERSION }));
    document.extend(results(problem, &report.results));
    if let Some(Ok(found)) = &report.design {
        document.insert("design".into(), design(problem, found));
    }
    document.insert("warnings".into(), super::warnings(model, report).into());
    format!("{:#}", Value::Object(document))
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(map) = value { map } else { Map::new() }
}

fn results(problem: &Problem, results: &Results) -> Map<String, Value> {
    let modes: Vec<Value> = problem
        .modes
        .iter()
        .zip(&results.modes)
        .map(|(stated, result)| mode(problem, stated, result))
        .collect();
    let mut system = estimate(problem, &results.system);
    if let Some(bounds) = &results.bounds {
        system.extend(object(json!({
            "simple_bounds": bounds.simple,
            "ditlevsen_bounds": bounds.ditlevsen,
            "mode_correlation": bounds.correlation,
        })));
    }
    object(
        json!({ "modes": modes, "system": system, "most_likely": results.modes[results.most_likely()].name }),
    )
}

fn mode(problem: &Problem, stated: &Mode, result: &ModeResult) -> Value {
    let mut keys = object(json!({ "name": result.name }));
    keys.extend(estimate(problem, &result.estimate));
    if let Some(sides) = &stated.sides {
        let factor = sides.unit.factor;
        let moments = |moments: Option<Moments>| {
            moments.map(|m| json!({ "mean": m.mean / factor, "sd": m.sd / factor }))
        };
        keys.extend(object(json!({
            "unit": sides.unit.symbol,
            "stress": moments(result.stress),
            "strength": moments(result.strength),
            "margin": moments(result.margin),
            "safety_factor": result.safety_factor,
        })));
    }
    Value::Object(keys)
}

fn estimate(problem: &Problem, estimate: &Estimate) -> Map<String, Value> {
    let mut keys = object(json!({
        "pf": estimate.pf,
        "beta": estimate.beta,
        "method": estimate.method.key(),
        "trust": estimate.trust.key(),
        "interval": estimate.interval,
        "reliability": normal::cdf(estimate.beta),
        "evaluations": estimate.evaluations,
    }));
    let value = |formula: &Formula| formula.as_ref().ok().copied();
    keys.extend(object(match &estimate.working {
        Working::Crude { samples, failures } => json!({ "samples": samples, "failures": failures }),
        Working::Sorm { breitung, hohenbichler, .. } => {
            json!({ "breitung": value(breitung), "hohenbichler": value(hohenbichler) })
        }
        _ => Value::Null,
    }));
    if let Working::Form { points } | Working::Sorm { points, .. } | Working::Importance { points, .. } =
        &estimate.working
    {
        let describe = |point: &super::DesignPoint| {
            let variables = problem.variables.iter().zip(&point.x).zip(&point.alpha).map(|((variable, x), alpha)| {
                json!({ "name": variable.name, "value": x / variable.unit.factor, "unit": variable.unit.symbol, "importance": alpha * alpha })
            });
            json!({ "beta": point.beta, "variables": variables.collect::<Vec<_>>() })
        };
        keys.insert("design_points".into(), points.iter().map(describe).collect());
    }
    keys
}

fn design(problem: &Problem, design: &Design) -> Value {
    let Some(goal) = &problem.goal else { return Value::Null };
    let constant = &problem.constants[goal.constant];
    let shown = |value: f64| value / constant.unit.factor;
    // A stock size must come back as it was written, not with the last bit that a change of unit leaves.
    let size = |value: f64| match show::rounded(shown(value), 13, f64::round) {
        _ if goal.candidates == Candidates::Continuous => json!(shown(value)),
        whole if whole.fract() == 0.0 && whole.abs() < 1e15 => json!(whole as i64),
        size => json!(size),
    };
    let mut keys = object(json!({
        "name": constant.name,
        "value": size(design.value),
        "continuous": shown(design.continuous),
        "unit": constant.unit.symbol,
        "governing": problem.modes[design.governing].name,
        "limits": design.limits.iter().map(|limit| limit.map(shown)).collect::<Vec<_>>(),
    }));
    keys.extend(results(problem, &design.results));
    if let Some((value, there)) = &design.other_way {
        let mut other = object(json!({ "value": size(*value) }));
        other.extend(results(problem, there));
        keys.insert("other_way".into(), Value::Object(other));
    }
    Value::Object(keys)
}
