//! `pfail fit`: distributions fitted to a column of test data.

use clap::{Args, ValueEnum};
use serde_json::{Map, Value, json};

use super::error::bad_input;
use super::{input, text};
use crate::Error;
use crate::data::{self, Column, Fit, Ranking};
use crate::units::number;

/// Of the JSON document. Its keys are promised: add to them, and never change one.
const VERSION: u32 = 1;

#[derive(Args)]
pub struct Arguments {
    /// A CSV, TSV or xlsx file, or - for standard input
    data: String,
    /// The column to fit, by its header or its number
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The decimal mark, where the data does not show it
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

pub fn run(arguments: &Arguments) -> Result<String, Error> {
    let decimal = arguments.decimal.map(|mark| if matches!(mark, Decimal::Comma) { ',' } else { '.' });
    let columns =
        data::read(&input::bytes(&arguments.data, data::MOST_BYTES as u64)?, decimal).map_err(bad_input)?;
    let chosen = data::choose(&columns, arguments.column.as_deref());
    let column = &columns[chosen.map_err(|reason| bad_input(reason + " Choose one with --column."))?];
    let values = column.values.as_ref().map_err(|unreadable| {
        let advice = if unreadable.needs_decimal { " Give --decimal point or --decimal comma." } else { "" };
        bad_input(format!("{}{advice}", unreadable.message))
    })?;
    // The rows left out may be why there are too few.
    let ranking = data::rank(values)
        .map_err(|reason| bad_input([&[reason], &column.warnings[..]].concat().join(" ")))?;
    Ok(if arguments.json { document(column, &ranking) } else { text::printable(&report(column, &ranking)) })
}

fn report(column: &Column, ranking: &Ranking) -> String {
    let mut rows = vec![["Family", "AIC", "A²", "Line for the sheet"].map(String::from).into()];
    for fit in &ranking.fits {
        let (aic, distance) = (format!("{:.1}", fit.aic), number(fit.anderson_darling, 3));
        rows.push(vec![fit.name().into(), aic, distance, fit.line(&column.name, &column.unit)]);
    }
    let warnings =
        column.warnings.iter().chain(&ranking.warnings).map(|warning| format!("warning: {warning}\n"));
    format!(
        "{}: {}\n\n{}\n{}",
        column.title,
        ranking.summary(),
        text::table(rows),
        warnings.collect::<String>()
    )
}

fn document(column: &Column, ranking: &Ranking) -> String {
    let fit = |fit: &Fit| {
        let parameters =
            fit.parameters.map(|(parameter, value)| (parameter.name().to_string(), Value::from(value)));
        json!({
            "family": fit.name(),
            "parameters": Map::from_iter(parameters),
            "mean": fit.distribution.mean(),
            "sd": fit.distribution.sd(),
            "log_likelihood": fit.log_likelihood,
            "aic": fit.aic,
            "anderson_darling": fit.anderson_darling,
            "line": fit.line(&column.name, &column.unit),
        })
    };
    let document = json!({
        "version": VERSION,
        "column": column.title,
        "name": column.name,
        "unit": column.unit,
        "count": ranking.values.len(),
        "mean": ranking.mean,
        "sd": ranking.sd,
        "fits": ranking.fits.iter().map(fit).collect::<Vec<_>>(),
        "warnings": column.warnings.iter().chain(&ranking.warnings).collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}
