//! The table of modes, which also picks the mode that the charts show.

use leptos::prelude::*;

use super::labels::{Badge, Pf};
use crate::app::state::State;
use crate::app::widgets::Name;
use crate::model::{ModeId, Problem};
use crate::solve::{Estimate, ModeResult, Moments, Report, Trust, show};
use crate::units::{Unit, number};

/// With more modes than this, the table keeps the most likely ones.
const MAX_ROWS: usize = 12;
const COLUMNS: usize = 7;
/// The columns from here on repeat the answer's figures unless there are several modes.
const SAFETY_FACTOR: usize = 3;
const QUANTITIES: [&str; SAFETY_FACTOR] = ["Stress", "Strength", "Margin"];
const BETA: usize = 4;
const PF: usize = 5;
const LIMIT: usize = 6;

/// The table's structure, without its numbers. Rebuilding the table is too slow for a drag, so that happens only
/// when this changes.
#[derive(Clone, PartialEq)]
struct TableLayout {
    columns: Vec<usize>,
    rows: Vec<ModeRow>,
    /// The constant of the design, if there is one.
    design_variable: Option<String>,
}

#[derive(Clone, Default, PartialEq)]
struct ModeRow {
    /// None for the system.
    mode: Option<ModeId>,
    name: String,
    most_likely: bool,
    governs: bool,
    /// Set only if it differs from the system's.
    trust: Option<Trust>,
    /// For each of [`QUANTITIES`].
    has_moments: [bool; SAFETY_FACTOR],
}

type Cells = [String; COLUMNS];
type Contents = Memo<Option<(TableLayout, Vec<Cells>)>>;

#[component]
pub fn Modes() -> impl IntoView {
    let state = State::get();
    let contents = Memo::new(move |_| {
        let answer = state.answer.get()?;
        contents(&answer.model.problem, answer.report.as_ref().ok()?)
    });
    let layout = Memo::new(move |_| Some(contents.read().as_ref()?.0.clone()));
    let table = move || Some(table(state, layout.get()?, contents));
    view! { <div class="mode-table" class:stale=move || !state.current()>{table}</div> }
}

fn contents(problem: &Problem, report: &Report) -> Option<(TableLayout, Vec<Cells>)> {
    let results = &report.results;
    let count = results.modes.len();
    let design = problem.goal.as_ref().zip(report.design.as_ref().and_then(|design| design.as_ref().ok()));

    let mut listed: Vec<ModeId> = results.modes.keys().collect();
    if count > MAX_ROWS {
        listed.sort_by(|&a, &b| results.modes[a].estimate.beta.total_cmp(&results.modes[b].estimate.beta));
        listed.truncate(MAX_ROWS);
    }
    let (mut rows, mut numbers, most_likely) = (Vec::new(), Vec::new(), results.most_likely());
    for index in listed {
        let mode = &results.modes[index];
        let unit = problem.modes[index].sides.as_ref().map(|sides| sides.unit.clone()).unwrap_or_default();
        let cells = numbers.push_mut(cells(mode, &unit));
        if let Some((goal, design)) = design {
            cells[LIMIT] =
                design.limits[index].map_or("none".into(), |value| show::limit(problem, goal, design, value));
        }
        rows.push(ModeRow {
            mode: Some(index),
            name: mode.name.clone(),
            most_likely: index == most_likely,
            governs: design.is_some_and(|(_, design)| design.governing == index),
            trust: Some(mode.estimate.trust).filter(|trust| *trust != results.system.trust),
            has_moments: [mode.stress, mode.strength, mode.margin].map(|moments| moments.is_some()),
        });
    }
    let columns: Vec<usize> = (0..if count > 1 { COLUMNS } else { SAFETY_FACTOR })
        .filter(|&column| numbers.iter().any(|cells| !cells[column].is_empty()))
        .collect();
    if count > 1 {
        let name = match count {
            ..=MAX_ROWS => "System (any mode)".into(),
            _ => format!("System of {count} modes, the likeliest above"),
        };
        rows.push(ModeRow { name, ..ModeRow::default() });
        numbers.push(probability_cells(&results.system));
    }
    let design_variable = design.map(|(goal, _)| problem.constants[goal.constant].name.clone());
    (!columns.is_empty()).then_some((TableLayout { columns, rows, design_variable }, numbers))
}

fn table(
    state: State,
    TableLayout { columns, rows, design_variable }: TableLayout,
    contents: Contents,
) -> impl IntoView {
    let several = rows.len() > 1;
    let number = move |row: usize, column: usize| Some(contents.read().as_ref()?.1.get(row)?[column].clone());
    let heads = columns.iter().map(|&column| {
        let head = match column {
            0..SAFETY_FACTOR => view! { {QUANTITIES[column]} <small>"mean ± sd"</small> }.into_any(),
            SAFETY_FACTOR => "Safety factor".into_any(),
            PF => view! { <Pf /> }.into_any(),
            LIMIT => {
                view! { "Limit on " <Name name=design_variable.clone().unwrap_or_default() /> }.into_any()
            }
            _ => view! { <var>"β"</var> }.into_any(),
        };
        view! { <th scope="col" class=format!("number c{column}")>{head}</th> }
    });
    let body = rows.iter().enumerate().map(|(place, row)| {
        let head = match row.mode.filter(|_| several) {
            Some(index) => picker(state, index, &row.name, row.most_likely),
            None => row.name.clone().into_any(),
        };
        let cells = columns.iter().map(|&column| {
            let badge = row.trust.filter(|_| column == PF).map(|trust| view! { <Badge trust /> });
            let governs = (column == LIMIT && row.governs).then(|| view! { <small>"governs"</small> });
            view! { <td class=format!("number c{column}")>{move || number(place, column)} {badge} {governs}</td> }
        });
        view! { <tr><th scope="row">{head}</th> {cells.collect_view()}</tr> }
    });
    let (heads, body) = (heads.collect_view(), body.collect_view());
    let moments = move || {
        let (place, row) = rows.iter().enumerate().find(|(_, row)| row.mode == Some(state.mode.get()))?;
        let known = (0..SAFETY_FACTOR).filter(|&column| row.has_moments[column]).map(|column| {
            let words = move || number(place, column);
            view! { <span><span class=format!("c{column}")>{QUANTITIES[column]}</span> " " {words}</span> }
        });
        let known: Vec<_> = known.collect();
        (!known.is_empty()).then(|| view! { {known} <span class="muted">"(mean ± sd)"</span> })
    };
    view! {
        <div class="scrolls" role="group" aria-label="Failure modes" tabindex="0">
            <table class="modes" class:several=several class:designed=design_variable.is_some()>
                <thead><tr><th scope="col">"Mode"</th> {heads}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
        <p class="moments" class:single=!several>{moments}</p>
    }
}

fn picker(state: State, index: ModeId, name: &str, most_likely: bool) -> AnyView {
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

fn cells(mode: &ModeResult, unit: &Unit) -> Cells {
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

fn probability_cells(estimate: &Estimate) -> Cells {
    let mut cells = Cells::default();
    (cells[BETA], cells[PF]) = (show::beta(estimate), show::pf(estimate));
    cells
}
