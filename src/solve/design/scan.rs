//! Beta over the whole range of the design constant, from the end at which the search starts.

use std::f64::consts::TAU;

use super::judge::{Firmness, Judge, Verdict};
use crate::model::{Candidates, Goal, Model, Problem, Sense};
use crate::numeric::{Bracket, distance_squared, narrow};
use crate::solve::event::Subject;
use crate::solve::{NoAnswer, Results};

/// Powers of ten on each side of the written value: close where answers usually are, sparse beyond.
const DECADES: [f64; 19] =
    [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1.0, 1.25, 1.5, 1.8, 2.2, 2.6, 3.2, 4.0, 6.0, 9.0];
const STEPS_BETWEEN: usize = 40;
/// Stands for an infinite beta, and less than it for no answer, so that a root finder can use them.
const HUGE_BETA: f64 = 50.0;
const MOST_POLES: usize = 6;
const MOST_TURNS: usize = 4;

struct Point {
    value: f64,
    /// Each mode's, then the system's if the target binds it.
    verdicts: Vec<Verdict>,
    /// Each divisor with the variables at their means.
    divisors: Vec<f64>,
    /// A divisor has changed sign and turned a stress negative, as when a bore outgrows its tube.
    inside_out: bool,
}

pub struct Scan<'a> {
    pub model: &'a Model,
    pub goal: &'a Goal,
    judge: &'a mut dyn Judge,
    /// From the least value up for `min`, and from the greatest down for `max`.
    points: Vec<Point>,
    written: Signs,
}

struct Signs {
    divisors: Vec<f64>,
    stresses: Vec<f64>,
}

impl Signs {
    fn of(problem: &Problem) -> Self {
        let values = problem.graph.values(&problem.joint.means());
        let sides = problem.modes.iter().filter_map(|mode| mode.sides.as_ref());
        let stresses =
            sides.map(|sides| if sides.general { f64::NAN } else { values[sides.stress.index()] }).collect();
        Self { divisors: problem.divisors.iter().map(|id| values[id.index()]).collect(), stresses }
    }

    fn turned_inside_out(&self, written: &Self) -> bool {
        self.divisors.iter().zip(&written.divisors).any(|(now, then)| now * then < 0.0)
            && self.stresses.iter().zip(&written.stresses).any(|(&now, &then)| now < 0.0 && then > 0.0)
    }
}

impl<'a> Scan<'a> {
    pub fn new(model: &'a Model, goal: &'a Goal, judge: &'a mut dyn Judge) -> Self {
        let mut scan = Self { model, goal, judge, points: Vec::new(), written: Signs::of(&model.problem) };
        for value in scan.grid() {
            scan.visit(value);
        }
        scan.visit_poles();
        scan.visit_turns();
        if (0..scan.len()).all(|index| scan.least_excess(index) < 0.0) {
            scan.look_closer();
        }
        scan
    }

    /// Whether the margins repeat when the constant goes once round, so that larger values add nothing.
    fn is_angle(&self, written: f64) -> bool {
        let margins = |value: f64| {
            let problem = self.problem_at(value)?;
            let values = problem.graph.values(&problem.joint.physical(&vec![0.3; problem.joint.dimension()]));
            Some(problem.modes.iter().map(|mode| values[mode.margin.index()]).collect::<Vec<f64>>())
        };
        let [Some(here), Some(turned), Some(aside)] = [0.0, TAU, 0.1].map(|turn| margins(written + turn))
        else {
            return false;
        };
        written.abs() < TAU && distance_squared(&here, &turned) < 1e-18 * distance_squared(&here, &aside)
    }

    /// Before a target is called out of reach, looks between the points, where that is cheap.
    fn look_closer(&mut self) {
        let sharp = self
            .points
            .iter()
            .flat_map(|point| &point.verdicts)
            .all(|verdict| verdict.firmness == Firmness::Sharp);
        let gaps: Vec<[f64; 2]> = self.points.windows(2).map(|pair| [pair[0].value, pair[1].value]).collect();
        if sharp && self.model.problem.graph.nodes().len() * self.model.problem.modes.len() < 1000 {
            for [from, to] in gaps {
                (1..8).for_each(|eighth| _ = self.visit(from + (to - from) * f64::from(eighth) / 8.0));
            }
            self.visit_turns();
        }
    }

