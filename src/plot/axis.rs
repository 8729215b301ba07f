//! Axes: a range that is never empty, and round ticks whose labels keep apart.

use serde::{Deserialize, Serialize};

use crate::units::{number, superscript};

/// Values beyond this are off any axis, so that a span never overflows.
const HUGE: f64 = 1e300;
/// A span under this share of the values' size has too few digits left to label, and is opened up.
const LEAST_RELATIVE_SPAN: f64 = 1e-11;
/// A place is at most this many axis lengths away, so that clipping a line to the panel meets no infinity.
const FURTHEST_SHARE: f64 = 1e6;
/// About the pixels along an axis. A read-out has no digit finer than one of them.
const RESOLUTION: f64 = 500.0;
/// A log axis whose ends are within this ratio holds too few round decades, and gets linear ticks.
const NARROW_LOG_RATIO: f64 = 8.0;
/// Up to this ratio, it may have ticks between the decades.
const SUBDIVIDED_LOG_RATIO: f64 = 1000.0;
/// More grid lines than this would clutter even a wide chart.
const MOST_INTERVALS: f64 = 12.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub quantity: String,
    pub unit: String,
    /// Finite, and below `high`.
    pub low: f64,
    pub high: f64,
    pub scale: Scale,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Scale {
    Linear,
    Log,
    /// A name at each of 0, −1, −2 and so on.
    Rows(Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// The least and greatest of the values that an axis could show.
pub fn extent(values: &[f64]) -> Option<[f64; 2]> {
    let usable = values.iter().filter(|value| value.abs() < HUGE);
    usable.fold(None, |seen, &value| {
        Some(seen.map_or([value; 2], |[a, b]: [f64; 2]| [a.min(value), b.max(value)]))
    })
}

impl Axis {
    /// An axis that holds all of `values`, with `padding` of their span on each side. It is opened up if
    /// they are all the same.
    pub fn linear(quantity: &str, unit: &str, values: &[f64], padding: f64) -> Self {
        let [low, high] = extent(values).unwrap_or([0.0, 1.0]);
        let size = low.abs().max(high.abs());
        let room = match high - low {
            span if span > size * LEAST_RELATIVE_SPAN && span > 1.0 / HUGE => span * padding,
            _ if size > 1.0 / HUGE => size * 0.1,
            _ => 1.0,
        };
        let [low, high] = [low - room, high + room];
        Self { quantity: quantity.into(), unit: unit.into(), low, high, scale: Scale::Linear }
    }

    /// Like [`Self::linear`], for the positive ones among `values`.
    pub fn log(quantity: &str, unit: &str, values: &[f64], padding: f64) -> Self {
        let logs: Vec<f64> = values.iter().map(|value| value.log10()).collect();
        let [low, high] = extent(&logs).unwrap_or([0.0; 2]);
        let room = if high - low > 1e-9 { (high - low) * padding } else { 0.5 };
        let [low, high] = [low - room, high + room];
        let (low, high) = (power(low.clamp(-305.0, 304.0)), power(high.clamp(-304.0, 305.0)));
        Self { quantity: quantity.into(), unit: unit.into(), low, high, scale: Scale::Log }
    }

    /// A log axis of pf, whose padding stops at 1.
    pub fn probability(values: &[f64], padding: f64) -> Self {
        let axis = Self::log("pf", "", values, padding);
        Self { high: if axis.low < 1.0 { axis.high.min(1.0) } else { axis.high }, ..axis }
    }

    pub fn rows(names: Vec<String>) -> Self {
        let low = 0.5 - names.len().max(1) as f64;
        Self { quantity: String::new(), unit: String::new(), low, high: 0.5, scale: Scale::Rows(names) }
    }

    pub fn title(&self) -> String {
        if self.unit.is_empty() {
            self.quantity.clone()
        } else {
            format!("{} ({})", self.quantity, self.unit)
        }
    }

    /// Where `value` lies: 0 at the low end and 1 at the high end. Zero is far below a log axis.
    pub fn share(&self, value: f64) -> f64 {
        let share = match self.scale {
            Scale::Log if value <= 0.0 => f64::NEG_INFINITY,
            Scale::Log => (value.log10() - self.low.log10()) / (self.high.log10() - self.low.log10()),
            _ => (value - self.low) / (self.high - self.low),
        };
        share.clamp(-FURTHEST_SHARE, FURTHEST_SHARE)
    }

    pub fn value(&self, share: f64) -> f64 {
        match self.scale {
            Scale::Log => power(self.low.log10() + share * (self.high.log10() - self.low.log10())),
            _ => self.low + share * (self.high - self.low),
        }
    }

    /// A value with its unit, to the digits that a pointer can pick out.
    pub fn show(&self, value: f64) -> String {
        let span = self.high - self.low;
        let digits = ((value.abs() / span * RESOLUTION).log10().ceil() as usize).clamp(3, 12);
        format!("{} {}", number(value, digits), self.unit).trim_end().into()
    }

    /// The closest round ticks on an axis of `length` pixels that leave each label the `room` it asks for.
    pub fn ticks(&self, length: f64, room: &dyn Fn(&str) -> f64) -> Vec<Tick> {
        let fits = |ticks: &Vec<Tick>| {
            ticks.windows(2).all(|pair| {
                let apart = (self.share(pair[1].value) - self.share(pair[0].value)) * length;
                apart >= (room(&pair[0].label) + room(&pair[1].label)) / 2.0
            })
        };
        let found = match &self.scale {
            Scale::Rows(names) => {
                let tick = |(row, name): (usize, &String)| Tick { value: -(row as f64), label: name.clone() };
                Some(names.iter().enumerate().map(tick).collect())
            }
            Scale::Log if self.high / self.low > NARROW_LOG_RATIO => {
                let choices: [(&[f64], usize); 2] = [(&[1.0, 2.0, 5.0], 1), (&[1.0, 3.0], 1)];
                let narrow = choices.into_iter().filter(|_| self.high / self.low < SUBDIVIDED_LOG_RATIO);
                let wide = [1, 2, 3, 4, 5, 10, 20, 50, 100, 200].map(|stride| (&[1.0][..], stride));
                narrow.chain(wide).map(|(mantissas, stride)| self.decades(mantissas, stride)).find(fits)
            }
            _ => {
                let finest = power(((self.high - self.low) / 20.0).log10().floor());
                let steps = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0].map(|step| step * finest);
                let few = steps.into_iter().filter(|step| (self.high - self.low) / step <= MOST_INTERVALS);
                few.map(|step| self.multiples(step)).find(fits)
            }
        };
        found.unwrap_or_default()
    }

    fn multiples(&self, step: f64) -> Vec<Tick> {
        let (first, last) =
            ((self.low / step - 1e-9).ceil() as i64, (self.high / step + 1e-9).floor() as i64);
        let tick =
            |count: i64| Tick { value: count as f64 * step, label: round_number(count as f64 * step, step) };
        (first..=last).map(tick).collect()
    }

    fn decades(&self, mantissas: &[f64], stride: usize) -> Vec<Tick> {
        let mut ticks = Vec::new();
        for exponent in self.low.log10().floor() as i32..=self.high.log10().ceil() as i32 {
            for &mantissa in mantissas.iter().filter(|_| exponent % stride as i32 == 0) {
                let value = mantissa * power(exponent.into());
                if (-1e-9..=1.0 + 1e-9).contains(&self.share(value)) {
                    ticks.push(Tick { value, label: decade_label(mantissa, exponent) });
                }
            }
        }
        ticks
    }
}

pub fn power(exponent: f64) -> f64 {
    libm::pow(10.0, exponent)
}

/// A multiple of `step`, with no digit finer than the step's.
fn round_number(value: f64, step: f64) -> String {
    let place = |x: f64| (x.abs().log10() + 1e-9).floor();
    if value == 0.0 { "0".into() } else { number(value, (place(value) - place(step)) as usize + 1) }
}

fn decade_label(mantissa: f64, exponent: i32) -> String {
    if (-1..=1).contains(&exponent) {
        return number(mantissa * power(exponent.into()), 1);
    }
    let raised = superscript(&exponent.to_string());
    if mantissa == 1.0 { format!("10{raised}") } else { format!("{}×10{raised}", mantissa as u8) }
}
