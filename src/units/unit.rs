//! A unit as it was written, and quantities shown in it.

use super::{Dimension, number, superscript};

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// As a sheet writes it between square brackets: "kN*m", "1/K". Empty for a plain number.
    pub symbol: String,
    /// SI value = shown value × factor.
    pub factor: f64,
    pub dimension: Dimension,
}

impl Default for Unit {
    fn default() -> Self {
        Self { symbol: String::new(), factor: 1.0, dimension: Dimension::NONE }
    }
}

impl Unit {
    /// The symbol for reading: "kN·m", "N/mm²", "°".
    pub fn pretty(&self) -> String {
        let symbol = self.symbol.replace("**", "^").replace("degC", "°C").replace("degF", "°F");
        if symbol == "deg" {
            return "°".into();
        }
        let mut pretty = String::new();
        for (index, part) in symbol.replace("^(1/2)", "^0.5").split('^').enumerate() {
            let sign = usize::from(part.starts_with('-'));
            let end = sign + part[sign..].bytes().take_while(|b| b.is_ascii_digit() || *b == b'.').count();
            let (power, rest) = part.split_at(if index == 0 { 0 } else { end });
            let base = pretty.trim_end_matches(char::is_alphabetic).len();
            if power == "0.5" && base < pretty.len() {
                pretty.insert(base, '√');
            } else if power.contains('.') || (index > 0 && end == sign) {
                pretty.extend(["^", power]);
            } else {
                pretty.push_str(&superscript(power));
            }
            pretty.push_str(&rest.replace(['*', '-', '×'], "·"));
        }
        pretty.replace("(·", "(-").replace("·√", "√")
    }

    /// What follows a number that is shown in this unit: " kN", "°", "/K", or nothing.
    pub fn suffix(&self) -> String {
        match self.pretty().as_str() {
            tight @ ("" | "°" | "%") => tight.into(),
            pretty => {
                pretty.strip_prefix("1/").map_or_else(|| format!(" {pretty}"), |under| format!("/{under}"))
            }
        }
    }

    /// An SI value in this unit: "1.659 in".
    pub fn show(&self, si: f64, digits: usize) -> String {
        number(si / self.factor, digits) + &self.suffix()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_set_for_reading() {
        for (symbol, shown) in [
            ("", "2"),
            ("kN*m", "2 kN·m"),
            ("lb-in", "2 lb·in"),
            ("N/mm^2", "2 N/mm²"),
            ("m*s^-1", "2 m·s⁻¹"),
            ("MPa*m^0.5", "2 MPa√m"),
            ("MPa*cm^0.5", "2 MPa√cm"),
            ("N/mm^(1/2)", "2 N/√mm"),
            ("m^0.55", "2 m^0.55"),
            ("N*mm^(-3/2)", "2 N·mm^(-3/2)"),
            ("N/mm^1.5", "2 N/mm^1.5"),
            ("1/degC", "2/°C"),
            ("deg", "2°"),
        ] {
            assert_eq!(Unit { symbol: symbol.into(), factor: 3.0, ..Unit::default() }.show(6.0, 4), shown);
        }
    }
}
