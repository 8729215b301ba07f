//! The form: the same sheet as the editor shows, with no syntax to learn.

mod field;
mod goal;
mod layout;
mod lines;
mod number;
mod row;
mod typeset;
mod variable;

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use self::field::{FormRows, RowHandle};
use self::row::{FormRow, Kind, Role, reconcile};
use super::state::State;
use super::widgets::{Icon, focus_in, icon};
use crate::model::Model;
use crate::sheet::{self, Statement};

/// A longer section is shown in pages, so that a sheet of 1,000 variables stays quick.
const ROWS_PER_PAGE: usize = 20;

/// Each nested effect that draws a new row takes one tick of the executor. This is more than they need.
const RENDER_TICKS: usize = 8;

/// A new mode compares a strength with one of this many latest formulas: the first that has its dimension.
const FORMULAS_TRIED: usize = 4;

const ANY_FIELD: &str = ":is(input, select, textarea)";

/// A button's label, and the kind of row that it adds.
type Addition = (&'static str, Kind);

#[rustfmt::skip]
const SECTIONS: [(&str, &[Kind], &[Addition]); 7] = [
    ("Random variables", &[Kind::Random], &[("variable", Kind::Random)]),
    ("Constants", &[Kind::Constant], &[("constant", Kind::Constant)]),
    ("Formulas", &[Kind::Unknown, Kind::Equation, Kind::Formula], &[("formula", Kind::Formula), ("unknown", Kind::Unknown), ("equation", Kind::Equation)]),
    ("Failure modes", &[Kind::Mode], &[("failure mode", Kind::Mode)]),
    ("Design goal", &[Kind::Goal], &[("goal", Kind::Goal)]),
    ("Statement", &[Kind::Title, Kind::Note, Kind::Figure], &[("title", Kind::Title), ("note", Kind::Note), ("drawing", Kind::Figure)]),
    ("Other lines", &[Kind::Other, Kind::Method, Kind::Modes], &[("correlation", Kind::Other), ("method", Kind::Method), ("alternatives", Kind::Modes)]),
];

#[component]
pub fn Form() -> impl IntoView {
    let state = State::get();
    // Another problem shares no rows with this one.
    move || {
        state.opened.track();
        let drafts = RwSignal::new(Vec::new());
        let all = Memo::new(move |old: Option<&Vec<FormRow>>| {
            reconcile(
                old.map_or(&[], Vec::as_slice),
                &drafts.read(),
                &state.text.read(),
                &state.reading.read().sheet,
            )
        });
        let rows = FormRows { all, drafts, added: StoredValue::new(None) };
        let sections = SECTIONS.map(|(title, kinds, additions)| section(rows, title, kinds, additions));
        view! { <div class="form" data-problem=state.opened.get_untracked()>{sections}</div> }
    }
}

fn section(
    rows: FormRows,
    title: &'static str,
    kinds: &'static [Kind],
    additions: &'static [Addition],
) -> AnyView {
    let state = State::get();
    let section = NodeRef::<html::Section>::new();
    let members = Memo::new(move |_| {
        let rows = rows.all.read();
        rows.iter()
            .filter(|row| kinds.contains(&row.kind))
            .map(|row| (row.id, row.kind as u8))
            .collect::<Vec<_>>()
    });
    let wanted_page = RwSignal::new(0);
    let pages = move || members.read().len().div_ceil(ROWS_PER_PAGE);
    let page = move || wanted_page.get().min(pages().saturating_sub(1));
    let shown = move || {
        members.read().iter().skip(page() * ROWS_PER_PAGE).take(ROWS_PER_PAGE).copied().collect::<Vec<_>>()
    };

    // Shows a member's page, and moves the focus to the first of `fields` that its entry has.
    let go_to = move |index: usize, fields: &'static [&'static str]| {
        wanted_page.set(index / ROWS_PER_PAGE);
        // Focus the row once it is drawn. Ticks, unlike a timer, all pass before the next key can arrive.
        leptos::task::spawn_local(async move {
            for _ in 0..RENDER_TICKS {
                leptos::task::tick().await;
            }
            let field = fields.iter().find_map(|field| {
                let selector = format!(".entry:nth-child({}) {field}", index % ROWS_PER_PAGE + 1);
                focus_in(section.try_get_untracked().flatten().map(Into::into), &selector)
            });
            field.as_ref().and_then(JsCast::dyn_ref).map(web_sys::HtmlInputElement::select);
        });
    };
    state.on_reveal(move |offset| {
        let line = state.reading.read_untracked().sheet.line_at(offset);
        let id = rows.all.read_untracked().get(line).map(|row| row.id);
        if let Some(index) = members.read_untracked().iter().position(|member| Some(member.0) == id) {
            go_to(index, &["[aria-invalid]", ANY_FIELD]);
        }
    });
    let add = move |kind: Kind| {
        let before = members.get_untracked();
        let line = match new_line(state, &rows.all.read_untracked(), kind) {
            Ok(line) => line,
            Err(reason) => return state.notify(reason),
        };
        let edit = sheet::edit::insert_line(
            &state.text.read_untracked(),
            &state.reading.read_untracked().sheet,
            &line,
        );
        state.apply(&[edit], None);
        let index = members.read_untracked().iter().position(|member| !before.contains(member)).unwrap_or(0);
        rows.added.set_value(members.read_untracked().get(index).map(|member| member.0));
        go_to(index, &[ANY_FIELD]);
    };
    let buttons = additions.iter().map(|&(noun, kind)| {
        let full = move || kind.is_single() && members.read().iter().any(|member| member.1 == kind as u8);
        view! {
            <button class="quiet small" aria-label=format!("Add {noun}") hidden=full on:click=move |_| add(kind)>
                <Icon path=icon::PLUS /> {noun}
            </button>
        }
    });
    let pager = view! {
        <div class="row pager" hidden=move || pages() < 2>
            <button class="small" on:click=move |_| wanted_page.set((page() + pages() - 1) % pages())>"Previous"</button>
            {move || format!("Page {} of {}", page() + 1, pages())}
            <button class="small" on:click=move |_| wanted_page.set((page() + 1) % pages())>"Next"</button>
        </div>
    };
    view! {
        <section node_ref=section>
            <div class="section-head"><h2>{title}</h2> {buttons.collect_view()}</div>
            {pager}
            <div><For each=shown key=|member| *member children=move |(id, _)| lines::entry(RowHandle::new(rows, id)) /></div>
        </section>
    }
    .into_any()
}

