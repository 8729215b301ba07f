//! The fields that every kind of row is made of.

use leptos::prelude::*;
use leptos::{ev, html};
use web_sys::{Element, HtmlInputElement};

use super::row::{FormRow, Kind, Role};
use super::typeset;
use crate::app::state::State;
use crate::app::widgets::{Icon, Select, focus_in, icon};
use crate::gallery;
use crate::sheet::{self, Edit, Span};
use crate::units::{GROUPS, Unit};

/// Enough for undo to go back through a long spell of typing, and few enough to search at each key.
const MAX_DRAFTS: usize = 100;
const OTHER_UNIT: &str = "…";

/// The sheet's lines as rows, which all the fields share.
#[derive(Clone, Copy)]
pub struct FormRows {
    pub all: Memo<Vec<FormRow>>,
    /// The rows that fields wrote lately, the newest last. They keep a row's layout while its line does not parse.
    pub drafts: RwSignal<Vec<FormRow>>,
    /// The id of the row that a button added last. Its formulas are only examples, to be typed over.
    pub added: StoredValue<Option<usize>>,
}

/// One row, followed as the sheet changes around it.
#[derive(Clone, Copy)]
pub struct RowHandle {
    pub state: State,
    rows: FormRows,
    pub line: Memo<usize>,
    pub row: Memo<FormRow>,
}

impl RowHandle {
    pub fn new(rows: FormRows, id: usize) -> Self {
        let line =
            Memo::new(move |_| rows.all.read().iter().position(|row| row.id == id).unwrap_or(usize::MAX));
        let row = Memo::new(move |_| {
            let line = line.get();
            rows.all.read().get(line).cloned().unwrap_or_default()
        });
        Self { state: State::get(), rows, line, row }
    }

    pub fn get(self, role: Role) -> String {
        self.row.read().get(role).into()
    }

    /// The names that rows of this kind define.
    pub fn names(self, kind: Kind) -> Vec<String> {
        self.rows
            .all
            .read()
            .iter()
            .filter(|row| row.kind == kind)
            .map(|row| row.get(Role::Name).into())
            .collect()
    }

    /// How many rows of this kind come before this one.
    pub fn place_among(self, kind: Kind) -> usize {
        self.rows.all.read().iter().take(self.line.get()).filter(|row| row.kind == kind).count()
    }

    /// Such as "Unit of P1", for those who cannot see which row a field is in.
    pub fn label(self, what: &'static str) -> Signal<String> {
        Signal::derive(move || {
            let row = self.row.read();
            match [Role::Name, Role::Label]
                .map(|role| row.get(role))
                .into_iter()
                .find(|name| !name.is_empty())
            {
                _ if row.kind.is_single() => what.into(),
                Some(name) => format!("{what} of {name}"),
                None => format!("{what} on line {}", self.line.get().wrapping_add(1)),
            }
        })
    }

    pub fn set(self, changes: &[(Role, &str)]) {
        let mut row = self.row.get_untracked();
        changes.iter().for_each(|(role, text)| row.set(*role, text));
        let (line, source) =
            (row.source.clone(), format!("{} {:?}", row.id, changes.first().map(|change| change.0)));
        self.draft(row);
        self.write(&line, Some(&source));
    }

    fn draft(self, row: FormRow) {
        let mut drafts = self.rows.drafts.write();
        if drafts.len() == MAX_DRAFTS {
            drafts.remove(0);
        }
        drafts.push(row);
    }

    pub fn write(self, line: &str, source: Option<&str>) {
        let index = self.line.get_untracked();
        let span = self.state.reading.read_untracked().sheet.lines.get(index).map(|line| line.span);
        span.inspect(|span| self.state.apply(&[Edit::new(*span, line)], source));
    }

    /// After a field is left: `5 mm` typed as a value moves its unit to the unit's field.
    fn settle(self) {
        let (Some(index), Some(row)) = (self.line.try_get_untracked(), self.row.try_get_untracked()) else {
            return;
        };
        let reading = self.state.reading.get_untracked();
        let Some(line) = reading.sheet.lines.get(index) else { return };
        let read = FormRow::read(&self.state.text.read_untracked(), &reading.sheet, line, row.id);
        if read.kind == row.kind && read.has(Role::Sign) == row.has(Role::Sign)
            || row.kind == Kind::Other && read.kind != Kind::Blank
        {
            self.draft(read);
        }
    }

