//! A member of a family: a standard shape, shifted, scaled and perhaps truncated.

use std::sync::OnceLock;

use libm::{exp, log, sqrt};

use super::error::ParameterError;
use super::family::{Family, MomentFit};
use super::given::Given;
use super::normal;
use super::parameter::Parameter;
use super::shape::{Shape, StandardForm, Support};
use super::tail::{Side, Tail};
use super::truncation::{Point, Truncation};
use crate::numeric::Interval;

/// Limits that keep less of the parent than a normal tail at 100 sd are taken for a mistake.
const LN_LEAST_MASS: f64 = -5000.0;

/// Locations and scales stay within this, so that their squares do not overflow.
const LARGEST: f64 = 1e150;

/// A grid over `z` goes at least this far, where the normal tail is below rounding.
const GRID_LEAST_Z: f64 = 8.0;

/// It stops before this, where the normal density is about to underflow.
const GRID_GREATEST_Z: f64 = 37.0;

/// In between, it stops when `|x − median|·√φ(z)` is this share of the spread. The square of that is what the
/// point adds to the variance, so it is below rounding.
const GRID_NEGLIGIBLE: f64 = 1e-9;

/// The step in `z` for a truncated variable's moments, which then match the reference to 1e-9.
const MOMENT_STEP: f64 = 0.25;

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
        let StandardForm { shape, location, scale } = (family.definition().standard_form)(&given)?;
        if !(1.0 / LARGEST..LARGEST).contains(&scale) || !(-LARGEST..LARGEST).contains(&location) {
            return Err(ParameterError::LocationOrScaleOutOfRange);
        }
        if location + scale == location {
            return Err(ParameterError::ScatterLostInRounding);
        }
        let Interval { low, high } = shape.support().interval();
        let (least, greatest) = (location + scale * low, location + scale * high);
        let (min, max) = given.limits()?;
        // An optional limit truncates. One that is part of a form is the end of the support, without rounding.
        let truncates = |limit| family.optional().contains(&limit);
        let lower =
            if given.has(Parameter::Min) && !truncates(Parameter::Min) { min } else { min.max(least) };
        let upper =
            if given.has(Parameter::Max) && !truncates(Parameter::Max) { max } else { max.min(greatest) };
        let cut =
            (truncates(Parameter::Min) && lower > least) || (truncates(Parameter::Max) && upper < greatest);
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
            return Err(ParameterError::TruncatesAll(limit));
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

    /// The least and the greatest value, either of which may be infinite.
    pub fn support(&self) -> Interval {
        Interval::new(self.lower, self.upper)
    }

    /// The mean and sd, if the variable is normal.
    pub fn as_normal(&self) -> Option<(f64, f64)> {
        (self.whole_shape()? == Shape::Normal).then_some((self.location, self.scale))
    }

    /// The mean and sd of the variable's logarithm, if that is normal.
    pub fn as_lognormal(&self) -> Option<(f64, f64)> {
        let Shape::Lognormal { sd } = self.whole_shape()? else { return None };
        (self.location == 0.0).then(|| (log(self.scale), sd))
    }

    /// The shape, unless it is truncated.
    pub fn whole_shape(&self) -> Option<Shape> {
        self.truncation.is_none().then_some(self.shape)
    }

    /// The density `f(x)`.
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

    /// `F⁻¹(p)`: the value with probability `p` below it.
    pub fn quantile(&self, p: f64) -> f64 {
        self.invert(Tail { side: Side::Lower, ln_p: log(p) })
    }

    /// `F⁻¹(1 − q)`: the value with probability `q` above it.
    pub fn isf(&self, q: f64) -> f64 {
        self.invert(Tail { side: Side::Upper, ln_p: log(q) })
    }

    /// `F⁻¹(Φ(z))`.
    pub fn at_normal(&self, z: f64) -> f64 {
        if self.as_normal().is_some() {
            self.location + self.scale * z
        } else if let Some(Shape::Lognormal { sd }) = self.whole_shape() {
            self.location + self.scale * exp(sd * z)
        } else {
            self.invert(Tail::of_normal(z))
        }
    }

    /// `Φ⁻¹(F(x))`: infinite outside the support.
    pub fn to_normal(&self, x: f64) -> f64 {
        if self.as_normal().is_some() { self.standardise(x) } else { self.tail(x).normal() }
    }

    /// The derivative of [`Self::at_normal`]: `dx/dz = φ(z) / f(x)`.
    pub fn slope(&self, z: f64) -> f64 {
        if self.as_normal().is_some() {
            return self.scale;
        }
        if let Some(Shape::Lognormal { sd }) = self.whole_shape() {
            return self.scale * sd * exp(sd * z);
        }
        if !z.is_finite() {
            return f64::NAN;
        }
        let ln_pdf = match &self.truncation {
            Some(truncation) => truncation.ln_pdf_at(Tail::of_normal(z)),
            None => self.shape.ln_pdf_at(Tail::of_normal(z)),
        };
        // No density means that the point has rounded to an end of the support, where it stays.
        if ln_pdf == f64::NEG_INFINITY { 0.0 } else { self.scale * exp(normal::ln_pdf(z) - ln_pdf) }
    }

    /// Infinite for a Fréchet variable with a shape of 1 or less.
    pub fn mean(&self) -> f64 {
        let whole = self.location + self.scale * self.shape.mean();
        if self.shares_moment(whole) { whole } else { self.truncated_moments().0 }
    }

    /// Infinite for a Fréchet variable with a shape of 2 or less.
    pub fn sd(&self) -> f64 {
        let whole = self.scale * self.shape.sd();
        if self.shares_moment(whole) { whole } else { self.truncated_moments().1 }
    }

    /// The same family with these moments, keeping its location or limits. A family that has no shape to
    /// adjust, and a truncated variable, is shifted and scaled instead.
    pub fn with_moments(&self, mean: f64, sd: f64) -> Option<Self> {
        let mut parameters = vec![(Parameter::Mean, mean), (Parameter::Sd, sd)];
        let fit =
            if self.is_truncated() { MomentFit::ShiftAndScale } else { self.family.definition().moment_fit };
        match fit {
            MomentFit::KeepZero if self.location == 0.0 => {}
            MomentFit::ShiftAndScale | MomentFit::KeepZero => return self.shifted_and_scaled(mean, sd),
            MomentFit::KeepLocation => parameters.push((Parameter::Location, self.location)),
            MomentFit::KeepLimits => {
                parameters.extend([(Parameter::Min, self.lower), (Parameter::Max, self.upper)]);
            }
        }
        Self::new(self.family, &parameters).ok().or_else(|| self.shifted_and_scaled(mean, sd))
    }

    /// Points `(z, x)` with `z` a multiple of `step`, as far out as adds to the variance. With weights
    /// `step·φ(z)` they are the trapezoid rule, which converges geometrically for a smooth `at_normal`.
    ///
    /// L. N. Trefethen and J. A. C. Weideman (2014), "The exponentially convergent trapezoidal rule", SIAM
    /// Review 56(3), 385–458.
    pub fn normal_grid(&self, step: f64) -> Vec<(f64, f64)> {
        let median = self.at_normal(0.0);
        let spread = self.at_normal(1.0) - self.at_normal(-1.0);
        let mut points = vec![(0.0, median)];
        for step in [-step, step] {
            for z in (1..).map(|i| f64::from(i) * step).take_while(|z| z.abs() < GRID_GREATEST_Z) {
                let x = self.at_normal(z);
                points.push((z, x));
                if z.abs() > GRID_LEAST_Z
                    && (x - median).abs() * sqrt(normal::pdf(z)) <= GRID_NEGLIGIBLE * spread
                {
                    break;
                }
            }
        }
        points
    }

    /// Whether a moment of the parent is the variable's too: only an upper cut makes an infinite one finite.
    fn shares_moment(&self, moment: f64) -> bool {
        self.truncation.is_none() || (moment.is_infinite() && self.upper.is_infinite())
    }

    fn truncated_moments(&self) -> (f64, f64) {
        *self.truncated_moments.get_or_init(|| {
            let grid = self.normal_grid(MOMENT_STEP);
            let median = grid[0].1;
            let (mut first, mut second) = (0.0, 0.0);
            for (z, x) in grid {
                let deviation = (x - median) / self.scale;
                let weighted = MOMENT_STEP * normal::pdf(z) * deviation;
                first += weighted;
                second += weighted * deviation;
            }
            let variance = if second.is_finite() { second - first * first } else { f64::INFINITY };
            (median + self.scale * first, self.scale * sqrt(variance))
        })
    }

    fn shifted_and_scaled(&self, mean: f64, sd: f64) -> Option<Self> {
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

    /// The shape of `(upper − x) / scale`, for a bounded variable whose upper end is the nearer to zero. Doubles
    /// are denser at that end, so distances are measured from it.
    fn mirror(&self) -> Option<Shape> {
        if self.upper.abs() >= self.lower.abs() {
            return None;
        }
        match self.whole_shape()?.support() {
            Support::UnitInterval { mirror } => Some(mirror),
            Support::Real | Support::Positive => None,
        }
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
