//! What the files worker can be asked, and what it replies.

use serde::{Deserialize, Serialize};

use crate::plot::Chart;
use crate::solve::Report;

/// The largest file that the page reads, in bytes.
pub const MOST_BYTES: usize = 64 << 20;

#[derive(Serialize, Deserialize)]
pub enum Request<'a> {
    /// The text of a sheet's file.
    Decode(&'a [u8]),
    Fit {
        data: &'a [u8],
        /// An index into [`Table::columns`].
        column: Option<usize>,
        decimal: Option<char>,
        /// For a column that states none.
        unit: &'a str,
    },
    Export {
        format: Format,
        sheet: &'a str,
        report: Box<Report>,
    },
    /// A chart as SVG, with its width and height.
    Svg(Chart, [f64; 2]),
    /// A link's QR code, as SVG.
    Qr(&'a str),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Format {
    Json,
    Csv,
    Markdown,
    Latex,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Text(String),
    Table(Table),
    /// Why not, in a sentence or two for the user.
    Refused(String),
}

/// A file's columns of numbers, and the fits to one of them.
#[derive(Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<String>,
    pub chosen: usize,
    /// For a new variable.
    pub name: String,
    /// As a sheet writes it. Empty if the data states none.
    pub unit: String,
    /// Of the values, or why there are no fits.
    pub summary: String,
    /// The user must say which the decimal mark is.
    pub needs_decimal: bool,
    /// The best first.
    pub fits: Vec<Fitted>,
    pub warnings: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Fitted {
    pub family: String,
    /// The family and its parameters, as a sheet writes them.
    pub call: String,
    /// How far its AIC is behind the best.
    pub aic_behind: f64,
    pub anderson_darling: f64,
    pub histogram: Chart,
    pub probability_plot: Chart,
}
