//! What the sheets under tests/cases cannot show: results that are not in the JSON, and invariants.

use proptest::prelude::*;
use proptest::sample::select;

use super::system::joint_tail;
use super::*;
use crate::dist::normal;
use crate::gallery::EXAMPLES;
use crate::model::{ModeId, VariableId};
use crate::numeric::integrate;
use crate::testing::{assert_close, seeded};

const TWO_NORMALS: &str = "R ~ Normal(80, 6)\nS ~ Normal(50, 8)\nk = 1\nfail when k * S > R";
const CURVED: &str = "a ~ Normal(0, 1)\nb ~ Gumbel(mean=0, sd=1)\nc ~ Weibull(shape=2, scale=1)\n";

fn solved(text: &str, method: Method, threads: usize) -> Report {
    let model = Model::of(text);
    solve(&model, &Options { method, threads, ..Options::of(&model.problem) }, &mut |_| {}).unwrap()
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let text = format!("samples: 300000\n{CURVED}fail when a + b * c > 30\nfail when a + b + c > 6");
    for method in [Method::Auto, Method::Mcs, Method::Is, Method::Subset] {
        assert_eq!(solved(&text, method, 1), solved(&text, method, 3), "{method:?}");
    }
}

#[test]
fn the_instant_report_is_the_full_one() {
    let mut compared = 0;
    for example in EXAMPLES {
        if let Some(report) = instant(&Model::of(example.text)).report {
            assert_eq!(report, solved(example.text, Method::Auto, 1));
            compared += 1;
        }
    }
    assert!(compared >= 5);
}

#[test]
fn sensitivities_match_the_closed_form() {
    // β = (80 − 50k) / √(6² + (8k)²) = 3.
    let found = sensitivity(&Model::of(TWO_NORMALS), 0.into()).unwrap();
    let [strength, stress] = &found.variables.raw[..] else { panic!() };
    assert_close(strength.importance, 0.36, 1e-6, "importance");
    assert_close(found.point.x[0], 80.0 - 3.0 * 0.6 * 6.0, 1e-6, "design point");
    assert_close(strength.partial_factor.unwrap(), 80.0 / 69.2, 1e-6, "strength's factor");
    assert_close(stress.partial_factor.unwrap(), 69.2 / 50.0, 1e-6, "stress's factor");
    assert_close(strength.beta_by_mean.unwrap(), 0.1, 1e-6, "by strength's mean");
    assert_close(stress.beta_by_mean.unwrap(), -0.1, 1e-6, "by stress's mean");
    assert_close(stress.beta_by_sd.unwrap(), -3.0 * 8.0 / 100.0, 1e-6, "by stress's sd");
    assert_close(found.constants[0].1, -5.0 - 3.0 * 64.0 / 100.0, 1e-6, "by k");
}

#[test]
fn sensitivities_hold_on_a_kink() {
    // The corner (3, 4c) is 5 away, and moves with c at 16/5.
    let found = sensitivity(
        &Model::of("a ~ Normal(0, 1)\nb ~ Normal(0, 1)\nc = 1\nfail when a > 3 and b > 4 * c"),
        0.into(),
    )
    .unwrap();
    assert!(found.point.on_kink);
    assert_close(found.constants[0].1, 3.2, 1e-4, "by c");
    assert_close(found.variables[VariableId::from(0)].beta_by_mean.unwrap(), -0.6, 1e-4, "by a's mean");
}

#[test]
fn importance_with_correlation_does_not_depend_on_the_order() {
    let shares = |lines: &str| {
        let model = Model::of(&format!("{lines}\ncorrelation(R, S) = 0.5\nfail when S > R"));
        let strength = model.problem.variables.position(|variable| variable.name == "R").unwrap();
        sensitivity(&model, 0.into()).unwrap().variables[strength].importance
    };
    assert_close(shares("R ~ Normal(80, 6)\nS ~ Normal(50, 8)"), 0.36, 1e-6, "strength first");
    assert_close(shares("S ~ Normal(50, 8)\nR ~ Normal(80, 6)"), 0.36, 1e-6, "stress first");
}

