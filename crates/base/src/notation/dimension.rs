//! The one reader of units, for headings, cells, flags and fields.

use super::format;

/// 0 °C in kelvins.
pub const ZERO_CELSIUS: f64 = 273.15;

/// One unit that can be typed. A value in it is (value − `zero`) × `factor` × 10^`power` base units.
#[derive(Debug, PartialEq)]
pub struct TypedUnit {
    pub symbol: &'static str,
    /// Its spellings as [`plain`] makes them, with spaces between them.
    spellings: &'static str,
    power: i32,
    factor: f64,
    zero: f64,
}

/// The units of one kind of quantity.
#[derive(Debug, PartialEq)]
pub struct Dimension {
    units: &'static [TypedUnit],
    /// The unit in which values are kept.
    pub symbol: &'static str,
    /// The `power` of that unit.
    power: i32,
    /// Whether a bare number could mean too many things.
    pub needs_unit: bool,
}

const fn unit(symbol: &'static str, spellings: &'static str, power: i32) -> TypedUnit {
    TypedUnit { symbol, spellings, power, factor: 1.0, zero: 0.0 }
}

const fn scaled(symbol: &'static str, spellings: &'static str, factor: f64) -> TypedUnit {
    TypedUnit { factor, ..unit(symbol, spellings, 0) }
}

const LENGTHS: &[TypedUnit] = &[
    unit("nm", "nm nanometer nanometers nanometre nanometres", 0),
    unit("Å", "å a ang angstrom angstroms angstroem ångström ångstrom angström", -1),
    unit("pm", "pm", -3),
    unit("µm", "um micron microns", 3),
    unit("mm", "mm", 6),
    unit("cm", "cm", 7),
    unit("m", "m", 9),
];

/// The units of stress. The pound-force per square inch is 6894.757… Pa.
const STRESSES: &[TypedUnit] = &[
    unit("GPa", "gpa kn/mm2", 3),
    unit("MPa", "mpa n/mm2", 0),
    unit("kPa", "kpa", -3),
    unit("Pa", "pa n/m2", -6),
    unit("TPa", "tpa", 6),
    unit("Mbar", "mbar", 5),
    unit("kbar", "kbar", 2),
    unit("bar", "bar", -1),
    scaled("ksi", "ksi", 6.894_757_293_168),
    scaled("psi", "psi", 6.894_757_293_168e-3),
];

const CELSIUS: TypedUnit = unit("°C", "°c c oc celsius °celsius", 0);
const KELVIN: TypedUnit = unit("K", "k °k kelvin kelvins", 0);
const FAHRENHEIT: TypedUnit = scaled("°F", "°f f of fahrenheit °fahrenheit", 5.0 / 9.0);

/// The thermochemical calorie, in joules.
const CALORIE: f64 = 4.184;

pub static LENGTH: Dimension = Dimension { needs_unit: true, ..Dimension::new("nm", LENGTHS) };
pub static LATTICE_LENGTH: Dimension = Dimension { power: -1, ..Dimension::new("Å", LENGTHS) };
pub static PAGE_WIDTH: Dimension = Dimension::new(
    "mm",
    &[
        unit("mm", "mm", 0),
        unit("cm", "cm", 1),
        scaled("in", "in inch inches", 25.4),
        scaled("pt", "pt", 25.4 / 72.0),
    ],
);
pub static ANGLE: Dimension = Dimension::new(
    "°",
    &[unit("°", "° o", 0), scaled("rad", "rad radian radians", 180.0 / std::f64::consts::PI)],
);
pub static SURFACE_ENERGY: Dimension =
    Dimension::new("mJ/m²", &[unit("mJ/m²", "mj/m2 mn/m erg/cm2", 0), unit("J/m²", "j/m2 n/m", 3)]);
