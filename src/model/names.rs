//! The error for a name that is not defined, with what was most likely meant.

use super::cause::{self, Diagnostic, Meant, NameError};
use crate::sheet::{Class, Sheet, Span, excerpt, factors, greek, is_typing_slip, possible_units};
use crate::units;

pub struct Names<'a> {
    pub text: &'a str,
    pub sheet: &'a Sheet,
    /// The names to suggest from.
    pub candidates: &'a [&'a str],
    pub is_defined: &'a dyn Fn(&str) -> bool,
}

impl Names<'_> {
    pub fn undefined(&self, name: &str, span: Span) -> Diagnostic {
        let Self { text, sheet, candidates, is_defined } = *self;
        let error = |meant: Meant| cause::at(span, NameError::Undefined { name: excerpt(name), meant });
        let suggest = |other: &str| error(Meant::Other(excerpt(other))).offering(span, other);
        let known = || candidates.iter().copied();

        // The sign before the name, and what comes before that.
        let place = sheet.classes.partition_point(|class| class.0.start < span.start);
        let [(sign, _), (before, class)] = [1, 2].map(|back| sheet.classes[place.saturating_sub(back)]);
        let (is_operand, divides) = (matches!(sign.of(text), "*" | "/" | "·" | "×"), sign.of(text) == "/");
        let after_unit = is_operand && class == Class::Unit;
        let is_unit = units::lookup(name).is_some();
        let under_number = divides && class == Class::Number && matches!(name, "K" | "degC" | "degF");
        if is_unit && (after_unit || under_number) {
            return error(Meant::PartOfUnit).with_fix("Close up the unit", before.gap(span), sign.of(text));
        }
        let spelt_out =
            |name: &str| name.chars().map(greek::spell).collect::<String>().replace('_', "").to_lowercase();
        let folded = spelt_out(name);
        if let Some(alike) = known().chain(["pi"]).find(|known| spelt_out(known) == folded) {
            return suggest(alike);
        }
        // A single letter is more likely a name that was forgotten.
        let factors = factors(name, is_defined);
        if is_unit && name.len() > 1 && factors.is_none() {
            let error = cause::at(span, NameError::UnitWithoutNumber(name.into()));
            return if is_operand && !divides && class == Class::Number {
                error.offering(before.to(span), &format!("{} {name}", before.of(text)))
            } else {
                error.offering(span, &format!("1 {name}"))
            };
        }
        let units = possible_units(name);
        if let [first, others @ ..] = &units[..]
            && after_unit
            && before.gap(span).of(text).len() == 1
        {
            return others.iter().fold(suggest(first), |error, other| error.offering(span, other));
        }
        // `sigma_y` may be short for `sigma_yield`, unless it is short for another name too.
        let longer: Vec<&str> = known().filter(|known| name.len() > 2 && known.starts_with(name)).collect();
        let near = known()
            .find(|known| is_typing_slip(name, known))
            .or(longer.first().copied().filter(|_| longer.len() == 1));
        if let Some(factors) = factors {
            let near = near.filter(|near| !factors.contains(near));
            let product = factors.join("*");
            let error = error(Meant::Product { product: product.clone(), near: near.map(Into::into) });
            // Under a division, `EI` stands for the whole product.
            let is_raised = text[span.end..].starts_with(['^', '²', '³']);
            let written = match (divides, is_raised) {
                (true, true) => None,
                (true, false) => Some(format!("({product})")),
                (false, _) => Some(product),
            };
            return written
                .as_deref()
                .into_iter()
                .chain(near)
                .fold(error, |error, fix| error.offering(span, fix));
        }
        if name == "g" {
            let start = Span::at(sheet.lines[sheet.line_at(span.start)].code.start);
            return error(Meant::Gravity).with_fix("Add it", start, "g = 9.81 [m/s^2]\n");
        }
        near.map_or_else(|| error(Meant::NewName), suggest)
    }
}
