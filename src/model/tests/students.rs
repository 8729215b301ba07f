//! The problems in `tests/first-drafts/`, typed as by someone who has not read the manual. Taking the first fix
//! that is offered, again and again, must lead to the right answer.

use super::{assert_close, test_file};
use crate::model::Model;
use crate::sheet::apply;
use crate::solve;

/// Each margin is normal, or lognormal for the column: these are closed forms worked out with SciPy.
#[rustfmt::skip]
const ANSWERS: [(&str, f64); 10] = [
    ("tie-rod", 1.895_528e-4),
    ("drive-shaft", 3.188_934e-5),
    ("cantilever", 2.864_906e-4),
    ("thin-vessel", 9.055_509e-4),
    ("euler-column", 2.441_021e-2),
    ("thermal-bar", 1.230_954e-3),
    ("coil-spring", 1.570_549e-3),
    ("goodman", 3.067_140e-4),
    ("lifting-cable", 4.901_204e-4),
    ("simple-beam", 4.471_631e-4),
];

fn mended(mut text: String) -> Result<Model, String> {
    for _ in 0..20 {
        let reading = Model::read(&text);
        let first = reading.diagnostics.iter().min_by_key(|diagnostic| !diagnostic.is_error());
        let Some(first) = first else { return reading.model.ok_or(text) };
        let fix = first.fixes.first().ok_or_else(|| first.render(&text))?;
        text = apply(&text, &fix.edits);
    }
    Err(format!("the fixes do not end:\n{text}"))
}

#[test]
fn first_drafts_reach_their_answers_by_the_offered_fixes() {
    let models = ANSWERS.map(|(name, _)| mended(test_file(&format!("first-drafts/{name}.pf"))));
    let stuck: Vec<&str> =
        models.iter().filter_map(|model| model.as_ref().err()).map(String::as_str).collect();
    assert!(stuck.is_empty(), "{}", stuck.join("\n\n"));
    for (model, (name, pf)) in models.into_iter().flatten().zip(ANSWERS) {
        let results =
            solve::results(&model.problem, &solve::Options::of(&model.problem), &mut |_| ()).unwrap();
        assert_close(results.system.pf, pf, 1e-5, &format!("{name}\n{}", model.text));
    }
}

#[test]
fn one_fix_puts_in_the_stars_of_a_bracketed_divisor_but_chooses_no_divisor() {
    for (written, fixed) in [("P L^3/(48 E I)", "P*L^3/(48*E*I)"), ("P L/E I", "P*L/E I")] {
        let text = |formula: &str| format!("P = 1\nL = 2\nE = 3\nI = 4\nx = {formula}");
        let reading = Model::read(&text(written));
        let error = reading.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).unwrap();
        assert_eq!(apply(&text(written), &error.fixes[0].edits), text(fixed));
    }
}
