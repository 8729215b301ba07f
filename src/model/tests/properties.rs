//! Seeded properties of reading and editing.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{TOPICS, assert_close, quantity, wrong_sheets};
use crate::gallery::EXAMPLES;
use crate::model::Model;
use crate::sheet::rename::rename;
use crate::sheet::{self, Edit, apply, edit};
use crate::solve;
use crate::testing::seeded;

const PIECES: &str = "( ) [ ] , , = ~ -> + - * / ^ ² ⁻ √ % ° ± +- < >= \" “ ' : # \n \r \u{feff} . 0 1 000 1/2 1e999 1e-320 ½ m in \
    kN degC h x P d π e τ Normal N Lognormal Beta mean= sd= cov= min= if sqrt max and or fail when find min step among \
    between for pf unknown equation plot over correlation title samples figure { | ; 😀";

/// A sheet of the gallery or of the wrong inputs, with a few pieces put in and taken out.
fn mangled() -> impl Strategy<Value = String> {
    let examples = EXAMPLES.iter().map(|example| example.text.to_string());
    let sheets: Vec<String> = examples.chain(TOPICS.into_iter().flat_map(wrong_sheets)).collect();
    let pieces: Vec<&str> = PIECES.split(' ').chain([" "; 8]).collect();
    let change = (any::<Index>(), select(vec![0, 0, 1, 3, 12]), prop::collection::vec(select(pieces), 0..4));
    (select(sheets), prop::collection::vec(change, 1..=4)).prop_map(|(mut text, changes)| {
        for (place, removed, inserted) in changes {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + removed), &inserted.concat());
        }
        text
    })
}

proptest! {
    #![proptest_config(seeded(30_000))]

    #[test]
    fn no_text_panics_and_every_place_is_in_the_text(text in mangled()) {
        let reading = Model::read(&text);
        assert_eq!(reading.model.is_none(), reading.diagnostics.iter().any(|one| one.is_error()));
        let is_inside = |span: sheet::Span| text.get(span.start..span.end).is_some();
        for diagnostic in &reading.diagnostics {
            let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
            assert!(edits.map(|edit| edit.span).chain([diagnostic.span]).all(is_inside), "{diagnostic:?}");
            assert!(diagnostic.render(&text).contains("column"));
        }
        let classes = &reading.sheet.classes;
        assert!(classes.iter().all(|class| is_inside(class.0)));
        assert!(classes.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start));
    }
}

/// The factors are those of `scipy.constants`.
const FORCES: &[(&str, f64)] =
    &[("N", 1.0), ("kN", 1e3), ("lb", 4.448_221_615_260_5), ("kip", 4_448.221_615_260_5), ("kgf", 9.806_65)];
const LENGTHS: &[(&str, f64)] = &[("m", 1.0), ("mm", 1e-3), ("um", 1e-6), ("in", 0.0254), ("ft", 0.3048)];
const STRESSES: &[(&str, f64)] = &[
    ("Pa", 1.0),
    ("GPa", 1e9),
    ("N/mm^2", 1e6),
    ("bar", 1e5),
    ("ksi", 6_894_757.293_168_361),
    ("psf", 47.880_258_980_335_84),
];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn changing_units_never_changes_pf(
        (load, strength, size) in (1e3..2e3, 3e8..4e8, 0.02..0.024),
        family in select(vec!["Normal", "Lognormal", "Weibull", "Gamma", "GumbelMin"]),
        mixed in [select(FORCES), select(LENGTHS), select(LENGTHS), select(STRESSES)],
    ) {
        let pf = |[force, length, span, stress]: [(&str, f64); 4]| {
            let model = Model::of(&format!(
                "P ~ Normal({:e}, {:e}) {}\nd = {:e} {}\nL = {:e} {}\nS ~ {family}(mean={:e}, sd={:e} Pa) {}\n\
                 unknown M -> {2}*{6}\nequation: M = P * L\nfail when 32 * M / (pi * d^3) > S",
                load / force.1,
                0.1 * load / force.1,
                force.0,
                size / length.1,
                length.0,
                0.15 / span.1,
                span.0,
                strength / stress.1,
                0.08 * strength,
                stress.0,
            ));
            solve::instant(&model).report.unwrap().results.system.pf
        };
        assert_close(pf(mixed), pf([FORCES[0], LENGTHS[0], LENGTHS[0], STRESSES[0]]), 1e-7, family);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn edits_change_nothing_else_and_can_be_undone(
        text in select(EXAMPLES.iter().map(|example| example.text).collect::<Vec<_>>()),
        old in any::<Index>(),
        new in select(vec!["zz", "σ_new", "step", "mm", "kN", "in", "psi", "min", "when"]),
        line in select(vec!["zz = 3 [mm]", "zz ~ Normal(0, 1)", "note: zz", "fail \"zz\" when 1 > 2"]),
    ) {
        let model = Model::of(text);
        let old = old.get(&model.quantities.raw);
        let renamed = apply(text, &rename(text, &model.sheet, &old.name, new).unwrap());
        let after = Model::of(&renamed);
        let values = |model: &Model| {
            model.quantities.iter().map(|one| (one.value.to_bits(), one.description.clone())).collect::<Vec<_>>()
        };
        assert_eq!(values(&after), values(&model), "{renamed}");
        if sheet::unit(new).is_none() && sheet::unit(&old.name).is_none() {
            assert_eq!(apply(&renamed, &rename(&renamed, &after.sheet, new, &old.name).unwrap()), text);
        }

        let longer = apply(text, &[edit::insert_line(text, &model.sheet, line)]);
        let index = longer.lines().position(|found| found == line).unwrap();
        assert_eq!(apply(&longer, &[edit::remove_line(&Model::of(&longer).sheet, index)]), text);
    }
}

#[test]
fn a_slider_rewrites_only_the_number() {
    for (before, after) in
        [("x = 5/16 in  # t", "x = 2 in  # t"), ("x = -1.5e3kN", "x = 2kN"), ("x = (3 [m])", "x = (2 [m])")]
    {
        let sheet = sheet::parse(before).0;
        let literal = edit::Literal::of(&sheet, sheet.lines[0].statement.formulas()[0]).unwrap();
        assert_eq!(apply(before, &[Edit::new(literal.span, "2")]), after);
    }
}

#[test]
fn renaming_refuses_a_name_that_would_change_the_meaning() {
    let text = "a = 2\nb = 3 kN*a * pi / 4/a";
    let rename = |new: &str| rename(text, &sheet::parse(text).0, "a", new).map(|edits| apply(text, &edits));
    assert!(["b", "pi", "2a", "a b", ""].into_iter().all(|new| rename(new).is_err()));
    assert_eq!(quantity(&Model::of(&rename("m").unwrap()), "b").value, quantity(&Model::of(text), "b").value);
}
