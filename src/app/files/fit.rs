//! The fit dialog: paste or open data, compare the families, and write one into the sheet.

use std::sync::Arc;

use leptos::prelude::*;

use super::fitting::Fitting;
use crate::app::charts::ChartView;
use crate::app::widgets::{Message, Select};
use crate::plot::Chart;
use crate::units::number;
use crate::worker::files::{Fitted, Table};

#[component]
pub fn FitDialog(fitting: Fitting, pick: Callback<()>) -> impl IntoView {
    // The sheet may have changed since the dialog was last open.
    if !fitting.busy.get_untracked() {
        fitting.fit();
    }
    on_cleanup(move || {
        fitting.stop();
        fitting.busy.try_set(false);
    });
    let paste = move |event| {
        let text = event_target_value(&event);
        fitting.text.set(text.clone());
        fitting.load(String::new(), text.into_bytes());
    };
    // Beside a file's results, an example would be taken for its data.
    let placeholder = move || match fitting.file.read().is_empty() {
        true => "Paste a column:\n\nSy (MPa)\n352.1\n338.7\n361.4",
        false => "Or paste a column",
    };
    let table = Signal::derive(move || fitting.table.get()?.ok());
    let has_table = Memo::new(move |_| table.read().is_some());
    let results = move || match fitting.table.get() {
        None => notice(
            "muted",
            "Normal, lognormal, Weibull, Gumbel and gamma distributions are fitted by maximum likelihood. A header such as `Sy (MPa)` gives the name and the unit. The data stays on this device.",
        ),
        Some(Err(reason)) => notice("error", &reason),
        Some(Ok(table)) => results(fitting, &table),
    };
    view! {
        <div class="fit">
            <div class="fit-data">
                <textarea
                    aria-label="Test data"
                    placeholder=placeholder
                    spellcheck="false"
                    wrap="off"
                    prop:value=fitting.text
                    on:input=paste
                ></textarea>
                <button on:click=move |_| pick.run(())>"Open CSV, TSV or xlsx…"</button>
                <span class="muted">{fitting.file}</span>
                {move || has_table.get().then(|| choices(fitting, table))}
            </div>
            <div class="fit-results" class:pending=fitting.busy aria-busy=move || fitting.busy.get().to_string()>
                {results}
            </div>
        </div>
    }
}

fn notice(class: &'static str, text: &str) -> AnyView {
    view! { <p class=class role=(class == "error").then_some("alert")><Message text /></p> }.into_any()
}

fn choices(fitting: Fitting, table: Signal<Option<Arc<Table>>>) -> impl IntoView {
    let columns = Signal::derive(move || {
        let titles = table.get().map(|table| table.columns.clone()).unwrap_or_default();
        titles.into_iter().enumerate().map(|(index, title)| (index.to_string(), title)).collect::<Vec<_>>()
    });
    let column = Signal::derive(move || table.get().map_or(0, |table| table.chosen).to_string());
    let targets = Signal::derive(move || {
        let name = table.get().map(|table| fitting.free_name(&table.name)).unwrap_or_default();
        let mut targets = vec![(String::new(), format!("A new variable, {name}"))];
        targets.extend(fitting.targets().into_iter().map(|(name, _)| (name.clone(), name)));
        targets
    });
    let choose_column = Callback::new(move |index: String| fitting.choose_column(index.parse().ok()));
    let choose_target = Callback::new(move |name| fitting.choose_target(name));
    view! {
        <label>"Column" <Select label="Column" options=columns value=column pick=choose_column /></label>
        <label>"Use it for" <Select label="Use it for" options=targets value=fitting.target.into() pick=choose_target /></label>
    }
}

