//! The table of modes, which also picks the mode that the charts show.

use leptos::prelude::*;

use super::design::Written;
use super::labels::{Badge, Pf};
use crate::app::state::State;
use crate::app::widgets::Name;
use crate::model::{ModeId, Problem};
use crate::solve::{Estimate, ModeResult, Moments, Report, Trust, sampled_moments, show};
use crate::units::number;

/// With more modes than this, the table keeps the most likely ones.
const MAX_ROWS: usize = 12;
const COLUMNS: usize = 7;
/// The columns from here on repeat the answer's figures unless there are several modes.
const SAFETY_FACTOR: usize = 3;
const QUANTITIES: [&str; SAFETY_FACTOR] = ["Stress", "Strength", "Margin"];
/// The same, for a mode that does not compare stresses.
const OTHER_QUANTITIES: [&str; SAFETY_FACTOR] = ["Demand", "Capacity", "Margin"];
const BETA: usize = 4;
const PF: usize = 5;
const LIMIT: usize = 6;
const APPROXIMATELY: &str = "≈";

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
    is_not_stress: bool,
}

fn quantities(is_not_stress: bool) -> [&'static str; SAFETY_FACTOR] {
    if is_not_stress { OTHER_QUANTITIES } else { QUANTITIES }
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
    let moments = moments(problem, report, &listed);
    for (index, moments) in listed.into_iter().zip(moments) {
        let mode = &results.modes[index];
        let has_moments = moments.each_ref().map(|text| !text.is_empty());
        let cells = numbers.push_mut(cells(mode, moments));
        if let Some((goal, design)) = design {
            cells[LIMIT] =
                design.limits[index].map_or("none".into(), |value| show::limit(problem, goal, design, value));
        }
        rows.push(ModeRow {
            mode: Some(index),
            name: mode.name.clone(),
            most_likely: index == most_likely && !problem.settings.alternatives,
            governs: design.is_some_and(|(_, design)| design.governing == index),
            trust: Some(mode.estimate.trust).filter(|trust| *trust != results.system.trust),
            has_moments,
            is_not_stress: problem.modes[index].sides.as_ref().is_some_and(|sides| !sides.are_stresses()),
        });
    }
    let columns: Vec<usize> = (0..if count > 1 { COLUMNS } else { SAFETY_FACTOR })
        .filter(|&column| numbers.iter().any(|cells| !cells[column].is_empty()))
        .collect();
    if count > 1 && !problem.settings.alternatives {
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
    let (several, has_system) = (rows.len() > 1, rows.iter().any(|row| row.mode.is_none()));
    let number = move |row: usize, column: usize| Some(contents.read().as_ref()?.1.get(row)?[column].clone());
    let names = quantities(rows.iter().any(|row| row.is_not_stress));
    let heads = columns.iter().map(|&column| {
        let head = match column {
            0..SAFETY_FACTOR => view! { {names[column]} <small>"mean ± sd"</small> }.into_any(),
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
            view! { <span><span class=format!("c{column}")>{quantities(row.is_not_stress)[column]}</span> " " {words}</span> }
        });
        let known: Vec<_> = known.collect();
        (!known.is_empty()).then(|| view! { {known} <span class="muted">"(mean ± sd)"</span> })
    };
    let is_sampled = move || {
        let is_approximate = |cells: &Cells| cells.iter().any(|cell| cell.starts_with(APPROXIMATELY));
        contents.read().as_ref().is_some_and(|(_, rows)| rows.iter().any(is_approximate))
    };
    let written = move || {
        let written = Written::of(&state.answer.get()?.model.problem)?;
        Some(view! { <small>"at your " {written.view()}</small> })
    };
    view! {
        <div class="scrolls" role="group" aria-label="Failure modes" tabindex="0">
            <table class="modes" class:several=several class:system=has_system class:designed=design_variable.is_some()>
                <thead><tr><th scope="col">"Mode" {written}</th> {heads}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
        <p class="moments" class:single=!several>{moments}</p>
        <p class="footnote" hidden=move || !is_sampled()>{APPROXIMATELY} " marks a mean and sd estimated from samples, where the formula is not linear."</p>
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

/// For each listed mode, "mean ± sd" of each of [`QUANTITIES`], or nothing where it has none.
fn moments(problem: &Problem, report: &Report, listed: &[ModeId]) -> Vec<[String; SAFETY_FACTOR]> {
    // Each quantity's exact moments, or else the node to sample.
    let sources = |index: ModeId| {
        let (mode, result) = (&problem.modes[index], &report.results.modes[index]);
        let sides = mode.sides.as_ref().filter(|sides| !sides.general);
        [
            (result.stress, sides.map(|sides| sides.stress)),
            (result.strength, sides.map(|sides| sides.strength)),
            (result.margin, mode.sides.as_ref().map(|_| mode.margin)),
        ]
        .map(|(exact, node)| (exact, node.filter(|_| exact.is_none())))
    };
    let nodes: Vec<_> =
        listed.iter().flat_map(|&index| sources(index)).filter_map(|(_, node)| node).collect();
    let mut sampled = sampled_moments(problem, &nodes).into_iter();
    let row = |&index: &ModeId| {
        let unit = problem.modes[index].sides.as_ref().map(|sides| sides.unit.clone()).unwrap_or_default();
        sources(index).map(|(exact, node)| match (exact, node.and_then(|_| sampled.next()?)) {
            (Some(Moments { mean, sd: 0.0 }), _) => unit.show(mean, 4),
            (Some(Moments { mean, sd }), _) => {
                format!("{} ± {}", number(mean / unit.factor, 4), unit.show(sd, 3))
            }
            (None, Some(Moments { mean, sd })) => {
                // The mean's error is a small share of the sd, so it ends at the sd's second digit.
                let last_digit = libm::exp10(libm::log10(sd / unit.factor).floor() - 1.0);
                let mean = mean / unit.factor;
                let mean = if sd > 0.0 { (mean / last_digit).round() * last_digit } else { mean };
                format!("{APPROXIMATELY} {} ± {}", number(mean, 6), unit.show(sd, 2))
            }
            (None, None) => String::new(),
        })
    };
    listed.iter().map(row).collect()
}

fn cells(mode: &ModeResult, moments: [String; SAFETY_FACTOR]) -> Cells {
    let mut cells = probability_cells(&mode.estimate);
    cells[..SAFETY_FACTOR].clone_from_slice(&moments);
    cells[SAFETY_FACTOR] = mode.safety_factor.map(|factor| number(factor, 3)).unwrap_or_default();
    cells
}

fn probability_cells(estimate: &Estimate) -> Cells {
    let mut cells = Cells::default();
    (cells[BETA], cells[PF]) = (show::beta(estimate), show::pf(estimate));
    cells
}
