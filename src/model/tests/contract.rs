//! What version 1 of the sheet promises. Lines are separated by `;` here.

use std::f64::consts::{E, PI, TAU};

use super::{assert_close, errors, quantity};
use crate::model::{Candidates, ConstantId, Goal, ModeId, Model, Sense, VariableId};
use crate::sheet;
use crate::units::{Dimension, GROUPS};

const INCH: f64 = 0.0254;
const POUND: f64 = 4.448_221_615_260_5;

fn model(lines: &str) -> Model {
    Model::of(&lines.replace(';', "\n"))
}

/// Each sheet's `x`, in SI units.
#[track_caller]
fn check(warnings: usize, cases: &[(&str, f64)]) {
    for &(sheet, expected) in cases {
        let model = model(sheet);
        assert_close(quantity(&model, "x").value, expected, 1e-13, sheet);
        assert_eq!(model.warnings.len(), warnings, "{sheet}: {:?}", model.warnings);
    }
}

#[test]
#[rustfmt::skip]
fn formulas_follow_the_usual_precedence() {
    check(0, &[
        ("x = 1 + 2 * 3 - 8 / 4 / 2", 6.0), ("x = -3^2", -9.0), ("x = 2^3^2", 512.0), ("x = 2^-1", 0.5),
        ("x = 2^-1^2 * 4", 2.0), ("x = 3 - -2 * +2", 7.0), ("x = .5 + 5. + 1E2 + 1e+1", 115.5), ("x = 50% * 8", 4.0),
        ("x = 4^50%", 2.0), ("x = e^2 / pi", E * E / PI), ("x = y + 1;y = 2", 3.0), ("a = 2;x = 3+-a", 1.0),
        ("x = sqrt(3%^2 + 4%²)", 0.05), ("x = 25%^0.5", 0.5),
    ]);
}

#[test]
#[rustfmt::skip]
fn every_function_has_its_value() {
    check(0, &[
        ("x = sqrt(16) + cbrt(-27)", 1.0), ("x = exp(1) * ln(e^3) * log10(100)", 6.0 * E),
        ("x = sin(30 deg) + cos(pi) + tan(45°)", 0.5), ("x = asin(1) + acos(0) + atan(1)", 1.25 * PI),
        ("x = atan2(1 m, -100 cm)", 0.75 * PI), ("x = sinh(1) + cosh(1)", E), ("x = tanh(ln(3))", 0.8),
        ("x = abs(-2 mm)", 0.002), ("x = min(4, 2, 3, 9) + max(1) + MAX(0, 5)", 8.0), ("x = hypot(2, 3, 6)", 7.0),
        ("x = hypot(-2)", 2.0), ("x = floor(-1.5) * ceil(2.1)", -6.0), ("x = floor(0.3 / 0.1)", 3.0),
        ("x = if(1 > 2, 3, 4)", 4.0), ("x = if(2 >= 2, 3, 4)", 3.0), ("x = if(2 > 2, 3, 4)", 4.0),
        ("x = if(1 > 0 or 1 > 2 and 1 > 2, 3, 4)", 3.0), ("x = if((1 > 0 OR 1 > 2) AND 1 > 2, 3, 4)", 4.0),
        ("x = if(1 < 2 < 3, 3, 4) + if(1 < 5 < 3, 30, 40)", 43.0), ("a = -1;x = if(a > 0, sqrt(a), 7)", 7.0),
    ]);
}

#[test]
#[rustfmt::skip]
fn pasted_symbols_work() {
    check(0, &[
        ("x = 2**3 × 2 · 3 − 1", 47.0), ("x = 3² + 2³ + 10⁻¹", 17.1), ("x = π\u{a0}÷\u{202f}2", PI / 2.0),
        ("x = if(1 ≤ 2 and 2 ≥ 1, 1e−3, 0)", 0.001), ("x = 180°", PI), ("x ∼ N(5, 2²) N·m", 5.0),
        ("x = 5 µm + 5 μm + 5 um", 15e-6), ("x = 1½ in", 1.5 * INCH), ("x = √4 * √(3 + 6)", 6.0), ("x = 2 mm²", 2e-6),
    ]);
    assert_eq!(model("S ~ N(0, 1);fail “A # b” when S ≥ 1").problem.modes[ModeId::from(0)].name, "A # b");
}

