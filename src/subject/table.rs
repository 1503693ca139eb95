//! What a table is: one file of numbers that a subject can write.

use serde::Serialize;
use serde_json::Value;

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

pub(crate) fn json_bytes(json: Value) -> Result<Vec<u8>, WorkError> {
    Ok(format!("{json:#}\n").into_bytes())
}

pub(crate) fn csv_bytes(
    mut rows: impl Iterator<Item = impl Serialize>,
) -> Result<Vec<u8>, WorkError> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.try_for_each(|row| writer.serialize(row)).map_err(WorkError::encode)?;
    writer.into_inner().map_err(WorkError::encode)
}
