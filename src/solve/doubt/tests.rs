//! The sheets under tests/cases/meaning show when a doubt is raised. These test its fixes.

use super::*;
use crate::dist::normal;
use crate::gallery::EXAMPLES;
use crate::sheet::diagnostic::apply;
use crate::solve::{Options, instant, poles, solve};
use crate::testing::assert_close;

fn solved(text: &str) -> (Report, Vec<Doubt>) {
    let model = Model::of(text);
    let report = solve(&model, &Options::of(&model.problem), &mut |_| {}).unwrap();
    let doubts = doubts(&model, &report);
    (report, doubts)
}

/// The last line and the pf after each fix of the sheet's one doubt, which each must settle.
fn after_fixes(text: &str, kind: DoubtKind) -> Vec<(String, f64)> {
    let (_, doubts) = solved(text);
    let [doubt] = &doubts[..] else { panic!("{text}: {doubts:?}") };
    assert_eq!(doubt.kind, kind, "{text}");
    let after = |fix: &Fix| {
        let fixed = apply(text, &fix.edits);
        let (report, left) = solved(&fixed);
        assert_eq!(left, [], "{fixed}");
        (fixed.lines().last().unwrap().into(), report.results.system.pf)
    };
    doubt.fixes.iter().map(after).collect()
}

#[test]
fn the_fix_for_a_pole_writes_out_the_other_reading() {
    let thin = normal::sf(2.8);
    for (condition, fixed, pf) in [
        ("50/t > 250", "50/t > 250 or t <= 0", thin),
        ("50/((3 - t) - 3) < -250", "50/((3 - t) - 3) < -250 or (3 - t) - 3 >= 0", thin),
        ("t < 9 and 2*t^-3 > 250", "t < 9 and (2*t^-3 > 250 or t <= 0)", thin),
        ("0.5 < 6/t < 1 or 6/t < 0.6", "t > 0 and 0.5 < 6/t < 1 or t > 0 and 6/t < 0.6", normal::sf(3.0)),
        ("tan(pi/2 - t/9) > 1/tan(0.2/9)", "tan(pi/2 - t/9) > 1/tan(0.2/9) or cos(pi/2 - t/9) <= 0", thin),
    ] {
        let found = after_fixes(&format!("t ~ Normal(3, 1)\nfail when {condition}"), DoubtKind::Pole);
        let [(line, found)] = &found[..] else { panic!("{found:?}") };
        assert_eq!(line, &format!("fail when {fixed}"));
        assert_close(*found, pf, 1e-6, condition);
    }
}

#[test]
fn the_other_reading_holds_past_an_inner_pole_too() {
    let (_, doubts) = solved("c ~ Normal(6, 1.2)\nPe = 100 * (10 - c)\nfail when 1/(1 - 50/Pe) > 10");
    assert_close(
        doubts[0].other_reading.as_ref().unwrap().pf,
        normal::sf((4.0 - 5.0 / 9.0) / 1.2),
        1e-6,
        "pf",
    );
}

#[test]
fn a_random_exponent_can_divide() {
    // The power is under 1 where S is over 1, whatever m is.
    let (_, doubts) = solved("S ~ Normal(0.4, 0.2)\nm ~ Uniform(4, 6)\nfail when S^-m < 1");
    assert_close(doubts[0].other_reading.as_ref().unwrap().pf, normal::sf(3.0), 0.03, "pf");
}

#[test]
fn one_fix_settles_a_pole_in_every_mode() {
    let text = "P ~ Normal(40, 2)\nk = 1/(1 - P/15)\nfail when 10*k > 100\nfail when 3*k > 50";
    assert_eq!(after_fixes(text, DoubtKind::Pole), [("fail when 3*k > 50 or 1 - P/15 <= 0".into(), 1.0)]);
}

#[test]
fn an_implausible_mode_is_mended_or_declared_meant() {
    let text = "s ~ Normal(-150, 20) MPa\nSy ~ Normal(200, 15) MPa\nfail when s > Sy";
    let [size, meant] = &after_fixes(text, DoubtKind::Implausible)[..] else { panic!() };
    assert_eq!([&size.0, &meant.0], ["fail when abs(s) > Sy", "fail when Sy - s < 0"]);
    assert_close(size.1, normal::sf(2.0), 0.03, "by its size");
    assert_close(meant.1, normal::sf(14.0), 1e-9, "as written");

    let found = after_fixes("T ~ Normal(20, 5) degC\nfail when T < -40 degC", DoubtKind::Implausible);
    assert_eq!(found.iter().map(|fixed| &fixed.0).collect::<Vec<_>>(), ["fail when T - (-40 degC) < 0"]);

    let found = after_fixes("x ~ Normal(1, 0.1)\nfail when 2e6 <= x + 1", DoubtKind::Implausible);
    assert_eq!(found, [("fail when 2e6 - (x + 1) <= 0".into(), 0.0)]);
}

#[test]
fn an_instant_report_has_the_same_doubts() {
    for text in ["t ~ Normal(3, 1)\nfail when 50/t > 250", "s ~ Normal(-150, 20)\nfail when s > 200"] {
        let (report, doubts) = solved(text);
        assert_eq!(doubts.len(), 1);
        assert_eq!(instant(&Model::of(text)).report, Some(report));
    }
}

#[test]
fn no_example_raises_a_doubt() {
    for example in EXAMPLES {
        assert_eq!(solved(example.text).1, [], "{}", example.id);
    }
}

/// Otherwise the page could not show an exact example at once.
#[test]
fn no_example_needs_a_second_solution() {
    for example in EXAMPLES {
        assert!(poles::other_reading(&Model::of(example.text).problem).is_none(), "{}", example.id);
    }
}
