//! A quantity that is linear in the variables: its coefficients, its mean and its standard deviation.

use super::document::{Inline, Step, words};
use super::math::{self, DIGITS, Math, chain, mean_of, number, sd_of, squared};
use crate::model::{Correlation, Problem, VariableId};
use crate::solve::Linear;
use crate::units::Unit;

/// A longer sum is cut short with dots.
pub const MAX_TERMS: usize = 12;
/// A line cannot break under a root, so a variance this many digits wide gets a line of its own.
pub const WIDE_VARIANCE: usize = 32;

/// `constant + Σ coefficient·X`, with every number in the unit that it is shown in.
pub struct Combination<'a> {
    pub constant: f64,
    pub terms: Vec<Term<'a>>,
    pub unit: &'a Unit,
}

pub struct Term<'a> {
    pub variable: VariableId,
    pub coefficient: f64,
    /// The variable, or its logarithm.
    pub symbol: Math,
    pub unit: &'a Unit,
    /// The symbol and value of each.
    pub mean: (Math, Math),
    pub sd: (Math, Math),
}

impl<'a> Term<'a> {
    /// A variable itself, with its coefficient in SI units.
    pub fn new(problem: &'a Problem, (variable, coefficient): (VariableId, f64), result: &Unit) -> Self {
        let (unit, marginal) = (&problem.variables[variable].unit, problem.marginal(variable));
        let symbol = math::name(&problem.variables[variable].name);
        let shown = |si: f64| math::moment(si / unit.factor);
        Self {
            variable,
            coefficient: coefficient * unit.factor / result.factor,
            mean: (mean_of(&symbol), shown(marginal.mean())),
            sd: (sd_of(&symbol), shown(marginal.sd())),
            symbol,
            unit,
        }
    }

    /// `what` times the size of the coefficient.
    fn scaled(&self, what: &Math) -> Math {
        let size = number(self.coefficient.abs());
        if size == math::count(1) { what.clone() } else { math::product(size, what.clone()) }
    }
}

fn abridged(mut terms: Vec<(bool, Math)>) -> Math {
    if terms.len() > MAX_TERMS {
        terms.splice(MAX_TERMS / 2..terms.len() - 1, [(false, Math::Sign('⋯'))]);
    }
    math::sum(terms)
}

impl<'a> Combination<'a> {
    pub fn new(problem: &'a Problem, linear: &Linear, unit: &'a Unit) -> Self {
        let terms = linear.terms.iter().map(|&term| Term::new(problem, term, unit)).collect();
        Self { constant: linear.constant / unit.factor, terms, unit }
    }

    /// The sum, with what is added before what is subtracted, as in strength minus stress.
    fn sum(&self, part: for<'t> fn(&'t Term) -> &'t Math) -> Math {
        let constant = (self.constant != 0.0).then(|| (self.constant < 0.0, number(self.constant.abs())));
        let terms = self.terms.iter().map(|term| (term.coefficient < 0.0, term.scaled(part(term))));
        let (subtracted, mut added): (Vec<_>, Vec<_>) = terms.chain(constant).partition(|term| term.0);
        added.extend(subtracted);
        abridged(added)
    }

    pub fn formula(&self) -> Math {
        self.sum(|term| &term.symbol)
    }

    /// Which units the coefficients are for: "(S in ksi; P in lb)". Nothing if they hold in any one unit.
    pub fn remark(&self, result: &Math) -> Vec<Inline> {
        if self.constant == 0.0 && self.terms.iter().all(|term| term.unit.symbol == self.unit.symbol) {
            return Vec::new();
        }
        let terms =
            self.terms.iter().take(MAX_TERMS).map(|term| (term.symbol.parts().last().cloned(), term.unit));
        units_remark(
            [(Some(result.clone()), self.unit)]
                .into_iter()
                .chain(terms)
                .filter_map(|(name, unit)| Some((name?, unit)))
                .collect(),
        )
    }

    /// The mean, with symbols and then with numbers.
    pub fn means(&self) -> [Math; 2] {
        [self.sum(|term| &term.mean.0), self.sum(|term| &term.mean.1)]
    }

    /// Adds the standard deviation of `result`, which is `sd` in SI units, with the numbers put in.
    pub fn show_sd(&self, step: &mut Step, result: &Math, sd: f64, correlations: &[Correlation]) {
        let shown = math::quantity(sd, self.unit, DIGITS);
        let sds =
            [self.variance(|term| &term.sd.0, correlations), self.variance(|term| &term.sd.1, correlations)];
        if let [term] = &self.terms[..] {
            step.show(chain(vec![sd_of(result), term.scaled(&term.sd.0), term.scaled(&term.sd.1), shown]));
        } else if sds.iter().all(|variance| variance.width() < WIDE_VARIANCE) {
            step.show(chain([vec![sd_of(result)], sds.map(math::root).into(), vec![shown]].concat()));
        } else {
            let sd = sd / self.unit.factor;
            step.show(chain([vec![squared(sd_of(result))], sds.into(), vec![number(sd * sd)]].concat()));
            step.show(chain(vec![sd_of(result), math::root(number(sd * sd)), shown]));
        }
    }

    fn variance(&self, sd: for<'t> fn(&'t Term) -> &'t Math, correlations: &[Correlation]) -> Math {
        let mut terms: Vec<_> =
            self.terms.iter().map(|term| (false, squared(term.scaled(sd(term))))).collect();
        let find = |variable: VariableId| self.terms.iter().find(|term| term.variable == variable);
        let pairs =
            correlations.iter().filter_map(|pair| Some((find(pair.first)?, find(pair.second)?, pair.rho)));
        for (a, b, rho) in pairs.take(MAX_TERMS) {
            let factors =
                [number(rho.abs()), math::brackets(a.scaled(sd(a))), math::brackets(b.scaled(sd(b)))];
            terms.push((
                rho * a.coefficient * b.coefficient < 0.0,
                factors.into_iter().fold(math::count(2), math::product),
            ));
        }
        abridged(terms)
    }
}

/// "(Y, S in ksi; P in lb)"
pub fn units_remark(mut symbols: Vec<(Math, &Unit)>) -> Vec<Inline> {
    symbols.retain(|symbol| !symbol.1.symbol.is_empty());
    let mut remark = Vec::new();
    while let Some(unit) = symbols.first().map(|symbol| symbol.1) {
        let alike = symbols.extract_if(.., |symbol| symbol.1.symbol == unit.symbol).map(|symbol| symbol.0);
        let unit = match unit.symbol.as_str() {
            "deg" => "degrees".into(),
            "in" => "inches".into(),
            _ => unit.pretty(),
        };
        let opening = words(if remark.is_empty() { "(" } else { "; " });
        remark.extend([opening, math::joined(alike.collect(), ',').into(), words(&format!(" in {unit}"))]);
    }
    remark.extend((!remark.is_empty()).then(|| words(")")));
    remark
}