#[test]
#[rustfmt::skip]
fn a_unit_binds_to_its_number() {
    check(0, &[
        ("H = 15 kW;x = H / 1450 rpm", 15e3 / (1450.0 * TAU / 60.0)), ("x = 5 kN*m", 5e3), ("x = 2 lb-in", 2.0 * POUND * INCH),
        ("x = 3 N/mm^2", 3e6), ("x = 12e-6/K * 50 degC", 6e-4), ("x = 12e-6 [1/K] * 90 °F", 6e-4), ("x = 10mm", 0.01),
        ("L = 3;x = 5 kN*L", 15e3), ("x = 8 mm^2/4", 2e-6), ("x = 2 [N m]", 2.0), ("x = 2 [ kN / m ^ 2 ]", 2e3),
        ("x = 200*10^9 Pa", 2e11), ("x = 12 × 10⁻⁶/K", 12e-6), ("x = (1/2) mm", 5e-4), ("x = 5 kW/(m*K)", 5e3),
        ("x = 50 MPa*m^0.5 / sqrt(4 m) + 1 MPa", 26e6), ("x = 1 MPa√m + 1 MPa*sqrt(m) + 1 MPa*m^(1/2)", 3e6),
        ("x = 1 hp", 550.0 * 0.3048 * POUND), ("x = 1 rev + 1 rad", TAU + 1.0),
        ("x = 1 kip + 1 kips + 1 lbf", 2001.0 * POUND), ("x = 2 kN*min(3, 4)", 6e3), ("x = 2 min + 1 h", 3720.0),
        ("x = 3 N/mm2 * 2 cm4", 0.06), ("x = 2 Nm + 1 kNm", 1002.0), ("x = 2 m*s^-1", 2.0), ("x = 20 degC + 5 °C", 25.0),
    ]);
    check(1, &[("x = 60 rpm + 1 Hz", TAU + 1.0)]);
}

#[test]
#[rustfmt::skip]
fn fractions_of_an_inch() {
    check(0, &[
        ("x = 5/16 in", 0.3125 * INCH), ("x = 1 1/2 in", 1.5 * INCH), ("x = -1 1/2 in", -1.5 * INCH), ("x = 1/4in", 0.25 * INCH),
        ("x = 2 * 3/4 in", 1.5 * INCH), ("x = 1 in - 1/4 in", 0.75 * INCH), ("x = 3/4 [in]", 0.75 * INCH),
        ("x = 5 / 16 in", 5.0 / 16.0 / INCH), ("x = 3^2/4 in", 9.0 / 4.0 / INCH), ("x = 6/3/2 in", 1.0 / INCH),
        ("x = 1/2 in^2", 0.5 * INCH * INCH), ("x ~ Normal(1 1/2, 1/64) in", 1.5 * INCH),
    ]);
    check(1, &[("x = 1.0/2 in", 0.5 / INCH), ("x = 1/2 mm", 500.0)]);
}

#[test]
#[rustfmt::skip]
fn a_name_that_is_also_a_unit() {
    check(0, &[
        ("m = 3 kg;x = 2*m", 6.0), ("x = 6/h;h = 2 m", 3.0), ("m = 3 kg;x = 2 [m]", 2.0), ("m = 3 kg;x = 5 [kN*m]", 5e3),
        ("m = 3 kg;x = 5 kN * m", 15e3), ("h = 2 m;x = 8 kN/(h*h)", 2e3), ("m = 3 kg;x = 1 km -> m", 1e3),
        ("K = 4;x = 12/K", 3.0), ("m = 3;x = 10%*m", 0.3), ("ms = 3;x = 5 kN*ms", 15e3), ("day = 3;x = 6/day", 2.0),
    ]);
    check(1, &[("m = 3 kg;x = 2 m", 2.0), ("m = 3 kg;x = 5 kN*m", 5e3), ("N = 3;x = 2 N", 2.0)]);
}