pub static MODULUS: Dimension = Dimension { power: 3, ..Dimension::new("GPa", STRESSES) };
pub static STRESS: Dimension = Dimension::new("MPa", STRESSES);
pub static TEMPERATURE: Dimension = Dimension::new(
    "°C",
    &[CELSIUS, TypedUnit { zero: ZERO_CELSIUS, ..KELVIN }, TypedUnit { zero: 32.0, ..FAHRENHEIT }],
);
pub static TEMPERATURE_DIFFERENCE: Dimension = Dimension::new("K", &[KELVIN, CELSIUS, FAHRENHEIT]);
pub static SLOPE: Dimension = Dimension::new(
    "MPa/K",
    &[
        unit("MPa/K", "mpa/k mpa/°c mpa/c", 0),
        scaled("ksi/°F", "ksi/°f ksi/f", 1.8 * 6.894_757_293_168),
    ],
);
pub static PER_CENT: Dimension = Dimension::new("%", &[unit("%", "% percent", 0)]);
pub static DENSITY: Dimension = Dimension::new(
    "g/cm³",
    &[
        unit("g/cm³", "g/cm3 g/cc g/ml mg/m3 kg/dm3 kg/l t/m3", 0),
        unit("kg/m³", "kg/m3", -3),
        scaled("lb/in³", "lb/in3", 27.679_904_71),
    ],
);
pub static HEAT_PER_VOLUME: Dimension = Dimension::new(
    "J/cm³",
    &[
        unit("J/cm³", "j/cm3 j/cc mj/m3 mpa", 0),
        unit("kJ/m³", "kj/m3", -3),
        unit("J/m³", "j/m3", -6),
        scaled("cal/cm³", "cal/cm3 cal/cc", CALORIE),
    ],
);
pub static HEAT_PER_MASS: Dimension = Dimension::new(
    "J/g",
    &[
        unit("J/g", "j/g kj/kg mj/mg", 0),
        unit("J/kg", "j/kg", -3),
        scaled("cal/g", "cal/g kcal/kg", CALORIE),
    ],
);

impl Dimension {
    const fn new(symbol: &'static str, units: &'static [TypedUnit]) -> Self {
        Self { units, symbol, power: 0, needs_unit: false }
    }

    /// The unit that `typed` spells, in any letter case.
    pub fn unit(&self, typed: &str) -> Option<&'static TypedUnit> {
        if typed.is_empty() {
            return None;
        }
        let typed = plain(typed);
        let undivided = without_division(&typed);
        let is_typed = |spelling: &str| match spelling.split_once('/') {
            Some((above, below)) => undivided.strip_prefix(above) == Some(below),
            None => spelling == typed,
        };
        self.units.iter().find(|unit| unit.spellings.split(' ').any(is_typed))
    }

    /// `value`, which is in `unit`, in the unit in which values are kept.
    pub fn convert(&self, value: f64, unit: &TypedUnit) -> f64 {
        if unit.factor == 1.0 && unit.zero == 0.0 {
            return shifted(value, unit.power - self.power);
        }
        // Rounding keeps 300 K from becoming 26.850000000000023 °C.
        let converted = format::rounded((value - unit.zero) * unit.factor, 11);
        shifted(converted, unit.power - self.power)
    }

    /// The symbols of its units, such as “°C, K, °F”.
    pub fn symbols(&self) -> String {
        self.units.iter().map(|unit| unit.symbol).collect::<Vec<_>>().join(", ")
    }

    /// What a bare `value` would be if it had been meant in one of the smaller decimal units.
    pub(super) fn in_smaller_units(&self, value: f64) -> impl Iterator<Item = f64> {
        let smaller = self.units.iter().filter(|unit| {
            unit.factor == 1.0 && unit.power < self.power && (self.power - unit.power) % 3 == 0
        });
        smaller.map(move |unit| self.convert(value, unit))
    }
}

/// A unit in lower case, with no spaces, and with one character for each sign that has several.
fn plain(unit: &str) -> String {
    let letters = unit.chars().flat_map(char::to_lowercase).filter_map(|letter| match letter {
        'º' | '˚' | '∘' | '⁰' => Some('°'),
        'µ' | 'μ' => Some('u'),
        '¹' => Some('1'),
        '²' => Some('2'),
        '³' => Some('3'),
        '⁻' | '−' | '–' => Some('-'),
        '^' | '_' | '.' | '·' | '⋅' | '*' | '{' | '}' | '(' | ')' | '[' | ']' => None,
        _ if letter.is_whitespace() => None,
        _ => Some(letter),
    });
    let words = [
        ("a\u{30a}", "å"),
        ("℃", "°c"),
        ("℉", "°f"),
        ("degrees", "°"),
        ("degree", "°"),
        ("deg", "°"),
    ];
    let mut text: String = letters.collect();
    for (word, sign) in words {
        if text.contains(word) {
            text = text.replace(word, sign);
        }
    }
    text
}

/// What “j/g”, “jg-1” and “jperg” have in common.
fn without_division(plain: &str) -> String {
    plain.replace("-1", "").replace("per", "").replace(['/', '-'], "")
}

