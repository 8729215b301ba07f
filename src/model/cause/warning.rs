//! What is valid, but most likely does not say what was meant.

use derive_more::Display;

use super::PercentAsShare;
use crate::gallery::FIGURES;
use crate::units::{Unit, number};

#[derive(Clone, Debug, PartialEq, Display)]
pub enum Warning {
    Conversion(Conversion),
    #[display(
        "`{formula}` has no unit, so it is an angle of {} radians. For degrees, {}.",
        number(*size, 4),
        if *is_random { "put `deg` after its distribution".into() } else { format!("write `{} deg`", number(*size, 4)) }
    )]
    BareAngle {
        formula: String,
        size: f64,
        is_random: bool,
    },
    #[display(
        "`{formula}` is already an angle, so `{unit}` converts it a second time. `->` chooses the unit to show."
    )]
    SecondAngleUnit {
        formula: String,
        unit: String,
    },
    #[display(
        "This mixes the temperature scales {}. Temperatures are read as differences, so 50 degC is 50 K, not \
         323.15 K. Write them all on one scale, and absolute temperatures in K.",
        scales.join(" and ")
    )]
    MixedTemperatureScales {
        scales: Vec<&'static str>,
        compares_reading: bool,
    },
    #[display(
        "This formula needs an absolute temperature, but `{formula}` is not in kelvins, and nothing adds the {shift} \
         for you. If it is a difference of temperatures, write it in `K`."
    )]
    NotAbsolute {
        formula: String,
        shift: String,
    },
    /// `value` is that of a number. A variable has none.
    #[display(
        "`{bare}` has no unit, so it is {}{}, while `{other}` is in `{}`.",
        if *is_angle { "in radians" } else { "a plain number" },
        value.map_or(String::new(), |value| format!(" and means {}", unit.show(value, 4))),
        unit.symbol
    )]
    BareNumber {
        bare: String,
        other: String,
        unit: Box<Unit>,
        value: Option<f64>,
        is_angle: bool,
    },
    #[display("A power comes before a division, so `^{_0}` is not a root. A root needs brackets: `^({_0})`.")]
    RootWithoutBrackets(String),
    #[display("`mPa` is a thousandth of a pascal. A megapascal is `MPa`.")]
    Millipascals,
    #[display("Nothing uses `{_0}`, so it has no effect on the answer.")]
    Unused(String),
    #[display("This `%` belongs to the exponent, not to the power of ten.")]
    PercentInExponent,
    #[display("`e` is not defined in this sheet, so it is Euler's number, 2.718. Write `exp(1)` to say so.")]
    EulersNumber,
    #[display("This defines a constant that nothing uses. The setting is written `{_0}: …`.")]
    SettingAsConstant(String),
    #[display(
        "There is no drawing `{_0}`. The drawings are {}.",
        FIGURES.iter().map(|figure| figure.0).collect::<Vec<_>>().join(", ")
    )]
    UnknownFigure(String),
    #[display("`{bare}` has no unit, so it takes that of `{name}`, not `{unit}`.")]
    UnitOfLastValue {
        bare: String,
        name: String,
        unit: String,
    },
    #[display(
        "`{square}` is read as the variance, as in a textbook's N(mean, variance), so the standard deviation is \
         {base}. If you meant `{square}` as the standard deviation, write `sd={square}`."
    )]
    SquareAsVariance {
        square: String,
        base: String,
    },
    #[display("`{_0}` has no unit, so it is in radians.")]
    ParameterInRadians(String),
    #[display("`cov={_0}` is a standard deviation of {_0} times the mean.")]
    HugeCov(String),
    #[display(
        "`{formula}` is a plain number, not in the unit of `{centre}`. To give it one, put the unit after the bracket."
    )]
    BareScatter {
        formula: String,
        centre: String,
    },
    PercentAsShare(PercentAsShare),
    #[display(
        "`{_0}` is read as the standard deviation, in the variable's unit, so there is almost no scatter."
    )]
    CovAsSd(String),
    #[display(
        "`{name}` is read as a plain number. Its comment says that it is in `{unit}`, but a comment sets no unit."
    )]
    UnitInComment {
        name: String,
        unit: &'static str,
    },
    #[display("`{_0}` cannot be beyond both of these limits at once, so this condition never holds.")]
    NeverBoth(String),
    #[display(
        "`{_0}` can shrink to nothing. Past that its power is positive again, so a part that is gone may count as \
         safe. To fail it, add `or {_0} <= 0` to the mode."
    )]
    SquaredSize(String),
}

impl Warning {
    pub fn is_doubt(&self) -> bool {
        match self {
            Self::Conversion(_)
            | Self::BareAngle { .. }
            | Self::SecondAngleUnit { .. }
            | Self::ParameterInRadians(_)
            | Self::NotAbsolute { .. }
            | Self::BareNumber { .. }
            | Self::Millipascals
            | Self::CovAsSd(_)
            | Self::UnitInComment { .. }
            | Self::NeverBoth(_)
            | Self::BareScatter { .. } => true,
            Self::MixedTemperatureScales { compares_reading, .. } => *compares_reading,
            Self::RootWithoutBrackets(_)
            | Self::Unused(_)
            | Self::PercentInExponent
            | Self::EulersNumber
            | Self::SettingAsConstant(_)
            | Self::UnknownFigure(_)
            | Self::UnitOfLastValue { .. }
            | Self::SquareAsVariance { .. }
            | Self::HugeCov(_)
            | Self::SquaredSize(_)
            | Self::PercentAsShare(_) => false,
        }
    }
}

/// A change of unit that is missing or is made twice, and that dimensions cannot show.
#[derive(Clone, Copy, Debug, PartialEq, Display)]
pub enum Conversion {
    #[display(
        "This takes radians for cycles, and is out by 2π: `rpm`, `rev` and `sqrt(k/m)` count radians, but `Hz` and \
         a life count cycles. Divide by `1 rev` to get cycles, or multiply by it to get radians."
    )]
    RadiansForCycles,
    #[display(
        "A speed in `rpm` is already an angular speed, with its 2π and its 60: 60 rpm is 6.283 rad/s. Write the \
         torque as `H/n` and the rim speed as `n*d/2`; `n / 1 rev` counts turns."
    )]
    RpmTimesPi,
    #[display(
        "This speed is in `Hz`, which counts cycles and has no 2π, but this formula needs radians a second. \
         Write the speed in `rpm`, or multiply it by `1 rev`. For an energy in each cycle, write that in `J`."
    )]
    HertzForRadians,
    #[display("`180/pi` converts this angle a second time. Leave it out: `-> deg` shows degrees.")]
    ToDegreesTwice,
    #[display("This angle has a unit, so it needs no `pi/180`: that converts it a second time.")]
    ToRadiansTwice,
    #[display(
        "Units convert themselves, so a factor that converts them does it a second time. Leave the number out, or \
         give it a name if it is no conversion."
    )]
    FactorFromBook,
}
