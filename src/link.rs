//! A sheet as the fragment of a URL, and back.
//!
//! `v1.<payload>` is base64url of the sheet's raw deflate stream, followed by that stream's CRC-32 with its
//! low byte first. `text=<sheet>` is percent-encoded. Either may be followed by `&key=value` settings.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use percent_encoding::percent_decode_str;

use crate::sheet::MAX_BYTES;

/// In percent. It allows for a student's rounding and for reading a table.
const DEFAULT_TOLERANCE: f64 = 2.0;
/// Deflate's best standard level: a sheet is small, and a short link matters more than the time.
const COMPRESSION_LEVEL: u8 = 9;
/// The CRC-32 polynomial of IEEE 802.3, with its bits reversed.
const CRC_POLYNOMIAL: u32 = 0xEDB8_8320;

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub text: String,
    pub view: View,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum View {
    #[default]
    Full,
    Present,
    Embed,
    Exercise(Exercise),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exercise {
    /// What the student must find. `None` asks for the design if the sheet has a `find`, and otherwise for pf.
    pub ask: Option<Question>,
    /// How far off an answer may be, in percent.
    pub tolerance: f64,
}

impl Default for Exercise {
    fn default() -> Self {
        Self { ask: None, tolerance: DEFAULT_TOLERANCE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Pf,
    Beta,
    Design,
}

impl Question {
    pub const ALL: [Self; 3] = [Self::Pf, Self::Beta, Self::Design];

    pub fn key(self) -> &'static str {
        match self {
            Self::Pf => "pf",
            Self::Beta => "beta",
            Self::Design => "design",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkError {
    /// There is no fragment, or it is not one of ours.
    NoSheet,
    Damaged,
    TooLarge,
    NewerVersion,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoSheet => "This link holds no problem. A link to a problem has #v1. or #text= in it.",
            Self::Damaged => {
                "This link is cut short or damaged, so its problem cannot be opened. Mail and chat programs \
                 can cut long links: copy the whole of it, or ask for the .pf file."
            }
            Self::TooLarge => "This link holds a sheet of more than 256 kB, which is the limit.",
            Self::NewerVersion => "This link was made by a newer release of Pfail. Update Pfail to open it.",
        })
    }
}

impl std::error::Error for LinkError {}

/// The fragment for a sheet, without its `#`. Add [`View::suffix`] for another view than the full one.
pub fn encode(text: &str) -> String {
    let mut bytes = compress_to_vec(text.as_bytes(), COMPRESSION_LEVEL);
    bytes.extend(crc32(&bytes).to_le_bytes());
    format!("v1.{}", URL_SAFE_NO_PAD.encode(bytes))
}

/// Reads a whole URL, or a fragment with or without its `#`.
pub fn decode(link: &str) -> Result<Link, LinkError> {
    let link = link.trim();
    let fragment = match link.split_once('#') {
        Some((_, fragment)) if !link.starts_with("text=") => fragment,
        _ => link,
    };
    let (body, settings) = split_settings(fragment);
    let bytes = if let Some(payload) = body.strip_prefix("v1.") {
        unpack(payload)?
    } else if let Some(encoded) = body.strip_prefix("text=") {
        unescape(encoded)?
    } else {
        return Err(why_unknown(body));
    };
    if bytes.len() > MAX_BYTES {
        return Err(LinkError::TooLarge);
    }
    let text = String::from_utf8(bytes).map_err(|_| LinkError::Damaged)?;
    Ok(Link { text, view: View::from_settings(&settings) })
}

/// Takes settings off the end only, so that an `&` left unescaped in a sheet's text does not cut it short.
fn split_settings(mut fragment: &str) -> (&str, Vec<(&str, &str)>) {
    let is_word = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b"_-.".contains(&b));
    let mut settings = Vec::new();
    while let Some((rest, setting)) = fragment.rsplit_once('&')
        && let Some((key, value)) = setting.split_once('=').or(rest.starts_with('v').then_some((setting, "")))
        && (rest.starts_with('v') || is_word(key) && is_word(value))
    {
        settings.push((key, value));
        fragment = rest;
    }
    (fragment, settings)
}

fn unpack(payload: &str) -> Result<Vec<u8>, LinkError> {
    // Mail programs wrap long links, and a link in prose picks up the punctuation that follows it.
    let mut payload: Vec<u8> = percent_decode_str(payload).filter(|b| !b.is_ascii_whitespace()).collect();
    while payload.pop_if(|last| b".,;:!?)]>\"'=".contains(last)).is_some() {}
    let bytes = URL_SAFE_NO_PAD.decode(payload).map_err(|_| LinkError::Damaged)?;
    match bytes.split_last_chunk() {
        Some((stream, checksum)) if crc32(stream) == u32::from_le_bytes(*checksum) => {
            decompress_to_vec_with_limit(stream, MAX_BYTES + 1).map_err(|error| match error.status {
                TINFLStatus::HasMoreOutput => LinkError::TooLarge,
                _ => LinkError::Damaged,
            })
        }
        _ => Err(LinkError::Damaged),
    }
}

/// This form has no checksum, so truncation is detected only if it splits an escape or leaves no text.
fn unescape(encoded: &str) -> Result<Vec<u8>, LinkError> {
    match encoded.as_bytes() {
        [] | [.., b'%'] | [.., b'%', _] => Err(LinkError::Damaged),
        _ => Ok(percent_decode_str(encoded).collect()),
    }
}

fn why_unknown(body: &str) -> LinkError {
    let version = body.strip_prefix('v').and_then(|rest| rest.split_once('.')?.0.parse::<u32>().ok());
    if version.is_some_and(|version| version > 1) {
        LinkError::NewerVersion
    } else if !body.is_empty() && ("v1.".starts_with(body) || "text=".starts_with(body)) {
        LinkError::Damaged
    } else {
        LinkError::NoSheet
    }
}

/// The CRC of zip and PNG, a bit at a time: a crate's tables would add 16 kB to the first download.
fn crc32(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| (crc >> 1) ^ (CRC_POLYNOMIAL * (crc & 1));
    !bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))
}

impl View {
    /// What follows the payload in a link to this view.
    pub fn suffix(self) -> String {
        match self {
            Self::Full => String::new(),
            Self::Present => "&view=present".into(),
            Self::Embed => "&view=embed".into(),
            Self::Exercise(Exercise { ask, tolerance }) => {
                let ask = ask.map(|question| format!("&ask={}", question.key())).unwrap_or_default();
                format!("&view=exercise{ask}&tolerance={tolerance}")
            }
        }
    }

    /// Keys and values that this release does not know are ignored.
    fn from_settings(settings: &[(&str, &str)]) -> Self {
        let value = |key: &str| {
            let (_, value) = settings.iter().find(|setting| setting.0 == key)?;
            Some(value.trim_end_matches(|c: char| c.is_ascii_punctuation()))
        };
        match value("view") {
            Some("present") => Self::Present,
            Some("embed") => Self::Embed,
            Some("exercise") => Self::Exercise(Exercise {
                ask: Question::ALL.into_iter().find(|question| value("ask") == Some(question.key())),
                tolerance: (value("tolerance").and_then(|percent| percent.parse().ok()))
                    .filter(|percent| (0.0..=100.0).contains(percent))
                    .unwrap_or(Exercise::default().tolerance),
            }),
            _ => Self::Full,
        }
    }
}

#[cfg(test)]
mod tests;
