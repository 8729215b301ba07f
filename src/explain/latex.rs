//! The solution as a LaTeX document. Text from the sheet never becomes a command.

use std::collections::BTreeSet;

use super::document::{Block, CHECK_THE_MODEL, Inline, Solution};
use super::math::{Math, is_relation, lowered, powers, scientific};
use crate::sheet::greek;

/// The width, in digits, of a displayed line.
const ROOM: usize = 64;

const PREAMBLE: &str = "\\documentclass[11pt]{article}
\\usepackage{iftex}
\\ifPDFTeX\\usepackage[T1]{fontenc}\\fi
\\usepackage{amsmath}
\\usepackage[margin=25mm]{geometry}
\\setlength{\\parindent}{0pt}
\\setlength{\\parskip}{6pt}
";

const STAND_INS: &str = r"% pdfLaTeX may lack the characters below, and prints the code of any that it does, as in [U+0416].
% To set them, run XeLaTeX or LuaLaTeX with a font that has them:
% \usepackage{fontspec}\setmainfont{Name of the font}
\newcommand{\standin}[2]{\ifPDFTeX\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi\fi}
";

pub fn latex(solution: &Solution) -> String {
    let body = body(solution);
    format!("{PREAMBLE}{}\\begin{{document}}\n\n{body}\\end{{document}}\n", stand_ins(&body))
}

/// pdfLaTeX stops at a character that it does not know, so each doubtful one is given something to print.
fn stand_ins(body: &str) -> String {
    let doubtful: BTreeSet<char> = body.chars().filter(|&c| c > 'ÿ' && !"“”".contains(c)).collect();
    let lines = doubtful.iter().map(|&c| format!("\\standin{{{c}}}{{{:04X}}}\n", u32::from(c)));
    if doubtful.is_empty() { String::new() } else { STAND_INS.to_string() + &lines.collect::<String>() }
}

fn body(solution: &Solution) -> String {
    let mut out = format!("\\section*{{{}}}\n\n", escape(&solution.title));
    if !solution.statement.is_empty() {
        out += &format!("{}\n\n", escape(&solution.statement));
    }
    for (index, step) in solution.steps.iter().enumerate() {
        out += &format!("\\subsection*{{{}. {}}}\n\n", index + 1, escape(&step.title));
        step.blocks.iter().for_each(|one| out.extend([&block(one), "\n\n"]));
    }
    for warning in &solution.warnings {
        out += &format!("\\emph{{Warning.}} {}\n\n", escape(warning));
    }
    out
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(parts) => inlines(parts, escape),
        Block::Answer(sentence) => format!("\\textbf{{{}}}", escape(sentence)),
        Block::Heading(text) => format!("\\subsubsection*{{{}}}", escape(text)),
        Block::Fold(inner) => {
            let parts: Vec<String> = inner.blocks.iter().map(self::block).collect();
            format!("{{\\small\\emph{{{}.}} {}\\par}}", escape(&inner.title), parts.join("\n\n"))
        }
        Block::Doubt(sentence) => format!("\\textbf{{{CHECK_THE_MODEL}}} {}", escape(sentence)),
        Block::Equation { caption, math, remark } => {
            let caption = if caption.is_empty() { String::new() } else { format!("{}:\n", escape(caption)) };
            format!("{caption}\\[\n{}\n\\]\n{}", display(math), inlines(remark, escape)).trim_end().into()
        }
        Block::Table(rows) => {
            // The braces keep a cell that opens with `[` or `*` from becoming an option of the line break.
            let line = |cells: &Vec<Inline>| {
                let cells: Vec<String> = cells.chunks(1).map(|cell| inlines(cell, escape)).collect();
                format!("{{}}{} \\\\\n", cells.join(" & "))
            };
            let (columns, body) = ("l".repeat(rows[0].len()), rows[1..].iter().map(line).collect::<String>());
            format!(
                "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}",
                line(&rows[0])
            )
        }
    }
}

/// Text with its formulas between dollar signs.
pub fn inlines(parts: &[Inline], escape: fn(&str) -> String) -> String {
    let write = |part: &Inline| match part {
        Inline::Words(words) => escape(words),
        Inline::Math(math) => format!("${}$", formula(math)),
    };
    parts.iter().map(write).collect()
}

/// A displayed formula, over several aligned lines if it is long.
pub fn display(math: &Math) -> String {
    if math.width() <= ROOM {
        return formula(math);
    }
    let (mut out, mut used, mut is_aligned) = (String::from("\\begin{aligned}\n"), 0, false);
    for piece in math.pieces(ROOM) {
        let width: usize = piece.iter().map(Math::width).sum();
        if is_aligned && used + width > ROOM {
            out += if is_relation(&piece[0]) { "\\\\\n&" } else { "\\\\\n&\\quad " };
            used = 0;
        } else if !is_aligned && (is_relation(&piece[0]) || used + width > ROOM / 2) {
            out.push('&');
            is_aligned = true;
        }
        out.extend([sequence(piece), " ".into()]);
        used += width;
    }
    format!("{}\n\\end{{aligned}}", out.trim_end())
}

