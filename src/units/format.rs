//! Numbers to a count of significant digits, for reading and for writing into a sheet.

use std::ops::Range;

pub const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A double holds no more significant digits than this.
const MAX_DIGITS: usize = 17;
/// The powers of ten that are written in full, from 0.001 to 9,999,999. Beyond them, zeros are hard to count.
const WRITTEN_IN_FULL: Range<i32> = -3..7;

/// A rounded number, as `mantissa × 10^exponent` where it is very large or small. It has no trailing zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rounded {
    pub negative: bool,
    pub mantissa: String,
    pub exponent: Option<i32>,
}

impl Rounded {
    pub fn new(x: f64, digits: usize) -> Self {
        let negative = x < 0.0;
        let scientific = format!("{:.*e}", digits.clamp(1, MAX_DIGITS) - 1, x.abs());
        let Some((mantissa, exponent)) = scientific.split_once('e') else {
            return Self {
                negative,
                mantissa: if x.is_nan() { "undefined" } else { "∞" }.into(),
                exponent: None,
            };
        };
        let exponent: i32 = exponent.parse().unwrap_or(0);
        let figures = mantissa.replace('.', "");
        let figures = figures.trim_end_matches('0');
        let in_full = WRITTEN_IN_FULL.contains(&exponent);
        let point = if in_full { exponent + 1 } else { 1 };
        let mantissa = match usize::try_from(point) {
            Ok(0) | Err(_) => format!("0.{}{figures}", "0".repeat(point.unsigned_abs() as usize)),
            Ok(point) if point >= figures.len() => format!("{figures}{}", "0".repeat(point - figures.len())),
            Ok(point) => format!("{}.{}", &figures[..point], &figures[point..]),
        };
        Self { negative, mantissa, exponent: (!in_full).then_some(exponent) }
    }

    /// The mantissa, with commas from five whole digits up.
    pub fn grouped(&self) -> String {
        let mut text = self.mantissa.clone();
        let whole = text.bytes().take_while(u8::is_ascii_digit).count();
        if whole > 4 {
            (1..=(whole - 1) / 3).for_each(|group| text.insert(whole - 3 * group, ','));
        }
        text
    }
}

/// For reading: "8.91×10⁻⁵", "15,000", "−3.748".
pub fn number(x: f64, digits: usize) -> String {
    let rounded = Rounded::new(x, digits);
    let power = rounded.exponent.map(|exponent| format!("×10{}", superscript(&exponent.to_string())));
    format!("{}{}{}", if rounded.negative { "−" } else { "" }, rounded.grouped(), power.unwrap_or_default())
}

/// As a sheet would write it: "8.91e-5", "15000", "-3.748".
pub fn plain(x: f64, digits: usize) -> String {
    let rounded = Rounded::new(x, digits);
    let power = rounded.exponent.map(|exponent| format!("e{exponent}"));
    format!("{}{}{}", if rounded.negative { "-" } else { "" }, rounded.mantissa, power.unwrap_or_default())
}

/// A whole number in superscript.
pub fn superscript(whole: &str) -> String {
    whole.chars().map(|c| c.to_digit(10).map_or('⁻', |digit| SUPERSCRIPT_DIGITS[digit as usize])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_and_trimmed() {
        for (x, digits, read, written) in [
            (8.912e-5, 3, "8.91×10⁻⁵", "8.91e-5"),
            (15000.0, 4, "15,000", "15000"),
            (1234567.0, 7, "1,234,567", "1234567"),
            (4137.94, 4, "4138", "4138"),
            (-3.7481, 4, "−3.748", "-3.748"),
            (0.00121264, 4, "0.001213", "0.001213"),
            (0.5, 4, "0.5", "0.5"),
            (9.9996, 4, "10", "10"),
            (1e7, 4, "1×10⁷", "1e7"),
            (-0.0, 4, "0", "0"),
            (f64::NEG_INFINITY, 4, "−∞", "-∞"),
        ] {
            assert_eq!((number(x, digits).as_str(), plain(x, digits).as_str()), (read, written));
        }
    }
}
