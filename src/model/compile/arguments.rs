//! Which family a `~` line names, and which parameter each of its arguments gives.

use crate::dist::{Family, Parameter};
use crate::model::cause::{self, Cause, Diagnostic, Log, ParameterError};
use crate::model::source::Source;
use crate::sheet::{Edit, Random, Span, Word, comma_in_number, excerpt, nearest};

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
            _ => nearest(&name.text, &mut Family::all_names()),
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
    let names = random.arguments.iter().filter_map(|argument| argument.name.as_ref());
    let named: Vec<Option<Parameter>> = names.map(|name| log.ok(named(family, name))).collect();
    order[..unnamed].iter().copied().map(Some).chain(named).collect()
}

fn leading_unnamed(random: &Random) -> usize {
    random.arguments.iter().take_while(|argument| argument.name.is_none()).count()
}

fn named(family: Family, name: &Word) -> Result<Parameter, Diagnostic> {
    Parameter::from_name(&name.text).or(is_variance(name).then_some(Parameter::Sd)).ok_or_else(|| {
        let mut accepted =
            Parameter::ALL.iter().copied().filter(|&one| family.accepts(one)).map(Parameter::name);
        let meant: Vec<&str> = match name.text.to_lowercase().as_str() {
            "mu" | "μ" | "avg" | "average" => accepted.filter(|name| name.ends_with("mean")).collect(),
            "sigma" | "σ" | "std" | "stdev" | "stddev" => {
                accepted.filter(|name| name.ends_with("sd")).collect()
            }
            "cv" => accepted.filter(|name| *name == "cov").collect(),
            "loc" => accepted.filter(|name| *name == "location").collect(),
            other => nearest(other, &mut accepted).into_iter().collect(),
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
