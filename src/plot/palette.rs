//! The charts' colours. Stress is orange and strength blue, which colour blindness leaves apart.

use serde::{Deserialize, Serialize};

/// A colour by what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ink {
    Paper,
    Text,
    Muted,
    Grid,
    Stress,
    Strength,
    Margin,
    Failure,
    /// One of several curves of a kind, by its number.
    Series(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Palette {
    /// In the order of [`Ink`].
    fixed: [u32; 8],
    series: [u32; 6],
}

impl Palette {
    pub const LIGHT: Self = Self {
        fixed: [0xffffff, 0x1c2430, 0x5a6575, 0xe6e9ee, 0xb8480a, 0x0b66b3, 0x0a7a62, 0xc01f5e],
        series: [0x0a7a62, 0x7a4fc4, 0x9a6b00, 0x0b86a8, 0xb0489a, 0x667a14],
    };

    pub const DARK: Self = Self {
        fixed: [0x1a1f27, 0xe6eaf0, 0xa0abba, 0x2c3440, 0xf59a56, 0x6db7f5, 0x4fcfae, 0xff7aa8],
        series: [0x4fcfae, 0xb79cf5, 0xe6c04a, 0x5fd0ee, 0xee9ad9, 0xb5cc5c],
    };

    pub fn rgb(&self, ink: Ink) -> [u8; 3] {
        let hex = match ink {
            Ink::Paper => self.fixed[0],
            Ink::Text => self.fixed[1],
            Ink::Muted => self.fixed[2],
            Ink::Grid => self.fixed[3],
            Ink::Stress => self.fixed[4],
            Ink::Strength => self.fixed[5],
            Ink::Margin => self.fixed[6],
            Ink::Failure => self.fixed[7],
            Ink::Series(index) => self.series[index % self.series.len()],
        };
        let [_, red, green, blue] = hex.to_be_bytes();
        [red, green, blue]
    }
}
