//! What the word at the caret might become: a name, unit, family, function or keyword.

use crate::dist::Family;
use crate::gallery::FIGURES;
use crate::model::Method;
use crate::sheet::{Function, Sheet, Span};
use crate::units;

/// A longer list would hide the lines below the caret.
const MAX_SUGGESTIONS: usize = 7;

/// Each with what it is for, and what it inserts.
const STATEMENTS: [(&str, &str, &str); 13] = [
    ("fail", "a failure mode", "fail when "),
    ("find", "a design goal", "find min "),
    ("unknown", "reactions to solve for", "unknown "),
    ("equation", "an equation of equilibrium", "equation "),
    ("plot", "a diagram", "plot "),
    ("correlation", "between two variables", "correlation("),
    ("title", "the problem's name", "title: "),
    ("note", "the problem's statement", "note: "),
    ("figure", "a drawing", "figure: "),
    ("method", "that gives the answer", "method: "),
    ("modes", "as cases to compare", "modes: alternatives"),
    ("samples", "for Monte Carlo", "samples: "),
    ("seed", "for Monte Carlo", "seed: "),
];
const GOAL_WORDS: [&str; 8] = ["integer", "step", "among", "between", "system", "pf", "reliability", "beta"];

#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    /// What has been typed of the word.
    pub span: Span,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub word: String,
    pub detail: String,
    pub insert: String,
    /// Where in `insert` the caret goes.
    pub caret: usize,
}

pub fn complete(text: &str, sheet: &Sheet, caret: usize) -> Option<Completion> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let line = Span::new(sheet.lines.get(sheet.line_at(caret))?.span.start, caret).of(text);
    let typed = line[line.trim_end_matches(in_word).len()..].trim_start_matches(|c: char| c.is_ascii_digit());
    let before = line[..line.len() - typed.len()].trim();
    let keyword = before.split([' ', ':']).next().unwrap_or_default().to_ascii_lowercase();
    let in_prose = before.contains('#')
        || before.matches('"').count() % 2 == 1
        || before.contains(':') && matches!(keyword.as_str(), "title" | "note");
    let after_tilde = before.ends_with(['~', '∼']);
    if in_prose || text.get(caret..)?.starts_with(in_word) || typed.is_empty() && !after_tilde {
        return None;
    }

    let mut items = Vec::new();
    let mut offer = |word: &str, detail: &str, insert: &str| {
        if word.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed)) {
            let caret = insert.find([',', ')']).unwrap_or(insert.len());
            items.push(Item { word: word.into(), detail: detail.into(), insert: insert.into(), caret });
        }
    };
    if before.is_empty() {
        STATEMENTS.into_iter().for_each(|(word, detail, insert)| offer(word, detail, insert));
    } else if keyword == "figure" && before.ends_with(':') {
        FIGURES.iter().for_each(|(name, _)| offer(name, "", name));
    } else if keyword == "method" && before.ends_with(':') {
        Method::ALL.into_iter().for_each(|method| offer(method.key(), method.title(), method.key()));
    } else if keyword == "modes" && before.ends_with(':') {
        offer("alternatives", "cases to compare", "alternatives");
        offer("series", "parts of one system", "series");
    } else if after_tilde {
        for family in Family::ALL {
            let names: Vec<_> = family.forms()[0].iter().map(|parameter| parameter.name()).collect();
            offer(family.name(), &names.join(", "), &format!("{}({}=)", family.name(), names.join("=, ")));
        }
    } else if wants_unit(before, line[..line.len() - typed.len()].ends_with(' '), &keyword) {
        units::all().for_each(|unit| offer(unit.symbol, unit.name, unit.symbol));
    } else {
        for line in &sheet.lines {
            line.statement
                .names()
                .iter()
                .for_each(|name| offer(&name.text, line.description(text), &name.text));
        }
        for (function, signature) in Function::ALL {
            offer(function.name(), signature, &format!("{}(", function.name()));
        }
        if keyword == "find" {
            GOAL_WORDS.into_iter().for_each(|word| offer(word, "", word));
        }
    }
    // Offer nothing for a complete word, so that Tab leaves the editor as usual.
    if items.is_empty() || items.iter().any(|item| item.insert == typed) {
        return None;
    }
    let (mut items, others): (Vec<_>, Vec<_>) =
        items.into_iter().partition(|item| item.word.starts_with(typed));
    items.extend(others);
    items.truncate(if typed.is_empty() { Family::ALL.len() } else { MAX_SUGGESTIONS });
    Some(Completion { span: Span::new(caret - typed.len(), caret), items })
}

/// A unit follows a number, a distribution, an arrow or a square bracket, or goes on from one with no space.
fn wants_unit(before: &str, spaced: bool, keyword: &str) -> bool {
    let mut before = before;
    if !spaced && before.ends_with(['*', '/', '·']) {
        let (earlier, last) = before.rsplit_once([' ', '[']).unwrap_or(("", before));
        if last.split(['*', '/', '·']).next().and_then(units::lookup).is_none() {
            return false;
        }
        before = earlier.trim_end();
    }
    let digits = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let after_number = digits.len() < before.len()
        && !digits.trim_end_matches('e').ends_with(|c: char| c.is_alphabetic() || c == '_');
    before.ends_with("->")
        || before.ends_with('[')
        || after_number
        || before.ends_with(')') && keyword != "fail"
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn the_place_decides_what_is_offered() {
        for (typed, first) in [
            ("fa", Some("fail")),
            ("meth", Some("method")),
            ("method: so", Some("sorm")),
            ("modes: a", Some("alternatives")),
            ("X ~ ", Some("Normal")),
            ("X ~ Normal(1, 2) ks", Some("ksi")),
            ("T = 5 kN*me", Some("meter")),
            ("T = 5 * me", Some("mean_load")),
            ("T = x1*me", Some("mean_load")),
            ("T = 2e3 MP", Some("MPa")),
            ("T = sq", Some("sqrt")),
            ("T = mean_load", None),
            ("T = 1 # me", None),
            ("note: me", None),
            ("fail \"me", None),
            ("T = 1.5e", None),
        ] {
            let text = format!("mean_load = 3\n{typed}");
            let found = complete(&text, &crate::sheet::parse(&text).0, text.len());
            assert_eq!(found.as_ref().map(|found| found.items[0].word.as_str()), first, "{typed}");
        }
    }
}
