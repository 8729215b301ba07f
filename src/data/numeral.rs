//! A cell as a number, under either decimal mark.

use crate::units;

/// What may stand between groups of three digits, besides whichever of `.` and `,` is not the decimal mark.
const GROUP_MARKS: [char; 7] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];

/// At least one of the two readings is there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numeral<'a> {
    /// Its value with a decimal point.
    pub point: Option<f64>,
    /// Its value with a decimal comma.
    pub comma: Option<f64>,
    /// What follows the number, which starts as a unit does.
    pub unit: &'a str,
}

impl<'a> Numeral<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        // Spreadsheets write '350 and ="350" to keep a number as text.
        let quoted = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        let text = quoted.or_else(|| text.strip_prefix('\'')).unwrap_or(text);
        let (negative, text) = signed(text);
        let (digits, rest) =
            split(text, |c| c.is_ascii_digit() || c == '.' || c == ',' || GROUP_MARKS.contains(&c));
        let (exponent, unit) = exponent(rest).unwrap_or((0, rest));
        let unit = unit.trim_start();
        let word = split(unit, |c| c.is_alphabetic() || c == '%' || c == '°').0;
        if !unit.is_empty() && units::lookup(&word.replace('µ', "μ")).is_none() {
            return None;
        }
        let value = |decimal, group| {
            let plain = without_groups(digits.trim_end(), decimal, group)?;
            let value: f64 =
                if exponent == 0 { plain.parse() } else { format!("{plain}e{exponent}").parse() }.ok()?;
            value.is_finite().then_some(if negative { -value } else { value })
        };
        let (point, comma) = (value('.', ','), value(',', '.'));
        point.or(comma).map(|_| Self { point, comma, unit })
    }

    pub fn with(self, decimal: char) -> Option<f64> {
        if decimal == ',' { self.comma } else { self.point }
    }

    /// The decimal mark, if only one will do.
    pub fn mark(self) -> Option<char> {
        match (self.point, self.comma) {
            (Some(_), Some(_)) => None,
            (Some(_), None) => Some('.'),
            _ => Some(','),
        }
    }
}

pub fn is_number(text: &str) -> bool {
    Numeral::read(text).is_some()
}

fn split(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

fn signed(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The power of ten in `e-3` or Fortran's `D+02`, and what follows it.
fn exponent(text: &str) -> Option<(i32, &str)> {
    let (negative, text) = signed(text.strip_prefix(['e', 'E', 'D'])?);
    let (digits, rest) = split(text, |c| c.is_ascii_digit());
    digits.parse::<i32>().ok().map(|power| (if negative { -power } else { power }, rest))
}

/// The digits as Rust reads them, if they are grouped properly: in threes, or in India's twos before a three.
fn without_groups(digits: &str, decimal: char, group: char) -> Option<String> {
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return Some(digits.replace(decimal, "."));
    };
    let groups: Vec<&str> = whole.split(mark).collect();
    let (first, middle, last) = (groups[0], &groups[1..groups.len() - 1], groups[groups.len() - 1]);
    let sized =
        |size: usize| (1..=size).contains(&first.len()) && middle.iter().all(|part| part.len() == size);
    let proper = (mark == group || GROUP_MARKS.contains(&mark))
        && groups.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()))
        && !first.starts_with('0')
        && last.len() == 3
        && (sized(3) || (mark == ',' && sized(2)));
    proper.then(|| format!("{}.{fraction}", groups.concat()))
}
