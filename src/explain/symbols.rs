//! Keeps the solution's own symbols apart from the sheet's names.

use super::document::{Block, Inline, Step, words};
use super::math::{self, Math};
use super::names::split_name;
use crate::model::Model;

/// What stands in for a symbol that the sheet has taken. Any other gets primes.
const STAND_INS: [(&str, &[&str]); 11] = [
    ("μ", &["m"]),
    ("σ", &["s"]),
    ("Y", &["G", "Z", "W"]),
    ("F", &["cdf"]),
    ("f", &["pdf"]),
    ("N", &["M", "K"]),
    ("L", &["C", "B"]),
    ("h", &["q", "g"]),
    ("x", &["ξ"]),
    ("z", &["ν"]),
    ("u", &["v", "w"]),
];

/// Symbols that a reader knows by their letter, so that a stand-in needs a sentence.
const CONVENTIONAL: [(&str, &str); 4] = [
    ("β", "the reliability index"),
    ("μ", "a mean"),
    ("σ", "a standard deviation"),
    ("p", "the probability of failure"),
];

/// Replaces each [`Math::Symbol`] that could be read as one of the sheet's names, throughout.
pub fn keep_apart(model: &Model, steps: &mut [Step]) {
    let names: Vec<(String, String)> = model.quantities.iter().map(|one| split_name(&one.name)).collect();
    // σ_Y, the margin's standard deviation, would be read as the yield stress σ_y.
    let is_taken = |letter: &str, is_margin: bool| {
        names.iter().any(|(base, index)| {
            base == letter || (is_margin && base == "σ" && index.eq_ignore_ascii_case(letter))
        })
    };
    let is_sheets = |letter: &str, index: Option<&Math>| {
        if !matches!(letter, "μ" | "σ" | "p" | "λ" | "ζ") {
            return is_taken(letter, letter == "Y");
        }
        // A mean, an sd or a pf is told from a name with the same letter by its subscript.
        let whole = index.cloned().into_iter().fold(math::letter(letter), math::subscript);
        model.quantities.iter().any(|one| math::name(&one.name) == whole)
    };
    let mut clashes: Vec<&'static str> = Vec::new();
    each_symbol(steps, &mut |letter, index| {
        if !clashes.contains(letter) && is_sheets(letter, index) {
            clashes.push(letter);
        }
        None
    });
    let stand_in = |letter: &str| {
        let others = STAND_INS.iter().filter(|entry| entry.0 == letter).flat_map(|entry| entry.1);
        // A name has at most three primes.
        let primed = (1..=4).map(|count| letter.to_owned() + &"′".repeat(count));
        let mut choices = others.map(|&other| other.to_owned()).chain(primed);
        Math::Letter(choices.find(|choice| !is_taken(choice, letter == "Y")).unwrap_or_default())
    };
    each_symbol(steps, &mut |letter, _| {
        Some(if clashes.contains(letter) { stand_in(letter) } else { math::letter(letter) })
    });
    for (letter, meaning) in CONVENTIONAL.into_iter().filter(|entry| clashes.contains(&entry.0)) {
        steps[0].say(
            "The problem has a {} of its own, so {} is written with {} here.",
            &[math::letter(letter).into(), words(meaning), stand_in(letter).into()],
        );
    }
}

/// Is given a symbol and its subscript, and may give a replacement for the symbol.
type Visitor<'a> = dyn FnMut(&&'static str, Option<&Math>) -> Option<Math> + 'a;

fn each_symbol(steps: &mut [Step], visit: &mut Visitor) {
    steps.iter_mut().for_each(|step| in_blocks(&mut step.blocks, visit));
}

fn in_blocks(blocks: &mut [Block], visit: &mut Visitor) {
    for block in blocks {
        match block {
            Block::Paragraph(parts) => in_inlines(parts, visit),
            Block::Equation { math, remark, .. } => {
                in_math(math, None, visit);
                in_inlines(remark, visit);
            }
            Block::Table(rows) => rows.iter_mut().for_each(|row| in_inlines(row, visit)),
            Block::Fold(step) => in_blocks(&mut step.blocks, visit),
            Block::Heading(_) | Block::Answer(_) | Block::Doubt(_) => {}
        }
    }
}

fn in_inlines(parts: &mut [Inline], visit: &mut Visitor) {
    for part in parts {
        if let Inline::Math(math) = part {
            in_math(math, None, visit);
        }
    }
}

fn in_math(math: &mut Math, subscript: Option<&Math>, visit: &mut Visitor) {
    match math {
        Math::Symbol(letter) => {
            if let Some(replacement) = visit(letter, subscript) {
                *math = replacement;
            }
        }
        Math::Subscript(pair) => {
            let [base, index] = &mut **pair;
            in_math(base, Some(index), visit);
            in_math(index, None, visit);
        }
        Math::Row(parts) => parts.iter_mut().for_each(|part| in_math(part, None, visit)),
        Math::Fraction(pair) | Math::Power(pair) => {
            pair.iter_mut().for_each(|part| in_math(part, None, visit))
        }
        Math::Root(_, inner) | Math::Fenced(_, inner) => in_math(inner, None, visit),
        Math::Number(_)
        | Math::Letter(_)
        | Math::Function(_)
        | Math::Unit(_)
        | Math::Word(_)
        | Math::Sign(_)
        | Math::Minus
        | Math::Times => {}
    }
}
