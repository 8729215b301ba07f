//! Inside the files worker.

use super::messages::{Fitted, Format, MOST_BYTES, Reply, Request, Table};
use super::qr;
use crate::data::{self, Fit};
use crate::model::Model;
use crate::plot::fit::{Sample, histogram, probability_plot};
use crate::solve::{self, Report};
use crate::worker::process::{listen, reply};
use crate::{explain, plot, sheet};

const _: () = assert!(MOST_BYTES == data::MOST_BYTES);

pub fn serve() {
    listen(|bytes| {
        let request =
            postcard::from_bytes(bytes).map_err(|_| "Pfail has been updated. Reload the page.".to_string());
        reply(&request.and_then(answer).unwrap_or_else(Reply::Refused));
    });
}

fn answer(request: Request) -> Result<Reply, String> {
    match request {
        Request::Decode(bytes) => decode_sheet(bytes).map(Reply::Text),
        Request::Fit { data, column, decimal, unit } => fit(data, column, decimal, unit).map(Reply::Table),
        Request::Export { format, sheet, report } => export(format, sheet, &report).map(Reply::Text),
        Request::Svg(chart, size) => Ok(Reply::Text(plot::svg(&chart, size))),
        Request::Qr(link) => qr::svg(link).map(Reply::Text),
    }
}

fn decode_sheet(bytes: &[u8]) -> Result<String, String> {
    let text = data::decode(bytes)?;
    if text.len() > sheet::MAX_BYTES {
        return Err(format!("It is too large for a sheet: the limit is {} kB.", sheet::MAX_BYTES >> 10));
    }
    Ok(text)
}

fn export(format: Format, sheet: &str, report: &Report) -> Result<String, String> {
    let model = Model::read(sheet).model.ok_or("The sheet has errors.")?;
    Ok(match format {
        Format::Json => solve::json(&model, report) + "\n",
        Format::Csv => data::results_csv(&model, report),
        Format::Markdown => explain::markdown(&explain::solution(&model, report)),
        Format::Latex => explain::latex(&explain::solution(&model, report)),
    })
}

fn fit(bytes: &[u8], chosen: Option<usize>, decimal: Option<char>, unit: &str) -> Result<Table, String> {
    let columns = data::read(bytes, decimal)?;
    let chosen = chosen.filter(|&index| index < columns.len()).unwrap_or_else(|| data::likeliest(&columns));
    let column = &columns[chosen];
    let mut table = Table {
        columns: columns.iter().map(|column| column.title.clone()).collect(),
        chosen,
        name: column.name.clone(),
        unit: column.unit.clone(),
        summary: String::new(),
        needs_decimal: column.values.as_ref().is_err_and(|unreadable| unreadable.needs_decimal),
        fits: Vec::new(),
        warnings: column.warnings.clone(),
    };
    let values = column.values.as_ref().map_err(|unreadable| unreadable.message.clone());
    let ranking = match values.and_then(|values| data::rank(values)) {
        Ok(ranking) => ranking,
        Err(summary) => return Ok(Table { summary, ..table }),
    };
    let unit = if column.unit.is_empty() { unit } else { &column.unit };
    let shown_unit = sheet::unit(unit).unwrap_or_default().pretty();
    let name = if column.label.is_empty() { "Value" } else { &column.label };
    let sample = Sample { name, unit: &shown_unit, values: &ranking.values };
    let fitted = |fit: &Fit| Fitted {
        family: fit.name().into(),
        call: fit.call(),
        aic_behind: fit.aic - ranking.fits[0].aic,
        anderson_darling: fit.anderson_darling,
        histogram: histogram(&sample, &fit.distribution),
        probability_plot: probability_plot(&sample, &fit.distribution),
    };
    table.fits = ranking.fits.iter().map(fitted).collect();
    table.summary = ranking.summary();
    table.warnings.extend(ranking.warnings);
    Ok(table)
}