fn sequence(parts: &[Math]) -> String {
    let spaced = |part: &Math| match part {
        Math::Sign('/') => "/".into(),
        Math::Sign(',') => ", ".into(),
        Math::Sign(_) => format!(" {} ", formula(part)),
        _ => formula(part),
    };
    parts.iter().map(spaced).collect::<String>().trim().into()
}

fn formula(math: &Math) -> String {
    match math {
        Math::Number(number) => match scientific(number) {
            ("∞", _) => "\\infty".into(),
            (digits, None) => digits.replace(',', "{,}"),
            ("1", Some(power)) => format!("10^{{{power}}}"),
            (digits, Some(power)) => format!("{digits} \\times 10^{{{power}}}"),
        },
        Math::Letter(word) => {
            let bare = word.trim_end_matches('′');
            let letters: String = bare.chars().map(in_math).collect();
            let letters = if bare.chars().count() > 1 { format!("\\mathrm{{{letters}}}") } else { letters };
            letters + &"'".repeat(word.matches('′').count())
        }
        Math::Function("Φ") => "\\Phi".into(),
        Math::Function("∂") => "\\partial ".into(),
        // GitHub's Markdown refuses `\operatorname`.
        Math::Function(name) => format!("\\mathrm{{{name}}}"),
        Math::Symbol(letter) => formula(&Math::Letter((*letter).into())),
        Math::Unit(unit) => {
            let stretch = |(symbols, power): (String, String)| {
                let symbols: String = symbols.chars().map(in_math).collect();
                if power.is_empty() {
                    symbols
                } else {
                    format!("{symbols}^{{{}}}", power.replace('−', "-"))
                }
            };
            let space = if unit.starts_with(' ') { "\\ " } else { "" };
            format!("{space}\\mathrm{{{}}}", powers(unit.trim()).into_iter().map(stretch).collect::<String>())
        }
        Math::Word(word) => format!("\\text{{ {word} }}"),
        Math::Sign(sign) => {
            symbol(*sign).map_or_else(|| (*sign).into(), |command| command.replace(['{', '}'], ""))
        }
        Math::Minus => "-".into(),
        Math::Times => "\\,".into(),
        Math::Row(parts) => sequence(parts),
        Math::Fraction(pair) => format!("\\frac{{{}}}{{{}}}", formula(&pair[0]), formula(&pair[1])),
        Math::Power(pair) => {
            let base = formula(&pair[0]);
            // A prime is a superscript of its own.
            let base = if base.contains('\'') { format!("{{{base}}}") } else { base };
            format!("{base}^{{{}}}", formula(&pair[1]))
        }
        Math::Subscript(pair) => format!("{}_{{{}}}", formula(&pair[0]), formula(&pair[1])),
        Math::Root(2, inner) => format!("\\sqrt{{{}}}", formula(inner)),
        Math::Root(degree, inner) => format!("\\sqrt[{degree}]{{{}}}", formula(inner)),
        Math::Fenced([open, _], inner) => {
            let [open, close] = match open {
                '|' => ["\\lvert ", "\\rvert "],
                '⌊' => ["\\lfloor ", "\\rfloor "],
                '⌈' => ["\\lceil ", "\\rceil "],
                _ => ["(", ")"],
            };
            let [left, right] = if inner.is_tall() { ["\\left", "\\right"] } else { ["", ""] };
            format!("{left}{open}{}{right}{close}", formula(inner))
        }
    }
}

/// A character of a name or a unit, which hold no backslash or brace.
fn in_math(c: char) -> String {
    match c {
        '_' | '%' => format!("\\{c}"),
        '^' => "{\\wedge}".into(),
        c if c.is_ascii() => c.into(),
        c => symbol(c).unwrap_or_else(|| format!("\\text{{{c}}}")),
    }
}

/// The math-mode form of a character that pdfLaTeX does not read.
fn symbol(c: char) -> Option<String> {
    let command = match c {
        '−' => return Some("-".into()),
        '°' => return Some("{}^{\\circ}".into()),
        '′' => return Some("{}'".into()),
        '₀'..='₉' => return Some(format!("{{}}_{}", u32::from(c) - u32::from('₀'))),
        'ε' => "varepsilon",
        // The micro sign, which is not the Greek letter.
        '\u{b5}' => "mu",
        '∗' => "ast",
        '×' => "times",
        '·' | '⋅' => "cdot",
        '≤' => "le",
        '≥' => "ge",
        '≈' => "approx",
        '∼' => "sim",
        '±' => "pm",
        '⇒' => "Rightarrow",
        '→' => "to",
        '⋯' | '…' => "cdots",
        '∞' => "infty",
        '√' => "surd",
        '∫' => "int",
        '∣' => "mid",
        '∏' => "prod",
        '∑' => "sum",
        c => greek::name(c)?,
    };
    Some(format!("{{\\{command}}}"))
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '`' => "'".into(),
        '…' => "\\dots{}".into(),
        c if c.is_control() => " ".into(),
        c => match (lowered(c), symbol(c)) {
            (Some(digit), _) => format!("\\ensuremath{{^{{{digit}}}}}"),
            (_, Some(command)) => format!("\\ensuremath{{{command}}}"),
            _ => c.into(),
        },
    });
    escaped.collect()
}
