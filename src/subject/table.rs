//! What a table is: one file of numbers that a subject can write.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Need, Scene, WorkError};

#[derive(Clone, Copy)]
pub(crate) struct Table {
    /// As the list of formats shows it.
    pub name: &'static str,
    pub extension: &'static str,
    /// If there are none, it needs the study that is in view.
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

/// Excel takes a CSV file for UTF-8 only if it starts with a byte-order mark. ASCII needs none.
pub(crate) fn marked_for_excel(mut csv: Vec<u8>) -> Vec<u8> {
    const MARK: &[u8] = "\u{feff}".as_bytes();
    if !csv.is_ascii() && !csv.starts_with(MARK) {
        csv.splice(..0, MARK.iter().copied());
    }
    csv
}

/// A row is a struct, or a struct paired with the columns that say where it comes from. With no
/// rows, there are no headings either.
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

/// The csv crate spreads a struct or an array within a row over several columns, but cannot name
/// them. An inner struct's columns get the names of its fields. A vector a has the columns a_1 to
/// a_3, and a matrix has those from _11 to _33.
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
