//! The doubt that a pole moves pf.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Doubt, DoubtKind};
use crate::model::{DivisorKind, ModeId, Problem};
use crate::numeric::Interval;
use crate::sheet::diagnostic::{Edit, Fix};
use crate::sheet::{Span, excerpt};
use crate::solve::poles::{Formulas, LEAST_PROBABILITY, SHARE_OF_PF};
use crate::solve::{Estimate, Trust, show};

/// Of several poles, one is named if it has this share of the likeliest one's probability.
const WORTH_NAMING: f64 = 0.02;

/// The system's pf by `auto` under both readings, and the poles that part them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Readings {
    written: Estimate,
    other: Estimate,
    poles: Vec<NamedPole>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct NamedPole {
    /// Its place in [`Problem::divisors`].
    divisor: usize,
    positive_on_the_way: bool,
    fails_on_the_way: bool,
    sign_tells: bool,
    /// If the means are past the pole, the name of the load that carries them there.
    load: Option<String>,
    /// Each comparison that flips: its mode, and its place there.
    comparisons: Vec<(ModeId, usize)>,
}

/// `by_auto` is the system's result if `auto` gave it. `solve` gives that of any problem, or gives up.
pub fn readings(
    problem: &Problem,
    by_auto: Option<&Estimate>,
    solve: &mut dyn FnMut(&Problem) -> Option<Estimate>,
) -> Option<Readings> {
    let formulas = Formulas::of(problem);
    let poles = formulas.poles(by_auto.map_or(0.0, |estimate| found(estimate).0));
    let likeliest = poles.first()?.probability;
    let written = by_auto.cloned().or_else(|| solve(problem))?;
    let other = solve(&formulas.held_at(&poles)).filter(|other| differ(&written, other))?;
    let mut named = BTreeSet::new();
    let poles = poles
        .iter()
        .filter(|pole| pole.probability >= WORTH_NAMING * likeliest && named.insert(pole.divisor));
    let poles = poles.map(|pole| NamedPole {
        divisor: pole.divisor,
        positive_on_the_way: pole.positive_on_the_way,
        fails_on_the_way: pole.fails_on_the_way(),
        sign_tells: pole.sign_tells,
        load: pole.load.clone(),
        comparisons: formulas.comparisons(pole),
    });
    Some(Readings { written, other, poles: poles.collect() })
}

/// The same with one mode for the system.
pub fn readings_of_mode(
    problem: &Problem,
    mode: ModeId,
    by_auto: Option<&Estimate>,
    solve: &mut dyn FnMut(&Problem) -> Option<Estimate>,
) -> Option<Readings> {
    let alone = Problem { modes: vec![problem.modes[mode].clone()].into(), ..problem.clone() };
    let mut found = readings(&alone, by_auto, solve)?;
    found.poles.iter_mut().flat_map(|pole| &mut pole.comparisons).for_each(|comparison| comparison.0 = mode);
    Some(found)
}

/// pf and its interval. A bound from `auto` says that it looked for any way to fail, and found none.
fn found(estimate: &Estimate) -> (f64, Interval) {
    if estimate.trust == Trust::Bound { (0.0, Interval::point(0.0)) } else { (estimate.pf, estimate.range()) }
}

/// By enough to matter, and by more than sampling error.
fn differ(written: &Estimate, other: &Estimate) -> bool {
    let ((pf, range), (other_pf, other_range)) = (found(written), found(other));
    (other_pf - pf).abs() > (SHARE_OF_PF * pf).max(LEAST_PROBABILITY) && !range.overlaps(other_range)
}

impl Readings {
    pub fn involves(&self, mode: ModeId) -> bool {
        self.poles.iter().flat_map(|pole| &pole.comparisons).any(|comparison| comparison.0 == mode)
    }

    /// `place` says where they were judged, if that is not at the written values.
    pub fn doubts(&self, problem: &Problem, place: &str) -> Vec<Doubt> {
        let doubt = |pole: &NamedPole| {
            let divisor = problem.divisors.get(pole.divisor)?;
            let text = divisor.span.of(&problem.text);
            let text = if divisor.kind == DivisorKind::Cosine { format!("cos({text})") } else { text.into() };
            Some(Doubt {
                kind: DoubtKind::Pole,
                line: problem.quote(divisor.division).line,
                message: self.message(pole, &excerpt(&text), place),
                fixes: pole.fix(problem, &text).into_iter().collect(),
                other_reading: Some(self.other.clone()),
            })
        };
        self.poles.iter().filter_map(doubt).collect()
    }

    fn message(&self, pole: &NamedPole, divisor: &str, place: &str) -> String {
        let what = match (&pole.load, pole.fails_on_the_way) {
            (Some(load), _) => format!(
                "At the means, the divisor `{divisor}` has already passed through zero. The part fails as `{load}` \
                 rises to that point, but past it the formula reads as safe."
            ),
            (None, true) => format!(
                "The divisor `{divisor}` can pass through zero. The part fails on the way there, but past it the \
                 formula reads as safe."
            ),
            (None, false) => format!(
                "The divisor `{divisor}` can pass through zero. The part is safe on the way there, but past it the \
                 formula reads as failure."
            ),
        };
        let verdict = match (self.poles.len(), pole.fails_on_the_way) {
            (1, true) => "it stays failed",
            (1, false) => "it stays safe",
            _ => "the verdict holds past each such place",
        };
        format!(
            "{what} If {verdict}, pf{place} is {}, not {}.",
            show::pf(&self.other),
            show::pf(&self.written)
        )
    }
}

impl NamedPole {
    /// Writes the other reading into each comparison.
    fn fix(&self, problem: &Problem, divisor: &str) -> Option<Fix> {
        let (on_the_way, past) = if self.positive_on_the_way { (">", "<=") } else { ("<", ">=") };
        let place = |&(mode, index): &(ModeId, usize)| {
            let mode = problem.modes.get(mode)?;
            Some((*mode.comparison_spans.get(index)?, mode.span))
        };
        let places: BTreeSet<(Span, Span)> = self.comparisons.iter().filter_map(place).collect();
        let edit = |(span, whole): (Span, Span)| {
            let comparison = span.of(&problem.text);
            let text = match self.fails_on_the_way {
                true if span == whole => format!("{comparison} or {divisor} {past} 0"),
                true => format!("({comparison} or {divisor} {past} 0)"),
                false => format!("{divisor} {on_the_way} 0 and {comparison}"),
            };
            Edit { span, text }
        };
        let label = if self.fails_on_the_way {
            format!("Fail there too: add `or {} {past} 0`", excerpt(divisor))
        } else {
            format!("Stay safe there: add `{} {on_the_way} 0 and`", excerpt(divisor))
        };
        self.sign_tells.then(|| Fix { label, edits: places.into_iter().map(edit).collect() })
    }
}
