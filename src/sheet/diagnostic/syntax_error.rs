//! What the parser can report, as data. The words are in `wording.rs`.

use super::{Cause, Severity};
use crate::sheet::{Function, Measure};

/// A syntax error, or a warning about text that is valid but is probably not what was meant.
/// Each `String` is text from the sheet, as it is to be quoted.
#[derive(Clone, Debug, PartialEq)]
pub enum SyntaxError {
    // Limits.
    SheetTooLarge {
        bytes: usize,
        limit: usize,
    },
    NestedTooDeep {
        limit: usize,
    },
    UnitTooLarge,
    SampleCountOutOfRange {
        limit: f64,
    },
    SeedTooLarge,

    // A token other than the one that the grammar needs, with no likelier explanation.
    Unexpected {
        expected: Expected,
        found: String,
    },
    UnexpectedWordAfterValue {
        expected: Expected,
        found: String,
    },
    UnexpectedEnd(Expected),
    MissingValue {
        after: String,
    },
    MissingKeyword(Keyword),

    // Punctuation.
    UnclosedBracket,
    UnopenedBracket,
    UnclosedQuote,
    UnclosedLabel,
    /// `[a + b]*c` or `{a + b}*c`
    WrongBrackets,
    /// `// note` or `% note`
    WrongCommentMark,
    TrailingSeparator(String),
    TrailingFullStop,
    SemicolonInList,
    StrayCharacter(String),

    // Numbers.
    /// `15,000` or `0,35`
    CommaInNumber {
        written: String,
        is_thousands: bool,
    },
    /// `max(a, 1,5)`
    SuspectComma {
        written: String,
    },
    SecondDecimalPoint,
    AdjacentNumbers,
    /// `1-1/2 in`
    HyphenInMixedNumber,
    /// `12*10-6`
    ExponentNotRaised,
    Infinity,

    // Operators.
    /// `2 pi`
    MissingStar {
        left: String,
        right: String,
    },
    LetterXAsTimes,
    AbsoluteValueBars,
    Ampersand,
    /// `=>`, where `sign` is `>`.
    ReversedComparison {
        sign: String,
    },
    EqualsInCondition,
    NotEqualInCondition,

    // Functions.
    UnknownFunction {
        name: String,
        hint: Option<FunctionHint>,
    },
    AmbiguousLog,
    WrongArgumentCount {
        function: Function,
        found: usize,
    },
    /// `sqrt x`
    FunctionWithoutBrackets {
        function: Function,
        written: String,
    },
    /// `sin^2(x)`
    PowerBeforeBrackets(Function),

    // Units.
    UnknownUnit {
        written: String,
        possible: Vec<&'static str>,
    },
    ExpectedUnit,
    NoUnitInSquareBrackets,
    UnitWithoutNumber,
    /// `F/A MPa`. Where it ends a definition, `-> MPa` was probably meant.
    UnitAfterFormula {
        symbol: String,
        ends_definition: bool,
    },
    /// `kN / m`
    SpaceInUnit,
    /// `kN m`
    SpaceBetweenUnits {
        joined: String,
    },
    /// `N.m`
    DotInUnit,
    InchMark,
    FootMark,
    /// `5 ft 6 in`
    FeetAndInches,
    /// `2m`, in a sheet that defines `m`.
    UnitOrName {
        number: String,
        clash: Box<NameClash>,
    },
    /// `2 m`, in a sheet that defines `m`.
    UnitHidesName(Box<NameClash>),
    /// `1/2 mm`
    UnitInDivisor {
        dividend: String,
        divisor: String,
    },
    /// `10 mm ^ 2`
    PowerOfWholeQuantity {
        quantity: String,
    },

    // Random variables.
    /// `S = 250 ± 20`
    AmbiguousPlusMinus,
    /// `d = 20 +0.05/-0.02`
    SizeWithLimits,
    /// `(3 +0.3/-0.1) mm`
    ToleranceAsArithmetic(String),
    PlusMinusInFormula,
    /// `Tolerance(20, ±0.1)`
    PlusMinusBeforeValue,
    DistributionInFormula {
        family: String,
    },
    DistributionAfterEquals {
        name: String,
    },
    MissingDistribution,
    TextAfterDistribution,

    // The form of a line.
    UnknownLine,
    UnknownKeyword {
        written: String,
        nearest: &'static str,
    },
    /// `title` or `note`, without its colon.
    MissingColon {
        keyword: String,
    },
    /// `d 10 mm`
    MissingDefinitionSign {
        is_random: bool,
    },
    SecondEquals,
    SpaceInName,
    /// `f(x) = …`
    FunctionDefinition,
    FormulaBeforeEquals,
    ComparisonOutsideFail,
    UnquotedLabel,
    UnknownsWithoutComma,
    EquationWithoutRightSide,
    SettingNotWhole(Setting),

    // `find`.
    MissingMinOrMax,
    StepAndAmong,
    UnknownMeasure,
    /// `pf >= 1e-4`
    WrongTargetComparison {
        measure: Measure,
        written: String,
    },
    MissingTargetComparison(Measure),
}

impl Cause for SyntaxError {
    fn severity(&self) -> Severity {
        let is_warning = matches!(
            self,
            Self::SuspectComma { .. }
                | Self::ExponentNotRaised
                | Self::ToleranceAsArithmetic(_)
                | Self::UnitHidesName(_)
                | Self::UnitInDivisor { .. }
                | Self::PowerOfWholeQuantity { .. }
        );
        if is_warning { Severity::Warning } else { Severity::Error }
    }
}

/// What the grammar needs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Value,
    CloseBracket,
    CloseSquare,
    Equals,
    EndOfLine,
    Keyword(Keyword),
    NameOfUnknown,
    NameToPlotOver,
    NameToFind,
    /// The next part of `correlation(a, b) =`.
    CorrelationPart,
    FigureColon,
    FigureName,
    SettingColon(Setting),
    Choice(Setting),
}

/// A word that a line cannot do without, after the one that starts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    When,
    Over,
    Between,
    And,
    For,
}

impl Keyword {
    pub fn word(self) -> &'static str {
        match self {
            Self::When => "when",
            Self::Over => "over",
            Self::Between => "between",
            Self::And => "and",
            Self::For => "for",
        }
    }
}

/// A line that sets a whole number, or makes a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Samples,
    Seed,
    Method,
    Modes,
}

/// What to write in place of a function that does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionHint {
    Nearest(Function),
    ReciprocalOf(Function),
    PowerOperator,
    RootOrSquare,
    AngleUnit,
    RoundWithFloor,
}

/// A word in a unit that is also a name in the sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameClash {
    pub name: String,
    /// What the word means as a unit: "metres".
    pub meaning: &'static str,
    /// The whole unit that holds the word.
    pub symbol: String,
}