#[test]
fn a_word_is_a_keyword_only_where_one_is_expected() {
    let words = "E N I M g m beta step fail find when title note samples seed plot unknown equation figure correlation \
                 and or min max if for among between over system pf integer reliability e pi Normal sqrt in log";
    for word in words.split_whitespace() {
        let sheet = format!(
            "{word} = 3;x = 2 * {word} + 1;S ~ N(0, 1);FAIL When {word} < S;Find MIN {word} STEP {word} For Beta >= 3"
        );
        let model = model(&sheet);
        assert_eq!(quantity(&model, "x").value, 7.0, "{word}");
        assert_eq!(model.problem.goal.unwrap().candidates, Candidates::Step(3.0), "{word}");
    }
    check(
        0,
        &[("τ_ab = 1;tau_ab = 2;S_a1 = 3;s_a1 = 4;Se' = 5;x = τ_ab + tau_ab * S_a1 * s_a1 * Se′", 121.0)],
    );
}

#[test]
fn a_literal_zero_fits_any_dimension() {
    check(
        0,
        &[
            ("x = max(0, -2 mm) + 3 mm - 0", 0.003),
            ("x = if(1 mm > 0, 2 kN, 0)", 2e3),
            ("x ~ Uniform(0, 4 mm)", 0.002),
        ],
    );
    assert_eq!(errors("x = 0 kN + 1 mm").len(), 1);
    assert_eq!(quantity(&model("x = 0 -> mm"), "x").unit.dimension, Dimension::LENGTH);
}

#[test]
fn prose_comments_and_settings() {
    let text = "\u{feff}Title: Bolt #3 \"A\r\nnote: One # two\rNOTE:\tThree\u{2028}samples: 2e5 # c\nseed: 18446744073709551615\n\
                figure: bell-crank\n\tP ~ N(0, 1)\t#  the load \n# alone\nfail when P > 1";
    let model = Model::of(text);
    assert_eq!(model.title.as_deref(), Some("Bolt #3 \"A"));
    assert!(
        model.sheet.lines.iter().any(
            |line| matches!(&line.statement, sheet::Statement::Figure(name) if name.text == "bell-crank")
        )
    );
    assert_eq!(model.notes, ["One # two", "Three"]);
    assert_eq!((model.problem.settings.samples, model.problem.settings.seed), (200_000, u64::MAX));
    assert_eq!(model.problem.variables[VariableId::from(0)].description, "the load");
    assert!(model.warnings.is_empty() && Model::of("").problem.modes.is_empty());
}

