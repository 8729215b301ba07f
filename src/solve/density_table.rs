//! The density of one quantity as a table, from its formula or from weighted samples.
//!
//! The entries are quantiles, evenly spaced in z = Φ⁻¹(probability), so the tails are as well covered as the bulk.

use serde::{Deserialize, Serialize};

use super::density::Density;
use super::importance::WeightedValue;
use crate::dist::normal;

/// The spacing of the entries in z.
const STEP: f64 = 0.1;
/// Past this many steps (z = 10) the log-density bends little, and a formula's entries are three steps apart.
const FINE_STEPS: i32 = 100;
/// A formula's entries on each side of the median. They reach z = 37, about where a double underflows.
const FORMULA_ENTRIES: i32 = 190;
/// Samples are searched out to z = 26, which is beyond any that the sampler draws.
const SAMPLED_STEPS: i32 = 260;
/// A sampled quantile needs an effective sample size of this many beyond it.
const ENOUGH_SAMPLES: f64 = 20.0;
/// Beyond this z samples are so sparse that two quantiles can coincide without an atom.
const FURTHEST_ATOM: f64 = 3.5;
/// The bulk ends at this z, with 10⁻⁴ of the probability beyond it.
const BULK_Z: f64 = 3.7;
/// A heavy tail is cut sooner, at this multiple of the distance from the median to z = 1.
const BULK_WIDTHS: f64 = 7.0;
/// The peak is sought within this z.
const PEAK_Z: f64 = 4.0;
/// A density with a pole is cut at this multiple of its greatest value within z = ±1.
const POLE_HEIGHT: f64 = 2.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DensityTable {
    /// `[x, density]` in increasing order of x. Between points, the density's logarithm is a straight line.
    pub points: Vec<[f64; 2]>,
    /// Values that have a probability of their own: all of it, for a quantity that is not random.
    pub atoms: Vec<f64>,
    /// The ends of the range that holds nearly all of the probability.
    pub bulk: [f64; 2],
    /// The greatest density, leaving out any pole.
    pub peak: f64,
    pub median: f64,
    /// The probability that the quantity is undefined, which the table leaves out.
    pub undefined: f64,
}

/// The value `x` that has Φ(`z`) below it, and the density there.
#[derive(Clone, Copy)]
struct Quantile {
    z: f64,
    x: f64,
    density: f64,
}

impl DensityTable {
    pub fn fixed(value: f64) -> Self {
        Self { atoms: vec![value], bulk: [value; 2], median: value, ..Self::default() }
    }

    /// In units of `factor`.
    pub fn of_formula(density: &Density, factor: f64) -> Self {
        let quantile = |index: i32| {
            let coarse = index - index.clamp(-FINE_STEPS, FINE_STEPS);
            let z = f64::from(index) * STEP + f64::from(coarse) * 2.0 * STEP;
            let x = if z < 0.0 { density.quantile(normal::cdf(z)) } else { density.isf(normal::sf(z)) };
            Quantile { z, x: x / factor, density: density.pdf(x) * factor }
        };
        Self::of_quantiles((-FORMULA_ENTRIES..=FORMULA_ENTRIES).map(quantile).collect(), Vec::new())
    }

    /// In units of `factor`. The density is φ(z)/x′(z). The quantile x(z) is nearly straight for most
    /// quantities, so a wide difference (three steps each way) averages out noise and adds little bias.
    pub fn of_samples(mut samples: Vec<WeightedValue>, factor: f64) -> Self {
        samples.iter_mut().for_each(|sample| sample.value /= factor);
        let undefined =
            samples.iter().filter(|sample| sample.value.is_nan()).map(|sample| sample.weight).sum();
        samples.retain(|sample| sample.value.is_finite());
        samples.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
        let total: f64 = samples.iter().map(|sample| sample.weight).sum();
        let mut values = tail_quantiles(&mut samples.iter(), total);
        let below = values.len();
        values.reverse();
        values.extend(tail_quantiles(&mut samples.iter().rev(), total).iter().skip(1));

        let (mut quantiles, mut atoms) = (Vec::new(), Vec::new());
        for (index, window) in values.windows(7).enumerate() {
            let (z, x) = ((index as f64 + 4.0 - below as f64) * STEP, window[3]);
            if window.windows(2).all(|pair| pair[0] < pair[1]) {
                let across = |steps: usize| window[3 + steps] - window[3 - steps];
                let slope = (across(1) + 2.0 * across(2) + across(3)) / (16.0 * STEP);
                quantiles.push(Quantile { z, x, density: total * normal::pdf(z) / slope });
            } else if window[2] == x && z.abs() < FURTHEST_ATOM && atoms.last() != Some(&x) {
                atoms.push(x);
            }
        }
        let median = values.get(below.saturating_sub(1)).copied().unwrap_or(0.0);
        Self { median, undefined, ..Self::of_quantiles(quantiles, atoms) }
    }

