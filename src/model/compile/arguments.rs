//! Which family a `~` line names, and which parameter each of its arguments gives.

use crate::dist::{Family, Parameter};
use crate::model::cause::{self, Cause, Diagnostic, Log, ParameterError};
use crate::model::source::Source;
use crate::sheet::{Edit, Random, Span, Word, comma_in_number, excerpt, is_typing_slip};

pub fn is_variance(name: &Word) -> bool {
    ["variance", "var"].iter().any(|word| word.eq_ignore_ascii_case(&name.text))
}

/// The whole argument, with its name.
pub fn span(source: Source, random: &Random, index: usize) -> Span {
    let argument = &random.arguments[index];
    let value = source.span(argument.value);
    argument.name.as_ref().map_or(value, |name| name.span.to(value))
}

pub fn family(name: &Word) -> Result<Family, Diagnostic> {
    Family::from_name(&name.text).ok_or_else(|| {
        let meant = match name.text.to_lowercase().as_str() {
            "gauss" | "gaussian" | "norm" => Some("Normal"),
            "ln" | "logn" => Some("Lognormal"),
            "u" | "unif" => Some("Uniform"),
            "exp" => Some("Exponential"),
            "gumbelmax" => Some("Gumbel"),
            // `LogUniform` and `HalfNormal` are near a family, and are not that family.
            lower => Family::all_names().find(|known| {
                let known = known.to_lowercase();
                is_typing_slip(lower, &known)
                    || (lower.len() > 3 && known.starts_with(lower))
                    || lower.replace('_', "") == known
            }),
        };
        let (span, name) = (name.span, excerpt(&name.text));
        match meant {
            Some(meant) => {
                cause::at(span, ParameterError::MisspeltFamily { name, meant }).offering(span, meant)
            }
            None => cause::at(span, ParameterError::UnknownFamily(name)),
        }
    })
}

/// The parameter that each argument gives.
pub fn parameters(source: Source, family: Family, random: &Random, log: &mut Log) -> Option<Vec<Parameter>> {
    let order = family.unnamed().unwrap_or_default();
    let unnamed = leading_unnamed(random);
    let stray = random.arguments[unnamed..].iter().position(|argument| argument.name.is_none());
    if unnamed > order.len() || stray.is_some() {
        return log.fail(unplaced(
            source,
            family,
            random,
            stray.map_or(order.len(), |stray| unnamed + stray),
        ));
    }
    if let Some(error) = by_book_symbols(family, random) {
        return log.fail(error);
    }
    let names = random.arguments.iter().filter_map(|argument| argument.name.as_ref());
    let named: Vec<Option<Parameter>> = names.map(|name| log.ok(named(family, name))).collect();
    order[..unnamed].iter().copied().map(Some).chain(named).collect()
}

