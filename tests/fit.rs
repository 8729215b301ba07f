//! `pfail fit`, and `pfail solve` on a sheet as Windows saves it.

mod support;

use serde_json::{Value, json};
use support::close::assert_close;
use support::pfail;

const COUPONS: &str = "tests/data/coupons.csv";

fn document(arguments: &[&str], input: &str) -> Value {
    let run = pfail(arguments, input);
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn the_best_line_solves_in_a_sheet() {
    let fitted = document(&["fit", COUPONS, "--column", "Sy", "--json"], "");
    let best = &fitted["fits"][0];
    assert_eq!(
        [&fitted["count"], &fitted["unit"], &best["family"]],
        [&json!(36), &json!("MPa"), &json!("Weibull")]
    );
    // The root of the likelihood equation, by SciPy's brentq: its own fit stops 2e-6 short.
    let (shape, scale) = (23.553_663_43, 360.082_141_8);
    assert_close(best["parameters"]["shape"].as_f64().unwrap(), shape, 1e-6, "shape");

    let sheet = format!("\u{feff}{}\r\nfail when Sy < 280 MPa\r\n", best["line"].as_str().unwrap());
    let pf = document(&["solve", "-", "--json"], &sheet)["system"]["pf"].as_f64().unwrap();
    assert_close(pf, -(-f64::powf(280.0 / scale, shape)).exp_m1(), 1e-3, "pf");
}

#[test]
fn the_manual_shows_what_is_printed() {
    let run = pfail(&["fit", COUPONS, "--column", "Sy"], "");
    assert!(
        run.out.contains("Sy ~ Weibull(") && include_str!("../docs/data.md").contains(&run.out),
        "{}",
        run.out
    );
}

#[test]
fn a_question_names_the_option_that_answers_it() {
    let grouped = "15,000\n14,250\n16,125\n";
    for (arguments, words) in [(["fit", COUPONS], "--column"), (["fit", "-"], "--decimal point")] {
        let run = pfail(&arguments, grouped);
        assert!(run.status == 2 && run.err.contains(words), "{}", run.err);
    }
    assert_eq!(document(&["fit", "-", "--decimal", "point", "--json"], grouped)["mean"], 15125.0);
}

#[test]
fn a_stray_cell_does_not_give_the_column_an_absurd_unit() {
    for cell in ["142h50", "51J26J26"] {
        let run = pfail(&["fit", "-"], &format!("P\n161\n{cell}\n154\n139\n150\n147\n"));
        assert_eq!(run.status, 2);
        assert!(run.err.contains(&format!("`{cell}` in row 3")), "{}", run.err);
    }
}
