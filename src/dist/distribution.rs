//! A member of a family: a standard shape, shifted, scaled and perhaps truncated.

use std::sync::OnceLock;

use libm::{exp, log, sqrt};

use super::family::Family;
use super::normal;
use super::parameter::{Given, Parameter, ParameterError};
use super::shape::{Shape, Side, Tail};
use super::truncation::{Point, Truncation};

/// Limits that keep less of the parent than a normal tail at 100 sd are taken for a mistake.
const LN_LEAST_MASS: f64 = -5000.0;

/// Locations and scales stay within this, so that their squares do not overflow.
const LARGEST: f64 = 1e150;

/// Valid by construction. A NaN argument gives NaN, and no method panics.
#[derive(Clone, Debug)]
pub struct Distribution {
    family: Family,
    shape: Shape,
    location: f64,
    scale: f64,
    /// The ends of the support, exactly as they were given.
    lower: f64,
    upper: f64,
    truncation: Option<Truncation>,
    /// A truncated variable's mean and sd take a quadrature, which most uses never need.
    truncated_moments: OnceLock<(f64, f64)>,
}

impl Distribution {
    pub fn new(family: Family, parameters: &[(Parameter, f64)]) -> Result<Self, ParameterError> {
        let given = Given::new(family, parameters)?;
        let (shape, location, scale) = family.place(&given)?;
        if !(1.0 / LARGEST..LARGEST).contains(&scale) || !(-LARGEST..LARGEST).contains(&location) {
            let message = "These parameters are too large or too small to compute with.".to_string();
            return Err(ParameterError { parameter: None, message });
        }
        if location + scale == location {
            let message =
                "This scatter is lost in rounding. For a value that has none, write a constant.".to_string();
            return Err(ParameterError { parameter: None, message });
        }
        let (low, high) = shape.support();
        let (least, greatest) = (location + scale * low, location + scale * high);
        let (min, max) = given.limits()?;
        let lower = min.max(least);
        let upper = if max.is_finite() { max } else { greatest };
        let cut = high.is_infinite() && (lower > least || upper < greatest);
        let truncation = cut.then(|| {
            Truncation::new(
                shape,
                (lower - location) / scale,
                (upper - location) / scale,
                (upper - lower) / scale,
            )
        });
        if truncation.is_some_and(|t| upper <= lower || t.ln_mass.is_nan() || t.ln_mass < LN_LEAST_MASS) {
            let limit = if lower > location + scale * shape.mean() { Parameter::Min } else { Parameter::Max };
            let limit = if given.has(limit) { limit } else { Parameter::Min };
            return Err(limit.error(format!(
                "`{}` cuts off all of the distribution. Check its value and its unit.",
                limit.name()
            )));
        }
        Ok(Self {
            family,
            shape,
            location,
            scale,
            lower,
            upper,
            truncation,
            truncated_moments: OnceLock::new(),
        })
    }

    pub fn family(&self) -> Family {
        self.family
    }

    /// The shape, location and scale. Of a truncated variable, those of its parent.
    pub fn standard(&self) -> (Shape, f64, f64) {
        (self.shape, self.location, self.scale)
    }

    pub fn is_truncated(&self) -> bool {
        self.truncation.is_some()
    }

