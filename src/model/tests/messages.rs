//! Wrong and doubtful sheets in `tests/messages/`, and a snapshot of what each is told and what each fix makes of it.

use super::{TOPICS, wrong_sheets};
use crate::model::{Diagnostic, Model};
use crate::sheet::apply;

fn told(sheet: &str) -> String {
    let mut told = String::new();
    for diagnostic in Model::read(sheet).diagnostics {
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        told += &format!("> {severity}, {}\n", diagnostic.summary(sheet));
        for fix in &diagnostic.fixes {
            let fixed = apply(sheet, &fix.edits);
            let changed: Vec<&str> =
                fixed.lines().filter(|line| sheet.lines().all(|old| old != *line)).collect();
            told += &format!(">   {}:  {}\n", fix.label, changed.join(" ⏎ "));
            let is_same = |new: &Diagnostic| new.cause == diagnostic.cause && new.span == diagnostic.span;
            assert!(
                !Model::read(&fixed).diagnostics.iter().any(is_same),
                "`{}` does not mend {sheet}",
                fix.label
            );
        }
    }
    assert!(!told.is_empty(), "nothing is said about {sheet}");
    told
}

#[test]
fn messages_match_their_snapshots() {
    for topic in TOPICS {
        let cases: Vec<String> =
            wrong_sheets(topic).iter().map(|sheet| format!("{sheet}{}", told(sheet))).collect();
        insta::with_settings!({ snapshot_path => "../../../tests/messages", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(topic, cases.join("\n"));
        });
    }
}

#[test]
fn the_terminal_form_underlines_the_place() {
    let text = "\u{feff}τ ~ Normal(250, 20)\r\nhoop = 180\r\tfail when hopo > τ # \u{1b}[2J";
    let expected = "error: line 3, column 12: `hopo` is not defined. Did you mean `hoop`?\n\
                    3 |  fail when hopo > τ #  [2J\n  |            ^^^^\n  fix: Write `hoop`";
    assert_eq!(Model::read(text).diagnostics[0].render(text), expected);
}
