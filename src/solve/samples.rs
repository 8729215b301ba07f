//! Samples that are kept to be shown, rather than counted.

use super::DesignPoint;
use super::event::fails;
use crate::dist::normal;
use crate::kernel::{Evaluator, Stream};
use crate::model::{ModeId, Problem};
use crate::numeric::add_scaled;

/// Keeps these random numbers apart from the methods'. It is "plot" in ASCII.
const PURPOSE: u64 = 0x706c_6f74;
/// Design points get equal numbers of samples, so one with less than this share of the nearest's pf gets none.
const LEAST_SHARE_OF_PF: f64 = 0.05;

pub struct Sample {
    /// Each variable's own standard normal value.
    pub z: Vec<f64>,
    pub fails: bool,
}

/// The same `batch` always gives the same numbers, so a chart moves smoothly with a slider.
pub fn stream(problem: &Problem, batch: u64) -> Stream {
    Stream::new(problem.settings.seed, PURPOSE, batch)
}

/// Points of standard normal space, one after another.
pub fn normal_points(problem: &Problem, batch: u64, count: usize) -> Vec<f64> {
    let mut points = vec![0.0; count * problem.joint.dimension()];
    stream(problem, batch).fill_normal(&mut points);
    points
}

/// Unweighted samples of a problem that has variables. They are centred on the likely ones of `centres` in turn,
/// of which the first is the nearest. With no centres they follow the variables' own distribution.
pub fn scatter(problem: &Problem, mode: ModeId, centres: &[DesignPoint], count: usize) -> Vec<Sample> {
    let (joint, dimension) = (&problem.joint, problem.joint.dimension());
    let mut points = normal_points(problem, u64::from(centres.is_empty()), count);
    let is_likely =
        |centre: &&DesignPoint| normal::sf(centre.beta) >= LEAST_SHARE_OF_PF * normal::sf(centres[0].beta);
    let shifts: Vec<_> =
        centres.iter().filter(is_likely).map(|centre| joint.decorrelate(&centre.z)).collect();
    points.chunks_mut(dimension).zip(shifts.iter().cycle()).for_each(|(u, shift)| add_scaled(u, 1.0, shift));
    let mut margins = vec![0.0; count];
    Evaluator::new(&problem.graph, &[problem.modes[mode].margin], joint).eval(&points, &mut margins);
    let sample = |(u, margin): (&[f64], f64)| Sample { z: joint.correlate(u), fails: fails(margin) };
    points.chunks(dimension).zip(margins).map(sample).collect()
}
