//! The `find` line, and the constant and range that it shares with `plot`.

use std::ops::RangeInclusive;

use super::Reader;
use crate::dist::{Parameter, normal};
use crate::model::cause::{self, GoalError, NotConstant, Purpose, VariedBy, Warning};
use crate::model::lower::Kind;
use crate::model::problem::{Candidates, ConstantId, Goal, Sense};
use crate::model::quantity::{Quantity, Role};
use crate::model::template::TermId;
use crate::numeric::Interval;
use crate::sheet::{Edit, ExprId, Find, Measure, Span, Word, edit, excerpt};

/// Below this range pf rounds to 1, and above it pf is smaller than [`SMALLEST_PF`].
const BETAS: RangeInclusive<f64> = -8.0..=37.0;
/// The smallest pf that a double holds at full precision, in round numbers.
const SMALLEST_PF: f64 = 1e-300;
/// With `integer` and a `step`, this many multiples of the step are tried for a whole number.
const MOST_MULTIPLES: u32 = 1000;

impl<'r> Reader<'r, '_> {
    /// The constant that `name` refers to.
    pub(super) fn varied(&mut self, name: &Word, line: VariedBy) -> Option<(ConstantId, &'r Quantity)> {
        let quantity = self.quantities[self.compiler.look_up(name)?].as_ref()?;
        let why = match (quantity.constant, &quantity.role) {
            (Some(constant), _) => return Some((constant, quantity)),
            (None, Role::Variable(..)) => NotConstant::Variable,
            (None, Role::Unknown) => NotConstant::Unknown,
            (None, Role::Given | Role::Derived) => NotConstant::Random,
        };
        let error = cause::at(name.span, GoalError::CannotVary { line, name: excerpt(&name.text), why });
        let error = self
            .edits_to_vary_mean(name, quantity)
            .into_iter()
            .fold(error, |error, (label, edits)| error.with_edits(&label, edits));
        self.compiler.log.fail(error)
    }

    /// For a variable, the edits that make its mean or nominal size a constant, and vary that.
    fn edits_to_vary_mean(&self, name: &Word, quantity: &Quantity) -> Option<(String, Vec<Edit>)> {
        let (source, typed) = (self.compiler.source, self.typed());
        let arguments =
            self.compiler.arguments.iter().find(|arguments| arguments.line.name.text == name.text)?;
        let centre = arguments
            .all
            .iter()
            .find(|one| matches!(one.term.parameter, Parameter::Mean | Parameter::Nominal))?;
        let (span, written) = (typed.span(centre.written), typed.span(centre.written).of(source.text));
        if source.scope.find(written).is_some() {
            return Some((
                format!("Vary its mean, `{}`", excerpt(written)),
                vec![Edit::new(name.span, written)],
            ));
        }
        let mean = Some(format!("{}_mean", name.text)).filter(|mean| source.scope.find(mean).is_none())?;
        let unit =
            arguments.line.unit.as_ref().filter(|_| matches!(typed.literal(centre.written), Some((_, None))));
        let unit = unit.map_or(String::new(), |written| edit::unit_text(source.sheet, &written.unit.symbol));
        let start = Span::at(source.sheet.lines[quantity.line].code.start);
        let edits = vec![
            Edit::new(start, &format!("{mean} = {written}{unit}\n")),
            Edit::new(span, &mean),
            Edit::new(name.span, &mean),
        ];
        Some((format!("Vary its mean, as `{}`", excerpt(&mean)), edits))
    }

    fn constant(&mut self, formula: ExprId, purpose: Purpose) -> Option<(TermId, f64)> {
        let term = self.compiler.formula(formula, Kind::Value)?;
        Some((term, self.compiler.constant(term, purpose)?))
    }

    fn error<T>(&mut self, formula: ExprId, error: GoalError) -> Option<T> {
        self.compiler.log.error(self.compiler.source.span(formula), error)
    }

    /// The SI value of a step, a size or a limit. A bare one has the constant's unit.
    fn amount(&mut self, formula: ExprId, constant: &Quantity) -> Option<f64> {
        let (term, number) = self.constant(formula, Purpose::Amount)?;
        let (units, wanted) = (self.typed().of(term), constant.written.dimension);
        if units.takes_unit(wanted) {
            Some(number * constant.written.factor)
        } else if units.dimension == wanted {
            Some(number)
        } else {
            let (name, found) = (excerpt(&constant.name), units.dimension);
            self.error(
                formula,
                GoalError::UnlikeAmount { name, wanted, formula: self.typed().quote(term), found },
            )
        }
    }

    /// The ends may be written in either order.
    pub(super) fn range(&mut self, (low, high): (ExprId, ExprId), constant: &Quantity) -> Option<Interval> {
        let (a, b) = self.amount(low, constant).zip(self.amount(high, constant))?;
        self.check_shared_unit(&[low, high], constant);
        if a == b {
            let source = self.compiler.source;
            return self.compiler.log.error(source.span(low).to(source.span(high)), GoalError::EmptyRange);
        }
        Some(Interval::spanning(a, b))
    }

    /// In `among 12, 16, 20 mm` the unit belongs to the last value alone.
    fn check_shared_unit(&mut self, list: &[ExprId], constant: &Quantity) -> Option<()> {
        let source = self.compiler.source;
        let (first, last) = (source.sheet.literal(list[0])?, source.sheet.literal(*list.last()?)?.1?);
        if first.1.is_none() && first.0 != 0.0 && last.unit.factor != constant.written.factor {
            let (bare, name, unit) =
                (source.quote(list[0]), excerpt(&constant.name), last.unit.symbol.clone());
            self.compiler
                .log
                .push(cause::at(source.span(list[0]), Warning::UnitOfLastValue { bare, name, unit }));
        }
        Some(())
    }

    pub(super) fn goal(&mut self, find: &Find) -> Option<Goal> {
        let target = self.target(find);
        let (constant, quantity) = self.varied(&find.name, VariedBy::Find)?;
        let between = find.between.map(|ends| self.range(ends, quantity));
        let (candidates, (pf, beta)) = (self.candidates(find, quantity)?, target?);
        let between = between.map_or(Some(None), |range| range.map(Some))?;
        let sense = if find.greatest { Sense::Max } else { Sense::Min };
        Some(Goal { constant, sense, candidates, between, system: find.system, pf, beta })
    }

    fn candidates(&mut self, find: &Find, constant: &Quantity) -> Option<Candidates> {
        let one = constant.written.factor;
        let is_allowed = |value: f64| !find.integer || is_whole(value / one);
        if let Some(step) = find.step {
            let size = self.amount(step, constant)?;
            if size <= 0.0 {
                return self.error(step, GoalError::StepNotPositive);
            }
            let whole = (1..=MOST_MULTIPLES)
                .map(|multiple| f64::from(multiple) * size)
                .find(|&size| is_allowed(size));
            return whole.map(Candidates::Step).or_else(|| self.error(step, GoalError::NoWholeStep));
        }
        let Some(&first) = find.among.first() else {
            return Some(if find.integer { Candidates::Step(one) } else { Candidates::Continuous });
        };
        let sizes: Vec<Option<f64>> = find.among.iter().map(|&size| self.amount(size, constant)).collect();
        let mut sizes: Vec<f64> = sizes.into_iter().collect::<Option<_>>()?;
        self.check_shared_unit(&find.among, constant);
        sizes.retain(|&size| is_allowed(size));
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        if sizes.is_empty() {
            self.error(first, GoalError::NoWholeSize)
        } else {
            Some(Candidates::Among(sizes))
        }
    }

    /// The target as pf and as beta.
    fn target(&mut self, find: &Find) -> Option<(f64, f64)> {
        let (term, number) = self.constant(find.target, Purpose::Target)?;
        let is_plain = self.typed().check_plain(term, Purpose::Target);
        self.compiler.log.ok(is_plain)?;
        let pf = match find.measure {
            Measure::Beta if BETAS.contains(&number) => return Some((normal::sf(number), number)),
            Measure::Beta => return self.error(find.target, GoalError::BetaOutOfRange),
            Measure::Pf => number,
            // 1 − 0.9999 is not quite 1e-4 in binary, and the digits past the fifteenth are only that rounding.
            Measure::Reliability => format!("{:.15}", 1.0 - number).parse().ok()?,
        };
        if (SMALLEST_PF..1.0).contains(&pf) {
            return Some((pf, normal::isf(pf)));
        }
        let span = self.typed().span(term);
        let error = cause::at(span, GoalError::ProbabilityOutOfRange(number));
        let is_percentage = number > 1.0 && number < 100.0 && !self.typed().of(term).hints.percent;
        self.compiler.log.fail(if is_percentage {
            error.with_fix("It is a percentage", Span::at(span.end), "%")
        } else {
            error
        })
    }
}

/// Whole but for the rounding that a change of unit leaves.
fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() < 1e-9 * value.abs().max(1e-3)
}
