//! The densities of stress and strength, and of the margin, whose area below zero is pf.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, Scale, power};
use super::chart::{Chart, Panel, Point, Probe, Shape};
use super::palette::Ink;
use super::profile::Profile;
use super::sampling;
use crate::kernel::NodeId;
use crate::model::{ModeId, Problem};
use crate::solve::{self, Estimate, show};
use crate::units::number;

/// One mode's densities, in the unit that they are shown in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Densities {
    mode: String,
    unit: String,
    margin_name: String,
    margin: Profile,
    /// Stress and strength with their formulas, where the mode compares two quantities.
    sides: Option<[(String, Profile); 2]>,
    sampled: bool,
}

impl Densities {
    /// Quick, and None unless formulas give every density.
    pub fn of_formulas(problem: &Problem, mode: ModeId) -> Option<Self> {
        Self::new(problem, mode, &mut |_, _| None)
    }

    /// From formulas where there are some, and otherwise from samples. None if there is no such mode.
    pub fn of(problem: &Problem, mode: ModeId) -> Option<Self> {
        let points = solve::design_points(problem, mode).unwrap_or_default();
        let with_effort = |effort: usize| {
            Self::new(problem, mode, &mut |nodes, factor| {
                let profile = |mut samples: Vec<[f64; 2]>| {
                    samples.iter_mut().for_each(|sample| sample[0] /= factor);
                    Profile::of_samples(samples)
                };
                Some(sampling::weighted(problem, nodes, &points, effort).into_iter().map(profile).collect())
            })
        };
        // Where the design points stand for little of the failure region, its tail needs plain samples.
        let quick = with_effort(1)?;
        if quick.lacks_tail() { with_effort(8) } else { Some(quick) }
    }

    /// Whether the samples ran out before the margin's density had fallen far below zero.
    fn lacks_tail(&self) -> bool {
        let margin = &self.margin;
        let short = |first: &Point| first[0] >= 0.0 || first[1] > 0.2 * margin.density(0.0);
        self.sampled && margin.median > 0.0 && margin.rows.first().is_some_and(short)
    }

    fn new(problem: &Problem, mode: ModeId, sample: &mut Sampler) -> Option<Self> {
        let mode = problem.modes.get(mode)?;
        let (unit, factor) = mode
            .sides
            .as_ref()
            .map_or((String::new(), 1.0), |sides| (sides.unit.pretty(), sides.unit.factor));
        let compared = mode.sides.as_ref().filter(|sides| !sides.general);
        let mut nodes = vec![mode.margin];
        nodes.extend(compared.iter().flat_map(|sides| [sides.stress, sides.strength]));
        let formula = |&node: &NodeId| match problem.graph.as_constant(node) {
            Some(value) => Some(Profile::fixed(value / factor)),
            None => solve::bare_density(problem, node).map(|density| Profile::of_formula(&density, factor)),
        };
        let known: Vec<Option<Profile>> = nodes.iter().map(formula).collect();
        let rest: Vec<NodeId> =
            nodes.iter().zip(&known).filter(|pair| pair.1.is_none()).map(|pair| *pair.0).collect();
        let mut sampled = if rest.is_empty() { Vec::new() } else { sample(&rest, factor)? }.into_iter();
        let mut profiles = known.into_iter().filter_map(|profile| profile.or_else(|| sampled.next()));

        let margin_name = match &mode.sides {
            None => "Margin of the combined conditions, in SI units".into(),
            Some(sides) if !sides.general => "Margin: strength − stress".into(),
            Some(sides) if problem.graph.as_constant(sides.stress).is_some() => {
                format!("Margin: {}", sides.strength_text)
            }
            Some(sides) => format!("Margin: −({})", sides.stress_text),
        };
        let margin = profiles.next()?;
        let sides = compared.and_then(|sides| {
            Some([
                (sides.stress_text.clone(), profiles.next()?),
                (sides.strength_text.clone(), profiles.next()?),
            ])
        });
        Some(Self { mode: mode.name.clone(), unit, margin_name, margin, sides, sampled: !rest.is_empty() })
    }

