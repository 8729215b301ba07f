//! A formula as it is set on the page, and the functions that build one.

use super::names::split_name;
use crate::units::{self, Unit};

/// Significant digits of a result, and of a number that the sheet gives.
pub const DIGITS: usize = 4;
pub const GIVEN_DIGITS: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    /// As [`units::number`] writes it, without a sign.
    Number(String),
    /// A single letter is italic, and a word upright.
    Letter(String),
    /// A letter of the solution's own, such as β. `symbols` makes it a [`Math::Letter`] that the sheet does not use.
    Symbol(&'static str),
    /// A function's name.
    Function(&'static str),
    /// What follows a number: " kN·m", "°".
    Unit(String),
    /// A word between formulas, such as "and".
    Word(&'static str),
    /// A binary operator, a relation, or punctuation.
    Sign(char),
    /// The sign of a negative value.
    Minus,
    /// The thin space between two factors.
    Times,
    /// Never holds another row.
    Row(Vec<Math>),
    Fraction(Box<[Math; 2]>),
    Power(Box<[Math; 2]>),
    Subscript(Box<[Math; 2]>),
    /// Of degree 2 or 3.
    Root(u8, Box<Math>),
    Fenced([char; 2], Box<Math>),
}

use Math::{Function, Letter, Sign};

pub fn row(parts: Vec<Math>) -> Math {
    let mut flat = Vec::with_capacity(parts.len());
    for part in parts {
        match part {
            Math::Row(inner) => flat.extend(inner),
            other => flat.push(other),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Math::Row(flat) }
}

/// The parts with a sign between each two.
pub fn joined(parts: Vec<Math>, sign: char) -> Math {
    row(parts.into_iter().flat_map(|part| [Sign(sign), part]).skip(1).collect())
}

/// `a = b = c`, without the steps that change nothing.
pub fn chain(mut sides: Vec<Math>) -> Math {
    sides.dedup();
    if let [.., bare, last] = &sides[..]
        && matches!(last.parts(), [number @ .., Math::Unit(_)] if number == bare.parts())
    {
        sides.swap_remove(sides.len() - 2);
    }
    joined(sides, '=')
}

pub fn relation(left: Math, sign: char, right: Math) -> Math {
    row(vec![left, Sign(sign), right])
}

/// A number that has been formatted already.
pub fn printed(text: &str) -> Math {
    match text.strip_prefix('−') {
        Some(size) => row(vec![Math::Minus, Math::Number(size.into())]),
        None => Math::Number(text.into()),
    }
}

/// `left = 0.5`, or `left < 0.5` where the formatted result is a bound.
pub fn result(left: Math, shown: &str) -> Math {
    match shown.split_once(' ') {
        Some((sign, bound)) => relation(left, if sign == "<" { '<' } else { '>' }, printed(bound)),
        None => relation(left, '=', printed(shown)),
    }
}

pub fn number(value: f64) -> Math {
    printed(&units::number(value, DIGITS))
}

/// A mean or a standard deviation: in full if it is as short as a given number, and otherwise rounded.
pub fn moment(value: f64) -> Math {
    let short = units::number(value, GIVEN_DIGITS);
    if short == units::number(value, 12) { printed(&short) } else { number(value) }
}

pub fn count(value: u64) -> Math {
    let digits = units::Rounded { negative: false, mantissa: value.to_string(), exponent: None };
    Math::Number(digits.grouped())
}

pub fn with_unit(number: Math, unit: &Unit) -> Math {
    if unit.symbol.is_empty() { number } else { row(vec![number, Math::Unit(unit.suffix())]) }
}

pub fn quantity(si: f64, unit: &Unit, digits: usize) -> Math {
    with_unit(printed(&units::number(si / unit.factor, digits)), unit)
}

pub fn letter(text: &str) -> Math {
    Letter(text.into())
}

pub fn symbol(letter: &'static str) -> Math {
    Math::Symbol(letter)
}

/// One of the sheet's names.
pub fn name(name: &str) -> Math {
    let (base, index) = split_name(name);
    if index.is_empty() {
        return Letter(base);
    }
    let is_number = index.bytes().all(|byte| byte.is_ascii_digit());
    subscript(Letter(base), if is_number { Math::Number(index) } else { Letter(index) })
}

pub fn subscript(base: Math, index: Math) -> Math {
    Math::Subscript(Box::new([base, index]))
}

pub fn fraction(above: Math, below: Math) -> Math {
    Math::Fraction(Box::new([above, below]))
}

pub fn brackets(inner: Math) -> Math {
    Math::Fenced(['(', ')'], Box::new(inner))
}

pub fn power(base: Math, exponent: Math) -> Math {
    let is_compound = matches!(base, Math::Row(_) | Math::Fraction(_) | Math::Power(_) | Math::Root(..))
        || matches!(&base, Math::Number(digits) if digits.contains('×'));
    Math::Power(Box::new([if is_compound { brackets(base) } else { base }, exponent]))
}

pub fn squared(base: Math) -> Math {
    power(base, count(2))
}

pub fn root(inner: Math) -> Math {
    Math::Root(2, Box::new(inner))
}

pub fn call(function: &'static str, argument: Math) -> Math {
    row(vec![Function(function), brackets(argument)])
}

/// `ln x`, with no brackets.
pub fn logarithm(of: &Math) -> Math {
    row(vec![Function("ln"), Math::Times, of.clone()])
}

/// In brackets if it opens with a minus, so that it can follow an operator.
pub fn guarded(value: Math) -> Math {
    if value.parts().first() == Some(&Math::Minus) { brackets(value) } else { value }
}

/// Two factors side by side, with a sign between them only where one is needed.
pub fn product(left: Math, right: Math) -> Math {
    let right = guarded(right);
    let (last, first) = (left.parts().last().map(Math::base), right.parts().first().map(Math::base));
    let is_word = |part: Option<&Math>| matches!(part, Some(Letter(word)) if word.trim_end_matches('′').chars().count() > 1);
    let sign =
        if matches!(first, Some(Math::Number(_) | Math::Fraction(_))) || left.parts().contains(&Sign('/')) {
            Sign('×')
        } else if !matches!(last, Some(Math::Number(_))) && (is_word(last) || is_word(first)) {
            Sign('⋅')
        } else {
            Math::Times
        };
    row(vec![left, sign, right])
}

/// Terms, each with whether it is subtracted.
pub fn sum(terms: Vec<(bool, Math)>) -> Math {
    let mut parts = Vec::new();
    for (is_subtracted, term) in terms {
        match (parts.is_empty(), is_subtracted) {
            (true, false) => parts.push(term),
            (true, true) => parts.extend([Math::Minus, guarded(term)]),
            (false, _) => parts.extend([Sign(if is_subtracted { '−' } else { '+' }), guarded(term)]),
        }
    }
    if parts.is_empty() { count(0) } else { row(parts) }
}

pub fn pf() -> Math {
    subscript(symbol("p"), letter("f"))
}

pub fn mean_of(what: &Math) -> Math {
    subscript(symbol("μ"), what.clone())
}

pub fn sd_of(what: &Math) -> Math {
    subscript(symbol("σ"), what.clone())
}

pub fn is_relation(part: &Math) -> bool {
    matches!(part, Sign('=' | '<' | '>' | '≤' | '≥' | '≈' | '∼' | '⇒'))
}

impl Math {
    pub fn parts(&self) -> &[Self] {
        if let Self::Row(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    fn base(&self) -> &Self {
        if let Self::Power(pair) | Self::Subscript(pair) = self { pair[0].base() } else { self }
    }

    /// Whether brackets around it must grow. They do not grow for a subscript, so that a line has one size of them.
    pub fn is_tall(&self) -> bool {
        self.parts().iter().any(|part| match part {
            Self::Fraction(_) | Self::Root(..) => true,
            Self::Fenced(_, inner) => inner.is_tall(),
            Self::Power(pair) => pair[0].is_tall(),
            _ => false,
        })
    }

    /// About how many digits wide it is.
    pub fn width(&self) -> usize {
        match self {
            Self::Number(text) | Self::Letter(text) | Self::Unit(text) => text.chars().count(),
            Self::Function(text) | Self::Word(text) => text.chars().count() + 1,
            Self::Sign(_) | Self::Minus => 2,
            Self::Symbol(_) => 1,
            Self::Times => 0,
            Self::Row(parts) => parts.iter().map(Self::width).sum(),
            Self::Fraction(pair) => pair[0].width().max(pair[1].width()) + 1,
            Self::Power(pair) | Self::Subscript(pair) => pair[0].width() + pair[1].width(),
            Self::Root(_, inner) | Self::Fenced(_, inner) => inner.width() + 2,
        }
    }

    /// The stretches between the places where a line may break: before each relation, and before each term
    /// of a side that is wider than `room`.
    pub fn pieces(&self, room: usize) -> Vec<&[Self]> {
        let sides = self.parts().chunk_by(|_, next| !is_relation(next));
        let pieces = sides.flat_map(|side| {
            let is_long = side.iter().map(Self::width).sum::<usize>() > room;
            side.chunk_by(move |_, next| !(is_long && matches!(next, Sign('+' | '−' | '×') | Self::Word(_))))
        });
        pieces.collect()
    }
}

/// The mantissa of a formatted number, and its power of ten in plain digits.
pub fn scientific(number: &str) -> (&str, Option<String>) {
    match number.split_once("×10") {
        Some((mantissa, raised)) => (mantissa, Some(raised.chars().filter_map(lowered).collect())),
        None => (number, None),
    }
}

/// The plain form of a raised digit or minus.
pub fn lowered(raised: char) -> Option<char> {
    let digit = units::SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == raised);
    digit.map(|digit| char::from(b'0' + digit as u8)).or((raised == '⁻').then_some('-'))
}

/// Text in stretches, each with the raised digits that follow it as plain ones.
pub fn powers(text: &str) -> Vec<(String, String)> {
    let mut stretches = vec![(String::new(), String::new())];
    for c in text.chars() {
        let last = stretches.len() - 1;
        match lowered(c) {
            Some(digit) => stretches[last].1.push(if digit == '-' { '−' } else { digit }),
            None if stretches[last].1.is_empty() => stretches[last].0.push(c),
            None => stretches.push((c.into(), String::new())),
        }
    }
    stretches
}
