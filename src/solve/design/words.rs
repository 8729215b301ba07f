//! What to tell the user when a `find` has no answer, or has one that needs care.

use super::scan::{Point, Scan, has_turned_negative};
use crate::model::{Candidates, Sense};
use crate::solve::{Design, NoAnswer, show};
use crate::units::number;

struct Words<'a> {
    name: &'a str,
    /// "least" or "greatest".
    extreme: &'static str,
    /// "smaller" or "larger": the way that the `find` pushes.
    further: &'static str,
    /// The opposite way.
    back: &'static str,
}

impl<'a> Words<'a> {
    fn of(scan: &Scan<'a>) -> Self {
        let name = &scan.model.problem.constants[scan.goal.constant].name;
        match scan.goal.sense {
            Sense::Min => Self { name, extreme: "least", further: "smaller", back: "larger" },
            Sense::Max => Self { name, extreme: "greatest", further: "larger", back: "smaller" },
        }
    }
}

fn quantity(scan: &Scan, value: f64) -> String {
    scan.unit().show(value, 4)
}

fn passed_over(scan: &Scan) -> Option<String> {
    let (Words { name, further, .. }, at) = (Words::of(scan), quantity(scan, scan.beyond_pole?));
    Some(format!(
        "Values near {at} and {further} were passed over, since a divisor turns negative on the way. \
         If the formulas still hold there, write such a value for {name}."
    ))
}

pub fn warnings(scan: &Scan, start: usize, design: &Design, unlimited: bool) -> Vec<String> {
    let Design { value, digits, ref results, .. } = *design;
    let Words { name, further, back, .. } = Words::of(scan);
    // In a narrow window, four digits would not tell these values from each other.
    let quantity = |value: f64| scan.unit().show(value, if digits > 4 { digits + 1 } else { 4 });
    let at = quantity(value);
    let mut all: Vec<String> =
        results.warnings().iter().map(|warning| format!("At {name} = {at}: {warning}")).collect();
    if unlimited {
        all.push(format!("The target does not limit {name}: {at} is simply the first value allowed."));
    }
    all.extend(passed_over(scan));
    let turned = |point: &&Point| has_turned_negative(&scan.points[start].divisors, &point.divisors);
    if let Some(point) = scan.points[start..].iter().find(turned) {
        let other = quantity(point.value);
        all.push(format!(
            "A divisor is negative at {name} = {at} but positive at {other}: check that the formulas hold."
        ));
    }
    let met = |index: &usize| scan.meets(*index);
    if let Some(index) = (0..start).rfind(met).filter(|_| scan.goal.candidates == Candidates::Continuous) {
        let other = quantity(scan.value(index));
        all.push(format!("pf is not monotonic in {name}: some {further} values, such as {other}, meet the target too. `between` limits the search."));
    }
    // Far from the answer the formulas seldom mean anything, and noise near the target is no turn.
    let near =
        |index: &usize| scan.goal.between.is_some() || (0.01..100.0).contains(&(scan.value(*index) / value));
    let beyond = |index: &usize| scan.sign() * scan.value(*index) > scan.sign() * value;
    let missed =
        |index: &usize| (-60.0..-0.2).contains(&scan.least_excess(*index)) && !scan.is_inside_out(*index);
    if let Some(index) = (start..scan.len()).filter(near).filter(beyond).find(missed) {
        all.push(format!(
            "Not every {back} {name} is safe: {} misses the target again.",
            quantity(scan.value(index))
        ));
    }
    all
}

/// `short_of` is the continuous limit, if there is one that no allowed value reaches.
pub fn no_answer(scan: &mut Scan, short_of: Option<f64>) -> NoAnswer {
    let Words { name, extreme, further, back } = Words::of(scan);
    let target = format!("pf ≤ {}", number(scan.goal.pf, 3));
    let listed = match &scan.goal.candidates {
        Candidates::Among(sizes) => Some(sizes.clone()),
        _ => None,
    };
    // With whole steps, the best that is allowed is the step just short of the limit.
    let last_step = match (&scan.goal.candidates, short_of) {
        (Candidates::Step(step), Some(limit)) => {
            let steps = scan.sign() * (scan.sign() * limit / step).floor();
            Some(scan.visit(steps * step))
        }
        _ => None,
    };
    let allowed = |index: &usize| listed.as_ref().is_none_or(|sizes| sizes.contains(&scan.value(*index)));
    let by_excess = |a: &usize, b: &usize| scan.least_excess(*a).total_cmp(&scan.least_excess(*b));
    let best = last_step.or((0..scan.len()).filter(allowed).max_by(by_excess)).unwrap_or(0);
    if short_of.is_none() && scan.goal.between.is_none() && scan.meets(0) && listed.is_none() {
        let other = if scan.goal.sense == Sense::Min { "max" } else { "min" };
        return NoAnswer(format!(
            "There is no {extreme} {name}: the target {target} is still met {}. Did you mean `find {other}`? Otherwise give a range with `between`.",
            if scan.value(0) * scan.sign() > 0.0 && scan.value(0) * scan.value(scan.len() - 1) > 0.0 {
                "as it goes to zero".into()
            } else {
                format!("however much {further} it gets")
            }
        ));
    }
    let mut sentences = vec![match short_of {
        Some(limit) => format!(
            "No allowed value of {name} reaches the target {target}: that needs {} or {back}.",
            quantity(scan, limit)
        ),
        None => format!("The target {target} is out of reach for any allowed value of {name}."),
    }];
    let (value, at_open_end) = (
        scan.value(best),
        scan.goal.between.is_none() && listed.is_none() && (best == 0 || best + 1 == scan.len()),
    );
    match scan.results(value) {
        _ if scan.meets(best) => {}
        Ok(Some(results)) => {
            let mode = &results.modes[results.most_likely()];
            let estimate = if scan.goal.system { &results.system } else { &mode.estimate };
            let place = if at_open_end {
                format!("however much {} {name} gets", if best == 0 { further } else { back })
            } else {
                format!("at {name} = {}", quantity(scan, value))
            };
            let cause =
                if results.modes.len() > 1 { format!(", set by \"{}\"", mode.name) } else { String::new() };
            sentences.push(format!("The best is pf = {}{cause}, {place}.", show::pf(estimate)));
        }
        Err(reason) => sentences.push(reason.0),
        Ok(None) => {}
    }
    sentences.extend(passed_over(scan));
    NoAnswer(sentences.join(" "))
}
