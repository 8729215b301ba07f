//! What lies behind a row of the Methods table, and the bounds on a system.

use leptos::prelude::*;

use super::method_runs::{MethodRuns, RunStatus};
use super::table::{Heading, caution, note, table};
use crate::app::charts::{ChartView, Sampling, count, crude_chart};
use crate::app::picker::mode_name;
use crate::app::state::State;
use crate::model::{ModeId, Problem, VariableId};
use crate::numeric::Interval;
use crate::plot::convergence::{self, Run};
use crate::solve::{DesignPoint, Estimate, Formula, Method, Results, Working, show};
use crate::units::number;

/// The most variables, or modes, that get a column each.
const MAX_COLUMNS: usize = 8;

/// FORM's search leaves an irrelevant variable about this close to its median. It is then shown as the median.
const NEGLIGIBLE_Z: f64 = 1e-5;

fn description(method: Method) -> &'static str {
    match method {
        Method::Auto => {
            "Takes an exact solution if there is one, then crude Monte Carlo if it is cheap enough, and otherwise rare-event sampling checked by a second method."
        }
        Method::Exact => {
            "A closed form or a checked integral, used only where the formula's structure proves that it applies."
        }
        Method::Fosm => {
            "First-order second-moment: the margin's tangent at the mean, from means and standard deviations alone. It depends on how the formula is written."
        }
        Method::Form => {
            "First-order reliability method: replaces the limit state by its tangent plane at the nearest design point."
        }
        Method::Sorm => {
            "Second-order reliability method: corrects FORM for the limit state's curvature at the nearest design point."
        }
        Method::Mcs => {
            "Draws samples and counts those that fail. It assumes nothing, but needs about 400/pf samples to be within 10%."
        }
        Method::Is => {
            "Draws samples around the design points, where failures are common, and weights each by how likely it really is."
        }
        Method::Subset => {
            "Reaches a rare failure in stages, each a fairly likely step from the last, by Markov chains. It needs no design point."
        }
    }
}

#[component]
pub fn Details(runs: MethodRuns, mode: Memo<Option<ModeId>>, selected: RwSignal<Method>) -> impl IntoView {
    let state = State::get();
    let chart = Memo::new(move |_| {
        let (method, mode) = (selected.get(), mode.get());
        if method == Method::Mcs {
            return crude_chart(state, mode);
        }
        let (status, trusted) = (runs.of(method).read(), runs.of(Method::Auto).read());
        let run = match &*status {
            RunStatus::Running(stage, trace) if method.is_sampling() => {
                // A method works through all the modes in turn, and only the chosen one's run is shown.
                if state.modes.read().len() > 1 && mode.is_some() && stage.subject != mode_name(state, mode) {
                    return None;
                }
                let subject = stage.subject.as_deref().unwrap_or_default();
                Run { method, subject, trace, planned: 0, reference: None }
            }
            _ => {
                let estimate = status.estimate(mode).filter(|estimate| !estimate.trace.is_empty())?;
                let subject =
                    mode.map_or(Some("System"), |mode| Some(&status.results()?.modes.get(mode)?.name))?;
                let reference = trusted.estimate(mode).filter(|_| method != Method::Auto);
                Run { method: estimate.method, subject, trace: &estimate.trace, planned: 0, reference }
            }
        };
        Some(convergence::chart(&run))
    });
    let has_chart = Memo::new(move |_| chart.read().is_some());
    let working = move || {
        let model = state.model.get_untracked()?;
        Some(working(&model.problem, runs.of(selected.get()).read().estimate(mode.get())?))
    };
    let in_use = move || state.method.get() == selected.get();
    view! {
        <div class="method-details">
            <div class="chart-head">
                <h3>{move || selected.get().title()}</h3>
                <button class="small" aria-pressed=move || in_use().to_string() on:click=move |_| state.use_method(selected.get_untracked())>
                    {move || if in_use() { "Gives the answer" } else { "Use for the answer" }}
                </button>
            </div>
            {move || note(description(selected.get()).into())}
            {move || has_chart.get().then(|| view! { <ChartView chart pending=false.into() class="method-trace" /> })}
            {move || (selected.get() == Method::Mcs).then(Sampling)}
            <div class:stale=state.broken>{working}</div>
        </div>
    }
}

fn span(Interval { low, high }: Interval) -> String {
    format!("{} to {}", number(low, 4), number(high, 4))
}

