//! Warnings for sheets that are valid, but most likely do not say what was meant.

use std::f64::consts::TAU;

use super::MAX_DIAGNOSTICS;
use super::lowering::Lowering;
use super::value::SCALES;
use crate::gallery;
use crate::sheet::{
    Diagnostic, ExprId, ExprKind, Function, Line, Operator, Span, Statement, WrittenUnit, excerpt, nearest,
};
use crate::units::{Dimension, number};

pub fn check(lowering: &Lowering, diagnostics: &mut Vec<Diagnostic>) {
    let parts = (0..lowering.values.len()).filter(|&index| lowering.values[index].is_some());
    let lint = |index| lowering.conversion(ExprId(index)).or_else(|| lowering.lint(ExprId(index)));
    diagnostics.extend(parts.filter_map(lint).take(MAX_DIAGNOSTICS));
    diagnostics.extend(lowering.sheet.lines.iter().find_map(unknown_figure));
    diagnostics
        .extend(["samples", "seed"].into_iter().filter_map(|keyword| lowering.setting_as_name(keyword)));
}

/// No error, so that a sheet from a later release, with more drawings, still gives its answer.
fn unknown_figure(line: &Line) -> Option<Diagnostic> {
    let Statement::Figure(name) = &line.statement else { return None };
    let names: Vec<&str> = gallery::FIGURES.iter().map(|figure| figure.0).collect();
    let message =
        format!("There is no drawing `{}`. The drawings are {}.", excerpt(&name.text), names.join(", "));
    let warning = gallery::figure(&name.text).is_none().then(|| Diagnostic::warning(name.span, message))?;
    Some(
        nearest(&name.text, &mut names.into_iter())
            .into_iter()
            .fold(warning, |warning, near| warning.offering(name.span, near)),
    )
}

