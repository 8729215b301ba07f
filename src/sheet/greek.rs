//! Greek letters and their names.

#[rustfmt::skip]
const LETTERS: [(&str, char); 37] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("eps", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'),
    ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("sig", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'),
    ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'),
    ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'), ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'),
    ("Omega", 'Ω'), ("phi", 'ϕ'),
];

/// The letter with this name.
pub fn letter(name: &str) -> Option<char> {
    LETTERS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// The name of a Greek letter.
pub fn name(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.1 == letter).map(|entry| entry.0)
}

/// A Greek letter's name, or any other character as it is.
pub fn spell(c: char) -> String {
    name(c).map_or_else(|| c.into(), String::from)
}
