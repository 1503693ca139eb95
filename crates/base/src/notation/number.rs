//! Reading a typed number, and checking its range.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::dimension::{Dimension, split_unit, unit_in};
use super::unit::length_text;

/// A typed value that cannot be used: what was typed, what is wrong, and what would do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{problem}; expected {expected}")]
pub struct ValueError {
    problem: String,
    expected: String,
}

impl ValueError {
    pub fn new(typed: &str, fault: &str, expected: impl fmt::Display) -> Self {
        const MAX_QUOTE_LENGTH: usize = 40;
        let typed = typed.trim();
        let quote: String = typed.chars().take(MAX_QUOTE_LENGTH).flat_map(printable).collect();
        let problem = match typed.chars().count() {
            0 => "the value is empty".to_owned(),
            1..=MAX_QUOTE_LENGTH => format!("“{quote}” {fault}"),
            _ => format!("“{quote}…” {fault}"),
        };
        Self { problem, expected: expected.to_string() }
    }

    /// The error for a list or a text that has more than `most` of these `things`.
    pub fn too_long(typed: &str, most: usize, things: &str) -> Self {
        Self::new(typed, "is too long", format_args!("at most {most} {things}"))
    }

    /// Names the part of a longer value that it is about.
    pub fn within(self, part: impl fmt::Display) -> Self {
        Self { problem: format!("{part}: {}", self.problem), ..self }
    }
}

fn printable(c: char) -> Vec<char> {
    if c.is_control() { c.escape_default().collect() } else { vec![c] }
}

/// The closed range that a number must lie in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub min: f64,
    pub max: f64,
    pub whole: bool,
    /// The units that may follow the number.
    pub dimension: Option<&'static Dimension>,
}

impl Limits {
    pub const SHARE: Self = Self::new(0.0, 1.0);

    pub const fn new(min: f64, max: f64) -> Self {
        Self { min, max, whole: false, dimension: None }
    }

    pub const fn whole(min: u32, max: u32) -> Self {
        Self { min: min as f64, max: max as f64, whole: true, dimension: None }
    }

    pub const fn measured_in(self, dimension: &'static Dimension) -> Self {
        Self { dimension: Some(dimension), ..self }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.min..=self.max).contains(&value) && (!self.whole || value.fract() == 0.0)
    }

    pub fn clamp(self, value: f64) -> f64 {
        value.clamp(self.min, self.max)
    }

    /// `value` as it would be typed: with its unit, if it needs one.
    pub fn text(self, value: f64) -> String {
        match self.dimension {
            Some(Dimension { needs_unit: true, .. }) => length_text(value),
            _ => value.to_string(),
        }
    }

    pub fn parse(self, text: &str) -> Result<f64, ValueError> {
        let value = match self.dimension {
            Some(dimension) => self.parse_quantity(text, dimension)?,
            None if self.whole => self.parse_count(text)?,
            None => parse_number(text),
        };
        let fault = match value {
            Some(value) if self.contains(value) => return Ok(value),
            Some(value) if value.is_nan() => "is undefined (NaN)",
            Some(value) if value.is_infinite() => "is infinite",
            Some(value) if self.clamp(value) == value => "is not a whole number",
            Some(value) => &self.out_of_range(text, value),
            None => "is not a number",
        };
        Err(ValueError::new(text, fault, self))
    }

    /// A number that should be whole, and so may have its thousands set apart.
    fn parse_count(self, text: &str) -> Result<Option<f64>, ValueError> {
        let decimal = parse_number(text);
        let Some((count, mark)) = in_thousands(text) else { return Ok(decimal) };
        let Some(small) = decimal else { return Ok(Some(count)) };
        let is_point = mark == '.';
        if is_point && self.contains(small) && self.contains(count) {
            let fault = format!("could mean {small} or {count}");
            return Err(ValueError::new(text, &fault, "a whole number with no point in it"));
        }
        let only_decimal_fits = self.contains(small) && !self.contains(count);
        Ok(Some(if is_point || only_decimal_fits { small } else { count }))
    }

    /// A number with any unit, in the unit in which it is kept.
    fn parse_quantity(self, text: &str, dimension: &Dimension) -> Result<Option<f64>, ValueError> {
        let (number, typed_unit) = split_unit(text);
        if number.trim_start_matches(['+', '-']).is_empty() {
            return Ok(parse_number(text));
        }
        let unit = dimension.unit(typed_unit);
        if unit.is_none() && !typed_unit.is_empty() {
            let fault = format!("has the unknown unit “{typed_unit:.20}”");
            return Err(ValueError::new(text, &fault, format!("one of {}", dimension.symbols())));
        }
        // In a measurement, a slash more often stands between two readings than in a fraction.
        if number.contains('/') && !dimension.needs_unit {
            return Err(ValueError::new(text, "has a slash", "one number"));
        }
        let convert = |value| unit.map_or(value, |unit| dimension.convert(value, unit));
        let grouped = in_thousands(number).filter(|&(_, mark)| mark != '.');
        let value = match (parse_number(number), grouped) {
            (Some(small), Some((large, _))) if self.contains(convert(large)) => {
                if self.contains(convert(small)) {
                    let fault = format!("could mean {small} or {large}");
                    return Err(ValueError::new(text, &fault, "one of those two"));
                }
                large
            }
            (Some(value), _) | (None, Some((value, _))) => value,
            (None, None) => return Ok(None),
        };
        if unit.is_none() && dimension.needs_unit {
            return Err(ValueError::new(text, "has no unit", self));
        }
        Ok(Some(convert(value)))
    }

    fn out_of_range(self, text: &str, value: f64) -> String {
        // A modulus may have been typed in MPa or Pa. No real one is above this many GPa.
        const MAX_REAL_MODULUS: f64 = 2000.0;
        let is_plausible = |meant: &f64| self.contains(*meant) && meant.abs() <= MAX_REAL_MODULUS;
        let (_, typed_unit) = split_unit(text);
        if typed_unit.is_empty()
            && let Some(dimension) = self.dimension
            && let Some(meant) = dimension.in_smaller_units(value).find(is_plausible)
        {
            return format!("is out of range in {} (did you mean {meant}?)", dimension.symbol);
        }
        "is out of range".to_owned()
    }

    /// Reads several values. If they name one unit between them, it holds for all.
    pub fn parse_all(self, items: &[&str]) -> Result<Vec<f64>, ValueError> {
        let unit_of = |item: &str| self.dimension?.unit(unit_in(item));
        let mut units: Vec<_> = items.iter().filter_map(|item| unit_of(item)).collect();
        units.dedup();
        let parse = |item: &&str| match (&units[..], unit_in(item)) {
            ([only], "") => self.parse(&format!("{item} {}", only.symbol)),
            ([_, _, ..], "") => Err(ValueError::new(
                item,
                "has no unit, while the others have different ones",
                "a unit for each",
            )),
            _ => self.parse(item),
        };
        items.iter().map(parse).collect()
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.whole { "a whole number" } else { "a number" };
        match self.dimension {
            Some(Dimension { needs_unit: true, .. }) => {
                let [min, max] = [self.min, self.max].map(length_text);
                write!(f, "a length from {min} to {max}, such as “50 nm” or “2 µm”")
            }
            Some(unit) => write!(f, "{kind} from {} to {} {}", self.min, self.max, unit.symbol),
            None => write!(f, "{kind} from {} to {}", self.min, self.max),
        }
    }
}

