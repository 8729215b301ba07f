//! The design goal, as a sentence to fill in.

use leptos::prelude::*;

use super::field::{RowHandle, options};
use super::layout::{line, word};
use super::number::number;
use super::row::{Kind, Role};
use crate::app::widgets::Select;
use crate::units::plain;

const SIZES: [(&str, &str); 4] =
    [("", "any value"), ("integer", "a whole number"), ("step", "in steps of"), ("among", "one of")];
const MEASURES: [(&str, &str); 3] =
    [("pf <=", "pf ≤"), ("reliability >=", "reliability ≥"), ("beta >=", "β ≥")];

/// The pf of a new goal, and its β. It stands in while the sheet has no valid goal.
const DEFAULT_TARGET: (f64, f64) = (1e-4, 3.719);

pub fn fields(row: RowHandle) -> Vec<AnyView> {
    let constants = Signal::derive(move || {
        row.names(Kind::Constant).into_iter().map(|name| (name.clone(), name)).collect()
    });
    let listed = Memo::new(move |_| !row.get(Role::Sizes).is_empty());
    vec![
        line(vec![
            word("Find the"),
            row.choice(Role::Sense, options(&[("min", "smallest"), ("max", "largest")]).into()),
            row.choice(Role::Name, constants),
            row.remove(),
        ]),
        line(vec![
            word("that is"),
            sizes(row),
            (move || listed.get().then(|| row.text(Role::SizeList, "formula"))).into_any(),
        ]),
        line(vec![
            word("so that"),
            row.choice(Role::System, options(&[("", "each mode’s"), ("system", "the system’s")]).into()),
            measure(row),
            number(row, Role::Text),
        ]),
        line(vec![
            word("between"),
            number(row, Role::Low),
            word("and"),
            number(row, Role::High),
            word("(optional)"),
        ]),
    ]
}

fn sizes(row: RowHandle) -> AnyView {
    let value = Signal::derive(move || {
        [row.get(Role::Sizes), row.get(Role::Integer)]
            .into_iter()
            .find(|word| !word.is_empty())
            .unwrap_or_default()
    });
    let pick = move |kind: String| {
        let (integer, sizes) = if kind == "integer" { ("integer", "") } else { ("", kind.as_str()) };
        let list = if sizes.is_empty() { "" } else { "1" };
        row.set(&[(Role::Integer, integer), (Role::Sizes, sizes), (Role::SizeList, list)]);
    };
    view! { <Select label="Allowed values" options=options(&SIZES) value pick=Callback::new(pick) /> }
        .into_any()
}

/// The same target is restated in the measure picked.
fn measure(row: RowHandle) -> AnyView {
    let pick = move |measure: String| {
        let goal = row.state.model.get_untracked().and_then(|model| model.problem.goal.clone());
        let (pf, beta) = goal.map_or(DEFAULT_TARGET, |goal| (goal.pf, goal.beta));
        let target = match MEASURES.iter().position(|known| known.0 == measure) {
            Some(0) => plain(pf, 3),
            Some(1) => plain(100.0 * (1.0 - crate::solve::show::rounded(pf, 3, f64::round)), 15) + "%",
            _ => plain(beta, 4),
        };
        row.set(&[(Role::Sign, &measure), (Role::Text, &target)]);
    };
    let value = Signal::derive(move || row.get(Role::Sign));
    view! { <Select label="Measure" options=options(&MEASURES) value pick=Callback::new(pick) /> }.into_any()
}
