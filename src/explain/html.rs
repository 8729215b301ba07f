//! A step as HTML with MathML. Text from the sheet is escaped wherever it is written.

use super::document::{Block, CHECK_THE_MODEL, Inline, Step};
use super::math::{Math, powers, scientific};

/// The width, in digits, that the narrowest phone has room for.
const ROOM: usize = 26;

/// The step's body, without its title.
pub fn html(step: &Step) -> String {
    let mut out = String::new();
    for block in &step.blocks {
        match block {
            Block::Paragraph(parts) => element(&mut out, "p", "", &|out| inlines(out, parts)),
            Block::Answer(sentence) => {
                element(&mut out, "p", " class=\"conclusion\"", &|out| prose(out, sentence))
            }
            Block::Heading(text) => leaf(&mut out, "h4", "", text),
            Block::Fold(inner) => element(&mut out, "details", "", &|out| {
                leaf(out, "summary", "", &inner.title);
                out.push_str(&html(inner));
            }),
            Block::Doubt(sentence) => element(&mut out, "p", " class=\"doubted\"", &|out| {
                leaf(out, "strong", "", CHECK_THE_MODEL);
                prose(out, &format!(" {sentence}"));
            }),
            Block::Equation { caption, math, remark } => equation(&mut out, caption, math, remark),
            Block::Table(rows) => {
                out.push_str(
                    "<div class=\"scrolls\" tabindex=\"0\" role=\"group\" aria-label=\"Table\"><table>",
                );
                element(&mut out, "thead", "", &|out| table_row(out, "th", &rows[0]));
                rows[1..].iter().for_each(|cells| table_row(&mut out, "td", cells));
                out.push_str("</table></div>");
            }
        }
    }
    out
}

fn element(out: &mut String, tag: &str, attributes: &str, content: &dyn Fn(&mut String)) {
    out.extend(["<", tag, attributes, ">"]);
    content(out);
    out.extend(["</", tag, ">"]);
}

fn leaf(out: &mut String, tag: &str, attributes: &str, text: &str) {
    element(out, tag, attributes, &|out| escape(out, text));
}

fn escape(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            c => out.push(c),
        }
    }
}

fn table_row(out: &mut String, tag: &str, cells: &[Inline]) {
    element(out, "tr", "", &|out| {
        for cell in cells {
            element(out, tag, "", &|out| match cell {
                // A screen reader names a column by its head's text, and finds none in MathML.
                Inline::Math(math) if tag == "th" => {
                    pieces(out, &[math.parts()], " aria-hidden=\"true\"");
                    leaf(out, "span", " class=\"visually-hidden\"", &spoken(math));
                }
                _ => inlines(out, std::slice::from_ref(cell)),
            });
        }
    });
}

/// A symbol as plain text.
fn spoken(symbol: &Math) -> String {
    match symbol {
        Math::Letter(text) | Math::Number(text) => text.clone(),
        Math::Sign(sign) => (*sign).into(),
        Math::Subscript(pair) => format!("{} {}", spoken(&pair[0]), spoken(&pair[1])),
        Math::Power(pair) => format!("{}^{}", spoken(&pair[0]), spoken(&pair[1])),
        _ => String::new(),
    }
}

fn inlines(out: &mut String, parts: &[Inline]) {
    for part in parts {
        match part {
            Inline::Words(words) => prose(out, words),
            Inline::Math(math) if math.width() > ROOM => pieces(out, &math.pieces(ROOM), ""),
            Inline::Math(math) => pieces(out, &[math.parts()], ""),
        }
    }
}

/// Browsers do not break a formula, so each piece is one of its own and the line wraps between them.
fn pieces(out: &mut String, pieces: &[&[Math]], attributes: &str) {
    for piece in pieces {
        element(out, "math", attributes, &|out| piece.iter().for_each(|part| write(out, part)));
    }
}

fn equation(out: &mut String, caption: &str, math: &Math, remark: &[Inline]) {
    if !caption.is_empty() {
        leaf(out, "p", " class=\"caption\"", caption);
    }
    let all = math.pieces(ROOM);
    let may_scroll = all.iter().any(|piece| piece.iter().map(Math::width).sum::<usize>() > ROOM);
    let scrolls = " class=\"equation scrolls\" tabindex=\"0\" role=\"group\" aria-label=\"Formula\"";
    element(out, "div", if may_scroll { scrolls } else { " class=\"equation\"" }, &|out| {
        pieces(out, &all, " displaystyle=\"true\"");
        if !remark.is_empty() {
            element(out, "span", " class=\"remark\"", &|out| inlines(out, remark));
        }
    });
}

