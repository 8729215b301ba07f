//! The pass that gives each term its units, and reports those that do not go together.

mod fixes;
mod hints;
mod infer;
mod palette;
mod sizes;

use typed_index_collections::TiVec;

pub use hints::{TEMPERATURE_SCALES, UnitHints, Units};
pub use palette::{Palette, first_unit};

use super::bind::Binding;
use super::source::Source;
use super::template::{Template, TermId};
use crate::sheet::{Span, WrittenUnit, excerpt};

/// `None` where a term, or a part of it, has an error.
pub type UnitTable = TiVec<TermId, Option<Units>>;

/// The terms so far with all that is known of them. The checks read a sheet through this.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub source: Source<'a>,
    pub template: &'a Template,
    pub binding: &'a Binding<'a>,
    pub units: &'a UnitTable,
    /// Whether an error is worth a search for its fixes. Past the limit of errors, none is shown.
    pub offers_fixes: bool,
}

impl<'a> Typed<'a> {
    pub fn span(self, term: TermId) -> Span {
        self.template.terms[term].span
    }

    pub fn quote(self, term: TermId) -> String {
        excerpt(self.span(term).of(self.source.text))
    }

    /// The value and unit of a term that is written as a number.
    pub fn literal(self, term: TermId) -> Option<(f64, Option<&'a WrittenUnit>)> {
        self.source.sheet.literal(self.template.terms[term].expr?)
    }

    /// The unit that is written after a term's value.
    pub fn written_unit(self, term: TermId) -> Option<&'a WrittenUnit> {
        self.source.sheet[self.template.terms[term].expr?].unit()
    }
}
