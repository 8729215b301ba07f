//! Beta at each value of the design constant that has been tried.

use std::cmp::Ordering;

use super::allowed;
use super::evaluator::{BETA_ROUNDING, BetaEstimate, BetaEvaluator, PILOT_ERROR};
use super::grid::{End, Grid, grid};
use super::readings::{self, Betas};
use super::rule::{self, Run};
use super::sizes::{AtMeans, Signs};
use crate::model::{Candidates, Goal, Model, Problem};
use crate::solve::event::Subject;
use crate::solve::{Estimate, NoAnswer, Results};
use crate::units::Unit;

/// Betas further than this from the target, infinite ones included, count as equally far. Their pf is 0 or 1 to a
/// double, and a root finder needs finite values.
pub const MOST_EXCESS: f64 = 50.0;
/// Twice the usual error of a pilot's beta. A pilot estimate this far from the target is seldom on its wrong side.
pub const PILOT_NOISE: f64 = 0.5;
/// How far under the target's beta a point is put when two runs disagree about it: well within their noise.
const NEAR_MISS: f64 = 1e-3;

pub struct Point {
    pub value: f64,
    /// Empty where the value makes the sheet invalid.
    pub at_means: AtMeans,
    /// Each mode's, then the system's if the target binds it.
    betas: Vec<Betas>,
}

pub struct Scan<'a> {
    pub model: &'a Model,
    pub goal: &'a Goal,
    evaluator: &'a mut dyn BetaEvaluator,
    /// In order, towards the safe side. There is always one at least.
    pub points: Vec<Point>,
    /// Before the first point, and after the last.
    pub ends: [End; 2],
    pub signs: Signs,
}

fn is_ranged(goal: &Goal) -> bool {
    goal.between.is_some() || matches!(goal.candidates, Candidates::Among(_))
}

/// The points and their order.
impl<'a> Scan<'a> {
    pub fn new(model: &'a Model, goal: &'a Goal, evaluator: &'a mut dyn BetaEvaluator) -> Self {
        let (Grid { values, ends }, signs) = (grid(model, goal), Signs::of(&model.problem, is_ranged(goal)));
        let mut scan = Self { model, goal, evaluator, points: Vec::new(), ends, signs };
        for value in values {
            scan.visit(value);
        }
        scan
    }

    /// Adds a point if it is new, and returns its index.
    pub fn visit(&mut self, value: f64) -> usize {
        // Halfway between infinite points lie values that are not numbers, and those have no order.
        let value = value.clamp(f64::MIN, f64::MAX);
        let index = self.place_of(value);
        if self.points.get(index).is_none_or(|point| point.value != value) {
            let count = self.model.problem.modes.len() + usize::from(self.goal.system);
            let (at_means, betas) = match self.problem_at(value) {
                Some(problem) => {
                    (AtMeans::of(&problem), readings::pilot(self.evaluator, &problem, self.goal))
                }
                None => (AtMeans::default(), vec![Betas::NONE; count]),
            };
            self.points.insert(index, Point { value, at_means, betas });
        }
        index
    }

    /// `None` if the value makes the sheet invalid.
    pub fn problem_at(&self, value: f64) -> Option<Problem> {
        self.model.with_constant(self.goal.constant, value)
    }

    /// `None` too if a size has changed sign.
    pub fn sound_problem_at(&self, value: f64) -> Option<Problem> {
        self.problem_at(value).filter(|problem| self.signs.are_kept(&AtMeans::of(problem)))
    }

    /// Whether the sheet spells out the allowed values, with `between` or `among`.
    pub fn is_ranged(&self) -> bool {
        is_ranged(self.goal)
    }