    fn grid(&self) -> Vec<f64> {
        let constant = &self.model.problem.constants[self.goal.constant];
        let around = |centre: f64| {
            DECADES.iter().flat_map(move |&decade| [-decade, decade].map(|power| centre * libm::exp10(power)))
        };
        let mut values: Vec<f64> = match self.goal.between {
            Some((low, high)) => {
                let shares = (0..=STEPS_BETWEEN).map(|step| step as f64 / STEPS_BETWEEN as f64);
                let mut values: Vec<f64> =
                    shares.clone().map(|share| low * (1.0 - share) + high * share).collect();
                if low * high > 0.0 && !(0.1..10.0).contains(&(high / low)) {
                    values.extend(shares.skip(1).step_by(2).map(|share| low * libm::pow(high / low, share)));
                }
                values
            }
            None if self.is_angle(constant.value) => {
                let turn = TAU.copysign(constant.value);
                let steps = (1..STEPS_BETWEEN).map(|step| turn * step as f64 / STEPS_BETWEEN as f64);
                around(turn).filter(|value| value.abs() < 0.1).chain(steps).collect()
            }
            None if constant.value == 0.0 => {
                around(constant.unit.factor).chain(around(-constant.unit.factor)).collect()
            }
            None => around(constant.value).collect(),
        };
        values.push(constant.value);
        if let Candidates::Among(sizes) = &self.goal.candidates {
            values.extend(sizes.iter().step_by(sizes.len() / 40 + 1));
        }
        values.retain(|value| self.goal.between.is_none_or(|(low, high)| (low..=high).contains(value)));
        values
    }

    fn problem_at(&self, value: f64) -> Option<Problem> {
        self.model.with_constant(self.goal.constant, value)
    }

    /// The problem at `value`, unless it makes no sense there.
    fn sound_problem_at(&self, value: f64) -> Option<Problem> {
        self.problem_at(value).filter(|problem| !Signs::of(problem).turned_inside_out(&self.written))
    }

    /// Adds a point, and returns its index.
    pub fn visit(&mut self, value: f64) -> usize {
        let index = self.points.partition_point(|point| self.sign() * point.value < self.sign() * value);
        if self.points.get(index).is_none_or(|point| point.value != value) {
            let count = self.model.problem.modes.len() + usize::from(self.goal.system);
            let mut point = Point {
                value,
                verdicts: vec![Verdict::NONE; count],
                divisors: Vec::new(),
                inside_out: false,
            };
            if let Some(problem) = self.problem_at(value) {
                let signs = Signs::of(&problem);
                (point.inside_out, point.divisors) = (signs.turned_inside_out(&self.written), signs.divisors);
                if !point.inside_out {
                    point.verdicts = self.judge.rough(&problem, self.goal.system, self.goal.beta);
                }
            }
            self.points.insert(index, point);
        }
        index
    }

    /// Near a pole (a wall of no thickness, a resonance) pf changes faster than any grid can follow.
    fn visit_poles(&mut self) {
        let mut poles = Vec::new();
        for pair in self.points.windows(2) {
            let divisors = pair[0].divisors.iter().zip(&pair[1].divisors).enumerate();
            let mut brackets = divisors
                .filter_map(|(k, (&a, &b))| Some((k, Bracket::of((pair[0].value, a), (pair[1].value, b))?)));
            if let Some((k, bracket)) = brackets.next().filter(|_| poles.len() < MOST_POLES) {
                let mut divisor = |value| {
                    self.problem_at(value)
                        .and_then(|problem| Signs::of(&problem).divisors.get(k).copied())
                        .unwrap_or(0.0)
                };
                poles
                    .push((narrow(bracket, 1e-10, 0.0, &mut divisor).other.0, pair[1].value - pair[0].value));
            }
        }
        for (pole, gap) in poles {
            for offset in [-0.1, -1e-2, -1e-5, 1e-5, 1e-2, 0.1] {
                let value = pole + offset * gap;
                if self.goal.between.is_none_or(|(low, high)| (low..=high).contains(&value)) {
                    self.visit(value);
                }
            }
        }
    }