    pub fn support(&self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// The mean and sd, if the variable is normal.
    pub fn as_normal(&self) -> Option<(f64, f64)> {
        (self.whole_shape()? == Shape::Normal).then_some((self.location, self.scale))
    }

    /// The mean and sd of the variable's logarithm, if that is normal.
    pub fn as_lognormal(&self) -> Option<(f64, f64)> {
        match self.whole_shape()? {
            Shape::Lognormal { sd } if self.location == 0.0 => Some((log(self.scale), sd)),
            _ => None,
        }
    }

    /// The shape, unless it is truncated.
    pub fn whole_shape(&self) -> Option<Shape> {
        self.truncation.is_none().then_some(self.shape)
    }

    pub fn pdf(&self, x: f64) -> f64 {
        exp(self.ln_pdf(x))
    }

    pub fn ln_pdf(&self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        if x < self.lower || x > self.upper {
            return f64::NEG_INFINITY;
        }
        if let Some(mirror) = self.mirror() {
            return mirror.ln_pdf((self.upper - x) / self.scale) - log(self.scale);
        }
        self.shape.ln_pdf(self.standardise(x)) - log(self.scale) - self.truncation.map_or(0.0, |t| t.ln_mass)
    }

    /// `Pr(X ≤ x)`.
    pub fn cdf(&self, x: f64) -> f64 {
        exp(self.tail(x).on(Side::Lower))
    }

    /// `Pr(X > x)`.
    pub fn sf(&self, x: f64) -> f64 {
        exp(self.tail(x).on(Side::Upper))
    }

    /// The value with probability `p` below it.
    pub fn quantile(&self, p: f64) -> f64 {
        self.invert(Tail { side: Side::Lower, ln_p: log(p) })
    }

    /// The value with probability `q` above it.
    pub fn isf(&self, q: f64) -> f64 {
        self.invert(Tail { side: Side::Upper, ln_p: log(q) })
    }

    /// `F⁻¹(Φ(z))`.
    pub fn at_normal(&self, z: f64) -> f64 {
        match self.whole_shape() {
            Some(Shape::Normal) => self.location + self.scale * z,
            Some(Shape::Lognormal { sd }) => self.location + self.scale * exp(sd * z),
            _ => self.invert(Tail::of_normal(z)),
        }
    }

    /// `Φ⁻¹(F(x))`: infinite outside the support.
    pub fn to_normal(&self, x: f64) -> f64 {
        match self.whole_shape() {
            Some(Shape::Normal) => self.standardise(x),
            _ => self.tail(x).normal(),
        }
    }

    /// The derivative of [`Self::at_normal`].
    pub fn slope(&self, z: f64) -> f64 {
        let ln_pdf = match (self.truncation, self.shape) {
            (None, Shape::Normal) => return self.scale,
            (None, Shape::Lognormal { sd }) => return self.scale * sd * exp(sd * z),
            _ if !z.is_finite() => return f64::NAN,
            (None, shape) => shape.ln_pdf_at(Tail::of_normal(z)),
            (Some(truncation), _) => truncation.ln_pdf_at(Tail::of_normal(z)),
        };
        // No density means that the point has rounded to an end of the support, where it stays.
        if ln_pdf == f64::NEG_INFINITY { 0.0 } else { self.scale * exp(normal::ln_pdf(z) - ln_pdf) }
    }

    /// Infinite for a Fréchet variable with a shape of 1 or less.
    pub fn mean(&self) -> f64 {
        let whole = self.location + self.scale * self.shape.mean();
        if self.keeps(whole) { whole } else { self.truncated_moments().0 }
    }

    /// Infinite for a Fréchet variable with a shape of 2 or less.
    pub fn sd(&self) -> f64 {
        let whole = self.scale * self.shape.sd();
        if self.keeps(whole) { whole } else { self.truncated_moments().1 }
    }

    /// The same family with these moments, keeping its location or limits. A family that has no shape to
    /// adjust, and a truncated variable, is shifted and scaled instead.
    pub fn with_moments(&self, mean: f64, sd: f64) -> Option<Self> {
        let mut parameters = vec![(Parameter::Mean, mean), (Parameter::Sd, sd)];
        match (self.whole_shape(), self.family) {
            (Some(Shape::Beta { .. }), _) => {
                parameters.extend([(Parameter::Min, self.lower), (Parameter::Max, self.upper)]);
            }
            (Some(_), Family::Weibull | Family::Frechet | Family::Gamma) => {
                parameters.push((Parameter::Location, self.location));
            }
            (Some(_), Family::Lognormal) if self.location == 0.0 => {}
            _ => return self.stretched(mean, sd),
        }
        Self::new(self.family, &parameters).ok().or_else(|| self.stretched(mean, sd))
    }

    /// Points `(z, x)` with `z` a multiple of `step`, as far out as adds to the variance. With weights
    /// `step·φ(z)` they are the trapezoid rule, which converges geometrically for a smooth `at_normal`.
    pub fn normal_grid(&self, step: f64) -> Vec<(f64, f64)> {
        let median = self.at_normal(0.0);
        let spread = self.at_normal(1.0) - self.at_normal(-1.0);
        let mut points = vec![(0.0, median)];
        for step in [-step, step] {
            for z in (1..).map(|i| f64::from(i) * step).take_while(|z| z.abs() < 37.0) {
                let x = self.at_normal(z);
                points.push((z, x));
                if z.abs() > 8.0 && (x - median).abs() * sqrt(normal::pdf(z)) <= 1e-9 * spread {
                    break;
                }
            }
        }
        points
    }

    /// Whether a moment of the parent is the variable's too: only an upper cut makes an infinite one finite.
    fn keeps(&self, moment: f64) -> bool {
        self.truncation.is_none() || (moment.is_infinite() && self.upper.is_infinite())
    }

    fn truncated_moments(&self) -> (f64, f64) {
        *self.truncated_moments.get_or_init(|| {
            const STEP: f64 = 0.25;
            let grid = self.normal_grid(STEP);
            let median = grid[0].1;
            let (mut first, mut second) = (0.0, 0.0);
            for (z, x) in grid {
                let deviation = (x - median) / self.scale;
                let weighted = STEP * normal::pdf(z) * deviation;
                first += weighted;
                second += weighted * deviation;
            }
            let variance = if second.is_finite() { second - first * first } else { f64::INFINITY };
            (median + self.scale * first, self.scale * sqrt(variance))
        })
    }

    fn stretched(&self, mean: f64, sd: f64) -> Option<Self> {
        let factor = sd / self.sd();
        let moved = |x: f64| mean + factor * (x - self.mean());
        let (location, scale) = (moved(self.location), factor * self.scale);
        (factor > 0.0 && scale.is_normal() && location.is_finite()).then(|| Self {
            location,
            scale,
            lower: moved(self.lower),
            upper: moved(self.upper),
            truncated_moments: OnceLock::from((mean, sd)),
            ..*self
        })
    }

    /// A bounded variable is measured from whichever end is nearer zero, since that end has digits to keep.
    /// This is its shape as seen from the upper end, if it is that one.
    fn mirror(&self) -> Option<Shape> {
        self.shape.mirrored().filter(|_| self.upper.abs() < self.lower.abs())
    }

    fn standardise(&self, x: f64) -> f64 {
        (x - self.location) / self.scale
    }

    fn tail(&self, x: f64) -> Tail {
        if x <= self.lower || x >= self.upper {
            return Tail {
                side: if x <= self.lower { Side::Lower } else { Side::Upper },
                ln_p: f64::NEG_INFINITY,
            };
        }
        if let Some(mirror) = self.mirror() {
            return mirror.tail((self.upper - x) / self.scale).mirrored();
        }
        let y = self.standardise(x);
        match &self.truncation {
            Some(truncation) => {
                truncation.tail(y, (x - self.lower) / self.scale, (self.upper - x) / self.scale)
            }
            None => self.shape.tail(y),
        }
    }

    fn invert(&self, tail: Tail) -> f64 {
        let tail = tail.smaller();
        let end = |side| if side == Side::Lower { self.lower } else { self.upper };
        if !tail.ln_p.is_finite() {
            return if tail.ln_p.is_nan() { f64::NAN } else { end(tail.side) };
        }
        let point = match (&self.truncation, self.mirror()) {
            (Some(truncation), _) => truncation.invert(tail),
            (None, Some(mirror)) => Point::Inside(Side::Upper, mirror.invert(tail.mirrored())),
            (None, None) => Point::At(self.shape.invert(tail)),
        };
        let x = match point {
            Point::At(y) => self.location + self.scale * y,
            Point::Inside(side, distance) => end(side) - side.sign() * self.scale * distance,
        };
        if x < self.lower {
            self.lower
        } else if x > self.upper {
            self.upper
        } else {
            x
        }
    }
}
