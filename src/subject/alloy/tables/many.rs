//! The user's table of alloys, with the results added to each row.

use base::notation::Choice;
use physics::alloy::{Dialect, SheetRow};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use crate::subject::alloy::{AlloyTable, RowFindings};
use crate::subject::{WorkError, cell_text, fields, inert, marked_for_excel};

/// The table's own headings, and then ours. One of its own that has a name of ours gets another.
fn headings(table: &AlloyTable) -> Vec<String> {
    let ours = fields(RowFindings::default());
    let own = table.sheet.header.iter().map(|heading| match ours.contains_key(heading) {
        true => format!("{heading} (given)"),
        false => heading.clone(),
    });
    own.chain(ours.keys().cloned()).collect()
}

/// With the separator and the decimal mark that the table came with.
pub(super) fn csv(table: &AlloyTable) -> Result<Vec<u8>, WorkError> {
    let Dialect { separator, has_decimal_commas } = table.sheet.dialect;
    let our_cell = |value: &Value| match value {
        Value::Number(number) if has_decimal_commas => number.to_string().replace('.', ","),
        other => cell_text(other),
    };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    writer
        .write_record(headings(table).iter().map(|cell| inert(cell)))
        .map_err(WorkError::encode)?;
    for (row, findings) in table.sheet.rows.iter().zip(&table.findings) {
        let given = row.record.cells().chain(std::iter::repeat("")).take(table.sheet.header.len());
        let ours: Vec<_> = fields(findings).values().map(our_cell).collect();
        let cells = given.map(inert).chain(ours.iter().map(|cell| inert(cell)));
        writer.write_record(cells).map_err(WorkError::encode)?;
    }
    writer.into_inner().map(marked_for_excel).map_err(WorkError::encode)
}

#[derive(serde::Serialize)]
struct JsonTable<'a> {
    header: &'a [String],
    columns: Vec<Value>,
    alloys: JsonRows<'a>,
    warnings: Vec<&'a String>,
}

/// They are written one by one, since all their cells together would not fit in memory as JSON values.
struct JsonRows<'a>(&'a AlloyTable);

struct JsonRow<'a>(&'a SheetRow, &'a RowFindings);

impl Serialize for JsonRows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rows = self.0.sheet.rows.iter().zip(&self.0.findings);
        serializer.collect_seq(rows.map(|(row, findings)| JsonRow(row, findings)))
    }
}

impl Serialize for JsonRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Fields<'a> {
            name: &'a str,
            parent: Option<f64>,
            cell: Option<[f64; 6]>,
            #[serde(flatten)]
            findings: &'a RowFindings,
            /// On one line.
            given: Box<RawValue>,
        }
        let Self(row, findings) = *self;
        let (parent, cell) =
            row.lattice.as_ref().ok().map(|(parent, cell)| (parent.length, cell.values)).unzip();
        let cells: Vec<_> = row.record.cells().collect();
        let given = to_raw_value(&cells).map_err(S::Error::custom)?;
        Fields { name: &row.name, parent, cell, findings, given }.serialize(serializer)
    }
}

/// `doubts` are warnings about anything but the table.
pub(super) fn json(table: &AlloyTable, doubts: &[String]) -> Result<Vec<u8>, WorkError> {
    let columns = table.sheet.uses.iter().map(|column| {
        json!({ "heading": column.heading, "role": column.role.word(), "unit": column.unit })
    });
    let whole = JsonTable {
        header: &table.sheet.header,
        columns: columns.collect(),
        alloys: JsonRows(table),
        warnings: doubts.iter().chain(&table.sheet.warnings).collect(),
    };
    let mut bytes = serde_json::to_vec_pretty(&whole).map_err(WorkError::encode)?;
    bytes.push(b'\n');
    Ok(bytes)
}
