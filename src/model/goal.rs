//! The `find` and `plot` lines, which both vary a constant.

use super::lowering::Lowering;
use super::{Candidates, ConstantId, Goal, Quantity, Role, Sense};
use crate::dist::normal;
use crate::numeric::Interval;
use crate::sheet::{Diagnostic, ExprId, Find, Measure, Span, Word, excerpt};
use crate::units::plain;

/// A constant that is varied, and its place among the problem's constants.
pub type Varied<'q> = (ConstantId, &'q Quantity);

impl Lowering<'_> {
    /// The constant that `name` refers to. `quantities` has an entry for each definition.
    pub fn varied<'q>(
        &mut self,
        name: &Word,
        quantities: &'q [Option<Quantity>],
        line: &str,
    ) -> Option<Varied<'q>> {
        let definition = self.look_up(name)?;
        let quantity = quantities[definition].as_ref()?;
        if let Some(index) = quantity.constant {
            return Some((index, quantity));
        }
        let (name, span) = (excerpt(&name.text), name.span);
        let fault = match quantity.role {
            Role::Variable(..) => format!(
                "`{name}` is a random variable. To vary its mean, give that a name: `{name}_mean = …` and \
                 `{name} ~ Normal({name}_mean, …)`."
            ),
            Role::Unknown => format!("`{name}` is fixed by the equations."),
            _ => format!("`{name}` depends on a random variable."),
        };
        self.error(span, format!("`{line}` needs a constant to vary, but {fault}"))
    }

    /// The SI value of a step, a size or a limit. A bare one has the constant's unit.
    pub fn amount(&mut self, id: ExprId, constant: &Quantity) -> Option<f64> {
        let (value, number) = self.constant(id, "A step, size or limit")?;
        let unit = &constant.written;
        if value.takes_unit(unit.dimension) {
            return Some(number * unit.factor);
        } else if value.dimension == unit.dimension {
            return Some(number);
        }
        let (name, words) = (excerpt(&constant.name), unit.dimension.words());
        self.error(
            self.span(id),
            format!("`{name}` is {words}, but `{}` is {}.", self.quote(id), value.dimension.words()),
        )
    }

    /// The ends may be written in either order.
    pub fn range(&mut self, (low, high): (ExprId, ExprId), constant: &Quantity) -> Option<Interval> {
        let (a, b) = self.amount(low, constant).zip(self.amount(high, constant))?;
        self.check_shared_unit(&[low, high], constant);
        if a == b {
            return self.error(self.span(low).to(self.span(high)), "The two ends of `between` are the same.");
        }
        Some(Interval::new(a.min(b), a.max(b)))
    }

    /// In `among 12, 16, 20 mm` the unit belongs to the last value alone.
    fn check_shared_unit(&mut self, list: &[ExprId], constant: &Quantity) -> Option<()> {
        let (first, last) = (self.sheet.literal(list[0])?, self.sheet.literal(*list.last()?)?.1?);
        if first.1.is_none() && first.0 != 0.0 && last.unit.factor != constant.written.factor {
            let (bare, name) = (self.quote(list[0]), excerpt(&constant.name));
            let message =
                format!("`{bare}` has no unit, so it takes that of `{name}`, not `{}`.", last.unit.symbol);
            self.diagnostics.push(Diagnostic::warning(self.span(list[0]), message));
        }
        Some(())
    }

    pub fn goal(&mut self, find: &Find, quantities: &[Option<Quantity>]) -> Option<Goal> {
        let target = self.target(find);
        let (index, constant) = self.varied(&find.name, quantities, "find")?;
        let between = find.between.map(|ends| self.range(ends, constant));
        let (candidates, (pf, beta)) = (self.candidates(find, constant)?, target?);
        let between = between.map_or(Some(None), |range| range.map(Some))?;
        let sense = if find.greatest { Sense::Max } else { Sense::Min };
        Some(Goal { constant: index, sense, candidates, between, system: find.system, pf, beta })
    }

    fn candidates(&mut self, find: &Find, constant: &Quantity) -> Option<Candidates> {
        let one = constant.written.factor;
        let allowed = |value: f64| {
            !find.integer
                || (value / one - (value / one).round()).abs() < 1e-9 * (value / one).abs().max(1e-3)
        };
        if let Some(step) = find.step {
            let size = self.amount(step, constant)?;
            if size <= 0.0 {
                return self.error(self.span(step), "The step must be positive.");
            }
            let whole = (1..=1000).map(|multiple| f64::from(multiple) * size).find(|&size| allowed(size));
            return whole
                .map(Candidates::Step)
                .or_else(|| self.error(self.span(step), "No multiple of this step is an integer."));
        }
        let Some(&first) = find.among.first() else {
            return Some(if find.integer { Candidates::Step(one) } else { Candidates::Continuous });
        };
        let sizes: Vec<Option<f64>> = find.among.iter().map(|&size| self.amount(size, constant)).collect();
        let mut sizes: Vec<f64> = sizes.into_iter().collect::<Option<_>>()?;
        self.check_shared_unit(&find.among, constant);
        sizes.retain(|&size| allowed(size));
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        if sizes.is_empty() {
            return self.error(self.span(first), "None of these values is an integer.");
        }
        Some(Candidates::Among(sizes))
    }

    /// The target as pf and as beta.
    fn target(&mut self, find: &Find) -> Option<(f64, f64)> {
        let (value, number) = self.constant(find.target, "The target")?;
        self.check_plain(find.target, "The target")?;
        let span = self.span(find.target);
        if find.measure == Measure::Beta {
            let is_sane = (-8.0..=37.0).contains(&number);
            return if is_sane {
                Some((normal::sf(number), number))
            } else {
                self.error(span, "A target beta must be from −8 to 37.")
            };
        }
        // 1 − 0.9999 is not quite 1e-4 in binary, and the digits past the fifteenth are only that rounding.
        let complement = || format!("{:.15}", 1.0 - number).parse().unwrap_or(f64::NAN);
        let pf = if find.measure == Measure::Pf { number } else { complement() };
        if (1e-300..1.0).contains(&pf) {
            return Some((pf, normal::isf(pf)));
        }
        let message = format!(
            "A target probability must be above 0 and below 1 (100%), but this is {}. No design is certain.",
            plain(number, 6)
        );
        let error = Diagnostic::error(span, message);
        let is_percentage = number > 1.0 && number < 100.0 && !value.marks.percent;
        self.fail(if is_percentage {
            error.with_fix("It is a percentage", Span::at(span.end), "%")
        } else {
            error
        })
    }
}
