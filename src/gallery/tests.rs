//! Expected values are from tests/reference/gallery.py.

use super::*;
use crate::link;
use crate::model::Model;
use crate::solve::{self, Estimate, Method, Options, Trust};
use crate::testing::assert_close;

fn model(id: &str) -> Model {
    Model::of(EXAMPLES.iter().find(|example| example.id == id).unwrap().text)
}

fn pfs(id: &str, method: Method) -> Vec<f64> {
    let problem = model(id).problem;
    let results =
        solve::results(&problem, &Options { method, ..Options::of(&problem) }, &mut |_| {}).unwrap();
    results.modes.iter().map(|mode| mode.estimate.pf).collect()
}

fn tolerance(estimate: &Estimate) -> f64 {
    if estimate.trust == Trust::Exact { 1e-5 } else { 0.05 }
}

/// Each mode's pf and, with a `find`, the continuous limit and the value to use, in the constant's unit.
type Answer = (&'static str, &'static [f64], Option<[f64; 2]>);

const ANSWERS: [Answer; EXAMPLES.len()] = [
    ("shaft", &[4.780838e-10, 4.492794e-6], Some([1.658837, 1.658837])),
    ("lap-joint", &[1.212648e-3, 4.259012e-48, 1.97586e-5, 6.879571e-10], None),
    ("cylinder-cover", &[8.912234e-5], Some([10.91546, 11.0])),
    ("shear-joint", &[3.013689e-5, 2.152354e-14], Some([4137.941, 4137.941])),
    ("bell-crank", &[1.991718e-3, 0.9787688], None),
    ("torsion", &[1.088753e-4], Some([29.15403, 30.0])),
    ("combined-loading", &[7.183004e-4], Some([26.96316, 27.0])),
    ("column", &[5.748131e-5], Some([3.338007, 3.338007])),
    ("beam-deflection", &[3.185865e-3], Some([232.0836, 250.0])),
    ("pressure-vessel", &[1.863527e-5], Some([9.447766, 9.5])),
    ("fatigue", &[2.454658e-5], None),
    ("tolerance-stack", &[2.554335e-4, 1.448007e-3], None),
    ("hanger", &[2.503114e-3, 2.18682e-4], None),
    ("same-safety-factor", &[1.453047e-8, 2.772834e-3, 8.275893e-2], None),
    ("overlap", &[1.214234e-6], None),
    ("tails", &[4.253885e-6, 1.16106e-4, 9.208608e-4], None),
    ("fosm", &[4.846566e-4, 4.846566e-4], None),
    ("form", &[4.233096e-4], None),
];

#[test]
fn every_example_has_its_reference_answer() {
    for (example, (id, pfs, design)) in EXAMPLES.iter().zip(ANSWERS) {
        assert_eq!(example.id, id);
        let model = Model::of(example.text);
        let report = solve::solve(&model, &Options::of(&model.problem), &mut |_| {}).unwrap();
        assert_eq!(report.warnings, [], "{id}");
        assert_eq!(report.results.modes.len(), pfs.len(), "{id}");
        for (mode, pf) in report.results.modes.iter().zip(pfs) {
            assert!(mode.estimate.trust.is_confirmed(), "{id}: {}", mode.name);
            assert_close(mode.estimate.pf, *pf, tolerance(&mode.estimate), id);
        }
        assert_eq!(report.design.is_some(), design.is_some(), "{id}");
        if let (Some(found), Some([continuous, value])) = (report.design, design) {
            let found = found.unwrap();
            let factor = model.problem.constants[model.problem.goal.as_ref().unwrap().constant].unit.factor;
            let tolerance = tolerance(&found.results.modes[found.governing].estimate) / 10.0;
            assert_close(found.continuous / factor, continuous, tolerance, id);
            assert_close(found.value / factor, value, tolerance, id);
        }
    }
}

#[test]
fn every_sheet_reads_without_a_warning() {
    for text in EXAMPLES.iter().map(|example| example.text).chain(STARTERS.map(|(_, text)| text)) {
        let messages: Vec<String> =
            Model::read(text).diagnostics.iter().map(|found| found.render(text)).collect();
        assert_eq!(messages, [""; 0]);
    }
}

#[test]
fn examples_have_titles_and_their_drawings_and_say_where_data_are_illustrative() {
    for example in EXAMPLES {
        assert_ne!(example.title(), example.id);
        let drawing = example.text.lines().find_map(|line| line.strip_prefix("figure: "));
        assert!(drawing.map_or(example.group == "Lessons", |name| figure(name).is_some()), "{}", example.id);
        assert!(
            example.group == "Textbook problems" || example.text.contains("illustrative"),
            "{}",
            example.id
        );
    }
}

#[test]
fn textbook_links_are_short_enough_for_any_chat() {
    for example in EXAMPLES.iter().filter(|example| example.group == "Textbook problems") {
        // The rest of 1,000 characters is left for the site's address.
        let length = link::encode(example.text).len();
        assert!(length < 920, "{}: {length}", example.id);
    }
}

#[test]
fn drawings_have_a_title_and_nothing_that_the_security_policy_blocks() {
    for (name, svg) in FIGURES {
        assert!(svg.contains("<title>") && svg.contains("role=\"img\""), "{name}");
        assert!(!["style", "script", "href", " id="].iter().any(|word| svg.contains(word)), "{name}");
    }
}

#[test]
fn one_safety_factor_spans_a_millionfold_in_pf() {
    let modes = solve::instant(&model("same-safety-factor")).report.unwrap().results.modes.raw;
    modes.iter().for_each(|mode| assert_close(mode.safety_factor.unwrap(), 1.5, 1e-12, &mode.name));
    assert!(modes[2].estimate.pf > 1e6 * modes[0].estimate.pf);
}

#[test]
fn fosm_gives_one_event_two_answers_and_form_one() {
    let (fosm, form) = (pfs("fosm", Method::Fosm), pfs("fosm", Method::Form));
    assert_close(fosm[0], 9.592708e-6, 1e-5, "as stresses");
    assert_close(fosm[1], 2.192328e-3, 1e-5, "as forces");
    assert_close(form[0], form[1], 1e-4, "FORM");
}

#[test]
fn form_misses_four_failures_in_five_around_a_circle() {
    let form = pfs("form", Method::Form)[0];
    assert_close(form, 8.841729e-5, 1e-4, "FORM");
    assert_close(form / pfs("form", Method::Auto)[0], 0.2, 0.1, "its share");
}
