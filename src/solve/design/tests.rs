//! The rule of `find`, on sheets whose answers have closed forms.

use crate::model::Model;
use crate::solve::{Design, Options, instant, show, solve, warnings};
use crate::testing::assert_close;

/// Beta is `5·|c − 10|` up to 5, and 0 past `c = 20`. So beta ≥ 3 up to 9.4, and from 10.6 to 20.
const GAP: &str = "x ~ Normal(0, 1)\nfail when x > if(c < 20, min(5 * abs(c - 10), 5), 0)";
const TUBE: &str =
    "d = 40 mm\nM ~ Normal(100, 10) N*m\nfail when abs(32 * M * D / (pi * (D^4 - d^4))) > 300 MPa";

/// The design or the refusal, and the warnings.
fn find(text: &str) -> (Result<Design, String>, String) {
    let model = Model::of(text);
    let report = solve(&model, &Options::of(&model.problem), &mut |_| {}).unwrap();
    let said = warnings(&model, &report).join("\n");
    (report.design.unwrap().map_err(|reason| reason.describe(&model.problem)), said)
}

fn gap(written: f64, goal: &str) -> Design {
    find(&format!("c = {written}\n{GAP}\nfind {goal} for beta >= 3")).0.unwrap()
}

#[test]
fn the_written_value_picks_the_stretch() {
    for (written, goal, wanted) in [
        (5.0, "max c", 9.4),
        (15.0, "max c", 20.0),
        (15.0, "min c", 10.6),
        // It misses, so the search looks to the safe side, although the other stretch is nearer.
        (10.5, "max c", 9.4),
        (9.5, "min c", 10.6),
        // Nothing lies on the safe side.
        (30.0, "min c", 10.6),
        // Its own stretch runs out to zero.
        (5.0, "min c", 10.6),
        (5.0, "min integer c", 11.0),
    ] {
        assert_close(gap(written, goal).value, wanted, 1e-9, &format!("{goal} from {written}"));
    }
}

#[test]
fn a_range_or_a_list_gives_its_extreme_whatever_is_written() {
    for written in [5.0, 10.0, 15.0, 30.0] {
        assert_close(gap(written, "max c between 1 and 25").value, 20.0, 1e-9, "between");
        assert_eq!(gap(written, "max c among 4, 10, 12, 25").value, 12.0);
        assert_eq!(gap(written, "min c among 4, 10, 12, 25").value, 4.0);
    }
}

#[test]
fn a_narrow_gap_ends_the_written_stretch() {
    // The target is missed only within 0.013 of 7.3, and beta is over 50 at every point of the grid.
    let sheet = "x ~ Normal(1, 0.1)\nc = 12\nfail when x > 100 * abs(c - 7.3)\nfind min c for beta >= 3";
    assert_close(find(sheet).0.unwrap().value, 7.313, 1e-9, "the edge");
}

#[test]
fn another_stretch_has_its_ends_and_a_value_that_leads_to_it() {
    let [above] = gap(5.0, "max c").other_stretches[..] else { panic!("not one stretch") };
    assert_close(above.low.unwrap(), 10.6, 1e-9, "its low end");
    assert_close(above.high.unwrap(), 20.0, 1e-9, "its high end");
    let there = gap(above.value, "max c");
    assert_close(there.value, 20.0, 1e-9, "the design there");
    let [below] = there.other_stretches[..] else { panic!("not one stretch") };
    assert_eq!(below.low, None);
    assert_close(gap(below.value, "max c").value, 9.4, 1e-9, "the way back");
}

#[test]
fn another_stretch_holds_only_allowed_values() {
    let ends = |goal| gap(5.0, goal).other_stretches.iter().map(|s| (s.low, s.high)).collect::<Vec<_>>();
    assert_eq!(ends("max c step 3"), [(Some(12.0), Some(18.0))]);
    assert_eq!(ends("min c among 4, 12, 17, 25"), [(Some(12.0), Some(17.0))]);
    assert_eq!(ends("min c among 4, 10, 25"), []);
}

#[test]
fn a_size_keeps_its_sign() {
    let (design, said) = find(&format!("D = 60 mm\n{TUBE}\nfind min D among 20, 32, 50, 63 for beta >= 3"));
    let design = design.unwrap();
    assert_close(design.value, 0.05, 1e-12, "the tube");
    assert_eq!(design.other_stretches, []);
    assert!(said.contains("D = 32 mm were passed over"), "{said}");
}

#[test]
fn a_size_that_is_negative_as_written_is_left_behind_or_reported() {
    let (design, _) = find(&format!("D = 20 mm\n{TUBE}\nfind min D step 5 mm for beta >= 3"));
    assert_close(design.unwrap().value, 0.045, 1e-12, "the tube");
    let (_, said) = find(&format!("D = 20 mm\n{TUBE}\nfind min D among 20, 50 for beta >= 3"));
    assert!(said.contains("negative at D = 20 mm"), "{said}");
}

#[test]
fn a_size_that_changes_sign_harmlessly_does_not_end_the_written_stretch() {
    // The offset `c − 10 mm` passes through zero where the tie is upright. The force is 1.25·W at an offset of 3 mm.
    let sheet = "W ~ Normal(5, 1) kN\nc = 12 mm\nrise = 4 mm / sqrt((c - 10 mm)^2 + (4 mm)^2)\n\
                 fail when W / rise > 10 kN\nfind min c for beta >= 3";
    assert_close(find(sheet).0.unwrap().value, 0.007, 1e-9, "the edge");
}

#[test]
fn a_refusal_says_what_does_meet_the_target() {
    let refusal = |written: f64, goal: &str| {
        let sheet =
            format!("x ~ Normal(0, 1)\nc = {written}\nfail when x > c\nfind {goal} for beta >= 3.14151");
        find(&sheet).0.unwrap_err()
    };
    for (written, goal, wanted) in [
        (5.0, "min c between 1 and 2", "The written c = 5 meets"),
        (5.0, "min c among 1, 2", "needs 3.142 or larger"),
        (-1.0, "min c", "stopped at zero: if c can be positive"),
        (5.0, "max c", "however much larger"),
    ] {
        assert!(refusal(written, goal).contains(wanted), "{}", refusal(written, goal));
    }
}

#[test]
fn one_edge_is_rounded_one_way_in_every_message() {
    // The edges are 10 ± 0.62821, so rounding to the nearest would give 9.372.
    let sheet = |written: u8, goal: &str| format!("c = {written}\n{GAP}\nfind {goal} for beta >= 3.14105");
    let design = find(&sheet(5, "max c")).0.unwrap();
    assert_eq!(show::design_value(&Model::of(&sheet(5, "max c")).problem, &design), "9.371");
    assert!(find(&sheet(15, "max c")).1.contains("9.371 or smaller"));
    assert!(find(&sheet(5, "max c among 10, 25")).0.unwrap_err().contains("9.371 or smaller"));
}

#[test]
fn a_design_in_closed_form_is_instant() {
    let model = Model::of(
        "F ~ Normal(40, 5) kN\nS ~ Normal(250, 20) MPa\nd = 20 mm\nfail when 4 * F / (pi * d^2) > S\n\
         find min d for pf <= 1e-4",
    );
    let solved = solve(&model, &Options::of(&model.problem), &mut |_| {}).unwrap();
    assert_eq!(instant(&model).report, Some(solved));
}
