//! The manual is true: its sheets solve, and its links lead somewhere.

use std::path::{Path, PathBuf};

use regex_lite::Regex;

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
        .chain([root.join("README.md")])
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
fn every_sheet_solves() {
    let mut solved = 0;
    for (path, text) in pages() {
        for sheet in text.split("```pf\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            if let Err(error) = pfail::solve(sheet) {
                panic!("{}:\n{sheet}\n{error}", path.display());
            }
            solved += 1;
        }
    }
    assert!(solved >= 5);
}

#[test]
fn every_link_has_its_target() {
    let link = Regex::new(r"\]\(([^)#:]*)(?:#([^)]*))?\)").unwrap();
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for (path, text) in pages() {
        for found in link.captures_iter(&text) {
            let target = if found[1].is_empty() { path.clone() } else { path.with_file_name(&found[1]) };
            assert!(target.exists(), "{} links to {}", path.display(), &found[0]);
            if let Some(wanted) = found.get(2) {
                let page = std::fs::read_to_string(target).unwrap();
                let mut headings = page.lines().filter(|line| line.starts_with('#'));
                assert!(
                    headings.any(|line| anchor(line) == wanted.as_str()),
                    "{} links to {}",
                    path.display(),
                    &found[0]
                );
            }
        }
    }
}
