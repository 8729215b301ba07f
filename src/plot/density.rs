//! The densities of stress and strength, and of the margin, whose area below zero is pf.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, Scale, power};
use super::chart::{Chart, MarginEvaluator, Panel, Point, Shape};
use super::palette::Ink;
use super::typeset;
use crate::model::{ModeId, Problem};
use crate::solve::{DensityTable, Estimate, ModeDensities, show};
use crate::units::number;

/// Undefined cases are mentioned once they are this share of pf, and so would show in its digits.
const NOTABLE_UNDEFINED: f64 = 0.01;
/// A linear density axis ends at this multiple of the peak, so that the curve clears the top.
const HEADROOM: f64 = 1.12;
/// The failing tail is shown until it falls to this share of the density at zero.
const FADED_TAIL: f64 = 0.01;
/// The room left of zero, as a share of the margin's bulk: enough for the label, without squeezing the bulk.
const NARROWEST_TAIL: f64 = 0.15;
const WIDEST_TAIL: f64 = 0.5;
/// A tail whose height is within these shares of the peak is hard to see, and is magnified. For a lower one
/// the factor would overflow.
const MAGNIFIED_HEIGHTS: std::ops::Range<f64> = 1e-290..0.08;
/// A magnified tail reaches at most this share of the peak.
const MAGNIFIED_HEIGHT: f64 = 0.65;
/// Below this share of its peak a curve lies along a linear axis, where it would hide the other curve's tail.
const LEAST_VISIBLE: f64 = 1e-4;
/// A table that ends above this share of its peak is of a bounded density, which drops to zero there.
const BOUNDED_END: f64 = 0.05;
/// A curve has at least this many straight pieces, so that it looks smooth.
const CURVE_PIECES: f64 = 60.0;

/// A longer formula leaves no room for a second one in an axis's title on a phone.
const SHORT_FORMULA: usize = 14;

/// One mode's densities, with their names and the unit that they are in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Densities {
    mode: String,
    unit: String,
    /// What to call the two sides.
    roles: [String; 2],
    margin_name: String,
    /// The formulas of stress and strength, where the mode is one comparison.
    side_names: Option<[String; 2]>,
    tables: ModeDensities,
}

impl Densities {
    /// Quick, and None unless formulas give every density.
    pub fn of_formulas(problem: &Problem, mode: ModeId) -> Option<Self> {
        Some(Self::named(problem, mode, ModeDensities::of_formulas(problem, mode)?))
    }

    /// From formulas where there are some, and otherwise from samples. None if there is no such mode.
    pub fn of(problem: &Problem, mode: ModeId) -> Option<Self> {
        Some(Self::named(problem, mode, ModeDensities::of(problem, mode)?))
    }

    fn named(problem: &Problem, mode: ModeId, tables: ModeDensities) -> Self {
        let mode = &problem.modes[mode];
        let sides = mode.sides.as_ref();
        let is_stress = sides.is_none_or(|sides| sides.are_stresses());
        let roles = if is_stress { ["stress", "strength"] } else { ["demand", "capacity"] };
        let margin_name = match sides {
            None => "Combined margin, in SI units".into(),
            Some(sides) if !sides.general => format!("Margin: {} − {}", roles[1], roles[0]),
            Some(sides) if problem.graph.as_constant(sides.stress).is_some() => {
                format!("Margin: {}", typeset::formula(&sides.strength_text))
            }
            Some(sides) => format!("Margin: −({})", typeset::formula(&sides.stress_text)),
        };
        Self {
            roles: roles.map(String::from),
            mode: mode.name.clone(),
            unit: sides.map_or(String::new(), |sides| sides.unit.pretty()),
            margin_name,
            side_names: sides.map(|sides| [sides.stress_text.clone(), sides.strength_text.clone()]),
            tables,
        }
    }

