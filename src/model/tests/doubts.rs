//! Doubts about units are raised where a sheet means something else, settled by their fixes, and rare otherwise.

use super::{assert_close, quantity};
use crate::model::{Diagnostic, Model};
use crate::sheet::apply;

const GIVEN: &str = "T ~ Normal(550, 10) degC;dT = 40 degC;T0 = 20 degC;alpha = 12e-6/K;Q = 250 kJ;R = 8.314 J/K;\
                     torque = 30 N*m;f = 30 Hz;H = 5 kW;a ~ Normal(30, 2) deg;loss ~ Normal(5, 1) %;eta = 90%;\
                     strain ~ Normal(900, 50) microstrain;ratio ~ Normal(1.2, cov=10%);";

fn sheet(lines: &str) -> String {
    format!("{GIVEN}{lines}").replace(';', "\n")
}

fn doubts(text: &str) -> Vec<Diagnostic> {
    Model::of(text).warnings.into_iter().filter(|warning| warning.cause.is_doubt()).collect()
}

#[test]
#[rustfmt::skip]
fn each_fix_settles_its_doubt() {
    for lines in [
        "fail when a > 1", "fail when 0.5 < abs(2 * a)", "limit = 0.6;fail when a > limit", "x = a + 0.1",
        "limit ~ Normal(40, 1);fail when a > limit", "x = max(a, 0.2)", "fail when loss > 8", "fail when strain > 0.002",
        "x = strain + 100", "u = ratio / 2 -> %;fail when u > 80", "x = exp(-Q / (R * T))", "x = exp(-Q / R / T)",
        "x = T^4 - (300 K)^4", "x = 3000 K / T", "x = T / T0", "x = T / 20 degC", "x = T / 1800 K", "fail when T > 900 K", "x = T - 293 K", "x = sqrt(T)", "x = T * (20 + log10(1000))",
        "x = 1.2 kg/m^3 * 287 [J/(kg*K)] * T", "x = exp(-Q / (R * 550 degC))", "x = 1 / (T0 + dT)", "x = torque * f", "x = H / f",
        "x = 2 kg * 1 mm * f^2", "x = sin(f * 1 s)", "x = 0.9 * f * torque / 2", "x = (3 +0.3/-0.1) mm",
        "x = 30 - (20 +- 0.1)", "Sy ~ Normal(350, 0.08) MPa", "lost ~ Normal(12, 4) # percent;x = 1 - lost",
        "eps = 1100 # microstrain;x = 70 GPa * eps", "fail when a < 20 deg and a > 40 deg", "fail when 1 < ratio and ratio < 0.5", "x = 20 +0.1 -0.05",
    ] {
        let text = sheet(lines);
        let [doubt] = &doubts(&text)[..] else { panic!("{lines}: {:?}", doubts(&text)) };
        assert!(!doubt.fixes.is_empty(), "{lines}");
        for fix in &doubt.fixes {
            assert_eq!(doubts(&apply(&text, &fix.edits)), [], "{lines}: {}", fix.label);
        }
    }
}

#[test]
#[rustfmt::skip]
fn sound_formulas_raise_none() {
    for lines in [
        "fail when a > 0", "fail when a > 35 deg", "fail when a > pi/4", "x = pi/2 - a", "fail when sin(a) > 0.6",
        "fail when atan(ratio) > 0.9", "fail when ratio * (1 - loss) < 1", "fail when eta * ratio < 1",
        "fail when ratio < 80%", "x = 1 + strain", "fail when 200 GPa * strain > 250 MPa", "fail when ratio > 1.5",
        "fail when loss * ratio > 0.1", "x = alpha * T", "x = 250 MPa / (200 GPa * alpha * T)", "x = H / dT", "x = H / (T - T0)",
        "x = exp(-Q / (R * (T + 273.15 K)))", "Tk = T + 273 degC;x = Tk^4", "x = (T / 1 degC)^2", "x = 1 - T / 1000 degC",
        "fail when T > 600 degC", "x = T + 10 K", "x = T - 10 K", "x = (T - T0) / 50 K", "x = 2 * pi * torque * f", "x = torque * f * 2 * pi", "x = H / (2 * pi * f)",
        "x = 6.283 * f * torque", "w = 2 * pi * f;x = torque * w", "blow = 30 J;x = blow * f", "x = 2 kg * 1 mm * (2 * pi * f)^2",
        "x = 4 * pi^2 * f^2", "x = sin(2 * pi * f * 1 s)", "x = f * 1 h", "x = (f / 40 Hz)^2", "x = 1 + 3/-2", "x = 20 + 0.1 - 0.05",
        "x = 2^((T - T0) / 15 degC)", "x = 100 * loss", "x = 10 + 1/4",
        "d ~ Normal(350, 0.08) mm", "F ~ Normal(2, 0.08) kN", "fail when a > 20 deg and a < 40 deg", "fail when a < 20 deg and ratio > 2",
        "lost = 12 # percent;x = H * lost / 100", "k ~ Normal(2, 0.1) # 5 percent scatter;x = k * H", "x = 2 * 20 +1/-3",
    ] {
        assert_eq!(doubts(&sheet(lines)), [], "{lines}");
    }
}

#[test]
fn a_unit_that_is_also_converted_by_hand_raises_one() {
    for lines in
        ["x = 1 - loss / 100", "L = 2 in;x = 25.4 * L", "t = 5 h;x = f * (t * 3600)", "x = sin(a / 57.3)"]
    {
        assert_eq!(doubts(&sheet(lines)).len(), 1, "{lines}");
    }
}

#[test]
fn a_squared_size_that_can_vanish_gets_a_warning_until_a_mode_says_what_happens() {
    let warns = |wear: &str, guard: &str| {
        let text = format!(
            "w ~ Lognormal(mean={wear}, cov=80%) mm\nd = 12 mm - w\nA = pi * d^2 / 4\nfail when 600 N / A > 200 MPa{guard}"
        );
        Model::of(&text).warnings.iter().any(|warning| warning.message().contains("`or d <= 0`"))
    };
    assert_eq!([warns("6", ""), warns("6", " or d <= 0"), warns("0.1", "")], [true, false, false]);
}

#[test]
fn the_first_fix_gives_what_was_meant() {
    for (lines, expected) in [
        ("x = 3000 K / T", 3000.0 / 823.15),
        ("F = 68 degF;x = 3000 K / F", 3000.0 / 293.15),
        ("x = torque * f", 30.0 * 30.0 * std::f64::consts::TAU),
        ("x = (3 +0.3/-0.1) mm", 3.1e-3),
        ("x = 25 +0.021/0 mm", 25.0105e-3),
        ("x = 1 / 2.5x10^2", 0.004),
        ("x = 2 * 5 ft 6 in", 11.0 * 0.3048),
        ("x = 31.4 * LN(1, 0.195) MPa", 31.4e6),
        ("x = 27^1/3", 3.0),
        ("x = 2 * sqrt(3600 psi) -> psi", 120.0 * 6_894.757_293_168_361),
        ("x = 2 kg * 3 g -> N", 6.0 * 9.806_65),
    ] {
        let text = sheet(lines);
        let fixed = apply(&text, &Model::read(&text).diagnostics[0].fixes[0].edits);
        assert_close(quantity(&Model::of(&fixed), "x").value, expected, 1e-12, lines);
    }
}