/// Writes exactly one element, as fractions and scripts count their children.
fn write(out: &mut String, math: &Math) {
    let pair = |out: &mut String, tag, parts: &[Math]| {
        element(out, tag, "", &|out| parts.iter().for_each(|part| write(out, part)))
    };
    let sign =
        |out: &mut String, attributes, sign: char| leaf(out, "mo", attributes, sign.encode_utf8(&mut [0; 4]));
    match math {
        Math::Number(number) => match scientific(number) {
            (digits, None) => leaf(out, "mn", "", digits),
            (digits, Some(power)) => element(out, "mrow", "", &|out| {
                if digits != "1" {
                    leaf(out, "mn", "", digits);
                    sign(out, " lspace=\"0.1em\" rspace=\"0.1em\"", '×');
                }
                pair(out, "msup", &[Math::Number("10".into()), Math::Number(power.replace('-', "−"))]);
            }),
        },
        Math::Letter(word) => {
            let bare = word.trim_end_matches('′');
            let upright =
                if bare.starts_with(|c| matches!(c, 'Α'..='Ω')) { " mathvariant=\"normal\"" } else { "" };
            if bare.len() == word.len() {
                return leaf(out, "mi", upright, word);
            }
            pair(out, "mrow", &[Math::Letter(bare.into()), Math::Number(word[bare.len()..].into())]);
        }
        Math::Symbol(letter) => write(out, &Math::Letter((*letter).into())),
        Math::Function(name) => leaf(out, "mi", " mathvariant=\"normal\"", name),
        Math::Unit(unit) => element(out, "mrow", "", &|out| write_unit(out, unit)),
        Math::Word(word) => leaf(out, "mtext", "", &["\u{a0}", word, "\u{a0}"].concat()),
        Math::Sign('/') => sign(out, " lspace=\"0\" rspace=\"0\"", '/'),
        Math::Sign('∫') => sign(out, "", '∫'),
        Math::Sign(c) => sign(out, " form=\"infix\" stretchy=\"false\"", *c),
        Math::Minus => sign(out, " form=\"prefix\"", '−'),
        Math::Times => sign(out, " rspace=\"0.12em\"", '\u{2062}'),
        Math::Row(parts) => pair(out, "mrow", parts),
        Math::Fraction(parts) => pair(out, "mfrac", &parts[..]),
        Math::Power(parts) => match &parts[0] {
            Math::Subscript(base) => {
                pair(out, "msubsup", &[base[0].clone(), base[1].clone(), parts[1].clone()])
            }
            _ => pair(out, "msup", &parts[..]),
        },
        Math::Subscript(parts) => pair(out, "msub", &parts[..]),
        Math::Root(2, inner) => pair(out, "msqrt", inner.parts()),
        Math::Root(_, inner) => pair(out, "mroot", &[(**inner).clone(), Math::Number("3".into())]),
        Math::Fenced([open, close], inner) => element(out, "mrow", "", &|out| {
            let stretchy = if inner.is_tall() { "" } else { " stretchy=\"false\"" };
            sign(out, stretchy, *open);
            write(out, inner);
            sign(out, stretchy, *close);
        }),
    }
}

/// The math font has no raised digits.
fn prose(out: &mut String, text: &str) {
    for (words, power) in powers(text) {
        escape(out, &words);
        if !power.is_empty() {
            leaf(out, "sup", "", &power);
        }
    }
}

fn write_unit(out: &mut String, unit: &str) {
    if let Some((before, under)) =
        unit.split_once('√').filter(|parts| parts.1.chars().all(char::is_alphabetic))
    {
        write_unit(out, before);
        return element(out, "msqrt", "", &|out| write_unit(out, under));
    }
    for (symbols, power) in powers(&unit.replace(' ', "\u{a0}")) {
        if power.is_empty() {
            leaf(out, "mtext", "", &symbols);
        } else {
            element(out, "msup", "", &|out| {
                leaf(out, "mtext", "", &symbols);
                leaf(out, "mn", "", &power);
            });
        }
    }
}
