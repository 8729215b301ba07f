//! Beta over the whole range of the design constant, from the end at which the search starts.

use super::evaluator::{Accuracy, BetaEstimate, BetaEvaluator};
use crate::kernel::{Node, Unary};
use crate::model::{Candidates, Goal, Model, Problem, Sense};
use crate::solve::event::Subject;
use crate::solve::{NoAnswer, Results};
use crate::units::Unit;

/// Stands for an infinite beta, and less than it for no answer, so that a root finder can use them.
pub const HUGE_BETA: f64 = 50.0;

pub struct Point {
    pub value: f64,
    /// Each mode's, then the system's if the target binds it.
    pub betas: Vec<BetaEstimate>,
    /// Each divisor with the variables at their means.
    pub divisors: Vec<f64>,
    /// The least margin with the variables at their means, or −∞ where there is none.
    pub margin: f64,
    /// A divisor has changed sign and turned a stress negative, as when a bore outgrows its tube.
    inside_out: bool,
}

pub struct Scan<'a> {
    pub model: &'a Model,
    pub goal: &'a Goal,
    evaluator: &'a mut dyn BetaEvaluator,
    /// From the least value up for `min`, and from the greatest down for `max`.
    pub points: Vec<Point>,
    /// A value that meets the target but was passed over, because it lies beyond a pole.
    pub beyond_pole: Option<f64>,
    written: Signs,
}

pub struct Signs {
    pub divisors: Vec<f64>,
    stresses: Vec<f64>,
    margin: f64,
}

impl Signs {
    pub fn of(problem: &Problem) -> Self {
        let values = problem.graph.values(&problem.joint.means());
        let sides = problem.modes.iter().filter_map(|mode| mode.sides.as_ref());
        let stresses =
            sides.map(|sides| if sides.general { f64::NAN } else { values[sides.stress.index()] }).collect();
        let margin = (problem.modes.iter())
            .fold(f64::INFINITY, |least, mode| least.min(values[mode.margin.index()].max(f64::NEG_INFINITY)));
        Self {
            divisors: problem.divisors.iter().map(|by| values[by.node.index()]).collect(),
            stresses,
            margin,
        }
    }

    fn turned_inside_out(&self, written: &Self) -> bool {
        self.divisors.iter().zip(&written.divisors).any(|(now, then)| now * then < 0.0)
            && has_turned_negative(&self.stresses, &written.stresses)
    }
}

pub fn has_turned_negative(now: &[f64], then: &[f64]) -> bool {
    now.iter().zip(then).any(|(&now, &then)| now < 0.0 && then > 0.0)
}

impl<'a> Scan<'a> {
    pub fn new(model: &'a Model, goal: &'a Goal, evaluator: &'a mut dyn BetaEvaluator) -> Self {
        let written = Signs::of(&model.problem);
        let mut scan = Self { model, goal, evaluator, points: Vec::new(), beyond_pole: None, written };
        scan.survey();
        scan
    }

    pub fn problem_at(&self, value: f64) -> Option<Problem> {
        self.model.with_constant(self.goal.constant, value)
    }

    /// The problem at `value`, unless it makes no sense there.
    fn sound_problem_at(&self, value: f64) -> Option<Problem> {
        if self.beyond_pole.is_some() && self.sign() * value < self.sign() * self.value(0) {
            return None;
        }
        self.problem_at(value).filter(|problem| !Signs::of(problem).turned_inside_out(&self.written))
    }

    /// Drops what the search could reach only by going on from the written value, through failure, and past
    /// a pole. A formula often looks safe again there, as for a column that has buckled.
    pub fn stop_at_pole(&mut self) {
        if self.means_both_sides() {
            return;
        }
        let is_past = |point: &Point| has_turned_negative(&point.divisors, &self.written.divisors);
        let past = self.points[..self.before_written()].iter().rposition(is_past);
        let Some(past) = past.filter(|past| past + 1 < self.len()) else {
            return;
        };
        // Where the target is met right through the pole, that divisor has no bearing on failure.
        let first = (0..=past + 1).rfind(|&index| !self.meets(index)).unwrap_or(0);
        if let Some(index) = (0..first).rfind(|&index| self.meets(index)) {
            self.beyond_pole = Some(self.value(index));
            self.points.drain(..first);
        }
    }

    /// An `abs`, with the allowed values spelt out, is how a sheet asks about both sides of a resonance.
    fn means_both_sides(&self) -> bool {
        let is_abs = |node: &Node| matches!(node, Node::Unary(Unary::Abs, _));
        (self.goal.between.is_some() || matches!(self.goal.candidates, Candidates::Among(_)))
            && self.model.problem.graph.nodes().iter().any(is_abs)
    }

    /// Adds a point, and returns its index.
    pub fn visit(&mut self, value: f64) -> usize {
        // Between infinite points lie values that are not numbers, and those have no order.
        let value = value.clamp(f64::MIN, f64::MAX);
        let index = self.place_of(value);
        if self.points.get(index).is_none_or(|point| point.value != value) {
            let count = self.model.problem.modes.len() + usize::from(self.goal.system);
            let mut point = Point {
                value,
                betas: vec![BetaEstimate::NONE; count],
                divisors: Vec::new(),
                margin: f64::NEG_INFINITY,
                inside_out: false,
            };
            if let Some(problem) = self.problem_at(value) {
                let signs = Signs::of(&problem);
                (point.inside_out, point.divisors) = (signs.turned_inside_out(&self.written), signs.divisors);
                if !point.inside_out {
                    point.margin = signs.margin;
                    point.betas = self.evaluator.pilot(&problem, self.goal.system, self.goal.beta);
                }
            }
            self.points.insert(index, point);
        }
        index
    }