/// The text of a new line. Where possible, it adds no error to a valid sheet.
fn new_line(state: State, rows: &[FormRow], kind: Kind) -> Result<String, &'static str> {
    let reading = state.reading.read_untracked();
    let statements = || reading.sheet.lines.iter().map(|line| &line.statement);
    let taken = |name: &str| statements().flat_map(Statement::names).any(|word| word.text == name);
    let fresh = |stem: &str| {
        (1..).map(|number| format!("{stem}{number}")).find(|name| !taken(name)).unwrap_or_default()
    };
    let last = |kind: Kind, skip: usize| rows.iter().rev().filter(|row| row.kind == kind).nth(skip);
    let name = |kind, skip| last(kind, skip).map(|row| row.get(Role::Name));
    Ok(match kind {
        Kind::Random => format!("{} ~ Normal(100, 10)", fresh("X")),
        Kind::Constant => format!("{} = 1", fresh("c")),
        Kind::Formula => format!("{} = 2 * {}", fresh("Y"), name(Kind::Random, 0).unwrap_or("pi")),
        Kind::Unknown => format!("unknown {}", fresh("F")),
        Kind::Equation => {
            let unknown =
                last(Kind::Unknown, 0).ok_or("An equation is solved for an unknown: add that first.")?;
            format!("equation {} = 0", unknown.get(Role::Text).rsplit(',').next().unwrap_or_default().trim())
        }
        Kind::Mode => {
            let count = rows.iter().filter(|row| row.kind == Kind::Mode).count();
            let strength =
                name(Kind::Random, 0).ok_or("A failure mode needs a random variable: add that first.")?;
            let mode = |stress: &str| format!("fail \"Mode {}\" when {stress} > {strength}", count + 1);
            let formulas = (0..FORMULAS_TRIED).filter_map(|skip| name(Kind::Formula, skip));
            let modes: Vec<String> = formulas.chain(name(Kind::Random, 1)).chain(["0"]).map(mode).collect();
            let is_valid = |mode: &&String| {
                Model::read(&format!("{}\n{mode}", state.text.read_untracked())).model.is_some()
            };
            modes.iter().find(is_valid).unwrap_or(&modes[0]).clone()
        }
        Kind::Goal => {
            let constant =
                name(Kind::Constant, 0).ok_or("A goal finds the value of a constant: add that first.")?;
            format!("find min {constant} for pf <= 1e-4")
        }
        Kind::Title => "title: My problem".into(),
        Kind::Note => "note: ".into(),
        Kind::Figure => "figure: rod".into(),
        Kind::Method => "method: auto".into(),
        Kind::Modes => "modes: alternatives".into(),
        Kind::Other | Kind::Blank => {
            let pair = name(Kind::Random, 1).zip(name(Kind::Random, 0));
            let (first, second) =
                pair.ok_or("A correlation is between two random variables: add those first.")?;
            format!("correlation({first}, {second}) = 0")
        }
    })
}
