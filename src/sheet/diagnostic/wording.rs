//! The words of each syntax error: whole sentences, with text from the sheet between backticks.

use std::fmt::{self, Display, Formatter};

use super::{Expected, FunctionHint, Keyword, NameClash, Setting, SyntaxError};
use crate::sheet::{Measure, excerpt};
use crate::units::plain;

const FIND_EXAMPLE: &str = "find min d for pf <= 1e-4";

// One message an arm: rustfmt would spread most of them over three lines.
#[rustfmt::skip]
impl Display for SyntaxError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::SheetTooLarge { bytes, limit } => write!(f,
                "This sheet is too large: it has {} kB of text, and the limit is {} kB.",
                bytes.div_ceil(1024), limit / 1024),
            Self::NestedTooDeep { limit } => write!(f,
                "This formula is nested too deep: the limit is {limit} levels. Give some of its parts names."),
            Self::UnitTooLarge => f.write_str("This unit is too long, or its power too large."),
            Self::SampleCountOutOfRange { limit } => write!(f,
                "The number of samples must be at least 1, and the limit is {}.", plain(*limit, 3)),
            Self::SeedTooLarge => f.write_str("This seed is too large: use at most 19 digits."),

            Self::Unexpected { expected, found } => write!(f, "Expected {expected} here, not `{found}`."),
            Self::UnexpectedWordAfterValue { expected, found } => write!(f,
                "Expected an operator or {expected} here, not `{found}`."),
            Self::UnexpectedEnd(expected) => write!(f, "The line ends too soon: expected {expected}."),
            Self::MissingValue { after } => write!(f, "A value is missing after `{after}`."),
            Self::MissingKeyword(keyword) => write!(f,
                "Expected `{}` here, as in `{}`.", keyword.word(), keyword.example()),

            Self::UnclosedBracket => f.write_str("This bracket is never closed."),
            Self::UnopenedBracket => f.write_str("This bracket closes nothing."),
            Self::UnclosedQuote => f.write_str("This quote is never closed."),
            Self::UnclosedLabel => f.write_str("This label's quote is never closed."),
            Self::WrongBrackets => f.write_str(
                "Group with round brackets. Square ones hold a unit, as in `12e-6 [1/K]`."),
            Self::WrongCommentMark => f.write_str("A comment starts with `#`."),
            Self::TrailingSeparator(mark) => write!(f, "A line needs no `{mark}` at its end."),
            Self::TrailingFullStop => f.write_str("A line needs no full stop."),
            Self::SemicolonInList => f.write_str("Separate values with a comma, not a semicolon."),
            Self::StrayCharacter(shown) => write!(f, "`{shown}` has no meaning in a sheet, outside a comment."),

            Self::CommaInNumber { written, is_thousands } => {
                let (rule, mark) = if *is_thousands {
                    ("with no thousands separator", "")
                } else {
                    ("with a decimal point, not a decimal comma", ".")
                };
                write!(f,
                    "The comma in `{written}` splits it apart, as a comma only separates values. \
                     Write numbers {rule}: `{}`.", written.replace(',', mark))
            }
            Self::SuspectComma { written } => write!(f,
                "The comma in `{written}` is read as separating two values."),
            Self::SecondDecimalPoint => f.write_str(
                "A number has at most one decimal point, and no thousands separators."),
            Self::AdjacentNumbers => f.write_str("Two numbers stand side by side. A number holds no spaces."),
            Self::HyphenInMixedNumber => f.write_str(
                "A hyphen is a minus. A mixed number is written `1 1/2 in`."),
            Self::ExponentNotRaised => f.write_str("This subtracts. A power of ten is written `10^-6`."),
            Self::Infinity => f.write_str("A value must be finite. To leave a side open, leave its limit out."),

            Self::MissingStar { left, right } => write!(f,
                "A multiplication needs its `*`: write `{left}*{right}`."),
            Self::LetterXAsTimes => f.write_str("Multiply with `*`, not the letter x."),
            Self::AbsoluteValueBars => f.write_str("An absolute value is written `abs(x)`."),
            Self::Ampersand => f.write_str("Join conditions with `and`."),
            Self::ReversedComparison { sign } => write!(f, "This comparison is written `{sign}=`."),
            Self::EqualsInCondition => f.write_str(
                "A condition compares with `>`, `<`, `>=` or `<=`, not with `=`."),
            Self::NotEqualInCondition => f.write_str("A condition compares with `>`, `<`, `>=` or `<=`."),

            Self::UnknownFunction { name, hint } => {
                write!(f, "There is no function `{name}`.")?;
                hint.map_or(Ok(()), |hint| write!(f, " {hint}"))
            }
            Self::AmbiguousLog => f.write_str(
                "`log` is ambiguous: write `ln` for the natural logarithm, or `log10` for base 10."),
            Self::WrongArgumentCount { function, found } => write!(f,
                "`{}` takes {}, as in `{}`, but has {found}.",
                function.name(), arguments(function.arity()), function.signature()),
            Self::FunctionWithoutBrackets { function, written } => write!(f,
                "`{written}` is a function, and needs brackets: `{}`.", function.signature()),
            Self::PowerBeforeBrackets(function) => write!(f,
                "A function's power goes after its brackets, `{}^2`. Inverses are `asin`, `acos` and `atan`.",
                function.signature()),

            Self::UnknownUnit { written, possible } if possible.is_empty() => write!(f,
                "`{written}` is not a unit that Pfail knows, nor a name in this sheet. A comment starts with `#`."),
            Self::UnknownUnit { written, possible } => write!(f,
                "`{written}` is not a unit that Pfail knows. Did you mean `{}`?", possible.join("` or `")),
            Self::ExpectedUnit => f.write_str("Expected a unit here, such as `MPa` or `kN*m`."),
            Self::NoUnitInSquareBrackets => f.write_str(
                "Square brackets hold a unit, as in `12e-6 [1/K]`. Group with round ones."),
            Self::UnitWithoutNumber => f.write_str("A unit needs a number before it."),
            Self::UnitAfterFormula { symbol, ends_definition } => {
                write!(f, "`{symbol}` is a unit, which goes after a number. A formula works out its own unit")?;
                if *ends_definition {
                    write!(f, ": `-> {symbol}` chooses the one to show it in")?;
                }
                f.write_str(".")
            }
            Self::SpaceInUnit => f.write_str("A unit holds no spaces."),
            Self::SpaceBetweenUnits { joined } => write!(f, "A unit holds no spaces: write `{joined}`."),
            Self::DotInUnit => f.write_str("Units are multiplied with `*`, as in `N*m`."),
            Self::InchMark => f.write_str("Inches are written `in`."),
            Self::FootMark => f.write_str("Feet are written `ft`, and a number holds no separators."),
            Self::FeetAndInches => f.write_str("Feet and inches are a sum: `(5 ft + 6 in)`."),
            Self::UnitOrName { number, clash } => {
                let NameClash { name, meaning, symbol } = &**clash;
                write!(f,
                    "`{number}{name}` could mean {number} times your `{name}`, or the unit, {meaning}. \
                     Write `{number}*{name}` for the product, or `{number} [{symbol}]` for the unit.")
            }
            Self::UnitHidesName(clash) => {
                let NameClash { name, meaning, symbol } = &**clash;
                write!(f,
                    "`{name}` is read here as the unit, {meaning}, not as your own `{name}`. \
                     Square brackets say that you mean the unit: `[{}]`.", excerpt(symbol))
            }
            Self::UnitInDivisor { dividend, divisor } => write!(f,
                "A unit binds to its number first, so this is {dividend} divided by `{divisor}`."),
            Self::PowerOfWholeQuantity { quantity } => write!(f,
                "A unit holds no spaces, so this is a power of all of `{quantity}`."),

            Self::AmbiguousPlusMinus => f.write_str(
                "`±` can mean one standard deviation, as in `Normal(mean, sd)`, or a drawing tolerance of \
                 three, as in `Tolerance(nominal, plus_minus)`. Say which."),
            Self::SizeWithLimits => f.write_str("A size with limits is a random variable. Say how it scatters."),
            Self::ToleranceAsArithmetic(written) => write!(f,
                "`{written}` looks like a size with a tolerance, but is read as arithmetic. A size with limits is a \
                 random variable: say how it scatters."),
            Self::PlusMinusInFormula => f.write_str(
                "A value with scatter needs a line of its own, such as `X ~ Normal(250, 20)`."),
            Self::PlusMinusBeforeValue => f.write_str("Give the size alone, with no `±`."),
            Self::DistributionInFormula { family } => write!(f,
                "A distribution needs a line of its own, `X ~ {family}(…)`. Then use `X` here."),
            Self::DistributionAfterEquals { name } => write!(f,
                "A random variable is defined with `~`, not `=`: `{name} ~ …`."),
            Self::MissingDistribution => f.write_str(
                "After `~` comes a distribution, such as `Normal(250, 20) MPa`. A constant or a formula is \
                 defined with `=`."),
            Self::TextAfterDistribution => f.write_str(
                "Only a unit may follow a distribution. Give the variable this line, and use it in a formula \
                 on another."),

            Self::UnknownLine => f.write_str(
                "This line is not a definition (`d = 10 mm`, `F ~ Normal(4, 0.5) kN`), a `fail` or a `find`."),
            Self::UnknownKeyword { written, nearest } => write!(f,
                "No line starts with `{written}`. Did you mean `{nearest}`?"),
            Self::MissingColon { keyword } => write!(f, "`{keyword}` needs a colon after it."),
            Self::MissingDefinitionSign { is_random } => write!(f,
                "A definition needs `{}` after its name.", if *is_random { '~' } else { '=' }),
            Self::SecondEquals => f.write_str(
                "A line defines one name, with one `=`. Pfail works out the value."),
            Self::SpaceInName => f.write_str("A name is one word: letters, digits and `_`."),
            Self::FunctionDefinition => f.write_str(
                "A sheet has no functions of its own. Define the name alone, and its argument as a constant."),
            Self::FormulaBeforeEquals => f.write_str(
                "Only a name can stand before `=`: a letter, then letters, digits and `_`. To solve for a \
                 name, list it as `unknown` and start this line with `equation:`."),
            Self::ComparisonOutsideFail => f.write_str(
                "A comparison belongs in a failure mode: `fail when stress > strength`."),
            Self::UnquotedLabel => f.write_str("A failure mode's label goes in double quotes."),
            Self::UnknownsWithoutComma => f.write_str("Unknowns are listed as in `unknown F_A, F_B -> kN`."),
            Self::EquationWithoutRightSide => f.write_str("An equation needs `=` and a right side."),
            Self::SettingNotWhole(setting) => write!(f,
                "This must be a whole number, zero or more, as in `{}`.", setting.example()),

            Self::MissingMinOrMax => write!(f, "Say which to find, `min` or `max`, as in `{FIND_EXAMPLE}`."),
            Self::StepAndAmong => f.write_str("A `find` takes one `step` or one `among`, not both."),
            Self::UnknownMeasure => f.write_str(
                "The target is written `pf <= 1e-4`, `reliability >= 99.99%` or `beta >= 3.7`."),
            Self::WrongTargetComparison { measure, written } => {
                let (sign, bound) = target_comparison(*measure);
                write!(f, "A target asks for `{written}` to be {bound} some value: use `{sign}`.")
            }
            Self::MissingTargetComparison(measure) => write!(f,
                "Expected `{}` and the target's value here.", target_comparison(*measure).0),
        }
    }
}