impl Lowering<'_> {
    fn lint(&self, id: ExprId) -> Option<Diagnostic> {
        match &self.sheet[id].kind {
            ExprKind::Call(Function::Sin | Function::Cos | Function::Tan, arguments) => {
                self.bare_degrees(arguments[0])
            }
            ExprKind::Call(Function::Min | Function::Max, arguments) => self.mixed_scales(id, arguments),
            &ExprKind::Binary(Operator::Add | Operator::Subtract, a, b) | &ExprKind::Compare(_, a, b) => {
                let is_angle = |id: ExprId| self.values[id.0].is_some_and(|value| value.marks.angle == 1);
                let beside_angle =
                    |bare: ExprId, other: ExprId| is_angle(other).then(|| self.bare_degrees(bare))?;
                self.mixed_scales(id, &[a, b]).or_else(|| beside_angle(a, b)).or_else(|| beside_angle(b, a))
            }
            &ExprKind::Binary(Operator::Divide, a, b) => self.mixed_scales(id, &[a, b]),
            &ExprKind::Binary(Operator::Power, base, exponent) => {
                self.percent_in_exponent(id, base, exponent)
            }
            ExprKind::WithUnit(inner, written) => self.second_angle_unit(*inner, written),
            ExprKind::Name(name) if name == "e" => self.euler_as_length(id),
            _ => None,
        }
    }

    /// An angle without a unit that is a whole number from 2 up, or more than a full turn.
    fn bare_degrees(&self, id: ExprId) -> Option<Diagnostic> {
        let id = self.sheet.ungrouped(id);
        let value = self.values[id.0].filter(|value| value.is_bare_for(Dimension::NONE))?;
        let definition = self.scope.referents[id.0];
        let (size, end) = match definition.map(|definition| self.statement(definition)) {
            None => (self.sheet.literal(id)?.0, self.span(id).end),
            Some(Statement::Formula(formula)) => {
                (self.sheet.literal(formula.formula)?.0, self.span(formula.formula).end)
            }
            Some(Statement::Random(random)) => {
                let read = self.variables.iter().find(|read| Some(read.definition) == definition)?;
                (Some(read.distribution.mean()).filter(|mean| mean.abs() > TAU)?, random.call.end)
            }
            Some(_) => return None,
        };
        if size.abs() <= TAU && (size.abs() < 2.0 || size.floor() != size) {
            return None;
        }
        let (written, shown) = (self.quote(id), number(size, 4));
        let hint = if value.is_random {
            "put `deg` after its distribution".into()
        } else {
            format!("write `{shown} deg`")
        };
        let message =
            format!("`{written}` has no unit, so it is an angle of {shown} radians. For degrees, {hint}.");
        let warning =
            Diagnostic::warning(self.span(id), message).with_fix("It is in degrees", Span::at(end), " deg");
        Some(warning.with_fix("It is in radians", Span::at(end), " rad"))
    }

    fn mixed_scales(&self, id: ExprId, operands: &[ExprId]) -> Option<Diagnostic> {
        let scales = || operands.iter().filter_map(|operand| Some(self.values[operand.0]?.marks.scales));
        let all = scales().fold(0, |all, scales| all | scales);
        // An operand that mixes scales has had its own warning.
        if all.count_ones() < 2 || scales().any(|scales| scales.count_ones() > 1) {
            return None;
        }
        let names: Vec<&str> =
            (0..SCALES.len()).filter(|bit| all >> bit & 1 == 1).map(|bit| SCALES[bit]).collect();
        let message = format!(
            "This mixes the temperature scales {}. Temperatures are read as differences, so 50 degC is 50 K, not \
             323.15 K. Write them all on one scale, and absolute temperatures in K.",
            names.join(" and ")
        );
        Some(Diagnostic::warning(self.span(id), message))
    }

    /// `atan(3/4) deg` is 0.64°, not the angle in degrees.
    fn second_angle_unit(&self, inner: ExprId, written: &WrittenUnit) -> Option<Diagnostic> {
        // A product may have made a number of degrees, with `180/pi`.
        let is_angle = self.values[inner.0]?.marks.angle == 1
            && !matches!(self.sheet[self.sheet.ungrouped(inner)].kind, ExprKind::Binary(..));
        if !is_angle || written.angle != 1 || written.unit.factor == 1.0 {
            return None;
        }
        let message = format!(
            "`{}` is already an angle, so `{}` converts it a second time. `->` chooses the unit to show.",
            self.quote(inner),
            written.unit.symbol
        );
        let place = Span::new(self.span(inner).end, written.span.end);
        Some(Diagnostic::warning(written.span, message).with_fix("Remove it", place, ""))
    }

    /// `10^-2 %` is 10 to the power −0.02.
    fn percent_in_exponent(&self, id: ExprId, base: ExprId, exponent: ExprId) -> Option<Diagnostic> {
        let percent = self.sheet.literal(exponent)?.1?.span;
        let (span, base) = (self.span(id), self.sheet.literal(base)?.0);
        (base == 10.0 && percent.end == span.end).then(|| {
            let power = Span::new(span.start, percent.start).of(self.text).trim_end();
            Diagnostic::warning(span, "This `%` belongs to the exponent, not to the power of ten.")
                .offering(span, &format!("({power})%"))
        })
    }

    /// An eccentricity that was never defined passes for 2.718.
    fn euler_as_length(&self, id: ExprId) -> Option<Diagnostic> {
        let after = &self.text[self.span(id).end..];
        let is_base = ["^", "**", "²", "³", "⁻"].iter().any(|power| after.trim_start().starts_with(power));
        let message =
            "`e` is not defined in this sheet, so it is Euler's number, 2.718. Write `exp(1)` to say so.";
        (self.scope.referents[id.0].is_none() && !is_base)
            .then(|| Diagnostic::warning(self.span(id), message).offering(self.span(id), "exp(1)"))
    }

    /// `samples = 1e6` defines a constant.
    fn setting_as_name(&self, keyword: &str) -> Option<Diagnostic> {
        let definition =
            self.scope.find(keyword).filter(|&index| !self.scope.referents.contains(&Some(index)))?;
        let Statement::Formula(formula) = self.statement(definition) else { return None };
        let message =
            format!("This defines a constant that nothing uses. The setting is written `{keyword}: …`.");
        let sign = formula.name.span.gap(self.span(formula.formula));
        Some(Diagnostic::warning(formula.name.span, message).with_fix("Make it the setting", sign, ": "))
    }
}