/// Means and standard deviations from the families' formulas.
#[test]
#[rustfmt::skip]
fn every_way_to_give_a_distribution() {
    let (gamma_3_2, euler, deg) = (PI.sqrt() / 2.0, 0.577_215_664_901_532_9, PI / 180.0);
    for (line, mean, sd) in [
        ("Normal(75, 6) MPa", 75e6, 6e6), ("normal(sd=6, mean=75)", 75.0, 6.0), ("N(75, 6^2) MPa", 75e6, 6e6),
        ("n(75, (0.1*75)**2)", 75.0, 7.5), ("N(5, 1) kN", 5e3, 1e3), ("N(75 MPa, (6 MPa)^2)", 75e6, 6e6),
        ("N(75 MPa, 6^2 MPa^2)", 75e6, 6e6), ("N(75 MPa, 6^2 MPa)", 75e6, 6e6), ("N(d, (d/10)^2)", 0.02, 0.002),
        ("N(5, t^2)", 5.0, 3.0), ("Normal(75, 6^2)", 75.0, 6.0), ("Normal(75, t^2)", 75.0, 9.0), ("Normal(75, sd=6^2)", 75.0, 36.0),
        ("Normal(75, variance=36) MPa", 75e6, 6e6), ("Normal(d, 0.01*d)", 0.02, 2e-4), ("Normal(d, 0.1) mm", 0.02, 1e-4),
        ("Normal(1 GPa, 50) MPa", 1e9, 5e7), ("Normal(-50, cov=10%)", -50.0, 5.0), ("Normal(a, 2) deg", 30.0 * deg, 2.0 * deg),
        ("Normal(5%, 1) %", 0.05, 0.01), ("Normal(30, 10% * 30) deg", 30.0 * deg, 3.0 * deg),
        ("N(30 deg, 2^2 deg^2)", 30.0 * deg, 2.0 * deg), ("N(30, 2^2 deg) deg", 30.0 * deg, 2.0 * deg),
        ("Normal(30, v * 30) deg", 30.0 * deg, 3.0 * deg), ("Normal(a, sqrt(a^2 + (40 deg)^2) / 10) deg", 30.0 * deg, 5.0 * deg),
        ("Normal(30, variance=(a / 10)^2) deg", 30.0 * deg, 3.0 * deg), ("N(500 ppm, 50^2 ppm²)", 5e-4, 5e-5),
        ("Normal(eps, 50) microstrain", 5e-4, 5e-5), ("Normal(2 * eps, v * eps) microstrain", 1e-3, 5e-5),
        ("Normal(2 mm/m, 0.1) mm/m", 2e-3, 1e-4), ("Normal(0.2%, 100) microstrain", 2e-3, 1e-4),
        ("Lognormal(mean=120, cov=0.1) ksi", 120e3 * POUND / INCH / INCH, 12e3 * POUND / INCH / INCH),
        ("LogNormal(log_mean=1, log_sd=1) kN", 1e3 * E * E.sqrt(), 1e3 * E * E.sqrt() * (E - 1.0).sqrt()),
        ("Gumbel(location=10, scale=2)", 10.0 + 2.0 * euler, 2.0 * PI / 6f64.sqrt()),
        ("GumbelMin(location=10, scale=2)", 10.0 - 2.0 * euler, 2.0 * PI / 6f64.sqrt()),
        ("Weibull(shape=2, scale=3, location=1) kN", 1e3 + 3e3 * gamma_3_2, 3e3 * (1.0 - PI / 4.0).sqrt()),
        ("Weibull(mean=10, sd=2, location=4)", 10.0, 2.0), ("Frechet(mean=10, sd=2)", 10.0, 2.0),
        ("Gamma(shape=4, scale=2) mm", 8e-3, 4e-3), ("Exponential(rate=0.5) h", 7200.0, 7200.0),
        ("Exponential(rate=0.5/h)", 7200.0, 7200.0), ("Exponential(mean=5, location=2)", 5.0, 3.0),
        ("Rayleigh(scale=2)", (2.0 * PI).sqrt(), (8.0 - 2.0 * PI).sqrt()), ("Uniform(1, 4) mm", 2.5e-3, 3e-3 / 12f64.sqrt()),
        ("Uniform(mean=3, sd=1)", 3.0, 1.0), ("Triangular(0, 3, 6)", 3.0, 1.5f64.sqrt()), ("Tolerance(25, 0.3) mm", 0.025, 1e-4),
        ("Beta(alpha=2, beta=2, min=0, max=10) kN", 5e3, 1e4 / 20f64.sqrt()), ("Beta(mean=3, sd=1, min=0, max=10)", 3.0, 1.0),
        ("Normal(0, 1, min=0) kN", 1e3 * (2.0 / PI).sqrt(), 1e3 * (1.0 - 2.0 / PI).sqrt()),
    ] {
        let model = model(&format!("d = 20 mm;t = 3;a = 30 deg;v = 10%;eps = 500 microstrain;x ~ {line}"));
        assert_close(model.problem.joint.marginals[0].mean(), mean, 1e-9, line);
        assert_close(model.problem.joint.marginals[0].sd(), sd, 1e-9, line);
    }
}

