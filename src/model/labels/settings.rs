//! The words after `method:` and `modes:`.

use crate::model::cause::{self, Diagnostic, NameError};
use crate::model::method::Method;
use crate::sheet::{Word, excerpt};

pub fn method(name: &Word) -> Result<Method, Diagnostic> {
    Method::from_key(&name.text).ok_or_else(|| {
        let error = cause::at(name.span, NameError::UnknownMethod(excerpt(&name.text)));
        let squeezed = |text: &str| text.to_lowercase().replace(' ', "");
        let written = if name.text == "mc" { "montecarlo".into() } else { squeezed(&name.text) };
        let by_title =
            Method::ALL.into_iter().filter(|method| squeezed(method.title()).starts_with(&written));
        by_title.fold(error, |error, method| error.offering(name.span, method.key()))
    })
}

pub fn are_alternatives(name: &Word) -> Result<bool, Diagnostic> {
    match name.text.as_str() {
        "alternatives" => Ok(true),
        "series" => Ok(false),
        _ => Err(cause::at(name.span, NameError::UnknownModes)
            .offering(name.span, "alternatives")
            .offering(name.span, "series")),
    }
}
