//! One line of text to tokens. Typographic symbols, such as `×` and `≤`, give the same tokens as their ASCII forms.

use super::{Class, Comparison, Span};
use crate::units::SUPERSCRIPT_DIGITS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number(f64),
    /// A whole number in superscript: `²`, `⁻⁴`.
    Superscript(f64),
    Word,
    /// A unit that cannot be a name: `%`, `°`, `°C`.
    Symbol,
    /// Text in quotes. The span includes them.
    Quoted,
    /// A quote that is never closed, and the rest of the line.
    Unclosed,
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
    Root,
    Compare(Comparison),
    Equals,
    Tilde,
    Arrow,
    PlusMinus,
    And,
    Or,
    Comma,
    Colon,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Other,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub class: Class,
}

const FRACTIONS: [(char, f64); 7] =
    [('½', 0.5), ('¼', 0.25), ('¾', 0.75), ('⅛', 0.125), ('⅜', 0.375), ('⅝', 0.625), ('⅞', 0.875)];
const MINUSES: [char; 6] = ['-', '−', '–', '—', '‐', '‑'];
const DEGREES: [char; 3] = ['°', 'º', '˚'];
const PRIMES: [char; 3] = ['\'', '′', '’'];
const DOUBLE_QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];
const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

fn starts_name(c: char) -> bool {
    (c.is_alphabetic() && !DEGREES.contains(&c)) || matches!(c, '_' | '∆')
}

