//! A `~` line to a distribution: which parameter is which, and the unit of each.

use super::lowering::Lowering;
use super::value::{Marks, Value};
use crate::dist::{Distribution, Family, Kind, Parameter};
use crate::sheet::{
    Diagnostic, Edit, ExprId, FAMILIES, Random, Span, Statement, Word, WrittenUnit, comma_in_number, excerpt,
    nearest,
};
use crate::units::{Dimension, Unit, plain};

/// A random variable as it was read.
#[derive(Clone, Debug)]
pub struct Read {
    pub definition: usize,
    pub distribution: Distribution,
    /// In SI units, in the order written.
    pub parameters: Vec<(Parameter, f64)>,
}

/// One argument on its way to being a parameter.
struct Given {
    parameter: Parameter,
    formula: ExprId,
    value: Value,
    number: f64,
}

fn is_variance(name: &Word) -> bool {
    ["variance", "var"].iter().any(|word| word.eq_ignore_ascii_case(&name.text))
}

impl Lowering<'_> {
    pub fn variable(&mut self, definition: usize, random: &Random) -> Option<Value> {
        let role = "A distribution's parameter";
        let values: Vec<_> =
            random.arguments.iter().map(|argument| self.constant(argument.value, role)).collect();
        let family = self.family(random)?;
        let parameters = self.parameters(family, random)?;
        let mut given = Vec::new();
        for ((parameter, argument), value) in parameters.into_iter().zip(&random.arguments).zip(values) {
            let (value, number) = value?;
            let mut one = Given { parameter, formula: argument.value, value, number };
            match &argument.name {
                Some(name) if is_variance(name) => self.root_of_variance(&mut one)?,
                None if family == Family::Normal && parameter == Parameter::Sd => {
                    self.second_of_normal(random, &mut one)?
                }
                _ => {}
            }
            given.push(one);
        }
        let (dimension, marks) = self.apply_unit(random, &mut given)?;
        let parameters: Vec<(Parameter, f64)> = given.iter().map(|one| (one.parameter, one.number)).collect();
        if let Some(number) = without_scatter(family, &parameters) {
            return Some(Value { dimension, marks, ..Value::plain(self.graph.constant(number)) });
        }
        match Distribution::new(family, &parameters) {
            Ok(distribution) => {
                let node = self.graph.var(self.variables.len());
                self.variables.push(Read { definition, distribution, parameters });
                Some(Value { dimension, marks, is_random: true, ..Value::plain(node) })
            }
            Err(error) => {
                let at_fault = given.iter().rposition(|one| Some(one.parameter) == error.parameter);
                self.error(
                    at_fault.map_or(random.call, |index| self.argument_span(random, index)),
                    error.message,
                )
            }
        }
    }

    fn argument_span(&self, random: &Random, index: usize) -> Span {
        let argument = &random.arguments[index];
        let value = self.span(argument.value);
        argument.name.as_ref().map_or(value, |name| name.span.to(value))
    }

    fn family(&mut self, random: &Random) -> Option<Family> {
        let Word { text: name, span } = &random.family;
        let family = Family::from_name(name);
        if family.is_some() {
            return family;
        }
        let meant = match name.to_lowercase().as_str() {
            "gauss" | "gaussian" | "norm" => Some("Normal"),
            "ln" | "logn" => Some("Lognormal"),
            "u" | "unif" => Some("Uniform"),
            "exp" => Some("Exponential"),
            "gumbelmax" => Some("Gumbel"),
            _ => nearest(name, &mut FAMILIES.into_iter()),
        };
        let message = format!("There is no distribution `{}`.", excerpt(name));
        self.fail(match meant {
            Some(meant) => {
                Diagnostic::error(*span, format!("{message} Did you mean `{meant}`?")).offering(*span, meant)
            }
            None => Diagnostic::error(*span, format!("{message} The families are {}.", FAMILIES.join(", "))),
        })
    }

    /// The parameter that each argument gives.
    fn parameters(&mut self, family: Family, random: &Random) -> Option<Vec<Parameter>> {
        let order = family.unnamed().unwrap_or_default();
        let unnamed = random.arguments.iter().take_while(|argument| argument.name.is_none()).count();
        let stray = random.arguments[unnamed..].iter().position(|argument| argument.name.is_none());
        if unnamed > order.len() || stray.is_some() {
            let error =
                self.unnamed_parameters(family, random, stray.map_or(order.len(), |stray| unnamed + stray));
            return self.fail(error);
        }
        let names = random.arguments.iter().filter_map(|argument| argument.name.as_ref());
        let named: Vec<Option<Parameter>> = names.map(|name| self.parameter(family, name)).collect();
        order[..unnamed].iter().copied().map(Some).chain(named).collect()
    }

    fn parameter(&mut self, family: Family, name: &Word) -> Option<Parameter> {
        let found = Parameter::from_name(&name.text).or(is_variance(name).then_some(Parameter::Sd));
        if found.is_some() {
            return found;
        }
        let message = format!(
            "{} has no parameter `{}`. It takes {}.",
            family.name(),
            excerpt(&name.text),
            family.usage()
        );
        let mut accepted = Parameter::ALL.into_iter().filter(|&one| family.accepts(one)).map(Parameter::name);
        let meant: Vec<&str> = match name.text.to_lowercase().as_str() {
            "mu" | "μ" | "avg" | "average" => accepted.filter(|name| name.ends_with("mean")).collect(),
            "sigma" | "σ" | "std" | "stdev" | "stddev" => {
                accepted.filter(|name| name.ends_with("sd")).collect()
            }
            "cv" => accepted.filter(|name| *name == "cov").collect(),
            "loc" => accepted.filter(|name| *name == "location").collect(),
            other => nearest(other, &mut accepted).into_iter().collect(),
        };
        let error = Diagnostic::error(name.span, message);
        self.fail(meant.into_iter().fold(error, |error, meant| error.offering(name.span, meant)))
    }

    /// The error for the argument at `index`, which has no name and no place.
    fn unnamed_parameters(&self, family: Family, random: &Random, index: usize) -> Diagnostic {
        let (name, count) = (family.name(), random.arguments.len());
        let unnamed = random.arguments.iter().take_while(|argument| argument.name.is_none()).count();
        let forms = || family.forms().iter().filter(|form| form.len() >= unnamed && form.len() <= count);
        if let Some(error) =
            comma_in_number(self.text, random.call).filter(|_| index > 0 || forms().count() == 0)
        {
            return error;
        }
        let span = self.argument_span(random, index);
        if family.unnamed().is_some() || index > 0 {
            let message =
                format!("This parameter needs a name, or is one too many: {name} takes {}.", family.usage());
            return Diagnostic::error(span, message);
        }
        let message = format!(
            "Books disagree on what the parameters of {name} mean, so name them: {}.",
            family.usage()
        );
        forms().fold(Diagnostic::error(random.call, message), |error, form| {
            let keys = form.iter().take(unnamed).map(|parameter| format!("{}=", parameter.name()));
            let places = random.arguments.iter().map(|argument| Span::at(self.span(argument.value).start));
            let edits = places.zip(keys.clone()).map(|(place, key)| Edit::new(place, &key)).collect();
            error.with_edits(&format!("Name them `{}`", keys.collect::<Vec<_>>().join(", ")), edits)
        })
    }

    fn root_of_variance(&mut self, given: &mut Given) -> Option<()> {
        if given.number < 0.0 {
            return self.error(self.span(given.formula), "A variance cannot be negative.");
        }
        (given.number, given.value.dimension) = (given.number.sqrt(), given.value.dimension.pow(0.5));
        Some(())
    }

    /// The second parameter is a variance in `N(75, 6^2)`, and a standard deviation in `Normal(75, 6)`.
    fn second_of_normal(&mut self, random: &Random, given: &mut Given) -> Option<()> {
        let (is_textbook, span) = (random.is_textbook(), self.span(given.formula));
        let is_plain = |id: ExprId| self.sheet.literal(id).is_some_and(|literal| literal.1.is_none());
        let Some((base, unit)) =
            self.sheet.square(given.formula).filter(|square| is_textbook || is_plain(square.0))
        else {
            let same_both_ways = matches!(self.sheet.literal(given.formula), Some((0.0 | 1.0, _)));
            return if is_textbook && !same_both_ways {
                self.variance_or_sd(random, given)
            } else {
                Some(())
            };
        };
        let root = self.values[base.0]?;
        let number = self.graph.as_constant(root.node)?.abs();
        let mean = self.values[random.arguments[0].value.0]?.dimension;
        let dimension = random.unit.as_ref().map_or(mean, |written| written.unit.dimension);
        // `deg^2` has the dimension of `deg`, so only its text tells that it is a variance's unit.
        let is_squared = |unit: &Unit| dimension.is_none() && unit.symbol.ends_with(['2', '²']);
        match unit.map(|written| &written.unit) {
            Some(unit) if unit.dimension == dimension && !is_squared(unit) => {
                given.number = number * unit.factor
            }
            Some(_) => self.root_of_variance(given)?,
            None => (given.value, given.number) = (root, number),
        }
        if !is_textbook {
            let (square, base) = (self.quote(given.formula), self.quote(base));
            let message = format!(
                "`{square}` is read as the variance, as in a textbook's N(mean, variance), so the standard deviation \
                 is {base}. If you meant `{square}` as the standard deviation, write `sd={square}`."
            );
            let warning =
                Diagnostic::warning(span, message).with_fix("It is the variance", random.family.span, "N");
            self.diagnostics.push(warning.with_fix(
                "It is the standard deviation",
                Span::at(span.start),
                "sd=",
            ));
        }
        Some(())
    }

    fn variance_or_sd(&mut self, random: &Random, given: &Given) -> Option<()> {
        let (span, written) = (self.span(given.formula), self.quote(given.formula));
        if given.number < 0.0 {
            return self.error(span, "Neither a variance nor a standard deviation can be negative.");
        }
        let mean = self.quote(random.arguments[0].value);
        let root = match self.sheet.literal(given.formula) {
            Some((number, None)) => plain(number.sqrt(), 4),
            _ => format!("sqrt({written})"),
        };
        let message = format!(
            "`N({mean}, {written})` is ambiguous: in some books {written} is the standard deviation, and in others \
             the variance. Write `Normal({mean}, {written})` for the first, or `N({mean}, {root}^2)` for the second."
        );
        let as_variance =
            vec![Edit::new(random.family.span, "Normal"), Edit::new(Span::at(span.start), "variance=")];
        let error = Diagnostic::error(span, message)
            .with_fix(&format!("{written} is the standard deviation"), random.family.span, "Normal")
            .with_edits(&format!("{written} is the variance"), as_variance);
        self.fail(error)
    }

    /// Brings the parameters to SI units, and gives the variable's dimension.
    fn apply_unit(&mut self, random: &Random, given: &mut [Given]) -> Option<(Dimension, Marks)> {
        let power = |one: &Given| match one.parameter.kind() {
            Kind::Unit => 1.0,
            Kind::Inverse => -1.0,
            Kind::Number => 0.0,
        };
        let sized = || given.iter().filter(|one| power(one) != 0.0);
        let lead = sized().find(|one| !one.value.dimension.is_none());
        let (dimension, marks, source) = match (&random.unit, lead) {
            (Some(written), _) => (written.unit.dimension, Marks::of(written), written.span),
            (None, Some(one)) => {
                (one.value.dimension.pow(power(one)), one.value.marks, self.span(one.formula))
            }
            (None, None) => {
                let marks = sized().fold(Marks::default(), |marks, one| marks.either(one.value.marks));
                (Dimension::NONE, marks, random.call)
            }
        };
        let centre = given.iter().find(|one| matches!(one.parameter, Parameter::Mean | Parameter::Nominal));
        let centre = centre.map(|one| one.formula);
        let (lead, mut is_sound) = (lead.map(|one| one.formula), true);
        let factor = random.unit.as_ref().map(|written| written.unit.factor);
        for one in given {
            let (name, power, span) = (one.parameter.name(), power(one), self.span(one.formula));
            is_sound &= centre.is_none_or(|centre| self.check_share(random, one, centre).is_some());
            // Beside an angle, a percentage is only a factor.
            one.value.marks.percent &= marks.angle == 0;
            if power == 0.0 {
                if !one.value.dimension.is_none() {
                    is_sound &= self.check_plain(one.formula, &format!("`{name}`")).is_some();
                } else if one.parameter == Parameter::LogMean && factor.is_none() && !dimension.is_none() {
                    return self.error(
                        span,
                        "`log_mean` depends on the variable's unit: state it after the bracket.",
                    );
                } else if one.parameter == Parameter::LogMean {
                    one.number += libm::log(factor.unwrap_or(1.0));
                }
            } else if let Some(factor) = factor.filter(|_| one.value.takes_unit(dimension)) {
                one.number = if power > 0.0 { one.number * factor } else { one.number / factor };
            } else if !one.value.fits(dimension.pow(power)) {
                let message = format!(
                    "The units do not match: `{name}` must be {} to go with `{}`, but `{}` is {}.",
                    dimension.pow(power).words(),
                    excerpt(source.of(self.text)),
                    self.quote(one.formula),
                    one.value.dimension.words()
                );
                let mut error = Diagnostic::error(span, message);
                if let Some(lead) = lead.filter(|_| one.value.dimension.is_none()) {
                    error.message += " Give it a unit, or put one after the bracket.";
                    error = self.offer_unit(error, one.formula, lead, dimension.pow(power));
                }
                is_sound &= self.fail::<()>(error).is_some();
            } else if marks.angle == 1
                && dimension.is_none()
                && one.value.takes_unit(dimension)
                && !one.value.is_zero
            {
                let message = format!("`{}` has no unit, so it is in radians.", self.quote(one.formula));
                self.diagnostics
                    .push(Diagnostic::warning(span, message).offering(Span::at(span.end), " deg"));
            }
        }
        is_sound.then_some((dimension, Marks { pi: false, ..marks }))
    }

    /// The number and unit of a literal, or of a name that is defined as one.
    fn stated(&self, id: ExprId) -> Option<(f64, Option<&WrittenUnit>)> {
        match self.scope.referents[id.0].map(|definition| self.statement(definition)) {
            Some(Statement::Formula(formula)) => self.sheet.literal(formula.formula),
            _ => self.sheet.literal(id),
        }
    }

    /// `Normal(50, 10%)` does not mean a tenth of the mean, `Normal(5%, 1)` does not mean 1%, and `cov=10`
    /// does not mean 10%.
    fn check_share(&mut self, random: &Random, given: &Given, centre: ExprId) -> Option<()> {
        let (span, written) = (self.span(given.formula), self.quote(given.formula));
        let Some((number, unit)) = self.stated(given.formula) else { return Some(()) };
        let (is_bare, is_percent) = (unit.is_none(), given.value.marks.percent);
        if given.parameter == Parameter::Cov && number > 2.0 && is_bare {
            let message = format!("`cov={written}` is a standard deviation of {written} times the mean.");
            let digits = self.sheet.literal(given.formula).map(|_| format!("{written}%"));
            let share = digits.unwrap_or_else(|| format!("{written}/100"));
            self.diagnostics.push(Diagnostic::warning(span, message).offering(span, &share));
        }
        if !matches!(given.parameter, Parameter::Sd | Parameter::PlusMinus) {
            return Some(());
        }
        let variable = random.unit.as_ref().map_or(self.values[centre.0]?.marks, Marks::of);
        let has_ratio = (variable.percent || variable.scaled) && self.stated(centre).is_some();
        if is_bare && number != 0.0 && has_ratio && random.unit.is_none() {
            let message = format!(
                "`{written}` is a plain number, not in the unit of `{}`. To give it one, put the unit after the bracket.",
                self.quote(centre)
            );
            self.diagnostics.push(Diagnostic::warning(span, message));
        }
        if !is_percent || variable.percent {
            return Some(());
        }
        let message = format!(
            "`{written}` is just the number {}, not a share of `{}`.",
            plain(number / 100.0, 6),
            self.quote(centre)
        );
        let mut diagnostic = Diagnostic::warning(span, message);
        let index = random.arguments.iter().position(|argument| argument.value == given.formula)?;
        diagnostic = if given.parameter == Parameter::Sd {
            diagnostic.message += " For a share of the mean, use `cov=`.";
            diagnostic.offering(self.argument_span(random, index), &format!("cov={written}"))
        } else {
            diagnostic.offering(span, &format!("{} * {}", written, self.span(centre).of(self.text)))
        };
        if random.unit.is_some() || !self.values[centre.0]?.dimension.is_none() {
            return self
                .fail(Diagnostic { fixes: diagnostic.fixes, ..Diagnostic::error(span, diagnostic.message) });
        }
        self.diagnostics.push(diagnostic);
        Some(())
    }
}

/// The value of a variable whose scatter is zero.
fn without_scatter(family: Family, parameters: &[(Parameter, f64)]) -> Option<f64> {
    use Parameter::{Cov, Location, LogMean, LogSd, Max, Mean, Min, Nominal, PlusMinus, Sd};
    let get = |wanted: Parameter| parameters.iter().find(|entry| entry.0 == wanted).map(|entry| entry.1);
    let pairs = [(Sd, Mean), (Cov, Mean), (PlusMinus, Nominal), (LogSd, LogMean)];
    let (scatter, centre) = pairs.into_iter().find(|pair| get(pair.0) == Some(0.0))?;
    let value = get(centre).map(|value| if centre == LogMean { libm::exp(value) } else { value })?;
    let limits = parameters.iter().filter(|entry| matches!(entry.0, Min | Max | Location)).count();
    let is_inside = get(Min).is_none_or(|min| min <= value) && get(Max).is_none_or(|max| value <= max);
    (family.accepts(scatter) && parameters.len() == limits + 2 && is_inside && value.is_finite())
        .then_some(value)
}
