//! The density of one quantity as a table, from its formula or from weighted samples.

use serde::{Deserialize, Serialize};

use super::chart::Point;
use crate::dist::normal;
use crate::solve::Density;

/// The spacing of a table's rows, in standard normal values of their probability.
const STEP: f64 = 0.1;

/// A row of a sampled table needs as much evidence as this many equally weighted samples.
const ENOUGH_SAMPLES: f64 = 20.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// `[x, density]` in increasing order of x. Between rows, the density's logarithm is a straight line.
    pub rows: Vec<Point>,
    /// Values that have a probability of their own: all of it, for a quantity that is not random.
    pub atoms: Vec<f64>,
    /// The stretch that an axis should show.
    pub bulk: [f64; 2],
    /// The height that an axis should show.
    pub peak: f64,
    pub median: f64,
    /// The probability that the quantity is undefined, which the table leaves out.
    pub undefined: f64,
}

impl Profile {
    pub fn fixed(value: f64) -> Self {
        Self { atoms: vec![value], bulk: [value; 2], median: value, ..Self::default() }
    }

    /// Out to where a double underflows, in units of `factor`.
    pub fn of_formula(density: &Density, factor: f64) -> Self {
        let quantile =
            |z: f64| if z < 0.0 { density.quantile(normal::cdf(z)) } else { density.isf(normal::sf(z)) };
        let row = |index: i32| {
            // The far tails need fewer rows.
            let z = f64::from(index) * STEP + f64::from(index - index.clamp(-100, 100)) * 2.0 * STEP;
            let x = quantile(z);
            [z, x / factor, density.pdf(x) * factor]
        };
        Self::of_rows(&(-190..=190).map(row).collect::<Vec<_>>(), Vec::new())
    }

    /// From `[value, weight]` pairs whose weights estimate probabilities. The density is φ(z)/x′(z), where
    /// the quantile x(z) is nearly straight for most quantities, so it can be differenced widely.
    pub fn of_samples(mut samples: Vec<[f64; 2]>) -> Self {
        let undefined = samples.iter().filter(|[value, _]| value.is_nan()).map(|sample| sample[1]).sum();
        samples.retain(|[value, _]| value.is_finite());
        samples.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        let total: f64 = samples.iter().map(|sample| sample[1]).sum();
        let mut quantiles = tail_quantiles(&mut samples.iter(), total);
        let below = quantiles.len();
        quantiles.reverse();
        quantiles.extend(tail_quantiles(&mut samples.iter().rev(), total).iter().skip(1));

        let (mut rows, mut atoms) = (Vec::new(), Vec::new());
        for (index, window) in quantiles.windows(7).enumerate() {
            let (z, x) = ((index as f64 + 4.0 - below as f64) * STEP, window[3]);
            if window.windows(2).all(|pair| pair[0] < pair[1]) {
                let across = |steps: usize| window[3 + steps] - window[3 - steps];
                let slope = (across(1) + 2.0 * across(2) + across(3)) / (16.0 * STEP);
                rows.push([z, x, total * normal::pdf(z) / slope]);
            } else if window[2] == x && z.abs() < 3.5 && atoms.last() != Some(&x) {
                atoms.push(x);
            }
        }
        let median = quantiles.get(below.saturating_sub(1)).copied().unwrap_or(0.0);
        Self { median, undefined, ..Self::of_rows(&rows, atoms) }
    }

    /// From `[z, x, density]` rows in increasing order.
    fn of_rows(table: &[[f64; 3]], atoms: Vec<f64>) -> Self {
        let mut kept: Vec<[f64; 3]> = Vec::new();
        for &[z, x, density] in table {
            if x.is_finite()
                && density.is_finite()
                && density > 0.0
                && kept.last().is_none_or(|last| last[1] < x)
            {
                kept.push([z, x, density]);
            }
        }
        let at = |z: f64| kept.iter().find(|row| row[0] >= z - 1e-9).or(kept.last()).map(|row| row[1]);
        let highest = |reach: f64| {
            kept.iter().filter(|row| row[0].abs() <= reach).fold(0.0, |top, row| row[2].max(top))
        };
        let median = at(0.0).or(atoms.first().copied()).unwrap_or(0.0);
        // A heavy tail would squeeze the rest into a line, and a pole would flatten it.
        let reach = |side: f64| {
            let from_median = |z: f64| at(side * z).map_or(0.0, |x| (x - median).abs());
            median + side * from_median(3.7).min(7.0 * from_median(1.0))
        };
        let bulk = atoms.iter().fold([reach(-1.0), reach(1.0)], |[low, high], &x| [low.min(x), high.max(x)]);
        let peak = if highest(1.0) > 0.0 { highest(4.0).min(2.0 * highest(1.0)) } else { highest(4.0) };
        Self {
            rows: kept.iter().map(|row| [row[1], row[2]]).collect(),
            atoms,
            bulk,
            peak,
            median,
            undefined: 0.0,
        }
    }

