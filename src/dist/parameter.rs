//! The parameters of distributions: their names and their units.

use strum::VariantArray;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Parameter {
    Mean,
    Sd,
    /// The coefficient of variation, `sd / |mean|`.
    Cov,
    LogMean,
    LogSd,
    Location,
    Scale,
    Shape,
    Rate,
    Min,
    Mode,
    Max,
    Alpha,
    Beta,
    Nominal,
    PlusMinus,
}

/// The unit that a parameter has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The variable's own.
    Unit,
    /// The inverse of the variable's.
    Inverse,
    /// Dimensionless.
    Number,
}

impl Parameter {
    pub const ALL: [Self; Self::VARIANTS.len()] = *Self::VARIANTS.first_chunk().unwrap();

    pub fn name(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Sd => "sd",
            Self::Cov => "cov",
            Self::LogMean => "log_mean",
            Self::LogSd => "log_sd",
            Self::Location => "location",
            Self::Scale => "scale",
            Self::Shape => "shape",
            Self::Rate => "rate",
            Self::Min => "min",
            Self::Mode => "mode",
            Self::Max => "max",
            Self::Alpha => "alpha",
            Self::Beta => "beta",
            Self::Nominal => "nominal",
            Self::PlusMinus => "plus_minus",
        }
    }

    /// In any case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|parameter| parameter.name().eq_ignore_ascii_case(name))
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Cov | Self::LogMean | Self::LogSd | Self::Shape | Self::Alpha | Self::Beta => Kind::Number,
            Self::Rate => Kind::Inverse,
            Self::Mean
            | Self::Sd
            | Self::Location
            | Self::Scale
            | Self::Min
            | Self::Mode
            | Self::Max
            | Self::Nominal
            | Self::PlusMinus => Kind::Unit,
        }
    }

    /// The place that this fills in one of a family's forms: `cov` fills that of `sd`.
    pub(super) fn role(self) -> Self {
        if self == Self::Cov { Self::Sd } else { self }
    }
}