    /// From quantiles in increasing order of z.
    fn of_quantiles(mut quantiles: Vec<Quantile>, atoms: Vec<f64>) -> Self {
        quantiles.retain(|one| one.x.is_finite() && one.density.is_finite() && one.density > 0.0);
        quantiles.dedup_by(|next, kept| next.x <= kept.x);
        let at =
            |z: f64| quantiles.iter().find(|one| one.z >= z - 1e-9).or(quantiles.last()).map(|one| one.x);
        let highest_within = |z: f64| {
            quantiles.iter().filter(|one| one.z.abs() <= z).fold(0.0, |top, one| one.density.max(top))
        };
        let median = at(0.0).or(atoms.first().copied()).unwrap_or(0.0);
        let bulk_end = |side: f64| {
            let from_median = |z: f64| at(side * z).map_or(0.0, |x| (x - median).abs());
            median + side * from_median(BULK_Z).min(BULK_WIDTHS * from_median(1.0))
        };
        let bulk =
            atoms.iter().fold([bulk_end(-1.0), bulk_end(1.0)], |[low, high], &x| [low.min(x), high.max(x)]);
        let (central, highest) = (highest_within(1.0), highest_within(PEAK_Z));
        let peak = if central > 0.0 { highest.min(POLE_HEIGHT * central) } else { highest };
        let points = quantiles.iter().map(|one| [one.x, one.density]).collect();
        Self { points, atoms, bulk, peak, median, undefined: 0.0 }
    }

    /// Zero outside the table.
    pub fn density(&self, x: f64) -> f64 {
        let after = self.points.partition_point(|point| point[0] < x);
        match (after.checked_sub(1).map(|before| self.points[before]), self.points.get(after)) {
            (_, Some(b)) if b[0] == x => b[1],
            (Some(a), Some(b)) => a[1] * libm::pow(b[1] / a[1], (x - a[0]) / (b[0] - a[0])),
            _ => 0.0,
        }
    }

    /// The lower of two densities, wherever both have one.
    pub fn overlap(&self, other: &Self) -> Self {
        let mut places: Vec<f64> = Vec::new();
        let mut others = other.points.iter().map(|point| point[0]).peekable();
        for x in self.points.iter().map(|point| point[0]) {
            places.extend(
                std::iter::from_fn(|| others.next_if(|other| *other <= x)).filter(|other| *other < x),
            );
            places.push(x);
        }
        let mut points: Vec<[f64; 2]> = Vec::new();
        let mut previous: Option<[f64; 2]> = None;
        for x in places {
            let (mine, theirs) = (self.density(x), other.density(x));
            if mine > 0.0 && theirs > 0.0 {
                let log_ratio = mine.ln() - theirs.ln();
                if let Some([from, earlier]) = previous.filter(|[_, earlier]| earlier * log_ratio < 0.0) {
                    let crossing = from + (x - from) * earlier / (earlier - log_ratio);
                    points.push([crossing, self.density(crossing)]);
                }
                points.push([x, mine.min(theirs)]);
                previous = Some([x, log_ratio]);
            }
        }
        let top = points.iter().fold([0.0, 0.0], |top, point| if point[1] > top[1] { *point } else { top });
        Self { points, peak: top[1], median: top[0], ..Self::default() }
    }

    /// The integral of the density.
    pub fn area(&self) -> f64 {
        let piece = |pair: &[[f64; 2]]| {
            let (a, b) = (pair[0][1], pair[1][1]);
            // The logarithmic mean, which is 0/0 for equal ends.
            let mean = if (a / b - 1.0).abs() < 1e-6 { a } else { (b - a) / (b.ln() - a.ln()) };
            mean * (pair[1][0] - pair[0][0])
        };
        self.points.windows(2).map(piece).sum()
    }
}

/// The quantiles at z = 0, `STEP`, 2·`STEP`… towards the tail that `samples` start from, for as far as
/// the samples beyond them are enough.
fn tail_quantiles(samples: &mut dyn Iterator<Item = &WeightedValue>, total: f64) -> Vec<f64> {
    let mut index = SAMPLED_STEPS;
    let level = |index: i32| total * normal::sf(f64::from(index) * STEP);
    let (mut next, mut mass, mut squares) = (level(index), 0.0, 0.0);
    let mut quantiles = Vec::new();
    for &WeightedValue { value, weight } in samples {
        mass += weight;
        squares += weight * weight;
        while index >= 0 && mass >= next {
            if mass * mass > ENOUGH_SAMPLES * squares {
                quantiles.push(value);
            } else {
                quantiles.clear();
            }
            index -= 1;
            next = level(index);
        }
        if index < 0 {
            break;
        }
    }
    quantiles.reverse();
    quantiles
}
