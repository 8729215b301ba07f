//! The units that a sheet may use.

use std::f64::consts::{PI, TAU};

use super::Dimension;

/// A unit with a symbol of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedUnit {
    pub symbol: &'static str,
    /// In the plural, for messages: "metres".
    pub name: &'static str,
    pub factor: f64,
    pub dimension: Dimension,
    /// After a number it is read as a unit even if the sheet defines that name. Only the first release's
    /// units are reserved, so that adding a unit cannot change what an old sheet means.
    pub reserved: bool,
    /// It holds an angle, which has no dimension but is not a bare number either.
    pub angular: bool,
}

// In SI units. The first four are exact by definition.
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const GRAVITY: f64 = 9.80665;
const POUND_MASS: f64 = 0.453_592_37;
const POUND: f64 = POUND_MASS * GRAVITY;
const PSI: f64 = POUND / (INCH * INCH);
const PSF: f64 = POUND / (FOOT * FOOT);

/// One unit: its symbols, its name and its value in SI units. The symbols are separated by spaces, and those
/// after a `|` are not reserved.
type UnitRow = (&'static str, &'static str, f64);

/// Each dimension, whether its units hold an angle, and those units.
///
/// Add no symbol of one letter: a name that the user forgot to define would be read as that unit.
#[rustfmt::skip]
const TABLE: [(Dimension, bool, &[UnitRow]); 16] = [
    (Dimension::LENGTH, false, &[
        ("m | meter meters metre metres", "metres", 1.0), ("km", "kilometres", 1e3), ("cm", "centimetres", 1e-2),
        ("mm", "millimetres", 1e-3), ("μm um | micron microns", "micrometres", 1e-6), ("| nm", "nanometres", 1e-9),
        ("in | inch inches", "inches", INCH), ("ft | foot feet", "feet", FOOT), ("| yd", "yards", 3.0 * FOOT),
        ("| mil mils thou", "thousandths of an inch", 1e-3 * INCH), ("| mi mile miles", "miles", 5280.0 * FOOT),
    ]),
    (Dimension::FORCE, false, &[
        ("N | newton newtons", "newtons", 1.0), ("kN", "kilonewtons", 1e3), ("MN", "meganewtons", 1e6),
        ("| mN", "millinewtons", 1e-3), ("| μN uN", "micronewtons", 1e-6), ("| GN", "giganewtons", 1e9),
        ("| tf tonnef", "tonnes of force", 1e3 * GRAVITY), ("| short_ton short_tons", "US tons of 2,000 lb", 2e3 * POUND),
        ("lb lbf | lbs", "pounds of force", POUND), ("kip kips | klbf", "kips", 1e3 * POUND),
        ("kgf", "kilograms of force", GRAVITY), ("| daN", "decanewtons", 10.0), ("| ozf", "ounces of force", POUND / 16.0),
    ]),
    (Dimension::STRESS, false, &[
        ("Pa", "pascals", 1.0), ("kPa", "kilopascals", 1e3), ("MPa", "megapascals", 1e6), ("GPa", "gigapascals", 1e9),
        ("| mPa", "millipascals", 1e-3), ("| μPa uPa", "micropascals", 1e-6), ("| hPa", "hectopascals", 1e2),
        ("bar", "bars", 1e5), ("| mbar", "millibars", 1e2), ("| atm", "atmospheres", 101_325.0),
        ("psi", "pounds per square inch", PSI), ("ksi kpsi", "kips per square inch", 1e3 * PSI),
        ("Mpsi | Msi", "millions of psi", 1e6 * PSI), ("psf", "pounds per square foot", PSF),
        ("ksf", "kips per square foot", 1e3 * PSF),
    ]),
    (Dimension::MASS, false, &[
        ("kg", "kilograms", 1.0), ("g", "grams", 1e-3), ("| tonne tonnes Mg", "tonnes", 1e3),
        ("| mg", "milligrams", 1e-6), ("| μg ug", "micrograms", 1e-9),
        ("lbm", "pounds of mass", POUND_MASS), ("slug | slugs", "slugs", POUND / FOOT),
    ]),
    (Dimension::TIME, false, &[
        ("s | sec seconds", "seconds", 1.0), ("| ms", "milliseconds", 1e-3), ("min | minutes", "minutes", 60.0),
        ("| μs us", "microseconds", 1e-6), ("h | hr hrs hour hours", "hours", 3600.0), ("| day days", "days", 86_400.0),
        ("| yr year years", "years of 365.25 days", 31_557_600.0),
    ]),
    (Dimension::FREQUENCY, false, &[
        ("Hz", "hertz", 1.0), ("| mHz", "millihertz", 1e-3), ("| kHz", "kilohertz", 1e3), ("| MHz", "megahertz", 1e6),
    ]),
    (Dimension::FREQUENCY, true, &[("rpm | RPM", "revolutions a minute", TAU / 60.0)]),
    (Dimension::NONE, true, &[
        ("rad | radian radians", "radians", 1.0), ("| mrad", "milliradians", 1e-3), ("| μrad urad", "microradians", 1e-6),
        ("deg ° | degree degrees", "degrees", PI / 180.0), ("rev", "revolutions", TAU),
    ]),
    (Dimension::NONE, false, &[
        ("%", "per cent", 0.01), ("| ppm microstrain με", "parts per million", 1e-6), ("| cycle cycles", "cycles", 1.0),
    ]),
    (Dimension::MOMENT, false, &[
        ("J", "joules", 1.0), ("kJ", "kilojoules", 1e3), ("| MJ", "megajoules", 1e6), ("| kWh", "kilowatt hours", 3.6e6),
        ("| Nm", "newton metres", 1.0), ("| kNm", "kilonewton metres", 1e3), ("| MNm", "meganewton metres", 1e6),
        ("| Nmm", "newton millimetres", 1e-3), ("| mNm", "millinewton metres", 1e-3),
        ("| mJ", "millijoules", 1e-3), ("| μJ uJ", "microjoules", 1e-6), ("| GJ", "gigajoules", 1e9),
    ]),
    (Dimension::POWER, false, &[
        ("W", "watts", 1.0), ("kW", "kilowatts", 1e3), ("MW", "megawatts", 1e6),
        ("| mW", "milliwatts", 1e-3), ("| μW uW", "microwatts", 1e-6), ("| GW", "gigawatts", 1e9),
        ("hp | HP", "horsepower", 550.0 * FOOT * POUND),
    ]),
    (Dimension::TEMPERATURE, false, &[
        ("K", "kelvins", 1.0), ("degC °C", "degrees Celsius", 1.0), ("degF °F", "degrees Fahrenheit", 5.0 / 9.0),
    ]),
    (Dimension::new(3.0, 0.0, 0.0, 0.0), false, &[
        ("| litre litres liter liters", "litres", 1e-3), ("| mL ml", "millilitres", 1e-6),
        ("| gal", "US gallons", 231.0 * INCH * INCH * INCH),
    ]),
    (Dimension::new(1.0, 0.0, -1.0, 0.0), false, &[
        ("| mph", "miles an hour", 5280.0 * FOOT / 3600.0), ("| fpm", "feet a minute", FOOT / 60.0),
    ]),
    (Dimension::new(1.0, 0.0, -2.0, 0.0), false, &[("| gn", "times standard gravity", GRAVITY)]),
    (Dimension::new(0.0, 1.0, -2.0, 0.0), false, &[
        ("| plf", "pounds per foot", POUND / FOOT), ("| klf", "kips per foot", 1e3 * POUND / FOOT),
    ]),
];