#[test]
fn no_scatter_is_a_constant() {
    for line in [
        "Normal(5, 0)",
        "N(5, 0^2)",
        "Weibull(mean=5, cov=0)",
        "Tolerance(5, 0)",
        "Lognormal(log_mean=ln(5), log_sd=0)",
    ] {
        let model = model(&format!("x ~ {line} kN;y ~ Normal(x, 1) kN;correlation(x, y) = 0.5"));
        assert_eq!((model.problem.variables.len(), model.problem.correlations.len()), (1, 0), "{line}");
        assert_close(model.problem.constants[ConstantId::from(0)].value, 5e3, 1e-14, line);
    }
}

#[test]
fn a_comparison_names_its_stress_and_strength() {
    for (condition, stress, general) in
        [("S > 2*R", "S", false), ("(2*R <= S)", "S", false), ("R - S < 0", "0", true)]
    {
        let model = model(&format!("S ~ N(1, 1);R ~ N(4, 1);fail if {condition}"));
        let sides = model.problem.modes[ModeId::from(0)].sides.as_ref().unwrap();
        assert_eq!((sides.stress_text.as_str(), sides.general), (stress, general));
        let margin =
            model.problem.graph.values(&[1.0, 4.0])[model.problem.modes[ModeId::from(0)].margin.index()];
        assert_eq!(margin, if general { 3.0 } else { 7.0 });
    }
}

#[test]
fn find_in_all_its_forms() {
    let goal =
        |line: &str| -> Goal { model(&format!("L = 1 m;d = 2 in -> mm;find {line}")).problem.goal.unwrap() };
    let plain = goal("max d for reliability > 99.99%");
    assert_eq!((plain.constant, plain.sense, plain.pf, plain.system), (1.into(), Sense::Max, 1e-4, false));
    assert_close(plain.beta, 3.719_016_485_455_68, 1e-13, "beta");
    assert_close(goal("min d for beta >= 3").pf, 1.349_898_031_630_093_3e-3, 1e-13, "pf");
    assert!(goal("min d for system pf < 0.1%").system);
    assert_eq!(goal("min integer d for pf <= 10^-4").candidates, Candidates::Step(INCH));
    assert_eq!(goal("min d step 1/16 in for pf ≤ 1e-4").candidates, Candidates::Step(INCH / 16.0));
    assert_eq!(goal("min d step 1/4 for pf <= 1e-4").candidates, Candidates::Step(INCH / 4.0));
    assert_eq!(goal("min integer d step 1.5 for pf <= 1e-4").candidates, Candidates::Step(3.0 * INCH));
    assert_eq!(
        goal("min d among 3, 1 m, 2 for pf <= 1e-4").candidates,
        Candidates::Among(vec![2.0 * INCH, 3.0 * INCH, 1.0])
    );
    assert_eq!(
        goal("min d among 100,200 for pf <= 1e-4").candidates,
        Candidates::Among(vec![100.0 * INCH, 200.0 * INCH])
    );
    assert_eq!(goal("min d step 1 between -1 and L/2 for pf <= 1e-4").between, Some([-INCH, 0.5].into()));
}

#[test]
fn a_step_has_its_unit_only_once() {
    for step in ["5", "5 mm/m", "5000 ppm", "0.5%"] {
        let goal = model(&format!("slope = 20 mm/m;find max slope step {step} for pf <= 1e-4")).problem.goal;
        let Candidates::Step(size) = goal.unwrap().candidates else { panic!("{step}") };
        assert_close(size, 5e-3, 1e-14, step);
    }
}

const BEAM: &str = "P ~ Normal(9, 1) kN;a = 1 m;L = 3 m;unknown A -> kN;unknown B -> N;x = 0 m;moment = B * L;\
                    equation \"About A\": moment = P * a;equation: A + B - P = 0;M = A*x - P*max(x - a, 0);\
                    plot M over x between 0 and L;";

