//! The user's table of alloys, with the results added to each row.

use serde_json::{Value, json};

use crate::subject::alloy::{AlloyTable, RowFindings};
use crate::subject::{WorkError, cell_text, csv_bytes, fields, inert};

/// The table's own headings, and then ours. One of its own that has a name of ours gets another.
fn headings(table: &AlloyTable) -> Vec<String> {
    let ours = fields(RowFindings::default());
    let own = table.sheet.header.iter().map(|heading| match ours.contains_key(heading) {
        true => format!("{heading} (given)"),
        false => heading.clone(),
    });
    own.chain(ours.keys().cloned()).collect()
}

pub(super) fn csv(table: &AlloyTable) -> Result<Vec<u8>, WorkError> {
    let rows = table.sheet.rows.iter().zip(&table.findings).map(|(row, findings)| {
        let mut cells = row.cells.clone();
        cells.resize(table.sheet.header.len(), String::new());
        cells.extend(fields(findings).values().map(cell_text));
        cells
    });
    csv_bytes(
        [headings(table)]
            .into_iter()
            .chain(rows)
            .map(|cells| Vec::from_iter(cells.iter().map(|cell| inert(cell)))),
    )
}

pub(super) fn json(table: &AlloyTable) -> Value {
    let rows = table.sheet.rows.iter().zip(&table.findings).map(|(row, findings)| {
        let (parent, cell) =
            row.lattice.as_ref().ok().map(|(parent, cell)| (parent.length, cell.values)).unzip();
        let mut object = fields(json!({ "name": row.name, "parent": parent, "cell": cell }));
        object.extend(fields(findings));
        object.insert("given".to_owned(), json!(row.cells));
        object
    });
    json!({ "header": table.sheet.header, "alloys": Vec::from_iter(rows), "warnings": table.sheet.warnings })
}