    /// A peak of beta below the target may hide a window that meets it, and a dip above it a gap.
    fn visit_turns(&mut self) {
        let mut turns: Vec<(f64, f64)> = Vec::new();
        for index in 1..self.points.len().saturating_sub(1) {
            let [before, here, after] = [index - 1, index, index + 1].map(|index| self.least_excess(index));
            let (first, second) = (before.abs() - here.abs(), after.abs() - here.abs());
            let noise =
                if self.points[index].verdicts.iter().any(|verdict| verdict.firmness == Firmness::Rough) {
                    0.25
                } else {
                    1e-6
                };
            if before * here > 0.0
                && after * here > 0.0
                && first.min(second) >= 0.0
                && first.max(second) > noise
                && here.abs() < 0.5 * HUGE_BETA
            {
                turns.push((here.abs(), self.points[index].value));
            }
        }
        turns.sort_by(|a, b| a.0.total_cmp(&b.0));
        turns.iter().take(MOST_TURNS).for_each(|turn| self.close_in(turn.1));
    }

    /// Halves the gaps on each side of the point nearest the target, until the target is crossed.
    fn close_in(&mut self, mut best: f64) {
        let index = self.visit(best);
        let side = self.least_excess(index).signum();
        let rough = self.points[index].verdicts.iter().any(|verdict| verdict.firmness == Firmness::Rough);
        for _ in 0..if rough { 4 } else { 12 } {
            let index = self.visit(best);
            let halfway = [index - 1, index + 1].map(|neighbour| 0.5 * (best + self.points[neighbour].value));
            let mut nearest = side * self.least_excess(index);
            for value in halfway {
                let index = self.visit(value);
                if side * self.least_excess(index) < nearest {
                    (best, nearest) = (value, side * self.least_excess(index));
                }
            }
            if nearest < 0.0 {
                return;
            }
        }
    }

