//! The families that a sheet can name. Each one's names and parameters are a [`Definition`] in its own file.

use strum::VariantArray;

use super::error::ParameterError;
use super::given::Given;
use super::parameter::Parameter;
use super::shape::StandardForm;
use super::{beta, gamma, gumbel, lognormal, normal, triangular, uniform, weibull};

/// In the order in which menus and messages list them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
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

/// How a sheet writes a family, and how its parameters give a distribution.
pub(super) struct Definition {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The sets of parameters that define a member, the usual one first. `cov` may stand for `sd` in any.
    pub forms: &'static [&'static [Parameter]],
    /// Whether the first form may be written without names. Not where textbooks disagree on their meaning.
    pub allows_unnamed: bool,
    /// The parameters that may be added to any form. Here `min` and `max` truncate.
    pub optional: &'static [Parameter],
    pub moment_fit: MomentFit,
    /// Checks the values of one of the forms, and finds the shape, location and scale.
    pub standard_form: fn(&Given) -> Result<StandardForm, ParameterError>,
}

/// What stays fixed when a variable is given another mean and sd, as for a sensitivity. All but
/// `ShiftAndScale` need a form with `mean` and `sd`.
#[derive(Clone, Copy)]
pub(super) enum MomentFit {
    /// The shape stays as it is.
    ShiftAndScale,
    /// The support still starts at zero.
    KeepZero,
    /// The support still starts at `location`.
    KeepLocation,
    /// The support is still from `min` to `max`.
    KeepLimits,
}

impl Family {
    pub const ALL: [Self; Self::VARIANTS.len()] = *Self::VARIANTS.first_chunk().unwrap();

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Normal => &normal::NORMAL,
            Self::Lognormal => &lognormal::LOGNORMAL,
            Self::Gumbel => &gumbel::GUMBEL,
            Self::GumbelMin => &gumbel::GUMBEL_MIN,
            Self::Weibull => &weibull::WEIBULL,
            Self::Frechet => &weibull::FRECHET,
            Self::Gamma => &gamma::GAMMA,
            Self::Exponential => &weibull::EXPONENTIAL,
            Self::Rayleigh => &weibull::RAYLEIGH,
            Self::Uniform => &uniform::UNIFORM,
            Self::Triangular => &triangular::TRIANGULAR,
            Self::Beta => &beta::BETA,
            Self::Tolerance => &normal::TOLERANCE,
        }
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// Every name that may follow `~`.
    pub fn all_names() -> impl Iterator<Item = &'static str> {
        Self::ALL.into_iter().flat_map(Self::names)
    }

    /// The name, then any aliases.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name()).chain(self.definition().aliases.iter().copied())
    }

    /// From a name or an alias, in any case, and with or without Fréchet's accent.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.replace(['é', 'É'], "e");
        Self::ALL.into_iter().find(|family| family.names().any(|known| known.eq_ignore_ascii_case(&name)))
    }

    /// See [`Definition::forms`].
    pub fn forms(self) -> &'static [&'static [Parameter]] {
        self.definition().forms
    }

    /// What unnamed parameters mean, in order, if the family allows them.
    pub fn unnamed(self) -> Option<&'static [Parameter]> {
        self.definition().allows_unnamed.then(|| self.forms()[0])
    }

    /// See [`Definition::optional`].
    pub fn optional(self) -> &'static [Parameter] {
        self.definition().optional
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
}
