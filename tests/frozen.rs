//! Sheets and links of earlier releases keep their meaning.
#![cfg(feature = "cli")]

mod support;

use serde_json::Value;

fn output(arguments: &[&str]) -> String {
    let run = support::pfail(arguments, "");
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

#[test]
fn a_version_1_sheet_keeps_its_answer() {
    let report: Value = serde_json::from_str(&output(&["solve", "tests/frozen/v1.pf", "--json"])).unwrap();
    let ratio = |value: &Value, expected: f64| value.as_f64().unwrap() / expected;
    assert!((ratio(&report["system"]["beta"], 75.0 / 653.75_f64.sqrt()) - 1.0).abs() < 1e-9, "{report}");
    assert!((ratio(&report["design"]["value"], 115.0) - 1.0).abs() < 1e-9, "{report}");
}

#[test]
fn every_version_1_link_gives_its_sheet() {
    let links: Value = serde_json::from_str(include_str!("frozen/v1-links.json")).unwrap();
    for name in ["full", "present", "embed", "exercise", "text"] {
        let link = format!("https://example.org/pfail/{}", links[name].as_str().unwrap());
        assert_eq!(output(&["link", &link]).trim_end(), include_str!("frozen/v1.pf").trim_end(), "{name}");
    }
}