fn working(problem: &Problem, estimate: &Estimate) -> Vec<AnyView> {
    let mut views: Vec<AnyView> =
        estimate.warnings.iter().map(|warning| caution(warning.to_string())).collect();
    match &estimate.working {
        Working::Form { points } => views.push(design_points(problem, points)),
        Working::Sorm { points, curvatures, breitung, hohenbichler } => {
            let mut rows = Vec::new();
            let mut reasons = Vec::new();
            let tvedt: Formula = Ok(estimate.pf);
            for (name, formula) in [("Breitung", breitung), ("Hohenbichler", hohenbichler), ("Tvedt", &tvedt)]
            {
                rows.push((
                    Heading::Words(name.into()),
                    vec![formula.as_ref().map_or("does not apply".into(), |pf| number(*pf, 4))],
                ));
                reasons.extend(formula.err().map(|reason| caution(reason.to_string())));
            }
            views.push(table("The three formulas", &["Formula", "pf"], rows));
            views.extend(reasons);
            let listed: Vec<String> = curvatures
                .iter()
                .take(MAX_COLUMNS)
                .map(|curvature| number((curvature * 1e6).round() / 1e6, 3))
                .collect();
            let more = if curvatures.len() > listed.len() { " and more" } else { "" };
            views.extend(
                (!listed.is_empty())
                    .then(|| note(format!("Principal curvatures: {}{more}.", listed.join(", ")))),
            );
            views.push(design_points(problem, points));
        }
        Working::Importance { points, samples, failures, .. } => {
            views.push(note(format!("Of {} samples, {} failed.", count(*samples), count(*failures))));
            views.extend((!points.is_empty()).then(|| design_points(problem, points)));
        }
        Working::Subset { runs, samples_per_level, levels, .. } => {
            let samples = count(*samples_per_level as u64);
            views.push(note(format!(
                "{runs} independent runs of {samples} samples a level. The first had {} levels.",
                levels.len()
            )));
        }
        Working::Certain { .. }
        | Working::Normal { .. }
        | Working::Lognormal { .. }
        | Working::Threshold { .. }
        | Working::Interference { .. }
        | Working::Independent { .. }
        | Working::Bounds
        | Working::Fosm { .. }
        | Working::Series
        | Working::Crude { .. } => {}
    }
    if !estimate.checks.is_empty() {
        let rows = estimate.checks.iter().map(|check| {
            let verdict = if check.agrees { "agrees" } else { "disagrees" };
            (
                Heading::Words(check.method.name().into()),
                vec![number(check.pf, 3), span(check.interval), verdict.into()],
            )
        });
        views.push(table("Checks", &["Method", "pf", "95% interval", "Verdict"], rows.collect()));
    }
    views
}

/// A row for each point, with the values of the variables that matter most at any of them.
fn design_points(problem: &Problem, points: &[DesignPoint]) -> AnyView {
    let weights: Vec<f64> = (0..problem.variables.len())
        .map(|index| {
            points
                .iter()
                .filter_map(|point| point.alpha.get(index))
                .fold(0.0, |most, alpha| alpha.abs().max(most))
        })
        .collect();
    let leading = |index: &usize| {
        weights[*index] > 0.0
            && weights.iter().filter(|other| **other > weights[*index]).count() < MAX_COLUMNS
    };
    let shown: Vec<usize> = (0..weights.len()).filter(leading).take(MAX_COLUMNS).collect();
    let mut columns = vec!["Point", "β", "Φ(−β)"];
    columns.extend(shown.iter().map(|&index| problem.variables[VariableId::from(index)].name.as_str()));
    let row = |(rank, point): (usize, &DesignPoint)| {
        let mut cells = vec![number(point.beta, 4), number(crate::dist::normal::sf(point.beta), 3)];
        let value = |index: usize| {
            if point.z.get(index)?.abs() < NEGLIGIBLE_Z {
                Some(problem.joint.marginals[index].at_normal(0.0))
            } else {
                point.x.get(index).copied()
            }
        };
        cells.extend(shown.iter().filter_map(|&index| {
            Some(problem.variables[VariableId::from(index)].unit.show(value(index)?, 4))
        }));
        let name = if rank == 0 { "Nearest".into() } else { (rank + 1).to_string() };
        (Heading::Words(if point.on_kink { name + ", at a corner" } else { name }), cells)
    };
    table("Design points", &columns, points.iter().enumerate().map(row).collect())
}

/// The bounds on a system of several modes beside its pf, and the modes' correlation.
pub fn system(results: &Results) -> Vec<AnyView> {
    let Some(bounds) = &results.bounds else { return Vec::new() };
    let row = |name: &str, value: String| (Heading::Words(name.into()), vec![value]);
    let mut rows =
        vec![row("Trusted result", show::pf(&results.system)), row("Simple bounds", span(bounds.simple))];
    rows.extend(bounds.ditlevsen.map(|ends| row("Ditlevsen's bounds", span(ends))));
    let mut views = vec![table("The system fails if any mode does", &["Source", "pf"], rows)];
    if bounds.correlation.is_empty() {
        views.push(note(
            "Ditlevsen's bounds and the modes' correlation need a design point of every mode.".into(),
        ));
        return views;
    }
    let numbers: Vec<String> =
        (1..=bounds.correlation.len().min(MAX_COLUMNS)).map(|mode| mode.to_string()).collect();
    let columns: Vec<&str> = ["Mode"].into_iter().chain(numbers.iter().map(String::as_str)).collect();
    let rows = results.modes.iter().zip(&bounds.correlation).zip(&numbers).map(|((mode, row), place)| {
        let cells = row.iter().take(MAX_COLUMNS).map(|rho| number((rho * 1e3).round() / 1e3, 3));
        (Heading::Words(format!("{place}. {}", mode.name)), cells.collect())
    });
    let caption = if results.modes.len() > MAX_COLUMNS {
        "Correlation of the first modes"
    } else {
        "Correlation of the modes"
    };
    views.push(table(caption, &columns, rows.collect()));
    views.push(note(
        "Ditlevsen's bounds and the correlation treat each mode as a plane at its design point, which is approximate unless it is linear in normal variables.".into(),
    ));
    views
}
