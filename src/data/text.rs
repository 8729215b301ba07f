//! The one place where a file's bytes become text, for sheets and for data.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, with `\n` line ends and no byte-order mark, or why it has none.
///
/// Reads UTF-8, UTF-16 and UTF-32 with or without a mark, and otherwise Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = characters(bytes)?;
    // Old DOS programs end a file with Ctrl-Z, and files joined end to end have marks inside.
    let text = text.trim_end_matches(['\0', '\u{1a}']).replace('\u{feff}', "");
    let text = unify_line_ends(&text);
    match text.find(|c: char| c.is_ascii_control() && !matches!(c, '\n' | '\t')) {
        Some(at) => Err(format!(
            "This is not a plain text file: line {} holds a control character. Save it as text in UTF-8.",
            line_at(text.as_bytes(), at)
        )),
        None => Ok(text),
    }
}

/// Every convention for ending a line, as `\n`.
fn unify_line_ends(text: &str) -> String {
    // CR CR LF is what a Windows line end becomes when it is converted twice.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.replace(['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

fn characters(bytes: &[u8]) -> Result<String, String> {
    let other = |kind: &str| Err(format!("This is {kind}, not a plain text file. Save it as text in UTF-8."));
    match bytes {
        [b'P', b'K', 3, 4, ..] => return other("a workbook, a Word document or a zip archive"),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => return other("an old or password-protected Office file"),
        [b'%', b'P', b'D', b'F', b'-', ..] => return other("a PDF"),
        [b'{', b'\\', b'r', b't', b'f', ..] => return other("rich text (RTF)"),
        [0x1F, 0x8B, ..] => return other("a gzip archive"),
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => return utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => return utf32(bytes, u32::from_be_bytes),
        _ => {}
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    match marked.or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) if encoding != UTF_8 => match encoding.decode_without_bom_handling(bytes) {
            (text, false) => Ok(text.into_owned()),
            (_, true) => {
                Err("This UTF-16 file is damaged or cut short. Save it again, as UTF-8.".to_string())
            }
        },
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => Ok(text.to_string()),
            Err(error) if marked.is_some() || is_mostly_utf8(bytes) => Err(format!(
                "The file is UTF-8, but line {} is damaged or in another encoding. Save it again, as UTF-8.",
                line_at(bytes, error.valid_up_to())
            )),
            Err(_) => Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()),
        },
    }
}

/// In UTF-16, digits and Latin letters have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes.chunks_exact(2).take(1000);
    let mostly =
        |zero: usize| 2 * units.clone().filter(|u| u[zero] == 0 && u[1 - zero] != 0).count() > units.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|(_, encoding)| encoding)
}

/// Text in a single-byte code page hardly ever forms UTF-8 sequences by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, String> {
    let text: Option<String> =
        bytes.chunks(4).map(|four| char::from_u32(unit(four.try_into().ok()?))).collect();
    text.ok_or_else(|| {
        "This is not a plain text file, or it is damaged. Save it as text in UTF-8.".to_string()
    })
}

fn line_at(bytes: &[u8], at: usize) -> usize {
    1 + bytes[..at].iter().filter(|&&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "t = 20 °C\nd = 5 µm\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{TEXT}");
            let encoded: [Vec<u8>; 5] = [
                text.clone().into_bytes(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encoded {
                assert_eq!(decode(&bytes).as_deref(), Ok(TEXT), "{bytes:?}");
            }
        }
        assert_eq!(decode(b"t = 20 \xB0C\nd = 5 \xB5m\n").as_deref(), Ok(TEXT));
        assert_eq!(decode(b"\x93bolt\x94").as_deref(), Ok("“bolt”"));
    }

    #[test]
    fn every_line_end_gives_the_same_text() {
        for end in ["\r\n", "\r", "\r\r\n", "\u{2028}"] {
            assert_eq!(decode(TEXT.replace('\n', end).as_bytes()).as_deref(), Ok(TEXT));
        }
        assert_eq!(decode(b"a\r\n\x1a").as_deref(), Ok("a\n"));
    }

    #[test]
    fn what_is_not_text_is_named() {
        for (bytes, cause) in [
            (&b"%PDF-1.7"[..], "a PDF"),
            (b"PK\x03\x04", "zip archive"),
            (b"a = 1\nb = \x01\x02", "line 2 holds a control character"),
            (b"\xFF\xFEa\0b", "cut short"),
            (b"d = 5 \xC2\xB5m\nt = 2 \xB0C", "line 2 is damaged"),
        ] {
            let message = decode(bytes).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}