    /// The field of this row that holds the sheet's first error.
    pub fn faulty_field(self) -> Option<Role> {
        let (offset, index) = (self.state.first_error()?, self.line.get());
        let sheet = &self.state.reading.read().sheet;
        let line = sheet.lines.get(index).filter(|_| sheet.line_at(offset) == index)?;
        Some(self.row.read().faulty_field(line, offset))
    }

    pub fn field_label(self, role: Role) -> Signal<String> {
        self.label(self.row.read_untracked().field_name(role))
    }

    /// A bare text field, which writes each key to the sheet.
    pub fn input(self, role: Role, class: &'static str, node: NodeRef<html::Input>) -> impl IntoView {
        node.on_load(|input| drop(input.set_attribute("autocorrect", "off")));
        view! {
            <input
                node_ref=node
                class=class
                aria-label=self.field_label(role)
                aria-invalid=move || (self.faulty_field() == Some(role)).then_some("true")
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                prop:value=move || self.get(role)
                on:input=move |event| self.set(&[(role, &event_target_value(&event))])
                on:change=move |_| self.settle()
            />
        }
    }

    /// A field of words or of a formula. Until it is edited, it shows all of its text, and a formula is typeset.
    pub fn text(self, role: Role, class: &'static str) -> AnyView {
        let markup = Memo::new(move |_| {
            let (row, reading) = (self.row.read(), self.state.reading.read());
            let typeset = || {
                let line = reading.sheet.lines.get(self.line.get())?;
                let (_, span) = row.spans(line.span.start).find(|piece| piece.0 == role)?;
                typeset::typeset(&self.state.text.read_untracked(), &reading.sheet, span)
            };
            match row.get(role) {
                "" if matches!(role, Role::Description | Role::Label) => {
                    format!("<i>{}</i>", row.field_name(role).to_lowercase())
                }
                text => (class == "formula").then(typeset).flatten().unwrap_or_else(|| typeset::escape(text)),
            }
        });
        let (node, is_untouched) = (NodeRef::<html::Input>::new(), StoredValue::new(true));
        let select_example = move |_| {
            let is_added = self.rows.added.get_value() == Some(self.row.read_untracked().id);
            if std::mem::take(&mut *is_untouched.write_value()) && is_added {
                node.get_untracked().inspect(HtmlInputElement::select);
            }
        };
        let input = self
            .input(role, "", node)
            .add_any_attr(ev::on(ev::input, move |_| is_untouched.set_value(false)))
            .add_any_attr(ev::on(ev::click, select_example));
        shown_until_edited(class, markup, input.into_any())
    }

    /// A list that writes the value picked as the piece's text. A value that is not on it is added.
    pub fn choice(self, role: Role, options: Signal<Vec<(String, String)>>) -> AnyView {
        let value = Memo::new(move |_| self.get(role));
        let options = Signal::derive(move || with_current(options.get(), &value.read()));
        let pick = Callback::new(move |text: String| self.set(&[(role, &text)]));
        view! { <Select label=self.field_label(role) options value=value.into() pick /> }.into_any()
    }

    /// The name changes on every line at once, so it waits for Enter or for the field to be left.
    pub fn name(self) -> AnyView {
        let (state, name) = (self.state, Memo::new(move |_| self.get(Role::Name)));
        let rename = move |event: web_sys::Event| {
            let input: HtmlInputElement = event_target(&event);
            // A field also reports a change as it is taken off the page.
            let Some(old) = name.try_get_untracked() else { return };
            let reading = state.reading.get_untracked();
            let edits =
                sheet::rename::rename(&state.text.read_untracked(), &reading.sheet, &old, &input.value())
                    .map_err(|error| error.to_string());
            match edits {
                Ok(mut edits) => {
                    edits.extend(self.placeholder_description().filter(|_| input.value().trim() != old));
                    state.apply(&edits, None);
                }
                Err(reason) => state.notify(&reason),
            }
            input.set_value(&name.get_untracked());
        };
        let node = NodeRef::<html::Input>::new();
        node.on_load(|input| drop(input.set_attribute("autocorrect", "off")));
        let input = view! {
            <input
                node_ref=node
                class="name"
                aria-label=self.label("Name")
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                value=name
                prop:value=name
                on:change=rename
                on:focus=move |_| drop(node.get_untracked().inspect(|input| input.select()))
            />
        };
        shown_until_edited("symbol", Memo::new(move |_| typeset::name(&name.read())), input.into_any())
    }

