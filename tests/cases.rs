//! Every sheet under tests/cases, against its `# expect [FLAGS]: CLAIM` lines.
//!
//! A claim is one of `PATH = NUMBER within N%`, `PATH < NUMBER` (and above 0), `PATH is TEXT[|TEXT]` or `empty`,
//! `warning REGEX` and `exit STATUS REGEX`. PATH walks the JSON, as in `modes.0.pf`.

#[allow(dead_code, reason = "misses are collected here, so `assert_close` is not used")]
mod support;

use std::collections::HashMap;
use std::path::Path;

use regex_lite::Regex;
use serde_json::Value;
use support::close::is_close;
use support::{Run, pfail};

/// No sheet in these folders may raise a doubt.
const SOUND: [&str; 4] = ["textbook", "literature", "benchmark", "statics"];

fn matches(pattern: &str, text: &str) -> bool {
    Regex::new(&format!("(?is){pattern}")).unwrap().is_match(text)
}

/// Checks one claim. The error is what was found instead.
fn check(run: &Run, claim: &str) -> Result<(), String> {
    let verdict = |holds: bool, found: String| if holds { Ok(()) } else { Err(found) };
    let (head, rest) = claim.split_once(' ').unwrap();
    let exit = format!("exit {}: {}", run.status, run.err);
    if head == "exit" {
        let (status, pattern) = rest.split_once(' ').unwrap();
        // A message must not pass on the words that it quotes from the sheet.
        let message: Vec<&str> = run.err.lines().filter(|line| !matches(r"^\s*\d+\s*\|", line)).collect();
        return verdict(run.status.to_string() == status && matches(pattern, &message.join("\n")), exit);
    }
    verdict(run.status == 0, exit)?;
    let document: Value = serde_json::from_str(&run.out).unwrap();
    if head == "warning" {
        return verdict(matches(rest, &document["warnings"].to_string()), document["warnings"].to_string());
    }
    let found = document.pointer(&format!("/{}", head.replace('.', "/"))).ok_or("no such key")?;
    let number = found.as_f64().unwrap_or(f64::NAN);
    let holds = match rest.split_once(' ').unwrap() {
        ("is", "empty") => found.as_array().is_some_and(Vec::is_empty),
        ("is", wanted) => wanted.split('|').any(|text| found.as_str().unwrap_or(&found.to_string()) == text),
        ("<", limit) => 0.0 < number && number < limit.parse().unwrap(),
        ("=", wanted) => {
            let (value, percent) = wanted.trim_end_matches('%').split_once(" within ").unwrap();
            let (value, percent): (f64, f64) = (value.parse().unwrap(), percent.parse().unwrap());
            is_close(number, value, percent / 100.0)
        }
        _ => panic!("unknown claim: {claim}"),
    };
    verdict(holds, found.to_string())
}

fn misses(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let (mut claims, sheet): (Vec<&str>, Vec<&str>) =
        text.lines().partition(|line| line.starts_with("# expect"));
    assert!(!claims.is_empty(), "{} expects nothing", path.display());
    // A doubt on a sound sheet teaches people to ignore doubts.
    let is_sound = SOUND.iter().any(|folder| path.parent().unwrap().ends_with(folder));
    let is_answered = claims.iter().any(|claim| claim.starts_with("# expect: ") && !claim.contains(": exit"));
    claims.extend((is_sound && is_answered).then_some("# expect: doubts is empty"));
    let mut runs: HashMap<&str, Run> = HashMap::new();
    let mut misses = Vec::new();
    for line in claims {
        let (flags, claim) = line["# expect".len()..].split_once(": ").unwrap();
        let arguments: Vec<&str> =
            ["solve", "-", "--json"].into_iter().chain(flags.split_whitespace()).collect();
        let run = runs.entry(flags).or_insert_with(|| pfail(&arguments, &sheet.join("\n")));
        misses.extend(
            check(run, claim)
                .err()
                .map(|found| format!("{}: wanted{flags} {claim}, got {found}", path.display())),
        );
    }
    misses
}

macro_rules! folders {
    ($($folder:ident),*) => {$(
        #[test]
        fn $folder() {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(stringify!($folder));
            let sheets: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
            assert!(!sheets.is_empty());
            let misses: Vec<String> = sheets.iter().flat_map(|sheet| misses(sheet)).collect();
            assert!(misses.is_empty(), "{}", misses.join("\n"));
        }
    )*};
}

folders!(textbook, reading, statics, benchmark, literature, hard, methods, design, meaning);

/// Prints the table in docs/validation.md.
#[test]
#[ignore = "runs every method on every benchmark sheet"]
fn validation_table() {
    const METHODS: [&str; 6] = ["auto", "fosm", "form", "sorm", "is", "subset"];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/benchmark");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    println!(
        "| Problem | Reference pf | Chosen | Auto | FOSM | FORM | SORM | Importance | Subset |\n{}|",
        "|---".repeat(9)
    );
    let mut right = [0; METHODS.len()];
    for path in &paths {
        let sheet = std::fs::read_to_string(path).unwrap();
        let reference: f64 =
            Regex::new(r"expect: system.pf = (\S+)").unwrap().captures(&sheet).unwrap()[1].parse().unwrap();
        let results = METHODS.map(|method| {
            serde_json::from_str::<Value>(&pfail(&["solve", "-", "--json", "--method", method], &sheet).out)
        });
        let ratios = results
            .each_ref()
            .map(|result| result.as_ref().ok()?["system"]["pf"].as_f64().map(|pf| pf / reference));
        let cells = ratios.map(|ratio| match ratio {
            Some(ratio) if (0.5..2.0).contains(&ratio) => format!("{:+.1}%", 100.0 * (ratio - 1.0)),
            Some(ratio) if (0.01..1000.0).contains(&ratio) => format!("×{ratio:.2}"),
            Some(ratio) => format!("×{ratio:.0e}"),
            None => "refused".into(),
        });
        right.iter_mut().zip(ratios).for_each(|(count, ratio)| {
            *count += usize::from(ratio.is_some_and(|ratio| is_close(ratio, 1.0, 0.05)))
        });
        let chosen =
            ["method", "trust"].map(|key| results[0].as_ref().unwrap()["system"][key].as_str().unwrap());
        let chosen = if chosen[0] == "exact" { "exact".into() } else { chosen.join(", ") };
        println!(
            "| {} | {reference:.4e} | {chosen} | {} |",
            path.file_stem().unwrap().display(),
            cells.join(" | ")
        );
    }
    println!("| **Within 5%** | | | {} |", right.map(|count| count.to_string()).join(" | "));
    assert_eq!(right[0], paths.len());
}