fn results(fitting: Fitting, table: &Arc<Table>) -> AnyView {
    let mut parts = vec![notice(if table.fits.is_empty() { "error" } else { "fit-summary" }, &table.summary)];
    if table.needs_decimal {
        let mark = |label: &'static str, mark| view! { <button on:click=move |_| fitting.choose_decimal(mark)>{label}</button> };
        parts.push(view! { <p class="row">{mark("It has decimal points", '.')} {mark("It has decimal commas", ',')}</p> }.into_any());
    }
    if !table.fits.is_empty() {
        parts.push(ranking(fitting, table));
        parts.push(view! { <div class="chart-pair">{chart(fitting, table, |fit| &fit.histogram)} {chart(fitting, table, |fit| &fit.probability_plot)}</div> }.into_any());
        let (target, unit) = (fitting.target.get_untracked(), fitting.target_unit());
        if table.unit.is_empty() && !unit.is_empty() {
            let text = format!(
                "The data states no unit, so it is taken to be in {unit}, as `{target}` is. A header such as `{target} ({unit})` states one."
            );
            parts.push(notice("warning", &text));
        }
        let failed = move || {
            let reason = fitting.trials.read().iter().find_map(|trial| trial.clone().err())?;
            Some(notice("error", &format!("With this in the sheet there is no pf. {reason}")))
        };
        parts.push(failed.into_any());
    }
    parts.extend(table.warnings.iter().map(|warning| notice("warning", warning)));
    parts.into_any()
}

fn chart(fitting: Fitting, table: &Arc<Table>, pick: fn(&Fitted) -> &Chart) -> AnyView {
    let table = table.clone();
    let chart = Memo::new(move |_| table.fits.get(fitting.shown.get()).map(|fit| pick(fit).clone()));
    view! { <ChartView chart pending=fitting.busy.into() class="fitted" /> }.into_any()
}

fn ranking(fitting: Fitting, table: &Arc<Table>) -> AnyView {
    let row = |(index, fit): (usize, &Fitted)| {
        let (line, table) = (fitting.edits(table, fit).0, table.clone());
        let write = move |_| {
            let (line, edits) = fitting.edits(&table, &table.fits[index]);
            fitting.open.set(false);
            fitting.state.apply(&edits, None);
            fitting.state.notify(&format!("Written into the sheet: {line}"));
        };
        let pf = move || {
            fitting.trials.read().get(index).and_then(|trial| trial.clone().ok()).unwrap_or("–".into())
        };
        let shown = move || (fitting.shown.get() == index).to_string();
        view! {
            <tr>
                <th scope="row">
                    <button class="small" aria-pressed=shown on:click=move |_| fitting.shown.set(index)>{fit.family.clone()}</button>
                </th>
                <td class="fit-line"><code>{line}</code></td>
                <td class="number">{number((fit.aic_behind * 10.0).round() / 10.0, 4)}</td>
                <td class="number">{number(fit.anderson_darling, 3)}</td>
                <td class="number">{pf}</td>
                <td class="number">
                    <button class="small" class:primary={index == 0} aria-label=format!("Use {}", fit.family) disabled=fitting.busy on:click=write>"Use"</button>
                </td>
            </tr>
        }
    };
    let aim = match fitting.target.read_untracked().is_empty() {
        true => " To see pf under each family, choose one of the sheet's names under “Use it for”.",
        false => " pf is the whole sheet's, with that line in it.",
    };
    view! {
        <table aria-label="Fitted families">
            <thead>
                <tr>
                    <th scope="col">"Family"</th>
                    <th scope="col" class="fit-line">"Line for the sheet"</th>
                    <th scope="col" class="number">"ΔAIC"</th>
                    <th scope="col" class="number">"A²"</th>
                    <th scope="col" class="number">"pf"</th>
                    <td></td>
                </tr>
            </thead>
            <tbody>{table.fits.iter().enumerate().map(row).collect_view()}</tbody>
        </table>
        {notice("muted fit-key", &format!("Lower is better for ΔAIC and for the Anderson-Darling statistic A².{aim}"))}
    }
    .into_any()
}
