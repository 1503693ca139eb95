//! The user's table of alloys, with the results added to each row.

use base::notation::Choice;
use physics::alloy::Dialect;
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::value::to_raw_value;
use serde_json::{Value, json};

use crate::subject::alloy::{AlloyTable, RowFindings};
use crate::subject::{
    WorkError, csv_bytes, csv_headings, escape_formula, json_bytes, marked_for_excel,
};

/// So many rows of findings are held as text at once.
const BATCH: usize = 1000;

/// The table's own headings, and then ours. One of its own that has a name of ours gets another.
fn headings(table: &AlloyTable) -> Vec<String> {
    let ours = csv_headings(RowFindings::default());
    let own = table.sheet.header.iter().map(|heading| {
        if ours.contains(heading) { format!("{heading} (given)") } else { heading.clone() }
    });
    own.chain(ours.clone()).map(|heading| escape_formula(&heading)).collect()
}

/// With the separator and the decimal mark that the table came with.
pub(super) fn csv(table: &AlloyTable) -> Result<Vec<u8>, WorkError> {
    let sheet = &table.sheet;
    let Dialect { separator, has_decimal_commas } = sheet.dialect;
    let our_cell = |cell: &str| {
        let needs_comma = has_decimal_commas && cell.parse::<f64>().is_ok();
        if needs_comma { cell.replace('.', ",") } else { escape_formula(cell) }
    };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    writer.write_record(headings(table)).map_err(WorkError::encode)?;
    for (rows, findings) in sheet.rows.chunks(BATCH).zip(table.findings.chunks(BATCH)) {
        // The csv crate writes only decimal points, so its cells are read back to be changed.
        let plain = csv_bytes(findings)?;
        for (row, ours) in rows.iter().zip(csv::Reader::from_reader(&plain[..]).records()) {
            let ours = ours.map_err(WorkError::encode)?;
            let given = row.record.cells().chain(std::iter::repeat("")).take(sheet.header.len());
            let cells = given.map(escape_formula).chain(ours.iter().map(our_cell));
            writer.write_record(cells).map_err(WorkError::encode)?;
        }
    }
    writer.into_inner().map(marked_for_excel).map_err(WorkError::encode)
}

#[derive(Serialize)]
struct JsonTable<'a> {
    header: &'a [String],
    columns: Vec<Value>,
    #[serde(serialize_with = "json_rows")]
    alloys: &'a AlloyTable,
    warnings: Vec<&'a String>,
}

#[derive(Serialize)]
struct JsonRow<'a> {
    name: &'a str,
    parent: Option<f64>,
    cell: Option<[f64; 6]>,
    #[serde(flatten)]
    findings: &'a RowFindings,
    #[serde(serialize_with = "on_one_line")]
    given: Vec<&'a str>,
}

/// They are made one by one, since all their cells together would not fit in memory.
fn json_rows<S: Serializer>(table: &AlloyTable, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(table.sheet.rows.iter().zip(&table.findings).map(|(row, findings)| {
        let (parent, cell) =
            row.lattice.as_ref().ok().map(|(parent, cell)| (parent.length, cell.values)).unzip();
        JsonRow { name: &row.name, parent, cell, findings, given: row.record.cells().collect() }
    }))
}

fn on_one_line<S: Serializer>(cells: &[&str], serializer: S) -> Result<S::Ok, S::Error> {
    to_raw_value(cells).map_err(S::Error::custom)?.serialize(serializer)
}

/// `doubts` are warnings about anything but the table.
pub(super) fn json(table: &AlloyTable, doubts: &[String]) -> Result<Vec<u8>, WorkError> {
    let columns = table.sheet.uses.iter().map(|column| {
        json!({ "heading": column.heading, "role": column.role.word(), "unit": column.unit })
    });
    json_bytes(JsonTable {
        header: &table.sheet.header,
        columns: columns.collect(),
        alloys: table,
        warnings: doubts.iter().chain(&table.sheet.warnings).collect(),
    })
}
