//! A column's header as a variable's name and unit.

use crate::sheet::{self, is_name};
use crate::units::{self, Dimension};

#[derive(Debug, Default, PartialEq)]
pub struct Heading {
    /// The header without its unit.
    pub label: String,
    /// As a sheet writes it.
    pub unit: Option<String>,
    /// What stood at the end as a unit would, but is no known one.
    pub unknown: Option<String>,
}

impl Heading {
    /// Reads `Sy (MPa)`, `Sy [MPa]`, `Sy, MPa`, `Sy / MPa`, `Sy in MPa`, `Sy MPa` and `Sy_MPa`.
    pub fn read(header: &str) -> Self {
        let known = |label: &str, unit| Self { label: label.trim().into(), unit: Some(unit), unknown: None };
        if let Some((label, inside)) = bracketed(header) {
            return match unit(inside) {
                Some(unit) => known(label, unit),
                None if matches!(inside, "" | "-" | "1") => {
                    Self { label: label.trim().into(), ..Self::default() }
                }
                None => Self { label: header.into(), unit: None, unknown: Some(inside.into()) },
            };
        }
        for separator in [",", " in ", " / ", "/", " ", "_"] {
            let Some((label, end)) = header.rsplit_once(separator) else { continue };
            // `S_m`, `d/h`, `sigma min` and `T_in` are names, not quantities in metres, hours, minutes and inches.
            let could_be_name = end.chars().count() < 2 || matches!(end, "min" | "in");
            let doubtful = matches!(separator, "/" | " " | "_") && could_be_name && end != "%";
            let cuts_a_unit = separator == "/" && label.contains([' ', '_']);
            if let Some(unit) = unit(end.trim()).filter(|_| !doubtful && !cuts_a_unit) {
                let lead = label.rsplit_once([' ', '_']).map(|parts| parts.1);
                let Some(lead) = lead.filter(|lead| !matches!(separator, "," | " in ") && leads_a_unit(lead))
                else {
                    return known(label, unit);
                };
                let unknown = header[label.len() - lead.len()..].into();
                return Self { label: header.into(), unit: None, unknown: Some(unknown) };
            }
        }
        Self { label: header.into(), ..Self::default() }
    }

    /// A word that scales the values, as in `Stress x1000 (psi)`, unless it is part of an unknown unit.
    pub fn factor(&self) -> Option<&str> {
        let mut words =
            self.label.split([' ', '_', ',', '(', ')', '[', ']']).filter(|_| self.unknown.is_none());
        words.find(|word| {
            let power = word.trim_start_matches(['x', 'X', '×', '*', '/']);
            let is_raised =
                |rest: &str| rest.starts_with(['^', '⁻']) || rest.starts_with(units::SUPERSCRIPT_DIGITS);
            power.strip_prefix("10").is_some_and(|rest| power.len() < word.len() || is_raised(rest))
                || ["thousands", "millions"].iter().any(|plural| plural.eq_ignore_ascii_case(word))
        })
    }

    /// A name that a sheet accepts, as close to the label as may be.
    pub fn name(&self) -> String {
        let words: Vec<&str> =
            self.label.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
        let candidates = [self.label.clone(), words[..words.len().min(3)].join("_")];
        candidates.into_iter().find(|name| is_name(name)).unwrap_or_else(|| "X".into())
    }
}

/// Whether the unit after this word is not the column's by itself, as in `1000 psi`, `20 °C` and `kN mm`.
fn leads_a_unit(word: &str) -> bool {
    let is_force = units::lookup(word).is_some_and(|named| named.dimension == Dimension::FORCE);
    is_force
        || word.trim_start_matches(['×', '-']).starts_with(|c: char| c.is_ascii_digit())
        || word.starts_with("x10")
}

/// The text before a closing pair of brackets, and what they hold.
pub fn bracketed(text: &str) -> Option<(&str, &str)> {
    let (open, close) = [('(', ')'), ('[', ']')].into_iter().find(|pair| text.ends_with(pair.1))?;
    let mut depth = 0;
    let start = text.rfind(|c| {
        depth += i32::from(c == close) - i32::from(c == open);
        depth == 0
    })?;
    Some((&text[..start], text[start + 1..text.len() - 1].trim()))
}

/// The unit as a sheet writes it, mending the case of `MPA` and the lost superscript of `N/mm2`.
pub fn unit(written: &str) -> Option<String> {
    let plausible = |c: char| c.is_alphanumeric() || " */^-·.%°²³".contains(c);
    if !written.chars().all(plausible) || !written.contains(|c: char| c.is_alphabetic() || "%°".contains(c))
    {
        return None;
    }
    let mut mended = String::new();
    for c in written.replace(" / ", "/").chars() {
        // A power is one digit, and ends its unit: `J26J26` is a typing error.
        if c.is_alphanumeric() && mended.ends_with(|last: char| last.is_ascii_digit()) {
            return None;
        }
        if c.is_ascii_digit() && mended.ends_with(char::is_alphabetic) {
            mended.push('^');
        }
        mended.push(if c == ' ' { '*' } else { c });
    }
    // Where case tells units apart, as in `mN` and `MN`, a guess could be out by a billion.
    let recased = ["MPa", "GPa", "kPa", "kN", "psi", "ksi", "lbf", "mm", "kg"].into_iter();
    let recased = recased.filter(|_| units::lookup(written).is_none() && written != "mPa" && written != "Mm");
    let recased = recased.filter(|symbol| symbol.eq_ignore_ascii_case(written)).map(String::from);
    // No test gives values in hours to the ninth, and a sheet would refuse their scale.
    let is_real = |text: &String| sheet::unit(text).is_some_and(|unit| (1e-24..1e24).contains(&unit.factor));
    recased.chain([mended]).find(is_real)
}
