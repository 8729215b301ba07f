//! Which values of the design constant to look at.

use std::f64::consts::TAU;

use super::evaluator::Accuracy;
use super::scan::{HUGE_BETA, Scan, Signs};
use crate::model::Candidates;
use crate::numeric::{Bracket, Interval, distance_squared, narrow};

/// Powers of ten on each side of the written value: close where answers usually are, sparse beyond.
const DECADES: [f64; 19] =
    [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1.0, 1.25, 1.5, 1.8, 2.2, 2.6, 3.2, 4.0, 6.0, 9.0];
const STEPS_BETWEEN: usize = 40;
const MOST_POLES: usize = 6;
const MOST_TURNS: usize = 4;
const MOST_HALVINGS: usize = 24;

impl Scan<'_> {
    pub fn survey(&mut self) {
        for value in self.grid() {
            self.visit(value);
        }
        self.visit_poles();
        self.visit_widest_margin();
        self.visit_turns();
        self.stop_at_pole();
        if !(0..self.len()).any(|index| self.meets(index)) {
            self.look_closer();
        }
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
            .flat_map(|point| &point.betas)
            .all(|estimate| estimate.accuracy == Accuracy::Deterministic);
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
            Some(Interval { low, high }) => {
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
        match (&self.goal.candidates, self.goal.between) {
            (Candidates::Among(sizes), _) => values.extend(sizes.iter().step_by(sizes.len() / 40 + 1)),
            // Where the allowed values are few, none is left to chance.
            (Candidates::Step(step), Some(Interval { low, high }))
                if (high - low) / step <= STEPS_BETWEEN as f64 =>
            {
                let first = (low / step).ceil();
                values.extend((0..=STEPS_BETWEEN).map(|count| (first + count as f64) * step));
            }
            _ => {}
        }
        values.retain(|value| self.goal.between.is_none_or(|range| range.contains(*value)));
        values
    }

    /// Near a pole (a wall of no thickness, a resonance) pf changes faster than any grid can follow.
    fn visit_poles(&mut self) {
        let mut poles = Vec::new();
        // A periodic divisor has no end of poles, and the first past the written value matters most.
        let written = self.before_written().min(self.len().saturating_sub(1));
        for index in (0..written).rev().chain(written..self.len().saturating_sub(1)) {
            let pair = &self.points[index..index + 2];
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
                if self.goal.between.is_none_or(|range| range.contains(value)) {
                    self.visit(value);
                }
            }
        }
    }

    /// Outside a narrow window, as for a fit of a few microns, pf is 1 and shows no way in. The margin does.
    fn visit_widest_margin(&mut self) {
        for _ in 0..MOST_HALVINGS {
            let margin = |index: usize| self.points[index].margin;
            let best = (0..self.len()).max_by(|&a, &b| margin(a).total_cmp(&margin(b))).unwrap_or(0);
            if best == 0
                || best + 1 == self.len()
                || self.meets(best)
                || margin(best - 1).min(margin(best + 1)) > 0.0
            {
                return;
            }
            self.halfway(best).into_iter().for_each(|value| _ = self.visit(value));
        }
    }

    /// The middles of the gaps on each side of a point.
    fn halfway(&self, index: usize) -> [f64; 2] {
        [index - 1, index + 1].map(|neighbour| 0.5 * self.value(index) + 0.5 * self.value(neighbour))
    }

    /// A peak of beta below the target may hide a window that meets it, and a dip above it a gap.
    fn visit_turns(&mut self) {
        let mut turns: Vec<(f64, f64)> = Vec::new();
        for index in 1..self.points.len().saturating_sub(1) {
            let [before, here, after] = [index - 1, index, index + 1].map(|index| self.least_excess(index));
            let (first, second) = (before.abs() - here.abs(), after.abs() - here.abs());
            let noise =
                if self.points[index].betas.iter().any(|estimate| estimate.accuracy == Accuracy::Pilot) {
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
        let rough = self.points[index].betas.iter().any(|estimate| estimate.accuracy == Accuracy::Pilot);
        for _ in 0..if rough { 4 } else { 12 } {
            let index = self.visit(best);
            let mut nearest = side * self.least_excess(index);
            for value in self.halfway(index) {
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
}
