//! The sampling methods: their counts, their intervals, and the checks of one against another.

use super::document::{Inline, Step, words};
use super::margin::Margin;
use super::math::{self, Math, count, fraction, letter, number, pf, relation, row};
use super::probability::show_pf;
use super::search::design_points;
use crate::numeric::Interval;
use crate::solve::{DesignPoint, Estimate, Level, Trust, show};
use crate::units;

fn negative(margin: &Margin) -> Inline {
    relation(margin.symbol.clone(), '<', count(0)).into()
}

fn total(samples: u64) -> Inline {
    relation(letter("N"), '=', count(samples)).into()
}

pub fn crude(step: &mut Step, margin: &Margin, samples: u64, failures: u64, estimate: &Estimate) {
    if failures == 0 {
        step.say(
            "Monte Carlo simulation drew {} samples of the variables, and none has {}. With 95% confidence,",
            &[total(samples), negative(margin)],
        );
        let bound = relation(count(1), '−', math::power(number(0.05), relation(count(1), '/', letter("N"))));
        let shown = show::pf(estimate);
        step.show(relation(relation(pf(), '<', bound), '≈', math::printed(shown.trim_start_matches("< "))));
    } else {
        let failed = math::subscript(letter("N"), letter("f"));
        let counted = relation(failed.clone(), '=', count(failures));
        step.say(
            "Monte Carlo simulation drew {} samples of the variables, of which {} have {}:",
            &[total(samples), counted.into(), negative(margin)],
        );
        show_pf(
            step,
            vec![margin.failure(), fraction(failed, letter("N")), fraction(count(failures), count(samples))],
            estimate,
        );
    }
    interval(step, estimate);
}

pub fn importance(
    step: &mut Step,
    margin: &Margin,
    points: &[DesignPoint],
    samples: u64,
    failures: u64,
    cov: f64,
    estimate: &Estimate,
) {
    // A system's design points are those of its modes.
    if !margin.is_system {
        design_points(step, margin, points);
    }
    step.say(
                "Importance sampling drew {} samples from a density {} placed where failure is likeliest, and {} of them \
                 failed. Each of those is weighted by the ratio of the true density to that one:",
                &[total(samples), letter("h").into(), count(failures).into()],
            );
    let at =
        |density: &str| row(vec![letter(density), math::brackets(math::subscript(letter("u"), letter("k")))]);
    let mean = vec![fraction(count(1), letter("N")), Math::Sign('∑'), fraction(at("φ"), at("h"))];
    show_pf(step, vec![row(mean)], estimate);
    scatter(step, cov);
    interval(step, estimate);
}

pub fn subset(
    step: &mut Step,
    margin: &Margin,
    runs: usize,
    samples_per_level: usize,
    levels: &[Level],
    cov: f64,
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
    scatter(step, cov);
    interval(step, estimate);
}

fn interval(step: &mut Step, estimate: &Estimate) {
    if let Some(interval) = estimate.interval.filter(|_| estimate.trust != Trust::Bound) {
        step.say("Its 95% confidence interval is {}.", &[range(interval)]);
    }
}

fn scatter(step: &mut Step, cov: f64) {
    if cov.is_finite() {
        step.tell(&format!(
            "This estimate has a coefficient of variation of {}%.",
            units::number(100.0 * cov, 2)
        ));
    }
}

/// Rounded outwards.
fn range(Interval { low, high }: Interval) -> Inline {
    let end = |value: f64, round: fn(f64) -> f64| number(show::rounded(value, 3, round));
    row(vec![end(low, f64::floor), Math::Word("to"), end(high, f64::ceil)]).into()
}

pub fn checks(step: &mut Step, estimate: &Estimate) {
    for check in &estimate.checks {
        let verdict = words(if check.agrees { "agrees" } else { "does not agree" });
        step.say(
            "A check by {} gives {}, which {}.",
            &[words(check.method.name()), range(check.interval), verdict],
        );
    }
}
