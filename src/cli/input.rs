//! Reading what an argument names: a file, standard input or a link.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::bad_input;
use crate::{Error, data, link};

/// Room for the largest sheet in UTF-16, or percent-encoded.
const MOST_SHEET_BYTES: u64 = 1 << 20;

pub struct Input {
    pub sheet: String,
    pub was_link: bool,
}

pub fn read(source: &str) -> Result<Input, Error> {
    let text = if is_link(source) && !Path::new(source).exists() {
        source.to_string()
    } else {
        data::decode(&bytes(source, MOST_SHEET_BYTES)?).map_err(bad_input)?
    };
    if !is_link(text.trim()) {
        return Ok(Input { sheet: text, was_link: false });
    }
    Ok(Input { sheet: link::decode(text.trim()).map_err(bad_input)?.text, was_link: true })
}

/// The contents of a file, or of standard input for `-`, refused past `most` bytes.
pub fn bytes(path: &str, most: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = match path {
        "-" => std::io::stdin().take(most + 1).read_to_end(&mut bytes),
        _ => File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)),
    };
    match read {
        Ok(length) if length as u64 <= most => Ok(bytes),
        Ok(_) => Err(bad_input(format!("{path} is too large: the limit is {} MB.", most >> 20))),
        Err(error) => Err(bad_input(format!("cannot read {path}: {error}"))),
    }
}

/// A sheet always has white space, and a link never does.
fn is_link(text: &str) -> bool {
    let fragment = text.split_once('#').map_or(text, |parts| parts.1);
    let versioned = fragment.strip_prefix('v').and_then(|rest| rest.split_once('.'));
    let numbered = versioned.is_some_and(|(version, rest)| version.parse::<u32>().is_ok() && rest != "pf");
    !text.contains(char::is_whitespace) && (text.contains("://") || fragment.starts_with("text=") || numbered)
}