impl Display for Expected {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Value => "a value",
            Self::CloseBracket => "`)`",
            Self::CloseSquare => "`]`",
            Self::Equals => "`=`",
            Self::EndOfLine => "the end of the line",
            Self::Keyword(keyword) => return write!(f, "`{}`", keyword.word()),
            Self::NameOfUnknown => "the name of an unknown, as in `unknown F_A, F_B -> kN`",
            Self::NameToPlotOver => "the constant to plot over",
            Self::NameToFind => "the name of the constant to find",
            Self::CorrelationPart => "the form `correlation(a, b) = 0.3`",
            Self::FigureColon => "`:`, as in `figure: bell-crank`",
            Self::FigureName => "a drawing's name, as in `figure: bell-crank`",
            Self::Choice(setting) => return write!(f, "a word, as in `{}`", setting.example()),
            Self::SettingColon(setting) => return write!(f, "`:`, as in `{}`", setting.example()),
        })
    }
}

impl Display for FunctionHint {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nearest(function) => write!(f, "Did you mean `{}`?", function.name()),
            Self::ReciprocalOf(function) => write!(f, "Write `1/{}(…)`.", function.name()),
            Self::PowerOperator => f.write_str("Write a power as `a^b`."),
            Self::RootOrSquare => f.write_str("A square root is `sqrt(x)`, and a square is `x^2`."),
            Self::AngleUnit => f.write_str("Give the angle its unit, as in `sin(30 deg)`."),
            Self::RoundWithFloor => f.write_str("Write `floor(x + 0.5)`."),
        }
    }
}

impl Keyword {
    fn example(self) -> &'static str {
        match self {
            Self::When => "fail when stress > strength",
            Self::Over | Self::Between => "plot M over x between 0 and L",
            Self::And => "between 10 mm and 50 mm",
            Self::For => FIND_EXAMPLE,
        }
    }
}

impl Setting {
    fn example(self) -> &'static str {
        match self {
            Self::Samples => "samples: 1e7",
            Self::Seed => "seed: 1",
            Self::Method => "method: form",
            Self::Modes => "modes: alternatives",
        }
    }
}

/// The sign that a target in this measure takes, and that sign in words.
fn target_comparison(measure: Measure) -> (&'static str, &'static str) {
    match measure {
        Measure::Pf => ("<=", "at most"),
        Measure::Reliability | Measure::Beta => (">=", "at least"),
    }
}

fn arguments(arity: Option<usize>) -> String {
    match arity {
        None => "one argument or more".into(),
        Some(1) => "one argument".into(),
        Some(2) => "two arguments".into(),
        Some(3) => "three arguments".into(),
        Some(count) => format!("{count} arguments"),
    }
}
