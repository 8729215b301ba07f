//! The sheet's names and formulas as chart text: Greek letters, subscripts and powers.
//!
//! Unicode has no subscript for most letters, so a subscript stands between two [`SUBSCRIPT`] marks.

use crate::explain::split_name;
use crate::sheet::{self, ExprKind, Operator};
use crate::units::superscript;

/// A character for private use, which no font draws.
pub const SUBSCRIPT: char = '\u{e000}';

pub fn name(name: &str) -> String {
    match split_name(name) {
        (base, index) if index.is_empty() => base,
        (base, index) => format!("{base}{SUBSCRIPT}{index}{SUBSCRIPT}"),
    }
}

/// `F / (pi * d^2 / 4)` as `F/(π·d²/4)`. Units are left as they are written.
pub fn formula(text: &str) -> String {
    const START: &str = "y = ";
    let line = format!("{START}{text}");
    let sheet = sheet::parse(&line).0;
    let mut changes: Vec<(usize, usize, String)> = Vec::new();
    for expr in &sheet.exprs {
        match &expr.kind {
            ExprKind::Name(written) => changes.push((expr.span.start, expr.span.end, name(written))),
            ExprKind::WithUnit(_, written) if line[..written.span.start].ends_with(' ') => {
                changes.push((written.span.start, written.span.end, written.unit.pretty()))
            }
            &ExprKind::Binary(operator, a, b) => {
                let (from, right) = (sheet[a].span.end, sheet[b].span);
                let is_whole = right.of(&line).bytes().all(|byte| byte.is_ascii_digit());
                changes.extend(match operator {
                    Operator::Power if is_whole => Some((from, right.end, superscript(right.of(&line)))),
                    Operator::Multiply => Some((from, right.start, "·".into())),
                    Operator::Divide => Some((from, right.start, "/".into())),
                    Operator::Subtract => Some((from, right.start, " − ".into())),
                    _ => None,
                });
            }
            _ => {}
        }
    }
    changes.sort_by_key(|change| (change.0, change.1));
    let (mut set, mut done) = (String::new(), START.len());
    for (start, end, replacement) in changes {
        if let Some(between) = line.get(done..start) {
            set.extend([between, &replacement]);
            done = end;
        }
    }
    (set + &line[done..]).replace("sqrt(", "√(")
}

/// The stretches of a text, each with whether it is a subscript.
pub fn runs(text: &str) -> impl Iterator<Item = (&str, bool)> {
    text.split(SUBSCRIPT).zip([false, true].into_iter().cycle())
}

/// For where nothing can be lowered: `τ_ab`.
pub fn plain(text: &str) -> String {
    runs(text).flat_map(|(run, is_lowered)| [if is_lowered { "_" } else { "" }, run]).collect()
}

#[cfg(test)]
mod tests {
    use super::{formula, plain};

    #[test]
    fn names_and_powers_are_set_and_units_are_not() {
        for (written, set) in [
            ("F / (pi * d^2 / 4)", "F/(π·d²/4)"),
            ("0.577 * Sy - tau_ab", "0.577·S_y − τ_ab"),
            ("sqrt(sigma1^2 + x^n)", "√(σ_1² + x^n)"),
            ("20 kN / 9 mm^2", "20 kN/9 mm²"),
            ("a * (b +…", "a * (b +…"),
        ] {
            assert_eq!(plain(&formula(written)), set);
        }
    }
}