#[test]
fn form_lists_every_design_point() {
    let model = Model::of("a ~ Normal(0, 1)\nb ~ Normal(0, 1)\nfail when abs(a * b) > 8");
    let points = design_points(&model.problem, 0.into()).unwrap();
    assert_eq!(points.len(), 4);
    points.iter().for_each(|point| assert_close(point.beta, 4.0, 1e-6, "beta"));
}

#[test]
fn the_joint_tail_matches_its_conditional_integral() {
    for (a, b, rho) in
        [(3.0, 3.5, 0.9), (1.0, -0.5, -0.6), (7.0, 7.0, 0.3), (4.0, 4.0, 0.999), (-2.0, 2.5, 0.0)]
    {
        let mut given = |z: f64| normal::pdf(z) * normal::sf((b - rho * z) / f64::sqrt(1.0 - rho * rho));
        assert_close(
            joint_tail(a, b, rho),
            integrate(&[a, a + 1.0, a + 3.0, a + 12.0], 1e-10, &mut given).0,
            1e-7,
            "joint tail",
        );
    }
    // Sheppard's formula.
    assert_close(joint_tail(0.0, 0.0, 0.5), 1.0 / 3.0, 1e-10, "Sheppard");
}

#[test]
fn a_resultant_of_one_force_is_linear_only_while_its_sign_is_certain() {
    let text = |sd: f64| {
        format!("F ~ Normal(2, {sd})\nR ~ Normal(20, 2)\nfail when sqrt((3 * F)^2 + (4 * F)^2) > R")
    };
    let steady = solved(&text(0.2), Method::Exact, 1).results.system;
    assert!(matches!(steady.working, Working::Normal { .. }));
    assert_close(steady.beta, 10.0 / 5.0_f64.sqrt(), 1e-12, "beta");
    let sd = 104.0_f64.sqrt();
    assert_close(
        solved(&text(2.0), Method::Exact, 1).results.system.pf,
        normal::sf(10.0 / sd) + normal::sf(30.0 / sd),
        1e-6,
        "pf",
    );
}

#[test]
fn a_density_integrates_to_its_own_quantiles() {
    for quantity in ["3 - 2 * G", "L^2 / K", "2 * X + Y"] {
        let variables =
            "G ~ Gumbel(mean=1, sd=0.3)\nL ~ Lognormal(mean=2, sd=0.4)\nK ~ Lognormal(mean=5, sd=1)";
        let model =
            Model::of(&format!("{variables}\nX ~ Normal(1, 2)\nY ~ Normal(0, 1)\nfail when {quantity} > 9"));
        let density =
            bare_density(&model.problem, model.problem.modes[ModeId::from(0)].sides.as_ref().unwrap().stress)
                .unwrap();
        let area = integrate(&[density.quantile(0.1), density.isf(0.3)], 1e-10, &mut |x| density.pdf(x)).0;
        assert_close(area, 0.6, 1e-8, "area");
    }
}

const FAMILIES: &[&str] = &["Normal", "Lognormal", "Gumbel", "Weibull", "Gamma"];

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_design_meets_its_target_and_the_next_size_does_not(
        load in select(FAMILIES),
        strength in select(FAMILIES),
        mean in 5.0..500.0_f64,
        decades in 1.0..7.0_f64,
        toleranced in prop::bool::weighted(0.25),
        stepped in prop::bool::weighted(0.33),
    ) {
        let target = libm::exp10(-decades);
        let diameter = if toleranced { "D ~ Normal(d, 0.02 * d)" } else { "D = d" };
        let text = format!(
            "F ~ {load}(mean={mean}, cov=15%) kN\nSy ~ {strength}(mean=400, cov=6%) MPa\nd = 20 mm\n{diameter}\n\
             fail when F / (pi * D^2 / 4) > Sy\nfind min d {} for pf <= {target:e}",
            if stepped { "step 1 mm" } else { "" }
        );
        let design = solved(&text, Method::Auto, 1).design.unwrap().unwrap();
        // Another seed makes it another experiment, where it is sampled.
        let pf_at = |value: f64| {
            let problem = Model::of(&format!("seed: 99\n{text}")).with_constant(0.into(), value).unwrap();
            results(&problem, &Options::of(&problem), &mut |_| {}).unwrap().system.range()
        };
        assert!(pf_at(design.value).low <= target * (1.0 + 1e-8), "{text}");
        assert!(pf_at(design.other_way.map_or(0.99 * design.value, |other| other.0)).high > target, "{text}");
    }
}

