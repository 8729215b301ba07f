//! The What matters tab: importance factors, the design point, partial factors and sensitivities.

use leptos::prelude::*;

use super::table::{Heading, caution, note, table};
use crate::app::charts::{ChartView, LiveJob};
use crate::app::picker::mode_picker;
use crate::app::state::State;
use crate::model::{ConstantId, Problem, VariableId};
use crate::plot::importance;
use crate::solve::{NoAnswer, Sensitivity, Trust, show};
use crate::units::{Unit, number};
use crate::worker::{Job, Outcome};

/// If FORM's β differs from the answer's by more than this, its design point describes the failure poorly.
const MAX_BETA_DIFFERENCE: f64 = 0.15;

#[component]
pub fn WhatMatters() -> impl IntoView {
    let state = State::get();
    let live_job = LiveJob::new(Box::new(move || {
        Some((state.model.get()?, Job::Sensitivity { mode: state.mode.get() }))
    }));
    let found = move || {
        let reply = live_job.reply.read();
        let reply = reply.as_ref()?;
        match (&reply.job, &reply.outcome) {
            (Job::Sensitivity { mode }, Ok(Outcome::Sensitivity(found))) => {
                Some((reply.model.clone(), *mode, found.clone()))
            }
            _ => None,
        }
    };
    let chart = Memo::new(move |_| {
        let (model, mode, sensitivity) = found()?;
        Some(importance::chart(&model.problem, mode, &sensitivity.ok()?))
    });
    let refused = Memo::new(move |_| found()?.2.err());
    let bars = move || chart.read().as_ref().map_or(3, |chart| chart.panels[0].marks.len()).to_string();
    let doubt = move || {
        let beta = found().filter(|_| !live_job.pending.get())?.2.ok()?.point.beta;
        let trusted = state.modes.read().get(state.mode.get())?.clone()?.estimate;
        (trusted.trust != Trust::Bound && (beta - trusted.beta).abs() > MAX_BETA_DIFFERENCE).then(|| {
            caution(format!(
                "These figures hold at the nearest design point, where β = {}. The answer has β = {}, so that point tells only part of the story.",
                number(beta, 3),
                show::beta(&trusted)
            ))
        })
    };
    view! {
        <div class="row">{mode_picker(state)}</div>
        {live_job.failure()}
        {move || refused.get().map(|reason: NoAnswer| caution(format!("These figures need a design point. {reason}")))}
        {doubt}
        <div hidden=move || refused.read().is_some() style=("--bars", bars)>
            <ChartView chart pending=live_job.pending.into() class="importance" />
        </div>
        <div class:stale=state.broken class:pending=live_job.pending>
            {move || found().and_then(|(model, _, sensitivity)| Some(tables(&model.problem, &sensitivity.ok()?)))}
        </div>
    }
}

/// A rate of change of beta, for each of `unit`.
fn rate(by_si: Option<f64>, unit: &Unit) -> String {
    let per = if unit.symbol.is_empty() { "" } else { " per " };
    by_si.map_or("–".into(), |rate| format!("{}{per}{}", signed(rate * unit.factor), unit.pretty()))
}

fn signed(value: f64) -> String {
    format!("{}{}", if value > 0.0 { "+" } else { "" }, number(value, 3))
}

fn tables(problem: &Problem, sensitivity: &Sensitivity) -> Vec<AnyView> {
    let variable = |index: VariableId| {
        let (variable, found) = (&problem.variables[index], &sensitivity.variables[index]);
        let cells = vec![
            importance::percent(found.importance),
            variable.unit.show(problem.marginal(index).mean(), 4),
            variable.unit.show(sensitivity.point.x[index.index()], 4),
            found.partial_factor.map_or("–".into(), |factor| number(factor, 3)),
            rate(found.beta_by_mean, &variable.unit),
            rate(found.beta_by_sd, &variable.unit),
        ];
        (Heading::Name(variable.name.clone(), variable.description.clone()), cells)
    };
    let constant = |&(index, by_si): &(ConstantId, f64)| {
        let constant = &problem.constants[index];
        let cells = vec![
            constant.unit.show(constant.value, 4),
            rate(Some(by_si), &constant.unit),
            signed(by_si * constant.value / 100.0),
        ];
        (Heading::Name(constant.name.clone(), constant.description.clone()), cells)
    };
    let columns = ["Variable", "Importance", "Mean", "Design value", "Partial factor", "∂β/∂mean", "∂β/∂sd"];
    let mut views = vec![
        table("Variables", &columns, importance::ranking(sensitivity).into_iter().map(variable).collect()),
        note(
            "The design values are the likeliest way to fail. A partial factor is the design value over the mean for a \
             load, and the mean over the design value for a resistance."
                .into(),
        ),
    ];
    let constants: Vec<_> =
        sensitivity.constants.iter().filter(|entry| entry.1 != 0.0).map(constant).collect();
    if !constants.is_empty() {
        views.push(table(
            "Constants",
            &["Constant", "Value", "∂β/∂constant", "Change in β for +1%"],
            constants,
        ));
    }
    views
}
