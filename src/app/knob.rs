//! The numbers of a sheet that sliders can move, and how far.

use crate::dist::{Family, Kind, Parameter};
use crate::sheet::edit::Literal;
use crate::sheet::{ExprId, Random, Sheet, Span, Statement};
use crate::units::number;

/// A slider has at least this many steps, so that a drag looks continuous.
const MIN_STEPS: f64 = 50.0;
/// A whole number with no unit is taken for a count from here up. A smaller one is as likely to be a factor.
const MIN_COUNT: f64 = 4.0;
/// A count's slider reaches at least this far each way, so that it has several stops.
const MIN_COUNT_TRAVEL: f64 = 3.0;
/// A mean's slider reaches at least this many sd each way, so that pf changes by orders of magnitude.
const MIN_MEAN_TRAVEL: f64 = 3.0;
/// It reaches at most this many sd each way, so that one step stays below half an sd.
const MAX_MEAN_TRAVEL: f64 = 12.0;

/// A number of the sheet that a slider can move.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Knob {
    pub name: String,
    /// `None` for a constant.
    pub parameter: Option<Parameter>,
    pub span: Span,
    pub value: f64,
    pub suffix: String,
    pub range: Range,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub step: f64,
}

impl Knob {
    pub fn label(&self) -> String {
        let name = &self.name;
        self.parameter.map_or_else(|| name.clone(), |parameter| format!("{} of {name}", parameter.name()))
    }

    pub fn shown(&self) -> String {
        number(self.value, 8) + &self.suffix
    }
}

/// Each argument's meaning, where it is clear, and its formula. That of `N(75, 6^2)` is the sd, 6.
pub fn arguments(sheet: &Sheet, random: &Random) -> Vec<(Option<Parameter>, ExprId)> {
    let (textbook, family) = (random.is_textbook(), Family::from_name(&random.family.text));
    let unnamed = family.and_then(Family::unnamed).unwrap_or_default();
    let described = random.arguments.iter().enumerate().map(|(index, argument)| {
        let Some(name) = &argument.name else {
            let is_plain = |base| sheet.literal(base).is_some_and(|literal| literal.1.is_none());
            let sd = sheet.square(argument.value).map(|square| square.0);
            let sd = sd
                .filter(|&base| index == 1 && family == Some(Family::Normal) && (textbook || is_plain(base)));
            let value = sd.map_or(argument.value, |sd| sheet.ungrouped(sd));
            return (unnamed.get(index).copied(), value);
        };
        (Parameter::from_name(&name.text), argument.value)
    });
    described.collect()
}

/// Whether this is `N(0, 1)`, whose second number becomes ambiguous unless an edit also squares it.
pub fn has_bare_variance(random: &Random, index: usize, value: ExprId) -> bool {
    let argument = &random.arguments[index];
    index == 1 && random.is_textbook() && argument.name.is_none() && argument.value == value
}

/// The knob for a line's constant, or for the argument of its distribution with this index.
pub fn knob(text: &str, sheet: &Sheet, line: usize, index: usize) -> Option<(Knob, &'static str)> {
    let literal = |id| Some((sheet.literal(id)?, Literal::of(sheet, id)?.span));
    match &sheet.lines.get(line)?.statement {
        Statement::Formula(formula) if index == 0 => {
            let ((value, unit), span) = literal(formula.formula)?;
            let name = formula.name.text.clone();
            let found_whole = (sheet.lines.iter().rev())
                .any(|line| matches!(&line.statement, Statement::Find(find) if find.integer && find.name.text == name));
            let count = found_whole
                || unit.is_none() && value >= MIN_COUNT && !span.of(text).contains(['.', 'e', '/']);
            let half = if value == 0.0 { 10.0 } else { value.abs() / 2.0 };
            let mut range = Range::around(value, half, half);
            if count && range.step < 1.0 {
                range = Range {
                    min: (value - half.max(MIN_COUNT_TRAVEL)).floor().max(value.min(1.0)),
                    max: (value + half.max(MIN_COUNT_TRAVEL)).ceil(),
                    step: 1.0,
                };
            }
            let suffix = unit.map(|written| written.unit.suffix()).unwrap_or_default();
            Some((Knob { name, parameter: None, span, value, suffix, range }, ""))
        }
        Statement::Random(random) => {
            let arguments = arguments(sheet, random);
            let (parameter, id) = *arguments.get(index)?;
            let (parameter, ((value, unit), span)) = (parameter?, literal(id)?);
            let other = arguments.get(usize::from(index == 0)).and_then(|&(parameter, id)| {
                let (value, other_unit) = sheet.literal(id)?;
                (other_unit.map(|unit| &unit.unit) == unit.map(|unit| &unit.unit))
                    .then_some((parameter?, value.abs()))
            });
            let unit = unit.or(random.unit.as_ref().filter(|_| parameter.kind() == Kind::Unit));
            let knob = Knob {
                name: random.name.text.clone(),
                parameter: Some(parameter),
                span,
                value,
                suffix: unit.map(|written| written.unit.suffix()).unwrap_or_default(),
                range: Range::of_parameter(parameter, value, other),
            };
            Some((knob, if has_bare_variance(random, index, id) { "^2" } else { "" }))
        }
        _ => None,
    }
}

impl Range {
    /// A range with round ends and a round step. If `value` is itself round, it falls on a step.
    fn around(value: f64, below: f64, above: f64) -> Self {
        let coarsest = (below + above) / MIN_STEPS;
        let decade = libm::exp10(libm::log10(coarsest).floor());
        let fives = value / (5.0 * decade);
        let step = if 5.0 * decade <= coarsest && (fives - fives.round()).abs() < 1e-6 {
            5.0 * decade
        } else {
            decade
        };
        Self {
            min: ((value - below) / step).round() * step,
            max: ((value + above) / step).round() * step,
            step,
        }
    }

    /// `other` is the distribution's other main parameter, which sets the scale of the range.
    fn of_parameter(parameter: Parameter, value: f64, other: Option<(Parameter, f64)>) -> Self {
        let size =
            |fallback: f64| [value.abs(), fallback, 1.0].into_iter().find(|size| *size > 0.0).unwrap_or(1.0);
        match (parameter, other) {
            (Parameter::Sd | Parameter::PlusMinus | Parameter::Cov | Parameter::LogSd, _) => {
                let size = size(if parameter.kind() == Kind::Unit {
                    other.map_or(0.0, |mean| mean.1 / 10.0)
                } else {
                    0.1
                });
                Self::around(value, value.abs(), 2.0 * size)
            }
            (_, Some((Parameter::Sd | Parameter::PlusMinus | Parameter::LogSd, sd))) if sd > 0.0 => {
                let half = (value.abs() / 2.0).max(MIN_MEAN_TRAVEL * sd).min(MAX_MEAN_TRAVEL * sd);
                Self::around(value, half, half)
            }
            _ => Self::around(value, size(0.0) / 2.0, size(0.0) / 2.0),
        }
    }
}