#[test]
fn the_other_way_stays_in_the_range() {
    // The limit is 3.09.
    let other_way = |low: u32| {
        let find = format!("find min integer n between {low} and 10 for pf <= 1e-3");
        let report = solved(&format!("a ~ Normal(0, 1)\nn = 7\nfail when a > n\n{find}"), Method::Auto, 1);
        report.design.unwrap().unwrap().other_way.map(|other| other.0)
    };
    assert_eq!([other_way(3), other_way(5)], [Some(3.0), None]);
}

#[test]
fn shown_digits_follow_the_interval() {
    assert_eq!(show::pf(&crude_estimate(0, 10_000_000)), "< 3×10⁻⁷");
    assert_eq!(show::pf(&crude_estimate(7, 10_000_000)), "7×10⁻⁷");
    assert_eq!(show::pf(&crude_estimate(7712, 10_000_000)), "7.7×10⁻⁴");
    assert_eq!(show::pf(&Estimate::exact(3.748, Working::Certain { margin: None })), "8.91×10⁻⁵");
    assert_eq!(show::pf(&Estimate::exact(50.0, Working::Certain { margin: None })), "< 1×10⁻³⁰⁰");
    assert_eq!(show::odds(4.4928e-6), "about 1 in 223,000");
}

#[test]
fn a_design_is_shown_rounded_to_its_safe_side() {
    // The limits are 10 ± 1.23412.
    for (sense, relation, wanted) in [("min", ">", "11.24"), ("max", "<", "8.765")] {
        let text = format!(
            "x ~ Normal(10, 1)\nc = 10\nfail when x {relation} c\nfind {sense} c for beta >= 1.23412"
        );
        let design = solved(&text, Method::Auto, 1).design.unwrap().unwrap();
        assert_eq!(show::design_value(&Model::of(&text).problem, &design), wanted);
    }
}

#[test]
fn a_design_has_enough_digits_to_stay_in_its_window() {
    let designed = |sense: &str, most: f64| {
        let text = format!(
            "d = 51 mm\nx ~ Normal(d, 0.001 mm)\nfail when x < 50.02 mm\nfail when x > {most} mm\n\
             find {sense} d for beta >= 2.3"
        );
        solved(&text, Method::Auto, 1).design.unwrap().unwrap()
    };
    assert_eq!(designed("min", 60.0).digits, 4);
    for (sense, round) in [("min", f64::ceil as fn(f64) -> f64), ("max", f64::floor)] {
        for most in [50.028, 50.0248] {
            let design = designed(sense, most);
            let shown = show::rounded(1e3 * design.continuous, design.digits, round);
            assert!((50.0223 - 1e-9..most - 0.0023 + 1e-9).contains(&shown), "{sense} {most}: {shown}");
        }
    }
}

#[test]
fn a_difference_is_explained_by_its_cause() {
    let explained = |margin: &str, method| {
        let text = format!("a ~ Normal(0, 1)\nb ~ Normal(0, 1)\nfail when {margin} < 0");
        why_differs(&solved(&text, Method::Auto, 1).results.system, &solved(&text, method, 1).results.system)
    };
    assert!(explained("3 - a * b", Method::Form).contains("several design points"));
    assert!(explained("3 - a + b^2", Method::Form).contains("too high: the limit state curves away"));
    assert_eq!(explained("3 - a - b", Method::Fosm), "It agrees.");
}