    /// 1 if the search runs up through the values, −1 if down.
    pub fn sign(&self) -> f64 {
        if self.goal.sense == Sense::Min { 1.0 } else { -1.0 }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn value(&self, index: usize) -> f64 {
        self.points[index].value
    }

    pub fn is_inside_out(&self, index: usize) -> bool {
        self.points[index].inside_out
    }

    /// The value at which the search starts, if the sheet bounds it.
    pub fn closed_end(&self) -> Option<f64> {
        self.goal.between.map(|_| self.value(0))
    }

    /// What the target applies to.
    pub fn binding(&self) -> Vec<Subject> {
        if self.goal.system {
            vec![Subject::System]
        } else {
            (0..self.model.problem.modes.len()).map(Subject::Mode).collect()
        }
    }

    fn slot(&self, subject: Subject) -> usize {
        match subject {
            Subject::Mode(mode) => mode,
            Subject::System => self.model.problem.modes.len(),
        }
    }

    fn over_target(&self, verdict: Verdict) -> f64 {
        if verdict.beta.is_nan() {
            -2.0 * HUGE_BETA
        } else {
            (verdict.beta - self.goal.beta).clamp(-HUGE_BETA, HUGE_BETA)
        }
    }

    /// The least excess of beta over the target, as far as it is known.
    pub fn least_excess(&self, index: usize) -> f64 {
        let verdicts = &self.points[index].verdicts;
        let binding = if self.goal.system { &verdicts[verdicts.len() - 1..] } else { verdicts };
        binding.iter().map(|&verdict| self.over_target(verdict)).fold(f64::INFINITY, f64::min)
    }

    pub fn meets_roughly(&self, index: usize, subject: Subject) -> bool {
        self.over_target(self.points[index].verdicts[self.slot(subject)]) >= 0.0
    }

    pub fn is_sampled(&self, index: usize, subject: Subject) -> bool {
        self.points[index - 1..=index]
            .iter()
            .any(|point| point.verdicts[self.slot(subject)].firmness != Firmness::Sharp)
    }

    /// The excess of beta over the target at a point, by the trusted method.
    pub fn excess(&mut self, index: usize, subject: Subject) -> f64 {
        let slot = self.slot(subject);
        if self.points[index].verdicts[slot].firmness == Firmness::Rough {
            self.points[index].verdicts[slot] = self.firm(self.value(index), subject);
        }
        self.over_target(self.points[index].verdicts[slot])
    }

    pub fn excess_at(&mut self, value: f64, subject: Subject) -> f64 {
        let verdict = self.firm(value, subject);
        self.over_target(verdict)
    }

    fn firm(&mut self, value: f64, subject: Subject) -> Verdict {
        self.sound_problem_at(value).map_or(Verdict::NONE, |problem| self.judge.firm(&problem, subject))
    }

    /// The trusted verdict on a point, asking only about what the rough one leaves in doubt.
    fn confirm(&mut self, index: usize) -> bool {
        for subject in self.binding() {
            let rough = self.over_target(self.points[index].verdicts[self.slot(subject)]);
            if rough < -1.5 || rough < 1.5 && self.excess(index, subject) < 0.0 {
                return false;
            }
        }
        true
    }

    /// The first point, from `from` on, at which a stretch that meets the target begins.
    pub fn next_stretch(&mut self, from: usize) -> Option<usize> {
        for _ in 0..2 * self.len() {
            let met = |index: usize| self.least_excess(index) >= 0.0;
            match (from..self.len()).find(|&index| met(index) && (index == 0 || !met(index - 1))) {
                Some(start) if self.confirm(start) && (start == 0 || !self.confirm(start - 1)) => {
                    return Some(start);
                }
                Some(_) => {}
                // The rough method may have been too gloomy about the best point.
                None => {
                    let best = self.best(from).filter(|&best| self.least_excess(best) < 0.0)?;
                    let before = self.least_excess(best);
                    if !self.confirm(best) && self.least_excess(best) <= before {
                        return None;
                    }
                }
            }
        }
        None
    }

    /// The point with the highest beta from `from` on: the last of them, where they tie.
    pub fn best(&self, from: usize) -> Option<usize> {
        (from..self.len()).max_by(|&a, &b| self.least_excess(a).total_cmp(&self.least_excess(b)))
    }

    /// Notes that `value` missed the target after all, and returns the index after it.
    pub fn reject(&mut self, value: f64) -> usize {
        let index = self.visit(value);
        for subject in self.binding() {
            self.excess(index, subject);
        }
        if self.least_excess(index) >= 0.0 {
            // Two runs differed by chance: believe the one that missed.
            let (short, slots) = (self.goal.beta - 1e-3, self.binding());
            let nearest = slots.into_iter().map(|subject| self.slot(subject)).min_by(|&a, &b| {
                self.points[index].verdicts[a].beta.total_cmp(&self.points[index].verdicts[b].beta)
            });
            nearest.into_iter().for_each(|slot| self.points[index].verdicts[slot].beta = short);
        }
        index + 1
    }

    pub fn accepts(&self, results: &Results) -> bool {
        let met = |estimate| self.judge.accepts(estimate, self.goal.beta);
        if self.goal.system {
            met(&results.system)
        } else {
            results.modes.iter().all(|mode| met(&mode.estimate))
        }
    }

    /// `None` where the problem makes no sense.
    pub fn results(&mut self, value: f64) -> Result<Option<Results>, NoAnswer> {
        self.sound_problem_at(value).map(|problem| self.judge.results(&problem)).transpose()
    }
}
