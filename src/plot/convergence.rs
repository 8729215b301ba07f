//! How a sampling method's pf settles as the samples come in.

use super::axis::Axis;
use super::chart::{BREAK, Chart, Panel, Shape, band};
use super::palette::Ink;
use crate::numeric::Interval;
use crate::solve::{Estimate, Method, TracePoint, Trust, show};
use crate::units::number;

/// The chart starts at the samples of the first failure over this. A longer lead-in would squeeze the rest.
const LEAD_IN: u64 = 5;
/// With no failure, it starts at the latest count over this: three decades of the falling bound.
const BOUND_LEAD_IN: u64 = 1000;
/// The pf axis follows the intervals down to the latest estimate over this. The early ones reach zero.
const INTERVALS_BELOW: f64 = 10.0;
/// It follows them up to this multiple of the latest estimate, which holds the whole of a falling bound.
const INTERVALS_ABOVE: f64 = 1e4;
/// A reference below the latest estimate over this would flatten the trace, and gets a label instead of a line.
const REFERENCE_BELOW: f64 = 1e3;

/// One run of a sampling method, which may still be going.
pub struct Run<'a> {
    pub method: Method,
    /// The mode or system that it is of.
    pub subject: &'a str,
    pub trace: &'a [TracePoint],
    /// How many evaluations it will take, or 0 if that is not known.
    pub planned: u64,
    /// The exact or trusted result to compare it with.
    pub reference: Option<&'a Estimate>,
}

pub fn chart(run: &Run) -> Chart {
    let reference = run.reference.filter(|estimate| estimate.trust != Trust::Bound);
    let trace = without_lead_in(run.trace);
    let counted = if run.method == Method::Subset { "Evaluations" } else { "Samples" };
    let end = trace.last().map_or(0, |point| point.evaluations).max(run.planned).max(10) as f64;
    let start = trace.first().map_or(end / 100.0, |point| point.evaluations as f64).min(end / 2.0).max(1.0);
    let mut panel = Panel::new(Axis::log(counted, "", &[start, end], 0.0), pf_axis(trace, reference, end));

    let edges: Vec<[f64; 3]> = trace
        .iter()
        .map(|point| [point.evaluations as f64, point.interval.low, point.interval.high])
        .collect();
    let line = |height: &dyn Fn(&TracePoint) -> f64| {
        let place = |point: &TracePoint| {
            if height(point) > 0.0 { [point.evaluations as f64, height(point)] } else { BREAK }
        };
        trace.iter().map(place).collect::<Vec<_>>()
    };
    panel.mark("Estimate", Ink::Margin, Shape::Line, line(&|point| point.pf));
    panel.mark("95% interval", Ink::Margin, Shape::Band, band(&edges));
    if trace.iter().any(|point| point.pf == 0.0) {
        let bound = line(&|point| if point.pf > 0.0 { 0.0 } else { point.interval.high });
        panel.mark("Upper bound", Ink::Margin, Shape::Dashed, bound);
    }

    let mut summary = "No samples yet.".to_owned();
    if let Some(last) = trace.last() {
        let (count, Interval { low, high }) = (last.evaluations as f64, last.interval);
        let after = format!("After {} {}", number(count, 3), counted.to_lowercase());
        if last.pf > 0.0 {
            let [pf, low, high] = [last.pf, low, high].map(|value| number(value, 3));
            summary = format!("{after} the estimate is {pf}, with a 95% interval from {low} to {high}.");
            panel.mark("", Ink::Margin, Shape::Dots, vec![[count, last.pf]]);
        } else {
            summary = format!("{after} none has failed, so pf < {} with 95% confidence.", number(high, 2));
            panel.label(format!("No failures: pf < {}", number(high, 2)), Ink::Margin, [count, high]);
        }
    }
    if let Some(reference) = reference {
        let name = if reference.trust == Trust::Exact { "Exact" } else { "Answer" };
        summary += &format!(" {name}: {}.", show::pf_equals(reference));
        if reference.pf >= panel.y.low {
            panel.level(&format!("{name}: {}", show::pf(reference)), Ink::Text, Shape::Dashed, reference.pf);
        } else {
            let at = [panel.x.value(0.4), panel.y.low];
            panel.label(format!("{name}, far below: {}", show::pf(reference)), Ink::Text, at);
        }
    }
    Chart { title: format!("{}: {}", run.method.title(), run.subject), summary, panels: vec![panel] }
}

/// The trace without most of the stretch before its first failure, which would flatten the rest.
fn without_lead_in(trace: &[TracePoint]) -> &[TracePoint] {
    let Some(first) = trace.iter().find(|point| point.pf > 0.0).or(trace.last()) else { return trace };
    let from = first.evaluations / if first.pf > 0.0 { LEAD_IN } else { BOUND_LEAD_IN };
    &trace[trace.iter().position(|point| point.evaluations >= from).unwrap_or(0)..]
}

fn pf_axis(trace: &[TracePoint], reference: Option<&Estimate>, samples: f64) -> Axis {
    let latest = trace.last().map(|point| if point.pf > 0.0 { point.pf } else { point.interval.high });
    let centre = latest.or(reference.map(|estimate| estimate.pf)).unwrap_or(0.0);
    let centre = if latest.is_none() { centre.max(1.0 / samples) } else { centre };
    let mut values = vec![centre];
    for point in trace {
        values.extend([
            point.interval.low.max(centre / INTERVALS_BELOW),
            point.interval.high.min(centre * INTERVALS_ABOVE),
        ]);
    }
    values.extend(reference.map(|estimate| estimate.pf).filter(|pf| *pf > centre / REFERENCE_BELOW));
    if trace.is_empty() {
        values.extend([centre / 10.0, centre * 10.0]);
    }
    Axis::probability(&values, 0.06)
}
