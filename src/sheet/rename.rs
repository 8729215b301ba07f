//! Giving a name in a sheet a new spelling, without changing what any line means.

use std::fmt;

use super::lexer::{continues_name, is_space, spelling};
use super::{Class, Edit, Sheet, Span, is_name, unit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RenameError {
    NotAName,
    Taken(String),
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAName => {
                f.write_str("A name starts with a letter, and holds only letters, digits and `_`.")
            }
            Self::Taken(name) => write!(f, "The sheet already uses the name `{name}`."),
        }
    }
}

/// The edits that turn each use of the name `old` into `new`. Units and labels spelt the same are left alone.
pub fn rename(text: &str, sheet: &Sheet, old: &str, new: &str) -> Result<Vec<Edit>, RenameError> {
    let new = new.trim_matches(is_space);
    let spelt = spelling(new);
    let is_named = |span: Span, name: &str| spelling(span.of(text)) == name;
    let names = || sheet.classes.iter().filter(|class| matches!(class.1, Class::Name | Class::Definition));
    if !is_name(new) {
        return Err(RenameError::NotAName);
    }
    let is_taken = |class: &(Span, Class)| class.1 == Class::Definition || super::built_in(new).is_some();
    if spelt != old && names().any(|class| is_named(class.0, &spelt) && is_taken(class)) {
        return Err(RenameError::Taken(new.into()));
    }
    let mut edits = Vec::new();
    for tokens in sheet.classes.windows(3).filter(|_| unit(new).is_some()) {
        // In `2 kN*a`, an `a` that became `m` would join the unit.
        let [(before, Class::Unit), (sign, Class::Operator), (name, Class::Name)] = *tokens else { continue };
        if is_named(name, old) && before.gap(name) == sign {
            edits.push(Edit::new(sign, &format!(" {} ", sign.of(text))));
        }
    }
    let renamed = names().filter(|class| is_named(class.0, old));
    edits.extend(renamed.map(|class| Edit::new(class.0, new)));
    // Units that hold the new name must stay units.
    for written in sheet
        .units()
        .filter(|written| written.unit.symbol.split(|c| !continues_name(c)).any(|word| word == new))
    {
        if !written.span.of(text).starts_with('[') {
            edits.push(Edit::new(written.span, &format!("[{}]", written.unit.symbol)));
        }
    }
    Ok(edits)
}