pub fn continues_name(c: char) -> bool {
    starts_name(c) || PRIMES.contains(&c) || matches!(c, '0'..='9' | '₀'..='₉' | '\u{300}'..='\u{36f}')
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// One spelling for characters that look alike, such as the micro sign and the letter mu.
pub fn spelling(word: &str) -> String {
    let same = |c: char| match c {
        'µ' => 'μ',
        '∆' => 'Δ',
        c if PRIMES.contains(&c) => '\'',
        c if DEGREES.contains(&c) => '°',
        c => c,
    };
    match word {
        "℃" => "°C".into(),
        "℉" => "°F".into(),
        _ => word.chars().map(same).collect(),
    }
}

/// The line's tokens, which end with [`Kind::End`], and its comment.
pub fn tokens(text: &str, line: Span) -> (Vec<Token>, Option<Span>) {
    let mut tokens: Vec<Token> = Vec::new();
    let mut end = line.start;
    loop {
        let rest = text[end..line.end].trim_start_matches(is_space);
        let start = line.end - rest.len();
        if rest.is_empty() || rest.starts_with('#') {
            tokens.push(Token { kind: Kind::End, span: Span::at(end), class: Class::Operator });
            return (tokens, (!rest.is_empty()).then_some(Span::new(start, line.end)));
        }
        let after_number =
            start == end && tokens.last().is_some_and(|last| matches!(last.kind, Kind::Number(_)));
        let (kind, length) = token(rest, after_number);
        let class = match kind {
            Kind::Number(_) | Kind::Superscript(_) => Class::Number,
            Kind::Word => Class::Name,
            Kind::Symbol => Class::Unit,
            Kind::Quoted | Kind::Unclosed => Class::Text,
            _ => Class::Operator,
        };
        end = start + length;
        tokens.push(Token { kind, span: Span::new(start, end), class });
    }
}

/// The length in bytes of the longest prefix whose characters all satisfy `passes`.
fn prefix_length(text: &str, passes: fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(passes).len()
}

/// The kind and the length in bytes of the token that `rest` starts with.
fn token(rest: &str, after_number: bool) -> (Kind, usize) {
    let compare = |greater, or_equal| Kind::Compare(Comparison { greater, or_equal });
    let pairs = [
        ("**", Kind::Caret),
        ("->", Kind::Arrow),
        ("−>", Kind::Arrow),
        ("<=", compare(false, true)),
        (">=", compare(true, true)),
        ("+/-", Kind::PlusMinus),
        ("&&", Kind::And),
        ("||", Kind::Or),
        (":=", Kind::Equals),
    ];
    if let Some((pair, kind)) = pairs.iter().find(|(pair, _)| rest.starts_with(pair)) {
        return (*kind, pair.len());
    }
    let first = rest.chars().next().unwrap_or_default();
    let after = &rest[first.len_utf8()..];
    let kind = match first {
        '0'..='9' => return number(rest),
        '.' if after.starts_with(|c: char| c.is_ascii_digit()) => return number(rest),
        c if starts_name(c) => return (Kind::Word, prefix_length(rest, continues_name)),
        c if c == '⁻' || SUPERSCRIPT_DIGITS.contains(&c) => return superscript(rest),
        c if DEGREES.contains(&c) => {
            let scale = matches!(&after[..prefix_length(after, continues_name)], "C" | "F");
            return (Kind::Symbol, c.len_utf8() + usize::from(scale));
        }
        // Straight after a number, a quote is a mark for feet or inches.
        c if !after_number && DOUBLE_QUOTES.contains(&c) => return quoted(rest, after, &DOUBLE_QUOTES),
        c if !after_number && SINGLE_QUOTES.contains(&c) => return quoted(rest, after, &SINGLE_QUOTES),
        c if MINUSES.contains(&c) => Kind::Minus,
        '%' | '℃' | '℉' => Kind::Symbol,
        '+' => Kind::Plus,
        '*' | '×' | '·' | '⋅' | '∗' | '∙' | '•' => Kind::Star,
        '/' | '÷' | '∕' | '⁄' => Kind::Slash,
        '^' | 'ˆ' => Kind::Caret,
        '√' => Kind::Root,
        '<' => compare(false, false),
        '>' => compare(true, false),
        '≤' | '⩽' | '≦' => compare(false, true),
        '≥' | '⩾' | '≧' => compare(true, true),
        '=' => Kind::Equals,
        '~' | '∼' | '˜' | '～' => Kind::Tilde,
        '→' => Kind::Arrow,
        '±' => Kind::PlusMinus,
        ',' => Kind::Comma,
        ':' => Kind::Colon,
        '(' => Kind::Open,
        ')' => Kind::Close,
        '[' => Kind::OpenSquare,
        ']' => Kind::CloseSquare,
        c => FRACTIONS.iter().find(|entry| entry.0 == c).map_or(Kind::Other, |entry| Kind::Number(entry.1)),
    };
    (kind, first.len_utf8())
}

fn number(rest: &str) -> (Kind, usize) {
    let digits = |from: usize| from + prefix_length(&rest[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if let Some((sign, part)) = FRACTIONS.iter().find(|entry| rest[end..].starts_with(entry.0)) {
        return (Kind::Number(rest[..end].parse().unwrap_or(0.0) + part), end + sign.len_utf8());
    }
    if rest[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if let Some(exponent) = rest[end..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(MINUSES).or(exponent.strip_prefix('+')).unwrap_or(exponent);
        if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            end = digits(rest.len() - unsigned.len());
        }
    }
    (rest[..end].replace(MINUSES, "-").parse().map_or(Kind::Other, Kind::Number), end)
}

fn superscript(rest: &str) -> (Kind, usize) {
    let unsigned = rest.strip_prefix('⁻').unwrap_or(rest);
    let sign = rest.len() - unsigned.len();
    let length = prefix_length(unsigned, |c| SUPERSCRIPT_DIGITS.contains(&c));
    let digits = unsigned[..length].chars().filter_map(|c| SUPERSCRIPT_DIGITS.iter().position(|&d| d == c));
    let value = digits.fold(0.0, |value, digit| value * 10.0 + digit as f64);
    (
        if length == 0 { Kind::Other } else { Kind::Superscript(if sign > 0 { -value } else { value }) },
        sign + length,
    )
}

fn quoted(rest: &str, after: &str, quotes: &[char]) -> (Kind, usize) {
    // A label in straight quotes may hold curly ones, and the other way round.
    let straight = rest.starts_with('"');
    let closing = after.match_indices(|c| quotes.contains(&c) && (c == '"') == straight).next();
    match closing.or_else(|| after.match_indices(quotes).next()) {
        Some((offset, quote)) => (Kind::Quoted, rest.len() - after.len() + offset + quote.len()),
        None => (Kind::Unclosed, rest.len()),
    }
}
