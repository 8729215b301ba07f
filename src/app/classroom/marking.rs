//! Checks a student's answer, with its unit and a tolerance.

use crate::link::Question;
use crate::model::{Candidates, ModeId, Model, Problem};
use crate::numeric::Interval;
use crate::solve::{Design, Estimate, Report, Trust};
use crate::units::{Dimension, Unit};

/// Even a tolerance of 0 must allow for floating-point rounding.
const MIN_TOLERANCE: f64 = 1e-9;
/// The relative tolerance on a standard size. It allows for rounding after a conversion to another unit.
const SIZE_TOLERANCE: f64 = 0.002;
/// With fine steps, the tolerance is at most this part of a step, so that the next size is never accepted.
const STEP_FRACTION: f64 = 0.1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Right,
    /// With a hint that does not give the answer away.
    Wrong(&'static str),
    /// It could not be compared, and does not count as a try.
    Unreadable(String),
}

/// `tolerance` is a fraction of the true value.
pub fn mark(entry: &str, question: Question, tolerance: f64, problem: &Problem, report: &Report) -> Mark {
    let Some((value, unit)) = quantity(entry) else {
        return Mark::Unreadable(
            "That could not be read as a number. Write it like 2.5e-4, 0.025% or 12.5 mm.".into(),
        );
    };
    let near =
        |truth: f64, tolerance: f64| (value - truth).abs() <= tolerance.max(MIN_TOLERANCE) * truth.abs();
    match (question, &problem.goal, &report.design) {
        (Question::Design, Some(goal), Some(Ok(design))) => {
            let wanted = &problem.constants[goal.constant].unit;
            if unit.symbol.is_empty() && !wanted.symbol.is_empty() {
                Mark::Unreadable(format!("Give the unit too, such as {}.", wanted.symbol))
            } else if unit.dimension != wanted.dimension {
                Mark::Unreadable(format!(
                    "That is {}, but the answer is {}.",
                    unit.dimension.words(),
                    wanted.dimension.words()
                ))
            } else {
                mark_design(&near, tolerance, &goal.candidates, design)
            }
        }
        _ if unit.dimension != Dimension::NONE => {
            Mark::Unreadable("This answer is a plain number, with no unit.".into())
        }
        _ => mark_probability(
            value,
            question == Question::Beta,
            tolerance.max(MIN_TOLERANCE),
            asked_case(problem).map_or(&report.results.system, |case| &report.results.modes[case].estimate),
        ),
    }
}

/// Alternatives have no probability of failure together, so an exercise asks for that of the first.
pub fn asked_case(problem: &Problem) -> Option<ModeId> {
    problem.modes.keys().next().filter(|_| problem.settings.alternatives)
}

fn mark_design(
    near: &dyn Fn(f64, f64) -> bool,
    tolerance: f64,
    candidates: &Candidates,
    design: &Design,
) -> Mark {
    // The next size up or down is wrong however close it is, so only a conversion's rounding is allowed for.
    let allowed = match candidates {
        Candidates::Continuous => tolerance,
        Candidates::Step(step) => {
            tolerance.min(SIZE_TOLERANCE).min(STEP_FRACTION * step / design.value.abs())
        }
        Candidates::Among(_) => tolerance.min(SIZE_TOLERANCE),
    };
    if near(design.value, allowed) {
        Mark::Right
    } else if design.other_way.as_ref().is_some_and(|(value, _)| near(*value, allowed)) {
        Mark::Wrong("That size just misses the target.")
    } else if near(design.continuous, tolerance) {
        Mark::Wrong("That is near the limit itself. Round it to an allowed size, on the safe side.")
    } else if design.limits.iter().flatten().any(|limit| near(*limit, tolerance)) {
        Mark::Wrong("That is the limit of one mode, but another governs.")
    } else {
        Mark::Wrong("")
    }
}