    /// The edit that removes this row's description, if the blank problem gave it to this name. A variable that
    /// is renamed from `S` is seldom still a "stress".
    fn placeholder_description(self) -> Option<Edit> {
        let row = self.row.read_untracked();
        let is_same = |line: &sheet::Line| {
            line.statement.names().iter().any(|name| name.text == row.get(Role::Name))
                && line.description(gallery::NEW) == row.get(Role::Description)
        };
        let reading = self.state.reading.read_untracked();
        let line = reading.sheet.lines.get(self.line.get_untracked())?;
        (sheet::parse(gallery::NEW).0.lines.iter().any(is_same))
            .then(|| Edit::new(Span::new(line.code.end, line.span.end), ""))
    }

    /// A list of units, or on request a field for any other.
    pub fn unit(self, none: &'static str) -> AnyView {
        let typing = RwSignal::new(false);
        let value = Memo::new(move |_| self.get(Role::Unit).trim_matches(['[', ']']).to_string());
        let options = Signal::derive(move || {
            let mut options = with_current(unit_options(none), &value.read());
            options.extend([("More".into(), String::new()), (OTHER_UNIT.into(), "other…".into())]);
            options
        });
        let pick = Callback::new(move |symbol: String| {
            if symbol == OTHER_UNIT {
                let parent = document().active_element().and_then(|select| select.parent_element());
                typing.set(true);
                request_animation_frame(move || drop(focus_in(parent, "input.unit")));
            } else {
                let written = sheet::edit::unit_text(&self.state.reading.read_untracked().sheet, &symbol);
                self.set(&[(Role::Unit, written.trim_start())]);
            }
        });
        (move || match typing.get() {
            true => self.input(Role::Unit, "unit", NodeRef::new()).into_any(),
            false => view! { <Select label=self.field_label(Role::Unit) options value=value.into() pick /> }
                .into_any(),
        })
        .into_any()
    }

    pub fn remove(self) -> AnyView {
        let state = self.state;
        let what = match self.row.read_untracked().kind {
            Kind::Goal => "Remove the goal",
            Kind::Title => "Remove the title",
            Kind::Figure => "Remove the drawing",
            Kind::Method => "Remove the method",
            Kind::Modes => "Remove how the modes relate",
            _ => "Remove the entry",
        };
        let remove = move |event: web_sys::MouseEvent| {
            let section = event_target::<Element>(&event).closest("section").ok().flatten();
            let edit =
                sheet::edit::remove_line(&state.reading.read_untracked().sheet, self.line.get_untracked());
            state.apply(&[edit], None);
            request_animation_frame(move || drop(focus_in(section, ".section-head button:not([hidden])")));
        };
        view! {
            <button class="quiet remove" title="Remove" aria-label=self.label(what) on:click=remove>
                <Icon path=icon::CLOSE />
            </button>
        }
        .into_any()
    }
}

/// `markup` stands in for `input`, which lies unseen over it until it has the focus.
fn shown_until_edited(class: &'static str, markup: Memo<String>, input: AnyView) -> AnyView {
    view! { <span class=format!("field {class}")><span aria-hidden="true" inner_html=markup /> {input}</span> }.into_any()
}

pub fn options(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(value, label)| (value.into(), label.into())).collect()
}

pub fn with_current(mut options: Vec<(String, String)>, current: &str) -> Vec<(String, String)> {
    if !current.is_empty() && !options.iter().any(|(value, label)| value == current && !label.is_empty()) {
        options.insert(0, (current.into(), current.into()));
    }
    options
}

fn unit_options(none: &str) -> Vec<(String, String)> {
    let mut options = options(&[("", none)]);
    for group in GROUPS {
        options.push((group.title.into(), String::new()));
        for &symbol in group.symbols {
            let pretty = Unit { symbol: symbol.into(), ..Unit::default() }.pretty();
            options.push((symbol.into(), if symbol == "deg" { symbol.into() } else { pretty }));
        }
    }
    options
}
