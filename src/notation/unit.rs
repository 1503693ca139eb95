//! The units that may follow a typed number.

use super::format;

/// The units of one kind of quantity.
#[derive(Debug, PartialEq)]
pub(crate) struct Dimension {
    /// Each spelling in lower case, with the power of ten that converts it to `symbol`. The first
    /// that matches wins, so "mm" must come before "m".
    spellings: &'static [(&'static str, i32)],
    /// The unit in which values are kept.
    pub symbol: &'static str,
    /// Whether a bare number could mean too many things.
    pub needs_unit: bool,
    /// A spelling whose zero lies elsewhere, and where in `symbol`.
    other_zero: Option<(&'static str, f64)>,
}

#[rustfmt::skip]
pub(crate) static LENGTH: Dimension = Dimension {
    spellings: &[
        ("nm", 0), ("µm", 3), ("μm", 3), ("um", 3), ("micron", 3), ("microns", 3), ("mm", 6),
        ("pm", -3), ("å", -1), ("m", 9),
    ],
    symbol: "nm",
    needs_unit: true,
    ..Dimension::PLAIN
};

#[rustfmt::skip]
pub(crate) static SURFACE_ENERGY: Dimension = Dimension {
    spellings: &[
        ("mj/m²", 0), ("mj/m2", 0), ("mj/m^2", 0), ("mn/m", 0), ("erg/cm²", 0), ("erg/cm2", 0),
        ("j/m²", 3), ("j/m2", 3), ("j/m^2", 3),
    ],
    symbol: "mJ/m²",
    ..Dimension::PLAIN
};

#[rustfmt::skip]
pub(crate) static STRESS: Dimension = Dimension {
    spellings: &[
        ("gpa", 0), ("mpa", -3), ("tpa", 3), ("kpa", -6), ("pa", -9), ("n/mm²", -3), ("n/mm2", -3),
        ("n/m²", -9), ("n/m2", -9),
    ],
    symbol: "GPa",
    ..Dimension::PLAIN
};

/// In kelvins.
pub(crate) const ZERO_CELSIUS: f64 = 273.15;

pub(crate) static TEMPERATURE: Dimension = Dimension {
    other_zero: Some(("k", -ZERO_CELSIUS)),
    ..Dimension::of("°C", &[("°c", 0), ("℃", 0), ("c", 0), ("k", 0)])
};
pub(crate) static APPLIED_STRESS: Dimension =
    Dimension::of("MPa", &[("mpa", 0), ("gpa", 3), ("n/mm²", 0), ("n/mm2", 0)]);
pub(crate) static SLOPE: Dimension = Dimension::of("MPa/K", &[("mpa/k", 0), ("mpa/°c", 0)]);
pub(crate) static PER_CENT: Dimension = Dimension::of("%", &[("%", 0)]);
pub(crate) static DENSITY: Dimension = Dimension::of(
    "g/cm³",
    &[("g/cm³", 0), ("g/cm3", 0), ("g/cm^3", 0), ("kg/m³", -3), ("kg/m3", -3)],
);

/// For the width of a page. Each has a factor in mm, since an inch is no power of ten of those.
pub(crate) const PAGE_UNITS: [(&str, f64); 6] = [
    ("mm", 1.0),
    ("cm", 10.0),
    ("inches", 25.4),
    ("inch", 25.4),
    ("in", 25.4),
    ("pt", 25.4 / 72.0),
];

impl Dimension {
    const PLAIN: Self = Self::of("", &[]);

    const fn of(symbol: &'static str, spellings: &'static [(&'static str, i32)]) -> Self {
        Self { spellings, symbol, needs_unit: false, other_zero: None }
    }

    /// `value`, which was typed as `text`, counted from this dimension's own zero.
    pub(super) fn rezeroed(&self, text: &str, value: f64) -> f64 {
        let zero =
            self.other_zero.filter(|(spelling, _)| text.trim().to_lowercase().ends_with(spelling));
        zero.map_or(value, |(_, zero)| ((value + zero) * 1e9).round() / 1e9)
    }

    /// The text before a unit, and that unit's power of ten, if `text` ends in one.
    pub(super) fn split(&self, text: &str) -> Option<(String, i32)> {
        let lower = text.trim().to_lowercase();
        let before = |&(unit, power)| Some((lower.strip_suffix::<&str>(unit)?.to_owned(), power));
        self.spellings.iter().find_map(before)
    }

    /// What a bare `value` would be in each of the smaller units.
    pub(super) fn readings(&self, value: f64) -> impl Iterator<Item = f64> {
        let smaller = self.spellings.iter().filter(|(_, power)| *power < 0);
        smaller.map(move |&(_, power)| shifted(value, power))
    }
}

/// `value` times a power of ten. Moving the exponent is exact, where a product would round.
pub(super) fn shifted(value: f64, power: i32) -> f64 {
    let text = format!("{value:e}");
    let moved = text.split_once('e').and_then(|(digits, exponent)| {
        format!("{digits}e{}", exponent.parse::<i32>().ok()? + power).parse().ok()
    });
    moved.unwrap_or(value)
}

/// A length in nm as it would be typed. Reading it back gives the very same value.
pub(crate) fn length_text(nanometres: f64) -> String {
    let in_unit = |(symbol, power): (&str, i32)| {
        let value = shifted(nanometres, -power);
        (value >= 1.0 && shifted(value, power) == nanometres).then(|| format!("{value} {symbol}"))
    };
    [("mm", 6), ("µm", 3)]
        .into_iter()
        .find_map(in_unit)
        .unwrap_or_else(|| format!("{nanometres} nm"))
}

/// A computed length in nm, to two digits.
pub(crate) fn rough_length(nanometres: f64) -> String {
    length_text(format::rounded(nanometres, 2))
}

/// The unit in which a number is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub symbol: &'static str,
    /// How many of it make one of the model's.
    pub factor: f64,
}

impl Unit {
    /// The unit that a number has already.
    pub const fn plain(symbol: &'static str) -> Self {
        Self { symbol, factor: 1.0 }
    }

    /// Such as "x / nm".
    pub fn title(self, name: &str) -> String {
        format!("{name} / {}", self.symbol)
    }

    /// Such as "336 nm".
    pub fn write(self, value: f64, digits: usize) -> String {
        let gap = if self.symbol == "°" { "" } else { " " };
        format!("{}{gap}{}", format::significant(self.factor * value, digits), self.symbol)
    }
}
