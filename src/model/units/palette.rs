//! The unit to show a quantity in when the sheet does not say: one of the sheet's own, where one suits.

use super::Units;
use crate::sheet::{self, ExprId, Sheet, WrittenUnit};
use crate::units::{Dimension, Unit, plain};

/// For each dimension, the usual SI units and the usual US ones, the likeliest first.
const USUAL: [(Dimension, [&str; 2]); 6] = [
    (Dimension::STRESS, ["MPa kPa Pa GPa", "ksi psi"]),
    (Dimension::FORCE, ["N kN MN", "lb kip"]),
    (Dimension::LENGTH, ["mm m", "in ft"]),
    (Dimension::MOMENT, ["N*m kN*m N*mm", "lb*in kip*in"]),
    (Dimension::POWER, ["kW W", "hp"]),
    (Dimension::MASS, ["kg", "lbm"]),
];

/// Each unit is compared with those already kept, so a huge sheet keeps only its first few.
const MOST_UNITS: usize = 50;
/// A unit suits a quantity that it shows as 1 to 99,999, to four digits.
const READABLE: std::ops::Range<f64> = 0.9995..1e5;

/// The units that a sheet writes.
pub struct Palette<'a> {
    units: Vec<&'a WrittenUnit>,
    is_customary: bool,
}

impl<'a> Palette<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        let mut units: Vec<&WrittenUnit> = Vec::new();
        for written in sheet.units() {
            if units.len() < MOST_UNITS && units.iter().all(|known| known.unit.symbol != written.unit.symbol)
            {
                units.push(written);
            }
        }
        let is_customary = |unit: &&&WrittenUnit| {
            let stems = ["in", "ft", "lb", "kip", "ps", "ks", "kps", "Mps", "hp", "slug"];
            stems.iter().any(|stem| unit.unit.symbol.starts_with(stem))
        };
        let mechanical =
            units.iter().filter(|written| written.unit.dimension.engineering_powers()[..3] != [0.0; 3]);
        let is_customary = 2 * mechanical.clone().filter(is_customary).count() > mechanical.count();
        Self { units, is_customary }
    }

    fn of(&self, dimension: Dimension) -> impl Iterator<Item = &'a WrittenUnit> {
        self.units.iter().copied().filter(move |written| written.unit.dimension == dimension)
    }

    /// The sheet's units of this dimension, as they first appear.
    pub fn written(&self, dimension: Dimension) -> impl Iterator<Item = &'a Unit> {
        self.of(dimension).map(|written| &written.unit)
    }

    /// The units that fitted formulas take a stress in, those of the sheet's own system first.
    pub fn of_fitted_stress(&self) -> impl Iterator<Item = Unit> {
        (if self.is_customary { ["psi", "ksi", "MPa"] } else { ["MPa", "psi", "ksi"] })
            .into_iter()
            .filter_map(sheet::unit)
    }

    /// A unit for a quantity whose size in SI units is `size`. `near` is the one that its formula uses.
    pub fn choose(&self, units: Units, size: f64, near: Option<&Unit>) -> Unit {
        let (dimension, is_angular) = (units.dimension, units.hints.angle == 1);
        if dimension.is_none() || dimension == Dimension::FREQUENCY {
            // Degrees, rpm and Hz are right only for what is known to be an angle or a count of cycles.
            let own = self.of(dimension).find(|written| is_angular && written.angle == 1);
            let usual =
                [["", "rad"], ["1/s", "rad/s"]][usize::from(!dimension.is_none())][usize::from(is_angular)];
            let own = near.filter(|_| !units.hints.has_pi).or(own.map(|written| &written.unit));
            return own.cloned().or_else(|| sheet::unit(usual)).unwrap_or_default();
        }
        let suits =
            |unit: &Unit| size == 0.0 || !size.is_finite() || READABLE.contains(&(size / unit.factor).abs());
        let own = || near.into_iter().chain(self.of(dimension).map(|written| &written.unit));
        if let Some(unit) = own().find(|unit| suits(unit)) {
            return unit.clone();
        }
        let usual = USUAL.iter().filter(|entry| entry.0 == dimension);
        let usual = usual.flat_map(|entry| entry.1[usize::from(self.is_customary)].split(' '));
        let usual: Vec<Unit> = usual.filter_map(sheet::unit).collect();
        // Of units that are all too large, the smallest is best, and the other way round.
        let distance = |unit: &&Unit| (libm::log10((size / unit.factor).abs()) - 2.0).abs();
        let nearest = || own().chain(&usual).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        usual
            .iter()
            .find(|unit| suits(unit))
            .or_else(nearest)
            .cloned()
            .unwrap_or_else(|| self.compose(dimension))
    }

    /// A product of the sheet's units of force, length and so on.
    fn compose(&self, dimension: Dimension) -> Unit {
        let powers = dimension.engineering_powers();
        let is_static = powers[1] == 0.0 && powers[3] == 0.0;
        let usual = match (self.is_customary, is_static) {
            (true, _) => ["lb", "lbm", "in", "s", "degF"],
            (false, true) => ["N", "kg", "mm", "s", "K"],
            (false, false) => ["N", "kg", "m", "s", "K"],
        };
        let bases =
            [Dimension::FORCE, Dimension::MASS, Dimension::LENGTH, Dimension::TIME, Dimension::TEMPERATURE];
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for ((base, usual), power) in
            bases.into_iter().zip(usual).zip(powers).filter(|entry| entry.1.abs() > 1e-9)
        {
            let symbols = self.of(base).map(|written| written.unit.symbol.as_str());
            let symbol = symbols
                .filter(|_| is_static)
                .find(|symbol| symbol.chars().all(char::is_alphabetic))
                .unwrap_or(usual);
            let exponent = plain(power.abs(), 12);
            let factor = if exponent == "1" { symbol.into() } else { format!("{symbol}^{exponent}") };
            if power > 0.0 { above.push(factor) } else { below.push(factor) }
        }
        let above = if above.is_empty() { "1".into() } else { above.join("*") };
        let symbol = match below.len() {
            0 => above,
            1 => format!("{above}/{}", below[0]),
            _ => format!("{above}/({})", below.join("*")),
        };
        sheet::unit(&symbol).unwrap_or(Unit { symbol: "SI".into(), factor: 1.0, dimension })
    }
}

/// The first unit of this dimension in a formula. `named` gives the unit of a name.
pub fn first_unit<'a>(
    sheet: &'a Sheet,
    formula: ExprId,
    dimension: Dimension,
    named: &dyn Fn(ExprId) -> Option<&'a Unit>,
) -> Option<&'a Unit> {
    let units = sheet
        .parts(formula)
        .filter_map(|part| sheet[part].unit().map(|written| &written.unit).or_else(|| named(part)));
    units.into_iter().find(|unit| unit.dimension == dimension)
}