#[test]
fn equations_are_solved_for_every_sample() {
    for extra in ["", "equation: A * L = P * (L - a)"] {
        let model = model(&format!("{BEAM}{extra}"));
        let values = model.problem.graph.values(&[12e3]);
        assert_close(values[quantity(&model, "A").node.index()], 8e3, 1e-14, "A");
        assert_close(values[quantity(&model, "moment").node.index()], 12e3, 1e-14, "moment");
    }
    check(
        0,
        &[("unknown x, y -> N;equation: x*cos(90 deg) + y = 1 N;equation: x*1e-9 - y*1e-9 = 1e-9 N", 2.0)],
    );
}

#[test]
fn a_constant_can_be_replaced() {
    let beam = model(BEAM);
    assert_eq!(beam.plots[0].range.ends(), [0.0, 3.0]);
    let (problem, node) = beam.plot_at(0, 2.0).unwrap();
    assert_close(problem.graph.values(&[9e3])[node.index()], 3e3, 1e-14, "M at 2 m");
    assert!(beam.with_constant(1.into(), 0.0).is_none(), "with no span there is no solution");

    let bar = model("d = 10 mm;A = d^2;D ~ Normal(d, 0.01*d);fail when D > 2 * d");
    let problem = bar.with_constant(0.into(), 0.02).unwrap();
    assert_eq!(problem.joint.marginals[0].as_normal(), Some((0.02, 0.0002)));
    assert_eq!(
        (problem.constants[ConstantId::from(1)].value, problem.constants[ConstantId::from(1)].given),
        (0.0004, false)
    );
    assert!(bar.with_constant(0.into(), -0.02).is_none(), "the standard deviation would be negative");
}

#[test]
#[rustfmt::skip]
fn derived_quantities_follow_the_sheets_units() {
    for (sheet, shown) in [
        ("F = 4 kN;d = 10 mm;x = F / d^2", "40 MPa"), ("F = 400 lb;d = 0.1 in;x = F / d^2", "40 ksi"),
        ("F = 4 kN;L = 2 m;x = F * L", "8000 N·m"), ("F = 400 lb;L = 2 in;x = F * L", "800 lb·in"),
        ("d = 2 in;x = d^4", "16 in⁴"), ("E = 200 GPa;x = E * 0.001", "200 MPa"), ("L = 2 m;x = L / 500", "4 mm"),
        ("p = 100 bar;S = 9 ksi;x = 10 * p;fail when x > S", "14.5 ksi"), ("a = 30 deg;x = atan(1)", "45°"),
        ("a = 30 deg;x = sin(a)", "0.5"), ("n = 60 rpm;x = 2 * n", "120 rpm"),
        ("a = 30 deg;x = 3 rad/s / sqrt(4 N/m / 1 kg)", "1.5"), ("n = 60 rpm;x = sqrt(4 N/m / 1 kg)", "2/s"),
        ("F = 6 N;d = 2 mm;x = F / d", "3 N/mm"), ("x = 5 * 10%", "0.5"), ("x = 2 in -> mm", "50.8 mm"),
        ("x ~ Normal(mean=3, cov=10%)", "3 ± 0.3"), ("x ~ Normal(3 kN, 100 N)", "3 ± 0.1 kN"),
    ] {
        assert_eq!(quantity(&model(sheet), "x").short(), shown, "{sheet}");
    }
    assert!(GROUPS.iter().flat_map(|group| group.symbols).all(|symbol| sheet::unit(symbol).is_some_and(|unit| unit.symbol == *symbol)));
}

#[test]
fn good_lines_keep_their_values_beside_bad_ones() {
    let reading = Model::read("a = 2 +\nb = 3 mm\nc = a * b\nX ~ Normal(b, 1) mm");
    let lines: Vec<String> = reading.lines.iter().map(|line| line.reading()).collect();
    assert_eq!(lines, ["3 mm", "Normal: mean 3 mm, sd 1 mm"]);
    assert_eq!(reading.diagnostics.len(), 1);
}