    /// The chart, with the failure area labelled by `estimate` once there is one. `log` shows the tails.
    pub fn chart(&self, estimate: Option<&Estimate>, log: bool) -> Chart {
        let mut pf = estimate.map_or("pf".into(), show::pf_equals);
        let undefined = self.margin.undefined;
        let incomplete = undefined > estimate.map_or(0.0, |estimate| 0.01 * estimate.pf);
        let area = if incomplete { format!("part of {pf}") } else { pf.clone() };
        if incomplete {
            pf += "\nwith undefined cases";
        }
        let mut panels = Vec::new();
        let mut summary = String::new();
        if let Some(sides) = &self.sides {
            for (role, (name, profile)) in ["stress", "strength"].iter().zip(sides) {
                summary += &format!("The {role} {name} {}. ", self.describe(profile));
            }
            panels.push(self.sides_panel(sides, log, &mut summary));
        }
        summary += &format!("The margin {}. Its area below zero is {area}.", self.describe(&self.margin));
        if incomplete {
            summary +=
                &format!(" It is undefined in about {} of cases, which fail too.", number(undefined, 2));
        }
        if self.sampled {
            summary += " Curves with no formula are estimated from samples.";
        }
        panels.push(self.margin_panel(pf, log));
        // The tables are no more precise than this.
        panels.iter_mut().for_each(|panel| panel.probe = Probe::Curves(2));
        let subject = if self.sides.is_some() { "Stress and strength" } else { "Margin" };
        Chart { title: format!("{subject}: {}", self.mode), summary, panels }
    }