    pub fn unit(&self) -> &'a Unit {
        &self.model.problem.constants[self.goal.constant].unit
    }

    pub fn written(&self) -> f64 {
        self.model.problem.constants[self.goal.constant].value
    }

    /// `None` if the written value is outside the `between` range.
    pub fn written_index(&self) -> Option<usize> {
        let index = self.place_of(self.written());
        (self.points.get(index)?.value == self.written()).then_some(index)
    }

    /// The value further to the safe side is the greater.
    pub fn order(&self, a: f64, b: f64) -> Ordering {
        let side = allowed::safe_side(self.goal);
        // Adding zero turns −0 into 0.
        (side * a + 0.0).total_cmp(&(side * b + 0.0))
    }

    /// How many points come before `value`.
    pub fn place_of(&self, value: f64) -> usize {
        self.points.partition_point(|point| self.order(point.value, value).is_lt())
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn value(&self, index: usize) -> f64 {
        self.points[index].value
    }

    pub fn runs(&self) -> Vec<Run> {
        rule::runs((0..self.len()).map(|index| self.meets(index)))
    }

    /// The first allowed value from `start` on, towards the safe side.
    pub fn first_allowed(&self, start: f64) -> Option<f64> {
        allowed::first(self.goal, start, allowed::safe_side(self.goal))
    }

    /// Whether `value` comes before the point that ends the run.
    pub fn may_reach(&self, run: Run, value: f64) -> bool {
        self.points.get(run.last + 1).is_none_or(|miss| self.order(value, miss.value).is_lt())
    }

    /// Whether an allowed value lies between the points that miss the target on each side of the run.
    pub fn may_hold_allowed(&self, run: Run) -> bool {
        let first = match run.first.checked_sub(1) {
            _ if self.goal.candidates == Candidates::Continuous => return true,
            Some(miss) => allowed::next(self.goal, self.value(miss), allowed::safe_side(self.goal)),
            None => self.first_allowed(self.value(0)),
        };
        first.is_some_and(|value| self.may_reach(run, value))
    }
}

/// What is known so far. An *excess* is beta less the target's. It is `None`, which compares as less than any
/// number, where there is no beta or a size has changed sign.
impl Scan<'_> {
    /// What the target applies to.
    pub fn binding(&self) -> Vec<Subject> {
        if self.goal.system {
            vec![Subject::System]
        } else {
            self.model.problem.modes.keys().map(Subject::Mode).collect()
        }
    }

    fn slot(&self, subject: Subject) -> usize {
        match subject {
            Subject::Mode(mode) => mode.index(),
            Subject::System => self.model.problem.modes.len(),
        }
    }

    fn binding_betas(&self, index: usize) -> &[Betas] {
        let betas = &self.points[index].betas;
        if self.goal.system { &betas[betas.len() - 1..] } else { betas }
    }

    pub fn excess_of(&self, estimate: BetaEstimate) -> Option<f64> {
        Some((estimate.beta? - self.goal.beta).clamp(-MOST_EXCESS, MOST_EXCESS))
    }

    pub fn keeps_signs(&self, index: usize) -> bool {
        self.signs.are_kept(&self.points[index].at_means)
    }

    pub fn excess(&self, index: usize, subject: Subject) -> Option<f64> {
        let betas = self.points[index].betas[self.slot(subject)];
        self.excess_of(betas.governing()).filter(|_| self.keeps_signs(index))
    }

    /// Over all that the target applies to.
    pub fn least_excess(&self, index: usize) -> Option<f64> {
        self.least_of(index, Betas::governing).filter(|_| self.keeps_signs(index))
    }

    fn least_of(&self, index: usize, reading: fn(Betas) -> BetaEstimate) -> Option<f64> {
        let mut each = self.binding_betas(index).iter().map(|&betas| self.excess_of(reading(betas)));
        each.try_fold(MOST_EXCESS, |least, excess| Some(least.min(excess?)))
    }

    pub fn meets(&self, index: usize) -> bool {
        self.least_excess(index) >= Some(0.0)
    }

    pub fn meets_but_for_signs(&self, index: usize) -> bool {
        self.least_of(index, Betas::governing) >= Some(0.0)
    }

    /// By the formulas alone, whatever their poles and sizes.
    pub fn meets_as_written(&self, index: usize) -> bool {
        self.least_of(index, |betas| betas.written) >= Some(0.0)
    }

    /// Whether the point misses the target by no more than a pilot's noise.
    pub fn nearly_meets(&self, index: usize) -> bool {
        self.least_excess(index).is_some_and(|excess| (-PILOT_NOISE..0.0).contains(&excess))
    }

    /// Whether `test` holds for any estimate that the target applies to.
    pub fn any_estimate(&self, index: usize, test: fn(BetaEstimate) -> bool) -> bool {
        self.binding_betas(index).iter().any(|betas| test(betas.governing()))
    }

    /// Of these points, the one with the highest beta: the last of them, where they tie.
    pub fn best(&self, points: impl Iterator<Item = usize>) -> Option<usize> {
        points
            .reduce(|best, next| if self.least_excess(next) >= self.least_excess(best) { next } else { best })
    }
}

