//! What a fact is: one number that a lesson can quote.

use base::notation::format;

use super::Scene;

#[derive(Clone, Copy)]
pub(crate) struct Fact {
    /// As a lesson spells it.
    pub name: &'static str,
    unit: &'static str,
    digits: Digits,
    value: fn(&Scene<'_>) -> Option<f64>,
}

#[derive(Clone, Copy)]
pub(crate) enum Digits {
    /// Up to three, or two for a percentage.
    Usual,
    Significant(usize),
    Decimals(usize),
    /// A whole number, in groups of three.
    Count,
}

impl Fact {
    pub const fn new(
        name: &'static str,
        unit: &'static str,
        value: fn(&Scene<'_>) -> Option<f64>,
    ) -> Self {
        Self { name, unit, digits: Digits::Usual, value }
    }

    pub const fn with(self, digits: Digits) -> Self {
        Self { digits, ..self }
    }

    /// The value in the fact's unit, if this scene has one.
    pub fn value(&self, scene: &Scene<'_>) -> Option<f64> {
        (self.value)(scene).filter(|value| value.is_finite())
    }

    pub fn text(&self, scene: &Scene<'_>) -> String {
        let Some(value) = self.value(scene) else { return "(no value here)".to_owned() };
        let is_percentage = self.unit == " %";
        let number = match self.digits {
            Digits::Count => format::count(value as usize),
            Digits::Significant(count) => format::significant(value, count),
            Digits::Decimals(count) => format::fixed(value, count),
            Digits::Usual if value.abs() < 1e-6 => "0".to_owned(),
            Digits::Usual if is_percentage && value.abs() < 0.01 => "under 0.01".to_owned(),
            Digits::Usual if is_percentage && value < 100.0 => {
                format::short(format::rounded(value, 2))
            }
            Digits::Usual => format::short(format::rounded(value, 3)),
        };
        format!("{number}{}", self.unit.replace(' ', "\u{a0}"))
    }
}
