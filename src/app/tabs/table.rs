//! A plain table of results.

use leptos::prelude::*;

use crate::app::widgets::Name;

/// Rows past this many are left out, and the table says so: a sheet may have a thousand variables.
const MAX_ROWS: usize = 100;

/// A row's first cell.
pub enum Heading {
    /// A name of the sheet, with its description.
    Name(String, String),
    Words(String),
}

/// The first of `columns` heads the headings, and the rest hold numbers.
pub fn table(caption: &str, columns: &[&str], rows: Vec<(Heading, Vec<String>)>) -> AnyView {
    let head = |(index, column): (usize, &&str)| {
        view! { <th scope="col" class:number={index > 0}>{(*column).to_owned()}</th> }
    };
    let left_out = rows.len().saturating_sub(MAX_ROWS);
    let row = |(heading, cells): (Heading, Vec<String>)| {
        let heading = match heading {
            Heading::Name(name, description) => {
                view! { <Name name /> " " <span class="muted description">{description}</span> }.into_any()
            }
            Heading::Words(words) => words.into_any(),
        };
        let cells = cells.into_iter().map(|cell| view! { <td class="number">{cell}</td> });
        view! { <tr><th scope="row">{heading}</th> {cells.collect_view()}</tr> }
    };
    view! {
        <h3>{caption.to_owned()}</h3>
        // A keyboard must be able to scroll it.
        <div class="scrolls" role="group" tabindex="0" aria-label=caption.to_owned()>
            <table>
                <thead><tr>{columns.iter().enumerate().map(head).collect_view()}</tr></thead>
                <tbody>{rows.into_iter().take(MAX_ROWS).map(row).collect_view()}</tbody>
            </table>
        </div>
        {(left_out > 0).then(|| note(format!("{left_out} more rows are not shown.")))}
    }
    .into_any()
}

/// A sentence of explanation.
pub fn note(words: String) -> AnyView {
    view! { <p class="muted note">{words}</p> }.into_any()
}

/// A sentence of caution, or the reason why there is no result.
pub fn caution(text: String) -> AnyView {
    view! { <p class="warning"><crate::app::widgets::Message text /></p> }.into_any()
}
