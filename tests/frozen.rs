//! Sheets and links of earlier releases keep their meaning.
#![cfg(feature = "cli")]

mod support;

use serde_json::Value;
use support::close::assert_close;

fn output(arguments: &[&str]) -> String {
    let run = support::pfail(arguments, "");
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

#[test]
fn a_version_1_sheet_keeps_its_answer() {
    let report: Value = serde_json::from_str(&output(&["solve", "tests/frozen/v1.pf", "--json"])).unwrap();
    assert_close(report["system"]["beta"].as_f64().unwrap(), 75.0 / 653.75_f64.sqrt(), 1e-9, "beta");
    assert_close(report["design"]["value"].as_f64().unwrap(), 115.0, 1e-9, "the design");
}

#[test]
fn every_version_1_link_gives_its_sheet() {
    let links: Value = serde_json::from_str(include_str!("frozen/v1-links.json")).unwrap();
    for name in ["full", "present", "embed", "exercise", "text"] {
        let link = format!("https://example.org/pfail/{}", links[name].as_str().unwrap());
        assert_eq!(output(&["link", &link]).trim_end(), include_str!("frozen/v1.pf").trim_end(), "{name}");
    }
}