    /// Zero outside the table.
    pub fn density(&self, x: f64) -> f64 {
        let after = self.rows.partition_point(|row| row[0] < x);
        match (after.checked_sub(1).map(|before| self.rows[before]), self.rows.get(after)) {
            (_, Some(b)) if b[0] == x => b[1],
            (Some(a), Some(b)) => a[1] * libm::pow(b[1] / a[1], (x - a[0]) / (b[0] - a[0])),
            _ => 0.0,
        }
    }

    /// The curve from `low` to `high`, as far as the table goes, with enough points to look smooth.
    pub fn curve(&self, low: f64, high: f64) -> Vec<Point> {
        let (Some(first), Some(last)) = (self.rows.first(), self.rows.last()) else { return Vec::new() };
        let (low, high) = (low.max(first[0]), high.min(last[0]));
        let mut curve: Vec<Point> = Vec::new();
        if low >= high {
            return curve;
        }
        let widest = (high - low) / 60.0;
        let inner = self.rows.iter().map(|row| row[0]).filter(|x| low < *x && *x < high);
        for x in [low].into_iter().chain(inner).chain([high]) {
            let from = curve.last().map_or(x, |point| point[0]);
            let pieces = ((x - from) / widest).ceil().clamp(1.0, 60.0);
            let places = (1..pieces as u32).map(|piece| from + (x - from) * f64::from(piece) / pieces);
            curve.extend(places.chain([x]).map(|x| [x, self.density(x)]));
        }
        curve
    }

    /// The lower of two densities, wherever both have one.
    pub fn overlap(&self, other: &Self) -> Self {
        let mut places: Vec<f64> = Vec::new();
        let mut others = other.rows.iter().map(|row| row[0]).peekable();
        for x in self.rows.iter().map(|row| row[0]) {
            places.extend(
                std::iter::from_fn(|| others.next_if(|other| *other <= x)).filter(|other| *other < x),
            );
            places.push(x);
        }
        let mut rows: Vec<Point> = Vec::new();
        let mut previous: Option<[f64; 2]> = None;
        for x in places {
            let (mine, theirs) = (self.density(x), other.density(x));
            if mine > 0.0 && theirs > 0.0 {
                let lead = mine.ln() - theirs.ln();
                if let Some([from, earlier]) = previous.filter(|[_, earlier]| earlier * lead < 0.0) {
                    let crossing = from + (x - from) * earlier / (earlier - lead);
                    rows.push([crossing, self.density(crossing)]);
                }
                rows.push([x, mine.min(theirs)]);
                previous = Some([x, lead]);
            }
        }
        let top = rows.iter().fold([0.0, 0.0], |top, row| if row[1] > top[1] { *row } else { top });
        Self { rows, peak: top[1], median: top[0], ..Self::default() }
    }

    pub fn area(&self) -> f64 {
        let piece = |pair: &[Point]| {
            let (a, b) = (pair[0][1], pair[1][1]);
            let mean = if (a / b - 1.0).abs() < 1e-6 { a } else { (b - a) / (b.ln() - a.ln()) };
            mean * (pair[1][0] - pair[0][0])
        };
        self.rows.windows(2).map(piece).sum()
    }
}

/// The quantiles at z = 0, `STEP`, 2·`STEP`… towards the tail that `samples` start from, for as far as
/// the samples beyond them are enough.
fn tail_quantiles(samples: &mut dyn Iterator<Item = &[f64; 2]>, total: f64) -> Vec<f64> {
    let mut index = 260_i32;
    let level = |index: i32| total * normal::sf(f64::from(index) * STEP);
    let (mut next, mut mass, mut squares) = (level(index), 0.0, 0.0);
    let mut quantiles = Vec::new();
    for &[value, weight] in samples {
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
