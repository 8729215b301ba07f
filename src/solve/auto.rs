//! The automatic choice: exact where that is proved, crude Monte Carlo where it is cheap, and otherwise
//! importance sampling with checks.

use super::crude::Crude;
use super::event::{Event, Subject};
use super::exact::{self, Solution, Solutions};
use super::results::assemble;
use super::sampling::{Budget, ProgressReporter};
use super::system::Plane;
use super::trust::{self, Evidence};
use super::{Estimate, Results, form, rare};
use crate::kernel::CHUNK;
use crate::model::{ModeId, Problem};

/// Failures that give crude Monte Carlo a coefficient of variation of 1% or better.
const TARGET_FAILURES: u64 = 12_000;
/// The work that crude Monte Carlo may take to reach that count. More would hand fewer sheets to the
/// rare-event methods, and make every such sheet slower.
const CRUDE_WORK: f64 = 8e8;
/// The most modes whose design points are found only to show their correlation.
const MOST_LINEARISED: usize = 20;
/// A mode's direction needs only its nearest design point, so that search uses fewer starts.
const LINEARISING_THOROUGHNESS: f64 = 0.25;
/// Even the costliest sheet gets this many samples, which bound its pf at about 0.003.
const FEWEST_SAMPLES: u64 = 1000;
/// The pilot run takes one part in this many of the work. If the target is in reach it sees some 400
/// failures, enough to size the full run.
const PILOT_DIVISOR: u64 = 32;
/// Aim a little past the target, so that chance seldom leaves the count just short of it.
const OVERSHOOT: f64 = 1.02;
/// With this many, the coefficient of variation is 1.3%, and the rare-event methods are not worth their time.
const SUFFICIENT_FAILURES: u64 = TARGET_FAILURES / 2;
/// The work for crude Monte Carlo when no other method is confirmed: a longer wait for a tighter result.
const FALLBACK_WORK: f64 = 4.0 * CRUDE_WORK;

pub fn results(problem: &Problem, budget: &Budget, reporter: &mut ProgressReporter) -> Results {
    let solutions = exact::modes(problem);
    if let Some(results) = exact::results(problem, &solutions) {
        return results;
    }
    let mut pending: Vec<Subject> =
        solutions.keys().filter(|&i| solutions[i].is_none()).map(Subject::Mode).collect();
    if solutions.len() > 1 {
        pending.push(Subject::System);
    }
    let budget = budget.shared_by(pending.len());
    let mut sampled = sample(problem, &pending, &budget, reporter).into_iter();
    let planes = solutions.keys().map(|mode| plane(problem, mode, &solutions)).collect();
    let modes: Vec<Estimate> = solutions
        .into_iter()
        .filter_map(|solution| {
            solution.map(|s| s.estimate).or_else(|| Some(trust::weigh(&sampled.next()?, &[])))
        })
        .collect();
    let system = sampled.next().map(|system| trust::weigh(&system, &modes));
    assemble(problem, modes, system, planes)
}

fn plane(problem: &Problem, mode: ModeId, solutions: &Solutions) -> Option<Plane> {
    solutions[mode].as_ref().and_then(Solution::plane).or_else(|| {
        let event = Event::new(problem, Subject::Mode(mode));
        ((2..=MOST_LINEARISED).contains(&solutions.len()) && event.dimension() > 0)
            .then(|| form::search(&event, LINEARISING_THOROUGHNESS, &[]).plane(&event))?
    })
}

/// Runs crude Monte Carlo, and then the rare-event methods on each subject that it leaves short of failures.
fn sample(
    problem: &Problem,
    subjects: &[Subject],
    budget: &Budget,
    reporter: &mut ProgressReporter,
) -> Vec<Evidence> {
    let mut crude = Crude::new(problem, budget);
    let cost = Event::new(problem, Subject::System).cost();
    let whole_chunks = |samples: f64| {
        if samples < CHUNK as f64 {
            (samples as u64).max(FEWEST_SAMPLES)
        } else {
            (samples / CHUNK as f64).ceil() as u64 * CHUNK
        }
    };
    let affordable = whole_chunks(CRUDE_WORK / cost);
    crude.extend_to(whole_chunks((affordable / PILOT_DIVISOR) as f64), reporter);
    loop {
        // Go on while some subject that is short of the goal looks able to reach it.
        let needed = |&subject: &Subject| {
            OVERSHOOT * TARGET_FAILURES as f64 * crude.samples() as f64 / crude.failures(subject) as f64
        };
        let short = subjects.iter().filter(|&&subject| crude.failures(subject) < TARGET_FAILURES);
        match short.map(needed).filter(|&needed| needed <= affordable as f64).reduce(f64::max) {
            Some(needed) if whole_chunks(needed) > crude.samples() => {
                crude.extend_to(whole_chunks(needed), reporter)
            }
            _ => break,
        }
    }

    let gather = |&subject: &Subject| {
        let event = Event::new(problem, subject);
        let mut attempts = Vec::new();
        if crude.failures(subject) < SUFFICIENT_FAILURES && event.dimension() > 0 {
            attempts = rare::attempts(&event, &crude.estimate(subject), budget, reporter);
            if !trust::is_verified(&attempts) {
                // Nothing is confirmed, so crude Monte Carlo, which assumes nothing, gets all that it can afford.
                crude.extend_to(whole_chunks(FALLBACK_WORK / cost).min(budget.most_samples), reporter);
            }
        }
        Evidence { crude: crude.estimate(subject), crude_failures: crude.failures(subject), attempts }
    };
    subjects.iter().map(gather).collect()
}
