//! The sampling methods: their counts, their intervals, and the checks of one against another.

use super::document::{Inline, Step, words};
use super::margin::Margin;
use super::math::{self, Math, count, fraction, number, pf, relation, row, symbol};
use super::probability::show_pf;

use crate::numeric::Interval;
use crate::solve::{Estimate, Level, Trust, Working, show};
use crate::units;

fn negative(margin: &Margin) -> Inline {
    relation(margin.symbol.clone(), '<', count(0)).into()
}

fn total(samples: u64) -> Inline {
    relation(symbol("N"), '=', count(samples)).into()
}

pub fn crude(step: &mut Step, margin: &Margin, samples: u64, failures: u64, estimate: &Estimate) {
    if failures == 0 {
        step.say(
            "Monte Carlo simulation drew {} samples of the variables, and none has {}. With 95% confidence,",
            &[total(samples), negative(margin)],
        );
        let bound = relation(count(1), '−', math::power(number(0.05), relation(count(1), '/', symbol("N"))));
        let shown = show::pf(estimate);
        step.show(relation(relation(pf(), '<', bound), '≈', math::printed(shown.trim_start_matches("< "))));
    } else {
        let failed = math::subscript(symbol("N"), math::letter("f"));
        let counted = relation(failed.clone(), '=', count(failures));
        step.say(
            "Monte Carlo simulation drew {} samples of the variables, of which {} have {}:",
            &[total(samples), counted.into(), negative(margin)],
        );
        show_pf(
            step,
            vec![margin.failure(), fraction(failed, symbol("N")), fraction(count(failures), count(samples))],
            estimate,
        );
    }
    interval(step, estimate);
}

pub fn importance(step: &mut Step, samples: u64, failures: u64, estimate: &Estimate) {
    step.say(
                "Importance sampling drew {} samples from a density {} placed where failure is likeliest, and {} of them \
                 failed. Each of those is weighted by the ratio of the true density to that one:",
                &[total(samples), symbol("h").into(), count(failures).into()],
            );
    let at = |density: &'static str| {
        row(vec![symbol(density), math::brackets(math::subscript(symbol("u"), math::letter("k")))])
    };
    let mean = vec![fraction(count(1), symbol("N")), Math::Sign('∑'), fraction(at("φ"), at("h"))];
    show_pf(step, vec![row(mean)], estimate);

    interval(step, estimate);
}

pub fn subset(
    step: &mut Step,
    margin: &Margin,
    runs: usize,
    samples_per_level: usize,
    levels: &[Level],
    estimate: &Estimate,
) {
    step.say(
                "Subset simulation lowers a threshold on {} level by level, with {} samples each, until it reaches zero. \
                 The probability of failure is the product of the levels' shares. In the first run:",
                &[margin.symbol.clone().into(), count(samples_per_level as u64).into()],
            );
    step.table(
        ["Level", if margin.is_compound { "Threshold (SI units)" } else { "Threshold" }, "Share below it"]
            .map(words)
            .into(),
        levels.len(),
        &|index| {
            let threshold = math::quantity(levels[index].threshold, &margin.unit, math::DIGITS);
            [count(index as u64 + 1), threshold, number(levels[index].probability)].map(Into::into).into()
        },
    );
    step.say("The mean of {} independent runs is", &[count(runs as u64).into()]);
    show_pf(step, Vec::new(), estimate);

    interval(step, estimate);
}

fn interval(step: &mut Step, estimate: &Estimate) {
    if let Some(interval) = estimate.interval.filter(|_| estimate.trust != Trust::Bound) {
        step.say("Its 95% confidence interval is {}.", &[range(interval)]);
    }
}

/// Rounded outwards.
fn range(Interval { low, high }: Interval) -> Inline {
    let end = |value: f64, round: fn(f64) -> f64| number(show::rounded(value, 3, round));
    row(vec![end(low, f64::floor), Math::Word("to"), end(high, f64::ceil)]).into()
}

/// How precise the solver's result is, and what it was checked against.
pub fn checks(estimate: &Estimate) -> Step {
    let mut step = Step::new("The solver's own checks");
    match estimate.working {
        Working::Importance { cov, .. } | Working::Subset { cov, .. } if cov.is_finite() => step.tell(
            &format!("The estimate has a coefficient of variation of {}%.", units::number(100.0 * cov, 2)),
        ),
        Working::Interference { relative_error, .. } => {
            let error = units::number(show::rounded(relative_error.max(1e-15), 1, f64::ceil), 1);
            step.say("The integral has a relative error under {}.", &[math::printed(&error).into()]);
        }
        _ => {}
    }
    for check in &estimate.checks {
        let verdict = words(if check.agrees { "agrees" } else { "does not agree" });
        step.say(
            "A check by {} gives {}, which {}.",
            &[words(check.method.name()), range(check.interval), verdict],
        );
    }
    step
}