fn mark_probability(value: f64, as_beta: bool, tolerance: f64, truth: &Estimate) -> Mark {
    // A sampled answer is itself uncertain, so any value in its interval is accepted.
    let pf = match (truth.trust, truth.interval) {
        (Trust::Bound, _) => Interval::new(0.0, truth.pf),
        (_, interval) => interval.unwrap_or(Interval::point(truth.pf)),
    };
    let beta = match truth.trust {
        Trust::Exact => Interval::point(truth.beta),
        _ => [pf.high, pf.low].map(crate::dist::normal::isf).into(),
    };
    let within = |value: f64, range: Interval| range.widened(tolerance).contains(value);
    match as_beta {
        _ if within(value, if as_beta { beta } else { pf }) => Mark::Right,
        true if within(-value, beta) => Mark::Wrong("Check the sign."),
        false if within(1.0 - value, pf) => Mark::Wrong("That is the reliability."),
        false if within(value / 100.0, pf) => Mark::Wrong("If that is a percentage, write the % sign."),
        false if !(0.0..=1.0).contains(&value) => Mark::Wrong("A probability lies between 0 and 1."),
        _ => Mark::Wrong(""),
    }
}

/// The SI value and the unit of an entry such as `d ≥ 42.1 mm`, read as a sheet's constant would be.
fn quantity(entry: &str) -> Option<(f64, Unit)> {
    let formula = entry.rsplit(['=', '<', '>', '≤', '≥', '≈']).next()?;
    let model = Model::read(&format!("answer = {formula}")).model?;
    model.problem.constants.first().map(|constant| (constant.value, constant.unit.clone()))
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;
    use crate::gallery::EXAMPLES;
    use crate::solve::{Options, solve};

    fn check(id: &str, question: Question, right: &[&str], wrong: &[&str], unread: &[&str]) {
        let model = Model::of(EXAMPLES.iter().find(|example| example.id == id).unwrap().text);
        let report = solve(&model, &Options::of(&model.problem), &mut |_| {}).unwrap();
        let mark = |entry: &str| mark(entry, question, 0.02, &model.problem, &report);
        right.iter().for_each(|entry| assert_eq!(mark(entry), Mark::Right, "{entry}"));
        wrong.iter().for_each(|entry| assert!(matches!(mark(entry), Mark::Wrong(_)), "{entry}"));
        unread.iter().for_each(|entry| assert!(matches!(mark(entry), Mark::Unreadable(_)), "{entry}"));
    }

    #[test]
    fn a_design_is_checked_in_any_unit_of_its_kind() {
        let right = ["1.659 in", "d ≥ 42.1 mm", "1.66in", "d >= 0.0421 m"];
        check("shaft", Question::Design, &right, &["1.56 in", "1.659 mm"], &["1.659", "1.659 kN", "", "two"]);
    }

    #[test]
    fn of_alternatives_the_first_is_marked_and_not_their_union() {
        let model =
            Model::of("modes: alternatives\na ~ N(0, 1)\nb ~ N(0, 1)\nfail when a > 3\nfail when b > 2");
        let report = solve(&model, &Options::of(&model.problem), &mut |_| {}).unwrap();
        let mark = |entry| mark(entry, Question::Pf, 0.02, &model.problem, &report);
        assert_eq!([mark("0.00135"), mark("0.0241")], [Mark::Right, Mark::Wrong("")]);
    }

    #[test]
    fn a_count_must_be_the_very_one() {
        check(
            "cylinder-cover",
            Question::Design,
            &["11", "n = 11"],
            &["10", "12", "10.92", "11.1"],
            &["11 mm"],
        );
    }

    #[test]
    fn a_probability_is_read_however_it_is_written() {
        let right = ["8.9e-5", "8.91×10⁻⁵", "8.9*10^-5", "0.0089%", "1/11200"];
        check("cylinder-cover", Question::Pf, &right, &["8.6e-5", "0.99991", "0", "0.0089"], &["8.9e-5 m"]);
        check("cylinder-cover", Question::Beta, &["3.75"], &["-3.75", "3.6"], &[]);
    }
}
