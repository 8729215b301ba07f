//! The importance factors: each variable's share of the margin's variance at the design point.

use super::axis::Axis;
use super::chart::{Chart, MarginEvaluator, Panel, Shape};
use super::palette::Ink;
use super::typeset;
use crate::model::{ModeId, Problem, VariableId};
use crate::solve::Sensitivity;
use crate::units::number;

/// With more variables than this, the least important share one bar.
const MOST_BARS: usize = 10;
/// Half of a bar's thickness, where the bars are 1 apart.
const HALF_BAR: f64 = 0.3;
/// The axis ends at this percentage of the longest bar, to leave room for its label.
const AXIS_OVER_LONGEST: f64 = 125.0;
/// It ends before 120%, so that no tick shows an impossible share.
const LONGEST_AXIS: f64 = 119.0;

/// The variables that matter at all, the most important first.
pub fn ranking(sensitivity: &Sensitivity) -> Vec<VariableId> {
    let importance = |index: VariableId| sensitivity.variables[index].importance;
    let mut order: Vec<VariableId> = Vec::new();
    for index in sensitivity.variables.keys().filter(|&index| importance(index) > 0.0) {
        order.insert(order.partition_point(|&other| importance(other) >= importance(index)), index);
    }
    order
}

/// A share such as "12.5%". A tiny one is not worth its digits.
pub fn percent(share: f64) -> String {
    if share > 0.0 && share < 1e-3 {
        "< 0.1%".into()
    } else {
        format!("{}%", number((share * 1e3).round() / 10.0, 4))
    }
}

pub fn chart(problem: &Problem, mode: ModeId, sensitivity: &Sensitivity) -> Chart {
    let order = ranking(sensitivity);
    let (own, rest) = order.split_at(if order.len() > MOST_BARS { MOST_BARS - 1 } else { order.len() });
    let bar = |&index: &VariableId| {
        let load = sensitivity.point.alpha[index.index()] > 0.0;
        let kind =
            if load { ("Acts as a load", Ink::Stress) } else { ("Acts as a resistance", Ink::Strength) };
        (typeset::name(&problem.variables[index].name), sensitivity.variables[index].importance, kind)
    };
    let mut bars: Vec<_> = own.iter().map(bar).collect();
    if !rest.is_empty() {
        let together = rest.iter().map(|&index| sensitivity.variables[index].importance).sum();
        bars.push((format!("{} others", rest.len()), together, ("", Ink::Muted)));
    }

    let longest = bars.iter().fold(0.0_f64, |longest, bar| bar.1.max(longest));
    let x = Axis::linear(
        "Importance factor α²",
        "%",
        &[0.0, (AXIS_OVER_LONGEST * longest).min(LONGEST_AXIS)],
        0.0,
    );
    let mut panel = Panel::new(x, Axis::rows(bars.iter().map(|bar| bar.0.clone()).collect()));
    let mut sentences = Vec::new();
    for (row, (name, share, (kind, ink))) in bars.iter().enumerate() {
        let (x, y) = (100.0 * share, -(row as f64));
        let legend = if panel.marks.iter().any(|mark| mark.ink == *ink) { "" } else { kind };
        panel.mark(
            legend,
            *ink,
            Shape::Solid,
            vec![[0.0, y - HALF_BAR], [x, y - HALF_BAR], [x, y + HALF_BAR], [0.0, y + HALF_BAR]],
        );
        panel.label(percent(*share), Ink::Text, [x, y]);
        sentences
            .push(format!("{name}: {}. {kind}", percent(*share)).trim_end_matches(['.', ' ']).to_owned());
    }
    let summary =
        format!("Each variable's share of the uncertainty. {}.", typeset::plain(&sentences.join(". ")));
    panel.probe = MarginEvaluator::Rows(sentences);
    Chart { title: format!("Importance factors: {}", problem.modes[mode].name), summary, panels: vec![panel] }
}
