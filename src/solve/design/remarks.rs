//! Reads a finished scan for why a `find` has no answer, or for what needs care in the one that it has.

use super::scan::{Point, Scan, has_turned_negative};
use super::words::{Best, DesignWarning, NoDesign, Place};
use crate::model::Candidates;
use crate::solve::Design;

pub fn warnings(scan: &Scan, start: usize, design: &Design, unlimited: bool) -> Vec<DesignWarning> {
    let value = design.value;
    let mut all: Vec<_> = design.results.warnings().into_iter().map(DesignWarning::AtDesign).collect();
    all.extend(unlimited.then_some(DesignWarning::Unlimited));
    all.extend(scan.beyond_pole.map(DesignWarning::BeyondPole));
    let turned = |point: &&Point| has_turned_negative(&scan.points[start].divisors, &point.divisors);
    if let Some(point) = scan.points[start..].iter().find(turned) {
        all.push(DesignWarning::NegativeDivisor { positive_at: point.value });
    }
    let met = |index: &usize| scan.meets(*index);
    if let Some(index) = (0..start).rfind(met).filter(|_| scan.goal.candidates == Candidates::Continuous) {
        all.push(DesignWarning::AlsoMetAt(scan.value(index)));
    }
    // Far from the answer the formulas seldom mean anything, and noise near the target is no turn.
    let near =
        |index: &usize| scan.goal.between.is_some() || (0.01..100.0).contains(&(scan.value(*index) / value));
    let beyond = |index: &usize| scan.sign() * scan.value(*index) > scan.sign() * value;
    let missed =
        |index: &usize| (-60.0..-0.2).contains(&scan.least_excess(*index)) && !scan.is_inside_out(*index);
    if let Some(index) = (start..scan.len()).filter(near).filter(beyond).find(missed) {
        all.push(DesignWarning::MissedAgainAt(scan.value(index)));
    }
    all
}

/// `short_of` is the continuous limit, if there is one that no allowed value reaches.
pub fn no_design(scan: &mut Scan, short_of: Option<f64>) -> NoDesign {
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
        let towards_zero =
            scan.value(0) * scan.sign() > 0.0 && scan.value(0) * scan.value(scan.len() - 1) > 0.0;
        return NoDesign::Unbounded { towards_zero };
    }
    let (value, is_open) = (scan.value(best), scan.goal.between.is_none() && listed.is_none());
    let place = match best {
        0 if is_open => Place::OpenStart,
        _ if is_open && best + 1 == scan.len() => Place::OpenEnd,
        _ => Place::At(value),
    };
    let best = match scan.results(value) {
        _ if scan.meets(best) => None,
        results => results.transpose().map(|results| {
            let mut results = results?;
            let mode = results.most_likely();
            let estimate =
                if scan.goal.system { results.system } else { results.modes.swap_remove(mode).estimate };
            Ok(Box::new(Best { estimate, mode, place }))
        }),
    };
    NoDesign::OutOfReach { needs: short_of, best, beyond_pole: scan.beyond_pole }
}
