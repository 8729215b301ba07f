//! Varying a constant gives the problem that rewriting the sheet would.

use super::{assert_close, quantity};
use crate::gallery::EXAMPLES;
use crate::model::{Model, Problem};
use crate::sheet::{Edit, Statement, apply};

/// Each margin at a point that is away from the means.
fn margins(problem: &Problem) -> Vec<f64> {
    let u: Vec<f64> = (0..problem.joint.dimension()).map(|index| 0.7 - 0.3 * index as f64).collect();
    let values = problem.graph.values(&problem.joint.physical(&u));
    problem.modes.iter().map(|mode| values[mode.margin.index()]).collect()
}

fn varied(text: &str, name: &str, value: f64) -> Option<Problem> {
    let model = Model::of(text);
    model.with_constant(quantity(&model, name).constant.unwrap(), value)
}

#[test]
fn every_constant_of_the_gallery_can_be_varied() {
    let mut compared = 0;
    for example in EXAMPLES {
        let model = Model::of(example.text);
        for constant in model.quantities.iter().filter(|one| one.constant.is_some()) {
            let Statement::Formula(line) = &model.sheet.lines[constant.line].statement else { continue };
            let span = model.sheet[line.formula].span;
            let edit = Edit::new(span, &format!("0.9 * ({})", span.of(example.text)));
            let rewritten = Model::read(&apply(example.text, &[edit])).model;
            let varied = varied(example.text, &constant.name, 0.9 * constant.value);
            assert_eq!(varied.is_some(), rewritten.is_some(), "{}: {}", example.id, constant.name);
            for (varied, rewritten) in varied.iter().zip(&rewritten) {
                for (found, expected) in margins(varied).into_iter().zip(margins(&rewritten.problem)) {
                    assert_close(found, expected, 1e-12, &format!("{}: {}", example.id, constant.name));
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 50);
}

#[test]
fn an_exponent_can_vary_while_the_dimensions_still_match() {
    let sheet = |condition: &str| format!("S = 3 Pa\nS0 = 2 Pa\nk = 2\nfail when {condition}");
    let problem = varied(&sheet("S^k > S0^k"), "k", 3.0).unwrap();
    assert_close(margins(&problem)[0], 8.0 - 27.0, 1e-15, "both powers follow");
    assert!(varied(&sheet("S^k > S0^2"), "k", 3.0).is_none());
}

#[test]
fn a_variable_can_gain_and_lose_its_scatter() {
    let sheet = |sd: f64| format!("s = {sd}\nx ~ Normal(1, s)\nfail when x > 2");
    assert_eq!(varied(&sheet(0.0), "s", 0.5).unwrap().variables.len(), 1);
    assert_eq!(varied(&sheet(0.5), "s", 0.0).unwrap().variables.len(), 0);
}

#[test]
fn a_value_that_makes_a_formula_undefined_gives_no_problem() {
    let sheet = "d = 1\nx ~ Normal(1, 1)\nfail when x / sqrt(d) > 2";
    assert_eq!([4.0, 0.0, -1.0].map(|d| varied(sheet, "d", d).is_some()), [true, false, false]);
}
