//! The table of modes, which also picks the mode that the charts show.

use leptos::prelude::*;

use super::design::limit;
use super::{Badge, Pf};
use crate::app::state::State;
use crate::app::widgets::Name;
use crate::model::Problem;
use crate::solve::{Estimate, ModeResult, Moments, Report, Trust, show};
use crate::units::{Unit, number};

/// With more modes than this, the table keeps the most likely ones.
const MOST_ROWS: usize = 12;
const COLUMNS: usize = 7;
/// The columns from here on repeat the answer's figures unless there are several modes.
const SAFETY_FACTOR: usize = 3;
const QUANTITIES: [&str; SAFETY_FACTOR] = ["Stress", "Strength", "Margin"];
const PF: usize = 5;
const LIMIT: usize = 6;

#[component]
pub fn Modes() -> impl IntoView {
    let state = State::get();
    let table = move || {
        let answer = state.answer.get()?;
        table(state, &answer.model.problem, answer.report.as_ref().ok()?)
    };
    view! { <div class="mode-table" class:stale=move || !state.current()>{table}</div> }
}

fn table(state: State, problem: &Problem, report: &Report) -> Option<impl IntoView + use<>> {
    let results = &report.results;
    let (several, most_likely) = (results.modes.len() > 1, results.most_likely());
    let design = problem.goal.as_ref().zip(report.design.as_ref().and_then(|design| design.as_ref().ok()));

    let mut listed: Vec<usize> = (0..results.modes.len()).collect();
    if listed.len() > MOST_ROWS {
        listed.sort_by(|&a, &b| results.modes[a].estimate.beta.total_cmp(&results.modes[b].estimate.beta));
        listed.truncate(MOST_ROWS);
    }
    let rows = listed.iter().map(|&index| {
        let unit = problem.modes[index].sides.as_ref().map(|sides| sides.unit.clone()).unwrap_or_default();
        let mut cells = cells(&results.modes[index], &unit);
        if let Some((goal, design)) = design {
            cells[LIMIT] = design.limits[index].map_or("none".into(), |value| limit(problem, goal, value));
        }
        cells
    });
    let rows: Vec<_> = rows.collect();
    let columns: Vec<usize> = (0..if several { COLUMNS } else { SAFETY_FACTOR })
        .filter(|&column| rows.iter().any(|row| !row[column].is_empty()))
        .collect();
    if columns.is_empty() {
        return None;
    }

    let goal_name = design.map(|(goal, _)| problem.constants[goal.constant].name.clone()).unwrap_or_default();
    let heads = columns.iter().map(|&column| {
        let head = match column {
            0..SAFETY_FACTOR => view! { {QUANTITIES[column]} <small>"mean ± sd"</small> }.into_any(),
            SAFETY_FACTOR => "Safety factor".into_any(),
            PF => view! { <Pf /> }.into_any(),
            LIMIT => view! { "Limit on " <Name name=goal_name.clone() /> }.into_any(),
            _ => view! { <var>"β"</var> }.into_any(),
        };
        view! { <th scope="col" class=format!("number c{column}")>{head}</th> }
    });
    let row = |head: AnyView, cells: &[String; COLUMNS], trust: Trust, governs: bool| {
        let cells = columns.iter().map(|&column| {
            let badge = (column == PF && trust != results.system.trust).then(|| view! { <Badge trust /> });
            let governs = (column == LIMIT && governs).then(|| view! { <small>"governs"</small> });
            view! { <td class=format!("number c{column}")>{cells[column].clone()} {badge} {governs}</td> }
        });
        view! { <tr><th scope="row">{head}</th> {cells.collect_view()}</tr> }
    };
    let mut body = Vec::new();
    for (&index, cells) in listed.iter().zip(&rows) {
        let mode = &results.modes[index];
        let head = if several {
            picker(state, index, &mode.name, index == most_likely)
        } else {
            mode.name.clone().into_any()
        };
        body.push(row(
            head,
            cells,
            mode.estimate.trust,
            design.is_some_and(|(_, design)| design.governing == index),
        ));
    }
    if several {
        let head = match results.modes.len() {
            count if count > MOST_ROWS => format!("System of {count} modes, the likeliest above"),
            _ => "System (any mode)".into(),
        };
        body.push(row(head.into_any(), &probability_cells(&results.system), results.system.trust, false));
    }
    let moments = move || {
        let cells = &rows[listed.iter().position(|&index| index == state.mode.get())?];
        let known = (0..SAFETY_FACTOR).filter(|&column| !cells[column].is_empty()).map(|column| {
            let words = cells[column].clone();
            view! { <span><span class=format!("c{column}")>{QUANTITIES[column]}</span> " " {words}</span> }
        });
        let known: Vec<_> = known.collect();
        (!known.is_empty()).then(|| view! { {known} <span class="muted">"(mean ± sd)"</span> })
    };
    Some(view! {
        <div class="scrolls" role="group" aria-label="Failure modes" tabindex="0">
            <table class="modes" class:several=several class:designed=design.is_some()>
                <thead><tr><th scope="col">"Mode"</th> {heads.collect_view()}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
        <p class="moments" class:single=!several>{moments}</p>
    })
}

fn picker(state: State, index: usize, name: &str, most_likely: bool) -> AnyView {
    view! {
        <label title="Show this mode in the charts">
            <input
                type="radio"
                name="mode"
                prop:checked=move || state.mode.get() == index
                on:change=move |_| state.chosen_mode.set(Some(index))
            />
            <span>{name.to_string()} " " {most_likely.then(|| view! { <small class="likely">"most likely"</small> })}</span>
        </label>
    }
    .into_any()
}

fn cells(mode: &ModeResult, unit: &Unit) -> [String; COLUMNS] {
    let mut cells = probability_cells(&mode.estimate);
    for (cell, moments) in cells.iter_mut().zip([mode.stress, mode.strength, mode.margin]) {
        *cell = match moments {
            Some(Moments { mean, sd: 0.0 }) => unit.show(mean, 4),
            Some(Moments { mean, sd }) => format!("{} ± {}", number(mean / unit.factor, 4), unit.show(sd, 3)),
            None => String::new(),
        };
    }
    cells[SAFETY_FACTOR] = mode.safety_factor.map(|factor| number(factor, 3)).unwrap_or_default();
    cells
}

fn probability_cells(estimate: &Estimate) -> [String; COLUMNS] {
    let mut cells = <[String; COLUMNS]>::default();
    (cells[PF - 1], cells[PF]) = (show::beta(estimate), show::pf(estimate));
    cells
}
