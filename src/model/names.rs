//! The error for a name that is not defined, with what was most likely meant.

use super::scope::Scope;
use crate::sheet::{Class, Diagnostic, Sheet, Span, excerpt, factors, greek, nearest, nearest_unit};
use crate::units;

/// A suggestion compares with every name, so a huge sheet gets its suggestions from this many.
const MAX_CANDIDATES: usize = 2000;

pub fn undefined(text: &str, sheet: &Sheet, scope: &Scope, name: &str, span: Span) -> Diagnostic {
    let message = format!("`{}` is not defined.", excerpt(name));
    let suggest = |meant: &str| {
        Diagnostic::error(span, format!("{message} Did you mean `{}`?", excerpt(meant))).offering(span, meant)
    };
    let line = sheet.line_at(span.start);
    let others = scope.definitions.iter().take(MAX_CANDIDATES).filter(|definition| definition.line != line);
    let known = || others.clone().map(|definition| definition.name.text.as_str());
    let spelt_out =
        |name: &str| name.chars().map(greek::spell).collect::<String>().replace('_', "").to_lowercase();
    let folded = spelt_out(name);
    let alike = known().chain(["pi"]).find(|known| spelt_out(known) == folded);

    // The sign before the name, and what comes before that.
    let place = sheet.classes.partition_point(|class| class.0.start < span.start);
    let before = |back: usize| sheet.classes[place.saturating_sub(back)];
    let is_operand = matches!(before(1).0.of(text), "*" | "/" | "·" | "×");
    let after_unit = is_operand && before(2).1 == Class::Unit;
    let is_unit = units::lookup(name).is_some();
    let under_number =
        before(1).0.of(text) == "/" && before(2).1 == Class::Number && matches!(name, "K" | "degC" | "degF");
    if is_unit && (after_unit || under_number) {
        let error =
            Diagnostic::error(span, format!("{message} If it is part of the unit, that holds no spaces."));
        return error.with_fix("Close up the unit", before(2).0.gap(span), before(1).0.of(text));
    }
    if let Some(alike) = alike {
        return suggest(alike);
    }
    // A single letter is more likely a name that was forgotten.
    if is_unit && name.len() > 1 {
        let error = Diagnostic::error(span, format!("`{name}` is a unit, and needs a number before it."));
        let times_number = is_operand && before(1).0.of(text) != "/" && before(2).1 == Class::Number;
        return if times_number {
            error.offering(before(2).0.to(span), &format!("{} {name}", before(2).0.of(text)))
        } else {
            error.offering(span, &format!("1 {name}"))
        };
    }
    if let Some(unit) = nearest_unit(name).filter(|_| after_unit && before(2).0.gap(span).of(text).len() == 1)
    {
        return suggest(unit);
    }
    let shares_start = |known: &&str| {
        known.len().min(name.len()) > 2 && (known.starts_with(name) || name.starts_with(known))
    };
    let near = nearest(name, &mut known()).or_else(|| known().find(shares_start));
    if let Some(factors) = factors(name, &|name| scope.find(name).is_some()) {
        let product = factors.join("*");
        let error = Diagnostic::error(span, format!("{message} For a product, write `{product}`."));
        // Under a division, `EI` stands for the whole product.
        let divides = before(1).0.of(text) == "/";
        let is_raised = text[span.end..].starts_with(['^', '²', '³']);
        let error = match (divides, is_raised) {
            (true, true) => error,
            (true, false) => error.offering(span, &format!("({product})")),
            (false, _) => error.offering(span, &product),
        };
        return match near {
            Some(near) => {
                Diagnostic { message: format!("{} Or did you mean `{near}`?", error.message), ..error }
                    .offering(span, near)
            }
            None => error,
        };
    }
    if name == "g" {
        let start = Span::at(sheet.lines[line].code.start);
        let error = Diagnostic::error(span, format!("{message} For gravity, add the line `g = 9.81 m/s^2`."));
        return error.with_fix("Add it", start, "g = 9.81 [m/s^2]\n");
    }
    near.map_or_else(
        || {
            let name = excerpt(name);
            Diagnostic::error(span, format!("{message} Add a line `{name} = …` or `{name} ~ Normal(…)`."))
        },
        suggest,
    )
}
