//! Writing a number in its unit.

use super::dimension::shifted;
use super::format;

/// A length in nm as it would be typed. Reading it back gives the very same value.
pub fn length_text(nanometres: f64) -> String {
    for (symbol, power) in [("mm", 6), ("µm", 3)] {
        let value = shifted(nanometres, -power);
        if value >= 1.0 && shifted(value, power) == nanometres {
            return format!("{value} {symbol}");
        }
    }
    format!("{nanometres} nm")
}

/// A computed length in nm, to two digits.
pub fn rough_length(nanometres: f64) -> String {
    length_text(format::rounded(nanometres, 2))
}

/// The unit in which a number is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    /// How many of it make one of the model's.
    pub factor: f64,
}

impl Unit {
    /// The unit that a number has already.
    pub const fn plain(symbol: &'static str) -> Self {
        Self { symbol, factor: 1.0 }
    }

    /// The title of an axis, such as "x / nm".
    pub fn title(self, name: &str) -> String {
        format!("{name} / {}", self.symbol)
    }

    /// A value of the model in this unit, such as "336 nm".
    pub fn write(self, value: f64, digits: usize) -> String {
        let gap = if self.symbol == "°" { "" } else { " " };
        format!("{}{gap}{}", format::significant(self.factor * value, digits), self.symbol)
    }
}
