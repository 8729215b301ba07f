//! Slips that dimensions cannot catch get a warning, and the right ways to write the same get none.

use std::f64::consts::{PI, TAU};

use super::{assert_close, quantity};
use crate::model::cause::{Cause, Warning};
use crate::model::{Diagnostic, Model};

/// 25 turns a second for an hour, 10 kW, and a natural frequency of 100 rad/s.
const GIVEN: &str = "n = 1500 rpm;t = 1 h;H = 10 kW;k = 2e4 N/m;M = 2 kg;wn = sqrt(k/M);f = 50 Hz;\
                     life = 9e6;d = 0.1 m;a = 30 deg;twist = 0.5 mm/d;F = 2 kN;";

fn model(lines: &str) -> Model {
    Model::of(&format!("{GIVEN}{lines}").replace(';', "\n"))
}

/// All but those for the given names that a sheet leaves unused.
fn warnings(model: &Model) -> Vec<Diagnostic> {
    model
        .warnings
        .iter()
        .filter(|one| !matches!(one.cause, Cause::Warning(Warning::Unused(_))))
        .cloned()
        .collect()
}

#[test]
#[rustfmt::skip]
fn slips_get_a_warning() {
    let groups: [(&str, &[&str]); 5] = [
        ("out by 2π", &[
            "x = life / n", "x = 1e6 cycles / 1500 rpm", "fail when n*t > life", "fail when n*t / life > 1",
            "x = F * (n*t / 1e6)^(1/3)", "x = n*t -> cycles", "x = n -> Hz", "x = wn -> Hz", "x = (k/M)^0.5 -> Hz",
            "x = f -> rpm", "x = f -> rad/s", "fail when wn < f", "fail when n > 0.8*f", "x = n / f", "x = f / wn",
            "fail when n > wn / (2*pi)", "fail when n > 1/(2*pi) * sqrt(k/M)", "x = 2 m/s / (pi*d) -> rpm",
        ]),
        ("convert themselves", &[
            "x = 9550 * H / n", "x = 63025 * H / n", "x = F*d * n / 9550", "x = 60 * n * t", "x = n / 60",
            "x = wn * 60 / (2*pi)", "x = F * 1000 / d^2", "x = F / d^2 / 1e6",
        ]),
        ("already an angular speed", &["x = pi * d * n", "c = pi * d;x = c * n", "x = 2 * pi * F * d * n"]),
        ("converts it a second time", &["x = pi/180 * a", "x = a/180 * pi", "x = a * (pi/180)"]),
        ("`180/pi` converts", &["x = twist * 180/pi -> deg", "fail when 180/pi * twist > 2 deg"]),
    ];
    for (words, sheets) in groups {
        for sheet in sheets {
            let warnings = warnings(&model(sheet));
            assert!(warnings.len() == 1 && warnings[0].message().contains(words), "{sheet}: {warnings:?}");
        }
    }
}

#[test]
#[rustfmt::skip]
fn right_forms_get_none() {
    let (omega, turns) = (25.0 * TAU, 90_000.0);
    for (sheet, expected) in [
        ("x = life * 1 rev / n -> h", 360_000.0), ("x = life / (n / 1 rev)", 360_000.0), ("x = 2*pi / n", 0.04),
        ("x = n*t / 1 rev;fail when x > life", turns), ("x = n*t / (2*pi) -> cycles", turns),
        ("x = n*t;fail when x > 9e6 rev or x < 0", turns * TAU), ("x = (n*t / 1e6 rev)^(1/2)", 0.3),
        ("x = n / 1 rev -> Hz;fail when x > f", 25.0), ("x = 100 rad/s / (2*pi) -> Hz", 100.0 / TAU),
        ("x = wn / (2*pi) -> Hz;fail when x < f", 100.0 / TAU), ("x = 0.5 * sqrt(k/M) -> Hz", 50.0),
        ("x = 2*pi*f -> rpm;fail when x > n", 50.0 * TAU), ("x = f * 1 rev / n", 2.0), ("x = 1/t -> Hz", 1.0 / 3600.0),
        ("x = wn -> rpm;fail when n > 0.8*x", 100.0), ("x = 1 - (n/wn)^2;fail when n/wn > 0.8", 1.0 - (omega / 100.0).powi(2)),
        ("x = 1 rev / wn", TAU / 100.0), ("x = H / n", 1e4 / omega), ("T = 16 MPa * pi * d^3 / 16;x = T * n", 1e3 * PI * omega),
        ("x = (6 m/s + n*d/2) / 6 m/s;fail when x > 2", 1.0 + omega / 120.0), ("x = 0.5 * F*d * (2 rev)^2", 400.0 * TAU * TAU),
        ("x = d / 1000", 1e-4), ("x = 200 * 1000 MPa", 2e11), ("count = 1000;x = count * F", 2e6),
        ("x = 45 * pi/180;fail when x > a", PI / 4.0), ("x = atan(1) * 180/pi;fail when x > 30", 45.0),
        ("x ~ Normal(atan(1) * 180/pi, 1) deg", PI / 4.0), ("w = 180;x = a * w;fail when x > 1 rad", 30.0 * PI),
    ] {
        let model = model(sheet);
        assert_close(quantity(&model, "x").value, expected, 1e-13, sheet);
        assert_eq!(warnings(&model), [], "{sheet}");
    }
}
