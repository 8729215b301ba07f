//! The words that the language knows, and the nearest of them to a misspelling.

use std::f64::consts::{E, PI};

use crate::units;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Sqrt,
    Cbrt,
    Exp,
    Ln,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Min,
    Max,
    Hypot,
    Floor,
    Ceil,
    If,
}

impl Function {
    /// Each with how it is called.
    pub const ALL: [(Self, &str); 22] = [
        (Self::Sqrt, "sqrt(x)"),
        (Self::Cbrt, "cbrt(x)"),
        (Self::Exp, "exp(x)"),
        (Self::Ln, "ln(x)"),
        (Self::Log10, "log10(x)"),
        (Self::Sin, "sin(angle)"),
        (Self::Cos, "cos(angle)"),
        (Self::Tan, "tan(angle)"),
        (Self::Asin, "asin(x)"),
        (Self::Acos, "acos(x)"),
        (Self::Atan, "atan(x)"),
        (Self::Atan2, "atan2(y, x)"),
        (Self::Sinh, "sinh(x)"),
        (Self::Cosh, "cosh(x)"),
        (Self::Tanh, "tanh(x)"),
        (Self::Abs, "abs(x)"),
        (Self::Min, "min(a, b, …)"),
        (Self::Max, "max(a, b, …)"),
        (Self::Hypot, "hypot(a, b, …)"),
        (Self::Floor, "floor(x)"),
        (Self::Ceil, "ceil(x)"),
        (Self::If, "if(condition, a, b)"),
    ];

    pub fn signature(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn name(self) -> &'static str {
        self.signature().split('(').next().unwrap_or_default()
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().map(|entry| entry.0).find(|function| function.name().eq_ignore_ascii_case(name))
    }

    /// How many arguments it takes, or `None` for any number.
    pub fn arity(self) -> Option<usize> {
        (!self.signature().contains('…')).then(|| self.signature().split(',').count())
    }
}

/// The names that may follow `~`.
pub const FAMILIES: [&str; 14] = [
    "Normal",
    "N",
    "Lognormal",
    "Gumbel",
    "GumbelMin",
    "Weibull",
    "Frechet",
    "Gamma",
    "Exponential",
    "Rayleigh",
    "Uniform",
    "Triangular",
    "Beta",
    "Tolerance",
];

/// The value of a constant that needs no definition.
pub fn built_in(name: &str) -> Option<f64> {
    match name {
        "pi" | "π" => Some(PI),
        "e" => Some(E),
        _ => None,
    }
}

/// The candidate that `word` is most likely a slip for. Case and underscores count for least.
pub fn nearest<'a>(word: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 40;
    let fold = |text: &str| text.replace('_', "").to_lowercase();
    let folded = fold(word);
    let length = folded.chars().count();
    let allowed = if length < 2 { 0 } else { length.div_ceil(3) };
    let candidates = candidates.filter(|candidate| candidate.len().max(word.len()) <= LONGEST);
    let scored = candidates.filter_map(|candidate| {
        let distance = strsim::osa_distance(&folded, &fold(candidate));
        (distance <= allowed).then(|| ((distance, strsim::osa_distance(word, candidate)), candidate))
    });
    scored.min_by_key(|entry| entry.0).map(|entry| entry.1)
}

/// The unit that `word` is most likely a slip for.
pub fn nearest_unit(word: &str) -> Option<&'static str> {
    match word.to_lowercase().as_str() {
        "c" | "celsius" => Some("degC"),
        "f" | "fahrenheit" => Some("degF"),
        "lbin" | "inlb" | "lbfin" => Some("lb*in"),
        "lbft" | "ftlb" | "lbfft" | "ftlbs" => Some("lb*ft"),
        "m2" => Some("m^2"),
        "m3" => Some("m^3"),
        "m4" => Some("m^4"),
        "s2" => Some("s^2"),
        "percent" => Some("%"),
        "pound" | "pounds" => Some("lb"),
        lower => {
            // Short words are all near some unit, and a description after a number is near none.
            let slips = usize::from(lower.len() > 2);
            let symbols = units::all().map(|named| named.symbol);
            let is_near = |symbol: &&str| {
                lower.len() < 12 && strsim::osa_distance(lower, &symbol.to_lowercase()) <= slips
            };
            nearest(word, &mut symbols.filter(is_near))
        }
    }
}

/// The few known names that make up `word` when they are run together, as in `EI` or `πd`.
pub fn factors<'a>(word: &'a str, is_defined: &dyn Fn(&str) -> bool) -> Option<Vec<&'a str>> {
    fn split<'a>(word: &'a str, is_known: &dyn Fn(&str) -> bool, most: usize) -> Option<Vec<&'a str>> {
        if is_known(word) {
            return Some(vec![word]);
        }
        let cuts = word.char_indices().skip(1).take(if most > 1 { 8 } else { 0 });
        let mut parts = cuts.map(|(cut, _)| word.split_at(cut)).filter(|(head, _)| is_known(head));
        parts.find_map(|(head, tail)| Some([vec![head], split(tail, is_known, most - 1)?].concat()))
    }
    split(word, &|name| is_defined(name) || matches!(name, "pi" | "π"), 4)
}
