//! The example sheets, and the drawings that a `figure:` line can name.

#[cfg(test)]
mod tests;

/// A sheet of the Examples menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    /// The file's name in `sheets/`.
    pub id: &'static str,
    /// The menu's heading. Examples of one group are listed together.
    pub group: &'static str,
    pub text: &'static str,
}

impl Example {
    /// Every example opens with its `title:` line, so a menu need not read the whole sheet.
    pub fn title(&self) -> &'static str {
        self.text.lines().next().and_then(|line| line.strip_prefix("title: ")).unwrap_or(self.id)
    }
}

macro_rules! examples {
    ($($group:literal: $($id:literal),+;)+) => {
        &[$($(Example { id: $id, group: $group, text: include_str!(concat!("sheets/", $id, ".pf")) }),+),+]
    };
}

/// The page opens on the first.
pub const EXAMPLES: &[Example] = examples! {
    "Textbook problems": "shaft", "lap-joint", "cylinder-cover", "shear-joint", "bell-crank";
    "Machine parts": "torsion", "combined-loading", "column", "beam-deflection", "pressure-vessel",
        "fatigue", "tolerance-stack", "hanger";
    "Lessons": "same-safety-factor", "overlap", "tails", "fosm", "form";
};

/// The blank problem: stress against strength, with four numbers to fill in.
pub const NEW: &str = include_str!("starters/blank.pf");

/// What New offers, each with its label.
pub const STARTERS: [(&str, &str); 4] = [
    ("Rod in tension", include_str!("starters/rod.pf")),
    ("Beam in bending, to size", include_str!("starters/beam.pf")),
    ("Shaft in torsion, two modes", include_str!("starters/shaft.pf")),
    ("Blank: stress against strength", NEW),
];

macro_rules! figures {
    ($($name:literal),+) => {
        &[$(($name, include_str!(concat!("figures/", $name, ".svg")))),+]
    };
}

/// Each drawing's name and SVG. Old sheets refer to these names, so none may be removed.
pub const FIGURES: &[(&str, &str)] = figures!(
    "shaft",
    "lap-joint",
    "cylinder-cover",
    "shear-joint",
    "bell-crank",
    "torsion",
    "combined-loading",
    "column",
    "beam-deflection",
    "pressure-vessel",
    "fatigue",
    "tolerance-stack",
    "hanger",
    "rod",
    "pin"
);

/// The SVG of a drawing, to place inline: `style/figures.css` gives it the page's colours.
pub fn figure(name: &str) -> Option<&'static str> {
    FIGURES.iter().find(|(known, _)| *known == name).map(|(_, svg)| *svg)
}
