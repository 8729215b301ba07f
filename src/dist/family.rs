//! The families that a sheet can name, and the parameters that each takes.

use super::parameter::Parameter::{self, *};
use super::parameter::{Given, ParameterError};
use super::shape::{self, Placed};
use super::{beta, gamma, gumbel, lognormal, triangular, uniform, weibull};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Normal,
    Lognormal,
    Gumbel,
    GumbelMin,
    Weibull,
    Frechet,
    Gamma,
    Exponential,
    Rayleigh,
    Uniform,
    Triangular,
    Beta,
    Tolerance,
}

impl Family {
    pub const ALL: [Self; 13] = [
        Self::Normal,
        Self::Lognormal,
        Self::Gumbel,
        Self::GumbelMin,
        Self::Weibull,
        Self::Frechet,
        Self::Gamma,
        Self::Exponential,
        Self::Rayleigh,
        Self::Uniform,
        Self::Triangular,
        Self::Beta,
        Self::Tolerance,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "Normal",
            Self::Lognormal => "Lognormal",
            Self::Gumbel => "Gumbel",
            Self::GumbelMin => "GumbelMin",
            Self::Weibull => "Weibull",
            Self::Frechet => "Frechet",
            Self::Gamma => "Gamma",
            Self::Exponential => "Exponential",
            Self::Rayleigh => "Rayleigh",
            Self::Uniform => "Uniform",
            Self::Triangular => "Triangular",
            Self::Beta => "Beta",
            Self::Tolerance => "Tolerance",
        }
    }

    /// In any case, and with or without Fréchet's accent. `N` is the textbooks' normal.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = if name.eq_ignore_ascii_case("N") { "Normal" } else { name }.replace(['é', 'É'], "e");
        Self::ALL.into_iter().find(|family| family.name().eq_ignore_ascii_case(&name))
    }

    /// The sets of parameters that define a member, the usual one first. `cov` may stand for `sd` in any.
    pub fn forms(self) -> &'static [&'static [Parameter]] {
        match self {
            Self::Normal => &[&[Mean, Sd]],
            Self::Lognormal => &[&[Mean, Sd], &[LogMean, LogSd]],
            Self::Gumbel | Self::GumbelMin => &[&[Mean, Sd], &[Location, Scale]],
            Self::Weibull | Self::Frechet | Self::Gamma => &[&[Mean, Sd], &[Shape, Scale]],
            Self::Exponential => &[&[Mean], &[Rate]],
            Self::Rayleigh => &[&[Mean], &[Scale]],
            Self::Uniform => &[&[Min, Max], &[Mean, Sd]],
            Self::Triangular => &[&[Min, Mode, Max]],
            Self::Beta => &[&[Mean, Sd, Min, Max], &[Alpha, Beta, Min, Max]],
            Self::Tolerance => &[&[Nominal, PlusMinus]],
        }
    }

    /// What unnamed parameters mean, in order. `None` where books disagree.
    pub fn unnamed(self) -> Option<&'static [Parameter]> {
        matches!(self, Self::Normal | Self::Uniform | Self::Triangular | Self::Tolerance)
            .then(|| self.forms()[0])
    }

    /// The parameters that may be added to any form. Here `min` and `max` truncate.
    pub fn optional(self) -> &'static [Parameter] {
        match self {
            Self::Uniform | Self::Triangular | Self::Beta => &[],
            Self::Weibull | Self::Frechet | Self::Gamma | Self::Exponential => &[Location, Min, Max],
            _ => &[Min, Max],
        }
    }

    pub fn accepts(self, parameter: Parameter) -> bool {
        self.optional().contains(&parameter)
            || self.forms().iter().any(|form| form.contains(&parameter.role()))
    }

    /// The forms as a sheet writes them: "`mean=, sd=` or `shape=, scale=`".
    pub fn usage(self) -> String {
        let written = |form: &&[Parameter]| {
            let names: Vec<&str> = form.iter().map(|parameter| parameter.name()).collect();
            format!("`{}=`", names.join("=, "))
        };
        self.forms().iter().map(written).collect::<Vec<_>>().join(" or ")
    }

    pub(super) fn place(self, given: &Given) -> Result<Placed, ParameterError> {
        match self {
            Self::Normal => Ok((shape::Shape::Normal, given.value(Mean), given.sd()?)),
            Self::Tolerance => {
                Ok((shape::Shape::Normal, given.value(Nominal), given.positive(PlusMinus)? / 3.0))
            }
            Self::Lognormal => lognormal::place(given),
            Self::Gumbel => gumbel::place(shape::Shape::Gumbel, given),
            Self::GumbelMin => gumbel::place(shape::Shape::GumbelMin, given),
            Self::Weibull | Self::Frechet => weibull::place(given),
            Self::Exponential => weibull::place_exponential(given),
            Self::Rayleigh => weibull::place_rayleigh(given),
            Self::Gamma => gamma::place(given),
            Self::Uniform => uniform::place(given),
            Self::Triangular => triangular::place(given),
            Self::Beta => beta::place(given),
        }
    }
}