/// Every symbol, under each of its spellings.
pub fn all() -> impl Iterator<Item = NamedUnit> {
    TABLE.iter().flat_map(|&(dimension, angular, rows)| {
        rows.iter().flat_map(move |&(symbols, name, factor)| {
            let reserved = symbols.split(' ').take_while(|symbol| *symbol != "|").count();
            symbols.split(' ').filter(|symbol| *symbol != "|").enumerate().map(move |(index, symbol)| {
                NamedUnit { symbol, name, factor, dimension, reserved: index < reserved, angular }
            })
        })
    })
}

pub fn lookup(symbol: &str) -> Option<NamedUnit> {
    static BY_SYMBOL: std::sync::LazyLock<std::collections::HashMap<&str, NamedUnit>> =
        std::sync::LazyLock::new(|| all().map(|named| (named.symbol, named)).collect());
    BY_SYMBOL.get(symbol).copied()
}

/// The usual units of one kind of quantity, for a picker.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub title: &'static str,
    pub symbols: &'static [&'static str],
}

#[rustfmt::skip]
pub const GROUPS: [Group; 17] = [
    Group { title: "Stress", symbols: &["MPa", "GPa", "kPa", "Pa", "N/mm^2", "bar", "psi", "ksi", "Mpsi", "psf", "ksf"] },
    Group { title: "Force", symbols: &["N", "kN", "MN", "kgf", "lb", "kip"] },
    Group { title: "Length", symbols: &["mm", "m", "cm", "km", "um", "in", "ft"] },
    Group { title: "Moment", symbols: &["N*m", "kN*m", "N*mm", "lb*in", "lb*ft", "kip*in", "kip*ft"] },
    Group { title: "Area", symbols: &["mm^2", "cm^2", "m^2", "in^2", "ft^2"] },
    Group { title: "Section", symbols: &["mm^3", "cm^3", "m^3", "in^3", "mm^4", "cm^4", "m^4", "in^4"] },
    Group { title: "Force per length", symbols: &["N/mm", "N/m", "kN/m", "lb/in", "lb/ft", "kip/ft"] },
    Group { title: "Angle", symbols: &["deg", "rad", "rev"] },
    Group { title: "Mass", symbols: &["kg", "g", "tonne", "lbm", "slug"] },
    Group { title: "Density", symbols: &["kg/m^3", "lbm/in^3", "lbm/ft^3"] },
    Group { title: "Time", symbols: &["s", "min", "h", "day", "year"] },
    Group { title: "Speed", symbols: &["rpm", "rad/s", "Hz", "m/s", "km/h", "ft/s", "m/s^2", "ft/s^2"] },
    Group { title: "Power", symbols: &["W", "kW", "MW", "hp"] },
    Group { title: "Energy", symbols: &["J", "kJ"] },
    Group { title: "Temperature", symbols: &["K", "degC", "degF", "1/K", "1/degF"] },
    Group { title: "Toughness", symbols: &["MPa*m^0.5", "ksi*in^0.5"] },
    Group { title: "Ratio", symbols: &["%"] },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_reserved_units_are_those_of_the_first_version() {
        let mut first: Vec<&str> =
            "m km cm mm μm um in ft N kN MN lb lbf kip kips kgf Pa kPa MPa GPa bar psi ksi \
            kpsi Mpsi psf ksf kg g lbm slug s min h Hz rpm rad deg rev J kJ W kW MW hp K degC degF °C °F ° %"
                .split(' ')
                .collect();
        let mut reserved: Vec<&str> =
            all().filter(|named| named.reserved).map(|named| named.symbol).collect();
        first.sort_unstable();
        reserved.sort_unstable();
        assert_eq!(reserved, first);
        assert!(all().all(|named| named.reserved || named.symbol.len() > 1));
    }

    /// From `scipy.constants`.
    #[test]
    fn customary_units_have_their_defined_values() {
        for (symbol, si) in [
            ("lbf", 4.448_221_615_260_5),
            ("psi", 6_894.757_293_168_361),
            ("hp", 745.699_871_582_270_1),
            ("slug", 14.593_902_937_206_364),
            ("gal", 0.003_785_411_784),
            ("mph", 0.447_04),
            ("gn", 9.806_65),
            ("short_ton", 907.184_74 * 9.806_65),
        ] {
            assert_close(lookup(symbol).unwrap().factor, si, 1e-14, symbol);
        }
    }
}