/// `Weibull(beta=2, eta=100)`. Books use the same letters in different ways, so each reading is offered.
fn by_book_symbols(family: Family, random: &Random) -> Option<Diagnostic> {
    use Parameter::{Location, Scale, Shape};
    let meanings = |name: &Word| -> &[Parameter] {
        match (family, name.text.to_lowercase().as_str()) {
            (Family::Weibull | Family::Frechet, "alpha" | "α" | "beta" | "β" | "a" | "b" | "c") => {
                &[Shape, Scale]
            }
            (Family::Weibull | Family::Frechet, "k" | "m") | (Family::Gamma, "k" | "alpha" | "α") => {
                &[Shape]
            }
            (Family::Weibull | Family::Frechet, "eta" | "η" | "theta" | "θ" | "lambda" | "λ")
            | (Family::Gamma, "theta" | "θ") => &[Scale],
            (Family::Weibull | Family::Frechet, "gamma" | "γ" | "x0" | "t0") => &[Location],
            _ => &[],
        }
    };
    let names = || random.arguments.iter().filter_map(|argument| argument.name.as_ref());
    let symbols: Vec<&Word> = names().filter(|name| !meanings(name).is_empty()).collect();
    let first = symbols.first().filter(|_| symbols.len() <= 3)?;
    let error =
        cause::at(first.span, ParameterError::UnknownParameter { family, name: excerpt(&first.text) });
    // Shigley's θ is the scale plus the location, so beside a location it has no one reading.
    let has = |wanted: [&str; 2]| names().any(|name| wanted.contains(&name.text.as_str()));
    if has(["theta", "θ"]) && has(["x0", "location"]) {
        return Some(error);
    }
    let mut readings: Vec<Vec<Parameter>> = vec![Vec::new()];
    for symbol in &symbols {
        let is_free = |reading: &[Parameter], one: Parameter| {
            !reading.contains(&one) && names().all(|name| name.text != one.name())
        };
        let extend = |reading: &Vec<Parameter>| -> Vec<Vec<Parameter>> {
            meanings(symbol)
                .iter()
                .filter(|&&one| is_free(reading, one))
                .map(|&one| [&reading[..], &[one]].concat())
                .collect()
        };
        readings = readings.iter().flat_map(extend).collect();
    }
    Some(readings.into_iter().fold(error, |error, reading| {
        let pairs = || symbols.iter().zip(&reading);
        let label: Vec<String> =
            pairs().map(|(symbol, one)| format!("`{}` is the {}", symbol.text, one.name())).collect();
        error.with_edits(
            &label.join(", "),
            pairs().map(|(symbol, one)| Edit::new(symbol.span, one.name())).collect(),
        )
    }))
}

fn leading_unnamed(random: &Random) -> usize {
    random.arguments.iter().take_while(|argument| argument.name.is_none()).count()
}

fn named(family: Family, name: &Word) -> Result<Parameter, Diagnostic> {
    Parameter::from_name(&name.text).or(is_variance(name).then_some(Parameter::Sd)).ok_or_else(|| {
        let accepted = Parameter::ALL.iter().copied().filter(|&one| family.accepts(one)).map(Parameter::name);
        let meant: Vec<&str> = match name.text.to_lowercase().as_str() {
            "mu" | "μ" | "avg" | "average" => accepted.filter(|name| name.ends_with("mean")).collect(),
            "sigma" | "σ" | "std" | "stdev" | "stddev" => {
                accepted.filter(|name| name.ends_with("sd")).collect()
            }
            "cv" => accepted.filter(|name| *name == "cov").collect(),
            "loc" => accepted.filter(|name| *name == "location").collect(),
            "minimum" | "low" | "lower" => accepted.filter(|name| *name == "min").collect(),
            "maximum" | "high" | "upper" => accepted.filter(|name| *name == "max").collect(),
            other => accepted
                .filter(|known| {
                    is_typing_slip(other, known) || other.replace('_', "") == known.replace('_', "")
                })
                .collect(),
        };
        let error =
            cause::at(name.span, ParameterError::UnknownParameter { family, name: excerpt(&name.text) });
        meant.into_iter().fold(error, |error, meant| error.offering(name.span, meant))
    })
}

/// The error for the argument at `index`, which has no name, and no meaning from its place.
fn unplaced(source: Source, family: Family, random: &Random, index: usize) -> Diagnostic {
    let (unnamed, count) = (leading_unnamed(random), random.arguments.len());
    let forms = || family.forms().iter().filter(|form| (unnamed..=count).contains(&form.len()));
    if let Some(error) =
        comma_in_number(source.text, random.call).filter(|_| index > 0 || forms().count() == 0)
    {
        return error.map(Cause::Syntax);
    }
    if family.unnamed().is_some() || index > 0 {
        return cause::at(span(source, random, index), ParameterError::Unplaced(family));
    }
    forms().fold(cause::at(random.call, ParameterError::NamesNeeded(family)), |error, form| {
        let keys = form.iter().take(unnamed).map(|parameter| format!("{}=", parameter.name()));
        let places = random.arguments.iter().map(|argument| Span::at(source.span(argument.value).start));
        let edits = places.zip(keys.clone()).map(|(place, key)| Edit::new(place, &key)).collect();
        error.with_edits(&format!("Name them `{}`", keys.collect::<Vec<_>>().join(", ")), edits)
    })
}
