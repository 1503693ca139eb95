//! The numbers that a subject gives out: facts for a lesson to quote, and tables to write as files.

use base::notation::format;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Need, Scene, WorkError};

#[derive(Clone, Copy)]
pub(crate) struct Fact {
    /// The fact's name, as a lesson spells it.
    pub name: &'static str,
    unit: &'static str,
    digits: Digits,
    value: fn(&Scene<'_>) -> Option<f64>,
}

#[derive(Clone, Copy)]
pub(crate) enum Digits {
    /// Up to three significant digits.
    Usual,
    /// Up to two below 100, and “under 0.01” for a tiny value.
    Percentage,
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

    pub const fn percentage(name: &'static str, value: fn(&Scene<'_>) -> Option<f64>) -> Self {
        Self::new(name, " %", value).with(Digits::Percentage)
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
        let number = match self.digits {
            Digits::Count => format::count(value as usize),
            Digits::Significant(count) => format::significant(value, count),
            Digits::Decimals(count) => format::fixed(value, count),
            Digits::Usual | Digits::Percentage if value.abs() < 1e-6 => "0".to_owned(),
            Digits::Percentage if value.abs() < 0.01 => "under 0.01".to_owned(),
            Digits::Percentage if value < 100.0 => format::short(format::rounded(value, 2)),
            Digits::Usual | Digits::Percentage => format::short(format::rounded(value, 3)),
        };
        format!("{number}{}", self.unit.replace(' ', "\u{a0}"))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Table {
    /// The table's name, as the list of formats shows it.
    pub name: &'static str,
    pub extension: &'static str,
    /// The results that the table needs. If none are listed, it needs the study that is in view.
    pub needs: &'static [Need],
    pub write: fn(&Scene<'_>) -> Result<Vec<u8>, WorkError>,
}

/// A result that a table needs, and so has been computed.
pub(crate) fn ready<T>(result: Option<T>) -> Result<T, WorkError> {
    result.ok_or_else(|| WorkError::encode("its result has not been computed"))
}

/// The `warnings` of a JSON file: those of its result, and then those about the settings.
pub(crate) fn json_warnings(scene: &Scene<'_>, mut warnings: Vec<String>) -> Vec<String> {
    for doubt in &scene.options.doubts {
        if !warnings.contains(doubt) {
            warnings.push(doubt.clone());
        }
    }
    warnings
}

pub(crate) fn json_bytes(document: impl Serialize) -> Result<Vec<u8>, WorkError> {
    let mut bytes = serde_json::to_vec_pretty(&document).map_err(WorkError::encode)?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// Adds a byte-order mark, without which Excel does not take a CSV file for UTF-8. ASCII needs none.
pub(crate) fn marked_for_excel(mut csv: Vec<u8>) -> Vec<u8> {
    const MARK: &[u8] = "\u{feff}".as_bytes();
    if !csv.is_ascii() && !csv.starts_with(MARK) {
        csv.splice(..0, MARK.iter().copied());
    }
    csv
}

/// The rows as a CSV file. A row is a struct, or a struct paired with the columns that say where it
/// comes from. With no rows, there are no headings either.
pub(crate) fn csv_bytes(
    rows: impl IntoIterator<Item = impl Serialize>,
) -> Result<Vec<u8>, WorkError> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    for (index, row) in rows.into_iter().enumerate() {
        if index == 0 {
            writer.write_record(csv_headings(&row)).map_err(WorkError::encode)?;
        }
        writer.serialize(row).map_err(WorkError::encode)?;
    }
    writer.into_inner().map_err(WorkError::encode)
}

/// The headings of a row's columns. The csv crate spreads a struct or an array within a row over
/// several columns, but cannot name them. An inner struct's columns get the names of its fields. A
/// vector a has the columns a_1 to a_3, and a matrix has those from _11 to _33.
pub(crate) fn csv_headings(row: impl Serialize) -> Vec<String> {
    fn names(name: &str, value: &Value) -> Vec<String> {
        match value {
            Value::Object(fields) => {
                fields.iter().flat_map(|(name, field)| names(name, field)).collect()
            }
            Value::Array(parts) => {
                let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "" } else { "_" };
                let numbered = (1..).zip(parts);
                numbered.flat_map(|(k, part)| names(&format!("{name}{joint}{k}"), part)).collect()
            }
            _ => vec![name.to_owned()],
        }
    }
    names("", &json!(row))
}

/// A user's text as a cell of a CSV file. An apostrophe keeps a spreadsheet from running it as a formula.
pub(crate) fn escape_formula(text: &str) -> String {
    let is_number = || text.trim().replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
    let could_run =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if could_run && !is_number() { format!("'{text}") } else { text.to_owned() }
}
