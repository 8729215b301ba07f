//! The command line's flags, output and exit statuses.

mod support;

use serde_json::Value;
use support::close::assert_close;
use support::pfail;

const SHEET: &str = "title: Rod\nR ~ Normal(80, 6) MPa\nS ~ Normal(50, 8) MPa\nfail \"Yield\" when S > R\n";

fn json(flags: &[&str], sheet: &str) -> Value {
    let run = pfail(&[&["solve", "-", "--json"], flags].concat(), sheet);
    assert_eq!(run.status, 0, "{}", run.err);
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn help_and_version_answer() {
    let help = pfail(&["--help"], "");
    assert_eq!(help.status, 0);
    assert!(["solve", "link", "fit"].iter().all(|command| help.out.contains(command)));
    assert_eq!(pfail(&["--version"], "").out, format!("pfail {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_text_gives_each_mode_and_the_design() {
    let run = pfail(&["solve", "tests/cases/textbook/cylinder-cover.pf"], "");
    for wanted in ["Bolt tension  8.91×10⁻⁵  3.748  exact", "Least n for pf ≤ 1×10⁻⁴: 11", "At n = 10"]
    {
        assert!(run.out.contains(wanted), "{}", run.out);
    }
}

#[test]
fn the_json_has_the_promised_keys() {
    let document = json(&[], &SHEET.replace("S > R", "k * S > R\nk = 1\nfind max k for beta >= 2"));
    assert_eq!(document["version"], 1);
    assert_eq!(document["warnings"], Value::Array(Vec::new()));
    let design = &document["design"];
    for result in [&document["modes"][0], &document["system"], &design["modes"][0], &design["system"]] {
        assert!(
            result["pf"].is_f64() && result["beta"].is_f64() && result["interval"][1].is_f64(),
            "{result}"
        );
        assert_eq!([&result["method"], &result["trust"]], ["exact", "exact"]);
    }
    assert_eq!([&design["name"], &design["unit"], &design["governing"]], ["k", "", "Yield"]);
    assert!(design["value"].is_f64() && design["continuous"].is_f64() && design["limits"][0].is_f64());
    let mode = &document["modes"][0];
    for (found, wanted) in
        [(&mode["margin"]["mean"], 30.0), (&mode["margin"]["sd"], 10.0), (&mode["safety_factor"], 1.6)]
    {
        assert_close(found.as_f64().unwrap(), wanted, 1e-12, &mode.to_string());
    }
    assert!(json(&[], SHEET).get("design").is_none());
}

#[test]
fn the_seed_sets_the_counts_and_the_threads_do_not() {
    let counts = |flags: &[&str], sheet: &str| {
        json(&[&["--method", "mcs", "--samples", "1e6"], flags].concat(), sheet)["system"].clone()
    };
    let first = counts(&["--threads", "1"], SHEET);
    assert_eq!(first["samples"], 1_000_000);
    assert_eq!(first, counts(&["--threads", "5"], SHEET));
    assert_ne!(first, counts(&["--seed", "2"], SHEET));
    assert_eq!(counts(&["--seed", "2"], SHEET), counts(&[], &format!("seed: 2\n{SHEET}")));
}

#[test]
fn a_link_gives_back_its_sheet_and_can_be_solved() {
    let link = pfail(&["link", "-", "--site", "https://example.org/pfail/"], SHEET).out;
    assert!(link.starts_with("https://example.org/pfail/#v1."), "{link}");
    assert_eq!(pfail(&["link", link.trim()], "").out, SHEET);
    assert_eq!(pfail(&["link", "-"], &link).out, SHEET);
    assert_eq!(pfail(&["solve", link.trim()], "").out, pfail(&["solve", "-"], SHEET).out);
    let cut = pfail(&["link", &link[..link.len() - 9]], "");
    assert_eq!((cut.status, cut.out.as_str()), (2, ""));
}

#[test]
fn bad_input_is_status_2_with_its_cause() {
    let too_large = "#".repeat(2 << 20);
    for (arguments, input, cause) in [
        (&["solve", "no-such-file.pf"][..], "", "cannot read no-such-file.pf"),
        (&["solve", "-"], "", "no `fail` line"),
        (&["solve", "-"], "a = 1 +\nb = c", "line 2, column 5"),
        (&["solve", "-"], &too_large, "too large"),
        (&["solve", "-", "--samples", "0"], SHEET, "from 1 to 1e11"),
        (&["solve", "-", "--samples", "1e12"], SHEET, "from 1 to 1e11"),
        (&["solve", "-", "--threads", "0"], SHEET, "--threads"),
        (&["solve", "-", "--method", "best"], SHEET, "possible values"),
    ] {
        let run = pfail(arguments, input);
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{arguments:?}");
        assert!(run.err.contains(cause), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn a_sheet_cannot_send_control_codes_to_the_terminal() {
    let run = pfail(&["solve", "-"], &SHEET.replace("Rod", "Rod\u{1b}[2J").replace("Yield", "\u{9b}Yield"));
    assert!(!(run.out + &run.err).contains(['\u{1b}', '\u{9b}']));
}

#[test]
fn alternatives_have_no_system_in_the_text_and_keep_it_in_the_json() {
    let series = "S ~ Normal(100, 10)\nfail \"Low\" when S > 120\nfail \"High\" when S > 130\n";
    let alternatives = format!("modes: alternatives\n{series}");
    assert!(pfail(&["solve", "-"], series).out.contains("System"));
    let text = pfail(&["solve", "-"], &alternatives).out;
    assert!(text.contains("High") && !text.contains("System"), "{text}");
    assert!(pfail(&["solve", "-", "--json"], &alternatives).out.contains("\"system\""));
}