/// Asking the trusted method.
impl Scan<'_> {
    pub fn trusted(&mut self, value: f64, subject: Subject) -> Betas {
        self.sound_problem_at(value)
            .map_or(Betas::NONE, |problem| readings::trusted(self.evaluator, &problem, subject))
    }

    /// Replaces a pilot estimate at the point.
    pub fn trusted_excess(&mut self, index: usize, subject: Subject) -> Option<f64> {
        let slot = self.slot(subject);
        if self.keeps_signs(index) && self.points[index].betas[slot].governing().is_pilot() {
            self.points[index].betas[slot] = self.trusted(self.value(index), subject);
        }
        self.excess(index, subject)
    }

    /// Whether the point meets the target, asking only about what the pilot leaves in doubt.
    pub fn confirm(&mut self, index: usize) -> bool {
        self.least_excess(index) >= Some(-PILOT_ERROR)
            && self.binding().into_iter().all(|subject| {
                self.excess(index, subject) >= Some(PILOT_ERROR)
                    || self.trusted_excess(index, subject) >= Some(0.0)
            })
    }

    /// Notes that `value` missed the target after all.
    pub fn reject(&mut self, value: f64) {
        let (index, binding) = (self.visit(value), self.binding());
        let excesses =
            binding.into_iter().map(|subject| Some((subject, self.trusted_excess(index, subject)?)));
        let nearest = excesses.flatten().min_by(|a, b| a.1.total_cmp(&b.1));
        // Where two runs differ by chance, believe the one that missed.
        if let Some((subject, _)) = nearest.filter(|_| self.meets(index)) {
            let slot = self.slot(subject);
            self.points[index].betas[slot].written.beta = Some(self.goal.beta - NEAR_MISS);
        }
    }

    /// Of the formulas as written. `None` where the value makes no sense.
    pub fn results(&mut self, value: f64) -> Result<Option<Results>, NoAnswer> {
        self.sound_problem_at(value).map(|problem| self.evaluator.results(&problem)).transpose()
    }

    /// The results at `value`, if they meet the target.
    pub fn accepted_results(&mut self, value: f64) -> Result<Option<Results>, NoAnswer> {
        let Some(problem) = self.sound_problem_at(value) else { return Ok(None) };
        let results = self.evaluator.results(&problem)?;
        let is_met = self.binding().into_iter().all(|subject| {
            let estimate = match subject {
                Subject::Mode(mode) => &results.modes[mode].estimate,
                Subject::System => &results.system,
            };
            self.accepts(&problem, subject, estimate)
        });
        Ok(is_met.then_some(results))
    }

    fn accepts(&mut self, problem: &Problem, subject: Subject, estimate: &Estimate) -> bool {
        let (written, least) = (self.evaluator.final_beta(estimate), Some(self.goal.beta - BETA_ROUNDING));
        written.beta >= least && {
            let other = readings::trusted_other(self.evaluator, problem, subject);
            Betas { written, other }.governing().beta >= least
        }
    }
}
