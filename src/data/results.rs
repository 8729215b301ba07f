//! The results as a CSV file for a spreadsheet.

use crate::model::Model;
use crate::solve::{self, Doubt, Estimate, Report, Results, show};

const COLUMNS: [&str; 12] = [
    "case", "constant", "value", "unit", "kind", "name", "pf", "beta", "pf_low", "pf_high", "method", "trust",
];

/// Significant digits in a constant's value: few enough to drop the rounding error of converting its unit.
const VALUE_DIGITS: usize = 13;

/// A row for each mode and the system: at the values in the sheet, and then at the design. A row for each
/// doubt follows.
pub fn results_csv(model: &Model, report: &Report) -> String {
    let problem = &model.problem;
    let constant = problem.goal.as_ref().map(|goal| &problem.constants[goal.constant]);
    let mut rows = vec![COLUMNS.map(String::from).to_vec()];
    let doubts = solve::doubts(model, report);
    let mut add = |case: &str, value: Option<f64>, results: &Results, is_answer: bool| {
        let shown = constant
            .zip(value)
            .map(|(constant, value)| show::rounded(value / constant.unit.factor, VALUE_DIGITS, f64::round));
        let (name, unit) = constant.map_or(("", ""), |constant| (&constant.name, &constant.unit.symbol));
        let modes = results.modes.iter().map(|mode| ("mode", mode.name.as_str(), &mode.estimate));
        // The union of alternatives means nothing.
        let system = (!problem.settings.alternatives).then_some(("system", "", &results.system));
        let estimates = modes.chain(system).map(|(kind, name, estimate)| (kind, name, Some(estimate)));
        let doubted = doubts
            .iter()
            .filter(|_| is_answer)
            .map(|doubt| ("doubt", doubt.message.as_str(), doubt.other_reading.as_ref()));
        for (kind, mode, estimate) in estimates.chain(doubted) {
            let place = [case.into(), text(name), number(shown), text(unit), kind.into(), text(mode)];
            let mut cells = estimate.map(cells).unwrap_or_default();
            if let ([.., trust], false) = (&mut cells, doubts.is_empty()) {
                *trust = Doubt::BADGE.into();
            }
            rows.push([place, cells].concat());
        }
    };
    let design = report.design.as_ref().and_then(|design| design.as_ref().ok());
    add("sheet", constant.map(|constant| constant.value), &report.results, design.is_none());
    if let Some(design) = design {
        add("design", Some(design.value), &design.results, true);
    }
    // Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    rows.iter()
        .try_for_each(|row| writer.write_record(row))
        .expect("the rows are of one length, and go to memory");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn cells(estimate: &Estimate) -> [String; 6] {
    let [low, high] = [0, 1].map(|end| number(estimate.interval.map(|interval| interval.ends()[end])));
    let (method, trust) = (estimate.method.key().into(), estimate.trust.key().into());
    [number(Some(estimate.pf)), number(Some(estimate.beta)), low, high, method, trust]
}

fn number(value: Option<f64>) -> String {
    value.filter(|value| value.is_finite()).map(|value| format!("{value:?}")).unwrap_or_default()
}

/// Text from the sheet, with an apostrophe wherever a spreadsheet could start a formula: at its start, and
/// after a semicolon or tab, where spreadsheets in many countries split a line into cells.
fn text(written: &str) -> String {
    let guard = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if is_formula { format!("'{part}") } else { part.to_string() }
    };
    written.split_inclusive([';', '\t', '\n', '\r']).map(guard).collect()
}

#[cfg(test)]
mod tests {
    use super::results_csv;
    use crate::testing::assert_close;

    fn rows(sheet: &str) -> Vec<csv::StringRecord> {
        let answer = crate::solve(sheet).unwrap();
        let file = results_csv(&answer.model, &answer.report);
        csv::Reader::from_reader(file.as_bytes()).records().map(Result::unwrap).collect()
    }

    #[test]
    fn rows_hold_the_sheet_and_the_design() {
        let rows = rows(
            "R ~ Normal(80, 5) kN\nP = 65 kN\nfail \"Yield, net\" when P > R\nfind max P step 10 kN for beta >= 3.5",
        );
        let start = |row: usize| rows[row].iter().take(6).collect::<Vec<_>>();
        assert_eq!(start(0), ["sheet", "P", "65.0", "kN", "mode", "Yield, net"]);
        assert_eq!(start(3), ["design", "P", "60.0", "kN", "system", ""]);
        assert_close(rows[0][6].parse().unwrap(), 1.349898031630093e-3, 1e-12, "pf");
        assert_close(rows[3][7].parse().unwrap(), 4.0, 2.5e-13, "beta");
    }

    #[test]
    fn a_doubt_has_a_row_and_replaces_the_trust() {
        let rows = rows("twist ~ Normal(0.8, 0.1) deg\nfail when twist > 1");
        let kinds: Vec<_> = rows.iter().map(|row| [&row[4], &row[11]]).collect();
        assert_eq!(kinds, ["mode", "system", "doubt"].map(|kind| [kind, "check the model"]));
    }

    #[test]
    fn no_cell_becomes_a_formula() {
        for (label, cell) in
            [("=1+1", "'=1+1"), ("@SUM(A1)", "'@SUM(A1)"), ("-2", "'-2"), ("a; +b", "a;' +b"), ("a-b", "a-b")]
        {
            assert_eq!(&rows(&format!("R ~ Normal(1, 1)\nfail \"{label}\" when R < 0"))[0][5], cell);
        }
    }
}