    /// The chart, with the failure area labelled by `estimate` once there is one. `log` shows the tails.
    pub fn chart(&self, estimate: Option<&Estimate>, log: bool) -> Chart {
        let mut pf = estimate.map_or("pf".into(), show::pf_equals);
        let undefined = self.tables.margin.undefined;
        let incomplete = undefined > estimate.map_or(0.0, |estimate| NOTABLE_UNDEFINED * estimate.pf);
        let area = if incomplete { format!("part of {pf}") } else { pf.clone() };
        if incomplete {
            pf += "\nwith undefined cases";
        }
        let mut panels = Vec::new();
        let mut summary = String::new();
        if let Some((names, sides)) = self.side_names.as_ref().zip(self.tables.sides.as_ref()) {
            for ((role, name), table) in self.roles.iter().zip(names).zip(sides) {
                summary += &format!("The {role} {name} {}. ", self.describe(table));
            }
            panels.push(self.sides_panel(names, sides, log, &mut summary));
        }
        summary +=
            &format!("The margin {}. Its area below zero is {area}.", self.describe(&self.tables.margin));
        if incomplete {
            summary +=
                &format!(" It is undefined in about {} of cases, which fail too.", number(undefined, 2));
        }
        if self.tables.sampled {
            summary += " Curves with no formula are estimated from samples.";
        }
        panels.push(self.margin_panel(pf, log, &mut summary));
        // The tables are no more precise than this.
        panels.iter_mut().for_each(|panel| panel.probe = MarginEvaluator::Curves(2));
        let subject = if self.tables.sides.is_some() { self.both_roles() } else { "Margin".into() };
        Chart { title: format!("{subject}: {}", self.mode), summary, panels }
    }

    /// "Stress and strength"
    fn both_roles(&self) -> String {
        format!("{} and {}", capitalised(&self.roles[0]), self.roles[1])
    }

    fn describe(&self, table: &DensityTable) -> String {
        let show = |x: f64| format!("{} {}", number(x, 3), self.unit).trim_end().to_owned();
        match (table.points.is_empty(), table.atoms.len()) {
            (true, 0) => "is undefined".into(),
            (true, 1) => format!("is {}, with no scatter", show(table.median)),
            _ => {
                let [low, high] = table.bulk.map(show);
                format!("has its median at {} and lies mostly between {low} and {high}", show(table.median))
            }
        }
    }

    /// An axis up to `peak`. A log one goes down far enough to show the density `faintest`.
    fn density_axis(&self, peak: f64, faintest: f64, log: bool) -> Axis {
        let unit = match self.unit.as_str() {
            "" => String::new(),
            unit if unit.chars().all(char::is_alphabetic) => format!("1/{unit}"),
            unit => format!("1/({unit})"),
        };
        let peak = if peak > 0.0 { peak } else { 1.0 };
        if !log {
            return Axis::linear("Density", &unit, &[0.0, peak * HEADROOM], 0.0);
        }
        let decades = if faintest > 0.0 { (peak.log10() - faintest.log10()).max(1.0) } else { 4.0 };
        Axis::log(
            "Density",
            &unit,
            &[peak * power(-1.25 * decades - 2.0).max(1e-280), peak * power(0.1 * decades)],
            0.0,
        )
    }

    fn sides_panel(
        &self,
        names: &[String; 2],
        sides: &[DensityTable; 2],
        log: bool,
        summary: &mut String,
    ) -> Panel {
        let (names, [stress, strength]) = (names.each_ref().map(|name| typeset::formula(name)), sides);
        let is_short = names.iter().all(|name| name.chars().count() <= SHORT_FORMULA);
        let title =
            if is_short && self.roles[0] != "stress" { names.join(" and ") } else { self.both_roles() };
        let legend = |side: usize| format!("{} {}", capitalised(&self.roles[side]), names[side]);
        let fixed = |table: &DensityTable| table.points.is_empty() && table.atoms.len() == 1;
        let padding = if fixed(stress) || fixed(strength) { 0.15 } else { 0.05 };
        let x = Axis::linear(&title, &self.unit, &[stress.bulk, strength.bulk].concat(), padding);
        let (low, high) = (x.low, x.high);
        // Against a fixed value, the other side's tail beyond it is pf itself.
        let (tail, meeting) = match (fixed(stress), fixed(strength)) {
            (true, false) => (
                Some(curve_of(strength, low, stress.median)),
                [stress.median, strength.density(stress.median)],
            ),
            (false, true) => (
                Some(curve_of(stress, strength.median, high)),
                [strength.median, stress.density(strength.median)],
            ),
            _ => (None, [0.0; 2]),
        };
        let overlap = stress.overlap(strength);
        let y = self.density_axis(stress.peak.max(strength.peak), meeting[1].max(overlap.peak), log);
        let mut panel = Panel::new(x, y);
        draw_density(&mut panel, &legend(0), Ink::Stress, stress);
        draw_density(&mut panel, &legend(1), Ink::Strength, strength);
        if let Some(tail) = tail {
            panel.under("", Ink::Failure, Shape::Solid, tail);
            panel.label("pf".into(), Ink::Failure, meeting);
        } else if overlap.peak > 0.0 {
            let area = number(overlap.area().min(1.0), if self.tables.sampled { 1 } else { 2 });
            panel.under(
                "Overlap (not the chance of failure)",
                Ink::Muted,
                Shape::Solid,
                curve_of(&overlap, low, high),
            );
            *summary += &format!(
                "The two curves overlap by an area of about {area}, which is not the chance of failure.  "
            );
        }
        panel
    }

