//! The automatic choice: exact where that is proved, crude Monte Carlo where it is cheap, and otherwise
//! importance sampling with checks.

use super::crude::Crude;
use super::event::{Event, Subject};
use super::exact::{self, Solution, Solutions};
use super::results::assemble;
use super::sampling::{Effort, Reporter};
use super::system::{Plane, simple_bounds};
use super::{Estimate, Results, Trust, Warning, form, rare};
use crate::dist::normal;
use crate::kernel::CHUNK;
use crate::model::{ModeId, Problem};
use crate::numeric::Interval;

/// Failures that give crude Monte Carlo a coefficient of variation of 1% or better.
const GOAL: u64 = 12_000;
/// The work that crude Monte Carlo may take to reach the goal.
const CRUDE_WORK: f64 = 8e8;
/// The most modes whose design points are found only to show their correlation.
const MOST_LINEARISED: usize = 20;

pub fn results(problem: &Problem, effort: &Effort, reporter: &mut Reporter) -> Results {
    let solutions = exact::modes(problem);
    if let Some(results) = exact::results(problem, &solutions) {
        return results;
    }
    let mut pending: Vec<Subject> =
        solutions.keys().filter(|&i| solutions[i].is_none()).map(Subject::Mode).collect();
    if solutions.len() > 1 {
        pending.push(Subject::System);
    }
    let effort = effort.shared_by(pending.len());
    let mut sampled = sample(problem, &pending, &effort, reporter).into_iter();
    let planes = solutions.keys().map(|mode| plane(problem, mode, &solutions)).collect();
    let modes: Vec<Estimate> = solutions
        .into_iter()
        .filter_map(|solution| solution.map(|s| s.estimate).or_else(|| sampled.next()))
        .collect();
    let system = sampled.next().map(|system| within_bounds(system, &modes));
    assemble(problem, modes, system, planes)
}

fn plane(problem: &Problem, mode: ModeId, solutions: &Solutions) -> Option<Plane> {
    solutions[mode].as_ref().and_then(Solution::plane).or_else(|| {
        let event = Event::new(problem, Subject::Mode(mode));
        ((2..=MOST_LINEARISED).contains(&solutions.len()) && event.dimension() > 0)
            .then(|| form::search(&event, 0.25, &[]).plane(&event))?
    })
}

fn sample(
    problem: &Problem,
    subjects: &[Subject],
    effort: &Effort,
    reporter: &mut Reporter,
) -> Vec<Estimate> {
    let mut crude = Crude::new(problem, effort);
    let cost = Event::new(problem, Subject::System).cost();
    let whole_chunks = |samples: f64| {
        if samples < CHUNK as f64 {
            (samples as u64).max(1000)
        } else {
            (samples / CHUNK as f64).ceil() as u64 * CHUNK
        }
    };
    let affordable = whole_chunks(CRUDE_WORK / cost);
    crude.extend_to(whole_chunks((affordable / 32) as f64), reporter);
    loop {
        // Go on while some subject that is short of the goal looks able to reach it.
        let needed =
            |&subject: &Subject| 1.02 * GOAL as f64 * crude.samples() as f64 / crude.failures(subject) as f64;
        let short = subjects.iter().filter(|&&subject| crude.failures(subject) < GOAL);
        match short.map(needed).filter(|&needed| needed <= affordable as f64).reduce(f64::max) {
            Some(needed) if whole_chunks(needed) > crude.samples() => {
                crude.extend_to(whole_chunks(needed), reporter)
            }
            _ => break,
        }
    }

    let mut settle = |&subject: &Subject| {
        let (counted, event) = (crude.estimate(subject), Event::new(problem, subject));
        if crude.failures(subject) >= GOAL / 2 || event.dimension() == 0 {
            return counted;
        }
        let found = rare::estimate(&event, &counted, effort, reporter);
        if let Some(estimate) = found.as_ref().filter(|estimate| estimate.trust == Trust::Verified) {
            return estimate.clone();
        }
        // Nothing is confirmed, so crude Monte Carlo, which assumes nothing, gets all that it can afford.
        crude.extend_to(whole_chunks(4.0 * CRUDE_WORK / cost).min(effort.most_samples), reporter);
        let mut counted = crude.estimate(subject);
        match found {
            Some(estimate)
                if counted.trust != Trust::Verified
                    && !contradicts(crude.failures(subject), &counted, &estimate) =>
            {
                return estimate;
            }
            None if counted.trust == Trust::Bound => {
                counted.warnings.push(Warning::NoFailureFound);
            }
            _ => {}
        }
        counted
    };
    subjects.iter().map(&mut settle).collect()
}

/// Whether crude Monte Carlo saw too many failures for `estimate` to be right. One or two can be luck.
fn contradicts(failures: u64, counted: &Estimate, estimate: &Estimate) -> bool {
    counted.range().low > estimate.range().high * if failures < 10 { 4.0 } else { 1.0 }
}

/// Sampling error must not put a system below its likeliest mode, nor above their sum.
fn within_bounds(mut system: Estimate, modes: &[Estimate]) -> Estimate {
    let Interval { low, high } = simple_bounds(modes);
    let sure = modes
        .iter()
        .filter(|mode| mode.trust != Trust::Bound)
        .map(|mode| mode.range().low)
        .fold(0.0, f64::max);
    if system.trust == Trust::Bound && low == 0.0 {
        return system;
    }
    if system.trust == Trust::Bound || system.range().high < 0.9 * sure {
        system.trust = Trust::Estimate;
        system.interval =
            Some(Interval::new(sure, modes.iter().map(|mode| mode.range().high).sum::<f64>().min(1.0)));
        system.pf = modes.iter().filter(|mode| mode.trust != Trust::Bound).map(|mode| mode.pf).sum();
        system.warnings = vec![Warning::SystemMissedMode];
    }
    let mut pf = system.pf.max(low).min(high);
    let Interval { low: least, high: most } = system.range();
    if !(0.9 * least..=1.1 * most).contains(&pf) {
        // This is more than sampling error, and a method that misses a region comes out low.
        pf = pf.max(system.pf);
        system.trust = Trust::Estimate;
        system.warnings.push(Warning::SystemContradictsModes);
    }
    let beta = if pf > 0.0 { normal::isf(pf) } else { system.beta };
    Estimate { pf, beta, interval: Some(Interval::new(least.min(pf), most.max(pf))), ..system }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::crude_estimate;

    #[test]
    fn a_system_that_contradicts_its_modes_is_not_verified() {
        let counted = |failures| crude_estimate(failures, 1_000_000);
        let system = |failures, modes: [u64; 2]| {
            let estimate = within_bounds(counted(failures), &modes.map(counted));
            (estimate.pf, estimate.trust)
        };
        assert_eq!(system(2020, [1000, 1000]), (0.002, Trust::Verified));
        assert_eq!(system(5000, [1000, 1000]), (0.005, Trust::Estimate));
        let unchecked = Estimate { trust: Trust::Estimate, ..counted(5000) };
        assert_eq!(within_bounds(unchecked, &[counted(1000), counted(1000)]).pf, 0.005);
        let rough =
            Estimate { interval: Some(Interval::new(1e-4, 1e-2)), trust: Trust::Estimate, ..counted(3000) };
        let raised = within_bounds(counted(1000), &[rough, counted(500)]);
        assert_eq!((raised.pf, raised.trust), (0.003, Trust::Estimate));
    }
}