    /// 1 if the search runs up through the values, −1 if down.
    pub fn sign(&self) -> f64 {
        if self.goal.sense == Sense::Min { 1.0 } else { -1.0 }
    }

    pub fn unit(&self) -> &Unit {
        &self.model.problem.constants[self.goal.constant].unit
    }

    /// How many points the search meets before the written value.
    pub fn before_written(&self) -> usize {
        self.place_of(self.model.problem.constants[self.goal.constant].value)
    }

    fn place_of(&self, value: f64) -> usize {
        self.points.partition_point(|point| self.sign() * point.value < self.sign() * value)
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
            self.model.problem.modes.keys().map(Subject::Mode).collect()
        }
    }

    fn slot(&self, subject: Subject) -> usize {
        match subject {
            Subject::Mode(mode) => mode.index(),
            Subject::System => self.model.problem.modes.len(),
        }
    }

    fn over_target(&self, estimate: BetaEstimate) -> f64 {
        let beta = estimate.beta.filter(|beta| !beta.is_nan());
        beta.map_or(-2.0 * HUGE_BETA, |beta| (beta - self.goal.beta).clamp(-HUGE_BETA, HUGE_BETA))
    }

    /// The least excess of beta over the target, as far as it is known.
    pub fn least_excess(&self, index: usize) -> f64 {
        let betas = &self.points[index].betas;
        let binding = if self.goal.system { &betas[betas.len() - 1..] } else { betas };
        binding.iter().map(|&estimate| self.over_target(estimate)).fold(f64::INFINITY, f64::min)
    }

    pub fn meets(&self, index: usize) -> bool {
        self.least_excess(index) >= 0.0
    }

    pub fn meets_roughly(&self, index: usize, subject: Subject) -> bool {
        self.over_target(self.points[index].betas[self.slot(subject)]) >= 0.0
    }

    pub fn is_sampled(&self, index: usize, subject: Subject) -> bool {
        self.points[index - 1..=index]
            .iter()
            .any(|point| point.betas[self.slot(subject)].accuracy != Accuracy::Deterministic)
    }

    /// The excess of beta over the target at a point, by the trusted method.
    pub fn excess(&mut self, index: usize, subject: Subject) -> f64 {
        let slot = self.slot(subject);
        if self.points[index].betas[slot].accuracy == Accuracy::Pilot {
            self.points[index].betas[slot] = self.trusted(self.value(index), subject);
        }
        self.over_target(self.points[index].betas[slot])
    }

    pub fn excess_at(&mut self, value: f64, subject: Subject) -> f64 {
        let estimate = self.trusted(value, subject);
        self.over_target(estimate)
    }

    fn trusted(&mut self, value: f64, subject: Subject) -> BetaEstimate {
        self.sound_problem_at(value)
            .map_or(BetaEstimate::NONE, |problem| self.evaluator.trusted(&problem, subject))
    }

    /// The trusted estimate on a point, asking only about what the rough one leaves in doubt.
    fn confirm(&mut self, index: usize) -> bool {
        for subject in self.binding() {
            let rough = self.over_target(self.points[index].betas[self.slot(subject)]);
            if rough < -1.5 || rough < 1.5 && self.excess(index, subject) < 0.0 {
                return false;
            }
        }
        true
    }

    /// The first point, from `from` on, at which a stretch that meets the target begins.
    pub fn next_stretch(&mut self, from: usize) -> Option<usize> {
        for _ in 0..2 * self.len() {
            match (from..self.len())
                .find(|&index| self.meets(index) && (index == 0 || !self.meets(index - 1)))
            {
                Some(start) if self.confirm(start) && (start == 0 || !self.confirm(start - 1)) => {
                    return Some(start);
                }
                Some(_) => {}
                // The rough method may have been too gloomy about the best point.
                None => {
                    let best = self.best(from).filter(|&best| !self.meets(best))?;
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
        if self.meets(index) {
            // Two runs differed by chance: believe the one that missed.
            let (short, slots) = (self.goal.beta - 1e-3, self.binding());
            let nearest = slots.into_iter().map(|subject| self.slot(subject)).min_by(|&a, &b| {
                let [a, b] = [a, b].map(|slot| self.over_target(self.points[index].betas[slot]));
                a.total_cmp(&b)
            });
            nearest.into_iter().for_each(|slot| self.points[index].betas[slot].beta = Some(short));
        }
        index + 1
    }

    pub fn accepts(&self, results: &Results) -> bool {
        let met = |estimate| self.evaluator.accepts(estimate, self.goal.beta);
        if self.goal.system {
            met(&results.system)
        } else {
            results.modes.iter().all(|mode| met(&mode.estimate))
        }
    }

    /// `None` where the problem makes no sense.
    pub fn results(&mut self, value: f64) -> Result<Option<Results>, NoAnswer> {
        self.sound_problem_at(value).map(|problem| self.evaluator.results(&problem)).transpose()
    }
}
