//! What a table is: one file of numbers that a subject can write.

use serde::Serialize;
use serde_json::{Map, Value};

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

/// An object, whose `warnings` gain those about the settings.
pub(crate) fn json_bytes(scene: &Scene<'_>, mut json: Value) -> Result<Vec<u8>, WorkError> {
    let mut warnings = json["warnings"].as_array().cloned().unwrap_or_default();
    for doubt in &scene.options.doubts {
        if !warnings.iter().any(|warning| warning == doubt) {
            warnings.push(doubt.as_str().into());
        }
    }
    json["warnings"] = warnings.into();
    Ok(format!("{json:#}\n").into_bytes())
}

/// Excel takes a CSV file for UTF-8 only if it starts with a byte-order mark. ASCII needs none.
pub(crate) fn marked_for_excel(mut csv: Vec<u8>) -> Vec<u8> {
    const MARK: &[u8] = "\u{feff}".as_bytes();
    if !csv.is_ascii() && !csv.starts_with(MARK) {
        csv.splice(..0, MARK.iter().copied());
    }
    csv
}

pub(crate) fn csv_bytes(
    mut rows: impl Iterator<Item = impl Serialize>,
) -> Result<Vec<u8>, WorkError> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.try_for_each(|row| writer.serialize(row)).map_err(WorkError::encode)?;
    writer.into_inner().map_err(WorkError::encode)
}

/// The named fields of a record, in their order.
pub(crate) fn fields(record: impl Serialize) -> Map<String, Value> {
    if let Value::Object(fields) = serde_json::json!(record) { fields } else { Map::new() }
}

/// All objects must have the same fields.
pub(crate) fn csv_of_objects(
    rows: impl Iterator<Item = Map<String, Value>>,
) -> Result<Vec<u8>, WorkError> {
    let mut rows = rows.peekable();
    let header = rows.peek().map(|first| Vec::from_iter(first.keys().cloned()));
    csv_bytes(header.into_iter().chain(rows.map(|row| row.values().map(cell_text).collect())))
}

pub(crate) fn cell_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// A user's text as a cell of a CSV file. An apostrophe keeps a spreadsheet from running it as a formula.
pub(crate) fn inert(text: &str) -> String {
    let is_number = || text.trim().replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
    let could_run =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if could_run && !is_number() { format!("'{text}") } else { text.to_owned() }
}