/// Reads digits in groups of three, such as `12,000`. Also returns the mark between the groups.
fn in_thousands(text: &str) -> Option<(f64, char)> {
    const MARKS: [char; 8] = [',', '.', '_', '\'', ' ', '\u{a0}', '\u{2009}', '\u{202f}'];
    let text = text.trim().trim_start_matches('+');
    let mark = text.chars().find(|letter| MARKS.contains(letter))?;
    let (first, rest) = text.split_once(mark)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3);
    if !is_grouped {
        return None;
    }
    let count: u64 = text.replace(mark, "").parse().ok()?;
    Some((count as f64, mark))
}

/// `text` with each dash as a hyphen. Word processors and PDF files put any dash in the place of a
/// minus.
pub fn with_plain_minus(text: &str) -> String {
    text.replace(['−', '–', '—', '‐', '‑', '‒', '－'], "-")
}

/// Reads `0.31`, `0,31`, `31%`, `31/100` and `3.1e-1`, all as the very same float.
pub fn parse_number(text: &str) -> Option<f64> {
    let text = with_plain_minus(text.trim()).replace(',', ".");
    let plain = |text: &str| text.trim().parse::<f64>().ok();
    if let Some(percent) = text.strip_suffix('%') {
        // Moving the exponent is exact, where a division would round a second time.
        let shifted = plain(&format!("{}e-2", percent.trim()));
        shifted.or_else(|| Some(plain(percent)? / 100.0))
    } else if let Some((numerator, denominator)) = text.split_once('/') {
        Some(plain(numerator)? / plain(denominator)?)
    } else {
        plain(&text)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use test_support::seeded;

    use super::*;

    #[test]
    fn each_fault_has_its_own_message() {
        let message = |text| Limits::whole(2, 7).parse(text).unwrap_err().to_string();
        for (text, fault) in [
            ("NaN", "is undefined"),
            ("0/0", "is undefined"),
            ("-inf", "is infinite"),
            ("1/0", "is infinite"),
            ("99", "is out of range"),
            ("2,5", "is not a whole number"),
            ("1,000.5", "is not a number"),
            (" ", "is empty"),
        ] {
            assert!(message(text).contains(fault), "{}", message(text));
            assert!(message(text).ends_with("a whole number from 2 to 7"));
        }
    }

    #[test]
    fn a_mark_before_three_digits_counts_thousands_or_is_refused() {
        let (steps, level) = (Limits::whole(0, 2_000_000), Limits::whole(2, 7));
        for text in ["12,000", "12 000", "12_000", "12'000", "12\u{202f}000", "12000.0", "1.2e4"] {
            assert_eq!(steps.parse(text), Ok(12_000.0), "{text}");
        }
        assert_eq!([steps.parse("1.000.000"), steps.parse("1,000,000")], [Ok(1e6), Ok(1e6)]);
        assert_eq!([level.parse("4.000"), level.parse("4,000")], [Ok(4.0), Ok(4.0)]);
        for (text, fault) in [
            ("12.000", "could mean 12 or 12000"),
            ("12.500", "is not a whole number"),
            ("3,000,000", "is out of range"),
        ] {
            assert!(steps.parse(text).unwrap_err().to_string().contains(fault), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn every_spelling_gives_the_same_float(thousandths in 0..1000_u32) {
            let value = f64::from(thousandths) / 1000.0;
            for text in [
                format!("0.{thousandths:03}"),
                format!(" 0,{thousandths:03}\u{a0}"),
                format!("{},{} %", thousandths / 10, thousandths % 10),
                format!("{thousandths} / 1000"),
                format!("+{thousandths}E−3"),
            ] {
                prop_assert_eq!(parse_number(&text), Some(value), "{}", text);
            }
        }

        #[test]
        fn what_is_accepted_is_in_range(text in "[-+0-9.,eE%/ a-z−]{0,8}|\\PC{0,60}") {
            if let Ok(value) = Limits::new(0.01, 30.0).parse(&text) {
                prop_assert!((0.01..=30.0).contains(&value));
            }
        }
    }
}
