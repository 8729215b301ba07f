use serde_json::Value;

use crate::data::rank;
use crate::model::Model;
use crate::testing::assert_close;

fn samples() -> Vec<(Vec<f64>, Value)> {
    let table: Vec<Value> = serde_json::from_str(include_str!("../../../tests/reference/fits.json")).unwrap();
    table
        .into_iter()
        .map(|case| (serde_json::from_value(case["values"].clone()).unwrap(), case["fits"].clone()))
        .collect()
}

#[test]
fn fits_match_scipy_at_any_scale() {
    for (values, expected) in samples() {
        for scale in [1.0, 1e-12, 1e9] {
            let ranking = rank(&values.iter().map(|x| x * scale).collect::<Vec<_>>()).unwrap();
            assert_eq!(ranking.fits.len(), expected.as_object().unwrap().len());
            assert!(ranking.fits.is_sorted_by(|a, b| a.aic <= b.aic));
            for fit in &ranking.fits {
                for (key, found) in [
                    ("mean", fit.distribution.mean() / scale),
                    ("sd", fit.distribution.sd() / scale),
                    ("aic", fit.aic - 2.0 * values.len() as f64 * f64::ln(scale)),
                    ("anderson_darling", fit.anderson_darling),
                ] {
                    let expected = expected[fit.name()][key].as_f64().unwrap();
                    assert_close(found, expected, 1e-6, &format!("{} {key}", fit.name()));
                }
            }
        }
    }
}

#[test]
fn the_line_reads_back_as_the_fit() {
    for (values, _) in samples() {
        for (unit, factor) in [("", 1.0), ("MPa", 1e6), ("N/mm^2", 1e6), ("m", 1.0), ("%", 0.01)] {
            for fit in rank(&values).unwrap().fits {
                let model = Model::of(&fit.line("X", unit));
                for z in [-3.0, 0.0, 3.0] {
                    let there =
                        model.problem.joint.marginals[0].to_normal(fit.distribution.at_normal(z) * factor);
                    assert!((there - z).abs() < 2e-3, "{}: {there}", fit.call());
                }
            }
        }
    }
}

#[test]
fn doubtful_fits_give_warnings() {
    let warnings = |values: &[f64]| rank(values).unwrap().warnings.join("\n");
    let samples = samples();
    assert!(warnings(&samples[0].0).contains("Small sample: with 12 values"));
    assert!(!warnings(&samples[1].0).contains("Small sample"));
    assert!(!warnings(&samples[1].0).contains("No family fits"));
    assert!(warnings(&samples[5].0).contains("not every value is positive"));
    let two_batches: Vec<f64> = (0..60).map(|i| f64::from(300 + i % 2 * 100 + i % 7)).collect();
    assert!(warnings(&two_batches).contains("No family fits well"));
    assert!(warnings(&[1.0, 2.0, 3.0, 4.0, 1e24]).contains("Lognormal is not fitted"));
    assert!(rank(&[1.0, 2.0]).is_err_and(|message| message.contains("at least 3")));
    assert!(rank(&[2.0; 9]).is_err_and(|message| message.contains("no scatter")));
    assert!(rank(&[-1e308, 0.0, 1e308]).is_err_and(|message| message.contains("too large")));
}