    fn describe(&self, profile: &Profile) -> String {
        let show = |x: f64| format!("{} {}", number(x, 3), self.unit).trim_end().to_owned();
        match (profile.rows.is_empty(), profile.atoms.len()) {
            (true, 0) => "is undefined".into(),
            (true, 1) => format!("is {}, with no scatter", show(profile.median)),
            _ => {
                let [low, high] = profile.bulk.map(show);
                format!("has its median at {} and lies mostly between {low} and {high}", show(profile.median))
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
            return Axis::linear("Density", &unit, &[0.0, peak * 1.12], 0.0);
        }
        let decades = if faintest > 0.0 { (peak.log10() - faintest.log10()).max(1.0) } else { 4.0 };
        Axis::log(
            "Density",
            &unit,
            &[peak * power(-1.25 * decades - 2.0).max(1e-280), peak * power(0.1 * decades)],
            0.0,
        )
    }

    fn sides_panel(&self, sides: &[(String, Profile); 2], log: bool, summary: &mut String) -> Panel {
        let [(stress_name, stress), (strength_name, strength)] = sides;
        let fixed = |profile: &Profile| profile.rows.is_empty() && profile.atoms.len() == 1;
        let padding = if fixed(stress) || fixed(strength) { 0.15 } else { 0.05 };
        let x =
            Axis::linear("Stress and strength", &self.unit, &[stress.bulk, strength.bulk].concat(), padding);
        let (low, high) = (x.low, x.high);
        // Against a fixed value, the other side's tail beyond it is pf itself.
        let (tail, meeting) = match (fixed(stress), fixed(strength)) {
            (true, false) => {
                (Some(strength.curve(low, stress.median)), [stress.median, strength.density(stress.median)])
            }
            (false, true) => (
                Some(stress.curve(strength.median, high)),
                [strength.median, stress.density(strength.median)],
            ),
            _ => (None, [0.0; 2]),
        };
        let overlap = stress.overlap(strength);
        let y = self.density_axis(stress.peak.max(strength.peak), meeting[1].max(overlap.peak), log);
        let mut panel = Panel::new(x, y);
        hump(&mut panel, &format!("Stress {stress_name}"), Ink::Stress, stress);
        hump(&mut panel, &format!("Strength {strength_name}"), Ink::Strength, strength);
        if let Some(tail) = tail {
            panel.under("", Ink::Failure, Shape::Solid, tail);
            panel.label("pf".into(), Ink::Failure, meeting);
        } else if overlap.peak > 0.0 {
            let area = number(overlap.area().min(1.0), if self.sampled { 1 } else { 2 });
            panel.under("", Ink::Muted, Shape::Solid, overlap.curve(low, high));
            panel.label(format!("Overlap\n{area}\nis not pf"), Ink::Muted, [overlap.median, overlap.peak]);
            *summary += &format!("The two curves overlap by an area of about {area}, which is not pf. ");
        }
        panel
    }

    fn margin_panel(&self, pf: String, log: bool) -> Panel {
        let margin = &self.margin;
        let at_zero = margin.density(0.0);
        // Show the failing tail until it has all but died away.
        let faded = margin
            .rows
            .iter()
            .rev()
            .find(|row| row[0] < 0.0 && row[1] < at_zero * 0.01)
            .map_or(0.0, |row| row[0]);
        let span = margin.bulk[1].max(0.0) - margin.bulk[0].min(0.0);
        let left = faded.clamp(-0.5 * span, -0.15 * span);
        let x =
            Axis::linear(&self.margin_name, &self.unit, &[margin.bulk[0], margin.bulk[1], left, 0.0], 0.04);
        let mut panel = Panel::new(x, self.density_axis(margin.peak, at_zero, log));
        let mut tail = margin.curve(panel.x.low, 0.0);
        let tallest =
            tail.iter().fold([0.0, 0.0], |top: Point, point| if point[1] >= top[1] { *point } else { top });
        let gain = if log { 1.0 } else { magnification(tallest[1] / margin.peak) };
        tail.iter_mut().for_each(|point| point[1] *= gain);

        hump(&mut panel, "Margin", Ink::Margin, margin);
        let name =
            if gain > 1.0 { format!("Failure, {} times taller", number(gain, 1)) } else { "Failure".into() };
        panel.under(&name, Ink::Failure, Shape::Solid, tail);
        panel.upright("", Ink::Text, Shape::Hairline, 0.0);
        panel.label(pf, Ink::Failure, [tallest[0], tallest[1] * gain]);
        panel
    }
}

/// Gives the profiles of some nodes in units of a factor, or None if sampling is not wanted.
type Sampler<'a> = dyn FnMut(&[NodeId], f64) -> Option<Vec<Profile>> + 'a;

/// The round factor that raises a tail from `share` of the peak to about a half, if it is hard to see.
fn magnification(share: f64) -> f64 {
    if !(1e-290..0.08).contains(&share) {
        return 1.0;
    }
    let wanted = 0.65 / share;
    let decade = power(wanted.log10().floor());
    [5.0, 2.0, 1.0].map(|lead| lead * decade).into_iter().find(|gain| *gain <= wanted).unwrap_or(decade)
}

/// Adds a density's curve and tint, and a vertical line for each value with a probability of its own.
fn hump(panel: &mut Panel, name: &str, ink: Ink, profile: &Profile) {
    let mut curve = profile.curve(panel.x.low, panel.x.high);
    if panel.y.scale == Scale::Linear {
        // Where it lies along the axis, it would hide the other curve's tail.
        let visible = |point: &Point| point[1] > 1e-4 * profile.peak;
        curve.truncate(curve.iter().rposition(visible).map_or(0, |last| last + 1));
        curve.drain(..curve.iter().position(visible).unwrap_or(0));
    }
    panel.under("", ink, Shape::Tint, curve.clone());
    // A bounded density drops to zero at its ends.
    let cliff = |end: Option<&Point>| end.filter(|end| end[1] > 0.05 * profile.peak).map(|end| [end[0], 0.0]);
    curve.splice(..0, cliff(profile.rows.first()));
    curve.extend(cliff(profile.rows.last()));
    panel.mark(name, ink, Shape::Line, curve);
    for &atom in &profile.atoms {
        panel.upright("", ink, Shape::Line, atom);
    }
}