/// The number that `text` starts with, and the unit after it. Either may be empty.
pub fn split_unit(text: &str) -> (&str, &str) {
    let starts_unit = |&(at, letter): &(usize, char)| {
        let is_exponent = matches!(letter, 'e' | 'E')
            && text[at + 1..]
                .starts_with(|next: char| next.is_ascii_digit() || "+-−–".contains(next));
        (letter.is_alphabetic() || "%°˚∘⁰℃℉([".contains(letter)) && !is_exponent
    };
    let at = text.char_indices().find(starts_unit).map_or(text.len(), |(at, _)| at);
    (text[..at].trim(), text[at..].trim())
}

/// The unit after the number that `text` starts with. It may be empty.
pub fn unit_in(text: &str) -> &str {
    let (_, unit) = split_unit(text);
    unit
}

/// `value` times a power of ten. Moving the exponent is exact, where a product would round.
pub(super) fn shifted(value: f64, power: i32) -> f64 {
    let text = format!("{value:e}");
    let moved = text.split_once('e').and_then(|(digits, exponent)| {
        format!("{digits}e{}", exponent.parse::<i32>().ok()? + power).parse().ok()
    });
    moved.unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::notation::Limits;

    fn read(dimension: &'static Dimension, text: &str) -> Result<f64, String> {
        let limits = Limits::new(-1e4, 1e4).measured_in(dimension);
        limits.parse(text).map_err(|error| error.to_string())
    }

    #[test]
    fn ordinary_spellings_give_their_values() {
        let cases: [(_, _, &[&str]); 9] = [
            (
                &TEMPERATURE,
                -10.0,
                &["–10", "−10 ºC", "-10degC", "-10 deg. C", "-10℃", "14 °F", "14F", "263,15 K"],
            ),
            (&TEMPERATURE_DIFFERENCE, 10.0, &["10 K", "10 °C", "18 °F"]),
            (&HEAT_PER_MASS, 24.2, &["24.2 J g⁻¹", "24200 J/kg", "24.2 J·g^-1", "24.2 J per g"]),
            (&HEAT_PER_MASS, 24.18352, &["5.78 cal/g"]),
            (&DENSITY, 6.45, &["6.45 g/cc", "6.45 g cm⁻³", "6450 kg/m^3", "6 450 kg/m3", "6,450"]),
            (&STRESS, 68.947_572_932, &["10 ksi", "1e4 psi"]),
            (&MODULUS, 162.0, &["1.62 Mbar", "1620 kbar", "1.62e11 Pa", "162 (GPa)"]),
            (&SURFACE_ENERGY, 50.0, &["50 erg/cm2", "0.05 J m-2", "50erg cm⁻²"]),
            (&LENGTH, 0.3, &["3 Å", "3 A\u{30a}", "3 \u{212b}", "300pm", "3e-4 μm"]),
        ];
        for (dimension, expected, spellings) in cases {
            for text in spellings {
                // A range that is this narrow leaves one reading of “6,450”.
                let limits = Limits::new(-300.0, 300.0).measured_in(dimension);
                assert_close(limits.parse(text).unwrap(), expected, 1e-10);
            }
            assert!(dimension.units.iter().all(|unit| dimension.unit(unit.symbol) == Some(unit)));
        }
    }

    #[test]
    fn an_unknown_unit_is_named_and_never_taken_for_another() {
        for (dimension, text, unit) in [
            (&TEMPERATURE, "490 °R", "°R"),
            (&TEMPERATURE, "50 %", "%"),
            (&HEAT_PER_MASS, "1100 J/mol", "J/mol"),
            (&LENGTH, "5 nm⁻¹", "nm⁻¹"),
            (&STRESS, "5 MPa/K", "MPa/K"),
        ] {
            let message = read(dimension, text).unwrap_err();
            assert!(message.contains(&format!("the unknown unit “{unit}”")), "{message}");
        }
    }

    #[test]
    fn two_readings_are_no_fraction() {
        assert!(read(&TEMPERATURE, "-10/-12").unwrap_err().contains("has a slash"));
    }

    #[test]
    fn a_comma_before_three_digits_is_refused_if_both_readings_are_possible() {
        assert!(read(&STRESS, "1,200 MPa").unwrap_err().contains("could mean 1.2 or 1200"));
        assert_eq!(
            ["0,200", "1,20", "1 200"].map(|text| read(&STRESS, text)),
            [0.2, 1.2, 1200.0].map(Ok)
        );
    }
}