    fn margin_panel(&self, pf: String, log: bool, summary: &mut String) -> Panel {
        let margin = &self.tables.margin;
        let at_zero = margin.density(0.0);
        let faded = margin
            .points
            .iter()
            .rev()
            .find(|point| point[0] < 0.0 && point[1] < at_zero * FADED_TAIL)
            .map_or(0.0, |point| point[0]);
        let span = margin.bulk[1].max(0.0) - margin.bulk[0].min(0.0);
        let left = faded.clamp(-WIDEST_TAIL * span, -NARROWEST_TAIL * span);
        let x =
            Axis::linear(&self.margin_name, &self.unit, &[margin.bulk[0], margin.bulk[1], left, 0.0], 0.04);
        let mut panel = Panel::new(x, self.density_axis(margin.peak, at_zero, log));
        let mut tail = curve_of(margin, panel.x.low, 0.0);
        let tallest =
            tail.iter().fold([0.0, 0.0], |top: Point, point| if point[1] >= top[1] { *point } else { top });
        let gain = if log { 1.0 } else { magnification(tallest[1] / margin.peak) };
        tail.iter_mut().for_each(|point| point[1] *= gain);

        draw_density(&mut panel, "Margin", Ink::Margin, margin);
        if gain > 1.0 {
            *summary += &format!(
                " That area is too thin to see, so its height is multiplied by {}.",
                number(gain, 1)
            );
        }
        let name = if gain > 1.0 { "Failure (enlarged to be seen)" } else { "Failure" };
        panel.under(name, Ink::Failure, Shape::Solid, tail);
        panel.upright("", Ink::Text, Shape::Hairline, 0.0);
        panel.label(pf, Ink::Failure, [tallest[0], tallest[1] * gain]);
        panel
    }
}

fn capitalised(role: &str) -> String {
    role[..1].to_uppercase() + &role[1..]
}

/// The round factor that raises a tail from `share` of the peak to about a half, if it is hard to see.
fn magnification(share: f64) -> f64 {
    if !MAGNIFIED_HEIGHTS.contains(&share) {
        return 1.0;
    }
    let wanted = MAGNIFIED_HEIGHT / share;
    let decade = power(wanted.log10().floor());
    [5.0, 2.0, 1.0]
        .map(|mantissa| mantissa * decade)
        .into_iter()
        .find(|gain| *gain <= wanted)
        .unwrap_or(decade)
}

/// Adds a density's curve and tint, and a vertical line for each value with a probability of its own.
fn draw_density(panel: &mut Panel, name: &str, ink: Ink, table: &DensityTable) {
    let mut curve = curve_of(table, panel.x.low, panel.x.high);
    if panel.y.scale == Scale::Linear {
        let visible = |point: &Point| point[1] > LEAST_VISIBLE * table.peak;
        curve.truncate(curve.iter().rposition(visible).map_or(0, |last| last + 1));
        curve.drain(..curve.iter().position(visible).unwrap_or(0));
    }
    panel.under("", ink, Shape::Tint, curve.clone());
    let foot =
        |end: Option<&Point>| end.filter(|end| end[1] > BOUNDED_END * table.peak).map(|end| [end[0], 0.0]);
    curve.splice(..0, foot(table.points.first()));
    curve.extend(foot(table.points.last()));
    panel.mark(name, ink, Shape::Line, curve);
    for &atom in &table.atoms {
        panel.upright("", ink, Shape::Line, atom);
    }
}

/// The curve from `low` to `high`, as far as the table goes.
fn curve_of(table: &DensityTable, low: f64, high: f64) -> Vec<Point> {
    let (Some(first), Some(last)) = (table.points.first(), table.points.last()) else { return Vec::new() };
    let (low, high) = (low.max(first[0]), high.min(last[0]));
    let mut curve: Vec<Point> = Vec::new();
    if low >= high {
        return curve;
    }
    let widest = (high - low) / CURVE_PIECES;
    let inner = table.points.iter().map(|point| point[0]).filter(|x| low < *x && *x < high);
    for x in [low].into_iter().chain(inner).chain([high]) {
        let from = curve.last().map_or(x, |point| point[0]);
        let pieces = ((x - from) / widest).ceil().clamp(1.0, CURVE_PIECES);
        let places = (1..pieces as u32).map(|piece| from + (x - from) * f64::from(piece) / pieces);
        curve.extend(places.chain([x]).map(|x| [x, table.density(x)]));
    }
    curve
}
